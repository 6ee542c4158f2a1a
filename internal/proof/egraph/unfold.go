package egraph

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/phrase"
	"yilsynth/types"
)

// Unfolding.
//
// A call is unfolded once it is known which way its body goes: which constructor
// built what it matches on, and, unless it recurs on a part of that, whether its
// conditions hold. Until then it waits. Preconditions are taken to be met.

// Limits on a graph.
const (
	maxGeneration = 4
	maxNodes      = 4_000
)

// A Context is what the graphs over one theory share.
type Context struct {
	// Work counts the steps that they have taken.
	Work int

	th          *types.Theory
	b           *logic.Builder
	witness     func(sort *typed.Sort, index int) *logic.Term
	definitions map[*logic.Term]types.Definition
}

// NewContext returns one whose graphs get their witnesses from a function.
func NewContext(th *types.Theory, witness func(sort *typed.Sort, index int) *logic.Term) *Context {
	return &Context{th: th, b: th.Builder(), witness: witness, definitions: map[*logic.Term]types.Definition{}}
}

// Definition is that of the theory, remembered. A function whose type says just what it gives is defined by that.
func (c *Context) Definition(call *logic.Term) types.Definition {
	d, ok := c.definitions[call]
	if !ok {
		if d = c.define(call); c.th.Trusts(c.th.Symbol(call).Measure) {
			c.definitions[call] = d
		}
		c.Work += 3
	}
	return d
}

func (c *Context) define(call *logic.Term) types.Definition {
	d := c.th.Definition(call)
	if term := stated(c.th, call); term != call {
		return types.Definition{Precondition: d.Precondition, Body: term, Subject: -1}
	}
	if d.Body != nil {
		d.Body = c.b.Rewriter(func(t *logic.Term) *logic.Term { return connected(c.th, stated(c.th, t)) })(d.Body)
	}
	return d
}

// A Witness is a variable of which the body of a quantifier is false.
type Witness struct {
	Var  *logic.Term
	Fact *logic.Term // that it is, unless the quantifier holds
}

// Full reports whether the graph is too large to go on with.
func (g *Graph) Full() bool { return len(g.nodes) > maxNodes }

// Unfold unfolds all that can be.
func (g *Graph) Unfold() {
	for progress := true; progress; {
		progress = false
		todo := g.pending
		g.pending = nil
		for _, id := range todo {
			switch {
			case g.Absurd || g.Full():
				return
			case g.nodes[id].twin != None:
			case g.unfold(id):
				progress = true
			default:
				g.pending = append(g.pending, id)
			}
		}
	}
}

func (g *Graph) unfold(id ID) bool {
	switch n := g.nodes[id]; n.symbol.Role {
	case types.RoleForall:
		return g.unfoldQuantifier(id)
	case types.RoleApply:
		for m := range g.members(n.args[0]) {
			if g.nodes[m].is(types.RoleClosure) {
				g.unfoldTo(id, g.th.BodyAt(g.Term(m), n.term.Args[1]), n.generation)
				return true
			}
		}
		return false
	}
	return g.unfoldCall(id)
}

func (g *Graph) unfoldTo(id ID, t *logic.Term, generation int) {
	result := g.add(t, generation)
	g.nodes[id].result = result
	g.equate(id, result)
	g.settle()
}

func (g *Graph) unfoldCall(id ID) bool {
	n := g.nodes[id]
	d, recursive := g.Definition(n.term), n.symbol.Measure.Group != nil
	if d.Body == nil {
		return true
	}
	built := d.Subject >= 0 && g.class(n.args[d.Subject]).value != None
	ready, generation := built || !recursive, n.generation
	if recursive && (!built || !d.Structural) {
		generation++
	}
	if generation > maxGeneration || n.waits != None && g.class(n.waits).value == None && (!ready || g.isTest(g.undecided(n.waits))) {
		return false
	}
	r, body := resolver{g, n.term.Args, n.generation, map[*logic.Term]*logic.Term{}}, d.Body
	for body.Op == logic.OpIte {
		cond := g.Add(r.resolve(body.Args[0]), n.generation)
		holds, known := g.Truth(cond)
		if !known && ready && !g.isTest(g.undecided(cond)) {
			break
		}
		if !known {
			g.nodes[id].waits = cond
			return false
		}
		body = branch(body.Args, holds)
	}
	if !ready && body == d.Body && d.Subject >= 0 {
		g.nodes[id].waits = n.args[d.Subject]
		return false
	}
	g.unfoldTo(id, r.resolve(body), generation)
	return true
}

// branch returns the argument of a conditional that it equals.
func branch[T ID | *logic.Term](args []T, holds bool) T {
	if holds {
		return args[1]
	}
	return args[2]
}

// Equations returns what the solver needs to know as much as the graph does of its
// calls and witnesses. It gets the body of a call that waits for arithmetic, too.
func (g *Graph) Equations() (equations []*logic.Term) {
	for _, n := range g.nodes {
		switch {
		case !n.is(types.RoleMeasure):
		case n.result != None:
			equations = append(equations, g.b.Eq(n.term, g.Term(n.result)))
		case n.twin == None && g.waitsForCondition(&n):
			d := g.Definition(n.term)
			equations = append(equations, g.b.Implies(Plain(g.th, d.Precondition), g.b.Eq(n.term, d.Body)))
		}
	}
	for _, w := range g.Witnesses {
		equations = append(equations, w.Fact)
	}
	return equations
}

func (g *Graph) waitsForCondition(n *node) bool {
	return n.waits != None && g.Term(n.waits).Sort == logic.Bool && !g.isTest(g.undecided(n.waits))
}

// HasEquation reports whether one of the Equations is about a call, or one congruent to it.
func (g *Graph) HasEquation(call ID) bool {
	n := &g.nodes[g.chief(call)]
	return n.result != None || g.waitsForCondition(n)
}

// maxWitnesses bounds those of one graph.
const maxWitnesses = 3

// unfoldQuantifier gives a false one its witness, and has a true one hold of the witnesses there are.
func (g *Graph) unfoldQuantifier(id ID) bool {
	n := g.nodes[id]
	holds, known := g.Truth(id)
	if known && !holds && len(g.Witnesses) < maxWitnesses {
		x := g.witness(n.symbol.Sort, len(g.Witnesses))
		body := Plain(g.th, g.th.BodyAt(n.term, x))
		g.Witnesses = append(g.Witnesses, Witness{x, g.b.Or(n.term, g.b.Not(body))})
		g.unfoldTo(id, body, n.generation)
		return true
	}
	for _, w := range g.Witnesses {
		if holds && g.th.SortOf(w.Var) == n.symbol.Sort && n.generation < maxGeneration {
			g.unfoldTo(id, Plain(g.th, g.th.BodyAt(n.term, w.Var)), n.generation+1)
			return true
		}
	}
	return false
}

// A resolver rewrites the body of one call with what is known of its arguments.
type resolver struct {
	*Graph
	given      []*logic.Term
	generation int
	done       map[*logic.Term]*logic.Term
}

func (r resolver) resolve(t *logic.Term) *logic.Term {
	if len(t.Args) == 0 || slices.Contains(r.given, t) {
		return t
	}
	if r.done[t] == nil {
		r.done[t] = r.rebuild(t)
	}
	return r.done[t]
}

func (r resolver) rebuild(t *logic.Term) *logic.Term {
	args := make([]*logic.Term, len(t.Args))
	for i, arg := range t.Args {
		if args[i] = r.resolve(arg); t.Op == logic.OpIte && args[0].IsValue() {
			return r.resolve(branch(t.Args, args[0].IsTrue()))
		}
	}
	if s := r.th.Symbol(t); s != nil && (s.Role == types.RoleTag || s.Role == types.RoleField) {
		if part := r.selected(s, r.Add(args[0], r.generation)); part != nil {
			return part
		}
	}
	return r.b.With(t, args...)
}

// undecided returns the first atom of a condition whose value is not known.
func (g *Graph) undecided(cond ID) ID {
	if op := g.Term(cond).Op; op == logic.OpNot || op == logic.OpAnd || op == logic.OpOr {
		for _, arg := range g.nodes[cond].args {
			if g.class(arg).value == None {
				return g.undecided(arg)
			}
		}
	}
	return cond
}

// isTest reports whether an atom asks which constructor built a value.
func (g *Graph) isTest(atom ID) bool {
	x, _ := phrase.Tested(g.th, g.Term(atom))
	return x != nil
}
