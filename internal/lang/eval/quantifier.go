package eval

import (
	"context"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A quantifier is a loop over a set: its own, or that of its Domain. If that is not
// exhaustive and the loop runs to its end, the formula's value is Unspecified.

const (
	maxRange = 100_000 // the most integers between two bounds that are tried
	nearby   = 2       // how far around an integer that is seen
)

func (c *compiler) quantified(e *typed.Quantified) {
	exhaustive := true
	if e.Set != nil {
		c.expr(e.Set, false)
	} else {
		d := DomainOf(e)
		c.push(d.Terms())
		c.combine(opDomain, len(d.Terms()), &operands{expr: e})
		exhaustive = d.Exhaustive()
	}
	next := c.emit(instr{opcode: opNext}, 1)
	c.scope(e.Var, e.Body, false)
	if !e.Exists {
		c.combine(opOperate, 1, &operands{op: syntax.Not})
	}
	c.emit(instr{opcode: opJumpUnless, n: next}, -1)
	c.constant(Bool(e.Exists))
	settled := c.emit(instr{opcode: opJump}, -1)
	if c.land(next); exhaustive {
		c.constant(Bool(!e.Exists))
	} else {
		c.fail(failure(Unspecified, e.Span, ""))
	}
	c.land(settled)
	c.emit(instr{opcode: opSlide, n: 1}, -1)
}

// domain returns the set that a quantifier is tried on, from the values of its Domain's terms.
func (m *Machine) domain(ctx context.Context, p *proc, q *typed.Quantified, values []Value) (Value, error) {
	d := DomainOf(q)
	if d.All != nil {
		return m.newSet(ctx, p, values)
	}
	if d.Low != nil {
		set, high := &Set{}, values[1].(Int)
		for n := values[0].(Int); n.Cmp(high) <= 0; n = n.Add(NewInt(1)) {
			if set.elems = append(set.elems, n); len(set.elems) > maxRange {
				return nil, failure(Unspecified, q.Span, "")
			}
		}
		return set, nil
	}
	var found []Value
	sorts := xslices.Map(d.Seen, typed.Expr.SortOf)
	values = slices.Clone(values)
	for i := 0; i < len(values); i++ {
		if err := m.spend(ctx, 1, p); err != nil {
			return nil, err
		}
		if sorts[i].Equal(q.Var.Sort) {
			found = append(found, around(values[i])...)
		}
		switch v, sort := values[i], sorts[i]; sort.Kind {
		case typed.DataKind:
			values, sorts = append(values, v.(*Data).Fields...), append(sorts, v.(*Data).Ctor.FieldSorts(sort)...)
		case typed.SetKind:
			values, sorts = append(values, v.(*Set).elems...), append(sorts, slices.Repeat(sort.Args, len(v.(*Set).elems))...)
		}
	}
	if q.Var.Sort.Kind == typed.IntKind {
		found = append(found, around(Int{})...)
	}
	return m.newSet(ctx, p, found)
}

// around returns v, and values that lie close to it.
func around(v Value) []Value {
	values := []Value{v}
	switch v := v.(type) {
	case Int:
		for step := range int64(nearby) {
			values = append(values, v.Sub(NewInt(step+1)), v.Add(NewInt(step+1)))
		}
	case Str:
		values = append(values, Str(""), v+"a")
	}
	return values
}
