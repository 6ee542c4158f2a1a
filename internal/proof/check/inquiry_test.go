package check_test

import (
	"testing"

	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/smt"
)

func TestInquiry(t *testing.T) {
	p := program(t, "down.yil", "func down (n: nat): (r: int | r < 0) = if n = 0 { ? } else { down (n - 1) + 1 }")
	f := find(p, "down")
	z := smt.Open()
	defer z.Close()
	q := check.Inquire(t.Context(), z, p, []*typed.Func{f})
	defer q.Close()
	r := q.Read(q.Entry, f.Body)
	q.Settle()

	var verdicts []smt.Verdict
	for _, o := range r.Obligations {
		verdicts = append(verdicts, q.Valid(o.At, o.Goal))
	}
	if len(verdicts) != 2 || verdicts[0] != smt.Valid || verdicts[1] != smt.Invalid {
		t.Errorf("got %v, want a valid argument and an invalid result", verdicts)
	}
	b := q.Builder()
	if len(r.Descents) != 1 || q.Valid(r.Descents[0].At, b.Lt(r.Descents[0].After[0], r.Descents[0].Before[0])) != smt.Valid {
		t.Errorf("got the descents %v, want one that decreases n", r.Descents)
	}
	if len(r.Holes) != 1 || r.Holes[0].Hole != f.Holes[0] || !r.Holes[0].Tail {
		t.Fatalf("got the sites %v, want that of the hole", r.Holes)
	}

	// The hole's site knows its branch, so `n` is no answer there, whatever the inquiry is then made to assume.
	at := r.Holes[0]
	o := q.Read(at, typed.Ref(f.Params[0].Self)).Obligations[0]
	if q.Valid(o.At, b.Eq(o.Value, b.Int(0))) != smt.Valid || q.Valid(o.At, o.Goal) != smt.Invalid || q.Valid(o.At.With(b.False()), o.Goal) != smt.Valid {
		t.Error("the site of the hole has the wrong facts")
	}
	if check.Program(t.Context(), z, p, check.Options{Memo: true}).Funcs[f].Proved {
		t.Error("the function is proved while an inquiry is open")
	}
}
