package synquid_test

import (
	"fmt"
	"strings"
	"testing"

	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/syntax"
)

const components = `data List a where
  Nil :: List a
  Cons :: x: a -> xs: List a -> List a
type Step = Int -> Int
add :: Int -> Step
even :: Int -> Bool
prime :: {Int | _v > 0} -> Bool
map :: (a -> b) -> List a -> List b
f :: g: (Int -> Step) -> xs: List Int -> Int
f = `

// fill puts a Yil expression in the last hole of an equation, and returns the equation.
func fill(t *testing.T, equation, answer string) string {
	t.Helper()
	f := parse(t, components+equation)
	e, problems := syntax.ParseExpr(diag.NewSource("answer", answer))
	diagtest.NoErrors(t, problems)
	holes := syntax.Holes(f)
	filled := f.Source.Apply(synquid.Fill(f, holes[len(holes)-1], e)).Text
	parse(t, filled)
	return strings.TrimPrefix(filled, components)
}

func TestFill(t *testing.T) {
	for _, c := range []struct{ name, equation, answer, want string }{
		{"operators", "??", `(a || b) && !(c = d) || (a - (b - -1) * 2 < 0 => true)`,
			`((a || b) && !(c == d)) || (a - (b - -1) * 2 < 0 ==> True)`},
		{"holes and error", "??", `\g xs. if ? { add ? 1 } else { add unreachable 1 }`,
			`\g . \xs .
  if ??
    then add ?? 1
    else error`},
		{"shadowing and wildcards", "??", `\g xs. match xs { Nil => 0, Cons _ xs => f g xs }`, `\g . \xs .
  match xs with
    Nil -> 0
    Cons x xs1 -> f g xs1`},
		{"a later field's name", "??", `match ys { Cons xs x => xs }`, `match ys with
      Nil -> error
      Cons x x1 -> x`},
		{"keywords and components as names", "??", `\where add. where add 1`, `\where1 . \add1 . where1 add1 1`},
		{"nested patterns", "??", `\g ys. match ys { Cons a (Cons b _) => b, whole => f g whole }`, `\g . \ys .
  match ys with
    Nil -> f g ys
    Cons a xs ->
      match xs with
        Nil -> f g ys
        Cons b xs1 -> b`},
		{"let of a conditional", "??", `\a b. let m = if a < b { b } else { add a 1 } in add m m`, `\a . \b .
  if a < b
    then add b b
    else
      let m = add a 1 in
      add m m`},
		{"conditional argument", "??", `\a. add (if even a { 1 } else { -1 }) a`, `\a . if even a then add 1 a else add (-1) a`},
		{"let is not captured", "??", `\a. add (let a = even a in a) a`, `\a .
  let a1 = even a in
  add a1 a`},
		{"partial applications", "??", `\g xs. map (g 1) (map (add 2) (map even xs))`,
			`\g . \xs . map (\x1 . g 1 x1) (map (\x1 . add 2 x1) (map even xs))`},
		{"short circuit", "??", `\a. if a > 0 && prime a { 1 } else { 0 }`, `\a .
  if a > 0
    then if prime a then 1 else 0
    else 0`},
		{"no need to short-circuit", "??", `\a. a > 0 && even a`, `\a . a > 0 && even a`},
		{"fix", "??", `map (fix go n. go n) Nil`, `let go = \n . go n in
    map go Nil`},
		{"list", `\g . \xs . map even ??`, `[1, add 1 2]`, `\g . \xs . map even (Cons 1 (Cons (add 1 2) Nil))`},
		{"literal patterns", "??", `\a. match a { 0 => 1, -1 => 2, n => n }`, `\a .
  if a == 0
    then 1
    else if a == -1 then 2 else a`},
		{"list patterns", "??", `\g ys. match ys { [] => 0, [7] => 1, _ => 2 }`, `\g . \ys .
  match ys with
    Nil -> 0
    Cons x xs ->
      match xs with
        Nil -> if x == 7 then 1 else 2
        Cons x1 xs1 -> 2`},
		{"argument", `\g . \xs . add ?? 1`, `g 1 2`, `\g . \xs . add (g 1 2) 1`},
		{"argument in parentheses", `\g . \xs . map (??) xs`, `g 1`, `\g . \xs . map (\x1 . g 1 x1) xs`},
		{"after a minus", `\g . \xs . 1 -??`, `-1`, `\g . \xs . 1 -(-1)`},
		{"touching a word", `\g . \xs . if??then 1 else 2`, `true`, `\g . \xs . if(True)then 1 else 2`},
		{"in a case", "\\g . \\ys .\n\tmatch ys with\n\t\tCons x xs -> ??\n\t\tNil -> 0", `match xs { Nil => x, Cons x _ => x }`,
			"\\g . \\ys .\n\tmatch ys with\n\t\tCons x xs -> match xs with\n" +
				strings.Repeat(" ", 31) + "Nil -> x\n" + strings.Repeat(" ", 31) + "Cons x1 xs1 -> x1\n\t\tNil -> 0"},
		{"after another hole", `if ?? then 0 else ??`, `match Nil { Nil => 1, _ => 2 }`, "if ?? then 0 else " + `
                      match Nil with
                        Nil -> 1
                        Cons x xs -> 2`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := fill(t, c.equation, c.answer); got != c.want {
				t.Errorf("got:\n%s\nwant:\n%s", got, c.want)
			}
		})
	}
}

func TestWhatOnlyYilHasIsRefused(t *testing.T) {
	for answer, want := range map[string]string{
		`add 1 xs.x`:      "10:13: error: Synquid's language has no fields such as `.x`",
		`(map even xs).x`: "10:18: error: Synquid's language has no fields such as `.x`",
		`add "a" 1`:       "10:9: error: Synquid's language has no strings",
	} {
		f := parse(t, components+"??")
		e, _ := syntax.ParseExpr(diag.NewSource("answer", answer))
		_, problems := synquid.Parse(f.Source.Apply(synquid.Fill(f, syntax.Holes(f)[0], e)))
		if got := diagtest.Text(problems); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", answer, got)
		}
	}
}

func TestFillDoesNotExplode(t *testing.T) {
	answer := `\m0. `
	for i := range 40 {
		answer += fmt.Sprintf("let m%d = if even m%d { add m%d 1 } else { add m%d 2 } in ", i+1, i, i, i)
	}
	if got := fill(t, "??", answer+"m40"); len(got) > diag.MaxFileSize {
		t.Errorf("the answer has %d bytes", len(got))
	}
}
