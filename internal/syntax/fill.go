package syntax

import (
	"strings"
	"unicode/utf8"

	"yilsynth/internal/diag"
)

// Fill returns the edit that puts e in the place of a hole of f, in the file's
// own indentation and with parentheses if the place needs them. An answer of
// several lines starts on a line of its own where the hole follows `=`, `=>`,
// `in`, `{` or the like. The edit covers the hole, and then also the blanks
// that the new line ends replace; it never touches another token or a comment.
func Fill(f *File, hole *Hole, e Expr) diag.Edit {
	s := siteOf(f, hole)
	answer := new(printer).expr(e, s.demand)
	line := f.Source.Line(f.Source.LineOf(hole.Start))
	before := f.Source.Text[line.Start:hole.Start]
	pg := page{margin: leadingSpace(before), unit: indentUnitOf(f), column: columns(before)}
	edit := diag.Edit{Span: hole.Span}

	if hole.Implicit {
		pg.margin = s.parentMargin
		edit.Text = pg.lay(concat(text(" ="), nest(space(), answer)), 0)
		return edit
	}
	rest := s.restOfLine()
	fits := !answer.tall && pg.column+answer.width+rest <= lineWidth
	switch startsLine := pg.margin == before; {
	case fits || !answer.breaks && !s.isBody:
		edit.Text = keepApart(hole.Span, answer.oneLine())
	case startsLine:
		edit.Text = keepApart(hole.Span, pg.lay(answer, rest))
	case s.isBody:
		edit = s.onOwnLines(&pg, answer)
	case branches(e):
		edit.Text = keepApart(hole.Span, pg.lay(answer, rest))
	default:
		edit.Text = keepApart(hole.Span, pg.lay(nest(answer), rest))
	}
	return edit
}

// A site is the surroundings of a hole.
type site struct {
	hole         *Hole
	parent       Node
	prev, next   token
	demand       level
	isBody       bool   // the hole is all that follows `=`, `=>`, `{`, `in`, `.`, `then` or `else`
	parentMargin string // the indentation of the line where the parent starts
}

func siteOf(f *File, hole *Hole) site {
	src := f.Source
	s := site{hole: hole, next: nextToken(src.Text, hole.End)}
	for _, n := range Path(f, hole.Start) {
		children(n, func(child Node) {
			if child == hole {
				s.parent = n
			}
		})
	}
	start := s.parent.At().Start
	s.parentMargin = leadingSpace(src.Line(src.LineOf(start)).Text())
	for t := nextToken(src.Text, start); t.start < hole.Start; t = nextToken(src.Text, t.end) {
		s.prev = t
	}
	if s.prev.kind != tLParen || s.next.kind != tRParen {
		s.demand, s.isBody = demandOn(hole, s.parent)
	}
	return s
}

// demandOn returns the level that parent demands of its child e, and whether
// e is a body.
func demandOn(e Expr, parent Node) (demand level, isBody bool) {
	switch parent := parent.(type) {
	case *Unary:
		return levelApply, false
	case *Reset:
		return levelAtom, false
	case *Binary:
		left, right := parent.Op.operandLevels()
		if e == parent.X {
			return left, false
		}
		return right, false
	case *Apply:
		if e == parent.Fn {
			return levelApply, false
		}
		return levelAtom, false
	case *If:
		if e == parent.Cond {
			return levelTest, false
		}
	case *Match:
		return levelTest, false
	case *Tuple, *Annot:
		return levelAny, false
	}
	return levelAny, true
}

// restOfLine is the width of the code that must stay on the answer's last line.
func (s site) restOfLine() int {
	src := s.hole.Source
	line := src.Line(src.LineOf(s.hole.End))
	end := s.hole.End
	for t := s.next; t.kind != tEOF && t.end <= line.End && end-s.hole.End < lineWidth; t = nextToken(src.Text, t.end) {
		end = t.end
		if t.kind == tRBrace || t.kind == tComma || t.kind == tIn {
			break
		}
	}
	return diag.Width(src.Text[s.hole.End:end])
}

// onOwnLines starts the answer on a new line. A `}`, `in` or `else` that ends
// it on the hole's line moves to a new line too.
func (s site) onOwnLines(pg *page, answer doc) diag.Edit {
	span, source := s.hole.Span, s.hole.Source.Text
	span.Start = len(strings.TrimRightFunc(source[:span.Start], diag.IsSpace))
	block := nest(newline(), answer)
	switch parent := s.parent.(type) {
	case *FuncDecl:
		pg.margin = s.parentMargin
	case *Let, *LetFunc:
		if body, _ := letBody(parent.(Expr)); body == s.hole && strings.HasPrefix(source[s.hole.Source.Line(s.hole.Source.LineOf(span.Start)).Start+len(pg.margin):], "let") {
			block = concat(newline(), answer)
		}
	}
	gap := source[span.End:s.next.start]
	closes := s.next.kind == tRBrace || s.next.kind == tIn || s.next.kind == tElse
	if closes && leadingSpace(gap) == gap {
		span.End = s.next.start
		return diag.Edit{Span: span, Text: pg.lay(concat(block, newline()), 0) + pg.margin}
	}
	laid := pg.lay(block, s.restOfLine())
	return diag.Edit{Span: span, Text: keepApart(span, laid)}
}

// keepApart adds a space wherever an answer would run into its neighbour, as
// in `f?`.
func keepApart(at diag.Span, answer string) string {
	joins := func(a, b string) bool {
		last, _ := utf8.DecodeLastRuneInString(a)
		first, _ := utf8.DecodeRuneInString(b)
		return diag.IsNamePart(first) && (diag.IsNamePart(last) || last == '?')
	}
	if joins(at.Source.Text[:at.Start], answer) {
		answer = " " + answer
	}
	if joins(answer, at.Source.Text[at.End:]) {
		answer += " "
	}
	return answer
}

// leadingSpace returns the blanks that a line starts with.
func leadingSpace(line string) string {
	return line[:lengthWhile(line, func(r rune) bool { return r != '\n' && diag.IsSpace(r) })]
}

// indentUnitOf returns the file's unit of indentation: the least by which the
// body of a function starts further in than the function.
func indentUnitOf(f *File) string {
	unit := ""
	marginAt := func(offset int) string { return leadingSpace(f.Source.Line(f.Source.LineOf(offset)).Text()) }
	for _, d := range f.Decls {
		outer := marginAt(d.At().Start)
		Walk(d, func(n Node) bool {
			switch n.(type) {
			case Type, *Param:
				return false
			}
			step, ok := strings.CutPrefix(marginAt(n.At().Start), outer)
			if ok && step != "" && (unit == "" || columns(step) < columns(unit)) {
				unit = step
			}
			return step == ""
		})
	}
	if unit == "" || len(unit) > 8 || strings.Trim(unit, " \t") != "" {
		return indentUnit
	}
	return unit
}
