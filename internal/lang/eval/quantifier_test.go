package eval_test

import (
	"errors"
	"testing"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
)

func TestQuantifiers(t *testing.T) {
	const unknown = "unknown"
	for formula, want := range map[string]string{
		"forall x in [1, 2]. x > 0":                                    "true",
		"forall x in [1, 0]. x > 0":                                    "false",
		"exists x in {}. x > 0":                                        "false",
		"exists (k, v) in [(1, true), (2, false)]. k = 2 && !v":        "true",
		"forall x in [1, 2]. exists y in [2, 3]. y = x + 1":            "true",
		"forall (b: bool). b || !b":                                    "true",
		"exists (d: Day). d != Work && d != Rest":                      "false",
		"forall i. (0 <= i && i < 500) => i * i < 250000":              "true",
		"forall i j. (0 <= i && i < j && j < 5) => i * j < 12":         "false",
		"forall (i: nat) (j: int | i < j && j < 5). i * j <= 12":       "true",
		"exists i. 3 < i && i < 4":                                     "false",
		"exists i. i + 1 = 7":                                          "true",
		`forall (s: string). s <= "b"`:                                 "false",
		"forall i. i * i >= 0":                                         unknown,
		"exists i. i * i = 1000000":                                    unknown,
		"forall i. (0 <= i && i < 1000000000000) => i != 999999999999": unknown,
	} {
		p := evaltest.Program(t, "data Day = Work | Rest\nfunc f: (bool | "+formula+") = ?")
		claim := p.Funcs[len(p.Funcs)-1].Result
		v, err := eval.New(p, nil).Eval(t.Context(), claim.Exact(claim.Where))
		got := unknown
		if failure, ok := errors.AsType[*eval.Error](err); err == nil {
			got = v.String()
		} else if !ok || failure.Reason != eval.Unspecified {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s is %s, want %s", formula, got, want)
		}
	}
}
