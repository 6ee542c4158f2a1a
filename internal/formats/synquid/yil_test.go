package synquid_test

import (
	"strings"
	"testing"

	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
)

func TestToYil(t *testing.T) {
	got, problems := synquid.ToYil(parse(t, diagtest.Load(t, "testdata/tour.sq").Text))
	if want := diagtest.Load(t, "testdata/tour.yil").Text; got != want || len(problems) > 0 {
		t.Errorf("got:\n%s%s\nwant:\n%s", got, diagtest.Text(problems), want)
	}
}

func TestTourIsWellTypedInBothSyntaxes(t *testing.T) {
	converted, problems := syntax.Parse(diagtest.Load(t, "testdata/tour.yil"))
	diagtest.NoErrors(t, problems)
	for _, f := range []*syntax.File{parse(t, diagtest.Load(t, "testdata/tour.sq").Text), converted} {
		_, problems := infer.Program(f, nil)
		diagtest.NoErrors(t, problems)
	}
}

func TestToYilKeepsNamesThatYilKnows(t *testing.T) {
	text, problems := synquid.ToYil(parse(t, diagtest.Load(t, "testdata/names.sq").Text))
	diagtest.NoErrors(t, problems)
	converted, problems := syntax.Parse(diag.NewSource("names.yil", text))
	diagtest.NoErrors(t, problems)
	_, problems = infer.Program(converted, nil)
	diagtest.NoErrors(t, problems)
}

func TestToYilKeepsScopes(t *testing.T) {
	for sq, want := range map[string]string{
		"f :: v: Int -> {Int | _v > v}":                       "extern func f (v: int): (v1: int | v1 > v)",
		"f :: x: Int -> g: (x: {Int | _v > x} -> Int) -> Int": "extern func f (x: int) (g: (x: (v: int | v > x)) -> int): int",
		"f :: len: List a -> {Int | _v == len len}":           "extern func f (len: List a): (v: int | v = len' len)",
		"f :: elem -> e -> int":                               "extern func f (arg: e1) (arg1: e): i",
		"{- a */ b -}":                                        "/* a *| b */",
	} {
		if got, _ := synquid.ToYil(parse(t, sq)); got != want+"\n" {
			t.Errorf("%s\n got: %swant: %s", sq, got, want)
		}
	}
}

func TestToYilWarnsOfAbstractTypes(t *testing.T) {
	got, problems := synquid.ToYil(parse(t, "data Key a"))
	if got != "data Key a = SomeKey int a\n" || len(problems) != 1 ||
		problems[0].Class != diag.Warning || !strings.Contains(problems[0].Message, "`SomeKey`") {
		t.Errorf("got:\n%s%s", got, diagtest.Text(problems))
	}
}
