package driver

import (
	"context"
	"slices"

	"yilsynth/enum"
	"yilsynth/enum/spec"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/arith"
)

// An outcome is what came of one goal.
type outcome struct {
	status      Status
	answer      *answer // nil unless it is solved
	diagnostics diag.List
	candidates  int
	burden      int // of the answer, for its reader
}

// The enumerator's effort on a goal that the complete procedure applies to. It
// is counted in work and not in time, so the same answer wins on every run.
const (
	// briefEffort finds a small answer if there is one, in about the time that
	// the procedure takes.
	briefEffort = 150_000
	// generalizingEffort is for finding a rule where the procedure has only made
	// special cases of the examples.
	generalizingEffort = 10_000_000
	unlimitedEffort    = 0
)

// briefLeaves is how many terms the procedure tries before the enumerator has a longer turn.
const briefLeaves = 200

// firstEffort returns the effort with which the search for a goal starts.
func (r *run) firstEffort(g *goal, kit toolkit) int {
	f := r.twin(kit.file, g.Func)
	for i, hole := range f.Holes {
		if r.Skip > 0 || r.asksFor(g.Holes[i]) && !arith.Applies(problemOf(kit.file, f, hole)) {
			return unlimitedEffort
		}
	}
	if kit.partners != nil {
		// The procedure knows nothing of the partners, so it is only for a goal that has a type to meet.
		if !g.IsDependent() {
			return unlimitedEffort
		}
		return generalizingEffort
	}
	return briefEffort
}

// asksFor reports whether a hole of a goal is to be filled.
func (r *run) asksFor(hole *typed.Hole) bool { return r.only == nil || r.only == hole }

// takeTurn solves the goal of a search that has been started. The answer is run
// even if the time is up: that work is small, and bounded by steps.
func (r *run) takeTurn(ctx context.Context, s *search) *outcome {
	o := r.proposed(ctx, s)
	if o == nil {
		o = r.bestOutcome(ctx, s)
	}
	return r.spotChecked(context.WithoutCancel(ctx), s.goal, o)
}

// bestOutcome runs the strategies. Where the complete procedure applies, the
// search is a brief one, and the answer that is easier to read wins. The
// enumerator goes on if neither has a good one.
func (r *run) bestOutcome(ctx context.Context, s *search) *outcome {
	enumerated := r.unlessImpossible(ctx, s)
	if s.effort() == unlimitedEffort || ctx.Err() != nil {
		return enumerated
	}
	searchOn := func(effort int) {
		longer := r.startSearch(ctx, s.goal, s.kit, func() int { return effort })
		defer longer.abandon()
		longer.judge.refused, longer.judge.insisted = s.judge.refused, s.judge.insisted
		enumerated = r.unlessImpossible(ctx, longer)
	}
	decided := r.decide(ctx, s, briefLeaves)
	if decided.tooLong && enumerated.answer == nil {
		if searchOn(generalizingEffort); enumerated.answer == nil {
			decided = r.decide(ctx, s, 0)
		}
	}
	r.Account.decided(s.goal, decided.outcome, decided.tentative)
	switch {
	case enumerated.answer != nil || decided.status == Unrealizable:
	case decided.answer == nil:
		searchOn(unlimitedEffort)
	case decided.tentative:
		searchOn(generalizingEffort)
	}

	best := enumerated
	switch {
	case enumerated.answer == nil && decided.status != Undecided:
		best = decided.outcome
	case decided.answer != nil && !decided.tentative && decided.burden < enumerated.burden && len(enumerated.answer.proposals) == 0:
		best = decided.outcome
	}
	best.candidates = enumerated.candidates
	return best
}

// enumerate waits for the enumerator.
func (r *run) enumerate(ctx context.Context, s *search) *outcome {
	found := s.finish(ctx)
	o := r.notFound(ctx, s, found)
	if found.Stop == enum.Solved {
		if checked := s.judge.recheck(ctx, found.Fillings); checked.accepted {
			o = s.judge.solved(checked)
			if o.burden = burden(found.Fillings, foreignTest); checked.fn.Group != nil {
				o.burden += needlessRecursion
			}
		} else if ctx.Err() == nil {
			o = failedRecheck(s.goal, checked)
		}
	}
	o.candidates = found.Candidates
	return o
}

// problemOf returns a hole of a function in a version of the file, for the complete procedure.
func problemOf(version *File, f *typed.Func, hole *typed.Hole) arith.Problem {
	p := version.Program
	return arith.Problem{Program: p, Func: f, Hole: hole, Callable: spec.Read(p, f).CallableAt(hole)}
}

// A decision is what came of the complete procedure.
type decision struct {
	*outcome
	tentative bool // the answer is proved, but a search is likely to find one that is closer to what the examples mean
	tooLong   bool // more leaves might decide the goal
}

// decide runs the complete procedure on each hole, with a limit on its leaves unless that is 0.
func (r *run) decide(ctx context.Context, s *search, leaves int) decision {
	f := r.twin(s.kit.file, s.goal.Func)
	plain, withCalls := make([]syntax.Expr, len(f.Holes)), make([]syntax.Expr, len(f.Holes))
	exact, tentative, undecided := true, false, decision{outcome: &outcome{status: Undecided}}
	for i, hole := range f.Holes {
		if !r.asksFor(s.goal.Holes[i]) {
			continue
		}
		problem := problemOf(s.kit.file, f, hole)
		problem.MostLeaves = leaves
		switch found := arith.Solve(ctx, r.z3, problem, implied(s.kit.file, f)...); found.Status {
		case arith.Impossible:
			// With another answer to a goal that laws tie to this one, there might be a result.
			// And a function that is taken on trust might supply data that cannot be built.
			if slices.ContainsFunc(r.answered(), func(g *goal) bool { return s.goal.tiedTo(g.Func) }) || !found.Exact && r.loophole(ctx, s) != nil {
				return undecided
			}
			d := r.inBase(s.kit.file, found.Diagnostic)
			d.Notes = append(d.Notes, r.restsOn(s.goal)...)
			return decision{outcome: &outcome{status: Unrealizable, diagnostics: diag.List{d}}}
		case arith.Solved:
			plain[i], withCalls[i] = found.Answer, found.Answer
			tentative, exact = tentative || found.Tentative, exact && found.Exact
		default:
			undecided.tooLong = found.Status == arith.TooLong
			return undecided
		}
		if e := arith.WithCalls(ctx, r.z3, problem); e != nil && preferCalls(e, plain[i]) {
			withCalls[i] = e
		}
	}
	checked := s.judge.recheck(ctx, withCalls)
	if !checked.accepted && !slices.Equal(plain, withCalls) {
		checked = s.judge.recheck(ctx, plain)
	}
	switch {
	case checked.accepted:
		o := s.judge.solved(checked)
		o.burden = burden(checked.fillings, 0)
		return decision{outcome: o, tentative: tentative}
	case checked.verdict.Undecided || tentative || !exact || s.goal.laws != nil || checkerMayLag(s.kit.file.Program) || ctx.Err() != nil:
		return undecided
	}
	return decision{outcome: failedRecheck(s.goal, checked)}
}

// checkerMayLag reports whether the complete procedure may know more of p than the checker.
// It expands a measure outside its precondition too, and eliminates quantifiers of any size.
func checkerMayLag(p *typed.Program) (lags bool) {
	p.Inspect(func(e typed.Expr) {
		_, quantifies := e.(*typed.Quantified)
		lags = lags || quantifies
	})
	return lags || slices.ContainsFunc(p.Measures, func(m *typed.Measure) bool { return slices.ContainsFunc(m.Params, (*typed.Type).Refined) })
}

// inBase moves a diagnostic about a later version of the file to the same text
// in the file as it was loaded.
func (r *run) inBase(version *File, d diag.Diagnostic) diag.Diagnostic {
	if version == r.base {
		return d
	}
	back := func(span diag.Span) diag.Span {
		if span.Source != version.Source {
			return span
		}
		return diag.Span{Source: r.base.Source, Start: offsetBefore(r.edits, span.Start), End: offsetBefore(r.edits, span.End)}
	}
	d.Span = back(d.Span)
	for i := range d.Notes {
		d.Notes[i].Span = back(d.Notes[i].Span)
	}
	return d
}

// offsetBefore maps an offset in an edited text to the text before the edits.
func offsetBefore(edits []diag.Edit, offset int) int {
	edits = slices.SortedFunc(slices.Values(edits), func(a, b diag.Edit) int { return a.Span.Start - b.Span.Start })
	for _, e := range edits {
		if offset <= e.Span.Start {
			break
		}
		offset = e.Span.End + max(offset-e.Span.Start-len(e.Text), 0)
	}
	return offset
}
