package enum

import (
	"slices"

	"yilsynth/internal/typed"
)

// A place is a hole, and how it stands in the body.
type place struct {
	hole      *typed.Hole
	tail      bool  // its value is the function's result
	last      bool  // no hole is evaluated after it, not even itself
	deferred  bool  // it is in a lambda, and so is evaluated any number of times
	condition bool  // it is the condition of an `if`
	arms      []arm // of the matches on variables around it
}

type arm struct {
	subject *typed.Var
	pattern *typed.Pattern
}

// placesOf returns the places of a function's holes, in the order of evaluation.
func placesOf(f *typed.Func) []*place {
	var places []*place
	holed := map[typed.Expr]bool{}
	markHoled(f.Body, holed)
	var visit func(e typed.Expr, at place)
	visit = func(e typed.Expr, at place) {
		// The first children are evaluated in turn, and then one of the rest,
		// whose value is that of the whole.
		children, condition := typed.Children(e), at.condition
		first := len(children)
		at.condition = false
		switch e := e.(type) {
		case *typed.Hole:
			at.hole, at.condition = e, condition
			places = append(places, &at)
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
				_, inner.condition = e.(*typed.If)
				inner.tail, inner.last = false, at.last && !slices.ContainsFunc(children[i+1:], func(e typed.Expr) bool { return holed[e] })
			}
			if match, ok := e.(*typed.Match); ok && i > 0 {
				if ref, ok := match.Subject.(*typed.VarRef); ok && match.Arms[i-1].Pattern.Ctor != nil {
					inner.arms = append(slices.Clip(at.arms), arm{ref.Var, match.Arms[i-1].Pattern})
				}
			}
			if holed[child] {
				visit(child, inner)
			}
		}
	}
	visit(f.Body, place{tail: true, last: true})
	return places
}

// inside returns the place of a local function's body. One with a declared
// result is tried alone, once.
func (p place) inside(f *typed.Func) place {
	p.tail, p.last = false, !f.Result.Omitted && !p.deferred
	p.deferred = !p.last
	return p
}

// markHoled notes which expressions in e hold a hole.
func markHoled(e typed.Expr, holed map[typed.Expr]bool) {
	_, holed[e] = e.(*typed.Hole)
	for _, child := range typed.Children(e) {
		markHoled(child, holed)
		holed[e] = holed[e] || holed[child]
	}
}
