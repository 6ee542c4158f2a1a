package types

import (
	"context"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
)

// What an observer may ask, beyond [Prover.Valid] and [Prover.Refute].

// Builder returns the builder of the theory's terms.
func (th *Theory) Builder() *logic.Builder { return th.b }

// Excused reports whether the unit may have failed only because a measure that
// it speaks of has.
func (p *Prover) Excused() bool { return p.brokenDeclarations && p.distrusts && len(p.measured) == 0 }

// Spelt tells the prover that the facts will list the constructors of a value,
// so that it need not.
func (p *Prover) Spelt(value *logic.Term) { p.spelt[value] = true }

// A Support is something that a proof rests on besides its obligations.
type Support struct {
	Claim
	Owner   *Owner
	Span    diag.Span
	Descent bool // it is a step in a proof of termination, and not the rule of an invariant
}

// Support returns all that the solver has confirmed besides the obligations.
func (p *Prover) Support() (all []Support) {
	for _, k := range p.cuts {
		for _, r := range k.rules {
			all = append(all, Support{Claim{r.at, p.b.Apply(k.fn, r.args...)}, k.owner, k.owner.Span, false})
		}
	}
	for _, g := range p.Groups {
		for _, s := range g.steps {
			all = append(all, Support{Claim{s.call.At, s.goal}, s.call.owner, s.call.Span, true})
		}
	}
	return all
}

// Script returns the query for a claim in SMT-LIB, under a comment.
func (p *Prover) Script(c Claim, comment string) (script string) {
	p.attempt(c.At, c.Goal, func(context.Context) { script = logic.Script(comment, p.solver.Assertions(), p.Expand(c.Goal)) })
	return script
}
