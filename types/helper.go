package types

import (
	"cmp"

	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/typed"
)

// The bodies of callees.
//
// A call is known by the callee's type alone, unless a formula reaches the callee: then that has a
// reflection, and Total-Reflect says what the call gives. The inductor may ask for the same of any function.
//
//	Lemma-Open  While a failed unit is tried again, a function may count as one that formulas reach,
//	            once its reflection and those of all that it calls have passed their checks.
//
// The inductor only names the function. Package infer reads the reflection from the function's own
// text, and makes none if that reaches an effect or a hole. It is checked as any measure is, so it ends.

// Open is Lemma-Open. It reports whether f has a definition for the rest of the attempts on this unit.
func (p *Prover) Open(f *typed.Func) bool {
	if p.opened == nil {
		return false
	}
	if p.late == nil {
		p.late = infer.Late{}
	}
	reached := p.late.Reflect(p.program, f)
	for _, g := range reached {
		if !p.admitReflection(p.late[g].Measure) {
			return false
		}
	}
	for _, g := range reached {
		p.opened[g] = p.late[g].Measure
	}
	return p.ReflectionOf(f) != nil
}

// admitReflection checks a late one after those that it calls, and reports whether it has passed.
// It gets no lemmas, so one whose result type would take some does without that type.
func (p *Prover) admitReflection(m *typed.Measure) bool {
	facts := p.factsOf(m)
	if facts.started {
		return facts.trusted
	}
	group := m.Group
	if group == nil {
		group = []*typed.Measure{m}
	}
	for _, m := range group {
		p.factsOf(m).started = true
	}
	for _, m := range group {
		m.Inspect(typed.MeasuresIn(func(callee *typed.Measure) {
			if p.late[callee.Reflects] != nil {
				p.admitReflection(callee)
			}
		}))
	}
	if p.passes(group) {
		return true
	}
	refined := false
	for _, m := range group {
		refined, m.Result = refined || m.Result.Refined(), typed.Plain(m.Result.Sort)
	}
	return refined && p.passes(group)
}

// ReflectionOf returns the measure that is the definition of a top-level function, or nil.
func (th *Theory) ReflectionOf(f *typed.Func) *typed.Measure { return cmp.Or(f.Measure, th.opened[f]) }

// hasTotals reports whether a proof may have a use for the totality of functions.
func (c *checker) hasTotals() bool { return c.program.Total || c.opened != nil && len(c.late) > 0 }
