package arith

import (
	"cmp"
	"math"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/guard"
	"yilsynth/smt"
)

// The condition under which a leaf is right would do as its guard, but it is as
// long as the spec. A guard need only hold where no other leaf is right, and
// fail where this one is wrong. So guards are learnt from sample inputs, out of
// the comparisons in those conditions, and the solver either confirms each or
// gives another sample.

const (
	rivals       = 8  // how many leaves compete for each place in the chain
	largestTree  = 24 // in leaves; a longer chain is not regrouped
	treeAttempts = 24
)

// A brancher chooses among the leaves of one part.
type brancher struct {
	*procedure
	solver *smt.Solver
	leaves []*leaf
	tests  []*logic.Term // the formula of each atom
	atoms  []guard.Atom
	own    int         // how many of those, from the first, are conditions of the spec for a legible answer
	right  []guard.Set // by leaf
	points int
}

// A link of a chain uses a leaf if a condition holds. Its cubes are the
// disjuncts of the condition, unless that is the leaf's own.
type link struct {
	leaf  int
	cond  *logic.Term
	cubes []guard.Guard
	cost  int
}

// choose returns, for each output, a term that picks a right leaf at every input.
func (s *procedure) choose(p part, leaves []*leaf) ([]*logic.Term, error) {
	switch len(leaves) {
	case 0: // no input meets the precondition
		return xslices.Map(p.outputs, func(y *logic.Term) *logic.Term {
			return append(slices.Clip(s.spec.Symbols[y]), s.b.NewModel().Eval(y))[0]
		}), nil
	case 1:
		return leaves[0].terms, nil
	}
	slices.SortStableFunc(leaves, func(x, y *leaf) int { return slices.CompareFunc(x.terms, y.terms, s.readingOrder) })
	s.inSpecOrder(p, leaves)
	br := &brancher{procedure: s, solver: s.newSolver(p.pre), leaves: leaves, right: make([]guard.Set, len(leaves))}
	defer br.solver.Close()
	if t := br.asExtreme(p); t != nil {
		return []*logic.Term{t}, nil
	}
	br.gatherAtoms(p)
	for _, l := range leaves {
		br.addPoint(l.witness)
	}
	chain, err := br.chain()
	if err != nil {
		return nil, err
	}
	terms := leaves[chain[len(chain)-1].leaf].terms
	for _, l := range slices.Backward(chain[:len(chain)-1]) {
		terms = br.ite(l.cond, leaves[l.leaf].terms, terms)
	}
	if tree := br.regroup(p, chain); tree != nil && br.beats(tree, terms) {
		return tree, nil
	}
	return terms, nil
}

// beats reports whether a tree is to be taken over a chain. It may cut up the spec's own
// conditions, so for a legible answer it must be much shorter.
func (s *procedure) beats(tree, chain []*logic.Term) bool {
	if s.spec.Legible {
		return 4*s.totalSize(tree) < 3*s.totalSize(chain)
	}
	return s.totalSize(tree) < s.totalSize(chain)
}

// readingOrder puts terms in the order of their variables, and then numbers in theirs.
func (s *procedure) readingOrder(x, y *logic.Term) int {
	if x.Sort == logic.Bool {
		return cmp.Compare(x.ID, y.ID)
	}
	first := func(t *logic.Term) int {
		if parts := s.Of(t).Parts; len(parts) > 0 {
			return parts[0].Term.ID
		}
		return math.MaxInt
	}
	return cmp.Or(cmp.Compare(first(x), first(y)), s.Of(x).Const.Cmp(s.Of(y).Const), cmp.Compare(s.Size(x), s.Size(y)))
}

// asExtreme returns the greatest or the least of three or more leaves, if that
// is always right.
func (br *brancher) asExtreme(p part) *logic.Term {
	if len(p.outputs) > 1 || len(br.leaves) < 3 || p.outputs[0].Sort == logic.Bool || br.isSymbol(p.outputs[0]) || br.ownConditions(p) != nil {
		return nil
	}
	terms := xslices.Map(br.leaves, func(l *leaf) *logic.Term { return l.terms[0] })
	for _, sign := range []int{1, -1} {
		t := br.extreme(terms, sign)
		right := br.b.Subst(p.post, map[*logic.Term]*logic.Term{p.outputs[0]: t})
		refuted := slices.ContainsFunc(br.leaves, func(l *leaf) bool { return !l.witness.Holds(right) })
		// One conjunct at a time is much easier for the solver than all at once.
		if !refuted && !slices.ContainsFunc(logic.Conjuncts(right), func(q *logic.Term) bool {
			return br.solver.Valid(br.ctx, q) != smt.Valid
		}) {
			return t
		}
	}
	return nil
}

func (br *brancher) addPoint(m *logic.Model) bool {
	if br.points == guard.MaxPoints {
		return false
	}
	for i, test := range br.tests {
		if m.Holds(test) {
			br.atoms[i].Holds.Add(br.points)
		}
	}
	for i, l := range br.leaves {
		if m.Holds(l.right) {
			br.right[i].Add(br.points)
		}
	}
	br.points++
	return true
}

// chain puts the leaves in the order of an else-if chain, each time taking the
// one with the shortest guard. The last link has none.
func (br *brancher) chain() ([]link, error) {
	b := br.b
	br.solver.Push()
	defer br.solver.Pop()
	// With a name for each leaf's condition, the solver takes it in only once.
	var left []int
	wrong := make([]*logic.Term, len(br.leaves))
	for i, l := range br.leaves {
		left, wrong[i] = append(left, i), b.Var("wrong", logic.Bool)
		br.solver.Assert(b.Implies(wrong[i], b.Not(l.right)))
	}
	var chain []link
	var done guard.Set // the points that an earlier link takes
	for len(left) > 1 {
		next := br.shortestLink(left, guard.First(br.points).Minus(done))
		others := slices.DeleteFunc(slices.Clone(left), func(i int) bool { return i == next.leaf })
		if next.cond != br.leaves[next.leaf].right {
			missed := []*logic.Term{b.Not(next.cond)}
			for _, i := range others {
				missed = append(missed, wrong[i])
			}
			sample, err := br.find(br.solver, b.Or(b.And(next.cond, wrong[next.leaf]), b.And(missed...)))
			if err != nil {
				return nil, err
			}
			if sample != nil && br.addPoint(sample) {
				continue
			}
			if sample != nil {
				next = link{leaf: next.leaf, cond: br.leaves[next.leaf].right}
			}
		}
		if next.cubes == nil && !next.cond.IsFalse() {
			done = done.Or(br.right[next.leaf])
		}
		for _, cube := range next.cubes {
			done = done.Or(cube.Select(br.atoms, guard.First(br.points)))
		}
		br.solver.Assert(b.Not(next.cond))
		chain, left = append(chain, next), others
	}
	return append(chain, link{leaf: left[0], cubes: []guard.Guard{nil}}), nil
}

// shortestLink returns the best next link, judging by the points.
func (br *brancher) shortestLink(left []int, points guard.Set) link {
	var once, twice guard.Set
	for _, i := range left {
		once, twice = once.Or(br.right[i]), twice.Or(once.And(br.right[i]))
	}
	var best link
	for _, i := range left[:min(len(left), rivals)] {
		l := br.separate(i, points.And(br.right[i]).Minus(twice), points.Minus(br.right[i]))
		if best.cond == nil || l.cost < best.cost {
			best = l
		}
		if !br.spec.Legible && len(l.cubes) == 1 && len(l.cubes[0]) <= 1 {
			break
		}
	}
	return best
}

// separate returns a link for a leaf that takes the points in must and none in wrong.
func (br *brancher) separate(leaf int, must, wrong guard.Set) link {
	own := link{leaf: leaf, cond: br.leaves[leaf].right}
	if own.cost = br.Size(own.cond); br.spec.Legible {
		own.cost *= 2
	}
	l, extra := link{leaf: leaf, cond: br.b.False()}, 0
	var disjuncts []*logic.Term
	for focus := range must.All() {
		if !must.Has(focus) {
			continue
		}
		cube, ok := guard.Explain(br.atoms, must.Or(wrong), must, focus)
		if whole := br.wholeCondition(must, wrong); whole != nil && !must.Within(cube.Select(br.atoms, must)) {
			cube, ok = whole, true
		}
		slices.SortFunc(cube, func(x, y guard.Literal) int { return x.Atom - y.Atom })
		disjuncts = append(disjuncts, br.formula(cube))
		l.cubes, l.cond = append(l.cubes, cube), br.b.Or(disjuncts...)
		if !ok || br.Size(l.cond) > br.Size(own.cond) {
			return own
		}
		must = must.Minus(cube.Select(br.atoms, must))
		for _, literal := range cube {
			extra += br.surcharge(literal)
		}
	}
	// A flag is written as the condition under which it is true.
	if l.cost = br.Size(l.cond) + extra; br.spec.Legible && all(br.leaves[leaf].terms, (*logic.Term).IsFalse) {
		l.cost += negationCost * len(l.cubes)
	}
	return l
}

func (br *brancher) formula(cube guard.Guard) *logic.Term {
	literals := make([]*logic.Term, len(cube))
	for i, l := range cube {
		if literals[i] = br.tests[l.Atom]; l.Negated {
			literals[i] = br.Not(literals[i])
		}
	}
	return br.b.And(literals...)
}

// regroup returns a tree that makes a test once where the chain repeats it, or nil.
func (br *brancher) regroup(p part, chain []link) []*logic.Term {
	if len(chain) < 3 || len(chain) > largestTree || !slices.ContainsFunc(chain, func(l link) bool {
		return len(l.cubes) > 1 || len(l.cubes) == 1 && len(l.cubes[0]) > 1
	}) {
		return nil
	}
	for range treeAttempts {
		problem := guard.Problem{Atoms: br.atoms, Conjunctions: true}
		var owners []*leaf
		for _, l := range chain {
			for _, cube := range l.cubes {
				owners = append(owners, br.leaves[l.leaf])
				cost := br.totalSize(br.leaves[l.leaf].terms)
				problem.Leaves = append(problem.Leaves, guard.Leaf{Right: br.right[l.leaf], Cost: cost, Guard: cube})
			}
		}
		tree := guard.Learn(&problem, guard.First(br.points))
		if tree == nil {
			return nil
		}
		terms := br.treeTerms(tree, owners)
		sample, result := br.solver.Model(br.ctx, br.b.Not(br.b.Subst(p.post, logic.Pairs(p.outputs, terms))))
		if result == smt.Unsat {
			return terms
		}
		if result == smt.Unknown || !br.addPoint(sample) {
			return nil
		}
	}
	return nil
}

func (br *brancher) treeTerms(tree *guard.Tree, owners []*leaf) []*logic.Term {
	if tree.Kind != guard.If {
		return owners[tree.Index].terms
	}
	return br.ite(br.formula(tree.Guard), br.treeTerms(tree.Branches[0], owners), br.treeTerms(tree.Branches[1], owners))
}

func (s *procedure) ite(cond *logic.Term, yes, no []*logic.Term) []*logic.Term {
	terms := make([]*logic.Term, len(yes))
	for i := range terms {
		terms[i] = s.b.Ite(cond, yes[i], no[i])
	}
	return terms
}

func (s *procedure) totalSize(terms []*logic.Term) int {
	total := 0
	for _, t := range terms {
		total += s.Size(t)
	}
	return total
}
