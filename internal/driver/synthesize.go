package driver

import (
	"context"
	"runtime/debug"
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/typed"
	"yilsynth/types"
)

// Options configure [Session.Synthesize] and [Session.Fill].
type Options struct {
	Limits             // for each goal
	Jobs     int       // how many goals may be searched for at once; it never changes the answers
	Skip     int       // pass over this many different answers
	Progress *Progress // optional
}

// Synthesize fills every hole that it can, and checks the rest of the file. It
// does not search if the file has errors of syntax, names or simple types.
func (s *Session) Synthesize(ctx context.Context, f *File, opts Options) *Result {
	if f.Diagnostics.HasErrors() {
		return &Result{Status: Failed, Diagnostics: f.Diagnostics}
	}
	if f.Format == SyGuS {
		return s.solve(ctx, func(ctx context.Context) *Result { return s.solveSyGuS(ctx, f, opts) })
	}
	return s.solve(ctx, s.newRun(f, f.Goals(), nil, opts).solveAll)
}

// Fill fills one hole of f, which must be one that f.Goals lists. The other
// holes stay open, and errors in other functions are passed over.
func (s *Session) Fill(ctx context.Context, f *File, hole *typed.Hole, opts Options) *Result {
	goals := slices.DeleteFunc(f.Goals(), func(g *typed.Func) bool { return !slices.Contains(g.Holes, hole) })
	return s.solve(ctx, s.newRun(f, goals, hole, opts).solveAll)
}

// A run is one call of Synthesize or Fill.
//
// Goals take turns at the solver in a fixed order, because Z3's models depend
// on what it was asked before, and the answers depend on the models. But the
// search needs the solver only to judge what it has found. So a search starts
// before its turn, while Z3 opens, the file is checked and earlier goals are
// solved, on the guess that all of that will go well. If the guess proves
// wrong, the search starts again. Either way the answer is that of a search
// that knew, whatever the timing and the number of cores.
type run struct {
	*Session
	Options
	base  *File
	only  *typed.Hole // if not nil, the one hole to fill
	calls callGraph
	index map[*typed.Func]int // in base.Program.Funcs
	goals []*goal             // in the order of their turns

	// What is known so far. It changes only between turns.
	verdicts map[*typed.Func]types.Verdict
	unsolved funcSet
	edits    []diag.Edit
	filled   *File // base with the edits
}

func (s *Session) newRun(f *File, goals []*typed.Func, only *typed.Hole, opts Options) *run {
	r := &run{
		Session: s, Options: opts, base: f, only: only, calls: newCallGraph(f.Program),
		index: make(map[*typed.Func]int, len(f.Program.Funcs)), unsolved: funcSet{}, filled: f,
	}
	for i, fn := range f.Program.Funcs {
		r.index[fn] = i
	}
	r.goals = newGoals(f.Program, r.calls, goals)
	if only != nil {
		r.goals[0].at = only.Span
	}
	return r
}

// solve does work in the session's turn, and measures it.
func (s *Session) solve(ctx context.Context, work func(context.Context) *Result) *Result {
	result := &Result{}
	stats := s.exclusively(ctx, func() { result = work(ctx) })
	stats.Candidates = result.Stats.Candidates
	result.Stats = stats
	if ctx.Err() != nil {
		result.Status = Interrupted
	}
	return result
}

func (r *run) solveAll(ctx context.Context) *Result {
	defer r.abandonSearches()
	r.startSearches(ctx, 0)
	survey, gaveUp := r.checkAll(ctx, r.base, r.Limits, types.Options{})
	r.verdicts = survey.Funcs

	for turn, g := range r.goals {
		if g.outcome == nil {
			g.outcome = r.hopeless(ctx, g)
		}
		if g.outcome == nil {
			g.outcome = r.attempt(ctx, turn)
		}
		g.abandonSearch()
		r.record(g)
	}
	return r.result(survey.Diagnostics, gaveUp)
}

// attempt solves the goal whose turn it is.
func (r *run) attempt(ctx context.Context, turn int) *outcome {
	g := r.goals[turn]
	if g.search != nil && !g.search.kit.equal(r.toolkit(turn)) {
		g.abandonSearch()
	}
	r.startSearches(ctx, turn)
	o := r.takeTurn(ctx, g.search)

	// A goal must not fail for the memory that a later one has taken.
	if o.status == Memout && slices.ContainsFunc(r.goals[turn+1:], func(later *goal) bool { return later.search != nil }) {
		r.Jobs = 1
		r.abandonSearches()
		debug.FreeOSMemory()
		return r.attempt(ctx, turn)
	}
	return o
}

// startSearches sees that the search for the goal at a turn is running, and
// those for the next goals that a core is free for.
func (r *run) startSearches(ctx context.Context, turn int) {
	for i := turn; i < len(r.goals) && i-turn < max(r.Jobs, 1); i++ {
		if g := r.goals[i]; g.search == nil && (i == turn || g.standalone) {
			kit := r.toolkit(i)
			g.search = r.startSearch(ctx, g, kit, r.firstEffort(g, kit))
		}
	}
}

func (r *run) abandonSearches() {
	for _, g := range r.goals {
		g.abandonSearch()
	}
}

// record adds the outcome of a goal to what is known.
func (r *run) record(g *goal) {
	if answer := g.outcome.answer; answer != nil {
		r.verdicts[g.Func] = answer.verdict
		r.edits, r.filled = append(r.edits, answer.edits...), answer.file
		answer.file = nil // a version of the file for each goal would take quadratic memory
		return
	}
	r.unsolved[g.Func] = true
	if g.outcome.status == Memout {
		debug.FreeOSMemory() // so that the next goal has room
	}
	// The answers of a group rest on each other, so they stand or fall together.
	for _, member := range g.group {
		if member.outcome == nil || member.outcome.answer != nil {
			r.retract(member)
			member.outcome = blocked(member, g)
		}
	}
}

// retract takes back the answer to a goal, if it has one.
func (r *run) retract(g *goal) {
	r.unsolved[g.Func] = true
	if g.outcome == nil {
		return
	}
	r.edits = slices.DeleteFunc(r.edits, func(e diag.Edit) bool { return slices.Contains(g.outcome.answer.edits, e) })
	r.filled = r.base.edited(r.edits)
}

// result puts together the outcomes of the goals and what the first check of
// the file reported.
func (r *run) result(survey diag.List, gaveUp Status) *Result {
	result := &Result{Edits: r.edits, Filled: r.filled}
	if r.only == nil {
		result.Diagnostics = slices.Clone(r.base.Diagnostics)
	}
	for _, d := range survey {
		if r.concerns(d) {
			result.Diagnostics = append(result.Diagnostics, d)
		}
	}
	result.Status = statusOf(result.Diagnostics, gaveUp)

	goals := slices.Clone(r.goals)
	slices.SortFunc(goals, func(a, b *goal) int { return a.Span.Start - b.Span.Start })
	for _, g := range goals {
		entry := Goal{Name: g.Name, Status: g.outcome.status}
		if answer := g.outcome.answer; answer != nil {
			entry.Answer, entry.Size = answer.body, answer.size
		}
		result.Goals = append(result.Goals, entry)
		result.Status = max(result.Status, entry.Status)
		result.Diagnostics = append(result.Diagnostics, g.outcome.diagnostics...)
		result.Stats.Candidates += g.outcome.candidates
	}
	result.Diagnostics = inSourceOrder(r.base, result.Diagnostics)
	return result
}

// concerns reports whether a diagnostic of the first check belongs in the result.
func (r *run) concerns(d diag.Diagnostic) bool {
	for _, g := range r.goals {
		if d.Span.Source == g.Span.Source && g.Span.Start <= d.Span.Start && d.Span.End <= g.Span.End {
			// The check of an answer supersedes that of the function with its holes open.
			return g.outcome.answer == nil || !d.Class.IsError()
		}
	}
	// For one hole, the rest matters only if it is why the goal does not check.
	return r.only == nil || r.goals[0].outcome.status == Failed && d.Class.IsError()
}
