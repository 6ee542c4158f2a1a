package engine

import (
	"fmt"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// A Report tells people how a search went. Keeping one evaluates nothing and
// asks the judge nothing, so it changes no answer.
type Report struct {
	Shares  []*Share // of the strategies that had a turn, in the order of the list
	Winner  *Share   // nil unless there is an answer
	Refused *Refusal // the last program that the judge refused, which has learnt from the others
	Partial *Partial // if there is no answer, the draft that got furthest, if any

	drafts []draftBy
}

// A Share is what one strategy got and gave.
type Share struct {
	Strategy string
	Policy   string // if the strategy is a [fmt.Stringer]
	Work     int
	Offers   int
}

// A Refusal is a whole program that was not proved.
type Refusal struct {
	By       *Share
	Fillings []syntax.Expr
	Why      diag.List
}

// A Partial is a program with holes left in it.
type Partial struct {
	By           *Share
	Fillings     []syntax.Expr
	Covered, All int    // the points at which it is right, of those that it was tried at
	Missed       string // the smallest input that comes to a hole
}

// A Draft is a program that a job is building. It is read after the job has
// ended, perhaps in mid-step, and so must not be evaluated.
type Draft interface {
	Coverage() (covered, all int)
	Write() (fillings []syntax.Expr, missed string)
}

type draftBy struct {
	Draft
	by *Share
}

// Watch notes a draft for the report, if one is kept.
func (g *Goal) Watch(j *Job, d Draft) {
	if g.report != nil {
		g.report.drafts = append(g.report.drafts, draftBy{d, j.share})
	}
}

// open returns the share of a strategy that is about to start.
func (r *Report) open(s Strategy) *Share {
	if r == nil {
		return nil
	}
	share := &Share{Strategy: s.Name()}
	if policy, ok := s.(fmt.Stringer); ok {
		share.Policy = policy.String()
	}
	r.Shares = append(r.Shares, share)
	return share
}

func (g *Goal) reportOffer(by *Share, fillings []syntax.Expr, verdict Verdict) {
	r := g.report
	if r == nil || !verdict.Proved && g.ctx.Err() != nil {
		return
	}
	by.Offers++
	switch {
	case verdict.Proved && slices.Equal(fillings, g.answer):
		r.Winner = by
	case !verdict.Proved:
		r.Refused = &Refusal{by, fillings, verdict.Why}
	}
}

// closeReport finishes the report, once all the jobs have ended.
func (g *Goal) closeReport() *Report {
	r := g.report
	if r == nil {
		return nil
	}
	r.Shares = slices.DeleteFunc(r.Shares, func(s *Share) bool { return s.Work == 0 })
	var furthest Draft
	for _, d := range r.drafts {
		if covered, all := d.Coverage(); g.answer == nil && covered > 0 && covered < all && (r.Partial == nil || covered*r.Partial.All > r.Partial.Covered*all) {
			furthest, r.Partial = d, &Partial{By: d.by, Covered: covered, All: all}
		}
	}
	if r.drafts = nil; furthest != nil {
		g.Compiler.Detach()
		r.Partial.Fillings, r.Partial.Missed = furthest.Write()
	}
	return r
}
