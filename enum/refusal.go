package enum

import (
	"slices"

	"yilsynth/internal/eval"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// This file learns from a program that the judge has refused: either it is
// wrong at some point that was not sampled, or some branch has no proof.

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
