package render

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/flat"
	"yilsynth/smt"
)

// mostQueries bounds what is asked of the solver for one answer. After that, only the very tests that were made are known.
const mostQueries = 20_000

// assuming runs do with one more formula known.
func (w *writer) assuming(p *logic.Term, do func()) {
	w.solver.Push()
	w.solver.Assert(w.linear(p))
	outer := w.settled
	w.settled, w.known = map[*logic.Term]*logic.Term{}, append(w.known, p)
	do()
	w.settled, w.known = outer, w.known[:len(w.known)-1]
	w.solver.Pop()
}

// refuted reports whether p is false wherever all that is known holds.
func (w *writer) refuted(p *logic.Term) bool {
	b := w.B
	for _, fact := range w.known {
		otherValue := fact.Op == logic.OpEq && p.Op == logic.OpEq && fact != p && fact.Args[0] == p.Args[0] && fact.Args[1].IsValue() && p.Args[1].IsValue()
		if otherValue || fact == b.Not(p) {
			return true
		}
	}
	if w.queries++; p.IsValue() || w.queries > mostQueries {
		return p.IsFalse()
	}
	result := w.solver.Check(w.ctx, w.linear(p))
	if result == smt.Unknown {
		w.queries += mostQueries / 4 // the next is likely to be as hard
	}
	return result == smt.Unsat
}

// settleValue settles the terms of v that are sure to be written: not the fields under a tag that is still open.
func (w *writer) settleValue(sc *scope, v *flat.Value) *flat.Value {
	settled := &flat.Value{Sort: v.Sort, Term: v.Term, Fields: slices.Clone(v.Fields)}
	for t := v.Term; t != nil; {
		if t.Op == logic.OpIte && sc.terms[t] == nil && w.settle(sc, t.Args[0]).IsValue() {
			t = w.B.Ite(w.settle(sc, t.Args[0]), t.Args[1], t.Args[2])
			continue
		}
		// A flag that is passed on says more by its name than by its value.
		if settled.Term = t; !t.IsVar() || sc.junk[t] || w.calls[t] != nil {
			settled.Term = w.settle(sc, t)
		}
		break
	}
	for k, fields := range v.Fields {
		switch has := w.Is(settled, k); {
		case has.IsFalse():
			settled.Fields[k] = nil
		case has.IsTrue() && len(fields) > 0:
			settled.Fields[k] = xslices.Map(fields, func(field *flat.Value) *flat.Value { return w.settleValue(sc, field) })
		}
	}
	return settled
}

// settle returns t without the tests whose outcome is known. It leaves the branches of an open conditional for later.
func (w *writer) settle(sc *scope, t *logic.Term) *logic.Term {
	settled := w.settled[t]
	if settled == nil {
		settled = w.settleAnew(sc, t)
		if settled.Sort == logic.Bool && !settled.IsValue() {
			if w.refuted(settled) {
				settled = w.B.False()
			} else if w.refuted(w.B.Not(settled)) {
				settled = w.B.True()
			}
		}
		w.settled[t], w.settled[settled] = settled, settled
	}
	return settled
}

func (w *writer) settleAnew(sc *scope, t *logic.Term) *logic.Term {
	b := w.B
	switch {
	case sc.junk[t]:
		return w.Blank(t)
	case len(t.Args) == 0 || sc.terms[t] != nil:
		return t
	case t.Op == logic.OpAnd || t.Op == logic.OpOr:
		return w.settleJunction(sc, t)
	case t.Op == logic.OpNot:
		return w.Not(w.settle(sc, t.Args[0]))
	case t.Op == logic.OpIte:
		return w.settleChoice(sc, t)
	}
	u := b.With(t, xslices.Map(t.Args, func(arg *logic.Term) *logic.Term { return w.settle(sc, arg) })...)
	if u.Op == logic.OpEq && u.Args[0].Sort == logic.Int && w.SortOf(u.Args[0]) != nil {
		// A symbol is compared in each branch, and a constant stands on the right.
		for i, side := range u.Args {
			if other := u.Args[1-i]; side.Op == logic.OpIte && sc.terms[side] == nil {
				return w.settle(sc, b.Ite(side.Args[0], b.Eq(side.Args[1], other), b.Eq(side.Args[2], other)))
			}
		}
		if u.Args[0].IsValue() {
			return b.Eq(u.Args[1], u.Args[0])
		}
	}
	if u != t && u.Sort == logic.Int {
		if short := w.Term(w.Of(u)); w.Size(short) < w.Size(u) {
			return short
		}
	}
	return u
}

func (w *writer) settleChoice(sc *scope, t *logic.Term) *logic.Term {
	b, cond, yes, no := w.B, w.settle(sc, t.Args[0]), t.Args[1], t.Args[2]
	if cond.IsValue() {
		return w.settle(sc, b.Ite(cond, yes, no))
	}
	if t.Sort != logic.Bool {
		return b.Ite(cond, yes, no)
	}
	yes, no = w.settleIf(sc, cond, yes), w.settleIf(sc, b.Not(cond), no)
	switch {
	case yes.IsTrue():
		return w.settle(sc, b.Or(cond, no))
	case no.IsFalse():
		return w.settle(sc, b.And(cond, yes))
	case yes.IsFalse():
		return w.settle(sc, b.And(w.Not(cond), no))
	case no.IsTrue():
		return w.settle(sc, b.Or(w.Not(cond), yes))
	}
	return b.Ite(cond, yes, no)
}

// settleIf settles t for the inputs at which p holds.
func (w *writer) settleIf(sc *scope, p, t *logic.Term) (settled *logic.Term) {
	if w.queries > mostQueries {
		return w.settle(sc, t)
	}
	w.assuming(p, func() { settled = w.settle(sc, t) })
	return settled
}

// settleJunction settles each operand of && or || for the inputs at which the others leave the matter open.
func (w *writer) settleJunction(sc *scope, t *logic.Term) *logic.Term {
	b, operands := w.B, operandsOf(t, t.Op)
	join, open := b.And, func(p *logic.Term) *logic.Term { return p }
	if t.Op == logic.OpOr {
		join, open = b.Or, b.Not
	}
	// One operand may be what keeps a later one's divisor from zero.
	ordered := t.IsNonlinear()
	for i := len(operands) - 1; i >= 0; i-- {
		others := slices.Clone(operands[:i])
		if !ordered {
			others = append(others, operands[i+1:]...)
		}
		operands[i] = w.settleIf(sc, open(join(others...)), operands[i])
	}
	return join(operandsOf(join(operands...), t.Op)...)
}

// operandsOf returns the parts of t that op joins, however they are nested, each once.
func operandsOf(t *logic.Term, op logic.Op) (operands []*logic.Term) {
	seen := map[*logic.Term]bool{}
	var visit func(*logic.Term)
	visit = func(t *logic.Term) {
		if seen[t] {
			return
		}
		if seen[t] = true; t.Op != op {
			operands = append(operands, t)
			return
		}
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	visit(t)
	return operands
}
