package types

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// dataFacts is what is known of the datatypes.
type dataFacts struct {
	*typed.Variances
	typed.Constraints
	// unsized holds the datatypes with something inside that has no size: a function,
	// or what externs keep.
	unsized map[*typed.Data]bool
	opened  map[*typed.Data]bool // see openedDatas
}

func analyseDatas(p *typed.Program) *dataFacts {
	d, datas := &dataFacts{Variances: p.Variances, Constraints: typed.ConstraintsOf(p.Datas), unsized: map[*typed.Data]bool{}}, p.Datas
	d.opened = openedDatas(p)
	for _, data := range datas {
		d.unsized[data] = d.Opaque(data)
	}
	for grew := true; grew; {
		grew = false
		for _, data := range datas {
			for _, field := range data.Fields() {
				if !d.unsized[data] && field.Sort.Any(func(s *typed.Sort) bool { return s.Kind == typed.FuncKind || d.unsized[s.Data] }) {
					d.unsized[data], grew = true, true
				}
			}
		}
	}
	return d
}

// invariantPredicate reports whether a datatype in s has a predicate for which
// `true` is not the weakest argument.
func (d *dataFacts) invariantPredicate(s *typed.Sort) bool {
	negative := func(p *typed.Var) bool { return d.Variance[p]&typed.Negative != 0 }
	return s.Any(func(s *typed.Sort) bool { return s.Data != nil && slices.ContainsFunc(s.Data.PredVars, negative) })
}
