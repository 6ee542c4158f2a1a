package enum

import (
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// scan visits each term of the goal's sort and a size that is right at the
// bank's required sites, until visit returns false.
func (b *termBank) scan(size int, visit func(*term) bool) {
	t := b.task
	if b.roots == nil || t.goalSort.Kind == typed.FuncKind {
		b.roots = b.aimed(b.productions(t.goalSort.id, size))
	}
	var scratch []point.Value
	b.ScanOps(b.roots, size, func(head *bank.Op[point.Value], args []*entry) bool {
		t.result.Candidates++
		for i, s := range b.sample[:b.required] {
			var v point.Value
			v, scratch = bank.Apply(head, args, i, scratch)
			if !v.Defined() || !s.passes(v, s.input.IsExample() && t.recursive(head, args)) {
				return b.tick(i + callWork)
			}
		}
		return visit(t.adopt(head, args))
	})
}

// aimed returns productions for the root of a term. They also refuse the
// arguments that cannot lead to a result that is right at the focus.
func (b *termBank) aimed(ops []*bank.Op[point.Value]) []*bank.Op[point.Value] {
	focus := b.sample[0]
	if !focus.final || b.task.goalSort.Kind != typed.DataKind {
		return ops
	}
	demanded := focus.input.Demanded()
	ops = slices.Clone(ops)
	for i, plain := range ops {
		o, root := b.task.ops[plain.ID], *plain
		root.Admits = func(prefix []*entry) bool {
			if demanded != 0 && len(prefix) == len(o.args) {
				missing := demanded
				for _, arg := range prefix {
					missing &^= focus.input.World.Brings(arg.Values[0])
				}
				if missing != 0 {
					return false
				}
			}
			return (plain.Admits == nil || plain.Admits(prefix)) && (o.kind != constructorOp || focus.input.AdmitsField(o.ctor, b.atFocus(prefix)))
		}
		ops[i] = &root
	}
	return ops
}
