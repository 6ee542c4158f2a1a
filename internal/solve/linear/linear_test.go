package linear

import (
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/logic/logictest"
)

func TestSimplify(t *testing.T) {
	b := logic.NewBuilder()
	x, y, n := b.Var("x", logic.Int), b.Var("y", logic.Int), b.Int
	for _, test := range []struct {
		term *logic.Term
		want string
	}{
		{b.Sub(b.Add(x, y, n(2)), b.Add(y, n(3))), "(- x 1)"},
		{b.Le(b.Mul(n(4), x), b.Add(b.Mul(n(4), y), n(3))), "(<= x y)"},
		{b.Eq(b.Mul(n(2), x), n(7)), "false"},
		{b.Sub(x, b.Mul(n(5), b.Div(x, n(5)))), "(mod x 5)"},
		{b.Div(b.Div(x, n(60)), n(60)), "(div x 3600)"},
		{b.Sub(b.Div(x, n(60)), b.Mul(n(60), b.Div(x, n(3600)))), "(mod (div x 60) 60)"},
		{b.Ite(b.Lt(x, y), b.False(), b.True()), "(<= y x)"},
		{b.Add(y, x), "(+ y x)"},
	} {
		if got := New(b).Simplify(test.term).String(); got != test.want {
			t.Errorf("%v gives %s, want %s", test.term, got, test.want)
		}
	}
}

func TestSimplifyKeepsValuesAndAddsNothing(t *testing.T) {
	evaltest.Check(t, 2000, func(t *rapid.T) {
		g := logictest.New(t)
		a, before := New(g.Builder), g.Any(3)
		after := a.Simplify(before)
		if !g.Agree(before, after) || a.Size(after) > a.Size(before) {
			t.Fatalf("%v gives %v", before, after)
		}
	})
}
