package eval_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
)

const program = `
data Tree a = Leaf | Node (Tree a) a (Tree a)

extern func oracle (x: int): int
func unwritten (x: int): int = ?

func count (n: int): int = if n = 0 { 0 } else { 1 + count (n - 1) }
func is_even (n: int): bool = n = 0 || is_odd (n - 1)
func is_odd (n: int): bool = n != 0 && is_even (n - 1)
func range (n: int): List int = if n = 0 { Nil } else { Cons n (range (n - 1)) }
func full (n: int): Tree int = if n = 0 { Leaf } else { let t = full (n - 1) in Node t n t }
func fib (n: int): int = if n < 2 { n } else { fib (n - 1) + fib (n - 2) }
func spin (n: int): int = spin (n + 1)
func sink (n: int): int = 1 + sink n
func square (n: int): int = square (n * n)
func gcd = fix f(x, y). if x = y then x else if x < y then f(x, y - x) else f(x - y, y)
func nested (p: (x: int, y: int), z: int): int = 100 * x + 10 * y + z
func staged (x: int): int -> int = let _ = print_int x in \y. x + y
func table = fib 10
func noisy = print_int 7
func choose (a: int) (b: int): int = shift k. k a + k b
`

// An outcome is what a run printed, and then its value or its error.
func outcome(out *strings.Builder, v eval.Value, err error) string {
	if err != nil {
		return out.String() + "error: " + err.Error()
	}
	return out.String() + v.String()
}

func TestEvalAndTraceGiveTheExpectedOutcome(t *testing.T) {
	p := evaltest.Program(t, program)
	for _, c := range []struct{ expr, want string }{
		{"99999999999 * 99999999999", "9999999999800000000001"},
		{"(7 / 2, -7 / 2, 7 / -2, -7 / -2)", "(3, -4, -3, 4)"},
		{"(7 % 2, -7 % 2, 7 % -2, -7 % -2)", "(1, 1, 1, 1)"},
		{"(false && 1 / 0 = 0, true || 1 / 0 = 0, false => 1 / 0 = 0)", "(false, true, true)"},
		{"(Cons (-1) (Cons 2 Nil), Cons (1, true) Nil)", "(Cons (-1) (Cons 2 Nil), Cons (1, true) Nil)"},
		{"(Nil < Cons 0 Nil, range 2 < Cons 2 Nil, false < true, (1, 9) < (2, 0))", "(true, false, true, true)"},
		{"match range 3 { Cons _ Nil => 0, Cons a (Cons b _) => 10 * a + b, Nil => 1 }", "32"},
		{"gcd(84, 36)", "12"},
		{"nested((1, 2), 3)", "123"},
		{"(gcd, count, \\x. x)", "(<function>, <function count>, <function>)"},
		{"let f = Cons 1 in f (f Nil)", "Cons 1 (Cons 1 Nil)"},
		{"let rec func f a b = if a = 0 { b } else { let g = f (a - 1) in g (b + a) } in let h = f 3 in h 0", "6"},
		{"let func c = print_int 1 in c + c", "1\n0"},
		{"staged 1 (print_int 2)", "1\n2\n1"},
		{"(print_int 1, print_bool true)", "1\ntrue\n(0, 0)"},
		{"table + table", "110"},
		{"noisy + noisy", "7\n7\n0"},

		{"1 + reset (4 + (shift k. 3 * k 2))", "19"},
		{"reset (10 + (shift k. 5))", "5"},
		{"reset (1 + (shift k. k (k 5)))", "7"},
		{"reset (1 + (shift k. k 1 > 0))", "true"},
		{"reset (choose 1 2 * choose 10 20)", "90"},
		{"reset (1 + (shift k. 10 + (shift j. 100)))", "100"},
		{"let k = reset (let x = (shift k. k) in let y = (shift j. j) in 10 * x + y) in let a = k 1 in let b = k 2 in (a 3, b 4)", "(13, 24)"},

		{"1 / 0", "error: division by zero"},
		{"match Nil { Cons x _ => x + 1 }", "error: no case of this `match` fits the value"},
		{"1 + unreachable", "error: the program reached `unreachable`"},
		{"let f = oracle in print_int 1 + f 1", "1\nerror: cannot run `oracle`: it is an extern, and has no body"},
		{"unwritten 1", "error: cannot run a hole: fill it first"},
	} {
		e := evaltest.Expr(t, p, c.expr)
		var out strings.Builder
		m := eval.New(p, &out)
		v, err := m.Eval(t.Context(), e)
		if got := outcome(&out, v, err); got != c.want {
			t.Errorf("Eval(%s) = %q, want %q", c.expr, got, c.want)
		}
		out.Reset()
		v, err = m.Trace(t.Context(), e, io.Discard)
		if got := outcome(&out, v, err); got != c.want {
			t.Errorf("Trace(%s) = %q, want %q", c.expr, got, c.want)
		}
	}
}

func run(t testing.TB, m func(*eval.Machine), expr string) (eval.Value, error) {
	p := evaltest.Program(t, program)
	machine := eval.New(p, nil)
	if m != nil {
		m(machine)
	}
	return machine.Eval(t.Context(), evaltest.Expr(t, p, expr))
}

func TestAMillionDeep(t *testing.T) {
	v, err := run(t, nil, "(count 1000000, range 1000000 = range 1000000, range 1000000)")
	if err != nil {
		t.Fatal(err)
	}
	text := v.String()
	if !strings.HasPrefix(text, "(1000000, true, Cons 1000000 (Cons 999999 (") || !strings.HasSuffix(text, "(Cons 1 Nil"+strings.Repeat(")", 1000000)) {
		t.Errorf("got %.60s…", text)
	}
}

func TestTailCallsTakeNoStack(t *testing.T) {
	deepest := 0
	v, err := run(t, func(m *eval.Machine) { eval.WatchStack(m, &deepest) }, `
		let rec func loop n = match range (n % 2) {
			Nil => if n = 0 { print_bool (is_even 1001) } else { (\m. loop m) (n - 1) },
			Cons _ _ => let m = n - 1 in loop m }
		in loop 100000`)
	if err != nil || v.String() != "0" || deepest == 0 || deepest > 64 {
		t.Errorf("got %v, %v, with a stack of %d slots", v, err, deepest)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		expr    string
		limits  eval.Limits
		reason  eval.Reason
		message string
	}{
		{"spin 0", eval.Limits{MaxSteps: 1000}, eval.StepLimit, "stopped at the limit of 1000 steps in `spin`"},
		{"full 80 = full 80", eval.Limits{MaxSteps: 1000}, eval.StepLimit, "stopped at the limit of 1000 steps"},
		{"sink 0", eval.Limits{MaxMemory: 32 << 20}, eval.MemoryLimit, "out of memory: stopped at the limit of 32 MB in `sink`"},
		{"square 2", eval.Limits{}, eval.MemoryLimit, "out of memory: this product is over the limit of 8388608 bits"},
	} {
		_, err := run(t, func(m *eval.Machine) { m.Limits = c.limits }, c.expr)
		var e *eval.Error
		if !errors.As(err, &e) || e.Reason != c.reason || e.Message != c.message || e.Stuck() || e.Span.Source == nil {
			t.Errorf("%s: got %#v, want %q", c.expr, err, c.message)
		}
	}
}

func TestCancellation(t *testing.T) {
	p := evaltest.Program(t, program)
	m := eval.New(p, nil)
	cause := errors.New("time is up")
	for _, expr := range []string{"spin 0", "full 80 = full 80", "full 80"} {
		ctx, cancel := context.WithTimeoutCause(t.Context(), 20*time.Millisecond, cause)
		v, err := m.Eval(ctx, evaltest.Expr(t, p, expr))
		if err == nil {
			err = eval.Print(ctx, io.Discard, v)
		}
		if cancel(); !errors.Is(err, cause) {
			t.Errorf("%s: got %v", expr, err)
		}
	}
	if v, err := m.Eval(t.Context(), evaltest.Expr(t, p, "count 3")); err != nil || v.String() != "3" {
		t.Errorf("after cancellation: got %v, %v", v, err)
	}
}

func TestCallTakesAnyNumberOfArguments(t *testing.T) {
	p := evaltest.Program(t, program)
	m := eval.New(p, nil)
	one, two := eval.NewInt(1), eval.NewInt(2)
	if v, err := m.Call(t.Context(), p.Scope.Funcs["staged"].Func, one, two); err != nil || v.String() != "3" {
		t.Errorf("staged 1 2 = %v, %v", v, err)
	}
	partial, err := m.Call(t.Context(), p.Scope.Funcs["choose"].Func, one)
	if err != nil {
		t.Fatal(err)
	}
	_, err = m.Apply(t.Context(), partial, two)
	var e *eval.Error
	if !errors.As(err, &e) || e.Reason != eval.NoReset || e.Span.Text() != "shift k. k a + k b" {
		t.Errorf("choose 1 2 = %v", err)
	}
}

func BenchmarkEval(b *testing.B) {
	p := evaltest.Program(b, program)
	for _, expr := range []string{"fib 25", "count 1000000", "is_even 1000000"} {
		b.Run(expr, func(b *testing.B) {
			m, e := eval.New(p, nil), evaltest.Expr(b, p, expr)
			for b.Loop() {
				if _, err := m.Eval(b.Context(), e); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
