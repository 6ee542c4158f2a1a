package tdpe_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/output/tdpe"
)

func library(t testing.TB) *typed.Program { return load(t, "library.yil") }

// specialize returns the residual program of expr, having read it back.
func specialize(t *testing.T, p *typed.Program, expr string, opts tdpe.Options) string {
	t.Helper()
	opts.Scope = p.Scope
	residual, err := tdpe.Specialize(t.Context(), evaltest.Expr(t, p, expr), opts)
	if err != nil {
		t.Fatalf("%s: %v", expr, err)
	}
	evaltest.Expr(t, p, syntax.Layout(residual))
	return syntax.ExprString(residual)
}

func checkResiduals(t *testing.T, opts tdpe.Options, cases [][2]string) {
	t.Helper()
	p := library(t)
	for _, c := range cases {
		if got := specialize(t, p, c[0], opts); got != c[1] {
			t.Errorf("%s\n got: %s\nwant: %s", c[0], got, c[1])
		}
	}
}

func TestByValue(t *testing.T) {
	checkResiduals(t, tdpe.Options{}, [][2]string{
		{`\x. (\y. y) x`, `\x. x`},
		{`discard`, `\f x. let _ = f x in 7`},
		{`iterate 3`, `\f x. let x1 = f x in let x2 = f x1 in f x2`},
		{`\f x y. f x y + f y x`, `\f x y. let r = f x y in let r1 = f y x in r + r1`},
		{`\f x. let g = f x in g (print_int 1)`, `\f x. let g = f x in let r = print_int 1 in g r`},
		{`\x. let y = x * x in \z. y + z`, `\x. let y = x * x in \z. y + z`},
		{`\x. let y = 1 / x in 5`, `\x. let _ = 1 / x in 5`},
		{`\x. if x > 0 then 1 / 0 else 1`, `\x. if x > 0 { 1 / 0 } else { 1 }`},
		{`\oracle. succ oracle + (\x. x) 2`, `\oracle. oracle + 1 + 2`},
		{`let ask = oracle in \oracle. ask oracle`, `\oracle1. oracle oracle1`},
		{`\p. fst p + snd p`, `\(x, y). x + y`},
		{`\b x. if b then (if b then x else 0) else 2`, `\b x. if b { x } else { 2 }`},
		{`\x. Cons 1 (Cons x Nil) < Cons 2 Nil`, `\x. true`},
	})
}

func TestByName(t *testing.T) {
	checkResiduals(t, tdpe.Options{ByName: true}, [][2]string{
		{`power 3`, `\x. x * (x * x)`},
		{`discard`, `\f x. 7`},
		{`iterate 3`, `\f x. f (f (f x))`},
		{`\(f: (int -> int) -> int). f`, `\f f1. f (\x. f1 x)`},
		{`\f x. (\y. y + y) (f x)`, `\f x. f x + f x`},
		{`(\y. 7) (forever 0)`, `7`},
		{`match (fix from n. Cons n (from (n + 1))) 1 { Cons _ (Cons x _) => x, _ => 0 }`, `2`},
		{`map (\x. x + 1)`, `fix map xs. match xs { Nil => Nil, Cons x rest => Cons (x + 1) (map rest) }`},
	})
}

func TestRecursionOnKnownValues(t *testing.T) {
	checkResiduals(t, tdpe.Options{}, [][2]string{
		{`power 3`, `\x. x * (x * x)`},
		{`\x. fast_power (13, x)`, `\x. let x1 = x * x in let x2 = x1 * x1 in x * (x2 * (x2 * x2))`},
		{`(fib 15, range 0 2)`, `(610, Cons 0 (Cons 1 Nil))`},
		{`\x. member x (range 1 4)`, `\x. x = 1 || x = 2 || x = 3`},
		{`\x ys. member x (Cons 1 (Cons 2 ys))`, `\x ys. x = 1 || x = 2 || member x ys`},
		{`\x y. dot (range 2 4) (Cons x (Cons y Nil))`, `\x y. 2 * x + 3 * y`},
		{`staged 2`, `\x. 2 * (2 * x)`},
	})
}

func TestRecursionOnUnknownValues(t *testing.T) {
	checkResiduals(t, tdpe.Options{}, [][2]string{
		{`\n. power n 2`, `fix power n. if n = 0 { 1 } else { 2 * power (n - 1) }`},
		{`\n x. power n x + 1`, `\n x. power n x + 1`},
		{`is_even`, `fix is_even n. n = 0 || (let n1 = n - 1 in n1 != 0 && is_even (n1 - 1))`},
		{`map (\x. x + 1)`, `fix map xs. match xs { Nil => Nil, Cons x rest => Cons (x + 1) (map rest) }`},
		{`\n. snd (execute factorial (n, 0))`,
			`\n. let rec func execute a b = if a > 0 { execute (a - 1) (a * b) } else { (a, b) } in let (_, y) = execute n 1 in y`},
		{`range 0`, `\n. range 0 n`},
		{`\xs. reverse_onto xs Nil`, `\xs. reverse_onto xs Nil`},
		{`wander 50`, `\x. wander 50 x`},
		{`sum_fibs 0`, `\n. sum_fibs 0 n`},
		{`\n. sum_then n (\s. s)`, `\n. sum_then n (\s. s)`},
		{`\n. depth n 1 (\x. x)`, `\n. depth n 1 (\x. x)`},
	})
}

func TestControl(t *testing.T) {
	checkResiduals(t, tdpe.Options{}, [][2]string{
		{`\x. reset (10 + (shift k. x))`, `\x. x`},
		{`\x. reset (either x 1 * 3)`, `\x. x * 3 + 3`},
		{`\x. reset (1 + (shift k. k x > 0))`, `\x. 1 + x > 0`},
		{`reset (1 + (shift k. k))`, `\x. 1 + x`},
		{`\x. 1 + either x 2`, `\x. shift k. let r = k (1 + x) in r + k 3`},
		{`\f. reset (1 + f 2)`, `\f. reset (let r = f 2 in 1 + r)`},
		{`\x. reset (10 + (if x > 0 then shift k. 0 else 1))`, `\x. if x > 0 { 0 } else { 11 }`},
		{`\x y. reset (product (Cons x (Cons y Nil)))`, `\x y. if x = 0 { 0 } else if y = 0 { 0 } else { x * y }`},
	})
}

// Each of these would be exponential in its number, if code were copied.
func TestOutputStaysSmallAndRight(t *testing.T) {
	p := library(t)
	for _, expr := range []string{
		`iterate 40 (\x. if x % 2 = 0 then x / 2 else 3 * x + 1)`,
		`iterate 40 (\x. x * x % 1009)`,
		`\x. match full 40 x { Node l _ _ => l, Leaf => Leaf } != (if x > 0 then Leaf else Node Leaf 0 Leaf)`,
		`\x. reset (iterate 40 (\y. y + (if y % 50 = 0 then shift k. y else if y % 7 = 0 then shift k. k 2 else 1)) x)`,
		`\x. iterate 40 (\f. let g = if x > 0 then f else (\y. f (y + 1)) in \y. g (2 * y)) (\y. y) x`,
		`ackermann 2`,
	} {
		residual := specialize(t, p, expr, tdpe.Options{})
		if len(residual) > 20_000 {
			t.Errorf("%s: the output has %d bytes", expr, len(residual))
		}
		for x := range 4 {
			run := func(f string) eval.Value {
				v, err := eval.New(p, nil).Eval(t.Context(), evaltest.Expr(t, p, fmt.Sprintf("(%s) %d", f, x)))
				if err != nil {
					t.Fatal(err)
				}
				return v
			}
			if got, want := run(residual), run(expr); !eval.Equal(got, want) {
				t.Errorf("%s at %d: got %v, want %v", expr, x, got, want)
			}
		}
	}
}

func TestOutputGrowsLinearly(t *testing.T) {
	want := `\x. ` + strings.Repeat("x * (", 9998) + "x * x" + strings.Repeat(")", 9998)
	for _, byName := range []bool{false, true} {
		if got := specialize(t, library(t), "power 10000", tdpe.Options{ByName: byName}); got != want {
			t.Errorf("got %d bytes, want %d", len(got), len(want))
		}
	}
}

func TestErrors(t *testing.T) {
	p := library(t)
	for _, c := range []struct {
		expr    string
		opts    tdpe.Options
		class   diag.Class
		at, say string
	}{
		{`forever 0`, tdpe.Options{MaxUnfoldings: 1000}, diag.Undecided, "forever",
			"unfolding `forever` did not end within the limit of 1000 calls"},
		{`let rec func dig n = reset (1 + dig n) in dig 0`, tdpe.Options{}, diag.Undecided, "dig",
			"unfolding `dig` did not end within the limit of 200000 levels of nesting"},
		{`iterate 100 (\x. x * x)`, tdpe.Options{ByName: true}, diag.Undecided, `iterate 100 (\x. x * x)`,
			"the residual program is over the limit of 1000000 nodes"},
		{`power 60000`, tdpe.Options{}, diag.Undecided, "power 60000",
			"the residual program is over the limit of 49900 levels of nesting"},
		{`either 1`, tdpe.Options{ByName: true}, diag.BadInput, "shift k. k a + k b", "`shift` has no meaning under call-by-name"},
		{`unwritten`, tdpe.Options{}, diag.BadInput, "?", "cannot specialize a hole: fill it first"},
	} {
		_, err := tdpe.Specialize(t.Context(), evaltest.Expr(t, p, c.expr), c.opts)
		if e := new(tdpe.Error); !errors.As(err, &e) || e.Class != c.class || e.Span.Text() != c.at || e.Message != c.say {
			t.Errorf("%s: got %#v", c.expr, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("time is up")
	cancel(cause)
	if _, err := tdpe.Specialize(ctx, evaltest.Expr(t, library(t), "forever 0"), tdpe.Options{}); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkPower reports the time for each factor of the output, printing
// included. It should not depend on their number.
func BenchmarkPower(b *testing.B) {
	p := library(b)
	for _, n := range []int{10, 100, 1000, 10000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			e := evaltest.Expr(b, p, fmt.Sprint("power ", n))
			for b.Loop() {
				residual, err := tdpe.Specialize(b.Context(), e, tdpe.Options{})
				if err != nil {
					b.Fatal(err)
				}
				if syntax.Layout(residual) == "" {
					b.Fatal("no output")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/factor")
		})
	}
}
