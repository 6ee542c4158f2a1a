package syntax

import (
	"strings"
	"unicode/utf8"

	"yilsynth/internal/lang/diag"
)

// Fill returns the edit that puts e in the place of a hole of f, in the file's
// own indentation and with parentheses if the place needs them. An answer of
// several lines starts on a line of its own where the hole follows `=`, `=>`,
// `in`, `{` or the like, and so does a whole body that branches.
//
// The edit covers the hole, and the blanks beside it that new line ends
// replace. It never touches another token or a comment.
func Fill(f *File, hole *Hole, e Expr) diag.Edit {
	s := siteOf(f, hole)
	_, isWholeBody := s.parent.(*FuncDecl)
	answer := new(printer).expr(e, s.demand)
	switch {
	case s.inLetValue && showsIn(e):
		answer = new(printer).parenthesized(e)
	case s.isBody:
		answer = new(printer).body(e)
	}
	before := f.Source.Text[lineAt(f.Source, hole.Start).Start:hole.Start]
	pg := &page{margin: leadingSpace(before), unit: indentUnitOf(f), column: columns(before)}
	startsLine, rest := pg.margin == before, s.restOfLine()
	fits := !answer.tall && (!isWholeBody || !branches(e)) && pg.column+answer.width+rest <= lineWidth
	if isWholeBody && !startsLine {
		pg.margin = marginAt(f.Source, s.parent.At().Start)
	}

	var filling string
	switch {
	case hole.Implicit:
		filling = pg.lay(concat(text(" ="), nest(space(), answer)).tallIf(!fits), rest)
	case fits:
		filling = answer.oneLine()
	case s.isBody && !startsLine:
		return s.onOwnLines(pg, answer)
	case startsLine || s.demand > levelTest:
		filling = pg.lay(answer, rest)
	default:
		filling = pg.lay(nest(answer), rest)
	}
	return diag.Edit{Span: hole.Span, Text: keepApart(hole.Span, filling)}
}

// A site is the surroundings of a hole.
type site struct {
	hole   *Hole
	parent Node
	next   token
	demand level
	isBody bool // the hole is all that follows `=`, `=>`, `{`, `in`, `.`, `then` or `else`

	inLetValue bool // an `in` may end it
}

func siteOf(f *File, hole *Hole) site {
	source := f.Source.Text
	s := site{hole: hole, next: nextToken(source, hole.End)}
	for _, d := range f.Decls {
		Walk(d, func(n Node) bool {
			children(n, func(child Node) {
				if child == hole {
					s.parent = n
				}
			})
			if e, ok := n.(Expr); ok && n.At().Contains(hole.Start) {
				body, isLet := letBody(e)
				s.inLetValue = s.inLetValue || isLet && !body.At().Contains(hole.Start)
			}
			return n.At().Contains(hole.Start)
		})
	}
	var prev token
	for t := nextToken(source, s.parent.At().Start); t.start < hole.Start; t = nextToken(source, t.end) {
		prev = t
	}
	if prev.kind != tLParen || s.next.kind != tRParen {
		s.demand, s.isBody = demandOn(hole, s.parent)
	}
	s.inLetValue = s.inLetValue && s.next.kind != tRParen && s.next.kind != tRBrace && s.next.kind != tComma
	return s
}

// demandOn returns the level that parent demands of its child e, and whether
// e is a body.
func demandOn(e Expr, parent Node) (demand level, isBody bool) {
	switch parent := parent.(type) {
	case *Unary:
		return levelApply, false
	case *Reset, *Select:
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
	case *Tuple, *ListLit, *Annot:
		return levelAny, false
	}
	return levelAny, true
}

// restOfLine is the width of the code that must stay on the answer's last line.
func (s site) restOfLine() int {
	src := s.hole.Source
	line := lineAt(src, s.hole.End)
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
func (s site) onOwnLines(pg *page, answer *doc) diag.Edit {
	span, source := s.hole.Span, s.hole.Source.Text
	span.Start = len(strings.TrimRightFunc(source[:span.Start], diag.IsSpace))
	block := nest(newline(), answer)
	if s.continuesLet() {
		block = concat(newline(), answer)
	}
	gap := source[span.End:s.next.start]
	closes := s.next.kind == tRBrace || s.next.kind == tIn || s.next.kind == tElse
	if closes && leadingSpace(gap) == gap {
		span.End = s.next.start
		return diag.Edit{Span: span, Text: pg.lay(block, 0) + "\n" + pg.margin}
	}
	return diag.Edit{Span: span, Text: keepApart(span, pg.lay(block, s.restOfLine()))}
}

// continuesLet reports whether the hole is the body of a `let` that starts a
// line. Such a body is not indented.
func (s site) continuesLet() bool {
	parent, _ := s.parent.(Expr)
	body, _ := letBody(parent)
	return body == s.hole && lineEndsBefore(parent.At()) > 0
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

func lineAt(src *diag.Source, offset int) diag.Span { return src.Line(src.LineOf(offset)) }

func marginAt(src *diag.Source, offset int) string { return leadingSpace(lineAt(src, offset).Text()) }

// leadingSpace returns the blanks that a line starts with.
func leadingSpace(line string) string {
	return line[:lengthWhile(line, func(r rune) bool { return r != '\n' && diag.IsSpace(r) })]
}

// indentUnitOf returns the file's unit of indentation: the least by which the
// body of a function starts further in than the function.
func indentUnitOf(f *File) string {
	unit := ""
	for _, d := range f.Decls {
		outer := marginAt(f.Source, d.At().Start)
		Walk(d, func(n Node) bool {
			switch n.(type) {
			case Type, *Param:
				return false
			}
			step, ok := strings.CutPrefix(marginAt(f.Source, n.At().Start), outer)
			if ok && step != "" && lineEndsBefore(n.At()) > 0 && (unit == "" || columns(step) < columns(unit)) {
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
