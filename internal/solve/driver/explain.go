package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"yilsynth/enum"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// hopeless returns the outcome of a goal that is not worth a search, or nil.
func (r *run) hopeless(ctx context.Context, g *goal) *outcome {
	for _, other := range goalsInFormulas(g.Func) {
		if r.unsolved[other] && ctx.Err() == nil {
			return g.unsolved(Undecided, fmt.Sprintf("`%s` is left open, because its formulas call `%s`, which has no answer", g.Name, other.Name))
		}
	}
	if o := r.unsettled(g); o != nil && ctx.Err() == nil {
		return o
	}
	verdict := r.verdicts[g.Func]
	switch {
	case ctx.Err() != nil:
		return &outcome{status: Interrupted}
	case verdict.Undecided:
		return nil // with its holes filled there is more to go on
	case !verdict.Proved:
		return &outcome{status: Failed} // the check has said why
	case !verdict.Terminates && g.Group != nil:
		return g.unsolved(Undecided, fmt.Sprintf("cannot fill `%s`: its recursion is not proved to terminate, whatever stands here", g.Name),
			diag.Note{Label: "hint", Text: "put a hole where the argument of the recursive call is, or add `decreases (…)`"})
	}
	return nil
}

// blocked is the outcome of a goal that was given up with another of its group.
func blocked(g, by *goal) *outcome {
	return g.unsolved(Undecided, fmt.Sprintf("`%s` is left open, because it may call `%s`, which has no answer", g.Name, by.Name))
}

// notFound says how far a search got. It shows why some candidate failed only if that
// was a law, since anything else would send the reader after a program that they did not write.
func (r *run) notFound(ctx context.Context, s *search, found enum.Result) *outcome {
	status := stopped(ctx)
	if status == Interrupted {
		return &outcome{status: status}
	}
	reason, hint := "the search ran out of programs to try", "add a helper function, or allow more with `using`"
	if r.base.Format == Synquid {
		hint = "declare more components"
	}
	switch status {
	case Timeout:
		reason, hint = context.Cause(ctx).Error(), "add a helper function, write part of the body yourself, or raise --timeout"
	case Memout:
		reason, hint = context.Cause(ctx).Error(), "add a helper function, write part of the body yourself, or raise --max-memory"
	}

	notes := []diag.Note{
		{Label: "searched", Text: fmt.Sprintf("%s, of size up to %d", count(found.Candidates, "candidate"), found.Size)},
		{Label: "components", Text: listed(found.Components)},
	}
	if params, result := s.goal.Uncurried(); status == Undecided && slices.ContainsFunc(append(params, result), func(t *typed.Type) bool { return t.Sort.HoldsFunction() }) {
		notes = append(notes, diag.Note{Label: "not tried", Text: "a `match` inside a lambda that is an argument"})
	}
	if shunned := r.shunned(s); shunned != nil {
		notes = append(notes, diag.Note{Label: "left out", Text: listed(shunned)})
	}
	if n := s.judge.undecided; n > 0 {
		notes = append(notes, diag.Note{Label: "undecided", Text: "the solver gave up on " + count(n, "answer") + " that may be right"})
	}
	if refused := s.judge.refused; refused != nil {
		notes = append(notes, refused.notes...)
		if refused.refuted == 0 {
			hint = "add a law from which that one follows, above it"
		}
	}
	notes = append(notes, r.restsOn(s.goal)...)
	for _, partner := range s.goal.partners {
		if o := partner.outcome; o != nil && o.answer != nil {
			text := fmt.Sprintf("an example also rests on the answer to `%s`; if that is not the one you meant, say more about it", partner.Name)
			notes = append(notes, diag.Note{Label: "note", Text: text, Span: partner.NameSpan})
		}
	}
	notes = append(notes, diag.Note{Label: "hint", Text: hint})
	return s.goal.unsolved(status, fmt.Sprintf("found no answer for `%s`: %s", s.goal.Name, reason), notes...)
}

// shunned names the user's functions that the search was not offered, with why.
func (r *run) shunned(s *search) []string {
	var names []string
	for _, f := range r.base.Program.Funcs {
		why := r.objection(f)
		if why != "" && f != s.goal.Func && (f.Origin != typed.Prelude || slices.Contains(s.kit.barred, f)) {
			names = append(names, fmt.Sprintf("%s (it %s)", f.Name, why))
		}
	}
	return names
}

// failedRecheck reports an answer that a strategy was sure of and the checker refused.
func failedRecheck(g *goal, t *trial) *outcome {
	notes := answerNotes(t.edits)
	for _, d := range t.diagnostics {
		notes = append(notes, diag.Note{Label: "checker", Text: d.Message})
	}
	return g.fault(fmt.Sprintf("the answer for `%s` failed its re-check", g.Name), notes...)
}

func answerNotes(edits []diag.Edit) (notes []diag.Note) {
	for _, edit := range edits {
		notes = append(notes, diag.Note{Label: "answer", Text: oneLine(edit.Text)})
	}
	return notes
}

// fault returns the outcome of a goal on which yil-synth has gone wrong.
func (g *goal) fault(message string, notes ...diag.Note) *outcome {
	o := g.unsolved(Failed, message+"; this is a fault in yil-synth", notes...)
	o.diagnostics[0].Class = diag.Fault
	return o
}

// unsolved returns an outcome with one message, at the hole that was asked for.
func (g *goal) unsolved(status Status, message string, notes ...diag.Note) *outcome {
	o := &outcome{status: status}
	o.diagnostics.Add(diag.Undecided, g.at, message, notes...)
	return o
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func count(n int, noun string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(n, noun, "")
}

// listed joins names, and cuts a long list short.
func listed(names []string) string {
	const most = 24
	switch {
	case len(names) == 0:
		return "only the variables in scope"
	case len(names) > most+3: // a few more take less room than saying so
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
