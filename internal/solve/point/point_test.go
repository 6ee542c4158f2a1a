package point_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

const library = `
data Sorted a = End | Next (x: a) (rest: Sorted (v: a | x <= v))
measure keys (s: Sorted a): Set a = match s { End => {}, Next x rest => {x} + keys rest }
extern func insert (x: a) (s: Sorted a): (r: Sorted a | keys r = keys s + {x})
extern func longer (xs: List a): (r: List a | len r > len xs)
extern func halves (xs: List a): (l: List a, r: List a | len l + len r = len xs && elems l + elems r = elems xs)
extern func align (n: int): (r: int | r % 4096 = 0 && n <= r && r < n + 4096)
extern func positive (n: int | n > 0): int
`

// passes runs the function f on many inputs, and counts those drawn and those
// on which nothing goes wrong.
func passes(t *testing.T, text string) (passed, drawn int) {
	t.Helper()
	file, problems := syntax.Parse(diag.NewSource("a.yil", library+text))
	diagtest.NoErrors(t, problems)
	program, problems := infer.Program(file, nil)
	diagtest.NoErrors(t, problems)
	compiler := point.NewCompiler(t.Context(), program, point.Termination{Lexicographic: true, Structural: true})
	f := compiler.Function(program.Funcs[slices.IndexFunc(program.Funcs, func(f *typed.Func) bool { return f.Name == "f" })])
	observer := compiler.Observer(program.Funcs)
	for seed := range uint64(100) {
		if input := f.Draw(seed, nil, observer); input != nil {
			if drawn++; input.Run(nil) {
				passed++
			}
		}
	}
	return passed, drawn
}

// Points agree with the checker: they pass what it proves, and refute what it
// cannot prove, even where a likely implementation of the callee would do.
func TestPointsKnowWhatTheTypesSay(t *testing.T) {
	for _, c := range []struct {
		name, text string
		right      bool
	}{
		{"a measure of a result", "func f (xs: List a): (r: List a | len r > len xs + 1) = longer (longer xs)", true},
		{"more than is promised", "func f (xs: List a): (r: List a | len r = len xs + 1) = longer xs", false},
		{"parametricity", "func f (x: a) (y: a | x <= y): Sorted a = Next x (insert y End)", true},
		{"an element out of order", "func f (x: a) (y: a): Sorted a = Next x (insert y End)", false},
		{"elements known by type alone", "func f (x: a) (xs: List a | len xs = 0): List (v: a | x < v) = xs", false},
		{"parts of a result", "func f (xs: List a): (r: List a | len r <= len xs && elems r <= elems xs) = let (l, r) = halves xs in l", true},
		{"one part for the whole", "func f (xs: List a): (r: List a | elems r = elems xs) = let (l, r) = halves xs in l", false},
		{"a large modulus", "func f (n: int): (r: int | r % 2 = 0 && r >= n) = align n", true},
		{"a precondition", "func f (n: nat): int = positive n", false},
		{"a smaller argument", "func f (n: nat): (int | n) = if n = 0 { 0 } else { 1 + f (n - 1) }", true},
		{"the same argument", "func f (n: nat): (int | n) = f n", false},
		{"an abstract refinement", "func f [p: a -> bool] (x: a | p x) (y: a): (r: a | p r) = x", true},
		{"one that was not promised", "func f [p: a -> bool] (x: a | p x) (y: a): (r: a | p r) = y", false},
		{"a function parameter", "func f (g: (x: int) -> (y: int | y > x)) (n: int): (r: int | r > n + 1) = g (g n)", true},
		{"a tight precondition", "func f (x: int) (y: int | x + y = 1000): (int | 1000 - x) = y", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if passed, drawn := passes(t, c.text); drawn < 50 || (passed == drawn) != c.right {
				t.Errorf("%d of %d inputs pass", passed, drawn)
			}
		})
	}
}

func TestOperatorsAgreeWithTheInterpreter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		op := rapid.SampledFrom([]syntax.Op{syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod}).Draw(t, "op")
		number := rapid.Int64Range(-1<<61, 1<<61)
		x, y := number.Draw(t, "x"), number.Draw(t, "y")
		got := point.Operate(op, []point.Value{point.Int(x), point.Int(y)})
		want, err := eval.Operate(op, diag.Span{}, eval.NewInt(x), eval.NewInt(y))
		switch {
		case err != nil:
			if got.Defined() || got.Impossible() {
				t.Fatalf("%d %v %d is not an error", x, op, y)
			}
		case got.Impossible():
			if want.(eval.Int).Big().BitLen() < 62 {
				t.Fatalf("%d %v %d is %v, which is not too large", x, op, y, want)
			}
		case !eval.Equal(eval.NewInt(got.Int()), want):
			t.Fatalf("%d %v %d gives %d, want %v", x, op, y, got.Int(), want)
		}
	})
}
