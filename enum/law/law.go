// Package law finds functions whose laws say more than their types.
//
// A law at one input is a claim, which a program can be run against. ByExecution does
// that for any law: it writes the goal, and those that laws tie to it, while the claims
// run. That is exponential in the size of the answer, so two special cases go to case
// analysis too, which is not. What a law says of one call on any arguments is part of
// the goal's type, and every other strategy runs again with that. And a claim that makes
// just one call is an example, which ByFitting covers as a point.
package law

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
)

const (
	firstClaims  = 24      // of each statement, that every partial program is run against
	spareClaims  = 200     // that a whole program must pass too, which is cheaper than a verdict
	drawsInAll   = 600     // for one statement, since a draw may fail or repeat an input
	fittedClaims = 200     // of all the statements, as points; more would leave no room for random ones
	maxSize      = 60      // of all the programs together
	maxGuards    = 3       // on one path
	maxDepth     = 400     // of the recursion; an input is an integer up to 300, or small data
	maxCalls     = 1000    // for one claim; a program that makes more is neither refuted nor waited for
	drawWork     = 10      // a draw that fails must cost something
	maxScrutinee = 3       // the size of a call that is matched: one on two variables
	matchCost    = 2       // in nodes; less than it takes to write, since most answers have one
	guardCost    = 3       // at least, so that a match goes first
	firstRegret  = 2000000 // the work after which the judge is first shown the best program that failed

	fittingHandicap = 2 // a law about endless inputs seldom has an answer without recursion
)

// termSizes bound the terms of the programs that each job of ByExecution writes. With
// small terms it gets to many branches, and with large ones only to few.
var termSizes = []int{maxSize, 5}

// Entries names the strategies, for an ablation.
var Entries = []string{ByExecution{}.Name(), ByFitting{}.Name()}

// Strategies returns those for a goal that laws reach, given the usual ones for a goal.
func Strategies(g *engine.Goal, usual func(*engine.Goal) []engine.Strategy) (all []engine.Strategy) {
	if restated := g.Restated(); restated != nil {
		for _, s := range usual(restated) {
			all = append(all, asType{s, restated})
		}
	}
	if g.Speaks() {
		all = append(all, usual(g)...)
	}
	t := newTeam(g)
	for _, p := range cover.Policies(t.goals[0]) {
		all = append(all, ByFitting{p, t})
	}
	for _, s := range t.executions() {
		all = append(all, s)
	}
	return all
}

// Executions returns the strategies that run a goal against its own type and its examples, if it has no laws.
func Executions(g *engine.Goal) []ByExecution { return newTeam(g).executions() }

func (t *team) executions() []ByExecution {
	return xslices.Map(t.policies(), func(policies []cover.Policy) ByExecution {
		return ByExecution{slices.MaxFunc(policies, byHandicap), t, policies}
	})
}

func byHandicap(a, b cover.Policy) int { return cmp.Compare(a.Handicap, b.Handicap) }

// policies returns ever wider choices of a policy for each goal, no two of which allow the same terms.
func (t *team) policies() (choices [][]cover.Policy) {
	own := xslices.Map(t.goals, cover.Policies)
	for _, limit := range slices.SortedStableFunc(slices.Values(slices.Concat(own...)), byHandicap) {
		choice := xslices.Map(own, func(all []cover.Policy) cover.Policy {
			return slices.MaxFunc(slices.DeleteFunc(slices.Clone(all), func(p cover.Policy) bool { return p.Handicap > limit.Handicap }), byHandicap)
		})
		if choices == nil || !slices.EqualFunc(choice, choices[len(choices)-1], sameTerms) {
			choices = append(choices, choice)
		}
	}
	return choices
}

func sameTerms(a, b cover.Policy) bool {
	return a.Rules.Arithmetic == b.Rules.Arithmetic && a.Rules.Descent == b.Rules.Descent && slices.Equal(a.Rules.Functions, b.Rules.Functions)
}

// asType is a strategy at work on the goal as its laws restate it.
type asType struct {
	engine.Strategy
	restated *engine.Goal
}

func (s asType) Start(_ *engine.Goal, b engine.Budget) { s.Strategy.Start(s.restated, b) }

func (s asType) String() string {
	const name = "with the laws in its type"
	if policy, ok := s.Strategy.(fmt.Stringer); ok && policy.String() != "" {
		return name + " and " + strings.TrimPrefix(policy.String(), "with ")
	}
	return name
}

// ByFitting covers the claims that make one call, as points. It suits a law that no
// type can say, such as `decode (encode x) = x` for the goal `decode`.
type ByFitting struct {
	cover.Policy
	team *team
}

// Name implements [engine.Strategy].
func (ByFitting) Name() string { return "laws by fitting" }

// Start implements [engine.Strategy].
func (s ByFitting) Start(g *engine.Goal, b engine.Budget) {
	once := slices.DeleteFunc(slices.Clone(s.team.statements), func(s *statement) bool { return !s.callsOnce })
	if g.Body() == nil || len(g.Partners) > 0 || len(once) == 0 || !g.Reading.Partial {
		return
	}
	b.Go(s.Handicap+fittingHandicap, func(j *engine.Job) {
		own := s.team.goals[0]
		s.Rules.SelfCall, s.Confidence, s.Sampling.Examples = space.NoRecursion, engine.Tentative, slices.Clone(own.Examples)
		for _, statement := range once {
			claims := statement.claims(j)
			for _, c := range claims[:min(len(claims), fittedClaims/len(once))] {
				if in := c.AsExample(); in != nil {
					s.Sampling.Examples = append(s.Sampling.Examples, in)
				}
			}
		}
		s.PlanFor(own, nil, own.Holes).Run(j)
	})
}

// ByExecution runs claims on programs with blanks, and fills each blank that one comes to.
type ByExecution struct {
	cover.Policy // the least likely of the policies
	team         *team
	policies     []cover.Policy // one for each goal
}

// Name implements [engine.Strategy].
func (ByExecution) Name() string { return "laws by execution" }

// Start implements [engine.Strategy].
func (s ByExecution) Start(g *engine.Goal, b engine.Budget) {
	for _, largest := range termSizes {
		b.Go(s.Handicap, func(j *engine.Job) {
			if x := s.newExecutor(j, largest); x != nil {
				x.search()
			}
		})
	}
}
