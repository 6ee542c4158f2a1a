package synquid

import (
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// Fill returns the edit that puts e in the place of a hole of f. The text means
// what e does, in a form that Synquid accepts, so its variables may have other
// names and its conditionals may have moved outward. A field or a string has
// no such form and keeps Yil's, which Parse then refuses by name.
func Fill(f *syntax.File, hole *syntax.Hole, e syntax.Expr) diag.Edit {
	g := indexGlobals(f)
	at := locate(f, hole, g)
	r := &restrictor{globals: g, owner: at.owner, source: f.Source.Text, locals: at.locals}
	wholeBody := at.owner != nil && at.owner.Body == hole
	var params []syntax.Type
	if wholeBody {
		params = g.params(at.owner.Result)
	}
	e = r.lambda(nil, params, e, nil)

	before, after := f.Source.Text[:hole.Start], f.Source.Text[hole.End:]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	w := &printer{column: advance(1, line)}
	needed := at.level(hole)
	if strings.HasSuffix(before, "(") && strings.HasPrefix(after, ")") {
		needed = statement
	}
	switch {
	case wholeBody:
		w.hang(e, advance(1, line[:prefixLength(line, diag.IsSpace)])+indentStep)
	case !isOneLine(e) && strings.Contains(line, "??"):
		// Filling the earlier hole will move this one, so its column is not known.
		w.newline(w.column)
		w.expr(e, needed)
	default:
		w.expr(e, needed)
	}
	text := w.text.String()
	if strings.HasSuffix(before, "-") && text[0] == '-' || joins(before, text) || joins(text, after) {
		text = "(" + text + ")"
	}
	return diag.Edit{Span: hole.Span, Text: text}
}

// joins reports whether the end of left and the start of right would be read as one word.
func joins(left, right string) bool {
	return strings.TrimRightFunc(left, diag.IsNamePart) != left && prefixLength(right, diag.IsNamePart) > 0
}
