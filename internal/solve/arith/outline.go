package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// A legible answer has the outline of its spec. It makes the tests that the spec makes, has
// its cases in the spec's order, and chooses a constructor before it works out the fields.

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
	// A tag or a flag that is passed on has a leaf that the constant ones make needless, at
	// the price of a test for each of its values. So there the premises are made the tests.
	var shortest *logic.Term
	passesOn := false
	for _, q := range logic.Conjuncts(p.post) {
		if q.Op != logic.OpOr || len(q.Args) > 2 || s.hasOutput(q.Args[0]) {
			continue
		}
		if premise := s.b.Not(q.Args[0]); s.hasOutput(q) && (shortest == nil || s.Size(premise) < s.Size(shortest)) {
			shortest = premise
		}
		passesOn = passesOn || slices.ContainsFunc(logic.Conjuncts(q.Args[1]), s.passesOn)
	}
	if !passesOn {
		return nil
	}
	return shortest
}

// passesOn reports whether p equates an output with an input, which is a symbol or a boolean.
func (s *procedure) passesOn(p *logic.Term) bool {
	y, x := s.definition(p)
	return y != nil && x.IsVar() && !s.hasOutput(x) && (y.Sort == logic.Bool || s.isSymbol(y))
}

// follow solves a part for each outcome of a test.
func (s *procedure) follow(p part, test *logic.Term) ([]*logic.Term, error) {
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
		terms, err := s.solve(s.newGoal(part{b.And(p.pre, holds), post, p.outputs}))
		if err != nil {
			return nil, err
		}
		branches = append(branches, terms)
	}
	return s.ite(test, branches[0], branches[len(branches)-1]), nil
}

// factor replaces many leaves that agree on their tags by one. Where the tags are all that ties
// the other outputs together, those then get a conditional each, and not one for every combination.
func (s *procedure) factor(p part, leaves []*leaf) ([]*leaf, error) {
	tagsOf := func(l *leaf) (tags []*logic.Term) {
		for i, y := range p.outputs {
			if len(s.spec.Symbols[y]) > 0 && l.terms[i].IsValue() {
				tags = append(tags, s.b.Eq(y, l.terms[i]))
			}
		}
		return tags
	}
	for i := 0; i < len(leaves); i++ {
		tags := tagsOf(leaves[i])
		alike := func(l *leaf) bool { return slices.Equal(tagsOf(l), tags) }
		group := slices.DeleteFunc(slices.Clone(leaves), func(l *leaf) bool { return !alike(l) })
		if tags == nil || len(group) < 3 || len(tags) == len(p.outputs) || group[0] != leaves[i] {
			continue
		}
		g := s.newGoal(part{s.b.And(p.pre, s.b.Not(s.b.And(s.wrong(group)...))), s.b.And(append(tags, p.post)...), p.outputs})
		terms, err := s.solve(g)
		if err != nil {
			return nil, err
		}
		leaves = slices.Insert(slices.DeleteFunc(leaves, alike), i, s.newLeaf(p, terms, group[0].witness))
	}
	return leaves, nil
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
