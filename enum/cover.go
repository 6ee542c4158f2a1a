package enum

import (
	"slices"

	"yilsynth/internal/guard"
	"yilsynth/internal/point"
)

const (
	fewPoints  = 6   // fewer uncovered points than this say too little about their case
	topUpDraws = 400 // so this many more inputs are searched for others like them
)

// cover finds leaves for all the sites. It keeps those of an earlier round
// that still hold, and reports whether it succeeded.
func (t *task) cover(j *job) bool {
	if len(t.leaves) == 0 {
		t.coverBaseCase(j)
	}
	for topped := false; ; {
		uncovered := t.reviewLeaves()
		for !uncovered.Empty() {
			if uncovered.Len() < fewPoints && !topped && len(t.leaves) > 0 {
				break
			}
			l := t.hunt(j, uncovered, t.bySize(uncovered)[0])
			if l == nil || !l.sure {
				t.struggle(j)
			}
			if l == nil {
				return false
			}
			t.leaves, t.orders, topped = append(t.leaves, l), l.orders, false
			uncovered = uncovered.Minus(l.region)
			if l.orders&point.AllArguments == 0 && len(l.view.matches) > 1 {
				t.keepOrdersOpen(j)
			}
		}
		if uncovered.Empty() {
			return true
		}
		if topped = true; !t.topUp(j, topUpDraws, fewPoints) {
			return false
		}
	}
}

// baseCaseWork is what the smallest point may take, out of its turn.
const baseCaseWork = 10000

// coverBaseCase looks briefly for a leaf at the smallest point. A condition
// must be safe to evaluate at all uncovered points, and one with a recursive
// call on integers is not until the base case is gone.
func (t *task) coverBaseCase(j *job) {
	order := t.bySize(t.all())
	if len(order) == 0 || len(t.steps(view{})) == 0 {
		return
	}
	j.briefly(baseCaseWork, func(j *job) {
		if l := t.hunt(j, t.all(), order[len(order)-1]); l != nil && l.sure && len(l.view.matches) == 0 && len(l.guard) < 2 && !l.term.recursive {
			t.leaves = append(t.leaves, l)
		}
	})
}

// doubtful reports whether some leaf rests on so few points that it is worth
// testing on more before the judge is asked.
func (t *task) doubtful() bool {
	return slices.ContainsFunc(t.leaves, func(l *leaf) bool {
		return !l.sure || l.region.Len() < 2*fewPoints && len(l.view.matches)+len(l.guard) > 1
	})
}

// reviewLeaves drops the leaves that new sites or a failed proof have spoilt,
// and returns the points that the rest leave uncovered.
func (t *task) reviewLeaves() guard.Set {
	uncovered, old := t.all(), t.leaves
	t.leaves, t.orders = nil, t.openOrders()
	for _, l := range old {
		if !uncovered.Has(l.focus) {
			continue
		}
		if again := t.assess(l.term, l.view, l.conditions, uncovered, l.focus); again != nil && len(again.guard) <= len(l.guard) {
			t.leaves, t.orders = append(t.leaves, again), again.orders
			uncovered = uncovered.Minus(again.region)
		}
	}
	return uncovered
}

// topUp looks through more inputs for sites at which the leaves give no
// answer, or a wrong one.
func (t *task) topUp(j *job, draws, wanted int) bool {
	return t.draw(j, draws, func(s *site) bool {
		if i := slices.IndexFunc(t.leaves, func(l *leaf) bool { return l.takes(s) }); i >= 0 && s.right(t.leaves[i].term) {
			return true
		}
		wanted--
		return t.add(s) && wanted > 0
	})
}
