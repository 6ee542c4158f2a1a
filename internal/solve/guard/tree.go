package guard

import "slices"

// Opened is a set of splits, one bit for each index.
type Opened uint64

// MaxSplits is the most splits that a Problem can hold.
const MaxSplits = 64

// A Split is a test with several outcomes that binds names: a `match`. It may
// be made only where every point falls in one of its Cases, or is Moot.
type Split struct {
	Cases []Set
	Moot  Set // points that fall in no case, and then need no answer
	Cost  int
	Dear  bool // it takes long to evaluate
	Needs Opened
}

// A Leaf is a term and the points at which it is right.
type Leaf struct {
	Right Set
	Cost  int
	Dear  bool
	Needs Opened

	// Guard and Under say what the leaf was found under. They are the tests
	// that Learn tries. Under includes Needs.
	Guard Guard
	Under Opened
}

// A Problem is what a tree may be built from. A tree exists if the leaves, in
// order, make a decision list: each is right at all the points that its splits
// and its Guard select from those that the earlier ones left.
type Problem struct {
	Atoms  []Atom
	Splits []Split
	Leaves []Leaf

	Conjunctions bool // whether one test may join several literals

	// Poll, if set, is called at each step, and may panic to end Learn. Where
	// the leaves make no decision list, the steps can be exponentially many.
	Poll func()
}

// A Kind is the form of a tree's root.
type Kind int

// The kinds.
const (
	Dead   Kind = iota // no point comes here
	Answer             // the leaf at Index
	If                 // Guard, with the branches for true and for false
	Match              // the split at Index, with a branch for each case
)

// A Tree sends each of its Points to a leaf that is right there.
type Tree struct {
	Kind     Kind
	Index    int
	Guard    Guard
	Branches []*Tree
	Points   Set
	Cost     int
	expense  int // how often a point meets a dear split or leaf
}

// beats reports whether t is smaller than another tree, or as small and quicker to run.
func (t *Tree) beats(other *Tree) bool {
	return other == nil || t.Cost < other.Cost || t.Cost == other.Cost && t.expense < other.expense
}

func expense(dear bool, points Set) int {
	if dear {
		return points.Len()
	}
	return 0
}

// exhaustive is how many subproblems Learn solves in every way before it
// settles for the first way that works.
const exhaustive = 3000

// Learn returns a cheap tree for the points, or nil if it finds none.
func Learn(p *Problem, points Set) *Tree {
	l := learner{p, map[subproblem]*Tree{}}
	return l.solve(subproblem{points: points})
}

type subproblem struct {
	points Set
	opened Opened
}

type learner struct {
	*Problem
	memo map[subproblem]*Tree
}

func (l *learner) solve(s subproblem) *Tree {
	if s.points.Empty() {
		return &Tree{Kind: Dead, Cost: 1}
	}
	best, known := l.memo[s]
	if known {
		return best
	}
	if l.Poll != nil {
		l.Poll()
	}
	for i, leaf := range l.Leaves {
		if leaf.Needs&^s.opened != 0 || !s.points.Within(leaf.Right) {
			continue
		}
		if answer := (&Tree{Kind: Answer, Index: i, Points: s.points, Cost: leaf.Cost, expense: expense(leaf.Dear, s.points)}); answer.beats(best) {
			best = answer
		}
	}
	if best == nil {
		for _, test := range l.tests(s) {
			if l.grow(test, s, best) {
				best = test
			}
			if best != nil && len(l.memo) > exhaustive {
				break
			}
		}
	}
	l.memo[s] = best
	return best
}

// grow solves the branches of a test, and reports whether it then beats best.
func (l *learner) grow(test *Tree, s subproblem, best *Tree) bool {
	var parts []Set
	if test.Kind == Match {
		s.opened |= 1 << test.Index
		for _, c := range l.Splits[test.Index].Cases {
			parts = append(parts, c.And(s.points))
		}
	} else {
		yes := test.Guard.Select(l.Atoms, s.points)
		parts = []Set{yes, s.points.Minus(yes)}
	}
	for _, part := range parts {
		branch := l.solve(subproblem{part, s.opened})
		if branch == nil {
			return false
		}
		test.Branches = append(test.Branches, branch)
		if test.Cost, test.expense = test.Cost+branch.Cost, test.expense+branch.expense; !test.beats(best) {
			return false
		}
	}
	return true
}

// tests lists the roots worth trying, those of the earliest leaf first.
func (l *learner) tests(s subproblem) []*Tree {
	var tests []*Tree
	tried := s.opened
	var sides []Set
	try := func(g Guard) {
		yes := g.Select(l.Atoms, s.points)
		if !yes.Empty() && yes != s.points && !slices.Contains(sides, yes) {
			sides = append(sides, yes, s.points.Minus(yes))
			tests = append(tests, &Tree{Kind: If, Guard: g, Points: s.points, Cost: g.Cost(l.Atoms)})
		}
	}
	for _, leaf := range l.Leaves {
		if leaf.Right.And(s.points).Empty() {
			continue
		}
		for i, split := range l.Splits {
			if (leaf.Under&^tried)>>i&1 != 0 && split.Needs&^s.opened == 0 && split.covers(s.points) {
				tried |= 1 << i
				tests = append(tests, &Tree{Kind: Match, Index: i, Points: s.points, Cost: split.Cost, expense: expense(split.Dear, s.points)})
			}
		}
		open := slices.DeleteFunc(slices.Clone(leaf.Guard), func(lit Literal) bool {
			atom := &l.Atoms[lit.Atom]
			return atom.Needs&^s.opened != 0 || !atom.Fails.And(s.points).Empty() || lit.Select(l.Atoms, s.points) == s.points
		})
		if l.Conjunctions && !slices.ContainsFunc(open, l.unwritable) {
			try(open)
		}
		for _, lit := range open {
			try(Guard{lit})
		}
	}
	return tests
}

func (l *learner) unwritable(lit Literal) bool { return lit.Negated && !l.Atoms[lit.Atom].Negatable }

func (s Split) covers(points Set) bool {
	for _, c := range s.Cases {
		points = points.Minus(c)
	}
	return points.Within(s.Moot)
}
