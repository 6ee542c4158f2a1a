// Package sketch fills the holes of a partial program.
//
// A hole is last if no hole is evaluated after it. Whether a value is right
// for such a hole can be told by running the rest of the body, so each last
// hole is a task of its own. The other holes have no such test. For each in
// turn every term is guessed that breaks nothing on the way to the next hole.
package sketch

import (
	"math"
	"slices"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/fold"
	"yilsynth/enum/space"
)

const (
	guessPoints       = 64 // that tell guesses apart: many, since a condition may hold at few
	recursiveHandicap = 5  // of a condition that recurs: a plain one reads better, and is quicker to run
)

// Strategy suits a body that is partly written.
type Strategy struct{ cover.Policy }

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "sketch" }

// Start implements [engine.Strategy].
func (s Strategy) Start(g *engine.Goal, b engine.Budget) {
	if g.Body() != nil {
		return
	}
	handicap := s.Handicap
	if fold.StartSketched(g, b, s.Policy) {
		handicap += fold.Handicap
	}
	var early, last []*engine.Hole
	for _, h := range g.Holes {
		switch {
		case !h.Last:
			early = append(early, h)
		case g.Only == nil || g.Only == h.Expr:
			last = append(last, h)
		}
	}
	b.Go(handicap, func(j *engine.Job) { s.guess(g, j, nil, early, last) })
}

// guess enumerates terms for the first of the early holes, and starts a job to
// go on from each. With none left, it searches for the last holes.
func (s Strategy) guess(g *engine.Goal, j *engine.Job, guesses []cover.Guess, early, last []*engine.Hole) {
	if len(early) == 0 {
		s.PlanFor(g, guesses, last).Run(j)
		return
	}
	t := s.TaskFor(g, early[0], guesses)
	if !t.Start(j) {
		return
	}
	if len(t.Envs) == 0 && early[0].Deferred {
		t.Unconstrain(j)
	}
	sample := t.EnvsAt(t.Spread(t.All(), guessPoints))
	b, handicap, rank := t.NewBank(space.Path{}, sample, len(sample), j.Tick), j.Handicap, 0
	defer b.Release()
	b.Branching = g.Dialect.InlineIf
	for size, idle := 1, 0; idle < space.MaxIdleSizes && !b.Stopped() && len(sample) > 0; size++ {
		idle++
		g.Stats.Size = max(g.Stats.Size, size)
		for _, entry := range b.Terms(t.Result.ID, size) {
			idle = 0
			g.Stats.Candidates++
			e := t.Adopt(entry.Op, entry.Args)
			if more := append(slices.Clip(guesses), cover.Guess{Hole: early[0], Grammar: t.Grammar, Term: e}); survives(t, j, more) {
				rank++
				later := handicap + math.Log2(float64(rank))
				if early[0].Condition && e.Recursive {
					later += recursiveHandicap
				}
				j.Go(later, func(j *engine.Job) { s.guess(g, j, more, early[1:], last) })
			}
		}
	}
}

// survives reports whether the body, with the guesses, goes wrong at no point.
// A condition must also come out both ways, or a branch would be dead.
func survives(t *cover.Task, j *engine.Job, guesses []cover.Guess) bool {
	newest := guesses[len(guesses)-1]
	if newest.Hole.Condition {
		if holds := t.TruthOf(newest.Term, t.All()).Holds; holds.Empty() || holds == t.All() {
			return false
		}
	}
	return !slices.ContainsFunc(t.Envs, func(env *space.Env) bool {
		return !j.Tick(space.CallWork) || !env.Input.Run(cover.Filler(env.Input, guesses, nil))
	})
}
