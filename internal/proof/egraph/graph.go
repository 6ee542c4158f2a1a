// Package egraph reasons about the checker's terms without the solver. A Graph keeps
// classes of terms that are known to be equal, closed under congruence, under the
// laws of constructors and connectives, and under the definitions of measures. It is
// a hundred times quicker than a query, and shows where it is stuck, so a prover can
// try many ideas on it. It knows no arithmetic, and nothing here is trusted.
package egraph

import (
	"iter"

	"yilsynth/internal/lang/logic"
	"yilsynth/types"
)

// An ID is a term in a graph.
type ID int32

// None is no term.
const None ID = -1

type node struct {
	term       *logic.Term
	symbol     *types.Symbol
	args       []ID
	generation int // the steps of unfolding and instantiation that led to it
	weight     int // how unwieldy the term is

	parent ID // toward the root of its class
	next   ID // in a ring of the class's members
	twin   ID // a congruent node that stands for this one, or None
	result ID // what a call has unfolded to, or None
	waits  ID // what a call needs the value of, or None

	// These hold at a root.
	members  int
	value    ID // a literal or a constructed value in the class, or None
	lightest ID
	uses     []ID
}

// A Graph is terms and what is known of them. It only ever grows.
type Graph struct {
	*Context
	nodes  []node
	ids    map[*logic.Term]ID
	table  map[uint64]ID        // by signature
	byFunc map[*logic.Func][]ID // nil stands for `in`

	merges  [][2]ID
	dirty   []ID
	pending []ID // the calls and quantifiers that may yet be unfolded
	yes, no ID

	// Witnesses has, for each quantifier that is false, a variable of which its body is.
	Witnesses []Witness
	// Absurd says that the facts contradict each other.
	Absurd bool
	// Lenient, if set, has the graph pass over a contradiction, and go on.
	Lenient bool
	// Interpreted says that the solver knows more of some term than the graph does.
	Interpreted bool
}

// New returns a graph in which nothing is assumed.
func (c *Context) New() *Graph {
	g := &Graph{Context: c, ids: make(map[*logic.Term]ID, 64), table: make(map[uint64]ID, 64), byFunc: map[*logic.Func][]ID{}}
	g.yes, g.no = g.add(c.b.True(), 0), g.add(c.b.False(), 0)
	return g
}

// Len returns the number of terms.
func (g *Graph) Len() int { return len(g.nodes) }

// Add returns the ID of t. What is new in t gets the generation.
func (g *Graph) Add(t *logic.Term, generation int) ID {
	id := g.add(t, generation)
	g.settle()
	return id
}

// Assume is Add for a formula that is to be true.
func (g *Graph) Assume(t *logic.Term, generation int) ID {
	id := g.add(t, generation)
	g.equate(id, g.yes)
	g.settle()
	return id
}

// Term returns the term that was added as id.
func (g *Graph) Term(id ID) *logic.Term { return g.nodes[id].term }

// Lightest returns the simplest term that is known to equal id.
func (g *Graph) Lightest(id ID) *logic.Term { return g.Term(g.class(id).lightest) }

// Value returns the literal or the constructed value that t is known to equal, or nil. It adds t.
func (g *Graph) Value(t *logic.Term) *logic.Term {
	if value := g.class(g.Add(t, 1)).value; value != None {
		return g.Term(value)
	}
	return nil
}

// Find returns one ID for all the terms that are known to equal id.
func (g *Graph) Find(id ID) ID {
	for g.nodes[id].parent != id {
		g.nodes[id].parent = g.nodes[g.nodes[id].parent].parent
		id = g.nodes[id].parent
	}
	return id
}

// Truth returns the value of a formula, and whether it is known.
func (g *Graph) Truth(id ID) (holds, known bool) {
	value := g.class(id).value
	return value == g.yes, value != None
}

func (g *Graph) class(id ID) *node { return &g.nodes[g.Find(id)] }

// chief returns the node that stands for id and for all that are congruent to it.
func (g *Graph) chief(id ID) ID {
	for g.nodes[id].twin != None {
		id = g.nodes[id].twin
	}
	return id
}

// members yields the nodes of a class, one of those that are congruent.
func (g *Graph) members(id ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for m := id; ; {
			if g.nodes[m].twin == None && !yield(m) {
				return
			}
			if m = g.nodes[m].next; m == id {
				return
			}
		}
	}
}

// selectorWeight keeps tags and fields out of the terms that a prover writes down, if there are others.
const selectorWeight = 20

func (g *Graph) add(t *logic.Term, generation int) ID {
	if id, ok := g.ids[t]; ok {
		return id
	}
	n := node{term: t, symbol: g.th.Symbol(t), args: make([]ID, len(t.Args)), generation: generation, weight: 2, twin: None, result: None, waits: None, value: None, members: 1}
	for i, arg := range t.Args {
		n.args[i] = g.add(arg, generation)
		n.weight = min(n.weight+g.nodes[n.args[i]].weight, 1<<20)
	}
	id := ID(len(g.nodes))
	n.parent, n.next, n.lightest = id, id, id
	switch {
	case t.IsValue() || n.is(types.RoleConstructor) || n.is(types.RoleString):
		n.value, n.weight = id, n.weight-1
	case n.is(types.RoleField) || n.is(types.RoleTag) || t.Op == logic.OpIte:
		n.weight += selectorWeight
	case n.is(types.RoleVariable):
		n.weight = 1
	case n.is(types.RoleMeasure) || n.is(types.RoleApply) || n.is(types.RoleForall):
		g.pending = append(g.pending, id)
	}
	g.Interpreted = g.Interpreted || n.interpreted()
	g.nodes, g.ids[t], g.dirty = append(g.nodes, n), id, append(g.dirty, id)
	if g.Work++; t.Func != nil || t.Op == logic.OpMember {
		g.byFunc[t.Func] = append(g.byFunc[t.Func], id)
	}
	for _, arg := range n.args {
		class := g.class(arg)
		class.uses = append(class.uses, id)
	}
	return id
}

func (n *node) is(role types.Role) bool { return n.symbol != nil && n.symbol.Role == role }

func (n *node) interpreted() bool {
	return n.term.Op > logic.OpEq || n.is(types.RoleForall) || n.is(types.RoleMeasure) && n.symbol.Measure.Result.Where != nil
}

func (g *Graph) equate(x, y ID) { g.merges = append(g.merges, [2]ID{x, y}) }

// settle draws all the consequences of what has been added and equated.
func (g *Graph) settle() {
	for !g.Absurd && len(g.merges)+len(g.dirty) > 0 {
		if last := len(g.merges) - 1; last >= 0 {
			pair := g.merges[last]
			g.merges = g.merges[:last]
			g.merge(g.Find(pair[0]), g.Find(pair[1]))
			continue
		}
		id := g.dirty[len(g.dirty)-1]
		if g.dirty = g.dirty[:len(g.dirty)-1]; g.nodes[id].twin == None {
			g.findTwin(id)
			g.propagate(id)
		}
	}
}

func (g *Graph) merge(x, y ID) {
	if x == y {
		return
	}
	if g.nodes[x].members < g.nodes[y].members {
		x, y = y, x
	}
	root, other := &g.nodes[x], &g.nodes[y]
	switch {
	case g.clash(root.value, other.value):
		g.Absurd = !g.Lenient
		return
	case root.value != None && other.value != None:
		for i, field := range g.nodes[root.value].args {
			g.equate(field, g.nodes[other.value].args[i])
		}
	case other.value != None:
		root.value = other.value
		g.touch(x)
	case root.value != None:
		g.touch(y)
	}
	if g.nodes[other.lightest].weight < g.nodes[root.lightest].weight {
		root.lightest = other.lightest
	}
	g.dirty, root.uses = append(g.dirty, other.uses...), append(root.uses, other.uses...)
	root.members, root.next, other.next = root.members+other.members, other.next, root.next
	other.parent, other.uses = x, nil
}

// touch has a class looked at again, which has just got a value.
func (g *Graph) touch(root ID) {
	for m := range g.members(root) {
		g.dirty = append(g.dirty, m)
	}
	g.dirty = append(g.dirty, g.nodes[root].uses...)
}

// clash reports whether two values, either of which may be None, surely differ.
func (g *Graph) clash(x, y ID) bool {
	return x != None && y != None && x != y && (g.Term(x).Func == nil || g.Term(x).Func != g.Term(y).Func)
}

// findTwin equates a node with one that has the same head and equal arguments. It goes by a hash alone.
func (g *Graph) findTwin(id ID) {
	n := &g.nodes[id]
	if len(n.args) == 0 {
		return
	}
	head := uint64(n.term.Op)
	if n.term.Func != nil {
		head |= uint64(n.term.Func.ID) << 8
	}
	signature := mix(^head) // unlike that of any argument
	for _, arg := range n.args {
		if part := mix(uint64(g.Find(arg))); commutes(n.term.Op) {
			signature += part
		} else {
			signature = mix(signature) ^ part
		}
	}
	other, found := g.table[signature]
	if !found {
		g.table[signature] = id
	} else if other = g.chief(other); other != id {
		n.twin, g.nodes[other].generation = other, min(n.generation, g.nodes[other].generation)
		g.equate(id, other)
	}
}

func commutes(op logic.Op) bool {
	return op == logic.OpEq || op == logic.OpAdd || op == logic.OpMul || op == logic.OpAnd || op == logic.OpOr || op == logic.OpUnion
}

// mix scatters the bits of x.
func mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}
