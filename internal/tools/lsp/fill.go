package lsp

import (
	"errors"
	"fmt"
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
)

// An answer is the last filling of a single hole, kept so that the user can ask
// for another.
type answer struct {
	span     diag.Span // in the text just after it was put in
	replaced string    // what stood there: the hole, and perhaps blanks
	passed   int       // how many answers came before it
}

// lastAnswer finds the last answer in the snapshot's text. It is lost once it
// has been edited, or the text on both sides of it has.
func (snap *snapshot) lastAnswer() (answer, bool) {
	last := snap.doc.lastAnswer.Load()
	if last == nil {
		return answer{}, false
	}
	a, shift := *last, 0
	switch change := difference(a.span.Source, snap.source.Text); {
	case change.Span.Start >= a.span.End:
	case change.Span.End <= a.span.Start:
		shift = len(change.Text) - len(change.Span.Text())
	default:
		return answer{}, false
	}
	a.span = diag.Span{Source: snap.source, Start: a.span.Start + shift, End: a.span.End + shift}
	return a, true
}

func (j *job) options(skip int) driver.Options {
	return driver.Options{Limits: j.opts.Limits, Jobs: j.opts.Jobs, Skip: skip, Progress: &j.progress}
}

// hole returns the hole at the cursor.
func (j *job) hole() (*typed.Hole, error) {
	if hole := j.snap.holeNear(j.cursor()); hole != nil {
		return hole, nil
	}
	// A function with an error has no holes, as far as the checker can tell.
	if path := syntax.Path(j.snap.file().Syntax, j.cursor().Start); len(path) > 0 {
		for _, d := range j.snap.file().Diagnostics {
			if d.Class.IsError() && d.Span.Source == j.snap.source && path[0].At().Contains(d.Span.Start) {
				return nil, fmt.Errorf("mend the error on line %d first: %s", d.Span.Source.LineOf(d.Span.Start), d.Message)
			}
		}
	}
	return nil, errors.New("there is no hole to fill here; put the cursor on a `?`")
}

func (j *job) fill() ([]diag.Edit, error) {
	hole, err := j.hole()
	if err != nil {
		return nil, err
	}
	return j.search(j.snap.file(), hole, 0)
}

func (j *job) fillAll() ([]diag.Edit, error) {
	result := j.snap.doc.searcher.Synthesize(j.ctx, j.snap.file(), j.options(0))
	err := failure(result)
	if err == nil && len(result.Edits) == 0 {
		err = errors.New("this file has no holes")
	}
	return result.Edits, err
}

// next puts the hole back in the place of the last answer, and searches past
// the answers that the user has seen.
func (j *job) next() ([]diag.Edit, error) {
	last, ok := j.snap.lastAnswer()
	if !ok {
		return nil, errors.New("there is no answer to replace; fill a hole first")
	}
	file := j.load(j.ctx, j.snap, j.snap.source.Apply(diag.Edit{Span: last.span, Text: last.replaced}))
	hole := holeWithin(file, last.span.Start, last.span.Start+len(last.replaced))
	if hole == nil {
		return nil, errors.New("the function around the last answer has an error")
	}
	edits, err := j.search(file, hole, last.passed+1)
	if err != nil {
		return nil, fmt.Errorf("no other answer was found: %w", err)
	}
	return []diag.Edit{difference(j.snap.source, file.Source.Apply(edits...).Text)}, nil
}

func holeWithin(file *driver.File, start, end int) *typed.Hole {
	for _, hole := range file.Holes() {
		if start <= hole.Start && hole.End <= end {
			return hole
		}
	}
	return nil
}

// search fills one hole and remembers the answer.
func (j *job) search(file *driver.File, hole *typed.Hole, skip int) ([]diag.Edit, error) {
	result := j.snap.doc.searcher.Fill(j.ctx, file, hole, j.options(skip))
	if len(result.Edits) == 0 {
		return nil, failure(result)
	}
	if edit := result.Edits[0]; len(result.Edits) == 1 && j.ctx.Err() == nil {
		span := diag.Span{Source: file.Source.Apply(edit), Start: edit.Span.Start, End: edit.Span.Start + len(edit.Text)}
		j.snap.doc.lastAnswer.Store(&answer{span: span, replaced: edit.Span.Text(), passed: skip})
	}
	return result.Edits, nil
}

// failure says why a search left holes open, or is nil if it left none.
func failure(result *driver.Result) error {
	const most = 3
	var reasons []string
	for _, d := range result.Diagnostics {
		if d.Class.IsError() && len(reasons) < most {
			reasons = append(reasons, plainText(d))
		}
	}
	if reasons == nil {
		return nil
	}
	return errors.New(strings.Join(reasons, "\n"))
}
