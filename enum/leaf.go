package enum

import (
	"math"
	"slices"

	"yilsynth/internal/guard"
	"yilsynth/internal/point"
)

// A leaf is a term, with the matches and the guard under which it is right.
type leaf struct {
	term       *term
	view       view
	conditions conditions
	guard      guard.Guard
	focus      int

	region guard.Set // the points that it was the first to cover
	orders point.Orders
	score  float64 // lower is better
	sure   bool    // the region is too large to be luck
}

// assess returns the leaf for a term that is right on the focus's cell, or nil
// if the term cannot be used. The points are the view's uncovered ones.
func (t *task) assess(e *term, v view, c conditions, points guard.Set, focus int) *leaf {
	if slices.ContainsFunc(t.barred[e], func(under []*split) bool { return subset(v.matches, under) }) {
		return nil
	}
	right := t.where(points, func(s *site) bool { return s.right(e) })
	g, ok := guard.Explain(c.atoms, points, right, focus)
	if !ok || !right.Has(focus) {
		return nil
	}
	l := &leaf{term: e, view: v, conditions: c, guard: g, focus: focus, region: g.Select(c.atoms, points), orders: t.orders}
	for _, part := range l.parts() {
		if part.recursive {
			for i := range l.region.All() {
				l.orders &= t.sites[i].orders(part)
			}
		}
	}
	if l.orders == 0 {
		return nil
	}
	support := l.region.Len()
	l.score = float64(e.size+v.cost()) + 0.5*float64(g.Cost(c.atoms)) - scorePerDoubling*math.Log2(float64(support))
	if t.synquid() && l.orders&point.FirstArgument == 0 {
		l.score++
	}
	l.sure = support > 3*len(g) && (len(g) == 0 || 12*support > points.Len())
	return l
}

// scorePerDoubling is how much larger a term may be if it covers twice as much.
const scorePerDoubling = 2.0

func (v view) cost() (cost int) {
	for _, m := range v.matches {
		cost += m.subject.size
	}
	return cost
}

// parts returns the terms that are evaluated on the way to the leaf, and its own.
func (l *leaf) parts() []*term {
	var parts []*term
	for _, m := range l.view.matches {
		parts = append(parts, m.subject)
	}
	for _, literal := range l.guard {
		parts = append(parts, l.conditions.terms[literal.Atom])
	}
	return append(parts, l.term)
}

// takes reports whether the leaf's matches and guard select a site.
func (l *leaf) takes(s *site) bool {
	return l.view.admits(s) && !slices.ContainsFunc(l.guard, func(literal guard.Literal) bool {
		v := s.value(l.conditions.terms[literal.Atom])
		return !v.Defined() || v.True() == literal.Negated
	})
}

func subset(some, all []*split) bool {
	return !slices.ContainsFunc(some, func(m *split) bool { return !slices.Contains(all, m) })
}

// How much longer a hunt goes on after it has a leaf, in doublings of work.
const (
	patienceIfSure   = 1.0
	patienceIfUnsure = 5.0
)

// consider keeps a leaf if it is the best so far.
func (h *hunt) consider(j *job, l *leaf) {
	if l == nil || h.best != nil && l.score >= h.best.score {
		return
	}
	h.best = l
	patience := patienceIfSure
	if !l.sure {
		patience = patienceIfUnsure
	}
	if len(l.guard) > 0 {
		patience += h.doubt
	}
	h.deadline = min(h.deadline, j.rank()+patience)
}

// beaten reports whether no term of a size in a view can beat the best leaf.
func (h *hunt) beaten(v view, size int) bool {
	return h.best != nil && float64(size+v.cost())-scorePerDoubling*math.Log2(float64(h.where(h.uncovered, v.admits).Len())) >= h.best.score
}
