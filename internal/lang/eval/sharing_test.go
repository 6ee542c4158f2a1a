package eval_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
)

// The value `full 60` takes 121 calls to make, and has 2⁶⁰ leaves.
const bushes = `
data Bush = Tip | Fork Bush Bush
measure twice (t: Bush): Bush = Fork t t
measure full (n: nat): Bush = if n = 0 { Tip } else { twice (full (n - 1)) }
`

func TestComparingSharedValuesCostsSteps(t *testing.T) {
	for _, formula := range []string{
		"full n = full n",
		"{full n, full n} = {}",
		"full n in {full n}",
		"{full n} = {full n}",
		"{full n} <= {full n}",
		"{full n} + {full n} = {}",
		"{full n} - {full n} = {}",
		"{full n} * {full n} = {}",
	} {
		p := evaltest.Program(t, bushes+"extern func f (n: int | "+formula+"): int")
		m := eval.New(p, nil)
		m.MaxSteps = 10_000
		_, err := m.Satisfies(t.Context(), eval.NewInt(60), p.Scope.Funcs["f"].Func.Params[0], nil)
		if stop, ok := errors.AsType[*eval.Error](err); !ok || stop.Reason != eval.StepLimit {
			t.Errorf("%s: got %v, want the limit on steps", formula, err)
		}
	}
}

func TestAbridged(t *testing.T) {
	ctors := evaltest.Program(t, bushes).Scope.Ctors
	bush := &eval.Data{Ctor: ctors["Tip"].Ctor}
	for range 60 {
		bush = &eval.Data{Ctor: ctors["Fork"].Ctor, Fields: []eval.Value{bush, bush}}
	}
	huge := eval.BigInt(new(big.Int).Lsh(big.NewInt(-1), 1<<28))
	for want, v := range map[string]eval.Value{
		strings.Repeat("Fork (", 33) + "…": bush,
		"{-<268435457-bit number>, 7}":     eval.NewSet(eval.NewInt(7), huge),
	} {
		if got := eval.Abridged(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
