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
	conditions []*term // what its guard was chosen from
	guard      []literal
	focus      int

	region guard.Set // the points that it was the first to cover
	orders point.Orders
	score  float64 // lower is better
	sure   bool    // the region is too large to be luck
}

// assess returns the leaf for a term that is right on the focus's cell, or nil
// if the term cannot be used. The guard has two parts: the first makes sure
// that the view's calls may be made, and the second may test their results.
func (t *task) assess(e *term, v view, conditions []*term, uncovered guard.Set, focus int) *leaf {
	if slices.Contains(t.shunned, e.fingerprint()) || slices.ContainsFunc(t.barred[e], func(under []*split) bool { return subset(v.matches, under) }) {
		return nil
	}
	points := t.where(uncovered, v.admits)
	before, callable, ok := t.explain(conditions, points, t.where(points, v.opens), focus)
	if !ok {
		return nil
	}
	after, region, ok := t.explain(conditions, callable, t.where(callable, func(s *site) bool { return s.right(e) }), focus)
	if !ok {
		return nil
	}
	l := &leaf{term: e, view: v, conditions: conditions, guard: append(before, after...), focus: focus, region: region, orders: t.orders}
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
	if t.broad && (!t.isBroad(l, points) || 16*support < uncovered.Len()) {
		return nil
	}
	l.score = float64(e.size+v.cost()) - scorePerDoubling*math.Log2(float64(support))
	for _, lit := range l.guard {
		if l.score += 0.5 * float64(1+lit.term.size); lit.term.recursive {
			l.score += scorePerDoubling // a comparison that decides as much is quicker to run
		}
	}
	if t.synquid() && l.orders&point.FirstArgument == 0 {
		l.score++
	}
	l.sure = support > 3*len(l.guard) && (len(l.guard) == 0 || 12*support > points.Len())
	return l
}

// isBroad reports whether a leaf takes a fair part of its view's points, with
// one simple test or with tests that the specification itself makes.
func (t *task) isBroad(l *leaf, points guard.Set) bool {
	suggested := t.suggested(l.view)
	others := 0
	for _, lit := range l.guard {
		if !slices.Contains(suggested, lit.term) {
			others++
		}
	}
	return others <= 1 && 4*l.region.Len() >= points.Len() || others == 0 && t.spec.conditional
}

// needsGuards reports whether a leaf may have a guard. An equation over data
// alone, with no condition in it, is most likely solved by matches.
func (t *task) needsGuards() bool { return !t.broad || t.spec.conditional || t.spec.countsDown }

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
		parts = append(parts, literal.term)
	}
	return append(parts, l.term)
}

// takes reports whether the leaf's matches and guard select a site.
func (l *leaf) takes(s *site) bool {
	return l.view.admits(s) && l.view.opens(s) && !slices.ContainsFunc(l.guard, func(literal literal) bool {
		v := s.value(literal.term)
		return !v.Defined() || v.True() == literal.negated
	})
}

func subset(some, all []*split) bool {
	return !slices.ContainsFunc(some, func(m *split) bool { return !slices.Contains(all, m) })
}

// How much longer a hunt goes on after it has a leaf, in doublings of work.
const (
	patienceIfSure   = 1.0
	patienceIfUnsure = 5.0

	// Where the goal is an equation, a term that covers only part of its view
	// is probably a special case of a larger one.
	patiencePerHalf = 3.0
)

// consider keeps a leaf if it is the best so far.
func (h *hunt) consider(j *job, l *leaf, reach int) {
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
		if !h.spec.conditional {
			patience += patiencePerHalf * math.Log2(float64(reach)/float64(l.region.Len()))
		}
	}
	h.deadline = min(h.deadline, j.rank()+patience)
}

// beaten reports whether no term of a size in a view can beat the best leaf,
// even if it covers so many points.
func (h *hunt) beaten(v view, size, points int) bool {
	return h.best != nil && float64(size+v.cost())-scorePerDoubling*math.Log2(float64(points)) >= h.best.score
}
