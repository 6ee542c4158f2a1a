package types

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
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

// Open is Lemma-Open. From now until the unit has its verdict, f has a definition if it can have one.
func (p *Prover) Open(f *typed.Func) {
	if !p.retrying {
		return
	}
	if p.late == nil {
		p.late = infer.Late{}
	}
	reached := xslices.Map(p.late.Reflect(p.program, f), func(g *typed.Func) *typed.Measure { return p.late[g].Measure })
	p.deepParameters = append(slices.Clip(p.deepParameters), p.datas.deepParameters(reached)...)
	own := slices.IndexFunc(reached, func(m *typed.Measure) bool { return m.Reflects == f })
	if own >= 0 && !slices.ContainsFunc(reached, func(m *typed.Measure) bool { return !p.admitReflection(m) }) {
		p.helpers[f] = reached[own]
	}
}

// allowHelpers lets functions be opened, until the function that it returns is called.
func (c *checker) allowHelpers() (end func()) {
	deep := c.deepParameters
	c.retrying, c.helpers = true, map[*typed.Func]*typed.Measure{}
	return func() { c.retrying, c.helpers, c.deepParameters = false, nil, deep }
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
	if !slices.ContainsFunc(group, func(m *typed.Measure) bool { return m.Result.Refined() }) {
		return false
	}
	for _, m := range group {
		m.Result = typed.Plain(m.Result.Sort) // no axiom of a measure is used before it has passed
	}
	return p.passes(group)
}

// ReflectionOf returns the measure that is the definition of a top-level function, or nil.
func (th *Theory) ReflectionOf(f *typed.Func) *typed.Measure { return cmp.Or(f.Measure, th.helpers[f]) }

// hasTotals reports whether a proof may have a use for the totality of functions. A late reflection may be
// under its own check, and so not yet among the helpers.
func (c *checker) hasTotals() bool { return c.program.Total || c.retrying && len(c.late) > 0 }
