package emit

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// opaqueMeasures returns the measures that cannot be computed: those with no
// body, and those that call one.
func opaqueMeasures(p *typed.Program) map[*typed.Measure]bool {
	opaque := map[*typed.Measure]bool{}
	callsOpaque := func(e typed.Expr) bool {
		call, ok := e.(*typed.MeasureCall)
		return ok && opaque[call.Measure]
	}
	for grew := true; grew; {
		grew = false
		for _, m := range p.Measures {
			if !opaque[m] && (m.Body == nil || typed.Any(m.Body, callsOpaque)) {
				opaque[m], grew = true, true
			}
		}
	}
	return opaque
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
		return s.Kind == typed.FuncKind || s.Kind == typed.VarKind && !s.Var.Comparable || s.Kind == typed.DataKind && holdsFunc(s.Data)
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
		return false
	})
}
