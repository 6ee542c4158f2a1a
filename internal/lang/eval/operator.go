package eval

import (
	"fmt"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// MaxIntBits bounds the size of a product. One multiplication cannot be
// interrupted, and beyond this it would take seconds.
const MaxIntBits = 1 << 23

// Operate applies an operator to the values of its one or two operands. An
// error is an *Error at span: a division by zero, or a product too large.
func Operate(op syntax.Op, span diag.Span, operands ...Value) (Value, error) {
	return new(comparer).operate(op, span, operands)
}

func (c *comparer) operate(op syntax.Op, span diag.Span, operands []Value) (Value, error) {
	switch op {
	case syntax.Neg:
		return operands[0].(Int).Neg(), nil
	case syntax.Not:
		return !operands[0].(Bool), nil
	}
	a, b := operands[0], operands[1]
	switch op {
	case syntax.And:
		return a.(Bool) && b.(Bool), nil
	case syntax.Or:
		return a.(Bool) || b.(Bool), nil
	case syntax.Implies:
		return !a.(Bool) || b.(Bool), nil
	case syntax.In:
		return Bool(c.has(b.(*Set), a)), nil
	}
	switch a := a.(type) {
	case Int:
		return operateOnInts(op, span, a, b.(Int))
	case *Set:
		return c.operateOnSets(op, a, b.(*Set)), nil
	}
	return ordered(op, c.compare(a, b)), nil
}

func operateOnInts(op syntax.Op, span diag.Span, x, y Int) (Value, error) {
	switch op {
	case syntax.Add:
		return x.Add(y), nil
	case syntax.Sub:
		return x.Sub(y), nil
	case syntax.Mul:
		if x.bitLen()+y.bitLen() > MaxIntBits {
			message := fmt.Sprintf("out of memory: this product is over the limit of %d bits", MaxIntBits)
			return nil, &Error{Reason: MemoryLimit, Span: span, Message: message}
		}
		return x.Mul(y), nil
	case syntax.Div, syntax.Mod:
		if y.Sign() == 0 {
			return nil, failure(DivideByZero, span, "")
		}
		q, r := x.DivMod(y)
		if op == syntax.Div {
			return q, nil
		}
		return r, nil
	}
	return ordered(op, x.Cmp(y)), nil
}

func (c *comparer) operateOnSets(op syntax.Op, s, t *Set) Value {
	switch op {
	case syntax.Add:
		return c.union(s, t)
	case syntax.Sub:
		return c.difference(s, t)
	case syntax.Mul:
		return c.difference(s, c.difference(s, t))
	case syntax.Le, syntax.Lt:
		return Bool(c.subset(s, t)) && ordered(op, len(s.elems)-len(t.elems))
	case syntax.Ge, syntax.Gt:
		return Bool(c.subset(t, s)) && ordered(op, len(s.elems)-len(t.elems))
	}
	return ordered(op, c.compare(s, t))
}

// ordered returns the result of a comparison whose operands have the given order.
func ordered(op syntax.Op, order int) Bool {
	switch op {
	case syntax.Eq:
		return order == 0
	case syntax.Ne:
		return order != 0
	case syntax.Lt:
		return order < 0
	case syntax.Le:
		return order <= 0
	case syntax.Gt:
		return order > 0
	}
	return order >= 0
}
