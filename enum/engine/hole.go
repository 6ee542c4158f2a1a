package engine

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A Hole is a typed.Hole, and how it stands in the body.
type Hole struct {
	Expr      *typed.Hole
	Tail      bool  // its value is the function's result
	Last      bool  // no hole is evaluated after it, not even itself
	Deferred  bool  // it is in a lambda, and so is evaluated any number of times
	Condition bool  // it is the condition of an `if`
	Arms      []arm // of the matches on variables around it
}

// An arm is the case that a match on a variable has taken.
type arm struct {
	Scrutinee *typed.Var
	Pattern   *typed.Pattern
}

// holesOf returns a function's holes, in the order of evaluation.
func holesOf(f *typed.Func) []*Hole {
	var holes []*Hole
	holed := map[typed.Expr]bool{}
	markHoled(f.Body, holed)
	var visit func(e typed.Expr, at Hole)
	visit = func(e typed.Expr, at Hole) {
		// The first children are evaluated in turn, and then one of the rest,
		// whose value is that of the whole.
		children, condition := typed.Children(e), at.Condition
		first := len(children)
		at.Condition = false
		switch e := e.(type) {
		case *typed.Hole:
			at.Expr, at.Condition = e, condition
			holes = append(holes, &at)
		case *typed.If, *typed.Match, *typed.Let:
			first = 1
		case *typed.LetFunc:
			visit(e.Func.Body, at.inside(e.Func))
			children, first = children[1:], 0
		case *typed.Lambda:
			visit(e.Func.Body, at.inside(e.Func))
			return
		}
		for i, child := range children {
			inner := at
			if i < first {
				_, inner.Condition = e.(*typed.If)
				inner.Tail, inner.Last = false, at.Last && !slices.ContainsFunc(children[i+1:], func(e typed.Expr) bool { return holed[e] })
			}
			if match, ok := e.(*typed.Match); ok && i > 0 {
				if ref, ok := match.Subject.(*typed.VarRef); ok && match.Arms[i-1].Pattern.Ctor != nil {
					inner.Arms = append(slices.Clip(at.Arms), arm{ref.Var, match.Arms[i-1].Pattern})
				}
			}
			if holed[child] {
				visit(child, inner)
			}
		}
	}
	visit(f.Body, Hole{Tail: true, Last: true})
	return holes
}

// inside returns the position of a local function's body. One with a declared
// result is tried alone, once.
func (h Hole) inside(f *typed.Func) Hole {
	h.Tail, h.Last = false, !f.Result.Omitted && !h.Deferred
	h.Deferred = !h.Last
	return h
}

// markHoled notes which expressions in e hold a hole.
func markHoled(e typed.Expr, holed map[typed.Expr]bool) {
	_, holed[e] = e.(*typed.Hole)
	for _, child := range typed.Children(e) {
		markHoled(child, holed)
		holed[e] = holed[e] || holed[child]
	}
}
