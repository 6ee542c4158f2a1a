package types

import (
	"context"
	"fmt"

	"yilsynth/internal/logic"
)

// dump hands over a script for all that the solver has answered: obligations,
// the rules of inferred invariants, and the steps of termination proofs.
func (p *prover) dump() {
	for _, o := range p.obligations {
		expected := "unsat"
		switch {
		case o.proved:
		case !o.failed:
			continue
		case o.gaveUp != "":
			expected = "unknown"
		default:
			expected = "sat"
		}
		p.script(o.owner, claim{o.at, o.goal}, expected, fmt.Sprintf("%v: %s", o.span, o.claim()))
	}
	for _, k := range p.cuts {
		for _, r := range k.rules {
			p.script(k.owner, claim{r.at, p.b.Apply(k.fn, r.args...)}, "unsat", fmt.Sprintf("%v: an inferred invariant holds", k.owner.span))
		}
	}
	for _, g := range p.groups {
		for _, s := range g.steps {
			p.script(s.call.owner, claim{s.call.at, s.goal}, "unsat", fmt.Sprintf("%v: a step in the proof of termination", s.call.span))
		}
	}
}

func (p *prover) script(o *owner, c claim, expected, about string) {
	p.dumped++
	p.attempt(c.at, c.goal, func(context.Context) {
		script := logic.Script("expected: "+expected+"\n"+about, p.solver.Assertions(), p.expand(c.goal))
		p.opts.Dump(fmt.Sprintf("%s-%03d", o.name, p.dumped), script)
	})
}
