package arith

import (
	"yilsynth/internal/lang/logic"
)

// A boolean or a symbol is projected to a term that has its value in the model: the one
// that the spec equates it with, or else a constant. So no arithmetic is ever done on it.

// plainest gives each output that is a symbol the first of its constants that keeps p true in the model.
func (pr *projection) plainest(p *logic.Term, outputs []*logic.Term) {
	for _, y := range outputs {
		found := pr.model.Eval(y)
		for _, value := range pr.spec.Symbols[y] {
			if value == found {
				break
			}
			if value.IsValue() && pr.model.Holds(pr.b.Subst(p, map[*logic.Term]*logic.Term{y: value})) {
				pr.model.Define(y, value)
				break
			}
		}
	}
}

// resolve returns the branch that a symbol comes to, if an output has a say in that.
func (pr *projection) resolve(t *logic.Term) *logic.Term {
	for t.Op == logic.OpIte && pr.hasOutput(t) {
		t = pr.branch(t)
	}
	return t
}

// link notes that two terms are equal or, if they are formulas, that they differ.
func (pr *projection) link(x, y *logic.Term, equal bool) {
	for range 2 {
		if known := pr.links[y]; known != nil {
			y = known
		}
		if x.IsVar() && pr.hasOutput(x) && !pr.hasOutput(y) && pr.links[x] == nil {
			if pr.links[x] = y; !equal {
				pr.links[x] = pr.Not(y)
			}
		}
		x, y = y, x
	}
}
