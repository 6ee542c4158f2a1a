package sygus

import (
	"context"
	"strings"
	"testing"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
)

// Whatever a name collides with, and whatever it names, the problem is solved or
// else refused at a mention of that name.
func TestNamesThatCollide(t *testing.T) {
	const (
		vars    = "(declare-var a Int)(declare-var b Int)(declare-var p Bool)"
		sum     = "(constraint (= (f a b) (+ a b (- 7))))"
		rules   = "((S Int) (B Bool)) ((S Int ((Variable Int) (Constant Int) (+ S S) (abs S) (ite B S S))) (B Bool ((Constant Bool) (<= S S))))"
		binary  = "(synth-fun f ((x Int) (y Int)) Int)"
		clashes = "(synth-fun f ((NAME Int) (y Int)) Int)"
	)
	roles := map[string]string{
		"parameter of a sum":      clashes + vars + sum,
		"parameter of a choice":   clashes + vars + "(constraint (= (f a b) (ite (< a b) a b)))",
		"parameter of a division": clashes + vars + "(constraint (= (f a b) (+ (div (+ a b) 3) (mod (+ a b) 5) (div (+ a b) 7))))",
		"parameter of a truth":    "(synth-fun f ((NAME Bool)) Bool)(synth-fun g ((NAME Bool)) Bool)" + vars + "(constraint (f p))(constraint (not (g p)))",
		"parameter of a constant": "(synth-fun f ((NAME Int)) Int ((S Int)) ((S Int ((Constant Int)))))" + vars + "(constraint (= (f a) (- 7)))",
		"parameter in a grammar":  "(synth-fun f ((NAME Int) (y Int)) Int " + rules + ")" + vars + sum,
		"variable":                binary + "(declare-var NAME Int)(constraint (= (f NAME 1) (+ NAME 1)))",
		"variable after grammar":  "(synth-fun f ((x Int) (y Int)) Int " + rules + ")(declare-var NAME Int)(constraint (= (f NAME 1) (+ NAME 1)))",
		"let":                     binary + vars + "(constraint (let ((NAME a)) (= (f NAME b) (+ NAME b))))",
		"function":                "(synth-fun NAME ((x Int)) Int)" + vars + "(constraint (= (NAME a) (ite (< a 0) (- a) a)))",
		"constant function":       "(synth-fun NAME () Int)(constraint (= NAME 3))",
		"definition":              "(define-fun NAME ((x Int)) Int (+ x 1))(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x (NAME S) (+ S 1)))))" + vars + "(constraint (= (f a) (NAME (+ a 1))))",
		"nonterminal":             "(synth-fun f ((x Int) (y Int)) Int ((NAME Int)) ((NAME Int ((Variable Int) (- 7) (+ NAME NAME)))))" + vars + sum,
	}
	z3 := open(t)
	for role, template := range roles {
		for name := range strings.FieldsSeq("+ - * div mod ite and or not < <= = distinct true false abs let ! _ forall t1 |t1| |mod| |7| Int") {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			p, diagnostics, _ := Parse(t.Context(), diag.NewSource("a.sl", strings.ReplaceAll(template, "NAME", name)+"(check-synth)"))
			var o Outcome
			if p != nil {
				o = Solve(ctx, z3, p)
				diagnostics = o.Diagnostics
			}
			cancel()
			refused := len(diagnostics) == 1 && diagnostics[0].Class == diag.BadInput && o.Response == "" &&
				strings.Trim(diagnostics[0].Span.Text(), "|") == strings.Trim(name, "|")
			if o.Status != Solved && !refused {
				t.Errorf("%s as a %s: %s%s", name, role, o.Response, diagtest.Text(diagnostics))
			}
		}
	}
}

func TestParameterHidesOnlyWhatTheAnswerNeeds(t *testing.T) {
	const rest = " Int) (y Int)) Int)(declare-var a Int)(declare-var b Int)(constraint (= (f a b) (+ a b)))(check-synth)"
	z3 := open(t)
	o := Solve(t.Context(), z3, parse(t, diag.NewSource("a.sl", "(synth-fun f ((mod"+rest)))
	if !strings.Contains(o.Response, "(define-fun f ((mod Int) (y Int)) Int (+ mod y))") {
		t.Errorf("got %s%s", o.Response, diagtest.Text(o.Diagnostics))
	}
	o = Solve(t.Context(), z3, parse(t, diag.NewSource("a.sl", "(synth-fun f ((+"+rest)))
	if says := diagtest.Text(o.Diagnostics); !strings.Contains(says, "a.sl:1:16: error: this parameter hides the built-in `+`") {
		t.Errorf("got %s%s", o.Response, says)
	}
}
