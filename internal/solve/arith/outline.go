package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// A legible answer has the outline of its spec. It makes the tests that the spec makes, and
// has its cases in the spec's order.

// mostFollowed bounds the branches, which multiply where a spec makes unrelated tests.
const mostFollowed = 64

// ownTest returns a test on the inputs by which the spec chooses what to ask of the outputs, or nil.
func (s *procedure) ownTest(p part) *logic.Term {
	if !s.spec.Legible || len(p.outputs) == 0 || s.followed >= mostFollowed {
		return nil
	}
	for _, q := range logic.Conjuncts(p.post) {
		if q.Op == logic.OpIte && !s.hasOutput(q.Args[0]) {
			return q.Args[0]
		}
	}
	// Guards are learnt from the premises, unless one is that of a definition which projection would spoil.
	var shortest *logic.Term
	defines := false
	for _, q := range logic.Conjuncts(p.post) {
		if q.Op != logic.OpOr || len(q.Args) > 2 || s.hasOutput(q.Args[0]) {
			continue
		}
		if premise := s.b.Not(q.Args[0]); s.hasOutput(q) && (shortest == nil || s.Size(premise) < s.Size(shortest)) {
			shortest = premise
		}
		defines = defines || slices.ContainsFunc(logic.Conjuncts(q.Args[1]), s.isFragile)
	}
	if !defines {
		return nil
	}
	return shortest
}

// isFragile reports whether p defines an output by a term that would turn into many leaves: a conditional
// on other outputs, or an input that is a flag or a symbol, whose leaf the constant ones make needless.
func (s *procedure) isFragile(p *logic.Term) bool {
	y, value := s.definition(p)
	switch {
	case y == nil:
		return false
	case s.hasOutput(value):
		return slices.ContainsFunc(logic.Subterms(value), func(t *logic.Term) bool { return t.Op == logic.OpIte && s.hasOutput(t.Args[0]) })
	}
	return value.IsVar() && (y.Sort == logic.Bool || s.isSymbol(y))
}

// follow solves a part for each outcome of a test.
func (s *procedure) follow(p part, test *logic.Term, solve func(part) ([]*logic.Term, error)) ([]*logic.Term, error) {
	b := s.b
	s.followed++
	solver := s.newSolver(p.pre)
	defer solver.Close()
	var branches [][]*logic.Term
	for _, outcome := range []*logic.Term{b.True(), b.False()} {
		holds := b.Eq(test, outcome)
		if solver.Check(s.ctx, holds) == smt.Unsat && (outcome.IsTrue() || branches != nil) {
			continue
		}
		post := b.Subst(p.post, map[*logic.Term]*logic.Term{test: outcome, b.Not(test): b.Not(outcome)})
		terms, err := solve(part{b.And(p.pre, holds), post, p.outputs})
		if err != nil {
			return nil, err
		}
		branches = append(branches, terms)
	}
	return s.ite(test, branches[0], branches[len(branches)-1]), nil
}

// inSpecOrder sorts leaves by the first equation of the spec that each meets and some other does not.
func (s *procedure) inSpecOrder(p part, leaves []*leaf) {
	if s.ownConditions(p) == nil {
		return
	}
	marks := map[*leaf][]int{}
	for i, t := range logic.Subterms(p.post) {
		if t.Op != logic.OpEq || !s.hasOutput(t) {
			continue
		}
		for _, l := range leaves {
			if s.Simplify(s.b.Subst(t, logic.Pairs(p.outputs, l.terms))).IsTrue() {
				marks[l] = append(marks[l], i)
			}
		}
	}
	last := []int{len(logic.Subterms(p.post))}
	slices.SortStableFunc(leaves, func(x, y *leaf) int {
		return slices.Compare(slices.Concat(marks[x], last), slices.Concat(marks[y], last))
	})
}
