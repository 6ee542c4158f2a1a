package driver

import (
	"context"
	"slices"

	"yilsynth/enum"
	"yilsynth/internal/diag"
	"yilsynth/internal/eval"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
	"yilsynth/types"
)

// A judge decides whether fillings solve a goal. It trusts nothing but their
// text: it prints them into the file, reads that from scratch, and checks it.
type judge struct {
	run    *run
	goal   *goal
	seenBy *typed.Program // the program that the search works on

	accepted  *answer // the latest that passed the re-check
	undecided int     // how many answers the solver could not decide
}

// An answer is fillings in their place, and what the checker made of them.
type answer struct {
	edits []diag.Edit
	size  int
	file  *File       // with these edits and those of earlier goals
	fn    *typed.Func // the goal in that file; nil if it could not be read

	accepted    bool
	verdict     types.Verdict
	failures    []types.Failure
	diagnostics diag.List
}

// verdict is the enumerator's view of the judge.
func (j *judge) verdict(ctx context.Context, fillings []syntax.Expr, partial bool) enum.Verdict {
	var a *answer
	if partial {
		a = j.check(ctx, j.splice(fillings), true)
	} else {
		a = j.recheck(ctx, fillings)
	}
	verdict := enum.Verdict{Proved: a.accepted, Undecided: a.verdict.Undecided}
	for _, failure := range a.failures {
		if failure.Func == a.fn && failure.Args != nil {
			verdict.Inputs = append(verdict.Inputs, transplant(failure.Args, a.file.Program, j.seenBy))
		}
	}
	return verdict
}

// recheck judges a complete answer, with a fresh solver and no memo. The one
// answer that it does not check again is the very text that it last accepted.
func (j *judge) recheck(ctx context.Context, fillings []syntax.Expr) *answer {
	a := j.splice(fillings)
	if j.accepted != nil && slices.Equal(a.edits, j.accepted.edits) {
		return j.accepted
	}
	a = j.check(ctx, a, false)
	if a.accepted {
		j.accepted = a
	} else if a.verdict.Undecided && ctx.Err() == nil {
		j.undecided++
	}
	return a
}

// splice prints fillings. A nil one leaves its hole open.
func (j *judge) splice(fillings []syntax.Expr) *answer {
	a := &answer{}
	for i, e := range fillings {
		if e != nil {
			a.edits = append(a.edits, j.run.base.fill(j.goal.Holes[i], e))
			a.size += syntax.Size(e)
		}
	}
	return a
}

func (j *judge) check(ctx context.Context, a *answer, partial bool) *answer {
	r := j.run
	a.file = r.base.edited(slices.Concat(r.edits, a.edits))
	if countErrors(a.file.Diagnostics) > countErrors(r.base.Diagnostics) || len(a.file.Program.Funcs) != len(r.base.Program.Funcs) {
		a.diagnostics = a.file.Diagnostics
		return a
	}
	a.fn = r.twin(a.file, j.goal.Func)
	report := types.Check(ctx, r.z3, a.file.Program, types.Options{Funcs: []*typed.Func{a.fn}, Values: true, Memo: partial})
	a.verdict, a.failures, a.diagnostics = report.Funcs[a.fn], report.Failures, report.Diagnostics

	complete := len(a.fn.Holes) == len(j.goal.Holes)-len(a.edits) && (r.only != nil || len(a.fn.Holes) == 0)
	a.accepted = a.verdict.Proved && j.terminates(a) && (partial || complete)
	return a
}

// terminates reports whether an answer ends, by the rule of the file's dialect.
func (j *judge) terminates(a *answer) bool {
	if j.run.base.Format == Synquid && a.verdict.Synquid == types.NoForm {
		return false
	}
	if a.verdict.Terminates {
		return true
	}
	// The user's own part of the body may call a function that is not proved to
	// end, and has had a warning for it. The answer must add no such call.
	own := j.riskyCalls(j.run.base, j.goal.Func)
	return own > 0 && a.fn.Group == nil && j.riskyCalls(a.file, a.fn) == own
}

// riskyCalls counts the places in f that mention a function which is not proved to end.
func (j *judge) riskyCalls(version *File, f *typed.Func) int {
	risky := funcSet{}
	for checked, verdict := range j.run.verdicts {
		risky[j.run.twin(version, checked)] = !verdict.Terminates
	}
	n := 0
	typed.Walk(f.Body, func(e typed.Expr) bool {
		if ref, ok := e.(*typed.FuncRef); ok && risky[ref.Func] {
			n++
		}
		return true
	})
	return n
}

func countErrors(list diag.List) int {
	n := 0
	for _, d := range list {
		if d.Class.IsError() {
			n++
		}
	}
	return n
}

// body returns the text of the goal's body, with the answer in it.
func (a *answer) body() string {
	for _, decl := range a.file.Syntax.Decls {
		if f, ok := decl.(*syntax.FuncDecl); ok && f.Name.Span == a.fn.NameSpan {
			return f.Body.At().Text()
		}
	}
	return ""
}

// transplant rebuilds values with the constructors of another load of the same
// datatypes.
func transplant(values []eval.Value, from, to *typed.Program) []eval.Value {
	moved := slices.Clone(values)
	for i, value := range values {
		switch v := value.(type) {
		case *eval.Data:
			ctor := v.Ctor
			if at := slices.Index(from.Datas, ctor.Data); at >= 0 {
				ctor = to.Datas[at].Ctors[ctor.Index]
			}
			moved[i] = &eval.Data{Ctor: ctor, Fields: transplant(v.Fields, from, to)}
		case *eval.Set:
			moved[i] = eval.NewSet(transplant(v.Elems(), from, to)...)
		}
	}
	return moved
}
