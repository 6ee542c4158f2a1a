package syntax

import (
	"slices"
	"strings"

	"yilsynth/internal/lang/diag"
)

// Comments are not in the tree. The printer keeps them in a queue, and as it
// passes through the source it drops each at the first place that suits it: a
// short /* */ before the next word, comma or closing bracket, and any other at
// the next place where a line may break, which then must. Either way the
// comment ends up right at its place, so formatting again changes nothing.

// A printer turns trees into docs. Its methods must be called in source order.
type printer struct {
	comments []diag.Span // not yet printed
}

// word is text that stands at a place in the source.
func (p *printer) word(at diag.Span, s string) *doc {
	var before strings.Builder
	for len(p.comments) > 0 && p.comments[0].Start < at.Start && isInline(p.comments[0]) {
		before.WriteString(p.comments[0].Text() + " ")
		p.comments = p.comments[1:]
	}
	return text(before.String() + s)
}

func (p *printer) name(n Name) *doc { return p.word(n.Span, n.Text) }

// sign is a comma or a closing bracket that follows a node. A short comment in
// front of it stays there, since it is about that node and not the next.
func (p *printer) sign(after Node, s string) *doc {
	if len(p.comments) == 0 {
		return text(s)
	}
	span := after.At()
	t := nextToken(span.Source.Text, span.End)
	var before strings.Builder
	for spellings[t.kind] == s && len(p.comments) > 0 && p.comments[0].Start < t.start && isInline(p.comments[0]) {
		before.WriteString(" " + p.comments[0].Text())
		p.comments = p.comments[1:]
	}
	return text(before.String() + s)
}

// isInline reports whether c lies within a line that goes on after it.
func isInline(c diag.Span) bool {
	rest := c.Source.Text[c.End:]
	gap := lengthWhile(rest, diag.IsSpace)
	return gap < len(rest) && !strings.Contains(c.Source.Text[c.Start:c.End+gap], "\n")
}

// before is the break brk in front of a node, with the comments that are due.
func (p *printer) before(n Node, brk *doc) *doc {
	due := p.commentsBefore(n.At().Start)
	for len(due) > 0 && isInline(due[len(due)-1]) {
		due = due[:len(due)-1]
	}
	if len(due) == 0 {
		return brk
	}
	return concat(p.take(due, false), newline())
}

// closing is the comments that are due in front of a closing token, and the
// break brk. They are indented like the text that they follow.
func (p *printer) closing(offset int, brk *doc) *doc {
	due := p.commentsBefore(offset)
	if len(due) == 0 {
		return brk
	}
	return concat(nest(p.take(due, false)), newline())
}

// lastInline is the comments that are due in front of a closing token, if all are
// short. They force no break, and take up no more room than they would after one.
func (p *printer) lastInline(offset int) *doc {
	due := p.commentsBefore(offset)
	if slices.ContainsFunc(due, func(c diag.Span) bool { return !isInline(c) }) {
		return &doc{}
	}
	p.comments = p.comments[len(due):]
	var parts []*doc
	for _, c := range due {
		parts = append(parts, weightless(" "), commentText(c))
	}
	return concat(parts...)
}

// find returns the offset of the first token of a kind after a node. It is
// only needed, and only known, while there are comments to place.
func (p *printer) find(k kind, after Node) int {
	if len(p.comments) == 0 {
		return 0
	}
	span := after.At()
	t := nextToken(span.Source.Text, span.End)
	for t.kind != k && t.kind != tEOF {
		t = nextToken(span.Source.Text, t.end)
	}
	return t.start
}

func (p *printer) commentsBefore(offset int) []diag.Span {
	n := 0
	for n < len(p.comments) && p.comments[n].Start < offset {
		n++
	}
	return p.comments[:n]
}

// take prints the first comments of the queue. One that followed something on
// its line still does; the others start lines, after a blank one if blanks is
// set and the source has one.
func (p *printer) take(due []diag.Span, blanks bool) *doc {
	p.comments = p.comments[len(due):]
	var parts []*doc
	lineIsOpen := true
	for _, c := range due {
		switch ends := lineEndsBefore(c); {
		case ends == 0 && lineIsOpen:
			parts = append(parts, weightless(" "))
		case ends > 1 && blanks:
			parts = append(parts, newline(), newline())
		default:
			parts = append(parts, newline())
		}
		parts = append(parts, commentText(c))
		lineIsOpen = strings.HasPrefix(c.Text(), "/*")
	}
	return concat(parts...)
}

func commentText(c diag.Span) *doc { return weightless(strings.TrimRightFunc(c.Text(), diag.IsSpace)) }

// weightless is text that does not push the code before it onto further lines.
func weightless(s string) *doc { return &doc{kind: docText, text: s} }

// lineEndsBefore counts the line ends in the space in front of a span.
func lineEndsBefore(s diag.Span) int {
	before := s.Source.Text[:s.Start]
	return strings.Count(before[len(strings.TrimRightFunc(before, diag.IsSpace)):], "\n")
}
