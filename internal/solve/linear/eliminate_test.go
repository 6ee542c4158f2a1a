package linear_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
)

// A formulas makes random formulas that are linear in x.
type formulas struct {
	*rand.Rand
	b    *logic.Builder
	x, y *logic.Term
}

func (f formulas) number(radius int) *logic.Term { return f.b.Int(int64(f.IntN(2*radius+1) - radius)) }

func (f formulas) term(depth int) *logic.Term {
	if depth == 0 {
		return []*logic.Term{f.x, f.x, f.y, f.number(6)}[f.IntN(4)]
	}
	inner, divisor := f.term(depth-1), f.b.Int([]int64{2, 3, -2}[f.IntN(3)])
	switch f.IntN(7) {
	case 0:
		return f.b.Add(inner, f.term(depth-1))
	case 1:
		return f.b.Sub(inner, f.term(depth-1))
	case 2:
		return f.b.Mul(f.number(3), inner)
	case 3:
		return f.b.Div(inner, divisor)
	case 4:
		return f.b.Mod(inner, divisor)
	case 5:
		return f.b.Ite(f.b.Lt(f.term(0), f.term(0)), inner, f.term(depth-1))
	}
	return inner
}

func (f formulas) formula(depth int) *logic.Term {
	if depth == 0 {
		return []func(x, y *logic.Term) *logic.Term{f.b.Le, f.b.Lt, f.b.Eq, f.b.Ne}[f.IntN(4)](f.term(f.IntN(3)), f.term(f.IntN(2)))
	}
	p, q := f.formula(depth-1), f.formula(f.IntN(depth))
	return []*logic.Term{f.b.And(p, q), f.b.And(p, q), f.b.And(f.b.Not(p), q), f.b.Or(p, q), f.b.Eq(p, q)}[f.IntN(5)]
}

func TestEliminateAgreesWithSearch(t *testing.T) {
	const reach = 150 // beyond every edge of these formulas
	eliminated := 0
	for seed := range uint64(1500) {
		b := logic.NewBuilder()
		f := formulas{rand.New(rand.NewPCG(seed, 1)), b, b.Var("x", logic.Int), b.Var("y", logic.Int)}
		p := f.formula(2)
		some := linear.New(b).Eliminate(f.x, p)
		if some == nil {
			continue
		}
		if eliminated++; slices.Contains(logic.Vars(some), f.x) {
			t.Fatalf("x is left in %v", some)
		}
		y := f.number(4)
		at := func(x int64, p *logic.Term) bool {
			return b.Subst(p, map[*logic.Term]*logic.Term{f.x: b.Int(x), f.y: y}).IsTrue()
		}
		found := false
		for x := int64(0); x <= reach && !found; x++ {
			found = at(x, p) || at(-x, p)
		}
		if at(0, some) != found {
			t.Fatalf("at y = %v, some x meets %v: %v; but its elimination says otherwise", y, p, found)
		}
	}
	if eliminated < 1400 {
		t.Errorf("only %d formulas were eliminated", eliminated)
	}
}

func TestEliminateRefusesWhatIsNotLinear(t *testing.T) {
	b := logic.NewBuilder()
	x, y := b.Var("x", logic.Int), b.Var("y", logic.Int)
	g := b.Func("g", []logic.Sort{logic.Int}, logic.Int)
	for _, term := range []*logic.Term{b.Mul(x, x), b.Mul(x, y), b.Div(y, x), b.Mod(x, y), b.Apply(g, x), b.Mod(x, b.Int(1_000_003))} {
		if some := linear.New(b).Eliminate(x, b.Eq(term, y)); some != nil {
			t.Errorf("%v = y became %v", term, some)
		}
	}
}
