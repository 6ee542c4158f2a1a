package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A Plan is a way to fill the holes: tasks whose answers do not depend on each
// other, and how to put those together.
type Plan struct {
	*engine.Goal
	Policy   Policy
	Tasks    []*Task
	Assemble func(parts []syntax.Expr) []syntax.Expr
	Trees    []*space.Tree
	repaired bool
	refusals int
}

// Run proposes programs until one is proved, or none is left.
func (p *Plan) Run(j *engine.Job) {
	p.Watch(j, p)
	p.Trees = make([]*space.Tree, len(p.Tasks))
	for _, t := range p.Tasks {
		if !t.Start(j) {
			return
		}
		if len(t.Envs) == 0 && len(p.Tasks) > 1 {
			j.Handicap += deadBranchHandicap
		}
	}
	for {
		for i, t := range p.Tasks {
			if !t.cover(j) {
				return
			}
			if p.Trees[i] = t.arrange(); p.Trees[i] == nil {
				return
			}
			t.tidy(p.Trees[i], t.All())
		}
		if !p.passesTests(j) {
			continue
		}
		if !p.Try(j) {
			return
		}
	}
}

// Try submits the trees, and reports whether there is reason to search on.
func (p *Plan) Try(j *engine.Job) bool {
	for !j.Stopped() {
		verdict := p.Offer(j, p.write(nil), p.Policy.Confidence)
		if verdict.Proved {
			return verdict.Skipped && p.barLargest()
		}
		if j.Stopped() {
			return false
		}
		if p.refute(j, nil, refutingDraws) || verdict.Inputs != nil && p.asksForInputs() && p.refute(j, verdict.Inputs(), 0) {
			return true
		}
		switch p.judgeBranches(j) {
		case failed:
			return !j.Stopped()
		case proved:
			// Each branch holds alone: they differ in their order, or fail an example.
			if j.Handicap += refusedHandicap; p.Policy.Repair != nil && !p.repaired {
				p.repaired = true
				p.Policy.Repair(j, p)
			}
			return p.barLargest()
		}
	}
	return false
}

// write returns the fillings. If only is set, every other end is a hole.
func (p *Plan) write(only *space.Tree) []syntax.Expr {
	parts := make([]syntax.Expr, len(p.Tasks))
	for i, t := range p.Tasks {
		parts[i] = write.Tree(t.Grammar, p.Trees[i], only)
	}
	return p.Assemble(parts)
}

// A Guess is a term for a hole that is not last.
type Guess struct {
	Hole    *engine.Hole
	Grammar *space.Grammar
	Term    *space.Term
}

// Filler evaluates the guesses, and leaves the other holes to rest.
func Filler(input *point.Input, guesses []Guess, rest point.Filler) point.Filler {
	return func(hole *typed.Hole, scope func(*typed.Var) point.Value) (point.Value, bool) {
		if i := slices.IndexFunc(guesses, func(g Guess) bool { return g.Hole.Expr == hole }); i >= 0 {
			return guesses[i].Grammar.EnvAt(input, scope).Value(guesses[i].Term), true
		}
		if rest == nil {
			return point.Value{}, false
		}
		return rest(hole, scope)
	}
}

// PlanFor returns the plan that fills the last holes, after guesses for the others.
func (policy Policy) PlanFor(g *engine.Goal, guesses []Guess, last []*engine.Hole) *Plan {
	p := &Plan{Goal: g, Policy: policy}
	for _, hole := range last {
		t := policy.TaskFor(g, hole, guesses)
		t.replan = func(other Policy) *Plan { return other.PlanFor(g, guesses, last) }
		p.Tasks = append(p.Tasks, t)
	}
	p.Assemble = func(parts []syntax.Expr) []syntax.Expr {
		fillings := make([]syntax.Expr, len(g.Func.Holes))
		for _, fixed := range guesses {
			fillings[slices.Index(g.Func.Holes, fixed.Hole.Expr)] = write.Tree(fixed.Grammar, &space.Tree{Term: fixed.Term}, nil)
		}
		for i, hole := range last {
			fillings[slices.Index(g.Func.Holes, hole.Expr)] = write.Lambda(p.Tasks[i].Binders, parts[i])
		}
		return fillings
	}
	return p
}

// TaskFor returns the task for a hole, whose points are found by running the body.
func (policy Policy) TaskFor(g *engine.Goal, h *engine.Hole, guesses []Guess) *Task {
	t := policy.NewTask(space.GrammarAt(g, policy.Rules, h))
	t.Locate = func(input *point.Input) *space.Env {
		var at *space.Env
		input.Run(Filler(input, guesses, func(hole *typed.Hole, scope func(*typed.Var) point.Value) (point.Value, bool) {
			if hole == h.Expr {
				at = t.EnvAt(input, scope)
			}
			return point.Value{}, false
		}))
		switch {
		case at == nil:
		case h.Tail:
			at.Accepts, at.Final = input.Accepts, !g.Hints.Examples && !g.Hints.Demands
		default:
			at.Accepts = func(v point.Value) bool {
				return input.Run(Filler(input, guesses, func(hole *typed.Hole, _ func(*typed.Var) point.Value) (point.Value, bool) {
					return v, hole == h.Expr
				}))
			}
		}
		return at
	}
	return t
}
