package point

import "yilsynth/internal/lang/syntax"

// limit bounds the integers, so that no sum or product of two overflows unseen.
const limit = 1 << 61

// Operate applies an operator to integers, booleans or comparable values. The
// result is undefined for a zero divisor, and Impossible if it is too large.
func Operate(op syntax.Op, args []Value) Value {
	if len(args) == 1 {
		return operate(op, args[0], args[0])
	}
	return operate(op, args[0], args[1])
}

func operate(op syntax.Op, a, b Value) Value {
	x, y := a.n, b.n
	if a.obj != scalar && op != syntax.Eq && op != syntax.Ne {
		x, y = int64(compare(a, b)), 0
	}
	switch op {
	case syntax.Implies:
		return Bool(x == 0 || y != 0)
	case syntax.Or:
		return Int(x | y)
	case syntax.And:
		return Int(x & y)
	case syntax.Not:
		return Bool(x == 0)
	case syntax.Eq:
		return Bool(x == y)
	case syntax.Ne:
		return Bool(x != y)
	case syntax.Lt:
		return Bool(x < y)
	case syntax.Le:
		return Bool(x <= y)
	case syntax.Gt:
		return Bool(x > y)
	case syntax.Ge:
		return Bool(x >= y)
	}
	return calculate(op, x, y)
}

func calculate(op syntax.Op, x, y int64) Value {
	var n int64
	switch op {
	case syntax.Neg:
		n = -x
	case syntax.Add:
		n = x + y
	case syntax.Sub:
		n = x - y
	case syntax.Mul:
		if n = x * y; x != 0 && n/x != y {
			return impossible
		}
	case syntax.Div, syntax.Mod:
		if y == 0 {
			return Value{}
		}
		quotient, remainder := syntax.DivMod(x, y)
		if n = remainder; op == syntax.Div {
			n = quotient
		}
	}
	if n > limit || n < -limit {
		return impossible
	}
	return Int(n)
}

func operateOnSets(op syntax.Op, x, y int64) Value {
	switch op {
	case syntax.Add:
		return Int(x | y)
	case syntax.Sub:
		return Int(x &^ y)
	case syntax.Mul:
		return Int(x & y)
	case syntax.Eq:
		return Bool(x == y)
	case syntax.Ne:
		return Bool(x != y)
	case syntax.Gt, syntax.Ge:
		x, y = y, x
	}
	return Bool(x&^y == 0 && (x != y || op == syntax.Le || op == syntax.Ge))
}
