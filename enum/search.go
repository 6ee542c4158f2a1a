// Package enum is the type-guided search. Only package synth is for use
// outside this module.
//
// The search works on points: sample inputs, with an invented result for each
// call (see package point). It covers them one region at a time.
//
//  1. Take the largest point that nothing covers yet, the focus.
//  2. Look at it through views. A view is some matches, on variables or on
//     calls, and some conditions. The points that a view cannot tell from the
//     focus are its cell: any branch that is right for the focus must be right
//     for all of them.
//  3. In each view, enumerate terms by size, keeping only those whose
//     preconditions hold on the whole cell, until one meets the goal there.
//     The views share the time by their cost, so no bound on depth is needed.
//  4. Abduce that term's guard from the points where it is right.
//
// When all points are covered, the cheapest tree of those matches, guards and
// terms goes to the judge. If it is refused, points that refute it are added,
// or else the branch that cannot be proved is barred, and covering resumes.
//
// Time is shared by counted work and never by the clock, so the same file
// always gives the same answer.
package enum

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"yilsynth/internal/eval"
	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A Problem is a function with holes, and what may fill them.
type Problem struct {
	Program    *typed.Program
	Func       *typed.Func
	Components []*typed.Func // what a hole with no `using` may call; not Func itself
	Peers      []*typed.Func // goals that may become mutually recursive with Func
	Barred     []*typed.Func // what must not be called even if `using` names it

	// Only, if set, is the one hole that must be filled. Others are filled too
	// if they are evaluated before some hole, and otherwise get a nil filling.
	Only *typed.Hole

	// Judge checks Func with these fillings, one for each of its holes. If
	// partial is set they hold holes of their own.
	Judge func(ctx context.Context, fillings []syntax.Expr, partial bool) Verdict

	Effort   int       // if not 0, stop after this much work
	Skip     int       // pass over this many different answers
	Progress *Progress // optional
}

// A Verdict is the judge's answer.
type Verdict struct {
	Proved, Undecided bool
	// Inputs, if set, finds counterexamples: arguments of Func. That may take long.
	Inputs func() [][]eval.Value
}

// Progress may be read while a search runs.
type Progress struct {
	Candidates atomic.Int64
	Size       atomic.Int64 // of the largest terms tried
}

// A Stop is why a search ended.
type Stop int

// The reasons.
const (
	Solved    Stop = iota
	Exhausted      // there is nothing more to try
	OutOfEffort
	Cancelled
)

// A Result is what a search found, and how far it looked.
type Result struct {
	Stop       Stop
	Fillings   []syntax.Expr // if Solved; the judge has proved them
	Size       int           // of the largest terms tried
	Candidates int
	// Suspect, unless Solved, is an input for which no output seems to exist, if one was seen.
	Suspect    string
	Components []string // the functions, operators and literals that it could use
}

// A search is the state of one call of Search.
type search struct {
	Problem
	ctx      context.Context
	compiler *point.Compiler
	goal     *point.Function
	spec     *specification
	inputs   inputs
	jobs     scheduler
	globals  map[string]bool // the names that a new variable must not take

	result Result
	work   int
	kept   int // bytes, in all the banks

	// held is an answer that was fitted to the examples. A smaller one, which
	// is likelier to be what was meant, has until heldUntil to replace it.
	held      []syntax.Expr
	heldUntil int

	passed []string // the answers that were skipped
}

// Search fills the holes of a function.
func Search(ctx context.Context, p Problem) Result {
	s := &search{Problem: p, ctx: ctx, compiler: point.NewCompiler(p.Program), result: Result{Stop: Exhausted}}
	s.goal = s.compiler.Function(p.Func)
	s.spec = readSpecification(p.Program, p.Func)
	s.inputs = inputs{goal: s.goal, literals: s.spec.literals, examples: s.goal.Examples()}
	s.jobs.meter = s.compiler.TakeWork
	defer s.jobs.close()
	s.startStrategies()
	for s.result.Stop == Exhausted && s.jobs.pending() && (s.held == nil || s.work < s.heldUntil) {
		s.work += s.jobs.step()
		if p.Progress != nil {
			p.Progress.Candidates.Store(int64(s.result.Candidates))
			p.Progress.Size.Store(int64(s.result.Size))
		}
		switch {
		case s.result.Stop == Solved:
		case ctx.Err() != nil:
			s.result.Stop = Cancelled
		case p.Effort > 0 && s.work > p.Effort:
			s.result.Stop = OutOfEffort
		}
	}
	if s.result.Stop != Solved && s.held != nil {
		s.result.Stop, s.result.Fillings = Solved, s.held
	}
	if s.result.Stop != Solved {
		s.result.Suspect = s.inputs.suspect()
	}
	return s.result
}

func (s *search) synquid() bool { return s.Program.File.Dialect == syntax.Synquid }

// holdWork is how long an answer is held, for each node in it.
const holdWork = 400000

func sizeOf(fillings []syntax.Expr) (size int) {
	for _, filling := range fillings {
		if filling != nil {
			size += syntax.Size(filling)
		}
	}
	return size
}

// accept takes a proved answer, and reports whether its strategy is done.
func (s strategy) accept(fillings []syntax.Expr) bool {
	if s.Skip > 0 {
		var text strings.Builder
		for _, filling := range fillings {
			if filling != nil {
				text.WriteString(syntax.ExprString(filling) + "\n")
			}
		}
		if slices.Contains(s.passed, text.String()) {
			return false
		}
		if len(s.passed) < s.Skip {
			s.passed = append(s.passed, text.String())
			return false
		}
	}
	switch {
	case s.held != nil && sizeOf(s.held) <= sizeOf(fillings):
		s.heldUntil = 0
	case s.avoidsRecursion:
		s.held, s.heldUntil = fillings, s.work+holdWork*sizeOf(fillings)
	default:
		s.result.Stop, s.result.Fillings = Solved, fillings
	}
	return true
}
