package eval_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/core"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
)

func TestTrace(t *testing.T) {
	p := evaltest.Program(t, `func is_zero (n: int): bool = if n = 0 { true } else { false }`)
	for expr, want := range map[string]string{
		"is_zero 2": `
                     is_zero 2
E-FuncApp            let _1 = 2 = 0 in if _1 then true else false
E-Let1, E-AppOp      let _1 = false in if _1 then true else false
E-Let2               if false then true else false
E-IfFalse            false
`,
		"reset (1 + (shift k. k 2))": `
                     reset (let _1 = shift k. k 2 in 1 + _1)
E-Shift              reset (k#1 2)
E-Reset1, E-FuncApp  reset (reset (let _1 = 2 in 1 + _1))
E-Reset1, E-Let2     reset (reset (1 + 2))
E-Reset1, E-AppOp    reset (reset 3)
E-Reset1, E-Reset2   reset 3
E-Reset2             3
`,
		"match Cons (-1) Nil { Nil => 0, Cons x _ => x }": `
                     match Cons (-1) Nil { Nil => 0, Cons x _ => x }
E-Match              -1
`,
	} {
		var trace strings.Builder
		_, err := eval.New(p, nil).Trace(t.Context(), evaltest.Expr(t, p, expr), &trace)
		if err != nil || "\n"+trace.String() != want {
			t.Errorf("got %v and\n%swant%s", err, &trace, want)
		}
	}
}

func TestInterpreterAgreesWithTheRules(t *testing.T) {
	p := evaltest.Program(t, evaltest.Library)
	evaltest.Check(t, 500, func(t *rapid.T) {
		g := &evaltest.Terms{T: t, Language: evaltest.Language{Data: true, Recursion: true, Printing: true, Control: rapid.Bool().Draw(t, "control")}}
		typ := g.Type(2)
		text := fmt.Sprintf("reset (%s %s)", g.Observer(typ), g.Term(typ, 3))
		t.Log(text)
		e := evaltest.Expr(t, p, text)

		var ran, stepped strings.Builder
		m := eval.New(p, &ran)
		m.MaxSteps = 20_000
		v, err := m.Eval(t.Context(), e)
		evaltest.SkipAtLimit(t, err)

		stepper := eval.NewStepper(new(core.Program).Lower(e), &stepped)
		for !stepper.Done() {
			if _, err := stepper.Step(t.Context()); err != nil {
				t.Fatalf("%v, at %s", err, eval.TermString(stepper.Term()))
			}
		}
		if got, want := outcome(&ran, v, nil), outcome(&stepped, eval.ValueOf(stepper.Term()), nil); got != want {
			t.Fatalf("the interpreter gives %q and the rules %q", got, want)
		}
	})
}
