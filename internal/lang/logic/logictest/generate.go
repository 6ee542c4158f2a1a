// Package logictest draws random terms of linear arithmetic, for property tests.
package logictest

import (
	"pgregory.net/rapid"

	"yilsynth/internal/lang/logic"
)

// A Generator draws terms over Vars.
type Generator struct {
	*logic.Builder
	Vars []*logic.Term
	t    *rapid.T
}

// New returns a generator with a builder of its own, over the integers x and y
// and the boolean p.
func New(t *rapid.T) *Generator {
	b := logic.NewBuilder()
	return &Generator{b, []*logic.Term{b.Var("x", logic.Int), b.Var("y", logic.Int), b.Var("p", logic.Bool)}, t}
}

func (g *Generator) choose(n int) int { return rapid.IntRange(0, n-1).Draw(g.t, "choice") }

func (g *Generator) literal(reach int64) *logic.Term {
	return g.Int(rapid.Int64Range(-reach, reach).Draw(g.t, "number"))
}

// Any draws a number or a formula.
func (g *Generator) Any(depth int) *logic.Term {
	if g.choose(2) == 0 {
		return g.Number(depth)
	}
	return g.Formula(depth)
}

// Number draws an integer term. It divides only by literals other than zero.
func (g *Generator) Number(depth int) *logic.Term {
	if depth <= 0 {
		x := g.Vars[g.choose(len(g.Vars))]
		if x.Sort == logic.Bool {
			return g.Ite(x, g.literal(5), g.literal(5))
		}
		return x
	}
	x, divisor := g.Number(depth-1), g.Int([]int64{2, 3, 6, -2}[g.choose(4)])
	switch g.choose(8) {
	case 0:
		return g.Add(x, g.literal(9))
	case 1, 2:
		return g.Add(g.Mul(g.literal(3), x), g.Number(depth-1))
	case 3:
		return g.Sub(x, g.Number(depth-1))
	case 4:
		return g.Mul(x, g.literal(3))
	case 5:
		return g.Div(x, divisor)
	case 6:
		return g.Mod(x, divisor)
	}
	return g.Ite(g.Formula(depth-1), x, g.Neg(g.Number(0)))
}

// Formula draws a boolean term.
func (g *Generator) Formula(depth int) *logic.Term {
	if depth > 1 {
		switch g.choose(6) {
		case 0:
			return g.And(g.Formula(depth-1), g.Formula(depth-1))
		case 1, 2:
			return g.Implies(g.Formula(depth-1), g.Formula(depth-1))
		case 3:
			return g.Eq(g.Formula(depth-1), g.Formula(depth-1))
		}
	}
	relations := []func(x, y *logic.Term) *logic.Term{g.Le, g.Gt, g.Eq, g.Ne}
	return relations[g.choose(len(relations))](g.Number(depth), g.Number(0))
}

// Agree reports whether two terms have the same value at some random points.
func (g *Generator) Agree(s, t *logic.Term) bool {
	for range 8 {
		m := g.NewModel()
		for _, x := range g.Vars {
			if x.Sort == logic.Bool {
				m.Define(x, g.Bool(g.choose(2) == 0))
			} else {
				m.Define(x, g.literal(20))
			}
		}
		if m.Eval(s) != m.Eval(t) {
			return false
		}
	}
	return true
}
