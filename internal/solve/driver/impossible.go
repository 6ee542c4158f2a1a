package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/explain"
	"yilsynth/internal/proof/impossible"
	"yilsynth/internal/solve/arith"
)

const (
	// doubtAfter is how long a search goes on before its goal is suspected of being
	// impossible. Most goals are solved by then, and pay nothing for the suspicion.
	doubtAfter = 250 * time.Millisecond
	// restRatio is how much longer the proof of that rests than it works, while
	// the search may need the core.
	restRatio = 5
)

// unlessImpossible returns the outcome of a search, or that its goal is
// unrealizable. The proof of that is sought meanwhile, with a solver of its own.
// It stops the search only if the search is sure to fail, so no answer depends
// on which of the two is faster.
func (r *run) unlessImpossible(ctx context.Context, s *search) *outcome {
	searching, stopSearch := context.WithCancel(ctx)
	defer stopSearch()
	doubting, stopDoubt := context.WithCancel(ctx)
	defer stopDoubt()

	type refutation struct {
		proof    *impossible.Proof
		loophole *typed.Func
	}
	doubt := background(func() *refutation {
		woke := sleep(searching, doubtAfter)
		// Where the effort is limited, the complete procedure has the next word.
		if doubting.Err() != nil || s.effort() != unlimitedEffort || r.mayNotReturn(s.goal) {
			return nil
		}
		proof := impossible.Prove(doubting, r.base.Program, s.goal.Func, func() { woke = sleep(searching, restRatio*time.Since(woke)) })
		if proof == nil {
			return nil
		}
		loophole := r.loophole(doubting, s)
		// If just one of several holes is asked for, the others are taken on trust.
		if loophole == nil && (r.only == nil || len(s.goal.Holes) == 1) {
			stopSearch()
		}
		return &refutation{proof, loophole}
	})
	o := r.enumerate(searching, s)
	settled := o.status == Solved || o.status == Failed
	if settled {
		stopDoubt()
	}
	stopSearch()
	switch found := doubt.wait(); {
	case found == nil || settled:
	case found.loophole == nil:
		return &outcome{status: Unrealizable, diagnostics: diag.List{noResult(s.goal, found.proof)}, candidates: o.candidates}
	case len(o.diagnostics) > 0:
		d := &o.diagnostics[0]
		d.Notes = append(d.Notes, noResultUnless(found.proof, found.loophole))
	}
	return o
}

// sleep returns the time after d, or when ctx ends.
func sleep(ctx context.Context, d time.Duration) time.Time {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return time.Now()
}

// mayNotReturn reports whether the user's part of a goal may loop or shift, and
// so keep a promise about a result by having none.
func (r *run) mayNotReturn(g *goal) bool {
	for f := range g.needs {
		if verdict, checked := r.verdicts[f]; f.Control || checked && verdict.Proved && !verdict.Terminates {
			return true
		}
	}
	return false
}

// loophole returns a function whose type an answer may rest on, although nothing
// shows that it can be met, or else nil.
func (r *run) loophole(ctx context.Context, s *search) *typed.Func {
	g := s.goal
	reached := r.calls.callees.Reach(append(slices.Clip(s.kit.components), g.Func)...)
	for _, f := range r.base.Program.Funcs {
		if !reached[f] || f == g.Func {
			continue
		}
		trusted := f.Extern || !r.verdicts[f].Proved || len(r.twin(r.filled, f).Holes) > 0
		if trusted && !impossible.Inhabited(ctx, r.base.Program, f) {
			return f
		}
	}
	return nil
}

// inputOf returns the arguments on which a proof shows that there is no result.
func inputOf(proof *impossible.Proof) (given []string) {
	for i, arg := range proof.Input {
		given = append(given, explain.Argument(proof.Params[i], i, typed.String(arg)))
	}
	return given
}

// noResultUnless tells of a proof that does not rule out a call of loophole.
func noResultUnless(proof *impossible.Proof, loophole *typed.Func) diag.Note {
	text := fmt.Sprintf("there is no result, unless a call of `%s` supplies one", loophole.Name)
	if given := inputOf(proof); given != nil {
		text = "for " + strings.Join(given, ", ") + " " + text
	}
	return diag.Note{Label: "note", Text: text}
}

// noResult reports a proof that a goal is impossible.
func noResult(g *goal, proof *impossible.Proof) diag.Diagnostic {
	result, bare := proof.Result, *proof.Result
	bare.Where = nil
	needs := arith.Needs(typed.Conjuncts(result.Where))
	if result.Where == nil || bare.Refined() {
		needs = []diag.Note{{Label: "needs", Text: "a value of the type " + result.String(), Span: result.Span}}
	}
	d := arith.NoProgram(g.Func, "the type", inputOf(proof), needs)
	if proof.Parametric {
		d.Notes = append(d.Notes, diag.Note{Label: "note", Text: "a function cannot make up a value of a type variable; it has only those that it is given"})
	}
	return d
}
