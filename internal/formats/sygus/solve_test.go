package sygus

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/logic/logictest"
	"yilsynth/smt"
)

func parse(t testing.TB, src *diag.Source) *Problem {
	t.Helper()
	p, diagnostics, _ := Parse(t.Context(), src)
	diagtest.NoErrors(t, diagnostics)
	return p
}

func open(t testing.TB) *smt.Context {
	z3 := smt.Open()
	t.Cleanup(z3.Close)
	return z3
}

// A file's folder says what its status must be. A first line "; says: REGEXP"
// says what its diagnostics must match.
func TestFiles(t *testing.T) {
	z3 := open(t)
	for folder, want := range map[string]Status{"solved": Solved, "infeasible": Infeasible, "fail": Failed} {
		paths, err := filepath.Glob(filepath.Join("testdata", folder, "*.sl"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no files in %s: %v", folder, err)
		}
		for _, path := range paths {
			t.Run(path, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
				defer cancel()
				src := diagtest.Load(t, path)
				o := Solve(ctx, z3, parse(t, src))
				says, text := "^$", diagtest.Text(o.Diagnostics)
				if want != Solved {
					says = strings.TrimPrefix(src.Line(1).Text(), "; says: ")
				}
				if o.Status != want || want != Solved && o.Response != folder+"\n" || !regexp.MustCompile(says).MatchString(text) {
					t.Errorf("got\n%s%s", o.Response, text)
				}
			})
		}
	}
}

func TestResponse(t *testing.T) {
	o := Solve(t.Context(), open(t), parse(t, diagtest.Load(t, "testdata/solved/assume-and-let.sl")))
	const want = "(\n(define-fun weeks ((n Int)) Int (div n 7))\n(define-fun days ((n Int)) Int (mod n 7))\n)\n"
	if o.Response != want || o.Size != 6 || o.Goals[1] != (Goal{"days", "(mod n 7)", 3}) {
		t.Errorf("got %+v", o)
	}
}

func TestLargeTable(t *testing.T) {
	text := "(synth-fun f ((x Int) (p Bool)) Int)"
	for i := range 200 {
		text += fmt.Sprintf("(constraint (= (f %d %t) %d))", i/2, i%2 == 0, i*i*i%1009)
	}
	if o := Solve(t.Context(), open(t), parse(t, diag.NewSource("a.sl", text+"(check-synth)"))); o.Status != Solved || o.Size > 1000 {
		t.Errorf("got %d atoms and %s", o.Size, diagtest.Text(o.Diagnostics))
	}
}

func TestCancellation(t *testing.T) {
	const endless = `(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x 1 (+ S S) (* S S)))))
		(declare-var x Int) (constraint (= (f x) (- x))) (check-synth)`
	ctx, cancel := context.WithTimeoutCause(t.Context(), 200*time.Millisecond, errors.New("enough"))
	defer cancel()
	o := Solve(ctx, open(t), parse(t, diag.NewSource("a.sl", endless)))
	if o.Response != "fail\n" || o.Diagnostics[0].Class != diag.Undecided || !strings.Contains(o.Diagnostics[0].Message, "enough") {
		t.Errorf("got %+v", o)
	}
}

func TestRecheck(t *testing.T) {
	z3, p := open(t), parse(t, diag.NewSource("a.sl", `
		(synth-fun f ((x Int)) Int ((S Int) (T Int)) ((S Int (T (+ S T))) (T Int (S (Variable Int) 1))))
		(declare-var y Int) (constraint (> (f y) y)) (check-synth)`))
	for response, want := range map[string]string{
		"((define-fun f ((x Int)) Int (+ x 1)))": "<nil>",
		"((define-fun f ((x Int)) Int (+ x x)))": "it breaks a constraint",
		"((define-fun f ((x Int)) Int (+ x 2)))": "`f` is outside its grammar",
		"((define-fun f ((x Int)) Int (+ y 1)))": "`f` depends on `y`",
		"((define-fun f ((x Int)) Int (f x)))":   "`f` depends on `f`",
		"((define-fun f ((z Int)) Int (+ z 1)))": "`f` has the wrong signature",
		"()":                                     "it does not have one definition for each function",
	} {
		if _, err := p.recheck(t.Context(), z3, response); fmt.Sprint(err) != want {
			t.Errorf("%s: got %v, want %s", response, err, want)
		}
	}
}

func TestWordsAgreeWithLogic(t *testing.T) {
	evaltest.Check(t, 1000, func(t *rapid.T) {
		g := logictest.New(t)
		term, model := g.Any(3), g.NewModel()
		model.Define(g.Vars[0], g.Int(rapid.Int64().Draw(t, "x")))
		model.Define(g.Vars[1], g.Int(rapid.Int64Range(-9, 9).Draw(t, "y")))
		var args []word
		for _, x := range g.Vars {
			args = append(args, wordOf(model.Eval(x)))
		}
		got, small := compile(term, g.Vars).run(args, nil), model.Eval(g.Vars[0]).Int.BitLen() < 32
		if want := wordOf(model.Eval(term)); got != want && (got.Defined() || small) {
			t.Fatalf("%v is %d, want %d", term, got.number(), want.number())
		}
	})
}

func BenchmarkFiles(b *testing.B) {
	z3 := open(b)
	for _, name := range []string{"larger", "recurrence", "invariant-equation", "grammar-tree"} {
		b.Run(name, func(b *testing.B) {
			src := diagtest.Load(b, "testdata/solved/"+name+".sl")
			for b.Loop() {
				Solve(b.Context(), z3, parse(b, src))
			}
		})
	}
}
