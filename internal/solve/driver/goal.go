package driver

import (
	"context"
	"slices"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// A goal is a function whose holes are to be filled.
type goal struct {
	*typed.Func
	at       diag.Span        // where messages about it point
	needs    funcSet          // what it reaches, itself included
	group    []*goal          // the goals that it reaches and that reach it, itself included
	peers    []*typed.Func    // what it may call although that calls it back
	examples []*typed.Example // those that reach it
	partners []*goal          // the other goals that those examples reach
	laws     []lawOf          // those that reach it

	// standalone is set if nothing about the goal depends on the answers to
	// other goals: they are known to it by their signatures alone.
	standalone bool

	search  *search  // nil unless one has been started and is still wanted
	outcome *outcome // nil until it has had its turn
}

// newGoals returns goals in the order of their turns. Its time is that of
// listing what each reaches and what reaches it, and it polls ctx.
func newGoals(ctx context.Context, p *typed.Program, calls callGraph, funcs []*typed.Func) []*goal {
	examplesOf := map[*typed.Func][]int{}
	for i, e := range p.Examples {
		for _, callee := range e.Calls {
			examplesOf[callee] = append(examplesOf[callee], i)
		}
	}
	goals, goalOf := make([]*goal, len(funcs)), map[*typed.Func]*goal{}
	reachedBy := map[*typed.Example][]*goal{}
	for i, f := range funcs {
		halt.Poll(ctx)
		g := &goal{Func: f, at: f.Holes[0].Span, needs: calls.callees.Reach(f)}
		callers := calls.callers.Reach(f)
		for _, callee := range calls.callees[f] {
			if callee != f && callers[callee] && !slices.Contains(g.peers, callee) {
				g.peers = append(g.peers, callee)
			}
		}
		var examples []int
		for caller := range callers {
			examples = append(examples, examplesOf[caller]...)
		}
		slices.Sort(examples)
		for _, n := range slices.Compact(examples) {
			e := p.Examples[n]
			g.examples, reachedBy[e] = append(g.examples, e), append(reachedBy[e], g)
		}
		goals[i], goalOf[f] = g, g
	}
	tieByLaws(p, goals)
	before := map[*goal][]*goal{}
	for _, g := range goals {
		halt.Poll(ctx)
		before[g] = g.relate(goalOf, reachedBy)
	}
	return inTurns(goals, before)
}

// relate works out how g stands to the other goals, and returns those that
// should be solved before it.
func (g *goal) relate(goalOf map[*typed.Func]*goal, reachedBy map[*typed.Example][]*goal) []*goal {
	var needed []*goal
	for f := range g.needs {
		if other := goalOf[f]; other != nil {
			needed = append(needed, other)
		}
	}
	g.standalone = g.examples == nil && len(needed) == 1
	var tied []*goal
	for _, law := range g.laws {
		for _, f := range law.open {
			if other := goalOf[f]; other != nil && other != g {
				g.standalone = false
				if !other.needs[g.Func] && other.selfSufficiency() > g.selfSufficiency() {
					tied = append(tied, other)
				}
			}
		}
	}
	g.group = slices.DeleteFunc(bySource(needed), func(other *goal) bool { return !other.needs[g.Func] })
	for _, e := range g.examples {
		g.partners = append(g.partners, reachedBy[e]...)
	}
	g.partners = slices.DeleteFunc(bySource(g.partners), func(other *goal) bool { return other == g })
	return bySource(slices.Concat(needed, tied, slices.DeleteFunc(slices.Clone(g.partners), func(p *goal) bool { return !g.defersTo(p) })))
}

// bySource returns goals in source order, each once.
func bySource(goals []*goal) []*goal {
	return slices.Compact(slices.SortedFunc(slices.Values(goals), func(a, b *goal) int { return a.Span.Start - b.Span.Start }))
}

// inTurns keeps goals in source order, except that each comes after those that
// should be solved before it, and that the goals of a group stand together.
func inTurns(goals []*goal, before map[*goal][]*goal) []*goal {
	var order []*goal
	placed := map[*goal]bool{}
	var place func(g *goal)
	place = func(g *goal) {
		if placed[g] {
			return
		}
		for _, member := range g.group {
			placed[member] = true
		}
		for _, other := range before[g] {
			place(other)
		}
		order = append(order, g.group...)
	}
	for _, g := range goals {
		place(g)
	}
	return order
}

// defersTo reports whether a partner should be solved before g. An example that
// reaches two goals can guide only the later one, so that should be the one
// whose type says less.
func (g *goal) defersTo(partner *goal) bool {
	return !partner.needs[g.Func] && !g.IsDependent() && partner.IsDependent()
}
