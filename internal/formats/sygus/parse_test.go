package sygus

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
)

func TestRefusals(t *testing.T) {
	const prefix = "(synth-fun f ((x Int)) Int) (declare-var x Int)\n"
	doubling := "(define-fun g ((x Int)) Int (+ x 1))"
	for name := "g"; len(name) < 40; name += "g" {
		doubling += "(define-fun " + name + "g ((x Int)) Int (" + name + " (" + name + " x)))"
	}
	// The error is due at the mark ‸, if there is one.
	for _, test := range []struct{ text, message string }{
		{"(set-logic ‸BV)", "the logic `BV` is not supported"},
		{"(declare-var b ‸(_ BitVec 8))", "the sort `(_ BitVec 8)` is not supported"},
		{"(declare-var r ‸Real)", "the sort `Real` is not supported"},
		{"(constraint (= x ‸1.5))", "reals are not supported"},
		{"(constraint (= x ‸#xff))", "bit-vectors are not supported"},
		{`(constraint (= x (‸str.len "a")))`, "strings are not supported"},
		{"(constraint (‸forall ((y Int)) true))", "the quantifier `forall` is not supported"},
		{"(‸chc-constraint () true true)", "the command `chc-constraint` is not supported"},
		{"(‸constrain true)", "did you mean `constraint`?"},
		{"(constraint (> ‸y 0))", "`y` is not declared"},
		{"(constraint ‸(f x))", "expected `Bool`, but this is `Int`"},
		{"(constraint (= (‸f x x) 0))", "`f` takes 1 argument, not 2"},
		{"(constraint (= x ‸true))", "expected `Int`, but this is `Bool`"},
		{"(constraint (let ((f 1)) (= (‸f x) 0)))", "`f` is a variable here"},
		{"(declare-var ‸f Int)", "`f` is already declared"},
		{"(define-fun ‸and () Int 0)", "`and` is built in"},
		{"(define-fun g ((a Int) (‸a Int)) Int 0)", "two parameters named `a`"},
		{"(define-fun g () Int ‸g)", "`g` is not declared"},
		{"(synth-fun g () Int ((S Int)) ((S Int (‸x))))", "a grammar cannot use `x`"},
		{"(synth-fun g () Int ((S Int)) ((S Int ((‸f S)))))", "a grammar cannot use `f`"},
		{"(synth-fun g () Int ((S Int)) ((S Int (‸(< S S)))))", "expected `Int`, but this is `Bool`"},
		{"(synth-fun g () Int ‸((T Int)) ((S Int (0))))", "not those of the rules"},
		{"(synth-fun g () Bool ((S Int)) (‸(S Int (0))))", "but `g` returns `Bool`"},
		{"(inv-constraint ‸f f f f)", "expected `Bool`"},
		{"‸(constraint (> x 0)", "never closed"},
		{"(constraint true)‸)", "closes nothing"},
		{"(constraint (‸≤x 1))", "put spaces around `≤`"},
		{"‸constraint", "expected a command"},
		{"(check-synth) (‸constraint false)", "after `check-synth`"},
		{"(constraint true)‸", "ends without `(check-synth)`"},
		{strings.Repeat("(", diag.MaxDepth+1), "levels deep"},
		{"(constraint (> x ‸" + strings.Repeat("9", diag.MaxDigits+1) + "))", "digits"},
		{"(constraint (let ((x 9)) " + strings.Repeat("(let ((x (* x x))) ", 40) + "true" + strings.Repeat(")", 42), "this product has more than"},
		{doubling, "the definitions expand to more than"},
	} {
		before, after, marked := strings.Cut(prefix+test.text, "‸")
		p, got, _ := Parse(t.Context(), diag.NewSource("a.sl", before+after))
		if p != nil || len(got) != 1 || got[0].Class != diag.BadInput || !strings.Contains(got[0].Message, test.message) ||
			marked && got[0].Span.Start != len(before) {
			t.Errorf("%.80s: got %.300s, want %q", test.text, diagtest.Text(got), test.message)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = `(synth-fun größe ((x Int)) Int)
(declare-var x Int)
(constraint (=> (and true (not false) (<= x -1)) (or (>= (größe x) (- x)) (distinct x x))))
(check-synth)
`
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	signs := strings.NewReplacer("=>", "⇒", "and", "∧", "or ", "∨ ", "not", "¬", "true", "⊤", "false", "⊥", "<=", "≤", ">=", "≥", "distinct", "≠", "-1", "−1", "(- ", "(− ")
	read := func(text string) string {
		src, diagnostics := diag.Decode("a.sl", []byte(text))
		diagtest.NoErrors(t, diagnostics)
		p, diagnostics, _ := Parse(t.Context(), src)
		diagtest.NoErrors(t, diagnostics)
		return p.constraints[0].formula.String()
	}
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          string(wide),
		"CR":              "; a comment\r" + strings.ReplaceAll(clean, "\n", "\r"),
		"no final line":   strings.TrimSpace(clean) + "; done",
		"odd spaces":      strings.ReplaceAll(clean, " ", "\u00a0\t\u3000"),
		"decomposed":      strings.Replace(clean, "ö", "o\u0308", 1),
		"Latin-1 comment": "; gr\xf6\xdfe\n" + clean,
		"signs":           signs.Replace(clean),
	} {
		if got, want := read(text), read(clean); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	paths, err := filepath.Glob("testdata/*/*.sl")
	if err != nil {
		f.Fatal(err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		src, _ := diag.Decode("a.sl", data)
		p, diagnostics, _ := Parse(t.Context(), src)
		if (p == nil) != diagnostics.HasErrors() || p == nil && !strings.HasPrefix(diagtest.Text(diagnostics), "a.sl:") {
			t.Errorf("got the problem %v and the diagnostics %q", p, diagtest.Text(diagnostics))
		}
	})
}
