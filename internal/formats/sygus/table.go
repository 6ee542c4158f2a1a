package sygus

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// An entry is the value that a function has at one point.
type entry struct {
	args  []*logic.Term
	value *logic.Term
}

// tabulate is the strategy for clauses without variables: the solver chooses a
// value at each point, and the answer looks it up. It always works, so it lets
// the strategies that generalize have two turns first.
func (g *group) tabulate(stage int) (bool, error) {
	if stage == 0 {
		return true, nil
	}
	// Projection takes quadratic time, but its guards suit more grammars.
	const fewClauses = 64
	if len(g.clauses) <= fewClauses {
		if _, err := g.project(stage); err != nil || g.best != nil {
			return false, err
		}
	}
	solver := g.z3.NewSolver(g.b, smt.Options{})
	defer solver.Close()
	model, result := solver.Model(g.ctx, g.formulas()...)
	if result != smt.Sat {
		return false, nil
	}
	tables := map[*function][]entry{}
	for _, call := range g.calls(g.formulas()...) {
		e := entry{value: model.Eval(call)}
		for _, arg := range call.Args {
			e.args = append(e.args, model.Eval(arg))
		}
		tables[g.function(call)] = append(tables[g.function(call)], e)
	}
	a := answer{}
	for _, f := range g.funcs {
		a[f] = g.lookUp(f, tables[f], 0)
	}
	if g.proves(a) {
		g.offer(a)
	}
	return false, nil
}

// lookUp returns a binary search for the entries, which agree on the parameters
// before the i-th.
func (g *group) lookUp(f *function, entries []entry, i int) *logic.Term {
	if !slices.ContainsFunc(entries, func(e entry) bool { return e.value != entries[0].value }) {
		return entries[0].value
	}
	order := func(x, y entry) int {
		if f.params[i].Sort == logic.Bool {
			return x.args[i].ID - y.args[i].ID
		}
		return x.args[i].Int.Cmp(y.args[i].Int)
	}
	slices.SortStableFunc(entries, order)
	different := slices.CompactFunc(slices.Clone(entries), func(x, y entry) bool { return order(x, y) == 0 })
	if len(different) == 1 {
		return g.lookUp(f, entries, i+1)
	}
	middle := different[len(different)/2]
	cut, _ := slices.BinarySearchFunc(entries, middle, order)
	var before *logic.Term
	if x := f.params[i]; x.Sort == logic.Bool {
		before = g.b.Ne(x, middle.args[i])
	} else {
		before = g.b.Lt(x, middle.args[i])
	}
	return g.b.Ite(before, g.lookUp(f, entries[:cut], i), g.lookUp(f, entries[cut:], i))
}
