package space

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/point"
)

// A Bank enumerates a grammar's terms under some matches, on a few points.
// The first point is the one at which arguments are tested one by one.
type Bank struct {
	*bank.Bank[point.Value]
	grammar  *Grammar
	sample   []*Env
	required int
	extra    []*Op // the variables that matches and a lambda bind
	matches  []*Match
	tick     func(int) bool

	Branching bool // whether a term may be a conditional

	ops    map[*Sort][]*bank.Op[point.Value]
	roots  []*bank.Op[point.Value]
	bodies map[*Sort]*lambdaBank
	values []point.Value
	kept   int
}

// NewBank returns a bank whose terms must be defined in the first required of the sample.
func (g *Grammar) NewBank(path Path, sample []*Env, required int, tick func(int) bool) *Bank {
	extra := path.Fields()
	extra = append(extra, g.storedCalls(extra)...)
	if g.Uses(engine.Shorthands) {
		extra = append(extra, g.shorthands(path)...)
	}
	return g.newBankWith(path.Matches, extra, sample, required, tick)
}

func (g *Grammar) newBankWith(matches []*Match, extra []*Op, sample []*Env, required int, tick func(int) bool) *Bank {
	b := &Bank{
		grammar: g, sample: sample, required: required, extra: extra, matches: matches, tick: tick,
		ops: map[*Sort][]*bank.Op[point.Value]{}, bodies: map[*Sort]*lambdaBank{},
	}
	merges, byMeasures, count := g.Uses(engine.Equivalence), g.Uses(engine.ByMeasures), uint64(0)
	b.Bank = bank.New(bank.Config[point.Value]{
		Ops: b.Productions, Points: len(sample), Required: required, Tick: tick,
		Keep: b.keep,
		Observe: func(i int, v point.Value) uint64 {
			if count++; !merges {
				return count
			}
			if !sample[i].Final || !byMeasures {
				return v.Exact()
			}
			return g.observer.Observe(sample[i].Input.World, v)
		},
	})
	return b
}

// keep accounts for one more term of a sort, and reports whether there is room.
func (b *Bank) keep(id bank.Sort) bool {
	size := termBytes + valueBytes*len(b.sample)
	if b.grammar.sorts[id].Kind == typed.DataKind {
		size += dataBytes * len(b.sample)
	}
	if b.grammar.BankBytes+size > maxKept {
		return false
	}
	b.kept, b.grammar.BankBytes = b.kept+size, b.grammar.BankBytes+size
	return true
}

// Release accounts for a bank that is no longer used.
func (b *Bank) Release() {
	b.grammar.BankBytes -= b.kept
	for _, bodies := range b.bodies {
		bodies.Release()
	}
}

// Productions returns the heads that a term of a sort and size can have in this bank.
func (b *Bank) Productions(id bank.Sort, size int) []*bank.Op[point.Value] {
	s := b.grammar.sorts[id]
	ops, known := b.ops[s]
	if !known {
		// Of equal terms the first is kept. A constant reads best, and has the most exact
		// type; but a variable is likelier than a number, in whatever form, to belong in a data value.
		all := slices.Concat(b.grammar.Productions(s), b.extra)
		slices.SortStableFunc(all, func(x, y *Op) int { return b.grammar.precedence(x) - b.grammar.precedence(y) })
		for _, o := range all {
			if o.Result == s && !slices.ContainsFunc(b.matches, func(m *Match) bool { return m.Scrutinee == o.Expansion }) {
				ops = append(ops, b.wrap(o))
			}
		}
		if b.Branching && s.Kind != typed.FuncKind && s.Kind != typed.BoolKind {
			ops = append(ops, b.wrap(b.grammar.conditional(s)))
		}
		b.ops[s] = ops
	}
	if s.Kind == typed.FuncKind && b.bodies != nil {
		return slices.Concat(ops, b.lambdas(s, size))
	}
	return ops
}

func (g *Grammar) precedence(o *Op) int {
	switch {
	case len(o.Args) > 0:
		return 3
	case o.Kind == ConstructorOp && o.Result != g.Result && o.Result.IsRecursive() && g.Result.Kind == typed.DataKind && g.Result.IsRecursive():
		return 2
	case o.Kind == ConstructorOp || o.Kind == LiteralOp && g.Result.Kind != typed.DataKind:
		return 0
	case o.Kind == CallOp || o.Kind == ShorthandOp || o.Kind == LiteralOp:
		return 2
	}
	return 1
}

func (b *Bank) wrap(o *Op) *bank.Op[point.Value] {
	wrapped := &bank.Op[point.Value]{
		ID: o.ID, Cost: o.Cost, Commutative: Commutes(o.Operator),
		Apply: func(i int, args []point.Value) point.Value { return o.apply(b.sample[i], args, 0) },
	}
	for _, arg := range o.Args {
		wrapped.Args = append(wrapped.Args, arg.ID)
	}
	if b.Branching && o.Result.Kind == typed.BoolKind { // && and || say as much, and more clearly
		wrapped.Admits = func(prefix []*Entry) bool { return !b.grammar.branches(prefix[len(prefix)-1]) }
		return wrapped
	}
	// A call that is matched is not made again: its parts are at hand.
	var matched [][]point.Value
	for _, m := range b.matches {
		if m.Scrutinee.Op == o && b.required > 0 {
			args, _ := b.sample[0].arguments(m.Scrutinee)
			matched = append(matched, args)
		}
	}
	if b.required == 0 || o.admits == nil && matched == nil || !b.grammar.Uses(engine.ArgumentPruning) {
		return wrapped
	}
	wrapped.Admits = func(prefix []*Entry) bool {
		values := b.atFocus(prefix)
		again := slices.ContainsFunc(matched, func(args []point.Value) bool {
			return slices.EqualFunc(args, values, func(x, y point.Value) bool { return x.Hash() == y.Hash() })
		})
		return !again && (o.admits == nil || o.admits(b.sample[0], values))
	}
	return wrapped
}

// atFocus returns the terms' values at the first point, until it is next called.
func (b *Bank) atFocus(terms []*Entry) []point.Value {
	b.values = b.values[:0]
	for _, term := range terms {
		b.values = append(b.values, term.Values[0])
	}
	return b.values
}

// ScanAnswers visits each term of the goal's sort and a size that is right at the
// bank's required points, until visit returns false.
func (b *Bank) ScanAnswers(size int, visit func(*Term) bool) {
	g := b.grammar
	if b.roots == nil || g.Result.Kind == typed.FuncKind {
		b.roots = b.pruned(b.Productions(g.Result.ID, size))
	}
	var scratch []point.Value
	b.ScanOps(b.roots, size, func(head *bank.Op[point.Value], args []*Entry) bool {
		g.Stats.Candidates++
		for i, env := range b.sample[:b.required] {
			var v point.Value
			v, scratch = bank.Apply(head, args, i, scratch)
			if !v.Defined() || !env.passes(v, env.Input.AwaitsRecursion() && g.recursive(head, args)) {
				return b.tick(i + CallWork)
			}
		}
		return visit(g.Adopt(head, args))
	})
}

// pruned returns productions for the root of a term. They also refuse the
// arguments that cannot lead to a result that is right at the focus.
func (b *Bank) pruned(ops []*bank.Op[point.Value]) []*bank.Op[point.Value] {
	focus := b.sample[0]
	if !b.grammar.Uses(engine.GoalPruning) || !focus.Final || b.grammar.Result.Kind != typed.DataKind {
		return ops
	}
	required := focus.Input.RequiredElements()
	ops = slices.Clone(ops)
	for i, plain := range ops {
		o, root := b.grammar.Ops[plain.ID], *plain
		root.Admits = func(prefix []*Entry) bool {
			if required != 0 && len(prefix) == len(o.Args) {
				missing := required
				for _, arg := range prefix {
					missing &^= focus.Input.World.ElementsOf(arg.Values[0])
				}
				if missing != 0 {
					return false
				}
			}
			return (plain.Admits == nil || plain.Admits(prefix)) && (o.Kind != ConstructorOp || focus.Input.AdmitsField(o.Ctor, b.atFocus(prefix)))
		}
		ops[i] = &root
	}
	return ops
}
