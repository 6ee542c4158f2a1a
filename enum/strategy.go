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

	// counts is set where the only arithmetic is to add or take one, and
	// even that only if the specification calculates.
	counts bool

	// Among integers a term is easily right on a few points by luck. Where broad
	// is set, a leaf must cover much of its view, under a short guard.
	broad bool

	// wary is set where recursion on data is likelier than on a bare integer.
	wary bool

	// imagines, if not 0, is the depth below which half the inputs are opaque.
	imagines int

	// An example's input comes with no results for the recursive calls that it
	// leads to, so points can pin down an answer only if it has none.
	ignoresExamples bool
	avoidsRecursion bool

	// An early leaf may cover much, yet leave a rest that cannot be covered.
	// These rule such a leaf out: see rival.go.
	tame    bool     // every recursive call shrinks one argument and grows none
	shunned []uint64 // the fingerprints of terms
}

func (s strategy) openOrders() point.Orders {
	if s.tame {
		return point.AllArguments
	}
	return point.AnyOrder
}

const (
	arithmeticHandicap = 2   // of the strategies with all arithmetic, where counting is likelier
	narrowHandicap     = 2   // of those that take any leaf, where a broad one is likelier
	unlikelyHandicap   = 3.5 // of those that use every component
)

func (s *search) startStrategies() {
	all := append(slices.Clip(s.Components), s.Peers...)
	likely := s.likelyComponents(all)
	s.inputs.observer = s.compiler.Observer(append(slices.Clip(likely), s.Func))
	free := slices.ContainsFunc(s.Func.Holes, func(h *typed.Hole) bool { return h.Using == nil })
	first := strategy{search: s, functions: likely, wary: s.takesDataAndInteger()}
	if free && !s.synquid() && !s.spec.examples && s.buildsData() {
		if s.spec.integers || len(likely) > 0 {
			first.start(arithmeticHandicap)
		}
		first.counts = true
	}
	if !first.counts && s.spec.calculates && !s.spec.examples && !s.synquid() {
		first.start(narrowHandicap)
		first.broad = true
	}
	first.start(0)
	if first.wary || free && len(likely) < len(all) {
		strategy{search: s, functions: all}.start(unlikelyHandicap)
	}
}

func (s *search) takesDataAndInteger() bool {
	params, _ := point.Flatten(s.Func.Params, s.Func.Result)
	return slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.DataKind && !t.Sort.IsTuple() }) &&
		slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.IntKind && t.Where == nil })
}

// buildsData reports whether each hole is for a value of a datatype,
// or a tuple of them. Arithmetic then has little to do, and much room to do it in.
func (s *search) buildsData() bool {
	var isData func(*typed.Sort) bool
	isData = func(t *typed.Sort) bool {
		_, t = uncurry(t)
		return t.Kind == typed.DataKind && (!t.IsTuple() || !slices.ContainsFunc(t.Args, func(part *typed.Sort) bool { return !isData(part) }))
	}
	return !slices.ContainsFunc(s.Func.Holes, func(h *typed.Hole) bool { return !isData(h.Sort) })
}

func (s strategy) start(handicap float64) {
	places := placesOf(s.Func)
	if len(places) != 1 || places[0].hole != s.Func.Body {
		if s.startSketchedFold(handicap) {
			handicap += foldHandicap
		}
		s.startSketch(handicap, places)
		return
	}
	s.startFolds(handicap, places[0])
	if handicap == 0 {
		s.startTranscription(places[0])
	}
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
