package sygus

import (
	"math/rand/v2"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// An instance is a clause with values for its variables: something that the
// functions must do at a few points.
type instance struct {
	formula *logic.Term
	span    diag.Span
	places  []*logic.Term // its calls, with the arguments that they had when it was found
}

// A verdict is what a check made of a candidate.
type verdict int

const (
	stuck   verdict = iota // neither a proof nor a new instance
	refuted                // by a new instance
	proved
)

// check decides whether an answer meets the clauses, and keeps the instances
// that it breaks. Random values are tried before the solver's, which tend to be
// zeros that tell few terms apart.
func (g *group) check(a answer) verdict {
	inline := g.inliner(a)
	claims := g.formulas()
	for i, p := range claims {
		claims[i] = inline(p)
	}
	for _, sample := range g.randomSamples() {
		if g.learn(sample, claims, inline) {
			return refuted
		}
	}
	solver := g.newSolver(claims...)
	defer solver.Close()
	model, result := solver.Model(g.ctx, g.b.Not(g.b.And(claims...)))
	switch {
	case result == smt.Unsat:
		return proved
	case result == smt.Sat && g.learn(model, claims, inline):
		return refuted
	}
	return stuck
}

func (g *group) randomSamples() []*logic.Model {
	const count = 16
	if g.samples == nil {
		random, vars := rand.New(rand.NewPCG(1, 2)), g.vars(g.formulas()...)
		for i := range int64(count) {
			m := g.b.NewModel()
			for _, x := range vars {
				if reach := 3 + i; x.Sort == logic.Int {
					m.Define(x, g.b.Int(random.Int64N(2*reach+1)-reach))
				} else {
					m.Define(x, g.b.Bool(random.IntN(2) == 0))
				}
			}
			g.samples = append(g.samples, m)
		}
	}
	return g.samples
}

// learn keeps a few of the instances that are false in a model, and reports
// whether any was new.
func (g *group) learn(model *logic.Model, claims []*logic.Term, inline func(*logic.Term) *logic.Term) bool {
	const mostAtOnce = 4
	before := len(g.instances)
	for i, c := range g.clauses {
		if len(g.instances) == before+mostAtOnce || model.Holds(claims[i]) {
			continue
		}
		values := map[*logic.Term]*logic.Term{}
		for _, x := range g.vars(c.formula) {
			values[x] = model.Eval(x)
		}
		in := instance{formula: g.b.Subst(c.formula, values), span: c.span}
		if slices.ContainsFunc(g.instances, func(old instance) bool { return old.formula == in.formula }) {
			continue
		}
		for _, call := range g.calls(in.formula) {
			args := xslices.Map(call.Args, func(arg *logic.Term) *logic.Term { return model.Eval(inline(arg)) })
			in.places = append(in.places, g.b.With(call, args...))
		}
		g.instances = append(g.instances, in)
	}
	return len(g.instances) > before
}
