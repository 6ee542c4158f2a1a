package enum

import (
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// A strategy is a bet on what the answer looks like. Strategies run side by
// side, each with its handicap, and between them they leave nothing out.
type strategy struct {
	*search
	functions []*typed.Func // what a hole with no `using` may call

	// An example's input comes with no results for the recursive calls that it
	// leads to, so points can pin down an answer only if it has none.
	ignoresExamples bool
	avoidsRecursion bool

	// An early leaf may cover much, yet leave a rest that cannot be covered.
	// These rule such a leaf out: see struggle.
	tame    bool     // every recursive call shrinks one argument and grows none
	shunned []uint64 // the fingerprints of terms
}

func (s strategy) openOrders() point.Orders {
	if s.tame {
		return point.AllArguments
	}
	return point.AnyOrder
}

// unlikelyHandicap is that of the strategies that use every component.
const unlikelyHandicap = 3.5

func (s *search) startStrategies() {
	all := append(slices.Clip(s.Components), s.Peers...)
	likely := s.likelyComponents(all)
	s.inputs.observer = s.compiler.Observer(append(slices.Clip(likely), s.Func))
	strategy{search: s, functions: likely}.start(0)
	if len(likely) < len(all) && slices.ContainsFunc(s.Func.Holes, func(h *typed.Hole) bool { return h.Using == nil }) {
		strategy{search: s, functions: all}.start(unlikelyHandicap)
	}
}

func (s strategy) start(handicap float64) {
	places := placesOf(s.Func)
	if len(places) != 1 || places[0].hole != s.Func.Body {
		s.startSketch(handicap, places)
		return
	}
	s.startFolds(handicap, places[0])
	if len(s.inputs.examples) == 0 {
		s.startSketch(handicap, places)
		return
	}
	byType, byPoints := s, s
	byType.ignoresExamples, byPoints.avoidsRecursion = true, true
	byType.startSketch(handicap, places)
	byPoints.startSketch(handicap, places)
	s.jobs.add(handicap, func(j *job) { s.followExamples(j, places[0]) })
}
