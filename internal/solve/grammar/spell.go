package grammar

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
)

// longestSpelt is the most bits in a number that is built from smaller ones.
const longestSpelt = 256

type tier = []spelling

func spell(name string, args ...*logic.Term) spelling { return spelling{name, args} }

// spellings yields the ways to write t: its own, and then ever less natural ones.
func (f *Fitter) spellings(t *logic.Term) iter.Seq[tier] {
	return func(yield func(tier) bool) {
		if !yield(f.own(t)) {
			return
		}
		others := f.formulaSpellings
		if t.Sort == logic.Int {
			others = f.numberSpellings
		}
		for _, tier := range others(t) {
			if !yield(tier) {
				return
			}
		}
	}
}

func (f *Fitter) own(t *logic.Term) tier {
	switch last := len(t.Args) - 1; {
	case last < 0:
		return nil
	case t.Op == logic.OpLe || t.Op == logic.OpLt:
		return f.comparison(t.Op, t.Args[0], t.Args[1])
	case t.Op == logic.OpEq && f.first(t.Args[1]) < f.first(t.Args[0]):
		return tier{spell("=", t.Args[1], t.Args[0]), spell("=", t.Args...)}
	case t.Op == logic.OpNot && t.Args[0].Op == logic.OpEq:
		return tier{spell("distinct", f.own(t.Args[0])[0].args...), spell("not", t.Args...)}
	case t.Op == logic.OpIte:
		cond, yes, no := t.Args[0], t.Args[1], t.Args[2]
		straight, swapped := spell("ite", cond, yes, no), spell("ite", f.Not(cond), no, yes)
		if yes.Op == logic.OpIte && no.Op != logic.OpIte && !slices.Contains(cond.Args, yes) {
			return tier{swapped, straight} // an else-if chain reads better than nesting
		}
		return tier{straight, swapped}
	case last > 1:
		return tier{spell(t.Op.Name(), f.b.With(t, t.Args[:last]...), t.Args[last])}
	}
	return tier{spell(t.Op.Name(), t.Args...)}
}

// comparison spells low <= high or low < high both ways round. The side with
// the earlier variable prefers the left.
func (f *Fitter) comparison(op logic.Op, low, high *logic.Term) tier {
	forward, backward := spell("<=", low, high), spell(">=", high, low)
	if op == logic.OpLt {
		forward.name, backward.name = "<", ">"
	}
	if f.first(high) < f.first(low) {
		return tier{backward, forward}
	}
	return tier{forward, backward}
}

// first returns the least ID of a variable in t.
func (f *Fitter) first(t *logic.Term) int {
	id, ok := f.firsts[t]
	if !ok {
		if id = math.MaxInt; t.IsVar() {
			id = t.ID
		}
		for _, arg := range t.Args {
			id = min(id, f.first(arg))
		}
		f.firsts[t] = id
	}
	return id
}

func (f *Fitter) formulaSpellings(t *logic.Term) []tier {
	b := f.b
	var tiers []tier
	if slack, ok := f.Slack(t); ok {
		tiers = f.inequalitySpellings(slack)
	}
	if gap, ok := f.Gap(t); ok {
		var equations tier
		for _, s := range []linear.Sum{gap, gap.Negated()} {
			for _, sides := range f.arrangements(s) {
				equations = append(equations, spell("=", sides[:]...))
			}
		}
		tiers = []tier{equations}
	}
	if same := f.inOtherConnectives(t); same != nil {
		tiers = append(tiers, f.own(same))
		t = same
	}
	switch last := len(t.Args) - 1; t.Op {
	case logic.OpAnd:
		tiers = append(tiers, tier{spell("ite", t.Args[0], b.And(t.Args[1:]...), b.False())})
	case logic.OpOr:
		tiers = append(tiers, tier{
			spell("=>", f.Not(b.Or(t.Args[:last]...)), t.Args[last]),
			spell("ite", t.Args[0], b.True(), b.Or(t.Args[1:]...)),
		})
	case logic.OpTrue, logic.OpFalse:
		names := []string{"=", "<=", ">="}
		if t.IsFalse() {
			names = []string{"<", ">", "distinct"}
		}
		var trivial tier
		for _, x := range f.leaves {
			for _, name := range names {
				trivial = append(trivial, spell(name, x, x))
			}
		}
		if t.IsFalse() {
			trivial = append(trivial, spell("=", b.Int(0), b.Int(1)), spell("<=", b.Int(1), b.Int(0)))
		}
		tiers = append(tiers, trivial)
	}
	return append(tiers,
		tier{spell("not", f.Not(t))},
		tier{spell("ite", t, b.True(), b.False()), spell("ite", f.Not(t), b.False(), b.True())},
		tier{spell("and", t, t), spell("or", t, t)})
}

// inOtherConnectives returns t in terms of and, or and inequalities, or nil.
func (f *Fitter) inOtherConnectives(t *logic.Term) *logic.Term {
	b := f.b
	switch {
	case t.Op == logic.OpIte:
		return b.Or(b.And(t.Args[0], t.Args[1]), b.And(f.Not(t.Args[0]), t.Args[2]))
	case t.Op == logic.OpEq && t.Args[0].Sort == logic.Bool:
		return b.Or(b.And(t.Args...), b.And(f.Not(t.Args[0]), f.Not(t.Args[1])))
	case t.Op == logic.OpEq:
		return b.And(b.Le(t.Args[0], t.Args[1]), b.Ge(t.Args[0], t.Args[1]))
	case t.Op == logic.OpNot && t.Args[0].Op == logic.OpEq && t.Args[0].Args[0].Sort == logic.Int:
		x, y := t.Args[0].Args[0], t.Args[0].Args[1]
		return b.Or(b.Lt(x, y), b.Gt(x, y))
	}
	return nil
}

// inequalitySpellings spells slack >= 0, strictly or not, with its terms on either side.
func (f *Fitter) inequalitySpellings(slack linear.Sum) []tier {
	var tiers []tier
	weak, strict := f.arrangements(slack), f.arrangements(slack.Offset(1))
	for i := range weak {
		tiers = append(tiers, slices.Concat(
			f.comparison(logic.OpLe, weak[i][1], weak[i][0]), f.comparison(logic.OpLt, strict[i][1], strict[i][0])))
	}
	tiers[0] = append(tiers[0], spell("not", f.NonNegative(slack.Negated().Offset(-1))))
	return tiers
}

// arrangements returns pairs of terms whose difference is s.
func (f *Fitter) arrangements(s linear.Sum) [][2]*logic.Term {
	high, low := f.Balance(s)
	variables := linear.Sum{Parts: s.Parts, Const: new(big.Int)}
	constant, zero := linear.Constant(s.Const), f.b.Int(0)
	return [][2]*logic.Term{
		{high, low},
		{f.Term(constant), f.Term(variables.Negated())},
		{f.Term(variables), f.Term(constant.Negated())},
		{f.Term(s), zero},
		{zero, f.Term(s.Negated())},
	}
}

func (f *Fitter) numberSpellings(t *logic.Term) []tier {
	b, s := f.b, f.Of(t)
	var tiers []tier
	switch {
	case s.Const.BitLen() > longestSpelt || slices.ContainsFunc(s.Parts, func(p linear.Part) bool { return p.Coef.BitLen() > longestSpelt }):
	case t.Op == logic.OpIte:
		tiers = append(tiers, f.nested(t.Args[0], t.Args[1], t.Args[2]))
	case t.Op == logic.OpMod:
		tiers = append(tiers, tier{spell("-", t.Args[0], b.Mul(t.Args[1], b.Div(t.Args[0], t.Args[1])))})
	case t.IsValue():
		tiers = append(tiers, f.literalSpellings(t.Int))
	case len(s.Parts) == 1 && s.Const.Sign() == 0:
		tiers = f.multipleSpellings(s.Parts[0])
	case len(s.Parts) > 0:
		plus, minus := s.Sides()
		var splits tier
		for _, p := range s.Parts {
			one := linear.Multiple(p.Coef, p.Term)
			x, rest := f.Plain(one), f.Plain(s.Minus(one))
			splits = append(splits, spell("+", x, rest), spell("+", rest, x))
		}
		if f.Plain(minus) != b.Int(0) && f.Plain(plus) != b.Int(0) {
			tiers = append(tiers, tier{spell("-", f.Plain(plus), f.Plain(minus))})
		}
		for split := range slices.Chunk(splits, 1) {
			tiers = append(tiers, split)
		}
	}
	negated, zero := f.Plain(s.Negated()), b.Int(0)
	return append(tiers,
		tier{spell("-", negated), spell("-", zero, negated)},
		tier{spell("*", b.Int(1), t), spell("*", t, b.Int(1)), spell("+", t, zero), spell("+", zero, t)})
}

// nested spells a conditional with a compound test as conditionals with simpler ones.
func (f *Fitter) nested(cond, yes, no *logic.Term) tier {
	b := f.b
	if same := f.inOtherConnectives(cond); same != nil {
		cond = same
	}
	switch cond.Op {
	case logic.OpAnd:
		return f.own(b.Ite(cond.Args[0], b.Ite(b.And(cond.Args[1:]...), yes, no), no))
	case logic.OpOr:
		return f.own(b.Ite(cond.Args[0], yes, b.Ite(b.Or(cond.Args[1:]...), yes, no)))
	}
	return nil
}

// multipleSpellings spells k * x as a product, or else by adding halves.
func (f *Fitter) multipleSpellings(p linear.Part) []tier {
	k := f.b.BigInt(p.Coef)
	products := tier{spell("*", k, p.Term), spell("*", p.Term, k)}
	if p.Coef.Sign() < 0 || linear.IsUnit(p.Coef) {
		return []tier{products}
	}
	half := linear.Multiple(new(big.Int).Rsh(p.Coef, 1), p.Term)
	return []tier{append(products, spell("+", f.Term(linear.Multiple(p.Coef, p.Term).Minus(half)), f.Term(half)))}
}

// literalSpellings builds n out of the grammar's literals.
func (f *Fitter) literalSpellings(n *big.Int) tier {
	b := f.b
	var spellings tier
	var below, above *big.Int
	for _, x := range f.leaves {
		switch {
		case x.Sort != logic.Int:
		case n.Sign() == 0:
			spellings = append(spellings, spell("-", x, x), spell("*", b.Int(0), x), spell("*", x, b.Int(0)))
		case !x.IsValue() || x.Int.Sign() != n.Sign():
		case x.Int.CmpAbs(n) < 0 && (below == nil || x.Int.CmpAbs(below) > 0):
			below = x.Int
		case x.Int.CmpAbs(n) > 0 && (above == nil || x.Int.CmpAbs(above) < 0):
			above = x.Int
		}
	}
	if above != nil {
		spellings = append(spellings, spell("-", b.BigInt(above), b.BigInt(new(big.Int).Sub(above, n))))
	}
	if below != nil {
		times := new(big.Int).Quo(n, below)
		part := new(big.Int).Mul(below, times.Rsh(times.Add(times, big.NewInt(1)), 1))
		spellings = append(spellings, spell("+", b.BigInt(part), b.BigInt(new(big.Int).Sub(n, part))))
		if n.Bit(0) == 0 && n.BitLen() > 3 {
			spellings = append(spellings, spell("*", b.Int(2), b.BigInt(new(big.Int).Rsh(n, 1))))
		}
	}
	return spellings
}
