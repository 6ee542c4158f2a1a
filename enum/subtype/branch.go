package subtype

import (
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// Branches.
//
// A branch is a hole whose type is known, and whose value nothing else waits for.
// Tasks compete to solve it. One seeks a term for a cell of it, and then leaves
// the rest of the branch, under the negated guard, as a new branch. Each of the
// others bets on a match or a `let`, whose arms are branches too.
//
// Arms are solved in turn, the base cases first. Their terms are small, so a match
// that is of no use mostly shows it there, and one that gets past them gains time.

// A branch is a part of the program that is to be found.
type branch struct {
	*alternative
	hole     *typed.Hole
	at       *place
	orders   orders
	handicap float64
	matched  []*typed.Var // the variables that are taken apart already
	calls    []string     // and the calls that are matched or named
	depth    int          // how many of both are bets
	passed   int          // how many variables it is too late to match: two orders of the same matches are one bet
	then     func(typed.Expr, orders)
}

func (b *branch) solved(e typed.Expr, left orders) {
	b.dropped = true
	b.then(e, left)
}

// solve starts the tasks for a branch.
func (s *search) solve(b branch) {
	b.alternative = b.within()
	s.later(b.alternative, b.handicap, func() {
		switch {
		case s.follows(s.site(b.at), s.q.Builder().False()):
			b.solved(&typed.Unreachable{Node: b.hole.Node}, b.orders)
		case b.hole.Sort.Kind == typed.FuncKind:
			s.complete(b, lambdaAt(b.hole), b.solved)
		default:
			rivals := b.within()
			if s.openRecord(b, rivals) {
				b.handicap += unopenedHandicap
			} else if b.depth < maxDepth {
				s.seekMatch(b, rivals)
				s.seekCall(b, rivals)
			}
			s.later(rivals, b.handicap, func() { s.seekTerm(b, rivals) })
		}
	})
}

// complete solves the holes of e in turn, where e stands for a branch.
func (s *search) complete(b branch, e typed.Expr, then func(typed.Expr, orders)) {
	s.solveHoles(b, e, holesOf(e), 0, fillings{}, func(filled fillings, left orders) { then(filled.in(e), left) })
}

// solveHoles solves some holes of e. The first has the handicap of b, and the rest a bonus.
func (s *search) solveHoles(b branch, e typed.Expr, holes []*typed.Hole, bonus float64, filled fillings, then func(fillings, orders)) {
	if len(holes) == 0 {
		then(filled, b.orders)
		return
	}
	first := b
	first.hole, first.at = holes[0], s.annotated(s.inside(b.at, e, holes[0]), holes[0])
	first.then = func(solution typed.Expr, left orders) {
		if _, dead := solution.(*typed.Unreachable); dead && len(holes) == 2 && bonus > 0 {
			bonus += deadArmBonus
		}
		filled[holes[0]], b.orders, b.handicap = solution, left, b.handicap-bonus
		s.solveHoles(b, e, holes[1:], 0, filled, then)
	}
	s.solve(first)
}

// seekTerm looks for a term that is right in one cell. The rest of the branch is
// no harder than the whole, so its rivals end when it finds one.
func (s *search) seekTerm(b branch, rivals *alternative) {
	c, root := s.newCell(b.at, b.hole), holeIn(b.hole, b.hole.Sort)
	terms := s.enumerate(&place{find: func() *types.Site { return s.under(c, c.literals...) }}, b.orders, root, gap{Hole: root})
	rivals.plain = s.spawn(rivals, b.handicap, func(t *task) bool {
		found, more := terms.next()
		t.handicap = b.handicap + sizeHandicap*float64(max(terms.cost-smallTerm, 0))
		if found == nil || len(s.barred) > 0 && s.barred[spelling(found.term)] {
			return more
		}
		rivals.dropped, s.leaves[found.term] = true, true
		guard, left := s.abduce(c, found)
		s.hedge(left)
		if b.orders = left; len(guard) == 0 {
			b.solved(found.term, left)
			return false
		}
		b.passed = 0
		s.complete(b, s.guarded(b.hole, c, guard, found.term), func(e typed.Expr, left orders) {
			b.solved(s.simplest(b, s.smallArmFirst(b.hole, e), left))
		})
		return false
	})
}
