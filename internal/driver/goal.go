package driver

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/typed"
)

type funcSet map[*typed.Func]bool

// A callGraph has an edge from each function to those that it calls, and to
// those that it asks to call by `using` or by Synquid's `mutual`.
type callGraph struct {
	callees, callers edges
	mentionedBy      edges // the callers whose bodies call it already
}

type edges map[*typed.Func][]*typed.Func

func newCallGraph(p *typed.Program) callGraph {
	g := callGraph{edges{}, edges{}, edges{}}
	link := func(from *typed.Func, to []*typed.Func) {
		for _, callee := range to {
			g.callees[from] = append(g.callees[from], callee)
			g.callers[callee] = append(g.callers[callee], from)
		}
	}
	for _, f := range p.Funcs {
		link(f, f.Calls)
		link(f, named(f))
		for _, callee := range f.Calls {
			g.mentionedBy[callee] = append(g.mentionedBy[callee], f)
		}
	}
	for _, group := range p.Mutual {
		for _, f := range group {
			link(f, group)
		}
	}
	return g
}

// named returns the functions in the `using` lists of f's holes.
func named(f *typed.Func) []*typed.Func {
	var funcs []*typed.Func
	for _, hole := range f.Holes {
		if hole.Using != nil {
			funcs = append(funcs, hole.Using.Funcs...)
		}
	}
	return funcs
}

// reach returns the roots and all that the edges lead to from them.
func reach(next edges, roots ...*typed.Func) funcSet {
	seen := funcSet{}
	for stack := slices.Clone(roots); len(stack) > 0; {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !seen[f] {
			seen[f] = true
			stack = append(stack, next[f]...)
		}
	}
	return seen
}

// A goal is a function whose holes are to be filled.
type goal struct {
	*typed.Func
	at      diag.Span     // where messages about it point
	needs   funcSet       // what it reaches, itself included
	group   []*goal       // the goals that it reaches and that reach it, itself included
	peers   []*typed.Func // what it may call although that calls it back
	example bool          // an example reaches it

	// standalone is set if nothing about the goal depends on the answers to
	// other goals: they are known to it by their signatures alone.
	standalone bool

	outcome *outcome // nil until it has had its turn
}

// orderGoals returns goals in source order, except that each comes after those
// that it needs, and that the goals of a group stand together.
func orderGoals(p *typed.Program, calls callGraph, funcs []*typed.Func) []*goal {
	var exampled []*typed.Func
	for _, e := range p.Examples {
		exampled = append(exampled, e.Calls...)
	}
	reachedByExample := reach(calls.callees, exampled...)

	goals := make([]*goal, len(funcs))
	for i, f := range funcs {
		goals[i] = &goal{Func: f, at: f.Holes[0].Span, needs: reach(calls.callees, f), example: reachedByExample[f]}
	}
	for _, g := range goals {
		g.relate(calls, goals)
	}

	var order []*goal
	placed := map[*goal]bool{}
	var place func(g *goal)
	place = func(g *goal) {
		for _, member := range g.group {
			placed[member] = true
		}
		for _, other := range goals {
			if g.needs[other.Func] && !placed[other] {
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

// relate works out how g stands to the other goals.
func (g *goal) relate(calls callGraph, goals []*goal) {
	g.standalone = !g.example
	for _, other := range goals {
		if g.needs[other.Func] && other.needs[g.Func] {
			g.group = append(g.group, other)
		}
		if other != g && g.needs[other.Func] {
			g.standalone = false
		}
	}
	callers := reach(calls.callers, g.Func)
	for _, f := range calls.callees[g.Func] {
		if f != g.Func && callers[f] && !slices.Contains(g.peers, f) {
			g.peers = append(g.peers, f)
		}
	}
}
