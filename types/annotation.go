package types

import (
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// addsToContext reports whether e annotates a function that is also to be checked
// against the type that its place expects. So it is in Synquid, whereas in Yil
// an annotation is all that is known of a function. The function is then walked
// twice, so one with annotations of its own is left out.
func (u *unit) addsToContext(e *typed.Annot) bool {
	if u.dialect != syntax.Synquid || u.lenient || e.Sort.Kind != typed.FuncKind {
		return false
	}
	switch e.X.(type) {
	case *typed.Lambda, *typed.Hole:
		return !typed.Any(e.X, func(inner typed.Expr) bool { _, ok := inner.(*typed.Annot); return ok })
	}
	return false
}

// annotatedAs is Ty-Annot-Both: the function has the type that is written, is given
// only the arguments that this allows, and has the type that is expected too.
func (u *unit) annotatedAs(e *typed.Annot, sc scope, want *expectation) Value {
	u.aside(func() { u.infer(e, sc) })
	u.aside(func() {
		for written, t := u.typeOf(e.Type, sc), want.typ; written.Param != nil && t.Param != nil; {
			arg := u.fresh(t.Param, t.Param.Name)
			u.require(arg, written.Param, want.blame(e.Span).within(OfArguments))
			written, t = written.Result(arg), t.Result(arg)
		}
	})
	return u.expr(e.X, sc, want)
}
