package types

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A function's signature means `true` by a predicate that it omits. A measure, a
// set and a formula take values whatever their predicates are.

// forAllPredicates returns t with an arbitrary predicate for each that is left
// out, where `true` is not the weakest. A measure applies to all of them.
func (u *unit) forAllPredicates(t *Type) *Type {
	general := *t
	general.Args, general.Preds = slices.Clone(t.Args), slices.Clone(t.Preds)
	for i, arg := range t.Args {
		general.Args[i] = u.forAllPredicates(arg)
	}
	if t.Part != nil {
		general.Part = func(before []Value) *Type { return u.forAllPredicates(t.Part(before)) }
	}
	for i, p := range t.Preds {
		if v := t.Sort.Data.PredVars[i]; p == nil && u.datas.Variance[v]&typed.Negative != 0 {
			// A formula may put values side by side whose predicates differ.
			if general.Preds[i] = u.anyPredicate; !u.lenient {
				general.Preds[i] = u.abstract(v, fieldScope(t))
			}
		}
	}
	return &general
}

// forSomePredicates is the callers' side of forAllPredicates.
func (u *unit) forSomePredicates(t *typed.Type, sc scope) *typed.Type {
	open := *t
	open.Args, open.Preds = slices.Clone(t.Args), slices.Clone(t.Preds)
	for i, arg := range t.Args {
		open.Args[i] = u.forSomePredicates(arg, sc)
	}
	for i, p := range t.Preds {
		if p == nil && u.datas.Variance[t.Sort.Data.PredVars[i]]&typed.Negative != 0 {
			open.Preds[i] = u.templatePredicate(t.Sort, i, nil, sc)
		}
	}
	return &open
}

// general returns a type that every value of a sort has.
func (u *unit) general(s *typed.Sort, sc scope) *Type {
	t := u.plain(s, sc)
	if u.datas.invariantPredicate(t.Sort) {
		return u.forAllPredicates(t)
	}
	return t
}

// mayMix reports whether the result of a measure that is not parametric may hold,
// in one datatype, values whose predicates differ. No type says that.
func (u *unit) mayMix(m *typed.Measure, inst []*typed.Sort) bool {
	return m.Result.Sort.Any(func(s *typed.Sort) bool {
		return s.Kind == typed.DataKind && !s.IsTuple() && s.Any(func(part *typed.Sort) bool {
			i := slices.Index(m.TypeVars, part.Var)
			return i >= 0 && u.datas.invariantPredicate(inst[i])
		})
	})
}
