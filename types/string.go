package types

import (
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A string is known only by its place in an order. A literal is a constant, and
// the prover puts those that it meets in their order.

// Literal returns a string.
func (th *Theory) Literal(text string) *logic.Term {
	return th.declare(symbolKey{Role: RoleString, text: text}, syntax.Quote(text), typed.Str)
}

// visitString places a literal between its neighbours among those in the query.
func (p *Prover) visitString(t *logic.Term, text string) {
	var below, above *Symbol
	for _, other := range p.strings {
		if other.text < text && (below == nil || below.text < other.text) {
			below = other
		} else if other.text > text && (above == nil || above.text > other.text) {
			above = other
		}
	}
	p.strings = append(p.strings, p.Symbol(t))
	if below != nil {
		p.assert(p.b.Lt(p.Literal(below.text), t), p.fuel())
	}
	if above != nil {
		p.assert(p.b.Lt(t, p.Literal(above.text)), p.fuel())
	}
}
