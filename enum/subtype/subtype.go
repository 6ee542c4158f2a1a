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
	"math"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// Work is in the engine's units, and each unit of handicap halves a share of the time.
const (
	// The share of the strategy. A query costs as much as a thousand runs on a sample.
	firstLook       = 200_000   // the work of another strategy after which it first asks whether it is needed
	lateStart       = 3_000_000 // the work of all, within which sampling solves nearly all that it ever does
	equalStart      = 8_000_000 // and after which it is more likely stuck than slow
	lateHandicap    = 3         // between the two
	neededHandicap  = -1        // if samples cannot be drawn, or mislead
	exampleHandicap = 3         // more where there are examples, of which the types know nothing
	manyCandidates  = 10_000    // where there is no arithmetic to make so many different, sampling is going round in circles
	hugeTerm        = 60        // and so it is once it tries terms of this size
	manyRefusals    = 10        // of programs that were right on the samples

	// What its steps are counted as: about what they take.
	openWork      = 30_000  // a new inquiry, which checks the measures
	walkWork      = 60      // for each node of a term that the checker walks
	claimWork     = 60      // cutting a claim to size, and looking it up
	queryWork     = 1500    // a query that the memo lacks
	formulaWork   = 25      // more for each formula that it holds
	undecidedWork = 300_000 // one that the solver gives up on
	modelWork     = 5000    // a query for the invariant of a fold, which reads a model
	turnWork      = 40_000  // of one task: a change of place makes the solver take in all its facts again
	inquiryLife   = 6000    // walks, after which their terms are freed

	// The handicaps of tasks, which share the strategy's time.
	matchHandicap     = 1.5  // of a match on a variable
	fieldHandicap     = 1.5  // more for a nested pattern, which is rarer
	unopenedHandicap  = 1.5  // of a term that uses a record only as a whole
	recordHandicap    = 1    // of a match on a call that gives a record, which is there to be opened
	choiceHandicap    = 2    // instead, if it gives something like an option
	recursiveHandicap = 4    // or something like a list, which is mostly passed on
	letHandicap       = 4    // of naming any other result, to test it or to use it twice
	perCall           = 1.5  // more for each call that is bound already
	rankHandicap      = 1.0  // more for each doubling of the number of such choices before it
	armBonus          = 0.75 // less once an arm is solved, which speaks for the match
	deadArmBonus      = 1.5  // and less again if no value gets there, since the match then loses nothing
	sizeHandicap      = 0.6  // for each node of the terms reached
	orderHandicap     = 1    // of a second search, which keeps to other orders of termination
	refusalHandicap   = 1    // for each program that the judge has refused

	// Limits. A cost is in nodes.
	maxCost       = 18 // of a term
	smallTerm     = 4  // up to which the size of the terms reached is no handicap
	maxScrutinee  = 2  // by how much a matched call may cost more than one on variables
	smallCall     = 3  // up to which a matched call is no less likely for its size
	maxDepth      = 5  // matches and lets on one path
	maxRecords    = 8  // that are opened on one path without counting as such
	maxAtoms      = 64 // that guards are made of; each takes a query for each branch
	maxLiterals   = 4  // of the specification's own
	maxRefusals   = 12 // after which the types evidently do not say what is wanted
	maxMetrics    = 6  // that may each be an order of termination
	unlikelyCost  = 3  // of a component that does not seem relevant
	literalCost   = 2  // of a number other than 0, unless a `using` list names it
	operatorCost  = 2  // of arithmetic, which no type refuses until it is complete
	reuseCost     = 1  // more for a variable that the term has used already, and for a constant given to a call
	plainDepth    = 2  // to which applications commonly nest
	nestingCost   = 2  // more for one, for each level below that, and for a recursive call on the result of another
	patternCost   = 2  // of a matched value, built again from its fields
	guardCost     = 2  // of an atom, in a hole for a condition
	branchingCost = 3  // of an `if` or a `match` inside a term
)

// Strategy suits any goal whose type says something, if there is a solver.
type Strategy struct{}

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "subtyping" }

// Start implements [engine.Strategy].
func (Strategy) Start(g *engine.Goal, b engine.Budget) {
	if g.Solver == nil || g.Laws != nil || g.Func.Control || g.Hints.Examples && !g.Func.Result.Refined() {
		return
	}
	wait(g, b, firstLook)
}

// wait queues a job whose turn comes once the others have each had some work,
// or have all ended. It starts the search then, unless sampling looks well.
func wait(g *engine.Goal, b engine.Budget, work int) {
	const shortestTurn = 1000
	b.Go(math.Log2(float64(work)/shortestTurn), func(j *engine.Job) {
		if !needed(g) && g.Work() < lateStart && work < 2*lateStart {
			wait(g, b, 2*work)
			return
		}
		s := newSearch(g, j)
		defer s.close()
		s.run()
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
	if needed(s.Goal) {
		handicap = neededHandicap
	} else if s.Work() < equalStart {
		handicap = lateHandicap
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
func (s *search) run() {
	s.job.Handicap = s.share()
	if !s.open() {
		return
	}
	s.restart()
	for !s.job.Stopped() {
		s.job.Handicap = s.share()
		if s.walks > inquiryLife && !s.open() {
			return
		}
		t := s.nextTask()
		if t == nil {
			return
		}
		before := s.job.Work()
		for t.live() && s.job.Work() < before+turnWork && s.job.Tick(1) {
			t.ended = !t.step(t)
		}
		t.work += s.job.Work() - before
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
