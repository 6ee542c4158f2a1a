// Package angelic is case analysis in which calls give real values, and not opaque ones.
//
// A function with a body is run. Any other call, and so the goal's own, gives a smallest
// value that its type allows, which the definitions in that type build. That is only an
// assumption about a function that is not written yet. So package cover runs each whole
// program, which confirms the results that it has assumed or refutes them. Where the
// type leaves too much open for that, the results come from the program as far as it is
// written, as package law does it.
//
// It finds what no guess at a result's measures can show, as where a measure gives data or
// relates two structures. Such answers tend to need induction, and inputs must be small.
package angelic

import (
	"slices"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/example"
	"yilsynth/enum/law"
	"yilsynth/enum/sketch"
	"yilsynth/enum/spec"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

const (
	firstTurn, lateFirstTurn = 9, 12 // the handicap until the first turn, since an answer with a plain proof often comes before

	relatedHandicap = -1 // after it, where opaque results say little
	likelyHandicap  = 1  // where there are predicates, examples or plain functions
	lateHandicap    = 3  // otherwise

	// More, for other ways than to assume a smallest result.
	executionHandicap = 2 // taking it from the program so far, which is exponential in its size
	variedHandicap    = 3 // assuming any
	byTypeHandicap    = 2 // leaving the examples to the judge, in case they need other results than are assumed
	looserHandicap    = 4 // letting the answer give larger ones than the examples show

	probes, probeDraws = 12, 200 // inputs that are tried for a result, and the draws that may take
	maxMissing         = 2       // of those, since a point with no result refutes nothing
	probeWork          = 60000   // for all of them, or else smaller inputs are better
)

// inputSizes are tried in turn, until results are easily found for inputs of one.
var inputSizes = []int{28, 18, 13, 10, 8}

// Strategy suits any Yil goal that has data in it, or plain functions to call.
type Strategy struct{}

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "case analysis with real results" }

// Start implements [engine.Strategy].
func (Strategy) Start(g *engine.Goal, b engine.Budget) {
	_, result := g.Stated.Uncurried()
	if !g.Dialect.Induction || !result.Refined() && !g.Hints.Demands {
		return
	}
	first, then := firstTurn, likelyHandicap
	switch {
	case g.Hints.Structure == spec.Related:
		then = relatedHandicap
	case g.Hints.Structure == spec.Inspected || g.Hints.Examples || slices.ContainsFunc(g.Callable(), spec.IsPlain):
	case result.Sort.Kind == typed.DataKind:
		first, then = lateFirstTurn, lateHandicap
	default:
		return
	}
	b.Go(float64(first), func(j *engine.Job) {
		j.Handicap = float64(then)
		startExecutions(j, g)
		for i, size := range inputSizes {
			with := func(c point.Choice) *engine.Goal { return g.WithRealResults(point.Realism{MaxSize: size, Choice: c}) }
			if smallest := with(point.Smallest); hasResults(j, smallest, i == len(inputSizes)-1) {
				startEachChoice(j, smallest, with)
				return
			}
		}
	})
}

func startExecutions(j *engine.Job, g *engine.Goal) {
	if g.Laws != nil { // they have started already
		return
	}
	for _, s := range law.Executions(g) {
		s.Handicap, s.Confidence = s.Handicap+j.Handicap+executionHandicap, engine.Inductive
		s.Start(g, j.Budget)
	}
}

// startEachChoice starts a search for each way to choose results that makes a difference.
func startEachChoice(j *engine.Job, smallest *engine.Goal, with func(point.Choice) *engine.Goal) {
	handicap := j.Handicap
	for _, p := range policies(smallest, handicap+byTypeHandicap) {
		example.ByType{Policy: p}.Start(smallest, j.Budget)
	}
	if showsSmallest(smallest.Examples) {
		start(with(point.OnlySmallest), j.Budget, handicap)
		handicap += looserHandicap
	}
	start(smallest, j.Budget, handicap)
	if varied := with(point.Varied); differ(smallest, varied) {
		start(varied, j.Budget, handicap+variedHandicap)
	}
}

// showsSmallest reports whether there are examples, and each states a smallest result. Where
// the type allows larger ones too, that is likely what they are there to say.
func showsSmallest(examples []*point.Input) bool {
	return len(examples) > 0 && !slices.ContainsFunc(examples, func(in *point.Input) bool { return !in.Expected.Defined() || !in.IsSmallest(in.Expected) })
}

func policies(view *engine.Goal, handicap float64) []cover.Policy {
	all := cover.Policies(view)
	for i := range all {
		all[i].Handicap, all[i].Confidence = all[i].Handicap+handicap, engine.Inductive
	}
	return all
}

func start(view *engine.Goal, b engine.Budget, handicap float64) {
	for _, p := range policies(view, handicap) {
		if view.Body() != nil {
			p.Fill(view, b)
		} else {
			sketch.Strategy{Policy: p}.Start(view, b)
		}
	}
}

// resultAt returns what the goal is assumed to give for its i-th input, if there is such an input.
func resultAt(view *engine.Goal, i int) point.Value {
	if input := view.Input(i); input != nil {
		return view.Compiled.Call(input.World, input.Args, 0)
	}
	return point.Value{}
}

// hasResults reports whether nearly all of a view's inputs have a real result, and a cheap one unless it is patient.
func hasResults(j *engine.Job, view *engine.Goal, patient bool) bool {
	found, missing, work := 0, 0, 0
	for i := 0; i < probeDraws && found < probes && missing <= maxMissing && j.Tick(1); i++ {
		if view.Input(i) == nil || !j.Tick(0) {
			continue
		}
		before := j.Work()
		if resultAt(view, i).Defined() {
			found++
		} else {
			missing++
		}
		j.Tick(0)
		if work += j.Work() - before; !patient && work > probeWork {
			return false
		}
	}
	return found > missing && missing <= maxMissing && !j.Stopped()
}

// differ reports whether two views assume different results.
func differ(a, b *engine.Goal) bool {
	for i := range 2 * probes {
		if resultAt(a, i).Hash() != resultAt(b, i).Hash() {
			return true
		}
	}
	return false
}
