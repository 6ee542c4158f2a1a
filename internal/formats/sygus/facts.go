package sygus

import (
	"maps"
	"math/big"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
	"yilsynth/smt"
)

// A description is what may yet be true of every state that a predicate must
// hold of. It starts as false, and is weakened to take in each state that the
// clauses derive, until they derive no more (Flanagan and Leino's Houdini).
type description struct {
	where     *logic.Term // the states that it is about
	reached   bool
	equations []linear.Sum  // all that hold of the states so far, as in Karr's analysis
	bounds    []bound       // on each variable, and on the sum and difference of each pair
	guesses   []*logic.Term // formulas that the clauses suggest
}

// A bound says that a sum is at most the first of some limits.
type bound struct {
	sum    linear.Sum
	limits []*big.Int // increasing
}

// inductiveFacts returns, for each predicate, a conjunction that every clause
// with a head preserves. A predicate that has a test in phases gets separate
// facts for either outcome. The result is nil if the solver gives up.
func (g *group) inductiveFacts(horn []hornClause, phases answer) answer {
	descriptions, facts := map[*function][]*description{}, answer{}
	for _, f := range g.funcs {
		cases := []*logic.Term{g.b.True()}
		if test := phases[f]; test != nil {
			cases = []*logic.Term{test, g.algebra.Not(test)}
		}
		for _, where := range cases {
			descriptions[f] = append(descriptions[f], g.describe(f, where, horn))
		}
		facts[f] = g.b.False()
	}
	solver := g.newSolver(g.formulas()...)
	defer solver.Close()
	for settled := false; !settled; {
		settled = true
		for _, c := range horn {
			if c.head.IsFalse() {
				continue
			}
			inline := g.inliner(facts)
			model, result := solver.Model(g.ctx, c.condition, inline(g.b.And(c.premises...)), g.b.Not(inline(c.head)))
			if result == smt.Unsat {
				continue
			}
			if result == smt.Unknown {
				return nil
			}
			f, state := g.function(c.head), g.b.NewModel()
			for i, x := range f.params {
				state.Define(x, model.Eval(c.head.Args[i]))
			}
			before := facts[f]
			for _, d := range descriptions[f] {
				if state.Holds(d.where) {
					d.admit(f, state)
				}
			}
			if facts[f], settled = g.conjunction(descriptions[f]), false; facts[f] == before {
				return nil // a guess divides by zero
			}
		}
	}
	return facts
}

func (g *group) describe(f *function, where *logic.Term, horn []hornClause) *description {
	const mostPaired = 12
	d := &description{where: where, guesses: g.guesses(f, horn)}
	limits := []*big.Int{big.NewInt(-1)}
	for _, t := range g.literals() {
		if t.Sort == logic.Int {
			limits = append(limits, t.Int, new(big.Int).Neg(t.Int), new(big.Int).Add(t.Int, big.NewInt(1)))
		}
	}
	slices.SortFunc(limits, (*big.Int).Cmp)
	var sums []linear.Sum
	for i, x := range f.params {
		if x.Sort == logic.Bool {
			d.guesses = append(d.guesses, x, g.b.Not(x))
			continue
		}
		parity := g.b.Mod(x, g.b.Int(2))
		d.guesses = append(d.guesses, g.b.Eq(parity, g.b.Int(0)), g.b.Eq(parity, g.b.Int(1)))
		sums = append(sums, linear.Single(x))
		for _, y := range f.params[:i] {
			if y.Sort == logic.Int && len(f.params) <= mostPaired {
				sums = append(sums, linear.Single(x).Plus(linear.Single(y)), linear.Single(x).Minus(linear.Single(y)))
			}
		}
	}
	for _, sum := range sums {
		d.bounds = append(d.bounds, bound{sum, limits}, bound{sum.Negated(), limits})
	}
	return d
}

// guesses returns the formulas over f's parameters that the clauses suggest.
func (g *group) guesses(f *function, horn []hornClause) []*logic.Term {
	var guesses []*logic.Term
	for _, c := range horn {
		for _, call := range append(slices.Clone(c.premises), c.head) {
			if g.function(call) == f {
				guesses = append(guesses, g.guessesAt(f, call, c.condition)...)
			}
		}
	}
	return guesses
}

// guessesAt returns the parts of a condition that speak only of a call's
// arguments, and their negations, as formulas over the parameters.
func (g *group) guessesAt(f *function, call, condition *logic.Term) []*logic.Term {
	const largest = 60
	var guesses []*logic.Term
	by := logic.Pairs(call.Args, f.params)
	maps.DeleteFunc(by, func(arg, _ *logic.Term) bool { return arg.IsValue() })
	for _, t := range logic.Subterms(condition) {
		if t.Sort != logic.Bool || g.algebra.Size(t) > largest {
			continue
		}
		p := g.algebra.Simplify(g.b.Subst(t, by))
		if slices.ContainsFunc(logic.Vars(p), func(x *logic.Term) bool { return !slices.Contains(f.params, x) }) {
			continue
		}
		guesses = append(guesses, p, g.algebra.Not(p))
		if slack, ok := g.algebra.Slack(p); ok {
			guesses = append(guesses, g.algebra.NonNegative(slack.Offset(1)), g.algebra.NonNegative(slack.Negated()))
		} else if gap, ok := g.algebra.Gap(p); ok {
			guesses = append(guesses, g.algebra.NonNegative(gap), g.algebra.NonNegative(gap.Negated()))
		}
	}
	return guesses
}

// admit weakens the description as little as it can to hold of a state.
func (d *description) admit(f *function, state *logic.Model) {
	for _, x := range f.params {
		if !d.reached && x.Sort == logic.Int {
			d.equations = append(d.equations, linear.Single(x).Minus(linear.Constant(state.Eval(x).Int)))
		}
	}
	d.reached = true
	if i := slices.IndexFunc(d.equations, func(e linear.Sum) bool { return e.Value(state).Sign() != 0 }); i >= 0 {
		broken := d.equations[i]
		d.equations = slices.Delete(d.equations, i, i+1)
		for j, e := range d.equations {
			e = e.Times(broken.Value(state)).Minus(broken.Times(e.Value(state)))
			d.equations[j] = e.Over(e.GCD())
		}
	}
	for i := range d.bounds {
		b := &d.bounds[i]
		within, _ := slices.BinarySearchFunc(b.limits, b.sum.Value(state), (*big.Int).Cmp)
		b.limits = b.limits[within:]
	}
	d.guesses = slices.DeleteFunc(d.guesses, func(p *logic.Term) bool { return !state.Holds(p) })
}

func (g *group) conjunction(descriptions []*description) *logic.Term {
	var all []*logic.Term
	for _, d := range descriptions {
		facts := append(slices.Clone(d.guesses), g.b.Bool(d.reached))
		for _, e := range d.equations {
			facts = append(facts, g.algebra.Zero(e))
		}
		for _, b := range d.bounds {
			if len(b.limits) > 0 {
				facts = append(facts, g.algebra.NonNegative(linear.Constant(b.limits[0]).Minus(b.sum)))
			}
		}
		for _, fact := range logic.Conjuncts(g.b.And(facts...)) {
			all = append(all, g.b.Or(g.algebra.Not(d.where), fact))
		}
	}
	return g.b.And(all...)
}
