package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// require makes it an obligation that v has the type want. This is Ty-Sub.
func (u *unit) require(v Value, want *Type, why Blame) {
	u.requireInside(v, want, why)
	u.requireClauses(v, want, why)
}

// requireClauses is SubTy-Int: what is known of v is among the facts, and must
// imply each conjunct.
func (u *unit) requireClauses(v Value, want *Type, why Blame) {
	for i := range want.Clauses {
		c := &want.Clauses[i]
		u.prove(u.Holds(*c, v), why, c, v.Term)
	}
}

// requireInside is require for all of want but its own clauses.
func (u *unit) requireInside(v Value, want *Type, why Blame) {
	switch {
	case v.Ctor == nil && !v.Type.structured() && want.structured():
		// Only domainFacts asks this, and nothing is known of what is inside v.
		u.prove(u.b.False(), why, nil, nil)
	case want.Param != nil:
		// SubTy-Func: contravariant on the left.
		u.aside(func() {
			arg := u.parameter(want, want.Param.Name)
			u.require(arg, v.Type.Param, why.within(OfArguments))
			result := v.Type.Result(arg)
			u.require(u.fresh(result, ""), want.Result(arg), why.within(ofResults))
		})
	case want.Part != nil:
		// SubTy-Tuple
		u.requireFields(v, want, why)
	case want.Sort.Kind == typed.SetKind && want.refinesInside():
		// SubTy-Set, for the result of a measure. A set does not tell which predicates its members have.
		u.aside(func() {
			member := u.fresh(u.general(want.Sort.Args[0], scope{}), "")
			u.assume(u.Operator(syntax.In, member.Term, v.Term))
			u.require(member, want.Args[0], why.within(ofMembers))
		})
	case want.Sort.Kind != typed.DataKind || !u.demandsInside(want):
	case v.Ctor != nil && u.dialect == syntax.Yil && !u.datas.Opaque(want.Sort.Data):
		// A value that has been matched is as good as one built anew from its
		// fields. Synquid does not know that, and must accept our answers.
		u.requireFields(v, want, why.within(ofMembers))
	default:
		u.requireArguments(v.Type, want, why.within(ofMembers))
	}
}

// parameter returns a new argument for a function of the type t.
func (u *unit) parameter(t *Type, name string) Value {
	if t.input {
		return u.input(t.Param, name)
	}
	return u.fresh(t.Param, name)
}

// demandsInside reports whether some type of the same sort is not a subtype of
// t, the clauses of t itself aside.
func (u *unit) demandsInside(t *Type) bool {
	if t.refinesInside() {
		return true
	}
	for i, arg := range t.Args {
		if u.datas.Of(t.Sort.Data, i)&typed.Negative != 0 || u.demandsInside(arg) {
			return true
		}
	}
	return len(t.Preds) > 0 && slices.ContainsFunc(t.Sort.Data.PredVars, func(p *typed.Var) bool {
		return u.datas.Variance[p]&typed.Negative != 0
	})
}

func (u *unit) requireFields(v Value, want *Type, why Blame) {
	typeOf := u.FieldTypes(want, v.Ctor)
	for i, field := range v.Fields {
		u.require(field, typeOf(v.Fields[:i]), why)
	}
}

// requireArguments is SubTy-Data: each type argument and each predicate goes
// the way that its variance says.
func (u *unit) requireArguments(have, want *Type, why Blame) {
	data := want.Sort.Data
	for i := range want.Args {
		variance := u.datas.Of(data, i)
		if variance&typed.Positive != 0 {
			u.subtype(have.Args[i], want.Args[i], why)
		}
		if variance&typed.Negative != 0 {
			u.subtype(want.Args[i], have.Args[i], why)
		}
	}
	for i, v := range data.PredVars {
		if have.Preds[i] == nil && want.Preds[i] == nil {
			continue
		}
		args := u.PredicateArguments(v, want)
		had, wanted := u.Apply(have.Preds[i], args), u.Apply(want.Preds[i], args)
		if u.datas.Variance[v]&typed.Positive != 0 {
			u.entail(had, wanted, why)
		}
		if u.datas.Variance[v]&typed.Negative != 0 {
			u.entail(wanted, had, why)
		}
	}
}

// PredicateArguments returns new arguments for a predicate of t's datatype.
func (th *Theory) PredicateArguments(v *typed.Var, t *Type) (args []*logic.Term) {
	for _, sort := range th.resolveAll(v.Sort.Params(), fieldScope(t)) {
		args = append(args, th.Variable("", sort))
	}
	return args
}

// subtype makes it an obligation that every value of have is one of want.
func (u *unit) subtype(have, want *Type, why Blame) {
	if have != want && (len(want.Clauses) > 0 || u.demandsInside(want)) {
		u.aside(func() { u.require(u.fresh(have, ""), want, why) })
	}
}

func (u *unit) entail(premise, goal *logic.Term, why Blame) {
	if premise != goal {
		u.aside(func() {
			u.assume(premise)
			u.prove(goal, why, nil, nil)
		})
	}
}
