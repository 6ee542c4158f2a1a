package space

import (
	"math/big"
	"slices"
	"strconv"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// An Arithmetic is a policy for how terms calculate with integers.
type Arithmetic interface {
	operations(g *Grammar, integer *Sort) []*Op
	addLiterals(g *Grammar) // for a hole with no `using`
	leaps(g *Grammar, param *Term, params []*Term) []*Term
}

// FullArithmetic has every operator that the hole allows.
type FullArithmetic struct{}

func (FullArithmetic) operations(g *Grammar, integer *Sort) (ops []*Op) {
	for _, operator := range []syntax.Op{syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod} {
		if g.Allowed(operator) {
			ops = append(ops, g.operator(operator, integer, integer, integer))
		}
	}
	if g.Allowed(syntax.Neg) {
		ops = append(ops, g.operator(syntax.Neg, integer, integer))
	}
	return ops
}

// addLiterals offers the specification's literals and, at a higher cost,
// those that lie a step of arithmetic away from them.
func (FullArithmetic) addLiterals(g *Grammar) {
	g.addPlainInts()
	g.addInt(2, nearLiteralCost)
	g.addInt(-1, nearLiteralCost)
	seen := append(slices.Clip(g.Hints.Literals), g.Hints.Incidental...)
	if g.Hints.Examples {
		seen = seen[:min(len(seen), len(g.Hints.Literals)+maxExampleLiterals)]
	}
	for _, n := range seen {
		g.addInt(n, farLiteralCost)
	}
	if g.Hints.Examples || len(seen) > maxCombinedLiterals {
		return
	}
	for _, a := range seen {
		for _, b := range append([]int64{1, 2}, seen...) {
			g.addInt(a+b, farLiteralCost)
			g.addInt(a-b, farLiteralCost)
			if b != 0 && a%b == 0 {
				g.addInt(a/b, farLiteralCost)
			}
		}
	}
}

// leaps returns the longer ways down from an integer: to take away the other
// parameter, or to divide as the specification does.
func (FullArithmetic) leaps(g *Grammar, param *Term, params []*Term) (terms []*Term) {
	integer := param.Op.Result
	for _, other := range params {
		if other != param && other.Op.Result == integer && len(params) == 2 && g.Allowed(syntax.Sub) {
			terms = append(terms, g.Term(g.operator(syntax.Sub, integer, integer, integer), param, other))
		}
	}
	for _, divisor := range g.Hints.Divisors {
		if by := (Translation{Grammar: g}).Of(divisor); by != nil && g.Allowed(syntax.Div) {
			terms = append(terms, g.Term(g.operator(syntax.Div, integer, integer, integer), param, by))
		}
	}
	return terms
}

// Counting only adds or takes one, and even that only if the specification calculates.
// It also has the operators that are likely to give what the result stores. A `using` list overrides it.
type Counting struct{}

func (Counting) operations(g *Grammar, integer *Sort) []*Op {
	switch {
	case g.Hole.Using != nil:
		return FullArithmetic{}.operations(g, integer)
	case g.Hints.Calculates:
		joins := xslices.Map(g.Hints.Joins, func(operator syntax.Op) *Op { return g.operator(operator, integer, integer, integer) })
		return append([]*Op{g.step(syntax.Sub), g.step(syntax.Add)}, joins...)
	}
	return nil
}

func (Counting) addLiterals(g *Grammar) {
	if g.Hints.Calculates {
		g.addPlainInts()
	}
}

func (Counting) leaps(*Grammar, *Term, []*Term) []*Term { return nil }

// step returns the op that adds one to its argument, or takes one from it.
func (g *Grammar) step(operator syntax.Op) *Op {
	integer, one := g.SortOf(typed.Int), g.Term(g.intLiteral(1, 1))
	return g.newOp(Op{
		Kind: OperatorOp, Args: []*Sort{integer}, Result: integer, Cost: 2,
		alias: func(args []*Term) *Term { return g.Term(g.operator(operator, integer, integer, integer), args[0], one) },
		apply: func(_ *Env, args []point.Value, _ int) point.Value {
			return point.Operate(operator, []point.Value{args[0], point.Int(1)})
		},
	})
}

func (g *Grammar) addPlainInts() {
	for _, n := range append([]int64{0, 1}, g.Hints.Literals...) {
		g.addInt(n, 1)
	}
}

func (g *Grammar) addInt(n int64, cost int) {
	if o := g.intLiteral(n, cost); !slices.Contains(g.Literals, o) {
		g.Literals = append(g.Literals, o)
	}
}

// intLiteral returns the one op for a number. It has the cost first asked for.
func (g *Grammar) intLiteral(n int64, cost int) *Op {
	name := strconv.FormatInt(n, 10)
	if i := slices.IndexFunc(g.Ops, func(o *Op) bool { return o.Kind == LiteralOp && o.Name == name }); i >= 0 {
		return g.Ops[i]
	}
	return g.newLiteral(Op{Name: name, Cost: cost, Result: g.SortOf(typed.Int), Literal: &syntax.IntLit{Value: big.NewInt(n)}}, point.Int(n))
}
