package guard

import (
	"math"
	"slices"
)

// An Atom is a condition that a guard may test.
type Atom struct {
	Holds Set // where it is true
	Fails Set // where it cannot be evaluated, so that no tree may test it
	Cost  int
	Needs Opened // the splits that bind what it mentions

	// Negatable is set if its negation can be written inside a conjunction.
	Negatable bool
}

// A Literal is an atom, by index, or its negation.
type Literal struct {
	Atom    int
	Negated bool
}

// Select returns the points of s at which the literal is true.
func (l Literal) Select(atoms []Atom, s Set) Set {
	if l.Negated {
		return s.Minus(atoms[l.Atom].Holds)
	}
	return s.And(atoms[l.Atom].Holds)
}

// A Guard is a conjunction of literals. The empty one is true.
type Guard []Literal

// Select returns the points of s at which the guard is true.
func (g Guard) Select(atoms []Atom, s Set) Set {
	for _, l := range g {
		s = l.Select(atoms, s)
	}
	return s
}

// Cost counts the atoms, and one more for each: its `if` or its `&&`.
func (g Guard) Cost(atoms []Atom) int {
	cost := 0
	for _, l := range g {
		cost += 1 + atoms[l.Atom].Cost
	}
	return cost
}

// Cell returns the points of s that no atom tells from the focus.
func Cell(atoms []Atom, s Set, focus int) Set {
	for i := range atoms {
		s = Literal{i, !atoms[i].Holds.Has(focus)}.Select(atoms, s)
	}
	return s
}

// beamWidth is how many partial guards Explain keeps at each length.
const beamWidth = 6

// Explain finds a guard that is true at the focus and, among points, only at
// good ones. It prefers a guard that is cheap and keeps many points. There is
// none if the focus's Cell holds a point that is not good.
func Explain(atoms []Atom, points, good Set, focus int) (Guard, bool) {
	if points.Within(good) {
		return nil, true
	}
	type partial struct {
		guard Guard
		kept  Set
		score float64 // lower is better
	}
	best := partial{score: math.Inf(1)}
	for beam := []partial{{kept: points}}; len(beam) > 0; {
		var longer []partial
		for _, p := range beam {
			cost := p.guard.Cost(atoms)
			for i := range atoms {
				literal := Literal{i, !atoms[i].Holds.Has(focus)}
				kept := literal.Select(atoms, p.kept)
				bad := kept.Minus(good)
				if bad == p.kept.Minus(good) {
					continue
				}
				score := float64(cost+1+atoms[i].Cost) - 8*math.Log2(float64(kept.And(good).Len()))
				if score >= best.score {
					continue
				}
				next := partial{append(slices.Clip(p.guard), literal), kept, score + 4*math.Log2(float64(1+bad.Len()))}
				if bad.Empty() {
					best = next
					continue
				}
				at := slices.IndexFunc(longer, func(q partial) bool { return q.kept == kept || q.score > next.score })
				switch {
				case at < 0 && len(longer) < beamWidth:
					longer = append(longer, next)
				case at >= 0 && longer[at].score > next.score:
					longer = slices.Insert(longer, at, next)[:min(len(longer)+1, beamWidth)]
				}
			}
		}
		beam = longer
	}
	for i := len(best.guard) - 1; i >= 0; i-- {
		if shorter := slices.Delete(slices.Clone(best.guard), i, i+1); shorter.Select(atoms, points).Within(good) {
			best.guard = shorter
		}
	}
	return best.guard, best.guard != nil
}
