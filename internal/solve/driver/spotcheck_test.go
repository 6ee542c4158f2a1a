package driver

import (
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
)

// solveBelieving solves the only goal of a file as if the checker had proved all
// the rest of it.
func solveBelieving(t *testing.T, name, text string, fill bool) *outcome {
	file := loadText(t, name, text)
	if file.Diagnostics.HasErrors() {
		t.Fatal(rendered(t, file.Diagnostics))
	}
	r := newSession(t).newRun(file, file.Goals(), nil, patient)
	if fill {
		r.only = r.goals[0].Holes[0]
	}
	defer r.dropSearches()
	r.verdicts = map[*typed.Func]check.Verdict{}
	for _, f := range file.Program.Funcs {
		r.verdicts[f] = check.Verdict{Proved: true, Terminates: true}
	}
	o, _ := r.attempt(t.Context(), 0, r.Limits)
	return o
}

func TestAnswerThatGoesWrongIsAFault(t *testing.T) {
	const liar = "data Token = Token (n: int)\nmeasure worth (t: Token): int = match t { Token n => n }\n" +
		"func mint (n: int): (t: Token | worth t = 3 * n + 1000) = Token 0\n"
	for _, c := range []struct {
		why, name, text string
		fill            bool
		says            []string
	}{{
		why: "the search", name: "a.yil",
		text: liar + "func f (n: int): (t: Token | worth t = 3 * n + 1000) = ? using (mint)",
		says: []string{"answer: mint n", "input:  n = ", "at:     Token 0", "needs:  worth t = 3 * n + 1000"},
	}, {
		why: "one hole", name: "a.yil", fill: true,
		text: liar + "func f (n: int) (b: bool): (t: Token | worth t = 3 * n + 1000) = if b { ? using (mint) } else { ? }",
		says: []string{"answer: mint n", "b = true"},
	}, {
		why: "an integer spec", name: "a.yil",
		text: "func one (n: int): (r: int | r > 0) = 0\nfunc f (n: int): int = n / one n + ?",
		says: []string{"this result breaks the type of `one`"},
	}, {
		why: "Synquid, with an extern on the way", name: "a.sq",
		text: "inc :: x: Int -> {Int | _v == x + 1}\nfar :: x: Int -> {Int | _v == x + 9}\nfar = \\x . inc x\nf :: x: Int -> {Int | _v == x + 9}\nf = ??",
		says: []string{"far x", "at:     inc x"},
	}} {
		o := solveBelieving(t, c.name, c.text, c.fill)
		text := rendered(t, o.diagnostics)
		if class, _ := Gravest(o.diagnostics); o.status != Failed || o.answer != nil || class != diag.Fault {
			t.Errorf("%s: got the status %v and\n%s", c.why, o.status, text)
		}
		for _, want := range append(c.says, "went wrong when it was run") {
			if !strings.Contains(text, want) {
				t.Errorf("%s: no %q in\n%s", c.why, want, text)
			}
		}
	}
}

func TestAnswerIsNotBlamedForAnUnprovedFunction(t *testing.T) {
	file := loadText(t, "a.yil", "func one (n: int): (r: int | r > 0) = 0\nfunc f (n: int): int = n / one n + ?")
	result := newSession(t).Synthesize(t.Context(), file, patient)
	if class, _ := Gravest(result.Diagnostics); result.Goals[0].Status != Solved || class != diag.Refuted {
		t.Errorf("got %s and\n%s", summary(result), rendered(t, result.Diagnostics))
	}
}

func TestWrongAnswerThatTheCheckerLetsThroughIsAFault(t *testing.T) {
	for answer, want := range map[string]Status{
		"match xs { Nil => Nil, Cons x rest => Cons x (f rest) }":          Solved,
		"match xs { Nil => Nil, Cons x rest => Cons (x - 1) (f rest) }":    Failed,
		"match xs { Nil => Nil, Cons x rest => Cons (x / x) (f rest) }":    Failed,
		"match xs { Nil => Nil, Cons x Nil => xs, Cons x rest => f rest }": Failed,
	} {
		j := judgeOf(t, "a.yil", "func f (xs: List nat): (r: List nat | len r = len xs) = ?")
		trial := j.recheck(t.Context(), filling(t, answer)) // whose verdict is ignored
		if o := j.run.spotChecked(t.Context(), j.goal, j.solved(trial)); o.status != want || (o.answer != nil) != (want == Solved) {
			t.Errorf("%s: got %v\n%s", answer, o.status, rendered(t, o.diagnostics))
		}
	}
}
