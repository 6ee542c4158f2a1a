package emit

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// opaqueMeasures returns the measures that cannot be computed: those with no
// body or with a quantifier over a whole type, and those that call one.
func opaqueMeasures(measures []*typed.Measure) map[*typed.Measure]bool {
	opaque := map[*typed.Measure]bool{}
	isOpaque := func(e typed.Expr) bool {
		call, ok := e.(*typed.MeasureCall)
		return ok && opaque[call.Measure] || isUnbounded(e)
	}
	for grew := true; grew; {
		grew = false
		for _, m := range measures {
			if !opaque[m] && (m.Body == nil || typed.Any(m.Body, isOpaque)) {
				opaque[m], grew = true, true
			}
		}
	}
	return opaque
}

func isUnbounded(e typed.Expr) bool {
	q, ok := e.(*typed.Quantified)
	return ok && q.Set == nil
}

func (g *generator) usesPredicate(formula typed.Expr) bool {
	return typed.Any(formula, func(e typed.Expr) bool {
		ref, ok := e.(*typed.VarRef)
		return ok && g.predicates[ref.Var]
	})
}

// computable reports whether Go can evaluate a formula, given these abstract refinements.
func (g *generator) computable(formula typed.Expr, known []*typed.Var) bool {
	unordered := func(s *typed.Sort) bool {
		return s.Kind == typed.FuncKind || s.Kind == typed.VarKind && !s.Var.Comparable || s.Kind == typed.DataKind && sortOf(s.Data).HoldsFunction()
	}
	return !typed.Any(formula, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.MeasureCall:
			return g.opaque[e.Measure]
		case *typed.Prim:
			return e.Op.IsComparison() && e.Args[0].SortOf().Any(unordered)
		case *typed.VarRef:
			return g.predicates[e.Var] && !slices.Contains(known, e.Var)
		}
		return isUnbounded(e)
	})
}
