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
// [Synthesize] works on formulas, and [Solve] on a function of a Yil program, which
// package flat turns into formulas and package render writes the answer for.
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
	TooLong   // it takes more leaves than were allowed
)

// A Spec asks for outputs that make Post true wherever Pre is. Inputs and
// Outputs are integer or boolean variables, and no others occur.
type Spec struct {
	Inputs, Outputs []*logic.Term
	Pre             *logic.Term
	Post            []*logic.Term

	// NoSharing says that the answer will be written out without let.
	NoSharing bool
	// Legible says that the answer is for a person, who knows the spec. It keeps the
	// spec's own conditions and terms, even where others would be shorter.
	Legible bool
	// Stated holds, for such an answer, the comparisons that the author wrote. Others come of eliminating quantifiers.
	Stated map[*logic.Term]bool

	// MostLeaves, if it is not zero, is how many terms may be tried before the procedure gives up.
	MostLeaves int

	// Symbols has an entry for each integer variable that is compared and never added. An
	// output among them is one of the values in its entry or, if that is empty, Post says which.
	Symbols map[*logic.Term][]*logic.Term
	// Aliases gives the input that Pre makes equal to a term, for the answer to use in its place.
	Aliases map[*logic.Term]*logic.Term
}

// A Result is what Synthesize found.
type Result struct {
	Status   Status
	Terms    []*logic.Term                 // if Solved, a term over the inputs for each output
	Cases    []map[*logic.Term]*logic.Term // if Solved, the terms that some outputs have in each branch
	Input    *logic.Model                  // if Impossible, an input that has no output
	Conflict []int                         // if Impossible, a smallest set of Post that conflicts there
	Reason   string                        // if Undecided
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
	symbols map[*logic.Term]bool

	cases    []map[*logic.Term]*logic.Term
	leaves   int // how many have been tried
	followed int // how many of the spec's own tests have been made
}

func newProcedure(ctx context.Context, z3 *smt.Context, b *logic.Builder, spec Spec) *procedure {
	s := &procedure{Algebra: linear.New(b), ctx: ctx, z3: z3, b: b, spec: spec, outputs: map[*logic.Term]bool{}, symbols: map[*logic.Term]bool{}}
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
	g := s.wholeGoal()
	if !s.isLinear(g.post...) {
		return Result{Status: NotApplicable}
	}
	terms, err := s.solve(g)
	if none, ok := errors.AsType[noOutput](err); ok {
		return s.explain(none)
	}
	if errors.Is(err, errTooLong) {
		return Result{Status: TooLong}
	}
	if err != nil {
		return Result{Status: Undecided, Reason: err.Error()}
	}
	if spec.Legible {
		return Result{Status: Solved, Terms: s.reword(terms), Cases: s.cases}
	}
	terms = xslices.Map(terms, s.Simplify)
	return Result{Status: Solved, Terms: terms}
}

// solve returns a term for each output that the goal had at first.
func (s *procedure) solve(g *goal) ([]*logic.Term, error) {
	s.fixExtremes(g)
	for _, part := range s.independentParts(g) {
		terms, err := s.solvePart(part)
		if err != nil {
			return nil, err
		}
		s.assign(g, logic.Pairs(part.outputs, terms))
	}
	return g.values, nil
}

func (s *procedure) solvePart(p part) ([]*logic.Term, error) {
	if test := s.ownTest(p); test != nil {
		return s.follow(p, test, func(p part) ([]*logic.Term, error) { return s.solve(s.newGoal(p)) })
	}
	leaves, err := s.cover(p)
	if err != nil {
		return nil, err
	}
	for _, l := range leaves {
		s.cases = append(s.cases, logic.Pairs(p.outputs, l.terms))
	}
	return s.choose(p, leaves)
}

// isSymbol reports whether t is a variable among the symbols, or chooses one.
func (s *procedure) isSymbol(t *logic.Term) bool {
	is, ok := s.symbols[t]
	if !ok {
		_, is = s.spec.Symbols[t]
		is = is || t.Op == logic.OpIte && slices.ContainsFunc(t.Args[1:], s.isSymbol)
		s.symbols[t] = is
	}
	return is
}

// ranges returns the formula that each of some outputs has a value that it may have.
func (s *procedure) ranges(outputs []*logic.Term) *logic.Term {
	var ranges []*logic.Term
	for _, y := range outputs {
		if values := s.spec.Symbols[y]; len(values) > 0 {
			ranges = append(ranges, s.b.Or(xslices.Map(values, func(v *logic.Term) *logic.Term { return s.b.Eq(y, v) })...))
		}
	}
	return s.b.And(ranges...)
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
