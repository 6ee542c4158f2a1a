package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A hole in a branch gives the function's result for the inputs that reach it.
// So its spec is the function's, with the tests on the way as a precondition.

// reach follows e down to a hole whose value is that of e, binds the variables
// on the way, and returns the formula that holds of the inputs that get there.
// It returns nil if the hole stands anywhere else, or behind anything but
// arithmetic.
func (tr *translator) reach(e typed.Expr, hole *typed.Hole) *logic.Term {
	switch e := e.(type) {
	case *typed.Hole:
		if e == hole {
			return tr.b.True()
		}
	case *typed.If:
		test := tr.exactly(e.Cond)
		if test == nil {
			return nil
		}
		if rest := tr.reach(e.Then, hole); rest != nil {
			return tr.b.And(test[0], rest)
		}
		if rest := tr.reach(e.Else, hole); rest != nil {
			return tr.b.And(tr.b.Not(test[0]), rest)
		}
	case *typed.Let:
		if tr.env[e.Var] = tr.exactly(e.Value); tr.env[e.Var] != nil {
			return tr.reach(e.Body, hole)
		}
	case *typed.Match:
		if v := tr.exactly(e.Subject); v != nil {
			return tr.reachArm(e.Arms, v, hole)
		}
	}
	return nil
}

func (tr *translator) reachArm(arms []*typed.Arm, subject value, hole *typed.Hole) *logic.Term {
	passed := tr.b.True()
	for _, arm := range arms {
		fits := tr.match(arm.Pattern, subject)
		if fits == nil {
			break
		}
		if rest := tr.reach(arm.Body, hole); rest != nil {
			return tr.b.And(passed, fits, rest)
		}
		passed = tr.b.And(passed, tr.b.Not(fits))
	}
	return nil
}

// exactly translates a linear expression of a program, if the checker knows its
// value too. Of one with an annotation it knows only what that says.
func (tr *translator) exactly(e typed.Expr) value {
	annotated := typed.Any(e, func(e typed.Expr) bool {
		_, ok := e.(*typed.Annot)
		return ok
	})
	v := tr.expr(e)
	if annotated || slices.ContainsFunc(v, (*logic.Term).IsNonlinear) {
		return nil
	}
	return v
}
