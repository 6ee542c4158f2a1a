// Package subtype searches by the types alone, in the manner of Synquid
// (Polikarpova, Kuraj and Solar-Lezama, "Program Synthesis from Polymorphic
// Refinement Types", 2016). It runs no program and draws no sample: it asks the
// checker's own rules what a partial program would have to meet, and the solver
// whether it can. docs/subtyping.md tells how.
//
// The goal's type is pushed into lambdas, matches and branches (branch.go). At
// each branch, applications are built from the head down (enumerate.go) out of
// what has the right simple type (vocabulary.go), and refused as soon as a
// subtyping query fails (oracle.go, claim.go). A term that is right in one case
// gets the weakest guard under which it is right (guard.go).
package subtype

import (
	"cmp"
	"math"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// Strategy suits any goal whose type says something, if there is a solver.
type Strategy struct {
	life int // if not 0, in place of inquiryLife
}

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "subtyping" }

// Start implements [engine.Strategy].
func (st Strategy) Start(g *engine.Goal, b engine.Budget) {
	if g.Solver == nil || g.Laws != nil || g.Func.Control || g.Hints.Examples && !g.Func.Result.Refined() {
		return
	}
	st.wait(g, b, firstLook)
}

// wait queues a job whose turn comes once the others have each had some work,
// or have all ended. It starts the search then, unless sampling looks well.
func (st Strategy) wait(g *engine.Goal, b engine.Budget, work int) {
	const shortestTurn = 1000
	b.Go(math.Log2(float64(work)/shortestTurn), func(j *engine.Job) {
		if !needed(g) && g.Work() < lateStart && work < lateStart {
			st.wait(g, b, work+work/4)
			return
		}
		s := newSearch(g, j)
		defer s.close()
		s.run(cmp.Or(st.life, inquiryLife))
	})
}

// needed reports whether the strategies that sample are in trouble, or are likely to be.
func needed(g *engine.Goal) bool {
	switch {
	case g.LacksSamples():
		return true
	case g.Hints.Examples:
		return false
	case !g.Dialect.Primitives && g.Stats.Candidates > manyCandidates, g.Stats.Size > hugeTerm:
		return true
	}
	return len(g.Func.PredVars) > 0 || g.Refusals != nil && g.Refusals() >= manyRefusals
}

// share returns the handicap of the whole strategy, as things stand.
func (s *search) share() (handicap float64) {
	switch {
	case needed(s.Goal):
		handicap = neededHandicap
	case s.Work() < stuckAfter:
		handicap = lateHandicap
	default:
		handicap = stuckHandicap
	}
	if s.Hints.Examples {
		handicap += exampleHandicap
	}
	return handicap + refusalHandicap*float64(len(s.barred))
}

// A search is the strategy at work on one goal.
type search struct {
	*engine.Goal
	*oracle
	job    *engine.Job
	self   *typed.Func // the goal's function, with all the parameters that an answer gives it
	words  *vocabulary
	tasks  []*task
	root   *alternative
	hedged bool

	annotations map[*typed.Hole]*typed.Annot // of the holes that are branches
	leaves      map[typed.Expr]bool          // the terms that have been taken for branches
	barred      map[string]bool              // those that the judge has refused, as text
}

func newSearch(g *engine.Goal, j *engine.Job) *search {
	s := &search{Goal: g, job: j, self: uncurried(g.Func), leaves: map[typed.Expr]bool{}, barred: map[string]bool{}, annotations: map[*typed.Hole]*typed.Annot{}}
	s.words = newVocabulary(g, s.self)
	s.oracle = &oracle{goal: g, job: j, group: s.words.group}
	return s
}

// run gives turns to the tasks, until the judge is content or none is left.
func (s *search) run(life int) {
	s.job.Handicap = s.share()
	if !s.open() {
		return
	}
	s.restart()
	for !s.job.Stopped() {
		s.job.Handicap = s.share()
		if s.symbols > life && !s.open() {
			return
		}
		t := s.nextTask()
		if t == nil {
			return
		}
		s.give(t, turnWork)
	}
}

// restart drops all the tasks, and starts again from the top. The memo makes that cheap.
func (s *search) restart() {
	s.root, s.hedged = &alternative{}, false
	s.solveBody(anyOrder, 0)
}

// hedge is told the orders in which a term ends. A term that lets an argument grow
// binds all the rest to its order, so a second search does without that one.
func (s *search) hedge(taken orders) {
	if taken&jointOrder == 0 && !s.hedged {
		s.hedged = true
		s.later(s.root, orderHandicap, func() { s.solveBody(anyOrder&^taken, orderHandicap) })
	}
}

// offer hands the judge a program. If it is refused, one of its branches is barred.
func (s *search) offer(filled fillings) {
	confidence := engine.Final
	if s.Hints.Examples {
		confidence = engine.Tentative
	}
	s.root.dropped = true
	verdict := s.Offer(s.job, s.write(filled, nil), confidence)
	if verdict.Proved && !verdict.Skipped || len(s.barred) == maxRefusals {
		return
	}
	var leaves []typed.Expr
	for _, h := range holesOf(s.self.Body) {
		leaves = append(leaves, s.leavesOf(filled[h])...)
	}
	if len(leaves) == 0 {
		return
	}
	guilty := len(leaves) - 1
	for i := 0; i < guilty && !verdict.Proved; i++ {
		if !s.Check(s.job, s.write(filled, leaves[i])).Proved {
			guilty = i
		}
	}
	if text := spelling(leaves[guilty]); !s.barred[text] {
		s.barred[text] = true
		s.restart()
	}
}

func (s *search) leavesOf(e typed.Expr) []typed.Expr {
	if s.leaves[e] {
		return []typed.Expr{e}
	}
	return slices.Concat(xslices.Map(typed.Children(e), s.leavesOf)...)
}

// spelling returns a text for e that is the same after a restart.
func spelling(e typed.Expr) string { return writer{}.text(e) }
