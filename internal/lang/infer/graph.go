package infer

import "slices"

// components returns the strongly connected components of a graph, each after
// those that it has edges to, and with its nodes in order (Tarjan's algorithm).
func components(edges [][]int) [][]int {
	const unvisited = 0
	finished := len(edges) + 1
	var result [][]int
	var stack []int
	low := make([]int, len(edges)) // the lowest height on the stack that a node reaches
	var visit func(node int)
	visit = func(node int) {
		stack = append(stack, node)
		height := len(stack)
		low[node] = height
		for _, next := range edges[node] {
			if low[next] == unvisited {
				visit(next)
			}
			low[node] = min(low[node], low[next])
		}
		if low[node] == height {
			component := slices.Clone(stack[height-1:])
			slices.Sort(component)
			for _, member := range component {
				low[member] = finished
			}
			result, stack = append(result, component), stack[:height-1]
		}
	}
	for node := range edges {
		if low[node] == unvisited {
			visit(node)
		}
	}
	return result
}

// A group is declarations that all reach each other, in source order.
type group[T comparable] struct {
	members   []T
	recursive bool
}

// groupsOf splits declarations into groups, callees first. Calls to anything
// outside all are ignored.
func groupsOf[T comparable](all []T, calls func(T) []T) []group[T] {
	index := make(map[T]int, len(all))
	for i, d := range all {
		index[d] = i
	}
	edges := make([][]int, len(all))
	for i, d := range all {
		for _, callee := range calls(d) {
			if j, ok := index[callee]; ok {
				edges[i] = append(edges[i], j)
			}
		}
	}
	var groups []group[T]
	for _, nodes := range components(edges) {
		g := group[T]{recursive: len(nodes) > 1 || slices.Contains(edges[nodes[0]], nodes[0])}
		for _, node := range nodes {
			g.members = append(g.members, all[node])
		}
		groups = append(groups, g)
	}
	return groups
}
