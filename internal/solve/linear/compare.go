package linear

import (
	"math/big"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
)

// Slack returns a sum that is at least zero exactly where p holds, if p is an
// inequality or the negation of one.
func (a *Algebra) Slack(p *logic.Term) (Sum, bool) {
	switch p.Op {
	case logic.OpLe:
		return a.Of(p.Args[1]).Minus(a.Of(p.Args[0])), true
	case logic.OpLt:
		return a.Of(p.Args[1]).Minus(a.Of(p.Args[0])).Offset(-1), true
	case logic.OpNot:
		if s, ok := a.Slack(p.Args[0]); ok {
			return s.Negated().Offset(-1), true
		}
	}
	return Sum{}, false
}

// Gap returns a sum that is zero exactly where p holds, if p equates integers.
func (a *Algebra) Gap(p *logic.Term) (Sum, bool) {
	if p.Op != logic.OpEq || p.Args[0].Sort != logic.Int {
		return Sum{}, false
	}
	return a.Of(p.Args[0]).Minus(a.Of(p.Args[1])), true
}

// NonNegative returns the formula s >= 0. Sums that differ by a positive
// factor give the same term.
func (a *Algebra) NonNegative(s Sum) *logic.Term {
	if len(s.Parts) == 0 {
		return a.b.Bool(s.Const.Sign() >= 0)
	}
	s = s.Over(s.GCD())
	if s.Const.Sign() < 0 {
		high, low := a.Balance(s.Offset(1))
		return a.b.Lt(low, high)
	}
	high, low := a.Balance(s)
	return a.b.Le(low, high)
}

// Zero returns the formula s = 0. Sums that differ by a factor give the same term.
func (a *Algebra) Zero(s Sum) *logic.Term {
	if len(s.Parts) == 0 {
		return a.b.Bool(s.Const.Sign() == 0)
	}
	g := s.GCD()
	if new(big.Int).Rem(s.Const, g).Sign() != 0 {
		return a.b.False()
	}
	if s.Parts[0].Coef.Sign() < 0 {
		g.Neg(g)
	}
	s = s.Over(g)
	if t := a.Term(s); t.Op == logic.OpMod {
		return a.b.Eq(t, a.b.Int(0))
	}
	return a.b.Eq(a.Balance(s))
}

// Balance returns the two sides of a comparison whose difference is s. A side
// that has no variable gets the constant.
func (a *Algebra) Balance(s Sum) (high, low *logic.Term) {
	plus, minus := s.Sides()
	switch {
	case len(minus.Parts) == 0:
		plus, minus = Sum{s.Parts, new(big.Int)}, Constant(s.Const).Negated()
	case len(plus.Parts) == 0:
		plus, minus = Constant(s.Const), Sum{minus.Parts, new(big.Int)}
	}
	return a.Term(plus), a.Term(minus)
}

// Not returns the negation of p, pushed through connectives and inequalities.
func (a *Algebra) Not(p *logic.Term) *logic.Term {
	const largest = 200 // pushing loses the sharing of subterms
	switch {
	case p.Op == logic.OpLe:
		return a.b.Lt(p.Args[1], p.Args[0])
	case p.Op == logic.OpLt:
		return a.b.Le(p.Args[1], p.Args[0])
	case p.Op != logic.OpAnd && p.Op != logic.OpOr || a.Size(p) > largest:
		return a.b.Not(p)
	}
	args := xslices.Map(p.Args, a.Not)
	if p.Op == logic.OpAnd {
		return a.b.Or(args...)
	}
	return a.b.And(args...)
}

// Simplify returns an equal term in which each sum and comparison is in its
// normal form, unless it is as short the way that it was written.
func (a *Algebra) Simplify(t *logic.Term) *logic.Term { return a.simplify(t) }

func (a *Algebra) shorten(t *logic.Term) *logic.Term {
	normal := t
	if s, ok := a.Slack(t); ok {
		normal = a.NonNegative(s)
	} else if s, ok := a.Gap(t); ok {
		normal = a.Zero(s)
	} else if e, c, ok := a.quotient(t); ok {
		normal = a.Term(a.Floor(e, c))
	} else if t.Op == logic.OpMod && t.Args[1].IsValue() && t.Args[1].Int.Sign() != 0 {
		c := t.Args[1].Int
		_, rest := a.Of(t.Args[0]).Split(func(p Part) bool { return new(big.Int).Rem(p.Coef, c).Sign() == 0 })
		normal = a.b.Mod(a.Term(Sum{rest.Parts, new(big.Int).Rem(rest.Const, c)}), t.Args[1])
	} else if t.Sort == logic.Int {
		normal = a.Term(a.Of(t))
	} else if t.Op == logic.OpNot {
		normal = a.Not(t.Args[0])
	} else if t.Op == logic.OpIte && t.Sort == logic.Bool {
		normal = a.connective(t)
	}
	if a.Size(normal) < a.Size(t) {
		return normal
	}
	return t
}

// connective writes a conditional formula that has a constant branch with && or ||.
func (a *Algebra) connective(t *logic.Term) *logic.Term {
	cond, yes, no := t.Args[0], t.Args[1], t.Args[2]
	if !slices.ContainsFunc(t.Args, (*logic.Term).IsValue) {
		return t
	}
	if !yes.IsValue() {
		cond, yes, no = a.Not(cond), no, yes
	}
	if yes.IsTrue() {
		return a.b.Or(cond, no)
	}
	return a.b.And(a.Not(cond), no)
}
