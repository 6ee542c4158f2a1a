package logic

import (
	"strings"
	"testing"
)

func TestConstructors(t *testing.T) {
	b := NewBuilder()
	x, p, n := b.Var("x", Int), b.Var("p", Bool), b.Int
	for _, test := range []struct{ got, want *Term }{
		{b.Add(x, n(1)), b.Add(n(3), x, n(-2))},
		{b.Div(n(-7), n(2)), n(-4)},
		{b.Div(n(-7), n(-2)), n(4)},
		{b.Mod(n(-7), n(-2)), n(1)},
		{b.Not(b.Not(p)), p},
		{b.Eq(p, b.False()), b.Not(p)},
		{b.And(p, b.True()), p},
		{b.Implies(b.False(), p), b.True()},
		{b.Union(b.Set(Int, n(2), n(1)), b.Set(Int, n(2))), b.Set(Int, n(1), n(2))},
		{b.Subset(b.Set(Int, n(3)), b.Set(Int, n(1))), b.False()},
	} {
		if test.got != test.want {
			t.Errorf("got %v, want %v", test.got, test.want)
		}
	}
	if b.Var("x", Int) == x || b.Set(Int) == b.Set(Bool) || b.Div(n(1), n(0)).IsValue() {
		t.Error("different terms were taken for the same")
	}
}

func TestSubstIsSimultaneous(t *testing.T) {
	b := NewBuilder()
	x, y := b.Var("x", Int), b.Var("y", Int)
	if got := b.Subst(b.Sub(x, y), Pairs([]*Term{x, y}, []*Term{y, x})); got != b.Sub(y, x) {
		t.Errorf("got %v, want (- y x)", got)
	}
}

func TestModelIsAFunction(t *testing.T) {
	b := NewBuilder()
	x, f, m := b.Var("x", Int), b.Func("f", []Sort{Int}, Int), b.NewModel()
	m.Define(x, b.Int(2))
	if got := m.Eval(b.Apply(f, x)); got != b.Int(0) {
		t.Errorf("f(x) is %v before it is defined, want 0", got)
	}
	m.Define(b.Apply(f, b.Int(2)), b.Int(5))
	if got := m.Eval(b.Apply(f, x)); got != b.Int(5) {
		t.Errorf("f(x) is %v, want 5", got)
	}
}

func TestScript(t *testing.T) {
	b := NewBuilder()
	xs, x, other := b.Var("xs", Int), b.Var("x", Int), b.Var("x", Int)
	elems := b.Apply(b.Func("elems", []Sort{Int}, SetOf(Int)), xs)
	got := Script("one\n(exit)", []*Term{b.Eq(elems, b.Set(Int, x, b.Int(-1)))}, b.Member(other, elems))
	const want = `; one
; (exit)
(set-logic ALL)
(declare-fun x!1 () Int)
(declare-fun xs!1 () Int)
(declare-fun elems!1 (Int) (Set Int))
(declare-fun x!2 () Int)
(assert (= (elems!1 xs!1) (set.union (set.singleton x!2) (set.singleton (- 1)))))
(assert (not (set.member x!1 (elems!1 xs!1))))
(check-sat)
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestScriptSharesSubterms(t *testing.T) {
	b := NewBuilder()
	x := b.Var("x", Int)
	for range 100 {
		x = b.Add(x, x)
	}
	if script := Script("", nil, b.Lt(x, b.Int(0))); len(script) > 10_000 || !strings.Contains(script, "define-fun") {
		t.Errorf("a hundred doublings take %d bytes", len(script))
	}
}
