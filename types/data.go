package types

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// dataFacts is what is known of the datatypes.
type dataFacts struct {
	*typed.Variances
	// constrained holds the datatypes for which it is not enough to apply a
	// constructor to get a value: they have invariants, or no value at all.
	constrained map[*typed.Data]bool
	// unsized holds the datatypes with something inside that has no size: a function,
	// or what externs keep.
	unsized map[*typed.Data]bool
	opened  map[*typed.Data]bool // see openedDatas
}

func analyseDatas(p *typed.Program) *dataFacts {
	d, datas := &dataFacts{Variances: p.Variances, constrained: map[*typed.Data]bool{}, unsized: map[*typed.Data]bool{}}, p.Datas
	d.opened = openedDatas(p)
	inhabited := inhabitedDatas(datas)
	for _, data := range datas {
		d.constrained[data], d.unsized[data] = !inhabited[data], d.Opaque(data)
	}
	for grew := true; grew; {
		grew = false
		for _, data := range datas {
			for _, field := range data.Fields() {
				if !d.constrained[data] && (field.Refined() || !d.free(field.Sort)) {
					d.constrained[data], grew = true, true
				}
				if !d.unsized[data] && field.Sort.Any(func(s *typed.Sort) bool { return s.Kind == typed.FuncKind || d.unsized[s.Data] }) {
					d.unsized[data], grew = true, true
				}
			}
		}
	}
	return d
}

// inhabitedDatas returns the datatypes that have a finite value, refinements
// aside, whenever their type arguments do.
func inhabitedDatas(datas []*typed.Data) map[*typed.Data]bool {
	inhabited := map[*typed.Data]bool{}
	waits := func(field *typed.Type) bool {
		return field.Sort.Any(func(s *typed.Sort) bool {
			return s.Kind == typed.DataKind && !s.IsTuple() && !inhabited[s.Data]
		})

	}
	buildable := func(ctor *typed.Ctor) bool { return !slices.ContainsFunc(ctor.Fields, waits) }
	for grew := true; grew; {
		grew = false
		for _, data := range datas {
			if !inhabited[data] && slices.ContainsFunc(data.Ctors, buildable) {
				inhabited[data], grew = true, true
			}
		}
	}
	return inhabited
}

// free reports whether every term of the sort s is a value that a program
// could have made.
func (d *dataFacts) free(s *typed.Sort) bool {
	return !s.Any(func(s *typed.Sort) bool { return d.constrained[s.Data] })
}

// invariantPredicate reports whether a datatype in s has a predicate for which
// `true` is not the weakest argument.
func (d *dataFacts) invariantPredicate(s *typed.Sort) bool {
	negative := func(p *typed.Var) bool { return d.Variance[p]&typed.Negative != 0 }
	return s.Any(func(s *typed.Sort) bool { return s.Data != nil && slices.ContainsFunc(s.Data.PredVars, negative) })
}
