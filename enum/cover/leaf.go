package cover

import (
	"math"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// A leaf is a term, with the matches and the guard under which it is right.
type leaf struct {
	term       *space.Term
	path       space.Path
	conditions []*space.Term // what its guard was chosen from
	guard      []space.Literal
	focus      int

	region guard.Set // the points that it was the first to cover
	orders point.Orders
	score  float64 // lower is better
	sure   bool    // the region is too large to be luck
}

// assess returns the leaf for a term that is right on the focus's cell, or nil
// if the term cannot be used. The guard has two parts: the first makes sure
// that the path's calls may be made, and the second may test their results.
func (t *Task) assess(e *space.Term, path space.Path, conditions []*space.Term, uncovered guard.Set, focus int) *leaf {
	if slices.Contains(t.policy.excluded, e.Fingerprint()) || slices.ContainsFunc(t.barred[e], func(under []*space.Match) bool { return subset(path.Matches, under) }) {
		return nil
	}
	points := t.Where(uncovered, path.Admits)
	before, callable, ok := t.abduce(conditions, points, t.Where(points, path.Opens), focus)
	if !ok {
		return nil
	}
	after, region, ok := t.abduce(conditions, callable, t.Where(callable, func(env *space.Env) bool { return env.Satisfies(e) }), focus)
	if !ok {
		return nil
	}
	l := &leaf{term: e, path: path, conditions: conditions, guard: append(before, after...), focus: focus, region: region, orders: t.Orders}
	for _, part := range l.parts() {
		if part.Recursive {
			for i := range l.region.All() {
				l.orders &= t.Envs[i].Orders(part)
			}
		}
	}
	if l.orders == 0 {
		return nil
	}
	support := l.region.Len()
	if !t.policy.leaves.admits(t, l, points, uncovered) {
		return nil
	}
	l.score = float64(e.Size+path.Cost()) - scorePerDoubling*math.Log2(float64(support))
	for _, lit := range l.guard {
		if l.score += guardWeight * float64(1+lit.Term.Size); lit.Term.Recursive {
			l.score += scorePerDoubling // a comparison that decides as much is quicker to run
		}
	}
	if l.orders&t.Dialect.PlainOrders == 0 {
		l.score++
	}
	l.sure = support > sureOfLiteral*len(l.guard) && (len(l.guard) == 0 || sureOfPath*support > points.Len())
	return l
}

// parts returns the terms that are evaluated on the way to the leaf, and its own.
func (l *leaf) parts() []*space.Term {
	var parts []*space.Term
	for _, m := range l.path.Matches {
		parts = append(parts, m.Scrutinee)
	}
	for _, literal := range l.guard {
		parts = append(parts, literal.Term)
	}
	return append(parts, l.term)
}

// takes reports whether the leaf's matches and guard select a point.
func (l *leaf) takes(env *space.Env) bool {
	return l.path.Admits(env) && l.path.Opens(env) && !slices.ContainsFunc(l.guard, func(literal space.Literal) bool {
		v := env.Value(literal.Term)
		return !v.Defined() || v.True() == literal.Negated
	})
}

func subset(some, all []*space.Match) bool {
	return !slices.ContainsFunc(some, func(m *space.Match) bool { return !slices.Contains(all, m) })
}

// consider keeps a leaf if it is the best so far.
func (ls *leafSearch) consider(j *engine.Job, l *leaf, reach int) {
	if l == nil || ls.best != nil && l.score >= ls.best.score {
		return
	}
	ls.best = l
	patience := patienceIfSure
	if !l.sure {
		patience = patienceIfUnsure
	}
	if len(l.guard) > 0 {
		patience += ls.doubt
		if !ls.Hints.Conditional {
			patience += patiencePerHalf * math.Log2(float64(reach)/float64(l.region.Len()))
		}
	}
	ls.deadline = min(ls.deadline, j.Rank()+patience)
}

// beaten reports whether no term of a size on a path can beat the best leaf,
// even if it covers so many points.
func (ls *leafSearch) beaten(path space.Path, size, points int) bool {
	return ls.best != nil && float64(size+path.Cost())-scorePerDoubling*math.Log2(float64(points)) >= ls.best.score
}
