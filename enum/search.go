// Package enum is the type-guided search: an engine, and the list of strategies
// that it runs. docs/search.md explains both, and the words that they use. Only
// package synth is for use outside this module.
package enum

import (
	"cmp"
	"context"
	"slices"

	"yilsynth/enum/angelic"
	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/example"
	"yilsynth/enum/fold"
	"yilsynth/enum/law"
	"yilsynth/enum/sketch"
	"yilsynth/enum/subtype"
	"yilsynth/enum/transcribe"
	"yilsynth/enum/wrap"
)

// list is every strategy. Of two jobs with one handicap, the earlier goes first.
func list(policies []cover.Policy) (all []engine.Strategy) {
	for _, p := range policies {
		all = append(all, fold.Strategy{Policy: p}, cover.Strategy{Policy: p}, sketch.Strategy{Policy: p}, wrap.Strategy{Policy: p})
		all = append(all, example.ByType{Policy: p}, example.ByFitting{Policy: p}, example.ByExecution{Policy: p})
	}
	likeliest := policies[slices.IndexFunc(policies, func(p cover.Policy) bool { return p.Handicap == 0 })]
	return append(all, transcribe.Strategy{Rules: likeliest.Rules}, angelic.Strategy{}, subtype.Strategy{})
}

// Strategies returns the list, under the policies that suit a goal.
func Strategies(g *engine.Goal) []engine.Strategy {
	usual := func(g *engine.Goal) []engine.Strategy { return list(cover.Policies(g)) }
	if g.Laws != nil {
		return law.Strategies(g, usual)
	}
	return usual(g)
}

// Search fills the holes of a function.
func Search(ctx context.Context, p Problem) Result {
	p.Without = cmp.Or(p.Without, ablated)
	return engine.Run(ctx, p, Strategies)
}

// ablated is set only in the build that scripts/ablate makes.
var ablated string

// Entries names what an ablation can take out.
func Entries() (names []string) {
	for _, s := range list([]cover.Policy{{}}) {
		names = append(names, s.Name())
	}
	return slices.Concat(names, law.Entries, engine.Techniques)
}

// What a caller needs of the engine.
type (
	Problem    = engine.Problem
	Verdict    = engine.Verdict
	Refutation = engine.Refutation
	Progress   = engine.Progress
	Result     = engine.Result
)

// The reasons for which a search ends.
const Solved, Exhausted, OutOfEffort, Cancelled = engine.Solved, engine.Exhausted, engine.OutOfEffort, engine.Cancelled
