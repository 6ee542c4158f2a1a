package subtype

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// simplest returns a solution of b without its outermost test, match or `let`, if
// one of the arms is right by itself. Otherwise it returns the solution as it is.
func (s *search) simplest(b branch, e typed.Expr, allowed orders) (typed.Expr, orders) {
	bound, arms := typed.Binds(e), slices.Clone(typed.Children(e)[1:])
	switch e := e.(type) {
	case *typed.Let:
		arms[0] = putBack(e.Body, e.Value, func(part typed.Expr) bool { return typed.Is(part, e.Var) })
	case *typed.Match:
		for i, arm := range e.Arms {
			arms[i] = putBack(arm.Body, e.Subject, func(part typed.Expr) bool { return rebuilds(part, arm.Pattern) })
		}
	}
	slices.SortStableFunc(arms, func(x, y typed.Expr) int { return sizeOf(x) - sizeOf(y) })
	for _, arm := range arms {
		if sizeOf(arm) > sizeOf(e) || slices.ContainsFunc(bound, func(x *typed.Var) bool { return typed.Mentions(arm, x) }) {
			continue
		}
		if left := s.admits(s.site(b.at), arm, allowed); left != 0 {
			return arm, left
		}
	}
	return e, allowed
}

// putBack returns a body with a value in place of the parts that stand for it, unless that would repeat a call.
func putBack(body, value typed.Expr, standsFor func(typed.Expr) bool) typed.Expr {
	uses := 0
	changed := rewrite(body, func(part typed.Expr) typed.Expr {
		if !standsFor(part) {
			return nil
		}
		uses++
		return value
	})
	if uses > 1 && !isVariable(value) {
		return body
	}
	return changed
}

// rebuilds reports whether e is what a pattern with some fields has matched.
func rebuilds(e typed.Expr, p *typed.Pattern) bool {
	c, ok := e.(*typed.Construct)
	return ok && c.Ctor == p.Ctor && len(c.Args) > 0 && c.Sort.Equal(p.Sort) &&
		slices.EqualFunc(c.Args, p.Args, func(arg typed.Expr, field *typed.Pattern) bool { return typed.Is(arg, field.Var) })
}

// smallArmFirst turns a conditional round if its second arm is the smaller, as a base case is, and that costs nothing.
func (s *search) smallArmFirst(h *typed.Hole, e typed.Expr) typed.Expr {
	if old, ok := e.(*typed.If); ok && sizeOf(old.Else) < sizeOf(old.Then) {
		if test := s.words.negation(h, old.Cond); test != nil && sizeOf(test) == sizeOf(old.Cond) {
			return conditional(test, old.Else, old.Then)
		}
	}
	return e
}
