package driver

import (
	"context"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"time"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/smt"
)

// attempt solves the goal whose turn it is, under the limits for one goal. If
// that work has to be left behind it reports false, and r belongs to the work.
func (r *run) attempt(ctx context.Context, turn int, limits Limits) (o *outcome, returned bool) {
	g, began := r.goals[turn], time.Now()
	bounded, cancel := r.bound(ctx, limits)
	defer cancel()
	if bounded.Err() != nil {
		return g.cutShort(bounded), true
	}
	if g.search != nil && !g.search.kit.equal(r.toolkit(turn)) {
		g.dropSearch()
	}
	r.startSearches(ctx, turn)
	s := g.search
	o, returned = withSolver(bounded, r.Session, func(ctx context.Context, _ *smt.Context) *outcome { return r.takeTurn(ctx, s) })
	if !returned {
		return g.cutShort(bounded), false
	}

	// A goal must not fail for the memory that a later one has taken.
	if o.status == Memout && slices.ContainsFunc(r.goals[turn+1:], func(later *goal) bool { return later.search != nil }) {
		r.Jobs = 1
		deadline := time.Now().Add(grace)
		for _, dropped := range r.dropSearches() {
			dropped.task.endsBy(deadline)
		}
		go debug.FreeOSMemory()
		limits.Spent += time.Since(began)
		return r.attempt(ctx, turn, limits)
	}
	return o, true
}

// cutShort is the outcome of a goal whose turn has ended with no word from its search.
func (g *goal) cutShort(ctx context.Context) *outcome {
	status := stopped(ctx)
	if status == Interrupted {
		return &outcome{status: status}
	}
	o := g.unsolved(status, fmt.Sprintf("found no answer for `%s`: %v", g.Name, context.Cause(ctx)),
		diag.Note{Label: "hint", Text: "add a helper function, write part of the body yourself, or raise the limit"})
	if g.search != nil {
		o.candidates = int(g.search.progress.Candidates.Load())
	}
	return o
}

// successor returns a run that knows what r does, and shares nothing with it
// that either will change.
func (r *run) successor() *run {
	next := *r
	next.z3 = r.Session.z3
	next.verdicts, next.unsolved, next.edits = maps.Clone(r.verdicts), maps.Clone(r.unsolved), slices.Clone(r.edits)

	copies := make(map[*goal]*goal, len(r.goals))
	for _, g := range r.goals {
		copies[g] = new(*g)
	}
	copyOf := func(g *goal) *goal { return copies[g] }
	next.goals = xslices.Map(r.goals, copyOf)
	for _, g := range next.goals {
		g.group, g.partners = xslices.Map(g.group, copyOf), xslices.Map(g.partners, copyOf)
		g.dropSearch() // its judge is r's
	}
	return &next
}

// startSearches sees that the search for the goal at a turn is running, and
// those for the next goals that a core is free for.
func (r *run) startSearches(ctx context.Context, turn int) {
	for i := turn; i < len(r.goals) && i-turn < max(r.Jobs, 1); i++ {
		if g := r.goals[i]; g.search == nil && (i == turn || g.standalone && ctx.Err() == nil) {
			kit := r.toolkit(i)
			g.search = r.startSearch(ctx, g, kit, func() int { return r.firstEffort(g, kit) })
		}
	}
}

// dropSearches cancels all the searches, and returns them.
func (r *run) dropSearches() (dropped []*search) {
	for _, g := range r.goals {
		if g.search != nil {
			dropped = append(dropped, g.search)
			g.dropSearch()
		}
	}
	return dropped
}

// dropSearch cancels the goal's search, if it has one. There is no need to wait:
// outside its turn, a search touches nothing that changes.
func (g *goal) dropSearch() {
	if g.search != nil {
		g.search.cancel()
		g.search = nil
	}
}
