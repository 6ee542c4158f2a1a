package linear

import (
	"math/big"
	"slices"

	"yilsynth/internal/lang/logic"
)

// An Algebra converts between the terms of one builder and sums.
type Algebra struct {
	b        *logic.Builder
	sums     map[*logic.Term]Sum
	sizes    map[*logic.Term]int
	simplify func(*logic.Term) *logic.Term
}

// New returns an algebra over the terms of b.
func New(b *logic.Builder) *Algebra {
	a := &Algebra{b: b, sums: map[*logic.Term]Sum{}, sizes: map[*logic.Term]int{}}
	a.simplify = b.Rewriter(a.shorten)
	return a
}

// MaxSize is where Size stops counting.
const MaxSize = 1 << 30

// Size counts the names, literals and operators of t, written out in full.
func (a *Algebra) Size(t *logic.Term) int {
	size, ok := a.sizes[t]
	if !ok {
		size = 1
		if t.Op == logic.OpAdd || t.Op == logic.OpAnd || t.Op == logic.OpOr {
			size = len(t.Args) - 1
		}
		for _, arg := range t.Args {
			size = min(size+a.Size(arg), MaxSize)
		}
		a.sizes[t] = size
	}
	return size
}

// Of returns an integer term as a sum.
func (a *Algebra) Of(t *logic.Term) Sum {
	s, ok := a.sums[t]
	if !ok {
		s = a.flatten(t)
		a.sums[t] = s
	}
	return s
}

func (a *Algebra) flatten(t *logic.Term) Sum {
	switch t.Op {
	case logic.OpInt:
		return Constant(t.Int)
	case logic.OpNeg:
		return a.Of(t.Args[0]).Negated()
	case logic.OpSub:
		return a.Of(t.Args[0]).Minus(a.Of(t.Args[1]))
	case logic.OpAdd:
		s := a.Of(t.Args[0])
		for _, arg := range t.Args[1:] {
			s = s.Plus(a.Of(arg))
		}
		return s
	case logic.OpMul:
		x, y := a.Of(t.Args[0]), a.Of(t.Args[1])
		if min(x.Const.BitLen(), y.Const.BitLen()) > logic.MaxFoldedBits {
			break
		}
		if len(x.Parts) == 0 {
			return y.Times(x.Const)
		}
		if len(y.Parts) == 0 {
			return x.Times(y.Const)
		}
	}
	return Single(t)
}

// Floor returns s / c rounded down, for a positive c. What c divides stays
// outside the quotient, where it may cancel.
func (a *Algebra) Floor(s Sum, c *big.Int) Sum {
	whole, rest := s.Split(func(p Part) bool { return new(big.Int).Rem(p.Coef, c).Sign() == 0 })
	whole = whole.Over(c)
	if len(rest.Parts) == 0 {
		return whole.Plus(rest.Over(c))
	}
	g := new(big.Int).GCD(nil, nil, rest.GCD(), c)
	rest, c = rest.Over(g), new(big.Int).Div(c, g)
	first := rest.Parts[0]
	if !slices.ContainsFunc(rest.Parts, func(p Part) bool { return p.Coef.Sign() > 0 }) {
		return whole.Minus(a.Floor(Constant(c).Offset(-1).Minus(rest), c))
	}
	if inner, d, ok := a.quotient(first.Term); ok && len(rest.Parts) == 1 && IsUnit(first.Coef) {
		return whole.Plus(a.Floor(inner.Plus(Constant(rest.Const).Times(d)), new(big.Int).Mul(c, d)))
	}
	whole.Const, rest.Const = new(big.Int).QuoRem(rest.Const, c, new(big.Int))
	return whole.Plus(Single(a.b.Div(a.Term(rest), a.b.BigInt(c))))
}

// quotient takes t apart if it is a division by a positive number.
func (a *Algebra) quotient(t *logic.Term) (dividend Sum, divisor *big.Int, ok bool) {
	if t.Op != logic.OpDiv || !t.Args[1].IsValue() || t.Args[1].Int.Sign() <= 0 {
		return Sum{}, nil, false
	}
	return a.Of(t.Args[0]), t.Args[1].Int, true
}

// Term is Plain, but respells a quotient where that is shorter.
func (a *Algebra) Term(s Sum) *logic.Term {
	best := a.Plain(s)
	for _, p := range s.Parts {
		for _, shorter := range a.respell(s, p) {
			if t := a.Plain(shorter); a.Size(t) < a.Size(best) {
				best = t
			}
		}
	}
	return best
}

// respell returns sums that equal s, if its part p is a quotient: with the
// constant moved into the dividend, or by c * (e / c) = e - e % c.
func (a *Algebra) respell(s Sum, p Part) []Sum {
	e, c, ok := a.quotient(p.Term)
	if !ok {
		return nil
	}
	var sums []Sum
	if IsUnit(p.Coef) && s.Const.Sign() != 0 {
		moved := a.b.Div(a.Plain(e.Plus(Constant(s.Const).Times(c).Times(p.Coef))), p.Term.Args[1])
		sums = append(sums, s.Subst(p.Term, a.Of(moved)).Minus(Constant(s.Const)))
	}
	try := func(e Sum, c *big.Int) {
		if k, r := new(big.Int).QuoRem(p.Coef, c, new(big.Int)); r.Sign() == 0 {
			remainder := a.Of(a.b.Mod(a.Plain(e), a.b.BigInt(c)))
			sums = append(sums, s.Minus(Multiple(p.Coef, p.Term)).Plus(e.Minus(remainder).Times(k)))
		}
	}
	try(e, c)
	// e / (k * d) is also (e / d) / k.
	for _, q := range s.Parts {
		if _, d, ok := a.quotient(q.Term); ok && q.Term != p.Term && q.Term.Args[0] == p.Term.Args[0] {
			if k, r := new(big.Int).QuoRem(c, d, new(big.Int)); r.Sign() == 0 {
				try(Single(q.Term), k)
			}
		}
	}
	return sums
}

// Plain writes a sum with what is added first, what is subtracted next and the
// constant last.
func (a *Algebra) Plain(s Sum) *logic.Term {
	b := a.b
	multiples := func(s Sum) (terms []*logic.Term) {
		for _, p := range s.Parts {
			if IsUnit(p.Coef) {
				terms = append(terms, p.Term)
			} else {
				terms = append(terms, b.Mul(b.BigInt(p.Coef), p.Term))
			}
		}
		return terms
	}
	plus, minus := s.Sides()
	added, subtracted, constant := multiples(plus), multiples(minus), s.Const
	var t *logic.Term
	switch {
	case len(added) > 0:
		t = b.Add(added...)
	case constant.Sign() > 0 || len(subtracted) == 0:
		t, constant = b.BigInt(constant), new(big.Int)
	case IsUnit(s.Parts[0].Coef):
		t, subtracted = b.Neg(subtracted[0]), subtracted[1:]
	default:
		t, subtracted = b.Mul(b.BigInt(s.Parts[0].Coef), s.Parts[0].Term), subtracted[1:]
	}
	for _, x := range subtracted {
		t = b.Sub(t, x)
	}
	if constant.Sign() < 0 {
		return b.Sub(t, b.BigInt(new(big.Int).Neg(constant)))
	}
	return b.Add(t, b.BigInt(constant))
}
