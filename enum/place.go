package enum

import (
	"slices"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A place is a hole, and how it stands in the body.
type place struct {
	hole      *typed.Hole
	tail      bool // its value is the function's result
	last      bool // no hole is evaluated after it, not even itself
	deferred  bool // it is in a lambda, and so is evaluated any number of times
	condition bool // it is the condition of an `if`
	matched   map[*typed.Var]*typed.Pattern
}

// placesOf returns the places of a function's holes, in the order of evaluation.
func placesOf(f *typed.Func) []*place {
	var places []*place
	var visit func(e typed.Expr, at place)
	// sequence visits expressions that are evaluated one after another, and
	// then one of the alternatives, whose value is that of the whole.
	sequence := func(first, alternatives []typed.Expr, at place, enter func(int, place) place) {
		for i, e := range first {
			inner := at
			inner.tail = false
			inner.last = at.last && !slices.ContainsFunc(slices.Concat(first[i+1:], alternatives), hasHole)
			visit(e, enter(-1, inner))
		}
		for i, e := range alternatives {
			visit(e, enter(i, at))
		}
	}
	visit = func(e typed.Expr, at place) {
		condition := at.condition
		at.condition = false
		children, same := typed.Children(e), func(_ int, at place) place { return at }
		switch e := e.(type) {
		case *typed.Hole:
			at.hole, at.condition = e, condition
			places = append(places, &at)
		case *typed.If:
			sequence(children[:1], children[1:], at, func(i int, at place) place {
				at.condition = i < 0
				return at
			})
		case *typed.Match:
			sequence(children[:1], children[1:], at, func(i int, at place) place { return at.inArm(e, i) })
		case *typed.Let:
			sequence(children[:1], children[1:], at, same)
		case *typed.LetFunc:
			visit(e.Func.Body, at.inside(e.Func))
			visit(e.Body, at)
		case *typed.Lambda:
			visit(e.Func.Body, at.inside(e.Func))
		default:
			sequence(children, nil, at, same)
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

func (p place) inArm(match *typed.Match, arm int) place {
	if ref, ok := match.Subject.(*typed.VarRef); ok && arm >= 0 {
		matched := map[*typed.Var]*typed.Pattern{ref.Var: match.Arms[arm].Pattern}
		for v, pattern := range p.matched {
			matched[v] = pattern
		}
		p.matched = matched
	}
	return p
}

// patternOf returns the pattern that a variable has matched, as an expression,
// or nil if there is none or a part of it cannot be named here.
func (p *place) patternOf(v *typed.Var) syntax.Expr {
	var rebuild func(*typed.Pattern) syntax.Expr
	rebuild = func(pattern *typed.Pattern) syntax.Expr {
		if pattern == nil || pattern.Ctor == nil && (pattern.Var.Name == "" || !slices.Contains(p.hole.Scope, pattern.Var)) {
			return nil
		}
		if pattern.Ctor == nil {
			return ident(pattern.Var.Name)
		}
		fields := make([]syntax.Expr, len(pattern.Args))
		for i, arg := range pattern.Args {
			if fields[i] = rebuild(arg); fields[i] == nil {
				return nil
			}
		}
		return construct(pattern.Ctor, fields)
	}
	return rebuild(p.matched[v])
}

func hasHole(e typed.Expr) (found bool) {
	typed.Walk(e, func(e typed.Expr) bool {
		_, isHole := e.(*typed.Hole)
		found = found || isHole
		return !found
	})
	return found
}
