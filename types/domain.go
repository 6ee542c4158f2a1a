package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A measure such as `total (xs: List nat): nat` has its result type only for
// lists of naturals, and no quantifier-free formula says that of a list. So its
// axioms are guarded by an uninterpreted predicate, which is known to hold of a
// value whose type is a subtype of the parameter's.

// A deepParameter is a measure's parameter whose type refines what is inside
// its values.
type deepParameter struct {
	measure *typed.Measure
	index   int
}

// refinedInside reports whether t refines something that is not a value of its
// own, or a part of one that is a tuple.
func refinedInside(t *typed.Type) bool {
	if t.Sort.IsTuple() {
		return slices.ContainsFunc(t.Args, refinedInside)
	}
	return slices.ContainsFunc(t.Args, (*typed.Type).Refined) || slices.ContainsFunc(t.Preds, func(p *typed.Pred) bool { return p != nil })
}

// isDeep reports whether a parameter's type says something that no formula can.
// That of a function does if its calls are to give well-formed values.
func (d *dataFacts) isDeep(t *typed.Type) bool {
	return refinedInside(t) || holdsTotal(t) && !d.Free(t.Sort)
}

// deepParameters returns those whose types speak of no other parameter.
func (d *dataFacts) deepParameters(measures []*typed.Measure) []deepParameter {
	var found []deepParameter
	for _, m := range measures {
		var earlier []*typed.Var
		for i, param := range m.Params {
			if d.isDeep(param) && !param.Mentions(earlier...) {
				found = append(found, deepParameter{m, i})
			}
			earlier = append(appendLeaves(earlier, param), param.Self)
		}
	}
	return found
}

// fitsParameter returns the formula that what is inside t has the types that
// the i-th parameter of m says.
func (th *Theory) fitsParameter(m *typed.Measure, i int, sort *typed.Sort, t *logic.Term) *logic.Term {
	return th.declare(symbolKey{Role: roleFits, Sort: sort, Measure: m, index: i}, m.Name+".fits", typed.Bool, t)
}

// domainFacts says, for each deep parameter of the sort of v, that v fits it or
// else some obligation of that subtyping has a counterexample.
func (u *unit) domainFacts(v Value) []*logic.Term {
	var facts []*logic.Term
	for _, deep := range u.deepParameters {
		param := deep.measure.Params[deep.index]
		match, ok := SortMatch{}.Match(param.Sort, v.Type.Sort)
		if !ok || u.probing || v.Type.Param != nil && !holdsTotal(param) {
			continue
		}
		start, obligations := u.at, u.Obligations
		u.Obligations, u.probing = nil, true
		lenient := u.lenient
		u.lenient = false
		u.requireInside(v, u.typeOf(param, match.scope()), Blame{})
		cases := []*logic.Term{u.fitsParameter(deep.measure, deep.index, v.Type.Sort, v.Term)}
		for _, o := range u.Obligations {
			cases = append(cases, u.b.And(u.FactsSince(o.At, start), u.b.Not(o.Goal)))
		}
		u.Obligations, u.probing, u.lenient = obligations, false, lenient
		facts = append(facts, u.b.Or(cases...))
	}
	return facts
}
