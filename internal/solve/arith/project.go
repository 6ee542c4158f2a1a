package arith

import (
	"cmp"
	"math/big"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
)

// Projection turns one solution into a formula for many.
//
// A model makes some of the spec's literals true, and those imply the spec.
// They are linear in the outputs, which are eliminated one at a time: by an
// equation if there is one, and otherwise by moving an output to the bound that
// is tightest in the model. Each step keeps the literals true at the model's
// input, so the terms that come out are right there. Each step also chooses
// among finitely many things, so only finitely many terms can ever come out.
//
// Coefficients are met with rounded division and with Euclid's algorithm, not
// with a case for each remainder. So their size seldom matters.

// A row says that a sum is at least zero, or that it is zero.
type row struct {
	linear.Sum
	equation bool
}

// A binding gives an eliminated output in terms of inputs and later outputs.
type binding struct {
	output *logic.Term
	value  linear.Sum
}

type projection struct {
	*procedure
	model    *logic.Model
	rows     []row
	bindings []binding
	fixed    map[*logic.Term]bool       // the formulas that rows account for
	sums     map[*logic.Term]linear.Sum // the terms made linear so far

	// links gives a term over the inputs that a boolean or a symbol must equal. Such an
	// output keeps its value in the model, so no row is needed for what compares it.
	links map[*logic.Term]*logic.Term
}

// project returns a term over the inputs for each output. At the inputs of the
// model, which must satisfy p, they make p true.
func (s *procedure) project(p *logic.Term, outputs []*logic.Term, model *logic.Model) []*logic.Term {
	pr := projection{procedure: s, model: model, fixed: map[*logic.Term]bool{}, sums: map[*logic.Term]linear.Sum{}, links: map[*logic.Term]*logic.Term{}}
	pr.plainest(p, outputs)
	pr.fix(p)
	for turns := len(outputs); pr.normalize(); {
		if i := pr.simplestEquation(); i >= 0 {
			pr.solve(pr.euclid(pr.rows[i].Sum, true))
			continue
		}
		switch y, bound := pr.bestBound(); {
		case linear.IsUnit(bound.Coef(y)):
			pr.solve(bound, y)
		case turns > 0:
			turns--
			pr.euclid(bound, false)
		default:
			// Move y as near to its bound as it can go, and keep the gap that is left.
			slack, step := bound.Value(model), bound.Coef(y)
			steps, gap := new(big.Int).DivMod(slack, step, new(big.Int))
			bound = bound.Subst(y, pr.rename(y, linear.Constant(new(big.Int)), steps.Neg(steps)))
			pr.rows = append(pr.rows, row{bound.Minus(linear.Constant(gap)), true})
		}
	}
	terms := make([]*logic.Term, len(outputs))
	for i, y := range outputs {
		if y.Sort == logic.Bool || s.isSymbol(y) {
			terms[i] = cmp.Or(pr.links[y], model.Eval(y))
			continue
		}
		value := linear.Single(y)
		for _, b := range pr.bindings {
			value = value.Subst(b.output, b.value)
		}
		_, value = pr.split(value) // an output that nothing constrains is 0
		terms[i] = s.Term(value)
	}
	return terms
}

// fix adds rows that hold in the model and keep p at the value that it has there.
func (pr *projection) fix(p *logic.Term) {
	if !pr.hasOutput(p) || pr.fixed[p] {
		return
	}
	pr.fixed[p] = true
	holds := pr.model.Holds(p)
	switch {
	case p.Op == logic.OpOr && holds, p.Op == logic.OpAnd && !holds:
		deciding := slices.DeleteFunc(slices.Clone(p.Args), func(q *logic.Term) bool { return pr.model.Holds(q) != holds })
		if !slices.ContainsFunc(deciding, func(q *logic.Term) bool { return !pr.hasOutput(q) }) {
			pr.fix(deciding[0])
		}
	case p.Op == logic.OpIte:
		pr.fix(pr.branch(p))
	case slices.ContainsFunc(p.Args, pr.isSymbol):
		x, y := pr.resolve(p.Args[0]), pr.resolve(p.Args[1])
		if p.Op == logic.OpEq && holds {
			pr.link(x, y, true)
		}
	case len(p.Args) > 0 && p.Args[0].Sort == logic.Int:
		gap := pr.linearize(p.Args[1]).Minus(pr.linearize(p.Args[0]))
		switch sign := gap.Value(pr.model).Sign(); {
		case p.Op == logic.OpEq && holds:
			pr.rows = append(pr.rows, row{gap, true})
		case p.Op == logic.OpLe && holds:
			pr.atLeastZero(gap)
		case p.Op == logic.OpLt && !holds:
			pr.atLeastZero(gap.Negated())
		default:
			pr.atLeastZero(gap.Times(big.NewInt(int64(sign))).Offset(-1))
		}
	default:
		if p.Op == logic.OpEq {
			pr.link(p.Args[0], p.Args[1], holds)
		}
		for _, arg := range p.Args {
			pr.fix(arg)
		}
	}
}

func (pr *projection) atLeastZero(s linear.Sum) { pr.rows = append(pr.rows, row{Sum: s}) }

// branch returns the branch that a conditional takes, and fixes its condition.
func (pr *projection) branch(t *logic.Term) *logic.Term {
	pr.fix(t.Args[0])
	if pr.model.Holds(t.Args[0]) {
		return t.Args[1]
	}
	return t.Args[2]
}

// linearize returns t as a sum in which outputs stand only as parts of their own.
func (pr *projection) linearize(t *logic.Term) linear.Sum {
	sum, ok := pr.sums[t]
	if ok {
		return sum
	}
	switch {
	case t.IsVar() || !pr.hasOutput(t):
		sum = pr.Of(t)
	case t.Op == logic.OpIte:
		sum = pr.linearize(pr.branch(t))
	case t.Op == logic.OpDiv:
		sum = linear.Single(pr.newOutput(pr.model.Eval(t).Int))
		divisor := t.Args[1].Int
		remainder := pr.linearize(t.Args[0]).Minus(sum.Times(divisor))
		pr.atLeastZero(remainder)
		pr.atLeastZero(linear.Constant(new(big.Int).Abs(divisor)).Offset(-1).Minus(remainder))
	case t.Op == logic.OpMod:
		quotient := pr.linearize(pr.b.Div(t.Args[0], t.Args[1]))
		sum = pr.linearize(t.Args[0]).Minus(quotient.Times(t.Args[1].Int))
	default:
		sum = linear.Constant(pr.Of(t).Const)
		for _, p := range pr.Of(t).Parts {
			sum = sum.Plus(pr.linearize(p.Term).Times(p.Coef))
		}
	}
	pr.sums[t] = sum
	return sum
}

func (pr *projection) newOutput(value *big.Int) *logic.Term {
	y := pr.b.Var("y", logic.Int)
	pr.outputs[y] = true
	pr.model.Define(y, pr.b.BigInt(value))
	return y
}

// split returns the outputs of a sum, and the rest.
func (s *procedure) split(sum linear.Sum) (outputs, rest linear.Sum) {
	return sum.Split(func(p linear.Part) bool { return s.hasOutput(p.Term) })
}

// normalize drops the rows that have no output, divides the others by the
// common factor of their outputs, and reports whether any are left.
func (pr *projection) normalize() bool {
	kept := pr.rows[:0]
	for _, r := range pr.rows {
		outputs, rest := pr.split(r.Sum)
		if len(outputs.Parts) == 0 {
			continue
		}
		if g := outputs.GCD(); !linear.IsUnit(g) {
			if r.equation && len(rest.Parts) > 0 && rest.Parts[0].Coef.Sign() < 0 {
				outputs, rest = outputs.Negated(), rest.Negated()
			}
			r.Sum = outputs.Over(g).Plus(pr.Floor(rest, g))
		}
		kept = append(kept, r)
	}
	pr.rows = kept
	return len(kept) > 0
}

func (pr *projection) simplestEquation() int {
	best := -1
	for i, r := range pr.rows {
		if r.equation && (best < 0 || len(r.Parts) < len(pr.rows[best].Parts)) {
			best = i
		}
	}
	return best
}

// solve makes a sum zero by eliminating y, whose coefficient is 1 or -1.
func (pr *projection) solve(sum linear.Sum, y *logic.Term) {
	pr.bind(y, linear.Single(y).Minus(sum.Times(sum.Coef(y))))
}

// euclid changes variables until a normalized sum has one output or, if that is enough,
// any with the coefficient 1 or -1. It returns the new sum and that output.
func (pr *projection) euclid(sum linear.Sum, unitIsEnough bool) (linear.Sum, *logic.Term) {
	for {
		outputs, _ := pr.split(sum)
		least := slices.MinFunc(outputs.Parts, func(p, q linear.Part) int { return p.Coef.CmpAbs(q.Coef) })
		if len(outputs.Parts) == 1 || unitIsEnough && linear.IsUnit(least.Coef) {
			return sum, least.Term
		}
		quotients := outputs.Minus(linear.Multiple(least.Coef, least.Term)).Over(least.Coef)
		sum = sum.Subst(least.Term, pr.rename(least.Term, quotients, quotients.Value(pr.model)))
	}
}

// rename replaces y by z - shift, which it returns. In the model the new output
// z exceeds y by delta.
func (pr *projection) rename(y *logic.Term, shift linear.Sum, delta *big.Int) linear.Sum {
	z := pr.newOutput(new(big.Int).Add(pr.model.Eval(y).Int, delta))
	value := linear.Single(z).Minus(shift)
	pr.bind(y, value)
	return value
}

func (pr *projection) bind(y *logic.Term, value linear.Sum) {
	pr.bindings = append(pr.bindings, binding{y, value})
	for i := range pr.rows {
		pr.rows[i].Sum = pr.rows[i].Subst(y, value)
	}
}

// bestBound chooses an output and the tightest of its lower or its upper
// bounds. It prefers a unit coefficient, then a side with few bounds, since
// each may become a branch of the answer, and then a short bound.
func (pr *projection) bestBound() (y *logic.Term, bound linear.Sum) {
	var best []int
	tried := map[*logic.Term]bool{}
	for _, r := range pr.rows {
		outputs, _ := pr.split(r.Sum)
		for _, p := range outputs.Parts {
			if tried[p.Term] {
				continue
			}
			tried[p.Term] = true
			for _, side := range []int{1, -1} {
				tightest, count := pr.tightest(p.Term, side)
				if count == 0 {
					continue
				}
				rank := []int{min(tightest.Coef(p.Term).BitLen(), 2), count, pr.Size(pr.Term(tightest))}
				if best == nil || slices.Compare(rank, best) < 0 {
					best, y, bound = rank, p.Term, tightest
				}
			}
		}
	}
	return y, bound
}

// tightest returns, of the rows in which y's coefficient has this sign, the one
// that leaves y least room, and how many there are. In a tie the one with more
// variables wins, as the more likely to be tight at other inputs too.
func (pr *projection) tightest(y *logic.Term, sign int) (bound linear.Sum, count int) {
	var least *big.Int
	for _, r := range pr.rows {
		k := r.Coef(y)
		if k.Sign() != sign {
			continue
		}
		room := new(big.Int).Div(r.Value(pr.model), new(big.Int).Abs(k))
		if count++; count == 1 || room.Cmp(least) < 0 || room.Cmp(least) == 0 && len(r.Parts) > len(bound.Parts) {
			bound, least = r.Sum, room
		}
	}
	return bound, count
}
