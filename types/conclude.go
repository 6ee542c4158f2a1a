package types

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// conclude asks the solver about all that a walk finds, if need be with lemmas.
// It returns the unit that counts, and whether everything in it holds.
func (c *checker) conclude(walk func() *unit) (*unit, bool) {
	p, ok := walk().settle()
	if !ok {
		if p.unfolder { // its models would be of little use to an observer
			p = p.newProver(false)
		}
		defer c.allowHelpers()()
		p, ok = c.retry(p, walk)
	}
	defer p.reset()
	if !ok && c.stopped() {
		// What has failed so far might have been proved with more time.
		c.stopAt(p.Owners[0])
		return p.unit, false
	}
	c.observe(p)
	for _, o := range p.Owners {
		if f := o.Func; c.opts.Lint && f != nil && f.Origin == typed.Own && slices.ContainsFunc(f.Params, (*typed.Type).Refined) {
			o.vacuous = p.Valid(o.entry, p.b.False()) == smt.Valid
		}
	}
	return p.unit, ok
}

func (c *checker) observe(p *Prover) {
	if c.opts.Observe != nil {
		c.opts.Observe(p)
	}
}

// settle proves what it can, first with a shallow prover and then, if that is
// not enough, with a deep one. It returns the last prover.
func (u *unit) settle() (*Prover, bool) {
	for _, o := range u.Obligations {
		u.findCycles(o.At, o.Goal)
	}
	for _, g := range u.Groups {
		for _, c := range g.Calls {
			u.findCycles(c.At)
			if len(c.To.Decreases) > 0 {
				u.findAllCycles()
			}
		}
	}
	if u.unfolds {
		return u.settleByUnfolding()
	}
	if u.suspects != nil {
		u.findAllCycles()
		p := u.newProver(true)
		return p, p.proveAll(true, false)
	}
	p := u.newProver(false)
	ok := p.proveAll(false, len(u.cuts) == 0)
	if !ok && len(u.cuts) > 0 && !u.stopped() {
		ok = p.proveAll(true, p.shallowOnly && u.opts.Thorough)
	}
	if ok || p.shallowOnly || u.stopped() {
		return p, ok
	}
	p.reset()
	u.findAllCycles()
	p = u.newProver(true)
	return p, p.proveAll(true, u.opts.Thorough)
}

// settleByUnfolding is settle for a law or a lemma. A law goes to the inductor before much is spent on it.
func (u *unit) settleByUnfolding() (p *Prover, ok bool) {
	u.findAllCycles()
	depths := []int{0, 2, 4}
	if u.suspects != nil {
		depths = depths[1:2]
	} else if u.Owners[0].Law != nil {
		depths = depths[:1]
	}
	for _, depth := range depths {
		if p != nil {
			p.reset()
		}
		if p = u.newUnfolder(depth); p.proveAll(true, false) {
			return p, true
		}
	}
	return p, false
}

// proveAll makes one attempt at the unit. With rich set the invariants have more
// candidates; with thorough set it goes on after a failure.
func (p *Prover) proveAll(rich, thorough bool) bool {
	// With new solutions nothing stays proved: all must hold of one and the same.
	keep := len(p.cuts) == 0
	for _, o := range p.Obligations {
		o.proved, o.Failed = o.proved && keep, false
	}
	for _, g := range p.Groups {
		g.proved, g.Stuck, g.GaveUp = g.proved && keep, nil, ""
		if !g.proved {
			g.steps = nil
		}
	}
	if !keep {
		p.weaken(rich)
		p.forgetLemmas()
	}
	if !p.clearSuspects() || !p.discharge(p.Obligations, thorough) {
		return false
	}
	ok := true
	for _, g := range p.Groups {
		if len(g.Calls) == 0 {
			continue
		}
		if p.dialect == syntax.Synquid && !g.Measures {
			g.form = p.synquidForm(g)
		}
		g.proved = g.proved || g.form != NoForm || p.terminates(g)
		ok = ok && g.proved
	}
	return ok
}

// clearSuspects tries the obligations that have failed before, with the inductor's help, and reports whether all are proved.
func (p *Prover) clearSuspects() bool {
	ok := true
	for _, o := range p.Obligations {
		if p.suspects[o.Suspect()] && !o.proved && (ok || p.opts.Thorough && len(p.added) == 0) {
			// A law has yet to be put to a prover that splits cases.
			o.proved = p.provesAssisted(o) || p.unfolder && p.validOnTrial(o.At, o.Goal) == smt.Valid
			ok = ok && o.proved
		}
	}
	return ok
}

// recordVerdicts gives a verdict on each top-level function of the unit.
func (u *unit) recordVerdicts() {
	u.recordHalting()
	open := map[*Owner]bool{}
	for _, o := range u.Obligations {
		open[o.Owner] = open[o.Owner] || !o.proved
	}
	form := NoForm
	if u.dialect == syntax.Synquid {
		form = FirstArgument
		for _, g := range u.Groups {
			if len(g.Calls) > 0 {
				form = min(form, g.form)
			}
		}
	}
	for _, o := range u.Owners {
		f := o.Func
		v := Verdict{Synquid: form, Vacuous: o.vacuous, Escapes: u.shifts && f.Result.Refined() && mayEscape(f) && !open[o]}
		v.Open = open[o] || v.Escapes
		v.Proved = !v.Open && !f.Broken && !u.brokenDeclarations
		u.report.Funcs[f] = v
	}
}
