package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
)

// The tag of a result ties all its fields together, so that k fields with two cases each
// would take 2^k leaves. With the tags fixed they fall apart again. So when a third leaf has
// the tags of two others, one leaf takes the place of all that could have them. It has a
// conditional for each field, and is right wherever those tags allow a result at all.

// factor returns the leaves, with one for all those that have the tags of the last, if they are many.
func (s *procedure) factor(p part, leaves []*leaf) ([]*leaf, error) {
	const fewest = 3
	tagsOf := func(l *leaf) (tags []*logic.Term) {
		for i, y := range p.outputs {
			if len(s.spec.Symbols[y]) > 0 && l.terms[i].IsValue() {
				tags = append(tags, s.b.Eq(y, l.terms[i]))
			}
		}
		return tags
	}
	last := leaves[len(leaves)-1]
	tags := tagsOf(last)
	if tags == nil || len(tags) == len(p.outputs) {
		return leaves, nil
	}
	others := slices.DeleteFunc(slices.Clone(leaves), func(l *leaf) bool { return slices.Equal(tagsOf(l), tags) })
	if len(leaves)-len(others) < fewest {
		return leaves, nil
	}
	terms, err := s.solveWherePossible(part{p.pre, s.b.And(append(tags, p.post)...), p.outputs})
	if err != nil {
		return nil, err
	}
	return append(others, s.newLeaf(p, terms, last.witness)), nil
}

// solveWherePossible returns terms that are right at each input that has an output.
func (s *procedure) solveWherePossible(p part) ([]*logic.Term, error) {
	g := s.newGoal(p)
	rest := part{g.pre, s.b.And(g.post...), slices.Clone(g.outputs)}
	if test := s.ownTest(rest); test != nil {
		terms, err := s.follow(rest, test, s.solveWherePossible)
		if err != nil {
			return nil, err
		}
		s.assign(g, logic.Pairs(rest.outputs, terms))
		return g.values, nil
	}
	var domain []*logic.Term
	for _, q := range s.independentParts(g) {
		possible, err := s.domain(q)
		if err != nil {
			return nil, err
		}
		domain = append(domain, possible)
	}
	g.pre = s.b.And(append(domain, g.pre)...)
	return s.solve(g)
}

// domain returns a formula that holds of those inputs, among the ones that meet the precondition, which have an output.
func (s *procedure) domain(p part) (*logic.Term, error) {
	if len(p.outputs) == 0 {
		return p.post, nil
	}
	solver := s.newSolver(p.pre, p.post, s.ranges(p.outputs))
	defer solver.Close()
	for leaves := []*leaf(nil); ; {
		solution, err := s.find(solver, s.wrong(leaves)...)
		if solution == nil {
			return s.b.Not(s.b.And(s.wrong(leaves)...)), err
		}
		l, err := s.generalize(p, solution, solution)
		if err != nil {
			return nil, err
		}
		leaves = append(leaves, l)
	}
}
