package tdpe_test

import (
	"errors"
	"fmt"
	"os"
	"testing"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/output/tdpe"
)

// A residualCase is an expression, its residual program by value, and arguments to try both on.
type residualCase struct {
	expr, want string
	args       []string
}

func load(t testing.TB, name string) *typed.Program {
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return evaltest.Program(t, string(text))
}

// checkCases also compares the results of each mode's output with those of the input.
func checkCases(t *testing.T, p *typed.Program, cases []residualCase) {
	t.Helper()
	run := func(f, args string) string {
		v, err := eval.New(p, nil).Eval(t.Context(), evaltest.Expr(t, p, fmt.Sprintf("(%s) %s", f, args)))
		if err != nil {
			t.Fatalf("(%s) %s: %v", f, args, err)
		}
		return v.String()
	}
	for _, c := range cases {
		byValue, byName := specialize(t, p, c.expr, tdpe.Options{}), specialize(t, p, c.expr, tdpe.Options{ByName: true})
		if byValue != c.want {
			t.Errorf("%s\n got: %s\nwant: %s", c.expr, byValue, c.want)
		}
		for _, args := range c.args {
			for _, residual := range []string{byValue, byName} {
				if got, want := run(residual, args), run(c.expr, args); got != want {
					t.Errorf("(%s) %s: got %s, want %s", residual, args, got, want)
				}
			}
		}
	}
}

func TestStringsAndLiteralPatterns(t *testing.T) {
	checkCases(t, load(t, "records.yil"), []residualCase{
		{`\s. ("a" < "b", s = "\"\n\u{1f600}", max "x" "é")`, `\s. (true, s = "\"\n😀", "é")`, []string{`""`, `"\"\n😀"`}},
		{`apply "add"`, `\x y. x + y`, []string{"1 2"}},
		{`\op. apply op 2 3`, `\op. match op { "add" => 5, "neg" => -2, _ => 0 }`, []string{`"add"`, `"neg"`, `""`}},
		{`\op. match op { "neg" => if op = "neg" { apply op 1 1 } else { 5 }, _ => 0 }`, `\op. match op { "neg" => -1, _ => 0 }`, []string{`"neg"`, `"x"`}},
		{`classify (-1)`, `\b. match b { true => "flag", _ => "other" }`, []string{"true", "false"}},
		{`\n. classify n false`, `\n. match n { 0 => "zero", _ => "other" }`, []string{"0", "(-1)"}},
		{`classify`, `\n b. match (n, b) { (0, _) => "zero", (-1, true) => "flag", (_, _) => "other" }`, []string{"0 true", "(-1) true", "(-1) false"}},
		{`\b. if b { classify (-1) b } else { "no" }`, `\b. if b { "flag" } else { "no" }`, []string{"true", "false"}},
		{`\x. describe [x]`, `\x. match x { 7 => 1, _ => -1 }`, []string{"7", "8"}},
		{`\xs. describe (Cons 7 xs)`, `\xs. match xs { Nil => 1, Cons y Nil => 7 + y, _ => -1 }`, []string{"[]", "[1]", "[1, 2]"}},
		{`\n. match n { 100000000000000000000 => n + 1, _ => n }`, `\n. match n { 100000000000000000000 => 100000000000000000001, _ => n }`, []string{"100000000000000000000", "0"}},
		{`triangle`, `fix triangle n. match n { 0 => 0, _ => n + triangle (n - 1) }`, []string{"0", "4"}},
	})
}

func TestFields(t *testing.T) {
	account := `(Account "ann" 5)`
	checkCases(t, load(t, "records.yil"), []residualCase{
		{`deposit 3`, `\a. Account a.owner (a.balance + 3)`, []string{account}},
		{`\a. (deposit 1 (deposit 2 a)).balance`, `\a. a.balance + 2 + 1`, []string{account}},
		{`\j. j.run j.account.balance`, `\j. j.run j.account.balance`, []string{`(Job ` + account + ` (\x. x * x))`}},
		{`\s. area s.width 2`, `\s. s.width * 2`, []string{"(Box 3 4)"}},
		{`\s. let w = s.width in 0`, `\s. let _ = s.width in 0`, []string{"(Box 3 4)"}},
		{`\s. match s { Box _ _ => s.height, _ => s.radius }`, `\s. match s { Box _ height => height, _ => s.radius }`, []string{"(Box 3 4)", "(Circle 1)"}},
		{`cat_name`, `\(c: Cat). c.name`, []string{`(Cat "tom" 9)`}},
		{`unwrap`, `\(o: Option int). o.value`, []string{"(Some 1)"}},
		{`names`, `fix names cs. match cs { Nil => Nil, Cons c rest => Cons (c: Cat).name (names rest) }`, []string{`[Cat "tom" 9]`}},
		{`cell_name`, `\c. let Cell _ name = c in name`, []string{`(Cell 1 "one")`, `(Cell true "")`}},
	})
}

func TestMeasuresInCode(t *testing.T) {
	checkCases(t, load(t, "records.yil"), []residualCase{
		{`area 2`, `\h. 2 * h`, []string{"3"}},
		{`\x. sum [x, 2] + len [x] + doubled 3`, `\x. x + 2 + 1 + 12`, []string{"3"}},
		{`\xs. sum (append [1] xs) + len xs`, `\xs. let r = sum xs in 1 + r + len xs`, []string{"[]", "[2, 3]"}},
		{`\n. doubled n`, `\n. 2 * triangle n`, []string{"3"}},
		{`all (\x. x > 0)`, `fix all xs. match xs { Nil => true, Cons x rest => x > 0 && all rest }`, []string{"[1, 2]", "[1, 0]"}},
		{`max 0`, `\y. if 0 >= y { 0 } else { y }`, []string{"1", "(-1)"}},
		{`\x y. reverse [x, y]`, `\x y. Cons y (Cons x Nil)`, []string{"1 2"}},
		{`\xs. permutation xs (reverse xs)`, `\xs. permutation xs (reverse xs)`, []string{"[1, 2]"}},
		{`\len'. (sorted [1, 2], permutation [1, 2] [2, 1], abs (-3))`, `\len'. (true, true, 3)`, []string{"0"}},
		{`let size = \xs. len xs in \len. size len`, `\len1. len len1`, []string{"[1]"}},
	})
}

func TestHiddenNames(t *testing.T) {
	p := load(t, "shadows.yil")
	checkCases(t, p, []residualCase{
		{`\x. (pair x, reverse [], Cons x Nil)`, `\x. ([x, x], [], Cons x Nil)`, []string{"1"}},
		{`\x. let xs = pair x in (append [1] xs, xs)`, `\x. ([1, x, x], [x, x])`, []string{"2"}},
		{`\xs. match xs { [] => 0, [1, y] => y, _ => len xs }`, `\xs. match xs { [] => 0, [1, y] => y, _ => len xs }`, []string{"[]", "[1, 5]", "[2, 5]"}},
		{`\xs. append [1, 2] xs`, `\xs. append [1, 2] xs`, []string{"[3]"}},
	})
	_, err := tdpe.Specialize(t.Context(), evaltest.Expr(t, p, "permutation [1]"), tdpe.Options{Scope: p.Scope})
	if e := new(tdpe.Error); !errors.As(err, &e) || e.Span.Text() != "Cons" || e.Message != "the residual program needs this `Cons`, but the file hides it behind another" {
		t.Errorf("got %#v", err)
	}
}

// The prelude's permutation calls the prelude's count, which must not be taken for the file's.
func TestAHiddenMeasureIsNotCalledByName(t *testing.T) {
	p := evaltest.Program(t, "func count (x: int) (xs: List int): int = 0")
	residual := specialize(t, p, "permutation [1]", tdpe.Options{})
	for args, want := range map[string]bool{"[1]": true, "[2]": false, "[1, 1]": false} {
		if got, err := eval.New(p, nil).Eval(t.Context(), evaltest.Expr(t, p, "("+residual+") "+args)); err != nil || got != eval.Bool(want) {
			t.Errorf("(%s) %s: got %v, %v", residual, args, got, err)
		}
	}
}

func TestWithoutAScope(t *testing.T) {
	p := load(t, "records.yil")
	residual, err := tdpe.Specialize(t.Context(), evaltest.Expr(t, p, "cat_name"), tdpe.Options{})
	if want := `\c. let Cat name _ = c in name`; err != nil || syntax.ExprString(residual) != want {
		t.Errorf("got %v, %v; want %s", residual, err, want)
	}
}
