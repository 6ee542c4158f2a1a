package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/enum/spec"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// A Policy is a bet on what the answer looks like. Strategies run under
// several side by side, and between them these leave nothing out.
type Policy struct {
	name     string
	Handicap float64
	Rules    space.Rules
	leaves   leafPolicy
	Sampling sampling

	orders   point.Orders // those in which the recursion may end
	excluded []uint64     // the fingerprints of terms that no leaf may be

	Confidence engine.Confidence
	// Repair, if set, is given the first program that meets the type and is refused all the same.
	Repair func(*engine.Job, *Plan)
}

// String says how the policy differs from the likeliest one.
func (p Policy) String() string { return p.name }

// A sampling is a policy for which points a task works on.
type sampling struct {
	Examples    []*point.Input // taken before the random inputs
	opaqueBelow int            // if not 0, the depth below which half the inputs are opaque
	forData     int            // how many points tell a bank's terms apart, if the goal is data
}

// Policies returns those that suit a goal. One of them has no handicap.
func Policies(g *engine.Goal) (all []Policy) {
	add := func(p Policy, handicap float64, name string) {
		p.Handicap, p.name = handicap, name
		all = append(all, p)
	}
	widest := Policy{
		Rules:  space.Rules{Functions: slices.Concat(g.Components, g.Peers), Arithmetic: space.FullArithmetic{}, SelfCall: space.OwnRecursion},
		leaves: anyLeaves{}, Sampling: sampling{Examples: g.Examples, forData: BankPoints}, orders: point.AnyOrder,
	}
	if !g.Dialect.Primitives {
		widest.Sampling.forData = bankPointsForData
	}
	first := widest
	if first.Rules.Functions = g.Likely; takesDataAndInteger(g) {
		first.Rules.Descent = point.OnData
	}
	free := slices.ContainsFunc(g.Func.Holes, func(h *typed.Hole) bool { return h.Using == nil })
	switch {
	case !g.Dialect.Primitives || g.Hints.Examples:
	case free && buildsData(g) && g.Uses(engine.CountingFirst):
		if g.Hints.Integers || len(g.Likely) > 0 {
			add(first, arithmeticHandicap, "with all arithmetic")
		}
		first.Rules.Arithmetic, first.Sampling.forData = space.Counting{}, bankPointsForData
	case g.Hints.Calculates && g.Uses(engine.BroadFirst):
		add(first, narrowHandicap, "with rare cases too")
		first.leaves = broadLeaves{}
	}
	add(first, 0, "")
	if g.Compiled.HasBounds() {
		widest.Rules.Descent = point.ToABound
	}
	changes := g.Dialect.Primitives && takesFunction(g)
	if changes {
		widest.Rules.SelfCall = space.AnyRecursion
	}
	if changes || first.Rules.Descent != widest.Rules.Descent || free && len(g.Likely) < len(widest.Rules.Functions) {
		add(widest, unlikelyHandicap, "with unlikely calls too")
	}
	return all
}

func isData(t *typed.Type) bool { return t.Sort.Kind == typed.DataKind && !t.Sort.IsTuple() }

func takesDataAndInteger(g *engine.Goal) bool {
	params, _ := g.Func.Uncurried()
	return slices.ContainsFunc(params, isData) &&
		slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.IntKind && t.Where == nil })
}

func takesFunction(g *engine.Goal) bool {
	return slices.ContainsFunc(g.Func.Sort.Params(), func(s *typed.Sort) bool { return s.Kind == typed.FuncKind })
}

// buildsData reports whether each hole is for a value of a datatype,
// or a tuple of them. Arithmetic then has little to do, and much room to do it in.
func buildsData(g *engine.Goal) bool {
	var allData func(*typed.Sort) bool
	allData = func(t *typed.Sort) bool {
		_, t = space.Uncurry(t)
		return t.Kind == typed.DataKind && (!t.IsTuple() || !slices.ContainsFunc(t.Args, func(part *typed.Sort) bool { return !allData(part) }))
	}
	return !slices.ContainsFunc(g.Func.Holes, func(h *typed.Hole) bool { return !allData(h.Sort) })
}

// A leafPolicy says which leaves a task may use.
type leafPolicy interface {
	// lastLevel is the last of the levels of conditions, or 0 if no leaf has a guard.
	lastLevel(*spec.Hints) int
	// admits judges a leaf, given the points on its path and all that are left.
	admits(t *Task, l *leaf, points, uncovered guard.Set) bool
}

type anyLeaves struct{}

func (anyLeaves) lastLevel(*spec.Hints) int                      { return len(levels) - 1 }
func (anyLeaves) admits(*Task, *leaf, guard.Set, guard.Set) bool { return true }

// Among integers a term is easily right on a few points by luck. broadLeaves
// takes only one that covers a fair part of its path's points, with one simple
// test or with tests that the specification itself makes.
type broadLeaves struct{}

// An equation over data alone, with no condition in it, is most likely solved by matches.
func (broadLeaves) lastLevel(s *spec.Hints) int {
	if s.Conditional || s.CountsDown {
		return broadLevel
	}
	return 0
}

func (broadLeaves) admits(t *Task, l *leaf, points, uncovered guard.Set) bool {
	suggested, others, covered := t.suggested(l.path), 0, l.region.Len()
	for _, lit := range l.guard {
		if !slices.Contains(suggested, lit.Term) {
			others++
		}
	}
	return broadOfAll*covered >= uncovered.Len() && (others <= 1 && broadOfPath*covered >= points.Len() || others == 0 && t.Hints.Conditional)
}
