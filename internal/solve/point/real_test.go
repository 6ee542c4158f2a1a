package point_test

import (
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

const definitions = `
data Count = Zero | More Count
data Tree = Leaf | Node Tree int Tree
measure plus (m: Count) (n: Count): Count = match m { Zero => n, More k => More (plus k n) }
measure flat (t: Tree): List int = match t { Leaf => Nil, Node l x r => append (flat l) (Cons x (flat r)) }
measure copies (n: nat) (x: int) (rest: List int): List int = if n = 0 then rest else Cons x (copies (n - 1) x rest)
measure unpack (runs: List (nat, int)): List int = match runs { Nil => Nil, Cons (n, x) rest => copies n x (unpack rest) }
measure total (xs: List int): int = match xs { Nil => 0, Cons x rest => x + total rest }
measure steps (from: int) (xs: List int) (ds: List int): bool =
  match (xs, ds) { (Nil, Nil) => true, (Cons x t, Cons d u) => from + 2 * d = x && steps x t u, _ => false }
measure every (p: int -> bool) (xs: List int): bool = match xs { Nil => true, Cons x rest => p x && every p rest }
`

// withRealResults compiles a file's functions, by their names.
func withRealResults(t *testing.T, text string, choice point.Choice) func(name string) *point.Function {
	t.Helper()
	file, problems := syntax.Parse(diag.NewSource("a.yil", definitions+text))
	diagtest.NoErrors(t, problems)
	program, problems := infer.Program(file, nil)
	diagtest.NoErrors(t, problems)
	compiler := point.NewCompiler(t.Context(), program, point.Termination{}).WithRealResults(point.Realism{MaxSize: 12, Choice: choice})
	return func(name string) *point.Function {
		return compiler.Function(program.Funcs[slices.IndexFunc(program.Funcs, func(f *typed.Func) bool { return f.Name == name })])
	}
}

func TestRealResults(t *testing.T) {
	for _, c := range []struct{ name, signature, sort, args, want string }{
		{"a measure that gives data", "(n: Count): (r: Count | plus r r = n)", "Count", "(More (More (More (More Zero))))", "More (More Zero)"},
		{"an equation for each element", "(xs: List int): (r: List int | steps 0 xs r)", "List int", "[200, 140]", "Cons 100 (Cons (-30) Nil)"},
		{"the smallest of many", "(xs: List int): (r: List (nat, int) | unpack r = xs)", "List (nat, int)", "[7, 7, 7, 8]", "Cons (3, 7) (Cons (1, 8) Nil)"},
		{"sets and counts", "(xs: List int): (r: List int | sorted r && permutation r xs)", "List int", "[3, 1, 3, 2]", "Cons 1 (Cons 2 (Cons 3 (Cons 3 Nil)))"},
		{"types of parts", "(xs: List int): (l: List (v: int | v < 5), r: List (v: int | v >= 5) | append l r = xs)", "(List int, List int)", "[1, 9]", "(Cons 1 Nil, Cons 9 Nil)"},
		{"left recursion", "(xs: List int): (r: Tree | flat r = xs)", "Tree", "[4]", "Node Leaf 4 Leaf"},
		{"a sum", "(xs: List int): (r: List int | total r = total xs + 100)", "List int", "[20, 3]", "Cons 123 Nil"},
		{"a lambda", "(xs: List int): (r: List int | len r = 1 && every (\\x. x > total xs) r)", "List int", "[20, 3]", "Cons 24 Nil"},
		{"no result", "(n: Count): (r: Count | plus r r = n)", "Count", "(More Zero)", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			function := withRealResults(t, "func f "+c.signature+" = ?\nfunc show (r: "+c.sort+"): int = 0\nexample show (f "+c.args+") = 0", point.Smallest)
			input := function("f").Examples()[0]
			got := ""
			if v := function("f").Call(input.World, input.Args, 0); v.Defined() {
				got = strings.TrimPrefix(function("show").At(input.World, []point.Value{v}).String(), "r = ")
			}
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestVariedResultsHaveTheType(t *testing.T) {
	f := withRealResults(t, "func f (xs: List int): (r: List (nat, int) | unpack r = xs) = ?", point.Varied)("f")
	larger := 0
	for seed := range uint64(60) {
		if input := f.Draw(seed, nil, nil); !input.IsTooLarge() {
			v := f.Call(input.World, input.Args, 0)
			if v.Defined() && !input.Accepts(v) {
				t.Errorf("at %v the result lacks the type", input)
			}
			if v.Defined() && !input.IsSmallest(v) {
				larger++
			}
		}
	}
	if larger == 0 {
		t.Error("every result is a smallest one")
	}
}

func TestVacuousInputs(t *testing.T) {
	f := withRealResults(t, "func f (xs: List int): (r: List int | sorted xs => r = reverse xs) = ?\nexample len (f [1, 2]) = 2 && len (f [2, 1]) = 2", point.Smallest)("f")
	if inputs := f.Examples(); inputs[0].IsVacuous() || !inputs[1].IsVacuous() {
		t.Errorf("only %v says nothing of the result, and not %v", inputs[1], inputs[0])
	}
}
