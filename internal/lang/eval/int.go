package eval

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"yilsynth/internal/lang/syntax"
)

// An Int is an integer of any size. The zero Int is 0.
type Int struct {
	small int64
	large *big.Int // nil exactly when the number fits in small
}

// NewInt returns n as an Int.
func NewInt(n int64) Int { return Int{small: n} }

// BigInt returns n as an Int. The caller must not change n afterwards.
func BigInt(n *big.Int) Int {
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

// Big returns x as a big.Int, which the caller must not change.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return big.NewInt(x.small)
}

// Int64 returns x, if it fits.
func (x Int) Int64() (n int64, ok bool) { return x.small, x.large == nil }

// Sign returns -1, 0 or 1.
func (x Int) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return cmp.Compare(x.small, 0)
}

// Cmp returns the sign of x - y.
func (x Int) Cmp(y Int) int {
	if x.large == nil && y.large == nil {
		return cmp.Compare(x.small, y.small)
	}
	return x.Big().Cmp(y.Big())
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if sum := x.small + y.small; x.large == nil && y.large == nil && (sum > x.small) == (y.small > 0) {
		return Int{small: sum}
	}
	return BigInt(new(big.Int).Add(x.Big(), y.Big()))
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int {
	if diff := x.small - y.small; x.large == nil && y.large == nil && (diff < x.small) == (y.small > 0) {
		return Int{small: diff}
	}
	return BigInt(new(big.Int).Sub(x.Big(), y.Big()))
}

// Neg returns -x.
func (x Int) Neg() Int { return Int{}.Sub(x) }

// Mul returns x * y.
func (x Int) Mul(y Int) Int {
	if x.bitLen()+y.bitLen() < 64 {
		return Int{small: x.small * y.small}
	}
	return BigInt(new(big.Int).Mul(x.Big(), y.Big()))
}

// DivMod returns the Euclidean quotient and remainder: x = q*y + r with
// 0 <= r < |y|. The divisor must not be zero.
func (x Int) DivMod(y Int) (q, r Int) {
	if x.large != nil || y.large != nil || x.small == math.MinInt64 {
		quo, rem := new(big.Int).DivMod(x.Big(), y.Big(), new(big.Int))
		return BigInt(quo), BigInt(rem)
	}
	quo, rem := syntax.DivMod(x.small, y.small)
	return Int{small: quo}, Int{small: rem}
}

// bitLen returns the number of bits in |x|.
func (x Int) bitLen() int {
	if x.large != nil {
		return x.large.BitLen()
	}
	return bits.Len64(uint64(max(x.small, -x.small)))
}

// String returns x in decimal.
func (x Int) String() string {
	if x.large != nil {
		return x.large.String()
	}
	return strconv.FormatInt(x.small, 10)
}
