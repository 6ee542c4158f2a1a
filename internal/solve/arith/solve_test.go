package arith

import (
	"fmt"
	"strings"
	"testing"

	"yilsynth/enum/spec"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

func load(t testing.TB, src *diag.Source) *typed.Program {
	file, diagnostics := syntax.Parse(src)
	diagtest.NoErrors(t, diagnostics)
	p, diagnostics := infer.Program(file, nil)
	diagtest.NoErrors(t, diagnostics)
	return p
}

// problems returns the first hole of each goal in a source.
func problems(t testing.TB, src *diag.Source) (found []Problem) {
	p := load(t, src)
	for _, f := range p.Funcs {
		if len(f.Holes) > 0 {
			found = append(found, Problem{Program: p, Func: f, Hole: f.Holes[0], Callable: spec.Read(p, f).CallableAt(f.Holes[0])})
		}
	}
	return found
}

// solveAll returns the outcome of each goal in a source.
func solveAll(t testing.TB, z3 *smt.Context, src *diag.Source) (outcomes []Outcome) {
	for _, p := range problems(t, src) {
		outcomes = append(outcomes, Solve(t.Context(), z3, p))
	}
	return outcomes
}

func TestAnswers(t *testing.T) {
	z3 := smt.Open()
	defer z3.Close()
	const notApplicable = ""
	for _, test := range []struct{ spec, want string }{
		{"(x: int): (r: int | r >= 0 && (r = x || r = -x)) = ?", "if x >= 0 { x } else { -x }"},
		{"(n: int): (r: int | r % 4096 = 0 && n <= r && r < n + 4096) = ?", "4096 * ((n + 4095) / 4096)"},
		{"(t: nat): (h: int, m: nat, s: nat | 3600 * h + 60 * m + s = t && m < 60 && s < 60) = ?", "(t / 3600, t / 60 % 60, t % 60)"},
		{"(n: int): (a: int, b: int | 1000003 * a + 999983 * b = n) = ?", "(-349994 * n, 350001 * n)"},
		{"(x: int) (y: int): (b: bool | (b => x < y) && (x < y => b)) = ?", "x < y"},
		{"(x: int, y: int): (a: int, b: int | a <= b && ((a, b) = (x, y) || (b, a) = (x, y))) = ?", "if x <= y { (x, y) } else { (y, x) }"},
		{"(p: (int, bool)): (q: (bool, int) | fst q = snd p && snd q = fst p) = ?", "let (p1, p2) = p in (p2, p1)"},
		{": (x: int) -> (r: int | 2 * r <= x && x < 2 * r + 2) = ?", `\x. x / 2`},
		{"(n: int) (d: int | d != 0): (q: int | q = n / d) = ?", "n / d"},
		{
			"(m: int) (y: int) (z: int): (r: int | r >= m && r >= y && r >= z && (r = m || r = y || r = z)) = ?",
			"let m2 = if m >= y { m } else { y } in if m2 >= z { m2 } else { z }",
		},
		{"(x: int): (r: int | twice r = 4 * x) = ?\nmeasure twice (n: int): int = n + n", "2 * x"},
		{"(x: int): (r: int | r >= x) = ?\nexample f 1 = 1", "x"},

		{"(x: int): (r: int | r = 3 * x + 1) = ? using (+, 1)", "x + x + x + 1"},
		{"(x: int) (y: int): (m: int | m <= x && m <= y && (m = x || m = y)) = ? using (>)", "if x > y { y } else { x }"},
		{"(x: int): (r: int | r < x) = ? using (+, 1)", notApplicable},

		{"(x: int): (r: int | r >= 0 && (r = x || r = -x)) = if x >= 0 { x } else { ? }", "-x"},
		{"(x: int): (r: int | 2 * r = x || x < 0) = let odd = x % 2 = 1 in if !odd && x >= 0 { ? } else { 0 }", "x / 2"},
		{"(p: (int, int)): (r: int | r = fst p - snd p) = let (a, b) = p in ?", "a - b"},
		{"(x: int): (r: int | r = x) = let x = 0 in ?", notApplicable},
		{"(x: int): (r: int | r >= 0 && r >= x) = let y: int = x in if y > 0 { ? } else { 0 }", notApplicable},
		{"(x: nat): (r: int | r = x) = if x = 0 { ? } else { 1 + f (x - 1) }", notApplicable},

		{"(n: int) (d: int | d > 0): (q: int | q * d <= n) = ?", notApplicable},
		{"(xs: List int): (n: int | n = len xs) = ?", notApplicable},
		{"(x: int): (r: int | r > x) = 1 + ?", notApplicable},
	} {
		got := notApplicable
		if o := solveAll(t, z3, diag.NewSource("f.yil", "func f "+test.spec))[0]; o.Status != NotApplicable {
			if o.Status != Solved || o.Tentative {
				t.Fatalf("%s gives %+v", test.spec, o)
			}
			got = syntax.ExprString(o.Answer)
		}
		if got != test.want {
			t.Errorf("%s\n got: %s\nwant: %s", test.spec, got, test.want)
		}
	}
}

func TestExamplesMakeAnAnswerTentative(t *testing.T) {
	z3 := smt.Open()
	defer z3.Close()
	solve := func(example string) Outcome {
		return solveAll(t, z3, diag.NewSource("f.yil", "func f (x: int): (r: int | r >= x) = ?\n"+example))[0]
	}
	if o := solve("example f 1 = 5"); !o.Tentative || !strings.Contains(syntax.ExprString(o.Answer), "5") {
		t.Errorf("got %+v, want a tentative answer with 5", o)
	}
	if o := solve("example g 1 = 5\nfunc g (x: int): int = f x"); o.Exact || syntax.ExprString(o.Answer) != "x" {
		t.Errorf("got %+v, want x, marked as not heeding the example", o)
	}
}

func TestImpossibleSpecs(t *testing.T) {
	z3 := smt.Open()
	defer z3.Close()
	diagtest.Run(t, "testdata/*.yil", func(t *testing.T, src *diag.Source) (diagnostics diag.List) {
		for _, o := range solveAll(t, z3, src) {
			if o.Status == Impossible {
				diagnostics = append(diagnostics, o.Diagnostic)
			}
		}
		return diagnostics
	})
}

// BenchmarkIndex finds where a key falls among twenty increasing numbers.
func BenchmarkIndex(b *testing.B) {
	params, post := "(k: int) (x0: int)", "(k < x0 => i = 0)"
	for i := 1; i < 20; i++ {
		params += fmt.Sprintf(" (x%d: int | x%d < x%[1]d)", i, i-1)
		post += fmt.Sprintf(" && ((x%d <= k && k < x%d) => i = %[2]d)", i-1, i)
	}
	src, z3 := diag.NewSource("f.yil", "func f "+params+": (i: int | "+post+") = ?"), smt.Open()
	defer z3.Close()
	for b.Loop() {
		solveAll(b, z3, src)
	}
}
