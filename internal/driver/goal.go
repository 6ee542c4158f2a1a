package driver

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/typed"
)

// A goal is a function whose holes are to be filled.
type goal struct {
	*typed.Func
	at       diag.Span        // where messages about it point
	needs    funcSet          // what it reaches, itself included
	group    []*goal          // the goals that it reaches and that reach it, itself included
	peers    []*typed.Func    // what it may call although that calls it back
	examples []*typed.Example // those that reach it
	partners []*goal          // the other goals that those examples reach

	// standalone is set if nothing about the goal depends on the answers to
	// other goals: they are known to it by their signatures alone.
	standalone bool

	search  *search  // nil unless one has been started and is still wanted
	outcome *outcome // nil until it has had its turn
}

// newGoals returns goals in the order of their turns.
func newGoals(p *typed.Program, calls callGraph, funcs []*typed.Func) []*goal {
	goals := make([]*goal, len(funcs))
	for i, f := range funcs {
		g := &goal{Func: f, at: f.Holes[0].Span, needs: reach(calls.callees, f)}
		callers := reach(calls.callers, f)
		for _, callee := range calls.callees[f] {
			if callee != f && callers[callee] && !slices.Contains(g.peers, callee) {
				g.peers = append(g.peers, callee)
			}
		}
		for _, e := range p.Examples {
			if slices.ContainsFunc(e.Calls, func(callee *typed.Func) bool { return callers[callee] }) {
				g.examples = append(g.examples, e)
			}
		}
		goals[i] = g
	}
	for _, g := range goals {
		g.relate(goals)
	}
	return inTurns(goals)
}

// relate works out how g stands to the other goals.
func (g *goal) relate(goals []*goal) {
	g.standalone = g.examples == nil
	for _, other := range goals {
		if g.needs[other.Func] && other.needs[g.Func] {
			g.group = append(g.group, other)
		}
		if other == g {
			continue
		}
		if g.needs[other.Func] {
			g.standalone = false
		}
		if slices.ContainsFunc(g.examples, func(e *typed.Example) bool { return slices.Contains(other.examples, e) }) {
			g.partners = append(g.partners, other)
		}
	}
}

// inTurns keeps goals in source order, except that each comes after those that
// it waits for, and that the goals of a group stand together.
func inTurns(goals []*goal) []*goal {
	var order []*goal
	placed := map[*goal]bool{}
	var place func(g *goal)
	place = func(g *goal) {
		for _, member := range g.group {
			placed[member] = true
		}
		for _, other := range goals {
			if !placed[other] && g.waitsFor(other) {
				place(other)
			}
		}
		order = append(order, g.group...)
	}
	for _, g := range goals {
		if !placed[g] {
			place(g)
		}
	}
	return order
}

// waitsFor reports whether another goal should be solved before g. An example
// that reaches two goals can guide only the later one, so that should be the
// one whose type says less.
func (g *goal) waitsFor(other *goal) bool {
	return g.needs[other.Func] ||
		slices.Contains(g.partners, other) && !other.needs[g.Func] && !g.dependent() && other.dependent()
}

// dependent reports whether the type of the result speaks of the parameters.
func (g *goal) dependent() bool {
	found := false
	g.Result.Formulas(func(formula typed.Expr) {
		found = found || typed.Any(formula, func(e typed.Expr) bool {
			ref, ok := e.(*typed.VarRef)
			return ok && binds(g.Params, ref.Var)
		})
	})
	return found
}

// binds reports whether v stands for one of the parameters, or for a part of one.
func binds(params []*typed.Type, v *typed.Var) bool {
	return slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Self == v || binds(t.Args, v) })
}
