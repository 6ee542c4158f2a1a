package driver

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"sort"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/smt"
)

// Options configure [Session.Synthesize] and [Session.Fill].
type Options struct {
	Limits             // for each goal
	Jobs     int       // how many goals may be searched for at once; it never changes the answers
	Skip     int       // pass over this many different answers
	Progress *Progress // optional
	Account  *Account  // optional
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
	return s.solve(ctx, func(ctx context.Context) *Result { return s.solveGoals(ctx, f, f.Goals(), nil, opts) })
}

// Fill fills one hole of f, which must be one that f.Goals lists. The other
// holes stay open, and errors in other functions are passed over.
func (s *Session) Fill(ctx context.Context, f *File, hole *typed.Hole, opts Options) *Result {
	goals := slices.DeleteFunc(f.Goals(), func(g *typed.Func) bool { return !slices.Contains(g.Holes, hole) })
	return s.solve(ctx, func(ctx context.Context) *Result { return s.solveGoals(ctx, f, goals, hole, opts) })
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
	z3    *smt.Context // the session's, until work on this run is left behind
	base  *File
	only  *typed.Hole // if not nil, the one hole to fill
	calls callGraph
	index map[*typed.Func]int // in base.Program.Funcs
	goals []*goal             // in the order of their turns

	// What is known so far. It changes only between turns.
	verdicts map[*typed.Func]check.Verdict
	unsolved funcSet
	edits    []diag.Edit
	filled   *File      // base with the edits
	settled  checkpoint // before the first turn of the latest group
}

// A checkpoint is a state that answers can be taken back to.
type checkpoint struct {
	edits  int
	filled *File
}

// plan returns a run with its goals in order. It returns only the cause if ctx ends.
func (s *Session) plan(ctx context.Context, f *File, goals []*typed.Func, only *typed.Hole, opts Options) (_ *run, err error) {
	defer halt.Catch(&err)
	opts.Spent = 0
	r := &run{
		Session: s, Options: opts, base: f, only: only, calls: newCallGraph(f.Program),
		index: make(map[*typed.Func]int, len(f.Program.Funcs)), unsolved: funcSet{}, filled: f,
	}
	for i, fn := range f.Program.Funcs {
		r.index[fn] = i
	}
	r.goals = newGoals(ctx, f.Program, r.calls, goals)
	if only != nil {
		r.goals[0].at = only.Span
	}
	return r, nil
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

// solveGoals orders the goals and checks the file under the limits for a check,
// and then gives each goal its turn.
func (s *Session) solveGoals(ctx context.Context, f *File, goals []*typed.Func, only *typed.Hole, opts Options) *Result {
	checking, cancel := s.bound(ctx, opts.Limits)
	defer cancel()
	r, err := Within(checking, Limits{}, "checking "+f.Source.Name, func(ctx context.Context) (*run, error) {
		return s.plan(ctx, f, goals, only, opts)
	})
	if why, ok := errors.AsType[*Stopped](err); ok {
		result := &Result{Status: why.Status(), Filled: f, Diagnostics: why.Diagnostics()}
		for _, g := range goals {
			result.Goals = append(result.Goals, Goal{Name: g.Name, Status: result.Status})
		}
		return result
	}
	defer func() { r.dropSearches() }()
	r.startSearches(ctx, 0)
	report, gaveUp := s.checkAll(checking, f, Limits{}, check.Options{Cache: s.cache})
	first := survey{report.Diagnostics, gaveUp, context.Cause(checking)}
	cancel()
	r.verdicts, r.z3 = report.Funcs, s.z3

	for turn := range r.goals {
		o := r.goals[turn].outcome
		if o == nil {
			o = r.hopeless(ctx, r.goals[turn])
		}
		if o == nil {
			var returned bool
			if o, returned = r.attempt(ctx, turn, r.Limits); !returned {
				r = r.successor()
			}
		}
		r.record(r.goals[turn], o)
	}
	return r.result(r.excuseCallers(ctx, first))
}

// record adds the outcome of a goal to what is known.
func (r *run) record(g *goal, o *outcome) {
	g.outcome = o
	r.Account.concluded(g, o)
	g.dropSearch()
	if g == g.group[0] {
		r.settled = checkpoint{len(r.edits), r.filled}
	}
	if answer := o.answer; answer != nil {
		r.verdicts[g.Func] = answer.verdict
		r.edits, r.filled = append(r.edits, answer.edits...), answer.file
		answer.file = nil // a version of the file for each goal would take quadratic memory
		return
	}
	if r.unsolved[g.Func] {
		return // it fell with its group
	}
	if o.status == Memout && o.candidates > 0 {
		go debug.FreeOSMemory() // so that the next goal has room
	}
	// The answers of a group rest on each other, so they stand or fall together.
	r.edits, r.filled = r.edits[:r.settled.edits], r.settled.filled
	for _, member := range g.group {
		r.unsolved[member.Func] = true
		if member != g {
			member.outcome = blocked(member, g)
		}
	}
}

// A survey is what came of the first check of the file.
type survey struct {
	diagnostics diag.List
	gaveUp      Status // what an undecided part of it stands for
	cause       error  // why it was stopped, if it was
}

// result puts together the outcomes of the goals and what the survey reported.
func (r *run) result(first survey) *Result {
	result := &Result{Edits: r.edits, Filled: r.filled}
	if r.only == nil {
		result.Diagnostics = slices.Clone(r.base.Diagnostics)
	}
	goals := bySource(r.goals)
	for _, d := range first.diagnostics {
		if r.concerns(goals, d) {
			result.Diagnostics = append(result.Diagnostics, d)
		}
	}
	// A check that is stopped says so once. If that was at a goal whose answer has
	// superseded it, the rest of the file is still not proved.
	if first.cause != nil && r.only == nil && !result.Diagnostics.HasErrors() && first.diagnostics.HasErrors() && r.hasMoreThanGoals() {
		result.Diagnostics = append(result.Diagnostics, (&Stopped{"checking " + r.base.Source.Name, first.cause}).Diagnostics()...)
	}
	result.Status = statusOf(result.Diagnostics, first.gaveUp)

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
	if result.Status == Solved && r.only == nil {
		unproved := r.unprovedLaws()
		result.Diagnostics, result.Status = append(result.Diagnostics, unproved...), statusOf(unproved, Undecided)
	}
	result.Diagnostics = inSourceOrder(r.base, result.Diagnostics)
	return result
}

// hasMoreThanGoals reports whether the file has a function or an example that
// the checks of the answers do not cover.
func (r *run) hasMoreThanGoals() bool {
	covered := map[*typed.Example]bool{}
	for _, g := range r.goals {
		for _, e := range g.examples {
			covered[e] = true
		}
	}
	p := r.base.Program
	return len(covered) < len(p.Examples) || len(p.Laws) > 0 || slices.ContainsFunc(p.Funcs, func(f *typed.Func) bool {
		return f.Origin == typed.Imported || f.Origin == typed.Own && len(f.Holes) == 0
	})
}

// concerns reports whether a diagnostic of the survey belongs in the result.
// The goals are in source order.
func (r *run) concerns(goals []*goal, d diag.Diagnostic) bool {
	if n := sort.Search(len(goals), func(i int) bool { return goals[i].Span.Start > d.Span.Start }); n > 0 {
		if g := goals[n-1]; d.Span.Source == g.Span.Source && d.Span.End <= g.Span.End {
			// The check of an answer supersedes that of the function with its holes open.
			return g.outcome.answer == nil || !d.Class.IsError()
		}
	}
	// For one hole, the rest matters only if it is why the goal does not check.
	return r.only == nil || goals[0].outcome.status == Failed && d.Class.IsError()
}
