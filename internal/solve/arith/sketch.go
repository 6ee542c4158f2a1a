package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
)

// A hole in a branch gives the function's result for the inputs that reach it.
// So its spec is the function's, with the tests on the way as a precondition.

// reach follows e down to the hole, if its value is that of e, binds the variables
// on the way, and returns the formula that holds of the inputs that get there.
// It returns nil if the hole stands anywhere else, or behind anything but
// arithmetic.
func (t *task) reach(e typed.Expr) *logic.Term {
	switch e := e.(type) {
	case *typed.Hole:
		if e == t.Hole {
			return t.B.True()
		}
	case *typed.If:
		test := t.exactly(e.Cond)
		if test == nil {
			return nil
		}
		if rest := t.reach(e.Then); rest != nil {
			return t.B.And(test.Term, rest)
		}
		if rest := t.reach(e.Else); rest != nil {
			return t.B.And(t.B.Not(test.Term), rest)
		}
	case *typed.Let:
		if t.Env[e.Var] = t.exactly(e.Value); t.Env[e.Var] != nil {
			return t.reach(e.Body)
		}
	case *typed.Match:
		if v := t.exactly(e.Subject); v != nil {
			return t.reachArm(e.Arms, v)
		}
	}
	return nil
}

func (t *task) reachArm(arms []*typed.Arm, subject *flat.Value) *logic.Term {
	passed := t.B.True()
	for _, arm := range arms {
		fits := t.Match(arm.Pattern, subject)
		if fits == nil {
			break
		}
		if rest := t.reach(arm.Body); rest != nil {
			return t.B.And(passed, fits, rest)
		}
		passed = t.B.And(passed, t.B.Not(fits))
	}
	return nil
}

// exactly translates a linear expression of a program, if the checker knows its
// value too. Of one with an annotation it knows only what that says.
func (t *task) exactly(e typed.Expr) *flat.Value {
	annotated := typed.Any(e, func(e typed.Expr) bool {
		_, ok := e.(*typed.Annot)
		return ok
	})
	v := t.Expr(e)
	if annotated || v == nil || slices.ContainsFunc(flat.Terms(v), (*logic.Term).IsNonlinear) {
		return nil
	}
	return v
}
