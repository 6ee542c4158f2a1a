package linear

import (
	"maps"
	"math/big"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
)

// Eliminating an integer variable, after Cooper.
//
// A formula is monotone in constraints `d >= 0`. With quotients and remainders by
// numbers, each d gains a fixed slope whenever x gains a fixed period. So if x is a
// solution and x - period is none, a rising constraint has just become true: x is
// one of a few terms. If no solution is first in that way, one is last, or a whole
// residue class is solutions.

// Bounds on the terms that stand for one variable.
const (
	maxPeriod   = 1000
	maxVariants = 64 // of one comparison, for the ways in which its conditionals may go
)

// A constraint says that a term is not negative.
type constraint struct {
	term     *logic.Term
	period   int64
	slope    *big.Int // what the term gains in one period
	conjunct bool     // no solution breaks it
}

// An eliminator reads the constraints that a formula puts on x.
type eliminator struct {
	*Algebra
	x           *logic.Term
	has         map[*logic.Term]bool // the terms that x is in
	read        map[reading]bool
	constraints []constraint
	period      int64
	exact       bool
}

type reading struct {
	formula  *logic.Term
	positive bool
}

// Witnesses returns terms without x to try for it in p. If exact is set, one of
// them makes p true whenever any integer does. That takes p to be linear in x.
func (a *Algebra) Witnesses(x, p *logic.Term) (terms []*logic.Term, exact bool) {
	e := &eliminator{Algebra: a, x: x, has: Containing(x, p), read: map[reading]bool{}, period: 1, exact: true}
	e.formula(p, true, true)
	var signs []int
	for _, sign := range []int{1, -1} {
		if signs == nil && slices.ContainsFunc(e.constraints, func(c constraint) bool { return c.conjunct && c.slope.Sign() == sign }) {
			signs = []int{sign}
		}
	}
	if signs == nil {
		signs = []int{1, -1}
		for n := range e.period {
			terms = append(terms, a.b.Int(n))
		}
	}
	for _, c := range e.constraints {
		if slices.Contains(signs, c.slope.Sign()) {
			terms = append(terms, e.edges(c)...)
		}
	}
	slices.SortFunc(terms, func(s, t *logic.Term) int { return s.ID - t.ID })
	return slices.Compact(terms), e.exact
}

// Containing returns the set of the subterms of p that x is in.
func Containing(x, p *logic.Term) map[*logic.Term]bool {
	has := map[*logic.Term]bool{x: true}
	for _, t := range logic.Subterms(p) {
		if slices.ContainsFunc(t.Args, func(arg *logic.Term) bool { return has[arg] }) {
			has[t] = true
		}
	}
	return has
}

// edges returns, for each residue class, the value nearest to the edge of c at which c holds.
func (e *eliminator) edges(c constraint) (terms []*logic.Term) {
	sign, period := int64(c.slope.Sign()), big.NewInt(c.period)
	for r := range c.period {
		steps := e.Floor(e.Of(e.at(c.term, r)), new(big.Int).Abs(c.slope)).Times(big.NewInt(-sign))
		for n := int64(0); n < e.period; n += c.period {
			terms = append(terms, e.Term(steps.Times(period).Offset(r+sign*n)))
		}
	}
	return terms
}

func (e *eliminator) at(t *logic.Term, n int64) *logic.Term {
	return e.b.Subst(t, map[*logic.Term]*logic.Term{e.x: e.b.Int(n)})
}

// formula reads p, or else its negation.
func (e *eliminator) formula(p *logic.Term, positive, conjunct bool) {
	if !e.has[p] || e.read[reading{p, positive}] {
		return
	}
	e.read[reading{p, positive}] = true
	switch b := e.b; {
	case p.Op == logic.OpNot:
		e.formula(p.Args[0], !positive, conjunct)
	case p.Op == logic.OpAnd || p.Op == logic.OpOr:
		for _, arg := range p.Args {
			e.formula(arg, positive, conjunct && positive == (p.Op == logic.OpAnd))
		}
	case p.Op == logic.OpIte || p.Op == logic.OpEq && p.Args[0].Sort == logic.Bool:
		for _, arg := range p.Args {
			e.eitherWay(arg)
		}
	case p.Op == logic.OpEq && p.Args[0].Sort == logic.Int && positive:
		e.atLeast(b.Sub(p.Args[0], p.Args[1]), 0, conjunct)
		e.atLeast(b.Sub(p.Args[1], p.Args[0]), 0, conjunct)
	case p.Op == logic.OpEq && p.Args[0].Sort == logic.Int:
		e.atLeast(b.Sub(p.Args[0], p.Args[1]), 1, false)
		e.atLeast(b.Sub(p.Args[1], p.Args[0]), 1, false)
	case p.Op == logic.OpLe || p.Op == logic.OpLt:
		low, high, gap := p.Args[0], p.Args[1], int64(0)
		if positive == (p.Op == logic.OpLt) {
			gap = 1
		}
		if !positive {
			low, high = high, low
		}
		e.atLeast(b.Sub(high, low), gap, conjunct)
	default:
		e.exact = false
	}
}

func (e *eliminator) eitherWay(p *logic.Term) {
	e.formula(p, true, false)
	e.formula(p, false, false)
}

// atLeast adds the constraint t >= n, once for each way in which the conditionals in t may go.
func (e *eliminator) atLeast(t *logic.Term, n int64, conjunct bool) {
	variants := []*logic.Term{e.b.Sub(t, e.b.Int(n))}
	for i := 0; i < len(variants); i++ {
		v := variants[i]
		has := Containing(e.x, v)
		parts := logic.Subterms(v)
		slices.Reverse(parts)
		if at := slices.IndexFunc(parts, func(t *logic.Term) bool { return t.Op == logic.OpIte && has[t] }); at >= 0 {
			if e.exact = e.exact && len(variants) < maxVariants; len(variants) < maxVariants {
				choice := parts[at]
				maps.Copy(e.has, has)
				e.eitherWay(choice.Args[0])
				for _, branch := range choice.Args[1:] {
					variants = append(variants, e.b.Subst(v, map[*logic.Term]*logic.Term{choice: branch}))
				}
			}
			continue
		}
		period := periodOf(v, has)
		if period == 0 || lcm(e.period, period) > maxPeriod {
			e.exact = false
			continue
		}
		slope := e.b.NewModel().Eval(e.b.Sub(e.at(v, period), e.at(v, 0))).Int
		e.period, e.constraints = lcm(e.period, period), append(e.constraints, constraint{v, period, slope, conjunct && i == 0})
	}
}

// periodOf returns a step of the variable for which t gains the same wherever it starts, or 0.
func periodOf(t *logic.Term, has map[*logic.Term]bool) int64 {
	periods := map[*logic.Term]int64{}
	for _, part := range logic.Subterms(t) {
		period := int64(1)
		if periods[part] = period; !has[part] || part.IsVar() {
			continue
		}
		if part.Op == logic.OpApply || part.Sort != logic.Int || part.IsNonlinearOp() {
			return 0
		}
		for _, arg := range part.Args {
			period = lcm(period, periods[arg])
		}
		if part.Op == logic.OpDiv || part.Op == logic.OpMod {
			divisor := new(big.Int).Abs(part.Args[1].Int)
			if divisor.Cmp(big.NewInt(maxPeriod)) > 0 {
				return 0
			}
			period *= divisor.Int64()
		}
		if periods[part] = period; period > maxPeriod {
			return 0
		}
	}
	return periods[t]
}

func lcm(m, n int64) int64 {
	return m / new(big.Int).GCD(nil, nil, big.NewInt(m), big.NewInt(n)).Int64() * n
}

// Eliminate returns a formula without x that is true just when p is true of some x,
// or nil if p is not linear in x or the formula would be too large.
func (a *Algebra) Eliminate(x, p *logic.Term) *logic.Term {
	has := Containing(x, p)
	var free, bound []*logic.Term
	for _, conjunct := range logic.Conjuncts(p) {
		if has[conjunct] {
			bound = append(bound, conjunct)
		} else {
			free = append(free, conjunct)
		}
	}
	if pairs, ok := a.pairBounds(x, bound); ok {
		return a.Simplify(a.b.And(append(free, pairs...)...))
	}
	p = a.b.And(bound...)
	witnesses, exact := a.Witnesses(x, p)
	if !exact || len(witnesses)*a.Size(p) > maxEliminated {
		return nil
	}
	cases := xslices.Map(witnesses, func(w *logic.Term) *logic.Term { return a.b.Subst(p, map[*logic.Term]*logic.Term{x: w}) })
	return a.Simplify(a.b.And(append(free, a.b.Or(cases...))...))
}

// maxEliminated bounds the size of a formula, which each elimination multiplies.
const maxEliminated = 100_000

// pairBounds says that each lower bound of x is at most each upper one, if the conjuncts are all such bounds.
func (a *Algebra) pairBounds(x *logic.Term, conjuncts []*logic.Term) (pairs []*logic.Term, ok bool) {
	slacks := map[int][]Sum{}
	for _, p := range conjuncts {
		slack, ok := a.Slack(p)
		if !ok || !IsUnit(slack.Coef(x)) || slices.ContainsFunc(slack.Parts, func(p Part) bool { return p.Term != x && Containing(x, p.Term)[p.Term] }) {
			return nil, false
		}
		slacks[slack.Coef(x).Sign()] = append(slacks[slack.Coef(x).Sign()], slack)
	}
	for _, lower := range slacks[1] {
		for _, upper := range slacks[-1] {
			pairs = append(pairs, a.NonNegative(lower.Plus(upper)))
		}
	}
	return pairs, true
}
