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
	// Where the spec calls for real results, and where it does not. An answer with a plain proof often comes first in both cases.
	firstTurn, lateFirstTurn = 7, 12 // the handicap until the first turn
	handicap, lateHandicap   = 0, 3
	executionHandicap        = 2 // more, for taking results from the program so far, which is exponential in its size
	looserHandicap           = 5 // more, for any result that the type allows, where the examples show only smallest ones
	byTypeHandicap           = 1 // more, for leaving the examples to the judge, in case they need other results than are assumed
	variedHandicap           = 2 // more, for a search that does not count on the smallest result

	probes, probeDraws = 12, 200 // inputs that are tried for a result, and the draws that may take
	maxMissing         = 2       // of those, since a point with no result refutes nothing
)

// inputSizes are tried in turn, until results can be found for inputs of one.
var inputSizes = []int{28, 18, 12, 8}

// Strategy suits any Yil goal that has data in it, or plain functions to call.
type Strategy struct{}

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "case analysis with real results" }

// Start implements [engine.Strategy].
func (Strategy) Start(g *engine.Goal, b engine.Budget) {
	if _, result := g.Stated.Uncurried(); !g.Dialect.Induction || !result.Refined() && !g.Hints.Demands {
		return
	}
	first, then := float64(firstTurn), float64(handicap)
	if !g.Hints.Structural && !g.Hints.Examples && !slices.ContainsFunc(g.Callable(), spec.IsPlain) {
		if _, result := g.Func.Uncurried(); result.Sort.Kind != typed.DataKind {
			return
		}
		first, then = lateFirstTurn, lateHandicap
	}
	b.Go(first, func(j *engine.Job) {
		if j.Handicap = then; g.Laws == nil {
			for _, s := range law.Executions(g) {
				s.Handicap, s.Confidence = s.Handicap+then+executionHandicap, engine.Inductive
				s.Start(g, j.Budget)
			}
		}
		for _, size := range inputSizes {
			with := func(c point.Choice) *engine.Goal { return g.WithRealResults(point.Realism{MaxSize: size, Choice: c}) }
			if smallest := with(point.Smallest); hasResults(j, smallest) {
				startEachChoice(j, smallest, with)
				return
			}
		}
	})
}

// startEachChoice starts a search for each way to choose results that makes a difference.
func startEachChoice(j *engine.Job, smallest *engine.Goal, with func(point.Choice) *engine.Goal) {
	handicap := j.Handicap
	if varied := with(point.Varied); differ(smallest, varied) {
		if showsSmallest(smallest.Examples) {
			start(with(point.OnlySmallest), j.Budget, handicap)
			handicap += looserHandicap
		}
		start(varied, j.Budget, handicap+variedHandicap)
	}
	start(smallest, j.Budget, handicap)
}

// showsSmallest reports whether there are examples, and each states a smallest result. Where
// the type allows larger ones too, that is likely what they are there to say.
func showsSmallest(examples []*point.Input) bool {
	return len(examples) > 0 && !slices.ContainsFunc(examples, func(in *point.Input) bool { return !in.Expected.Defined() || !in.IsSmallest(in.Expected) })
}

func start(view *engine.Goal, b engine.Budget, handicap float64) {
	for _, p := range cover.Policies(view) {
		if p.Handicap, p.Confidence = p.Handicap+handicap, engine.Inductive; view.Body() != nil {
			p.Fill(view, b)
			p.Handicap += byTypeHandicap
			example.ByType{Policy: p}.Start(view, b)
		} else {
			sketch.Strategy{Policy: p}.Start(view, b)
		}
	}
}

// resultAt returns what the goal is assumed to give for its i-th input, and whether there is such an input.
func resultAt(view *engine.Goal, i int) (point.Value, bool) {
	if input := view.Input(i); input != nil {
		return view.Compiled.Call(input.World, input.Args, 0), true
	}
	return point.Value{}, false
}

// hasResults reports whether nearly all of a view's inputs have a real result.
func hasResults(j *engine.Job, view *engine.Goal) bool {
	found, missing := 0, 0
	for i := 0; i < probeDraws && found < probes && missing <= maxMissing && j.Tick(1); i++ {
		if v, drawn := resultAt(view, i); v.Defined() {
			found++
		} else if drawn {
			missing++
		}
	}
	return found > missing && missing <= maxMissing && !j.Stopped()
}

// differ reports whether two views assume different results.
func differ(a, b *engine.Goal) bool {
	for i := range 2 * probes {
		x, _ := resultAt(a, i)
		if y, _ := resultAt(b, i); x.Hash() != y.Hash() {
			return true
		}
	}
	return false
}
