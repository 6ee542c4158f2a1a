package enum

import (
	"slices"

	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
)

// shrinkWork is what one branch may spend on finding a smaller term.
const shrinkWork = 6000

// shrink replaces each part of a tree by one smaller term, where a short search
// finds one. A leaf was chosen to cover much; it may have ended up in a branch
// where less will do.
func (t *task) shrink(j *job, b *branch, v view, points guard.Set) {
	if points.Len() < fewPoints {
		return
	}
	if e := t.smallerTerm(j, v, points, b.size()); e != nil {
		*b = branch{term: e}
	}
	for i, below := range b.below {
		inner, reaching := t.descend(b, i, v, points)
		t.shrink(j, below, inner, reaching)
	}
}

// descend returns the view of a tree's i-th branch, and which of the points go there.
func (t *task) descend(b *branch, i int, v view, points guard.Set) (view, guard.Set) {
	if b.split != nil {
		v = v.extend(b.split, b.split.subject.op.result.Data.Ctors[i])
	}
	return v, t.where(points, func(s *site) bool {
		end, _ := b.reach(s)
		return end != nil && b.below[i].holds(end)
	})
}

func (t *task) smallerTerm(j *job, v view, points guard.Set, than int) (found *term) {
	limit, order := j.work+shrinkWork, t.bySize(points)
	if !v.opens(t.sites[order[0]]) {
		return nil
	}
	sample := t.sitesAt(t.spread(points, sampleSites))
	b := t.newBank(v, sample, len(sample), func(work int) bool { return j.tick(work) && j.work < limit })
	defer b.release()
	for size := 1; size < than && found == nil && !b.Stopped(); size++ {
		b.scan(size, func(e *term) bool {
			orders := t.orders
			if t.barred[e] != nil || slices.ContainsFunc(order, func(i int) bool {
				orders &= t.sites[i].orders(e)
				return !t.sites[i].right(e)
			}) || orders == 0 || t.synquid() && orders&point.FirstArgument != t.orders&point.FirstArgument {
				return true
			}
			found, t.orders = e, orders
			return false
		})
	}
	return found
}

// joinGuards turns two nested conditionals that share a branch into one.
func (t *task) joinGuards(b *branch) {
	for _, below := range b.below {
		t.joinGuards(below)
	}
	if !t.writes(syntax.And) {
		return
	}
	for _, outer := range t.readings(b) {
		for _, inner := range t.readings(outer.below[0]) {
			if inner.below[1].equal(outer.below[1]) {
				*b = branch{guard: slices.Concat(outer.guard, inner.guard), below: inner.below}
				t.joinGuards(b)
				return
			}
		}
	}
}

// readings returns the ways to write a conditional whose guard can be one part
// of a conjunction.
func (t *task) readings(b *branch) []branch {
	if len(b.guard) == 0 {
		return nil
	}
	readings := []branch{*b}
	if lit := b.guard[0]; len(b.guard) == 1 {
		readings = append(readings, branch{guard: []literal{{lit.term, !lit.negated}}, below: []*branch{b.below[1], b.below[0]}})
	}
	return slices.DeleteFunc(readings, func(r branch) bool { return r.guard[0].negated && !t.negatable(r.guard[0].term) })
}

func (b *branch) equal(other *branch) bool {
	return b.term == other.term && b.split == other.split && slices.Equal(b.guard, other.guard) &&
		slices.EqualFunc(b.below, other.below, (*branch).equal)
}
