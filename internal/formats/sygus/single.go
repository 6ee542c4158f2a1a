package sygus

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/arith"
)

// A clause in which all calls have the same arguments says only which outputs
// are right at that input. If all clauses are like that, the problem is one for
// package arith. If only some are, what they alone demand is still worth
// having: it may be impossible, or its answer may meet the rest by symmetry.

// A pointwise is some clauses as a relation between inputs and outputs.
type pointwise struct {
	*group
	spec   arith.Spec
	spans  []diag.Span         // of each of spec.Post
	orders map[*function][]int // the input that each parameter stands for
}

// project is the strategy of package arith.
func (g *group) project(int) (bool, error) {
	pw := pointwise{group: g, orders: map[*function][]int{}}
	pw.spec = arith.Spec{Inputs: g.funcs[0].params, Pre: g.b.True(), NoSharing: g.hasGrammar()}
	for _, f := range g.funcs {
		pw.spec.Outputs = append(pw.spec.Outputs, g.b.Var(f.Name, f.Result))
	}
	for _, c := range g.clauses {
		if p := pw.relation(c.formula); p != nil {
			pw.spec.Post, pw.spans = append(pw.spec.Post, p), append(pw.spans, c.span)
		}
	}
	switch result := arith.Synthesize(g.ctx, g.z3, g.b, pw.spec); result.Status {
	case arith.Impossible:
		conflict := xslices.Map(result.Conflict, func(i int) diag.Span { return pw.spans[i] })
		return false, g.impossible(valuesNote("input", pw.spec.Inputs, result.Input), conflict)
	case arith.Solved:
		a := answer{}
		for i, f := range g.funcs {
			inputs := xslices.Map(pw.orders[f], func(k int) *logic.Term { return pw.spec.Inputs[k] })
			a[f] = g.b.Subst(result.Terms[i], logic.Pairs(inputs, f.params))
		}
		if len(pw.spec.Post) == len(g.clauses) || g.check(a) == proved {
			g.offer(a)
		}
	}
	if g.best != nil && g.hasGrammar() {
		// The grammar may have a much shorter way to say it.
		g.search(firstEffort, g.best.size()-1)
	}
	return false, nil
}

// relation returns a clause as a formula over the inputs and outputs, or nil.
func (pw *pointwise) relation(clause *logic.Term) *logic.Term {
	b, calls := pw.b, pw.calls(clause)
	place := pw.commonPlace(calls)
	if place == nil || len(pw.calls(place...)) > 0 {
		return nil
	}
	by := map[*logic.Term]*logic.Term{}
	for _, call := range calls {
		by[call] = pw.spec.Outputs[slices.Index(pw.funcs, pw.function(call))]
	}
	var there []*logic.Term
	for i, arg := range place {
		if arg.IsVar() && by[arg] == nil {
			by[arg] = pw.spec.Inputs[i]
		} else {
			there = append(there, b.Eq(pw.spec.Inputs[i], arg))
		}
	}
	p := b.Subst(b.Implies(b.And(there...), clause), by)
	others := slices.DeleteFunc(logic.Vars(p), func(x *logic.Term) bool {
		return slices.Contains(pw.spec.Inputs, x) || slices.Contains(pw.spec.Outputs, x)
	})
	if len(others) == 0 {
		return p
	}
	return arith.ForAll(pw.ctx, pw.z3, b, others, p)
}

// commonPlace returns the value of each input at which all the calls are made,
// or nil if there is none. Functions may take the inputs in different orders.
func (pw *pointwise) commonPlace(calls []*logic.Term) []*logic.Term {
	known := func(call *logic.Term) bool { return pw.orders[pw.function(call)] != nil }
	first := calls[max(0, slices.IndexFunc(calls, known))]
	if len(first.Args) != len(pw.spec.Inputs) {
		return nil
	}
	place := append([]*logic.Term{}, first.Args...)
	for j, k := range pw.orders[pw.function(first)] {
		place[k] = first.Args[j]
	}
	if !slices.EqualFunc(place, pw.spec.Inputs, func(x, y *logic.Term) bool { return x.Sort == y.Sort }) {
		return nil
	}
	for _, call := range calls {
		f := pw.function(call)
		if !known(call) {
			pw.orders[f] = permutation(place, call.Args)
		}
		if !known(call) || !slices.EqualFunc(pw.orders[f], call.Args, func(k int, arg *logic.Term) bool { return place[k] == arg }) {
			return nil
		}
	}
	return place
}

// permutation returns where in from each of to stands, or nil if they differ in more than order.
func permutation(from, to []*logic.Term) []int {
	if len(from) != len(to) {
		return nil
	}
	order, left := []int{}, slices.Clone(from)
	for _, t := range to {
		k := slices.Index(left, t)
		if k < 0 {
			return nil
		}
		order, left[k] = append(order, k), nil
	}
	return order
}
