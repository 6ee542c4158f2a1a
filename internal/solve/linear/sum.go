// Package linear sees integer terms as linear sums, and writes sums and
// comparisons back as the short terms that a person would write.
package linear

import (
	"math/big"
	"slices"

	"yilsynth/internal/lang/logic"
)

// A Sum is a constant plus multiples of terms that are not sums themselves:
// variables, quotients, conditionals and the like. It is never changed.
type Sum struct {
	Parts []Part // in the order of their terms' IDs, with no zero coefficient
	Const *big.Int
}

// A Part is one multiple in a Sum.
type Part struct {
	Coef *big.Int
	Term *logic.Term
}

// Constant returns the sum that is just n.
func Constant(n *big.Int) Sum { return Sum{Const: n} }

// Multiple returns the sum k * t, where k is not zero and t is no sum.
func Multiple(k *big.Int, t *logic.Term) Sum { return Sum{[]Part{{k, t}}, new(big.Int)} }

// Single returns the sum that is just t, which is no sum.
func Single(t *logic.Term) Sum { return Multiple(big.NewInt(1), t) }

// Plus returns s + t.
func (s Sum) Plus(t Sum) Sum {
	parts := make([]Part, 0, len(s.Parts)+len(t.Parts))
	x, y := s.Parts, t.Parts
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0].Term.ID < y[0].Term.ID:
			parts, x = append(parts, x[0]), x[1:]
		case x[0].Term.ID > y[0].Term.ID:
			parts, y = append(parts, y[0]), y[1:]
		default:
			if coef := new(big.Int).Add(x[0].Coef, y[0].Coef); coef.Sign() != 0 {
				parts = append(parts, Part{coef, x[0].Term})
			}
			x, y = x[1:], y[1:]
		}
	}
	return Sum{append(append(parts, x...), y...), new(big.Int).Add(s.Const, t.Const)}
}

// Minus returns s - t.
func (s Sum) Minus(t Sum) Sum { return s.Plus(t.Negated()) }

// Offset returns s + n.
func (s Sum) Offset(n int64) Sum { return Sum{s.Parts, new(big.Int).Add(s.Const, big.NewInt(n))} }

// Negated returns -s.
func (s Sum) Negated() Sum { return s.each((*big.Int).Neg) }

// Times returns k * s.
func (s Sum) Times(k *big.Int) Sum {
	return s.each(func(z, n *big.Int) *big.Int { return z.Mul(n, k) })
}

// Over divides the coefficients and the constant by k, rounding down if k is positive.
func (s Sum) Over(k *big.Int) Sum {
	return s.each(func(z, n *big.Int) *big.Int { return z.Div(n, k) })
}

func (s Sum) each(change func(z, n *big.Int) *big.Int) Sum {
	result := Sum{make([]Part, 0, len(s.Parts)), change(new(big.Int), s.Const)}
	for _, p := range s.Parts {
		if coef := change(new(big.Int), p.Coef); coef.Sign() != 0 {
			result.Parts = append(result.Parts, Part{coef, p.Term})
		}
	}
	return result
}

// Coef returns the coefficient of t, which is zero if s lacks it.
func (s Sum) Coef(t *logic.Term) *big.Int {
	if i := slices.IndexFunc(s.Parts, func(p Part) bool { return p.Term == t }); i >= 0 {
		return s.Parts[i].Coef
	}
	return new(big.Int)
}

// Subst returns s with the part t replaced.
func (s Sum) Subst(t *logic.Term, by Sum) Sum {
	k := s.Coef(t)
	if k.Sign() == 0 {
		return s
	}
	return s.Minus(Multiple(k, t)).Plus(by.Times(k))
}

// Split returns the parts that are chosen, and the others with the constant.
func (s Sum) Split(choose func(Part) bool) (chosen, rest Sum) {
	chosen.Const, rest.Const = new(big.Int), s.Const
	for _, p := range s.Parts {
		if choose(p) {
			chosen.Parts = append(chosen.Parts, p)
		} else {
			rest.Parts = append(rest.Parts, p)
		}
	}
	return chosen, rest
}

// Sides returns two sums with nothing negative in them, whose difference is s.
func (s Sum) Sides() (plus, minus Sum) {
	plus, minus = s.Split(func(p Part) bool { return p.Coef.Sign() > 0 })
	if s.Const.Sign() > 0 {
		plus.Const, minus.Const = minus.Const, plus.Const
	}
	return plus, minus.Negated()
}

// GCD returns the greatest common divisor of the coefficients, or 0 if there are none.
func (s Sum) GCD() *big.Int {
	g := new(big.Int)
	for _, p := range s.Parts {
		g.GCD(nil, nil, g, p.Coef)
	}
	return g
}

// Value returns the value of s in a model.
func (s Sum) Value(m *logic.Model) *big.Int {
	value, product := new(big.Int).Set(s.Const), new(big.Int)
	for _, p := range s.Parts {
		value.Add(value, product.Mul(p.Coef, m.Eval(p.Term).Int))
	}
	return value
}

// IsUnit reports whether n is 1 or -1.
func IsUnit(n *big.Int) bool { return n.BitLen() == 1 }
