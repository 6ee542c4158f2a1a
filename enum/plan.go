package enum

import (
	"slices"

	"yilsynth/internal/eval"
	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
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

const deadBranchHandicap = 6

// run proposes programs until one is proved, or none is left.
func (p *plan) run(j *job) {
	p.trees = make([]*branch, len(p.tasks))
	for _, t := range p.tasks {
		if !t.start(j) {
			return
		}
		// A guess that no input gets past has probably made a branch dead.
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
			p.trees[i] = t.reconsider(j, p.trees[i])
			t.shrink(j, p.trees[i], view{}, t.all())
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
	for {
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
}

// asksForInputs reports whether to ask the judge for counterexamples, now that
// random inputs have given none. For data they are dear, and the fault is more
// often in the proof than in the program, so it asks only now and then.
func (p *plan) asksForInputs() bool {
	p.refusals++
	params, _ := point.Flatten(p.Func.Params, p.Func.Result)
	return p.refusals%refusalsPerInquiry == 0 || slices.ContainsFunc(p.tasks, func(t *task) bool { return len(t.sites) < firstSites/8 }) ||
		!slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.DataKind && !t.Sort.IsTuple() })
}

const refusalsPerInquiry = 3

// write returns the fillings. If only is set, every other end is a hole.
func (p *plan) write(only *branch) []syntax.Expr {
	parts := make([]syntax.Expr, len(p.tasks))
	for i, t := range p.tasks {
		parts[i] = t.write(p.trees[i], only)
	}
	return p.assemble(parts)
}

const (
	worldsPerCounterexample = 6
	refutingDraws           = 500
	refutingSites           = 5
)

// refute adds sites at which a tree is wrong, and reports whether it found any.
// It tries the judge's counterexamples, and so many more random inputs.
func (p *plan) refute(j *job, counterexamples [][]eval.Value, draws int) bool {
	found := false
	for i, t := range p.tasks {
		before := len(t.sites)
		keep := func(s *site) bool {
			return s == nil || p.trees[i].right(s) || t.add(s) && len(t.sites) < before+refutingSites
		}
		for _, args := range counterexamples {
			for seed := range uint64(worldsPerCounterexample) {
				if input := p.goal.Given(seed+uint64(before)<<8, args); input != nil && len(t.sites) < before+2 {
					keep(t.locate(input))
				}
			}
		}
		if len(t.sites) > before {
			draws = refutingDraws / 2
		}
		t.draw(j, draws, keep)
		if len(t.sites) > before {
			found, t.doubt = true, t.doubt+0.5
			// A term may have been barred for what these points now show.
			clear(t.barred)
		}
	}
	return found
}

// An outcome is what came of judging the ends of the trees one by one.
type outcome int

const (
	sound  outcome = iota // each was proved
	mended                // each was proved, once those that no point comes to were given a value
	spoilt                // one was not, and will not be proposed again
)

func (p *plan) mend(j *job) outcome {
	result := sound
	for i, t := range p.tasks {
		p.trees[i].ends(nil, func(end *branch, above []*split) {
			if result == spoilt {
				return
			}
			switch {
			case p.judgeEnd(j, end).Proved:
			case end.term == nil && p.supply(j, t, end):
				result = mended
			case end.term != nil:
				t.barred[end.term], result = append(t.barred[end.term], above), spoilt
				t.unprovable(j, above)
			case len(t.sites) == 0 && !t.blind:
				t.goBlind(j)
				result = spoilt
			default:
				j.stopped, result = j.stopped || !p.barLargest(), spoilt
			}
		})
	}
	return result
}

func (p *plan) judgeEnd(j *job, end *branch) Verdict {
	if j.stopped {
		return Verdict{}
	}
	verdict := p.Judge(p.ctx, p.write(end), true)
	j.tick(verdict.work())
	return verdict
}

// supply tries the variables and constants at an end that no point comes to,
// but that the checker cannot show to be unreachable.
func (p *plan) supply(j *job, t *task, end *branch) bool {
	if len(t.sites) == 0 {
		return false
	}
	for _, o := range t.productions(t.goalSort) {
		if len(o.args) == 0 && o.cost == 1 {
			if end.term = t.term(o); p.judgeEnd(j, end).Proved {
				return true
			}
		}
	}
	end.term = nil
	return false
}

// barLargest bars the largest term, a recursive one if there is any, so that
// the next program differs. It reports whether there was a term.
func (p *plan) barLargest() bool {
	var bar func()
	largest := 0
	for i, t := range p.tasks {
		p.trees[i].ends(nil, func(end *branch, above []*split) {
			if end.term == nil {
				return
			}
			size := end.term.size
			if end.term.recursive {
				size *= 100
			}
			if size > largest {
				largest, bar = size, func() { t.barred[end.term] = append(t.barred[end.term], above) }
			}
		})
	}
	if bar != nil {
		bar()
	}
	return bar != nil
}
