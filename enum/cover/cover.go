// Package cover is counterexample-guided case analysis. It covers a task's
// points one region at a time.
//
//  1. Take the largest point that nothing covers yet, the focus.
//  2. Follow it down paths: matches, on variables or on calls, and conditions.
//     The points that a path cannot tell from the focus are its cell: any branch
//     that is right for the focus must be right for all of them.
//  3. On each path, enumerate terms by size, keeping only those whose
//     preconditions hold on the whole cell, until one meets the goal there.
//     The paths share the time by their cost, so no bound on depth is needed.
//  4. Abduce that term's guard from the points where it is right.
//
// When all points are covered, the cheapest tree of those matches, guards and
// terms is offered. If it is refused, points that refute it are added, or else
// the branch that cannot be proved is barred, and covering resumes.
package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// Strategy writes a whole body that has no examples. Other strategies use
// this package for their own holes.
type Strategy struct{ Policy }

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "case analysis" }

// Start implements [engine.Strategy].
func (s Strategy) Start(g *engine.Goal, b engine.Budget) {
	if g.Body() != nil && len(g.Examples) == 0 {
		s.Fill(g, b)
	}
}

// Fill queues the job that covers a whole body.
func (p Policy) Fill(g *engine.Goal, b engine.Budget) {
	b.Go(p.Handicap, func(j *engine.Job) { p.PlanFor(g, nil, g.Holes).Run(j) })
}

// cover finds leaves for all the points. It keeps those of an earlier round
// that still hold, and reports whether it succeeded.
func (t *Task) cover(j *engine.Job) bool {
	if len(t.leaves) == 0 && t.Uses(engine.BaseCaseFirst) {
		t.coverBaseCase(j)
	}
	for topped := false; ; {
		uncovered := t.reviewLeaves()
		for !uncovered.Empty() {
			if uncovered.Len() < fewPoints && !topped && len(t.leaves) > 0 {
				break
			}
			l := t.findLeaf(j, uncovered, t.bySize(uncovered)[0])
			if l == nil || !l.sure {
				t.restartIfHard(j)
			}
			if l == nil {
				return false
			}
			t.leaves, t.Orders, topped = append(t.leaves, l), l.orders, false
			uncovered = uncovered.Minus(l.region)
			if l.orders&point.AllArguments == 0 && len(l.path.Matches) > 1 {
				t.restartShrinking(j)
			}
		}
		if uncovered.Empty() {
			return true
		}
		if topped = true; !t.topUp(j, topUpDraws, fewPoints) {
			return false
		}
	}
}

// coverBaseCase looks briefly for a leaf at the smallest point. A condition
// must be safe to evaluate at all uncovered points, and one with a recursive
// call on integers is not until the base case is gone.
func (t *Task) coverBaseCase(j *engine.Job) {
	order := t.bySize(t.All())
	if len(order) == 0 || len(t.Steps(space.Path{})) == 0 {
		return
	}
	j.Briefly(baseCaseWork, func(j *engine.Job) {
		if l := t.findLeaf(j, t.All(), order[len(order)-1]); l != nil && l.sure && len(l.path.Matches) == 0 && len(l.guard) < 2 && !l.term.Recursive {
			t.leaves = append(t.leaves, l)
		}
	})
}

// doubtful reports whether some leaf rests on so few points that it is worth
// testing on more before the judge is asked.
func (t *Task) doubtful() bool {
	return slices.ContainsFunc(t.leaves, func(l *leaf) bool {
		return !l.sure || l.region.Len() < 2*fewPoints && len(l.path.Matches)+len(l.guard) > 1
	})
}

// reviewLeaves drops the leaves that new points or a failed proof have refuted,
// and returns the points that the rest leave uncovered.
func (t *Task) reviewLeaves() guard.Set {
	uncovered, old := t.All(), t.leaves
	t.leaves, t.Orders = nil, t.policy.orders
	for _, l := range old {
		if !uncovered.Has(l.focus) {
			continue
		}
		if again := t.assess(l.term, l.path, l.conditions, uncovered, l.focus); again != nil && len(again.guard) <= len(l.guard) {
			t.leaves, t.Orders = append(t.leaves, again), again.orders
			uncovered = uncovered.Minus(again.region)
		}
	}
	return uncovered
}

// topUp looks through more inputs for points at which the leaves give no
// answer, or a wrong one.
func (t *Task) topUp(j *engine.Job, draws, wanted int) bool {
	return t.Draw(j, draws, func(env *space.Env) bool {
		if i := slices.IndexFunc(t.leaves, func(l *leaf) bool { return l.takes(env) }); i >= 0 && env.Satisfies(t.leaves[i].term) {
			return true
		}
		wanted--
		return t.Add(env) && wanted > 0
	})
}

// Covering is greedy, and never takes a leaf back because of what it leaves.
// Instead, at each sign of a bad choice, the plan is restarted, beside itself,
// under a policy that cannot make it.

// restartIfHard is called when the rest is hard to cover. That may be the fault of
// an earlier leaf, so, once, it starts a plan that does without the first
// recursive one.
func (t *Task) restartIfHard(j *engine.Job) {
	i := slices.IndexFunc(t.leaves, func(l *leaf) bool {
		return l.sure && slices.ContainsFunc(l.parts(), func(e *space.Term) bool { return e.Recursive })
	})
	if i >= 0 {
		next := t.policy
		next.excluded = append(slices.Clip(next.excluded), t.leaves[i].term.Fingerprint())
		t.restart(j, hardRest, next, excludingHandicap)
	}
	if t.Orders&point.AllArguments == 0 {
		t.restartShrinking(j)
	}
}

// A cause is a reason to start the task's plan afresh under another policy.
type cause int

const (
	hardRest cause = iota
	growingArgument
	noProof
	causes
)

func (t *Task) restart(j *engine.Job, reason cause, next Policy, handicap float64) {
	if t.replan != nil && !t.restarted[reason] && !j.Stopped() && t.Uses(engine.Restarts) {
		t.restarted[reason] = true
		j.Go(j.Handicap+handicap, func(j *engine.Job) { t.replan(next).Run(j) })
	}
}

// restartShrinking is called when a leaf's recursion lets one argument grow. That
// leaves the other leaves only one argument to shrink, which may not be enough.
func (t *Task) restartShrinking(j *engine.Job) {
	next := t.policy
	next.orders = point.AllArguments
	t.restart(j, growingArgument, next, 0)
}

// restartOpaque is called when a term is right on all real inputs and yet has no
// proof. Others like it will follow, so, once, it starts a plan whose inputs
// obey no more laws than the checker knows.
func (t *Task) restartOpaque(j *engine.Job, above []*space.Match) {
	if j.Handicap += unprovableHandicap; t.policy.Sampling.opaqueBelow > 0 || len(above) == 0 || t.Compiler.GivesRealResults() {
		return
	}
	next := t.policy
	for _, m := range above {
		depth := 1
		for e := m.Scrutinee; e.Op.Kind == space.FieldOp; e = e.Op.Match.Scrutinee {
			depth++
		}
		next.Sampling.opaqueBelow = max(next.Sampling.opaqueBelow, depth)
	}
	t.restart(j, noProof, next, opaqueHandicap)
}
