package synquid_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/syntax"
)

func parse(t testing.TB, text string) *syntax.File {
	t.Helper()
	f, problems := synquid.Parse(diag.NewSource("test.sq", text))
	diagtest.NoErrors(t, problems)
	return f
}

// function returns the last declaration of a file, which must be a function.
func function(f *syntax.File) *syntax.FuncDecl { return f.Decls[len(f.Decls)-1].(*syntax.FuncDecl) }

func TestErrors(t *testing.T) {
	diagtest.Run(t, "testdata/*.sq", func(_ *testing.T, src *diag.Source) diag.List {
		_, problems := synquid.Parse(src)
		return problems
	})
}

func TestTypes(t *testing.T) {
	const prelude = "data P a <p :: a -> Int -> Bool>!\ninline one = 1\ninline abs x = if x < 0 then -x else x\n"
	for sq, want := range map[string]string{
		"x: Int -> (a -> Bool) -> Set a":        "(x: int) -> (a -> bool) -> Set a",
		"{Bool | a || b && c}":                  "{_v: bool | (a || b) && c}",
		"{Bool | a ==> b <==> c}":               "{_v: bool | a => b = c}",
		"{Int | -f x * 2 - 1 - y in [x, 0o10]}": "{_v: int | -f x * 2 - 1 - y in {x, 8}}",
		"P a <{_0 < _1}>":                       `P a [\_0 _1. _0 < _1]`,
		"P a <q>":                               "P a [q]",
		"{Int | abs (abs one) > 0}":             "{_v: int | (if (if 1 < 0 then -1 else 1) < 0 then -(if 1 < 0 then -1 else 1) else if 1 < 0 then -1 else 1) > 0}",
		"one: Int -> {Int | _v == one}":         "(one: int) -> {_v: int | _v = one}",
		"x: Int\n-> List\n  a":                  "(x: int) -> List a",
		"x: a → {Bool | ¬⊥ ∧ x ≤ x ⇒ x ≠ −x ∨ x ∈ [x] ∨ ⊤}": "(x: a) -> {_v: bool | (!false && x <= x) => (x != -x || x in {x} || true)}",
		"cafe\u0301:\u00a0Int\u3000-> {Int | café > 0}":     "(café: int) -> {_v: int | café > 0}",
	} {
		if got := syntax.TypeString(function(parse(t, prelude+"f :: "+sq)).Result); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", sq, got, want)
		}
	}
}

func TestPrograms(t *testing.T) {
	for sq, want := range map[string]string{
		`\x . \y . \x . [x, y]`:          `\x y. \x. Cons x (Cons y Nil)`,
		`let g = \x . x in g ??`:         `let func g x = x in g ?`,
		`let g = \x . g x in error`:      `let rec func g x = g x in unreachable`,
		`let _ = (true :: Bool) in True`: `let _ = (true: bool) in true`,
		"match a with\n A -> match b with\n       B -> g\n        C\n       C -> h\n D _ x -> x": "match a { A => match b { B => g C, C => h }, D _ x => x }",
		"if a then match b with\n    B -> c\n  else d":                                           "if a then match b { B => c } else d",
	} {
		if got := syntax.ExprString(function(parse(t, "f :: T\nf = "+sq)).Body); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", sq, got, want)
		}
	}
}

func TestFunctionsStandAtTheirEquations(t *testing.T) {
	var got []string
	for _, d := range parse(t, "f :: Int\ng :: Int\nh :: Int\ng = ??\nf = ??").Decls {
		got = append(got, syntax.DeclHeader(d))
	}
	if want := []string{"extern func h: int", "func g: int", "func f: int"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRecoveryKeepsNames(t *testing.T) {
	f, problems := synquid.Parse(diag.NewSource("test.sq", "data T where\n  A :: (T\nf :: T\nf = )\ng :: T\ng = ??"))
	var got []string
	for _, d := range f.Decls {
		switch d := d.(type) {
		case *syntax.BadDecl:
			got = append(got, "bad "+d.Name.Text)
		case *syntax.FuncDecl:
			got = append(got, fmt.Sprintf("%s %T", d.Name.Text, d.Body))
		}
	}
	if want := []string{"bad T", "bad A", "f *syntax.BadExpr", "g *syntax.Hole"}; len(problems) != 2 || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q and two errors:\n%s", got, want, diagtest.Text(problems))
	}
}

func TestLimits(t *testing.T) {
	deep := func(s string) string { return strings.Repeat(s, diag.MaxDepth+1) }
	doubling := "inline d0 x = x + x\n"
	for i := range 40 {
		doubling += fmt.Sprintf("inline d%d x = d%d x + d%d x\n", i+1, i, i)
	}
	for name, c := range map[string]struct{ text, want string }{
		"parentheses": {"f :: Int\nf = " + deep("("), "nested more than"},
		"operators":   {"f :: {Int | 0" + deep(" + 1") + "}", "nested more than"},
		"arrows":      {"f :: " + deep("Int -> ") + "Int", "nested more than"},
		"refinements": {"f :: " + deep("{"), "nested more than"},
		"lambdas":     {"f :: Int\nf = " + deep(`\x . `) + "x", "nested more than"},
		"list":        {"f :: Int\nf = [" + deep("1, ") + "1]", "nested more than"},
		"digits":      {"f :: Int\nf = " + strings.Repeat("9", diag.MaxDigits+1), "digits"},
		"inlines":     {doubling + "f :: {Int | _v == d40 1}", "too large"},
	} {
		_, problems := synquid.Parse(diag.NewSource("test.sq", c.text))
		if len(problems) != 1 || !strings.Contains(problems[0].Message, c.want) {
			t.Errorf("%s: want one error with %q, got %d", name, c.want, len(problems))
		}
	}
}

// FuzzParse checks that any text is either refused with a position, or converts to Yil that parses.
func FuzzParse(f *testing.F) {
	for _, path := range []string{"testdata/tour.sq", "testdata/errors.sq"} {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
		for part := range strings.SplitSeq(string(data), "\n\n") {
			f.Add([]byte(part))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		src, problems := diag.Decode("fuzz.sq", data)
		if problems.HasErrors() {
			return
		}
		file, problems := synquid.Parse(src)
		for _, d := range problems {
			if d.Span.Source != src || d.Span.Text() == "" {
				t.Errorf("%q has no position", d.Message)
			}
		}
		if problems.HasErrors() {
			return
		}
		text, _ := synquid.ToYil(file)
		converted, problems := syntax.Parse(diag.NewSource("fuzz.yil", text))
		diagtest.NoErrors(t, problems)
		if len(converted.Comments) != len(file.Comments) {
			t.Errorf("%d comments became %d:\n%s", len(file.Comments), len(converted.Comments), text)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	src := diagtest.Load(b, "testdata/tour.sq")
	b.SetBytes(int64(len(src.Text)))
	for b.Loop() {
		synquid.Parse(src)
	}
}
