package driver

import (
	"context"
	"fmt"
	"slices"

	"yilsynth/enum/spec"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/internal/proof/induct"
)

// A law waits until the last hole that it reaches is filled, and is judged with that answer.
// So that the first answer does not leave the last with none, goals that laws tie together are
// searched for together. The first keeps its part of what is found, and proposes the rest to
// the others, whose own judges then have the last word.

// tieByLaws notes which goals each law ties together.
func tieByLaws(p *typed.Program, goals []*goal) {
	for _, law := range p.Laws {
		open := spec.OpenIn(law)
		for _, g := range goals {
			if slices.Contains(open, g.Func) {
				g.laws = append(g.laws, lawOf{law, open})
			}
		}
	}
}

// A lawOf is a law that reaches a goal.
type lawOf struct {
	*typed.Law
	open []*typed.Func // all the functions with holes that it reaches
}

// tiedTo reports whether a law reaches both g and another function with holes.
func (g *goal) tiedTo(f *typed.Func) bool {
	return f != g.Func && slices.ContainsFunc(g.laws, func(l lawOf) bool { return slices.Contains(l.open, f) })
}

// selfSufficiency ranks how much is said of a goal alone. Of two that are tied, the higher goes first.
func (g *goal) selfSufficiency() int {
	switch {
	case g.IsDependent():
		return 2
	case g.examples != nil || slices.ContainsFunc(g.laws, func(l lawOf) bool { return len(l.open) == 1 }):
		return 1
	}
	return 0
}

// tiedAfter returns the goals after one turn that laws tie to its goal, directly or through each other.
func (r *run) tiedAfter(turn int) (partners []*typed.Func) {
	if r.goals[turn].laws == nil {
		return nil
	}
	team := []*goal{r.goals[turn]}
	for i := 0; i < len(team); i++ {
		for _, later := range r.goals[turn+1:] {
			if team[i].tiedTo(later.Func) && !slices.Contains(team, later) {
				team, partners = append(team, later), append(partners, later.Func)
			}
		}
	}
	return partners
}

// implied returns what the laws say of each result of a goal, in the version of the file that it is in.
func implied(version *File, f *typed.Func) []typed.Expr {
	r := spec.ReadLaws(version.Program, f)
	return slices.Concat(r.Promises, r.Cases)
}

// holes returns those that a search may fill: the goal's, and then its partners'.
func (j *judge) holes() []*typed.Hole {
	holes := j.goal.Holes
	for _, f := range j.kit.partners {
		holes = append(slices.Clip(holes), f.Holes...)
	}
	return holes
}

// proposals returns the fillings of a trial that are for the goal's partners.
func (j *judge) proposals(t *trial) map[*typed.Hole]syntax.Expr {
	proposed := map[*typed.Hole]syntax.Expr{}
	for i := len(j.goal.Holes); i < len(t.fillings); i++ {
		proposed[j.holes()[i]] = t.fillings[i]
	}
	return proposed
}

// proposed returns the outcome of what an earlier search has found for a goal, or nil if that will not do.
func (r *run) proposed(ctx context.Context, s *search) *outcome {
	if s.goal.laws == nil {
		return nil
	}
	for _, earlier := range slices.Backward(r.goals) {
		if earlier.outcome == nil || earlier.outcome.answer == nil {
			continue
		}
		var fillings []syntax.Expr
		for _, hole := range s.judge.holes() {
			fillings = append(fillings, earlier.outcome.answer.proposals[hole])
		}
		if slices.Contains(fillings, nil) {
			continue
		}
		if t := s.judge.recheck(ctx, fillings); t.accepted {
			r.Account.proposed(s.goal, earlier)
			return s.judge.solved(t)
		}
	}
	return nil
}

// unsettled returns the outcome of a goal whose answer could not be held to a law, or nil.
func (r *run) unsettled(g *goal) *outcome {
	for _, law := range g.laws {
		if i := slices.IndexFunc(law.open, func(f *typed.Func) bool { return r.unsolved[f] }); i >= 0 {
			return g.unsolved(Undecided, fmt.Sprintf("`%s` is left open, because the law `%s` ties it to `%s`, which has no answer", g.Name, law.Name, law.open[i].Name))
		}
	}
	return nil
}

// answered returns the goals that have been solved so far.
func (r *run) answered() []*goal {
	return slices.DeleteFunc(slices.Clone(r.goals), func(g *goal) bool { return g.outcome == nil || g.outcome.answer == nil })
}

// restsOn returns a note for each answer that laws tie a goal to, or that its type calls.
func (r *run) restsOn(g *goal) (notes []diag.Note) {
	for _, earlier := range r.answered() {
		var what string
		switch {
		case g.tiedTo(earlier.Func):
			what = "a law also"
		case slices.Contains(goalsInFormulas(g.Func), earlier.Func):
			what = "this type"
		default:
			continue
		}
		text := fmt.Sprintf("%s rests on the answer to `%s`; if that is not the one you meant, say more about it", what, earlier.Name)
		notes = append(notes, diag.Note{Label: "note", Text: text, Span: earlier.NameSpan})
	}
	return notes
}

// unprovedLaws reports the laws that were left for the answers to settle, and that none has.
func (r *run) unprovedLaws() (list diag.List) {
	for i, law := range r.base.Program.Laws {
		proves := func(g *goal) bool { return g.outcome.answer != nil && slices.Contains(g.outcome.answer.laws, i) }
		if !law.Waits() || slices.ContainsFunc(r.goals, proves) {
			continue
		}
		var notes []diag.Note
		for _, f := range spec.OpenIn(r.filled.Program.Laws[i]) {
			notes = append(notes, diag.Note{Label: "why", Text: "`" + f.Name + "` still has a hole"})
		}
		list.Add(diag.Undecided, law.NameSpan, "undecided: cannot prove the law `"+law.Name+"`", notes...)
	}
	return list
}

// prove checks a trial. The first that only lacks the proof of a law is the likeliest to be
// right, so it is checked again, with a thorough attempt at induction.
func (j *judge) prove(ctx context.Context, t *trial, opts check.Options) *check.Report {
	report := check.Program(ctx, j.run.z3, t.file.Program, opts)
	class, failed := Gravest(report.Diagnostics)
	hard := func(law *typed.Law) bool {
		proved, checked := report.Laws[law]
		return checked && !proved && isRecursive(law)
	}
	if j.insisted || opts.Effort == induct.None || !failed || class != diag.Undecided || !slices.ContainsFunc(t.file.Program.Laws, hard) || ctx.Err() != nil {
		return report
	}
	j.heedLaws(&trial{edits: t.edits, file: t.file}, report) // in case the time runs out
	j.insisted, opts.Effort = true, induct.Thorough
	return check.Program(ctx, j.run.z3, t.file.Program, opts)
}

// isRecursive reports whether a law speaks of anything that an induction could follow.
func isRecursive(law *typed.Law) bool {
	var reach typed.Reach
	reach.AddMeasure(law.Measure)
	return slices.ContainsFunc(reach.Measures, func(m *typed.Measure) bool { return m.Group != nil })
}
