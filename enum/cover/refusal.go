package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/lang/eval"
)

// This file learns from a program that the judge has refused: either it is
// wrong at some point that was not sampled, or some branch has no proof.

// asksForInputs reports whether to ask the judge for counterexamples, now that
// random inputs have given none. For data it asks only now and then.
func (p *Plan) asksForInputs() bool {
	p.refusals++
	params, _ := p.Func.Uncurried()
	return p.refusals%refusalsPerInquiry == 0 || slices.ContainsFunc(p.Tasks, func(t *Task) bool { return len(t.Envs) < firstPoints/8 }) ||
		!slices.ContainsFunc(params, isData)
}

// refute adds points at which a tree is wrong, and reports whether it found any.
// It tries the judge's counterexamples, and so many more random inputs.
func (p *Plan) refute(j *engine.Job, counterexamples [][]eval.Value, draws int) bool {
	found := false
	for i, t := range p.Tasks {
		before := len(t.Envs)
		keep := func(env *space.Env) bool {
			return env == nil || p.Trees[i].Satisfies(env) || t.Add(env) && len(t.Envs) < before+refutingPoints
		}
		for _, args := range counterexamples {
			for seed := range uint64(worldsPerCounterexample) {
				if input := p.Compiled.Given(seed+uint64(before)<<8, args); input != nil && len(t.Envs) < before+2 {
					keep(t.Locate(input))
				}
			}
		}
		if len(t.Envs) > before {
			draws = refutingDraws / 2
		}
		t.Draw(j, draws, keep)
		if len(t.Envs) > before {
			found, t.doubt = true, t.doubt+patiencePerRefutation
			// A term may have been barred for what these points now show.
			clear(t.barred)
		}
	}
	return found
}

// An outcome is what came of judging the ends of the trees one by one.
type outcome int

const (
	proved    outcome = iota // each was proved
	completed                // each was proved, once those that no point comes to were given a value
	failed                   // one was not, and will not be proposed again
)

func (p *Plan) judgeBranches(j *engine.Job) outcome {
	result := proved
	for i, t := range p.Tasks {
		p.Trees[i].Ends(nil, func(end *space.Tree, above []*space.Match) {
			if result == failed {
				return
			}
			switch {
			case p.judgeEnd(j, end).Proved:
			case end.Term == nil && p.fillDeadEnd(j, t, end):
				result = completed
			case end.Term != nil:
				t.barred[end.Term], result = append(t.barred[end.Term], above), failed
				t.restartOpaque(j, above)
			case len(t.Envs) == 0 && !t.unconstrained:
				t.Unconstrain(j)
				result = failed
			default:
				if result = failed; j.Stopped() || !p.barLargest() {
					j.GiveUp()
				}
			}
		})
	}
	return result
}

func (p *Plan) judgeEnd(j *engine.Job, end *space.Tree) engine.Verdict {
	if j.Stopped() {
		return engine.Verdict{}
	}
	return p.Check(j, p.write(end))
}

// fillDeadEnd tries the variables and constants at an end that no point comes to,
// but that the checker cannot show to be unreachable.
func (p *Plan) fillDeadEnd(j *engine.Job, t *Task, end *space.Tree) bool {
	if len(t.Envs) == 0 {
		return false
	}
	for _, o := range t.Productions(t.Result) {
		if len(o.Args) == 0 && o.Cost == 1 {
			if end.Term = t.Term(o); p.judgeEnd(j, end).Proved {
				return true
			}
		}
	}
	end.Term = nil
	return false
}

// barLargest bars the largest term, a recursive one if there is any, so that
// the next program differs. It reports whether there was a term.
func (p *Plan) barLargest() bool {
	var bar func()
	largest := 0
	for i, t := range p.Tasks {
		p.Trees[i].Ends(nil, func(end *space.Tree, above []*space.Match) {
			if end.Term == nil {
				return
			}
			size := end.Term.Size
			if end.Term.Recursive {
				size *= 100
			}
			if size > largest {
				largest, bar = size, func() { t.barred[end.Term] = append(t.barred[end.Term], above) }
			}
		})
	}
	if bar != nil {
		bar()
	}
	return bar != nil
}
