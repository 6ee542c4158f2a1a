package types

import (
	"slices"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// wellDefined makes it an obligation that the formulas in some types have a
// value: no divisor is zero, and no match lacks a case. Each type may speak of
// the values of those before it.
func (u *unit) wellDefined(sc scope, types ...*typed.Type) {
	if !slices.ContainsFunc(types, func(t *typed.Type) bool { return anyFormula(t, mayBeUndefined) }) {
		return
	}
	lenient := u.lenient
	u.lenient = true
	u.aside(func() {
		for _, t := range types {
			u.wellDefinedType(t, sc)
			sc = u.bind(sc, t, u.fresh(u.typeOf(t, sc), t.Self.Name))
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
				inner = inner.withValue(param, u.blank(u.plain(param.Sort, sc), param.Name))
			}
			u.aside(func() { u.synth(p.Body, inner) })
		}
	}
	if t.Where != nil {
		base := *t
		base.Where = nil
		u.aside(func() { u.synth(t.Where, u.bind(sc, t, u.fresh(u.typeOf(&base, sc), t.Self.Name))) })
	}
}

func mayBeUndefined(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Prim:
		if e.Op == syntax.Div || e.Op == syntax.Mod {
			divisor, ok := e.Args[1].(*typed.IntLit)
			return !ok || divisor.Value.Sign() == 0
		}
	case *typed.Match, *typed.Unreachable:
		return true
	}
	return false
}
