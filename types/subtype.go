package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// require makes it an obligation that v has the type want. This is Ty-Sub.
func (u *unit) require(v value, want *rtype, why blame) {
	u.requireInside(v, want, why)
	u.requireClauses(v, want, why)
}

// requireClauses is SubTy-Int: what is known of v is among the facts, and must
// imply each conjunct.
func (u *unit) requireClauses(v value, want *rtype, why blame) {
	for i := range want.clauses {
		c := &want.clauses[i]
		u.prove(u.holds(*c, v), why, c, v.term)
	}
}

// requireInside is require for all of want but its own clauses.
func (u *unit) requireInside(v value, want *rtype, why blame) {
	switch {
	case v.ctor == nil && !v.typ.structured() && want.structured():
		// Only domainFacts asks this, and nothing is known of what is inside v.
		u.prove(u.b.False(), why, nil, nil)
	case want.param != nil:
		// SubTy-Func: contravariant on the left.
		u.aside(func() {
			arg := u.parameter(want, want.param.name)
			u.require(arg, v.typ.param, why.within(ofArguments))
			result := v.typ.result(arg)
			u.require(u.fresh(result, ""), want.result(arg), why.within(ofResults))
		})
	case want.part != nil:
		// SubTy-Tuple
		u.requireFields(v, want, why)
	case want.sort.Kind == typed.SetKind && want.refinesInside():
		// SubTy-Set, for the result of a measure.
		u.aside(func() {
			member := u.fresh(u.plain(want.sort.Args[0], scope{}), "")
			u.assume(u.operator(syntax.In, member.term, v.term))
			u.require(member, want.args[0], why.within(ofMembers))
		})
	case want.sort.Kind != typed.DataKind || !u.demandsInside(want):
	case v.ctor != nil && u.dialect == syntax.Yil:
		// A value that has been matched is as good as one built anew from its
		// fields. Synquid does not know that, and must accept our answers.
		u.requireFields(v, want, why.within(ofMembers))
	default:
		u.requireArguments(v.typ, want, why.within(ofMembers))
	}
}

// parameter returns a new argument for a function of the type t.
func (u *unit) parameter(t *rtype, name string) value {
	if t.input {
		return u.input(t.param, name)
	}
	return u.fresh(t.param, name)
}

// demandsInside reports whether some type of the same sort is not a subtype of
// t, the clauses of t itself aside.
func (u *unit) demandsInside(t *rtype) bool {
	if t.refinesInside() {
		return true
	}
	for i, arg := range t.args {
		if u.datas.variance(t.sort.Data, i)&negative != 0 || u.demandsInside(arg) {
			return true
		}
	}
	return len(t.preds) > 0 && slices.ContainsFunc(t.sort.Data.PredVars, func(p *typed.Var) bool {
		return u.datas.predVars[p]&negative != 0
	})
}

func (u *unit) requireFields(v value, want *rtype, why blame) {
	typeOf := u.fieldTypes(want, v.ctor)
	for i, field := range v.fields {
		u.require(field, typeOf(v.fields[:i]), why)
	}
}

// requireArguments is SubTy-Data: each type argument and each predicate goes
// the way that its variance says.
func (u *unit) requireArguments(have, want *rtype, why blame) {
	data := want.sort.Data
	for i := range want.args {
		variance := u.datas.variance(data, i)
		if variance&positive != 0 {
			u.subtype(have.args[i], want.args[i], why)
		}
		if variance&negative != 0 {
			u.subtype(want.args[i], have.args[i], why)
		}
	}
	for i, v := range data.PredVars {
		if have.preds[i] == nil && want.preds[i] == nil {
			continue
		}
		var args []*logic.Term
		for _, sort := range u.resolveAll(predicateParams(v), fieldScope(want)) {
			args = append(args, u.variable("", sort))
		}
		had, wanted := u.call(have.preds[i], args), u.call(want.preds[i], args)
		if u.datas.predVars[v]&positive != 0 {
			u.entail(had, wanted, why)
		}
		if u.datas.predVars[v]&negative != 0 {
			u.entail(wanted, had, why)
		}
	}
}

// subtype makes it an obligation that every value of have is one of want.
func (u *unit) subtype(have, want *rtype, why blame) {
	if have != want && (len(want.clauses) > 0 || u.demandsInside(want)) {
		u.aside(func() { u.require(u.fresh(have, ""), want, why) })
	}
}

func (u *unit) entail(premise, goal *logic.Term, why blame) {
	if premise != goal {
		u.aside(func() {
			u.assume(premise)
			u.prove(goal, why, nil, nil)
		})
	}
}
