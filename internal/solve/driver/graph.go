package driver

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

type funcSet map[*typed.Func]bool

// A callGraph has an edge from each function to those that it or its formulas
// call, and to those that it asks to call by `using` or by Synquid's `mutual`.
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
	reflects := slices.ContainsFunc(p.Funcs, func(f *typed.Func) bool { return f.Measure != nil && len(f.Holes) > 0 })
	for _, f := range p.Funcs {
		if reflects {
			for _, goal := range goalsInFormulas(f) {
				link(f, []*typed.Func{goal})
				g.mentionedBy[goal] = append(g.mentionedBy[goal], f)
			}
		}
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

// goalsInFormulas returns the other functions with holes that the formulas of f reach.
func goalsInFormulas(f *typed.Func) (goals []*typed.Func) {
	var reach typed.Reach
	reach.AddFunc(f)
	for _, m := range reach.Measures {
		if g := m.Reflects; g != nil && g != f && len(g.Holes) > 0 {
			goals = append(goals, g)
		}
	}
	return goals
}
