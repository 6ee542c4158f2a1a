// Package arith is a complete procedure for non-recursive specs in linear
// integer arithmetic. It ends with a program, or with an input for which no
// output exists.
//
// It takes an input that no term found so far gets right, asks the solver for
// an output there, and generalizes that output to a term (project.go). When the
// terms cover every input, it drops the needless ones and learns short guards
// to choose among the rest (branch.go). This is the counterexample-guided
// instantiation of Reynolds et al. (CAV 2015), with witness terms like those of
// Kuncak et al. (PLDI 2010).
//
// [Synthesize] works on formulas, and [Solve] on a function of a Yil program.
package arith

import (
	"context"
	"errors"
	"slices"
	"time"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
	"yilsynth/smt"
)

// A Status says how the procedure ended.
type Status int

// The statuses.
const (
	NotApplicable Status = iota // the spec is not of the kind that the procedure decides
	Solved
	Impossible
	Undecided // time or the solver gave out
)

// A Spec asks for outputs that make Post true wherever Pre is. Inputs and
// Outputs are integer or boolean variables, and no others occur.
type Spec struct {
	Inputs, Outputs []*logic.Term
	Pre             *logic.Term
	Post            []*logic.Term

	// NoSharing says that the answer will be written out without let.
	NoSharing bool
}

// A Result is what Synthesize found.
type Result struct {
	Status   Status
	Terms    []*logic.Term // if Solved, a term over the inputs for each output
	Input    *logic.Model  // if Impossible, an input that has no output
	Conflict []int         // if Impossible, a smallest set of Post that conflicts there
	Reason   string        // if Undecided
}

// OptionsFor returns solver settings for queries made from these formulas. If
// they are linear the solver is sure to end, so it gets ample limits. If not,
// it gives up soon, and leaves the goal to the search.
func OptionsFor(formulas ...*logic.Term) smt.Options {
	if slices.ContainsFunc(formulas, (*logic.Term).IsNonlinear) {
		return smt.Options{Linear: true}
	}
	return smt.Options{Linear: true, Steps: 200_000_000, Timeout: time.Minute}
}

// A procedure is the state of one run.
type procedure struct {
	*linear.Algebra
	ctx     context.Context
	z3      *smt.Context
	b       *logic.Builder
	spec    Spec
	outputs map[*logic.Term]bool // whether each term met so far has an output in it
}

func newProcedure(ctx context.Context, z3 *smt.Context, b *logic.Builder, spec Spec) *procedure {
	s := &procedure{Algebra: linear.New(b), ctx: ctx, z3: z3, b: b, spec: spec, outputs: map[*logic.Term]bool{}}
	for _, y := range spec.Outputs {
		s.outputs[y] = true
	}
	return s
}

// A noOutput is the discovery of an input for which no output exists.
type noOutput struct {
	input     *logic.Model
	uncovered *logic.Term // holds there, and at no input for which a term was found
}

func (noOutput) Error() string { return "an input has no output" }

// Synthesize decides a spec, whose terms belong to b.
func Synthesize(ctx context.Context, z3 *smt.Context, b *logic.Builder, spec Spec) Result {
	s := newProcedure(ctx, z3, b, spec)
	g := s.newGoal()
	if !s.isLinear(g.post...) {
		return Result{Status: NotApplicable}
	}
	err := s.solve(g)
	if none, ok := errors.AsType[noOutput](err); ok {
		return s.explain(none)
	}
	if err != nil {
		return Result{Status: Undecided, Reason: err.Error()}
	}
	terms := xslices.Map(spec.Outputs, func(y *logic.Term) *logic.Term { return s.Simplify(g.values[y]) })
	return Result{Status: Solved, Terms: terms}
}

// solve gives every output of the goal a value.
func (s *procedure) solve(g *goal) error {
	s.fixExtremes(g)
	for _, part := range s.independentParts(g) {
		leaves, err := s.cover(part)
		if err != nil {
			return err
		}
		terms, err := s.choose(part, leaves)
		if err != nil {
			return err
		}
		s.assign(g, logic.Pairs(part.outputs, terms))
	}
	return nil
}

func (s *procedure) hasOutput(t *logic.Term) bool {
	has, ok := s.outputs[t]
	if !ok {
		has = slices.ContainsFunc(t.Args, s.hasOutput)
		s.outputs[t] = has
	}
	return has
}

// isLinear reports whether outputs are multiplied and divided only by numbers.
// What is done to inputs alone does not matter.
func (s *procedure) isLinear(formulas ...*logic.Term) bool {
	return !slices.ContainsFunc(logic.Subterms(formulas...), func(t *logic.Term) bool {
		return t.IsNonlinearOp() && s.hasOutput(t)
	})
}

// newSolver returns a solver with these assertions, for the caller to close.
func (s *procedure) newSolver(assertions ...*logic.Term) *smt.Solver {
	solver := s.z3.NewSolver(s.b, OptionsFor(append([]*logic.Term{s.spec.Pre}, s.spec.Post...)...))
	solver.Assert(assertions...)
	return solver
}

// find returns a model of a solver's assertions and the extra formulas, or nil
// if there is none.
func (s *procedure) find(solver *smt.Solver, extra ...*logic.Term) (*logic.Model, error) {
	model, result := solver.Model(s.ctx, extra...)
	if result == smt.Unknown {
		return nil, errors.New(solver.Reason())
	}
	return model, nil
}

// pin returns the formulas that fix the inputs at their values in a model.
func (s *procedure) pin(input *logic.Model) []*logic.Term {
	return xslices.Map(s.spec.Inputs, func(x *logic.Term) *logic.Term { return s.b.Eq(x, input.Eval(x)) })
}
