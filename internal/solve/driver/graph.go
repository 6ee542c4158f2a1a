package driver

import "yilsynth/internal/lang/typed"

type funcSet map[*typed.Func]bool

// A callGraph has an edge from each function to those that it calls, and to
// those that it asks to call by `using` or by Synquid's `mutual`.
type callGraph struct {
	callees, callers typed.Graph
	mentionedBy      typed.Graph // the callers whose bodies call it already
}

func newCallGraph(p *typed.Program) callGraph {
	g := callGraph{typed.Graph{}, typed.Graph{}, typed.Callers(p.Funcs)}
	link := func(from *typed.Func, to []*typed.Func) {
		for _, callee := range to {
			g.callees[from] = append(g.callees[from], callee)
			g.callers[callee] = append(g.callers[callee], from)
		}
	}
	for _, f := range p.Funcs {
		link(f, f.Calls)
		link(f, named(f))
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
