package types

import (
	"yilsynth/internal/diag"
	"yilsynth/internal/typed"
)

// A shift may skip the rest of a computation, or run it many times on values
// of its own choice. So nothing but its sort is known of what a shift or a
// reset yields, all that is handed to them must have the plain type, and what
// was learnt inside a reset is forgotten after it. That is sound, and where it
// is not enough for a proof the result is "undecided".

// shift is Ty-Shift.
func (u *unit) shift(e *typed.Shift, sc scope) value {
	u.answer(e.Span, e.Body, sc.withValue(e.K, u.blank(u.plain(e.K.Sort, sc), e.K.Name)))
	return u.fresh(u.plain(e.Sort, sc), "")
}

// reset is Ty-Reset.
func (u *unit) reset(e *typed.Reset, sc scope) value {
	u.answer(e.Span, e.Body, sc)
	return u.fresh(u.plain(e.Sort, sc), "")
}

func (u *unit) answer(control diag.Span, body typed.Expr, sc scope) {
	if u.owner.control.Source == nil {
		u.owner.control = control
	}
	u.aside(func() {
		u.expr(body, sc, &expectation{typ: u.plain(body.SortOf(), sc), demand: demandAnswer, tail: true})
	})
}

// usesShift reports whether there is a shift anywhere in p. Without one a
// reset does nothing.
func usesShift(p *typed.Program) bool {
	isShift := func(e typed.Expr) bool {
		_, ok := e.(*typed.Shift)
		return ok
	}
	for _, f := range p.Funcs {
		if f.Control && typed.Any(f.Body, isShift) {
			return true
		}
	}
	for _, example := range p.Examples {
		if typed.Any(example.Expr, isShift) {
			return true
		}
	}
	return false
}

// mayEscape reports whether a call of f may shift to a reset outside f, and so
// end with something other than its result.
func mayEscape(f *typed.Func) bool {
	s := f.Sort
	for range f.Params {
		if s.Answer != nil && s.Answer.Effect.Kind == typed.BoolKind {
			return true
		}
		s = s.Args[1]
	}
	escapes := false
	typed.Walk(f.Body, func(e typed.Expr) bool {
		switch e.(type) {
		case *typed.Shift:
			escapes = true
		case *typed.Reset, *typed.Lambda:
			return false
		}
		return true
	})
	return escapes
}
