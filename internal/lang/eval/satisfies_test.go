package eval_test

import (
	"errors"
	"fmt"
	"testing"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/typed"
)

const refined = `
data Sorted a = End | Next (x: a) (rest: Sorted (v: a | x <= v))
data Chain a [r: a -> a -> bool] = Stop | Link (x: a) (rest: Chain (v: a | r x v) [r])
data Search a = Tip | Fork (x: a) (left: Search (v: a | v < x)) (right: Search (v: a | v > x))
data Never = Again Never

measure size (t: Search a): nat = match t { Tip => 0, Fork _ l r => 1 + size l + size r }
measure fib (n: nat): int = if n < 2 then n else fib (n - 1) + fib (n - 2)
measure secret (n: int): int

func range (n: int): List int = if n = 0 { Nil } else { Cons n (range (n - 1)) }
`

// subject declares an extern with the given parameters, and returns it.
func subject(t *testing.T, params string) (*typed.Program, *typed.Func) {
	p := evaltest.Program(t, fmt.Sprintf("%s\nextern func subject %s: int", refined, params))
	return p, p.Scope.Funcs["subject"].Func
}

func TestSatisfies(t *testing.T) {
	for _, c := range []struct{ typ, good, bad string }{
		{"(v: int | v > n)", "4", "3"},
		{"(int | fib (2 * n))", "8", "9"},
		{"(a: int, b: (v: int | v > a) | a + b = n)", "(1, 2)", "(2, 1)"},
		{"(a: (v: int | v != 0), b: int | b / a = 1)", "(2, 2)", "(0, 2)"},
		{"List (List nat)", "Cons Nil (Cons (range 2) Nil)", "Cons Nil (Cons (Cons (-1) Nil) Nil)"},
		{"List (v: int | v <= 100000)", "range 100000", "Cons 1 (range 100001)"},
		{"(xs: List int | elems xs = {1, 2} + {n} && len xs = n)", "range 3", "Cons 1 (range 2)"},
		{"(xs: List int | elems xs - {1} <= {2, 3} * {2, 4} && 1 in elems xs)", "range 2", "range 3"},
		{"Sorted int", "Next 1 (Next 1 (Next 2 End))", "Next 1 (Next 3 (Next 2 End))"},
		{"Sorted (v: int | v < n)", "Next 1 (Next 2 End)", "Next 1 (Next 3 End)"},
		{`Chain int [\x y. y > x + n]`, "Link 0 (Link 4 (Link 8 Stop))", "Link 0 (Link 4 (Link 7 Stop))"},
		{"(c: Chain int | c != Stop)", "Link 2 (Link 1 Stop)", "Stop"},
		{"Search int", "Fork 5 (Fork 1 Tip (Fork 4 Tip Tip)) Tip", "Fork 5 (Fork 1 Tip (Fork 6 Tip Tip)) Tip"},
	} {
		p, f := subject(t, "(n: nat) (value: "+c.typ+")")
		m, env := eval.New(p, nil), eval.Env{}
		env.Bind(f.Params[0], eval.NewInt(3))
		for text, want := range map[string]bool{c.good: true, c.bad: false} {
			v, err := m.Eval(t.Context(), evaltest.Expr(t, p, text))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := m.Satisfies(t.Context(), v, f.Params[1], env); got != want || err != nil {
				t.Errorf("%s in %s: got %v, %v", text, c.typ, got, err)
			}
		}
	}
}

func TestFormulasThatCannotBeEvaluated(t *testing.T) {
	for formula, want := range map[string]eval.Reason{"secret v > 0": eval.Uninterpreted, "v > n": eval.Unbound} {
		p, f := subject(t, "(n: int) (v: int | "+formula+")")
		_, err := eval.New(p, nil).Satisfies(t.Context(), eval.NewInt(1), f.Params[1], nil)
		if e := new(eval.Error); !errors.As(err, &e) || e.Reason != want {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}

func TestGeneratorMeetsPreconditions(t *testing.T) {
	for _, params := range []string{
		"(x: int | x > 1000000) (y: int | y = 3 * x + 1)",
		"(a: nat, b: int | a < b && b % 4 = 0)",
		"(n: nat) (xs: List (v: int | v > n) | len xs = n)",
		"(xs: List a) (ys: List a | elems ys = elems xs) (x: a | x in elems xs)",
		"(s: Sorted a | s != End)",
		`(c: Chain int [\x y. x > y])`,
		"[p: int -> bool] (x: int | p x)",
		"(t: Search int | size t >= 5)",
	} {
		p, f := subject(t, params)
		m := eval.New(p, nil)
		g, again := eval.NewGenerator(m, 1), eval.NewGenerator(m, 1)
		seen := map[string]bool{}
		for range 50 {
			args, env, err := g.Args(t.Context(), f)
			if err != nil {
				t.Fatalf("%s: %v", params, err)
			}
			if same, _, _ := again.Args(t.Context(), f); fmt.Sprint(same) != fmt.Sprint(args) {
				t.Fatalf("%s: one seed gave %v and %v", params, args, same)
			}
			for i, arg := range args {
				if ok, err := m.Satisfies(t.Context(), arg, f.Params[i], env); !ok {
					t.Errorf("%s: got %v, %v", params, args, err)
				}
			}
			seen[fmt.Sprint(args)] = true
		}
		if len(seen) < 10 {
			t.Errorf("%s: only %v", params, seen)
		}
	}
}

func TestGeneratedFunctionsArePureAndKeepTheirType(t *testing.T) {
	p, f := subject(t, "(f: (x: int) -> (y: int | y > x))")
	m := eval.New(p, nil)
	fn, err := eval.NewGenerator(m, 1).Value(t.Context(), f.Params[0], nil)
	if err != nil {
		t.Fatal(err)
	}
	for n := range int64(20) {
		x := eval.NewInt(1000 * n)
		first, err := m.Apply(t.Context(), fn, x)
		second, _ := m.Apply(t.Context(), fn, x)
		if err != nil || !eval.Equal(first, second) || eval.Compare(first, x) <= 0 {
			t.Errorf("f %v = %v, then %v; %v", x, first, second, err)
		}
	}
}

func TestGeneratorGivesUpOnAnEmptyType(t *testing.T) {
	for _, params := range []string{"(x: nat) (y: int | y > x && y < 0)", "(n: Never)"} {
		p, f := subject(t, params)
		if args, _, err := eval.NewGenerator(eval.New(p, nil), 1).Args(t.Context(), f); !errors.Is(err, eval.ErrNoValue) {
			t.Errorf("%s: got %v, %v", params, args, err)
		}
	}
}
