package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// wellDefined makes it an obligation that the formulas in some types have a
// value: no divisor is zero, and no match lacks a case. Each type may speak of
// the values of those before it.
func (u *unit) wellDefined(sc scope, types ...*typed.Type) {
	if !slices.ContainsFunc(types, func(t *typed.Type) bool { return t.AnyFormula(mayBeUndefined) }) {
		return
	}
	lenient := u.lenient
	u.lenient = true
	u.aside(func() {
		for _, t := range types {
			u.wellDefinedType(t, sc)
			sc = u.withSubject(t, sc)
		}
	})
	u.lenient = lenient
}

func (u *unit) wellDefinedType(t *typed.Type, sc scope) {
	if t.Sort.Kind == typed.FuncKind || t.Sort.IsTuple() {
		u.wellDefined(sc, t.Args...)
	} else {
		for _, arg := range t.Args {
			u.wellDefined(sc, arg)
		}
	}
	for _, p := range t.Preds {
		if p != nil {
			inner := sc
			for _, param := range p.Params {
				inner = inner.withValue(param, u.Blank(u.general(param.Sort, sc), param.Name))
			}
			u.aside(func() { u.synth(p.Body, inner) })
		}
	}
	if t.Where != nil {
		base := *t
		base.Where = nil
		u.aside(func() { u.synth(t.Where, u.withSubject(&base, sc)) })
	}
}

// withSubject returns sc with a new value of the type t, for a formula to speak of.
// A predicate that t omits may be inferred, or come from an expected type.
func (u *unit) withSubject(t *typed.Type, sc scope) scope {
	return u.bind(sc, t, u.fresh(u.forAllPredicates(u.typeOf(t, sc)), t.Self.Name))
}

// onlyIf returns a type that says what t does where guard holds, and elsewhere
// nothing that a formula can see.
func (th *Theory) onlyIf(guard *logic.Term, t *Type) *Type {
	weak := *t
	weak.Clauses, weak.Args, weak.Preds = slices.Clone(t.Clauses), slices.Clone(t.Args), slices.Clone(t.Preds)
	for i, c := range t.Clauses {
		if weak.Clauses[i].guard = guard; c.guard != nil {
			weak.Clauses[i].guard = th.b.And(c.guard, guard)
		}
	}
	for i, arg := range t.Args {
		weak.Args[i] = th.onlyIf(guard, arg)
	}
	for i, p := range t.Preds {
		weak.Preds[i] = func(args []*logic.Term) *logic.Term { return th.b.Ite(guard, th.Apply(p, args), th.anyPredicate(args)) }
	}
	if t.Part != nil {
		weak.Part = func(before []Value) *Type { return th.onlyIf(guard, t.Part(before)) }
	}
	return &weak
}

func mayBeUndefined(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Prim:
		if e.Op == syntax.Div || e.Op == syntax.Mod {
			divisor, ok := e.Args[1].(*typed.IntLit)
			return !ok || divisor.Value.Sign() == 0
		}
	case *typed.Match:
		return e.Field == "" || len(uncovered(e)) > 0
	case *typed.Unreachable:
		return true
	}
	return false
}
