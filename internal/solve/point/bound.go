package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A gap is the distance from one integer up to another. A recursion that
// narrows it ends, although its argument may grow.
type gap struct{ from, to code }

// findGaps returns those between two integer parameters, and between one and anything that the signature compares it to.
func (fn *Function) findGaps(params []*typed.Type, result *typed.Type) (gaps []gap) {
	var counters []typed.Expr
	for _, param := range params {
		if param.Sort.Kind == typed.IntKind {
			counters = append(counters, typed.Ref(param.Self))
		}
	}
	isParam := func(ref *typed.VarRef) bool {
		return slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Self == ref.Var })
	}
	bounds := slices.Clone(counters)
	for _, t := range append(slices.Clip(params), result) {
		t.Inspect(func(e typed.Expr) {
			prim, ok := e.(*typed.Prim)
			if !ok || !prim.Op.IsComparison() || prim.Args[0].SortOf().Kind != typed.IntKind {
				return
			}
			for i, side := range prim.Args {
				counter, ok := prim.Args[1-i].(*typed.VarRef)
				isNew := !slices.ContainsFunc(bounds, func(b typed.Expr) bool { return typed.String(b) == typed.String(side) })
				if ok && isParam(counter) && isNew && typed.String(side) != "0" && !slices.ContainsFunc(typed.Free(side), func(ref *typed.VarRef) bool { return !isParam(ref) }) {
					bounds = append(bounds, side)
				}
			}
		})
	}
	for _, to := range bounds {
		for _, from := range counters {
			if from != to && len(gaps) < maxGaps {
				gaps = append(gaps, gap{fn.compile(from), fn.compile(to)})
			}
		}
	}
	return gaps
}

// HasBounds reports whether [ToABound] allows the function more calls than [OnAnyArgument] does.
func (fn *Function) HasBounds() bool { return fn.gaps != nil && len(fn.decreases) == 0 }

// narrows returns the orders of the gaps that a recursive call narrows.
func (in *Input) narrows(args []Value) (orders Orders) {
	w, after := in.World, in.frame.clone()
	for i, param := range in.params {
		param.bind(args[i], after)
	}
	for i, g := range in.fn.gaps {
		width := func(f *frame) int64 { return g.to(f).n - g.from(f).n }
		if w.try(func() Value { return Bool(0 <= width(in.frame) && width(after) < width(in.frame)) }) == Bool(true) {
			orders |= 1 << (firstGap + i)
		}
	}
	return orders
}
