package driver

import (
	"slices"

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
