package logic

import "math/big"

// Int returns a number.
func (b *Builder) Int(n int64) *Term { return b.BigInt(big.NewInt(n)) }

// BigInt returns a number of any size. The caller must not change n afterwards.
func (b *Builder) BigInt(n *big.Int) *Term {
	return b.intern(Term{Op: OpInt, Sort: Int, Int: n, value: true})
}

// Add returns the sum of xs, which is 0 if there are none.
func (b *Builder) Add(xs ...*Term) *Term {
	expect(Int, xs...)
	kept, constant := make([]*Term, 0, 8), new(big.Int)
	for _, x := range xs {
		if x.value {
			constant.Add(constant, x.Int)
		} else {
			kept = append(kept, x)
		}
	}
	if constant.Sign() != 0 || len(kept) == 0 {
		kept = append(kept, b.BigInt(constant))
	}
	if len(kept) == 1 {
		return kept[0]
	}
	return b.node(OpAdd, Int, kept...)
}

// Neg returns -x.
func (b *Builder) Neg(x *Term) *Term {
	expect(Int, x)
	if x.value {
		return b.BigInt(new(big.Int).Neg(x.Int))
	}
	return b.node(OpNeg, Int, x)
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Term) *Term { return b.arithmetic(OpSub, (*big.Int).Sub, x, y) }

// Mul returns x * y.
func (b *Builder) Mul(x, y *Term) *Term { return b.arithmetic(OpMul, (*big.Int).Mul, x, y) }

// Div returns the Euclidean quotient of x by y.
func (b *Builder) Div(x, y *Term) *Term { return b.arithmetic(OpDiv, (*big.Int).Div, x, y) }

// Mod returns the Euclidean remainder of x by y, which is never negative
// unless y is zero.
func (b *Builder) Mod(x, y *Term) *Term { return b.arithmetic(OpMod, (*big.Int).Mod, x, y) }

// MaxFoldedBits bounds the factors that are multiplied out, so that a chain of
// squarings cannot fill the memory.
const MaxFoldedBits = 1 << 20

func (b *Builder) arithmetic(op Op, fold func(z, x, y *big.Int) *big.Int, x, y *Term) *Term {
	expect(Int, x, y)
	switch {
	case !x.value || !y.value:
	case (op == OpDiv || op == OpMod) && y.Int.Sign() == 0:
	case op == OpMul && min(x.Int.BitLen(), y.Int.BitLen()) > MaxFoldedBits:
	default:
		return b.BigInt(fold(new(big.Int), x.Int, y.Int))
	}
	return b.node(op, Int, x, y)
}

// Le returns x <= y.
func (b *Builder) Le(x, y *Term) *Term { return b.compare(OpLe, x, y) }

// Lt returns x < y.
func (b *Builder) Lt(x, y *Term) *Term { return b.compare(OpLt, x, y) }

// Ge returns x >= y.
func (b *Builder) Ge(x, y *Term) *Term { return b.compare(OpLe, y, x) }

// Gt returns x > y.
func (b *Builder) Gt(x, y *Term) *Term { return b.compare(OpLt, y, x) }

func (b *Builder) compare(op Op, x, y *Term) *Term {
	expect(Int, x, y)
	switch {
	case x == y:
		return b.Bool(op == OpLe)
	case x.value && y.value:
		return b.Bool(x.Int.Cmp(y.Int) < 0)
	}
	return b.node(op, Bool, x, y)
}
