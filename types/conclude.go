package types

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
	"yilsynth/smt"
)

// conclude asks the solver about all that the walk has found, reports what
// fails, and returns whether everything holds.
func (u *unit) conclude() bool {
	p, ok := u.settle()
	defer p.reset()
	if !ok && u.stopped() {
		// What has failed so far might have been proved with more time.
		u.outOfTime(u.owners[0].span, u.owners[0].name)
		return false
	}
	if u.opts.Dump != nil {
		p.dump()
	}
	p.explainFailures()
	for _, g := range u.groups {
		if g.stuck != nil {
			p.explainRecursion(g)
		}
	}
	for _, o := range u.owners {
		if u.opts.Lint && o.fn != nil {
			p.lintPrecondition(o)
		}
	}
	u.describeHoles()
	return ok
}

// settle proves what it can, first with a shallow prover and then, if that is
// not enough, with a deep one. It returns the last prover.
func (u *unit) settle() (*prover, bool) {
	for _, o := range u.obligations {
		u.findCycles(o.at, o.goal)
	}
	for _, g := range u.groups {
		for _, c := range g.calls {
			u.findCycles(c.at)
			if len(c.to.decreases) > 0 {
				u.findAllCycles()
			}
		}
	}
	p := u.newProver(false)
	ok := p.proveAll(false, len(u.cuts) == 0)
	if !ok && len(u.cuts) > 0 && !u.stopped() {
		ok = p.proveAll(true, p.shallowOnly && u.opts.Values)
	}
	if ok || p.shallowOnly || u.stopped() {
		return p, ok
	}
	p.reset()
	u.findAllCycles()
	p = u.newProver(true)
	return p, p.proveAll(true, u.opts.Values)
}

// proveAll makes one attempt at the unit. With rich set the invariants have more
// candidates; with thorough set it goes on after a failure.
func (p *prover) proveAll(rich, thorough bool) bool {
	// With new solutions nothing stays proved: all must hold of one and the same.
	keep := len(p.cuts) == 0
	for _, o := range p.obligations {
		o.proved, o.failed = o.proved && keep, false
	}
	for _, g := range p.groups {
		g.proved, g.stuck, g.gaveUp = g.proved && keep, nil, ""
		if !g.proved {
			g.steps = nil
		}
	}
	if !keep {
		p.weaken(rich)
		clear(p.lemmas)
	}
	if !p.discharge(p.obligations, thorough) {
		return false
	}
	ok := true
	for _, g := range p.groups {
		if len(g.calls) == 0 {
			continue
		}
		if p.dialect == syntax.Synquid && !g.measures {
			g.form = p.synquidForm(g)
		}
		g.proved = g.proved || g.form != NoForm || p.terminates(g)
		ok = ok && g.proved
	}
	return ok
}

// recordVerdicts gives a verdict on each top-level function of the unit.
func (u *unit) recordVerdicts() {
	u.recordHalting()
	open, refuted := map[*owner]bool{}, false
	for _, o := range u.obligations {
		open[o.owner] = open[o.owner] || !o.proved
		refuted = refuted || o.refuted
	}
	form := NoForm
	if u.dialect == syntax.Synquid {
		form = FirstArgument
		for _, g := range u.groups {
			if len(g.calls) > 0 {
				form = min(form, g.form)
			}
		}
	}
	for _, o := range u.owners {
		f := o.fn
		if u.shifts && refined(f.Result) && mayEscape(f) && !open[o] {
			open[o] = true
			u.add(diag.Undecided, f.NameSpan, "undecided: `"+f.Name+"` may not return a value of its type",
				diag.Note{Label: "why", Text: "it can `shift` to a `reset` outside it, which then yields something else"})
		}
		u.report.Funcs[f] = Verdict{
			Proved:    !open[o] && !f.Broken && !u.brokenDeclarations,
			Undecided: open[o] && !refuted,
			Synquid:   form,
		}
	}
}

// lintPrecondition warns of a function that can never be called.
func (p *prover) lintPrecondition(o *owner) {
	f := o.fn
	if f.Origin == typed.Own && slices.ContainsFunc(f.Params, refined) && p.valid(o.entry, p.b.False()) == smt.Valid {
		p.add(diag.Warning, f.NameSpan, "no arguments satisfy the precondition of `"+f.Name+"`",
			diag.Note{Label: "note", Text: "it can never be called, so any body has its type"})
	}
}
