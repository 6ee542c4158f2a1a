package sygus

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/grammar"
	"yilsynth/smt"
)

// A template is a body with unknown coefficients. At the values of an instance
// it is linear in them, so the solver can choose them all at once, however large.

// A shape says what a template looks like.
type shape struct {
	tests int   // how many comparisons choose among its sums
	bound int64 // on the coefficients of variables; 0 for none
}

// fillTemplates is the strategy of solving for the coefficients of templates.
func (g *group) fillTemplates(stage int) (bool, error) {
	stages := [][]shape{
		{{0, 1}, {0, 0}},
		{{1, 1}},
		{{1, 4}, {2, 1}},
		{{1, 0}, {3, 1}},
	}
	for _, s := range stages[stage] {
		if g.fill(s, 24<<stage); g.best != nil {
			break
		}
	}
	// The later shapes are costly, and of no use where a grammar cannot branch.
	return stage+1 < len(stages) && !slices.ContainsFunc(g.funcs, func(f *function) bool {
		return f.start != nil && !slices.ContainsFunc(f.start.Productions, func(p *grammar.Production) bool { return p.Name == "ite" })
	}), nil
}

func (g *group) fill(s shape, rounds int) {
	t := templates{group: g, shape: s}
	bodies := answer{}
	for _, f := range g.funcs {
		bodies[f] = t.body(f, s.tests)
	}
	// What refutes these candidates is of little use to other strategies, and slows them.
	defer func(kept int) { g.instances = g.instances[:kept] }(len(g.instances))
	const stepsPerQuery = 300_000
	solver := g.z3.NewSolver(g.b, smt.Options{Steps: stepsPerQuery})
	defer solver.Close()
	solver.Assert(t.bounds...)
	inline, asserted := g.inliner(bodies), 0
	for range rounds {
		for ; asserted < len(g.instances); asserted++ {
			solver.Assert(inline(g.instances[asserted].formula))
		}
		model, result := solver.Model(g.ctx)
		if result != smt.Sat {
			return
		}
		values, a := map[*logic.Term]*logic.Term{}, answer{}
		for _, c := range t.unknowns {
			values[c] = model.Eval(c)
		}
		for _, f := range g.funcs {
			a[f] = g.algebra.Simplify(g.b.Subst(bodies[f], values))
		}
		if v := g.check(a); v != refuted {
			if v == proved {
				g.offer(a)
			}
			return
		}
	}
}

type templates struct {
	*group
	shape
	unknowns, bounds []*logic.Term
}

func (t *templates) body(f *function, tests int) *logic.Term {
	b := t.b
	leaf := t.sum(f, t.bound)
	if f.Result == logic.Bool {
		leaf = b.Ge(leaf, b.Int(0))
	}
	if tests == 0 {
		return leaf
	}
	return b.Ite(b.Ge(t.sum(f, max(1, t.bound)), b.Int(0)), leaf, t.body(f, tests-1))
}

func (t *templates) sum(f *function, bound int64) *logic.Term {
	b := t.b
	terms := []*logic.Term{t.unknown()}
	for _, x := range f.params {
		c := t.unknown()
		if x.Sort == logic.Bool {
			terms = append(terms, b.Ite(x, c, b.Int(0)))
			continue
		}
		if terms = append(terms, b.Mul(c, x)); bound > 0 {
			t.bounds = append(t.bounds, b.Le(b.Int(-bound), c), b.Le(c, b.Int(bound)))
		}
	}
	return b.Add(terms...)
}

func (t *templates) unknown() *logic.Term {
	c := t.b.Var("c", logic.Int)
	t.unknowns = append(t.unknowns, c)
	return c
}
