package typed

import "slices"

// A Graph has edges between top-level functions.
type Graph map[*Func][]*Func

// Callers returns the graph from each function to those of funcs that mention it.
func Callers(funcs []*Func) Graph {
	g := Graph{}
	for _, f := range funcs {
		for _, callee := range f.Calls {
			g[callee] = append(g[callee], f)
		}
	}
	return g
}

// Reach returns the roots and all that the edges lead to from them.
func (g Graph) Reach(roots ...*Func) map[*Func]bool {
	seen := map[*Func]bool{}
	for stack := slices.Clone(roots); len(stack) > 0; {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !seen[f] {
			seen[f] = true
			stack = append(stack, g[f]...)
		}
	}
	return seen
}
