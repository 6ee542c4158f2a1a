package arith

import (
	"context"
	"errors"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// A leaf is a term for each output of a part, with the condition under which
// they are right and an input at which it holds.
type leaf struct {
	terms   []*logic.Term
	right   *logic.Term
	witness *logic.Model
}

var (
	errNoProgress = errors.New("the spec depends on a division by zero")
	errTooLong    = errors.New("too many leaves")
)

func (s *procedure) newLeaf(p part, terms []*logic.Term, witness *logic.Model) *leaf {
	right := s.b.Subst(p.post, logic.Pairs(p.outputs, terms))
	return &leaf{terms: terms, right: s.Simplify(s.withAliases(right)), witness: witness}
}

// cover returns leaves of which one is right at each input, and none is needless.
func (s *procedure) cover(p part) ([]*leaf, error) {
	inputs, outputs := s.newSolver(p.pre), s.newSolver(p.post, s.ranges(p.outputs))
	defer inputs.Close()
	defer outputs.Close()
	var leaves []*leaf
	if len(p.outputs) == 0 {
		leaves = append(leaves, s.newLeaf(p, nil, s.b.NewModel()))
	}
	for {
		input, err := s.find(inputs, s.wrong(leaves)...)
		if err != nil {
			return nil, err
		}
		if input == nil {
			return s.prune(inputs, leaves), nil
		}
		solution, err := s.find(outputs, s.pin(input)...)
		if err != nil {
			return nil, err
		}
		if solution == nil {
			return nil, noOutput{input, s.b.And(append(s.wrong(leaves), p.pre)...)}
		}
		l, err := s.generalize(p, solution, input)
		if err == nil {
			leaves, err = s.factor(p, append(leaves, l))
		}
		if err != nil {
			return nil, err
		}
	}
}

// generalize returns the leaf for a solution at an input.
func (s *procedure) generalize(p part, solution, input *logic.Model) (*leaf, error) {
	if s.leaves++; s.spec.MostLeaves > 0 && s.leaves > s.spec.MostLeaves {
		return nil, errTooLong
	}
	l := s.newLeaf(p, s.project(p.post, p.outputs, solution), input)
	if !input.Holds(l.right) {
		return nil, errNoProgress
	}
	return l, nil
}

// wrong returns the formulas that say that each leaf is wrong.
func (s *procedure) wrong(leaves []*leaf) []*logic.Term {
	return xslices.Map(leaves, func(l *leaf) *logic.Term { return s.b.Not(l.right) })
}

// prune drops the leaves that the others make needless. The earliest go first:
// they come from the plainest inputs, where many terms agree by accident.
func (s *procedure) prune(inputs *smt.Solver, leaves []*leaf) []*leaf {
	for i := 0; i < len(leaves); i++ {
		l, others := leaves[i], slices.Concat(leaves[:i], leaves[i+1:])
		if !slices.ContainsFunc(others, func(other *leaf) bool { return l.witness.Holds(other.right) }) {
			continue
		}
		switch witness, result := inputs.Model(s.ctx, s.wrong(others)...); result {
		case smt.Sat:
			l.witness = witness
		case smt.Unsat:
			leaves = others
			i--
		}
	}
	return leaves
}

// ForAll returns a formula without vars that holds exactly where p holds for
// all their values, or nil if it finds none. The terms belong to b.
func ForAll(ctx context.Context, z3 *smt.Context, b *logic.Builder, vars []*logic.Term, p *logic.Term) *logic.Term {
	return forAllGiven(ctx, z3, b, OptionsFor(p), b.True(), vars, p)
}

// forAllGiven is ForAll for a formula that need be exact only where the given one holds.
func forAllGiven(ctx context.Context, z3 *smt.Context, b *logic.Builder, opts smt.Options, given *logic.Term, vars []*logic.Term, p *logic.Term) *logic.Term {
	const mostInstances = 64
	broken := part{post: b.Not(p), outputs: vars}
	s := newProcedure(ctx, z3, b, Spec{Outputs: vars, Pre: b.True(), Post: []*logic.Term{p}})
	if !s.isLinear(p) {
		return nil
	}
	solver := z3.NewSolver(b, opts)
	defer solver.Close()
	solver.Assert(given, broken.post)
	for leaves := []*leaf(nil); len(leaves) < mostInstances; {
		switch model, result := solver.Model(ctx, s.wrong(leaves)...); result {
		case smt.Unknown:
			return nil
		case smt.Unsat:
			return s.Simplify(b.And(s.wrong(leaves)...))
		default:
			leaves = append(leaves, s.newLeaf(broken, s.project(broken.post, vars, model), nil))
		}
	}
	return nil
}
