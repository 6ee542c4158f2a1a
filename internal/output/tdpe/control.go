package tdpe

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// A limit is what lies beyond a machine's frames.
type limit uint8

const (
	unknownContext limit = iota // the caller of a residual function, or what follows a residual branch
	delimiter                   // a reset
	topLevel                    // nothing
)

// reset runs m under a delimiter. The reset stays in the residual program only
// if something that stays inside it may shift.
func (s *specializer) reset(m machine, sort *typed.Sort) value {
	b := s.block
	start, lastShift := len(b.statements), b.lastShift
	m.limit = delimiter
	v := s.run(m)
	if b.lastShift <= start {
		return v
	}
	body := s.child()
	// What the body returns is not of the reset's sort, if a shift changes the answer type.
	body.result = s.reify(v, nil)
	body.statements = slices.Clone(b.statements[start:])
	for _, n := range body.statements {
		n.block = body
	}
	b.statements, b.lastShift = b.statements[:start], lastShift
	return s.emit(&node{form: resetForm, effect: opaque, sort: sort, blocks: []*block{body}})
}

// shift takes the machine's frames F. If a reset lies beyond them, they are the
// whole continuation. If not, the rest is taken when the residual program runs:
//
//	F[shift k. e]  =  shift rest. e, with k = \v. reset (rest F[v])
func (m *machine) shift(e *typed.Shift, env env) {
	if m.ByName {
		m.fail(diag.BadInput, e.Span, "`shift` has no meaning under call-by-name", diag.Note{Label: "help", Text: "leave out --by-name"})
	}
	k := &continuation{m.here(), m.frames, m.exit, env.sort(e.K.Sort)}
	m.frames, m.exit = nil, nil
	switch m.limit {
	case topLevel:
		m.fail(diag.BadInput, e.Span, "this `shift` has no `reset` around it")
	case delimiter:
		m.evaluate(e.Body, env.bind(e.K, k, nil))
	case unknownContext:
		k.exit = variable(e.K.Name, typed.FuncSort(nil, codomain(k.sort)))
		k.exit.continuation = true
		k.home = m.child(k.exit)
		body := m.fill(k.home, func() *node {
			return m.reify(m.run(machine{limit: delimiter, expr: e.Body, env: env.bind(e.K, k, nil)}), nil)
		})
		m.value = m.emit(&node{form: shiftForm, effect: shifts, blocks: []*block{body}})
	}
}
