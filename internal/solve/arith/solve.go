package arith

import (
	"context"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// A Problem is a hole of a function.
type Problem struct {
	Program  *typed.Program
	Func     *typed.Func
	Hole     *typed.Hole
	Callable []*typed.Measure // those that the answer may call

	MostLeaves int // as in a Spec
}

// An Outcome is what Solve found.
type Outcome struct {
	Status     Status
	Answer     syntax.Expr     // if Solved
	Diagnostic diag.Diagnostic // if Impossible or Undecided

	// Tentative marks an answer that makes special cases of examples. A search may well find a better one.
	Tentative bool
	// Exact marks a verdict on numbers and booleans alone. If it is an answer, it
	// heeds all the examples too, and so the checker has no cause to refuse it.
	Exact bool
}

// Applies reports whether the hole is the body, or a branch of the body, of a
// function that is in linear arithmetic once its data is flattened. Solve may
// still find that `using` forbids its answer.
func Applies(p Problem) bool { return newTask(context.Background(), nil, p, false) != nil }

// Solve fills a hole that Applies accepts, or shows that nothing can. The
// answer is a proposal: the checker has not seen it. The result must also meet
// those of the implied formulas that are linear, which are over the variables of the function's type.
func Solve(ctx context.Context, z3 *smt.Context, p Problem, implied ...typed.Expr) Outcome {
	t := newTask(ctx, z3, p, false)
	if t == nil {
		return Outcome{}
	}
	t.demand(implied)
	result := Synthesize(ctx, z3, t.B, t.completed())
	if result.Status == Impossible {
		if t.Inexact || slices.Max(append(result.Conflict, -1)) >= len(t.conjuncts) {
			return Outcome{}
		}
		return Outcome{Status: Impossible, Diagnostic: t.noOutput(result), Exact: t.isExact()}
	}
	examples := t.readExamples()
	exact, tentative := t.isExact() && !examples.unread, false
	if p.Func.Body != typed.Expr(p.Hole) {
		exact = exact && examples.sources == nil // they speak of the other branches too
	} else if result.Status == Solved && !examples.holdOf(result.Terms) {
		demands, outcome := examples.demands(ctx, z3)
		if demands == nil {
			outcome.Exact = exact
			return outcome
		}
		spec := t.completed()
		spec.Post = slices.Concat(spec.Post, demands)
		if result, tentative = Synthesize(ctx, z3, t.B, spec), true; result.Status != Solved {
			return Outcome{}
		}
	}
	switch result.Status {
	case TooLong:
		return Outcome{Status: TooLong}
	case Undecided:
		return t.undecided(result.Reason)
	case Solved:
		if answer := t.Write(ctx, z3, t.spec.Pre, t.result.With(result.Terms)); answer != nil {
			return Outcome{Status: Solved, Answer: answer, Tentative: tentative, Exact: exact}
		}
	}
	return Outcome{}
}

// WithCalls is [Solve] for an answer that calls the spec's measures, which reads better than one
// that repeats their bodies. It returns nil if it finds none. It heeds neither the examples nor
// the measures' preconditions, so the checker may well refuse the answer.
func WithCalls(ctx context.Context, z3 *smt.Context, p Problem) syntax.Expr {
	const mostCases = 8
	t := newTask(ctx, z3, p, true)
	if t == nil || t.Calls == nil && t.Pending == nil {
		return nil
	}
	result := Synthesize(ctx, z3, t.B, t.completed())
	// What the spec asks of the result is worth asking of each term that it might be.
	if calls := len(t.Calls); len(result.Cases) <= mostCases {
		for _, terms := range result.Cases {
			t.Instantiate(terms)
		}
		if len(t.Calls) > calls {
			t.addCalls(t.Calls[calls:])
			result = Synthesize(ctx, z3, t.B, t.completed())
		}
	}
	if result.Status != Solved || t.Calls == nil {
		return nil
	}
	return t.Write(ctx, z3, t.spec.Pre, t.result.With(result.Terms))
}
