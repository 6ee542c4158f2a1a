package types

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// A shift may skip the rest of a computation, or run it many times on values
// of its own choice. So nothing but its sort is known of what a shift or a
// reset yields, all that is handed to them must have the plain type, and what
// was learnt inside a reset is forgotten after it. That is sound, and where it
// is not enough for a proof the result is "undecided".

// shift is Ty-Shift.
func (u *unit) shift(e *typed.Shift, sc scope) Value {
	u.answer(e.Span, e.Body, sc.withValue(e.K, u.Blank(u.plain(e.K.Sort, sc), e.K.Name)))
	return u.fresh(u.plain(e.Sort, sc), "")
}

// reset is Ty-Reset.
func (u *unit) reset(e *typed.Reset, sc scope) Value {
	u.answer(e.Span, e.Body, sc)
	return u.fresh(u.plain(e.Sort, sc), "")
}

func (u *unit) answer(control diag.Span, body typed.Expr, sc scope) {
	if u.owner.Control.Source == nil {
		u.owner.Control = control
	}
	u.aside(func() {
		u.expr(body, sc, &expectation{typ: u.plain(body.SortOf(), sc), demand: DemandAnswer, tail: true})
	})
}

// isAnswerType reports whether a function of the sort s may get values of v from
// a reset, and so from elsewhere than its arguments. Even with no shift it may
// if an answer type changes: the reset's body then has another sort than v.
func (c *checker) isAnswerType(v *typed.TypeVar, s *typed.Sort) bool {
	return s != nil && s.Any(func(s *typed.Sort) bool {
		a := s.Answer
		return a != nil && slices.ContainsFunc([]*typed.Sort{a.Before, a.After}, func(answer *typed.Sort) bool {
			return answer.Mentions(v) && (c.shifts || !a.Before.Equal(a.After)) || c.isAnswerType(v, answer)
		})
	})
}

// usesShift reports whether there is a shift anywhere in p. Without one a
// reset does nothing.
func usesShift(p *typed.Program) bool {
	return slices.ContainsFunc(p.Funcs, func(f *typed.Func) bool { return f.Control && typed.Shifts(f.Body) }) ||
		slices.ContainsFunc(p.Examples, func(e *typed.Example) bool { return typed.Shifts(e.Expr) })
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
	return typed.ShiftsOut(f.Body)
}
