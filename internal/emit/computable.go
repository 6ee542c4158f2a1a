package emit

import (
	"slices"

	"yilsynth/internal/typed"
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

// abstractRefinements returns the predicate variables of a program.
func abstractRefinements(p *typed.Program) map[*typed.Var]bool {
	var all []*typed.Var
	for _, d := range p.Datas {
		all = append(all, d.PredVars...)
	}
	for _, f := range p.Funcs {
		all = append(all, f.PredVars...)
	}
	set := map[*typed.Var]bool{}
	for _, v := range all {
		set[v] = true
	}
	return set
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
		return s.Kind == typed.FuncKind || s.Kind == typed.VarKind && !s.Var.Comparable || s.Kind == typed.DataKind && holdsFunc(s.Data, map[*typed.Data]bool{})
	}
	return !typed.Any(formula, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.MeasureCall:
			return g.opaque[e.Measure]
		case *typed.Prim:
			return e.Op.IsComparison() && anyPart(e.Args[0].SortOf(), unordered)
		case *typed.VarRef:
			return g.predicates[e.Var] && !slices.Contains(known, e.Var)
		}
		return false
	})
}
