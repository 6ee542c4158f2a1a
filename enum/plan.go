package enum

import (
	"slices"

	"yilsynth/internal/syntax"
)

// A plan is a way to fill the holes: tasks whose answers do not depend on each
// other, and how to put those together.
type plan struct {
	strategy
	tasks    []*task
	assemble func(parts []syntax.Expr) []syntax.Expr
	trees    []*branch
	repaired bool
	refusals int
}

// work is about what a verdict has cost.
func (v Verdict) work() int {
	if v.Undecided {
		return 3000000
	}
	return 20000
}

// A guess that no input gets past has probably made a branch dead.
const deadBranchHandicap = 6

// run proposes programs until one is proved, or none is left.
func (p *plan) run(j *job) {
	p.trees = make([]*branch, len(p.tasks))
	for _, t := range p.tasks {
		if !t.start(j) {
			return
		}
		if len(t.sites) == 0 && len(p.tasks) > 1 {
			j.handicap += deadBranchHandicap
		}
	}
	for {
		for i, t := range p.tasks {
			if !t.cover(j) {
				return
			}
			if p.trees[i] = t.arrange(); p.trees[i] == nil {
				return
			}
			t.joinGuards(p.trees[i])
		}
		if slices.ContainsFunc(p.tasks, (*task).doubtful) && p.refute(j, nil, refutingDraws/2) {
			continue
		}
		if !p.try(j) {
			return
		}
	}
}

// try submits the trees, and reports whether there is reason to search on.
func (p *plan) try(j *job) bool {
	for !j.stopped {
		fillings := p.write(nil)
		verdict := p.Judge(p.ctx, fillings, false)
		if verdict.Proved {
			return !p.accept(fillings) && p.barLargest()
		}
		if !j.tick(verdict.work()) {
			return false
		}
		if p.refute(j, nil, refutingDraws) || verdict.Inputs != nil && p.asksForInputs() && p.refute(j, verdict.Inputs(), 0) {
			return true
		}
		switch p.mend(j) {
		case spoilt:
			return !j.stopped
		case sound:
			// Each branch holds alone: they differ in their order, or fail an example.
			if j.handicap += 0.5; p.ignoresExamples && !p.repaired {
				p.repaired = true
				p.startRepair(j.handicap - 1)
			}
			return p.barLargest()
		}
	}
	return false
}

// write returns the fillings. If only is set, every other end is a hole.
func (p *plan) write(only *branch) []syntax.Expr {
	parts := make([]syntax.Expr, len(p.tasks))
	for i, t := range p.tasks {
		parts[i] = t.write(p.trees[i], only)
	}
	return p.assemble(parts)
}
