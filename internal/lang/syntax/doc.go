package syntax

import (
	"strings"

	"yilsynth/internal/lang/diag"
)

// Printing has two stages, after Wadler's "A prettier printer". The printer
// turns a tree into a doc: text, places where a line may break, and groups. A
// group goes on one line if it fits, and otherwise all its own breaks are
// taken. Each doc knows its width, so deciding takes constant time.

const (
	lineWidth = 100
	// Beyond this depth of indentation everything goes on one line, or else
	// the text of a deep term would grow with the square of its size.
	maxIndent = 40
)

type docKind uint8

const (
	docText docKind = iota
	docBreak
	docIfBroken
	docConcat
	docNest
	docGroup
)

type doc struct {
	kind  docKind
	text  string // of a docText; of a docBreak that is not taken
	parts []*doc
	width int // on one line
	// head is the width up to the first break, and breaks says there is one.
	head   int
	breaks bool
	tall   bool // reads better on several lines, even if it fits on one
	hard   bool // cannot go on one line
}

func text(s string) *doc {
	w := diag.Width(s)
	return &doc{kind: docText, text: s, width: w, head: w}
}

// space is a break that leaves a space when not taken; newline is always taken.
func space() *doc   { return &doc{kind: docBreak, text: " ", width: 1, breaks: true} }
func newline() *doc { return &doc{kind: docBreak, breaks: true, hard: true} }

// joint is a break that leaves nothing when not taken.
func joint() *doc { return &doc{kind: docBreak, breaks: true} }

// ifBroken is text that appears only if its group is broken.
func ifBroken(s string) *doc { return &doc{kind: docIfBroken, text: s} }

func concat(parts ...*doc) *doc { return compose(docConcat, parts) }
func nest(parts ...*doc) *doc   { return compose(docNest, parts) }
func group(parts ...*doc) *doc  { return compose(docGroup, parts) }

func compose(kind docKind, parts []*doc) *doc {
	d := &doc{kind: kind, parts: parts}
	for _, part := range parts {
		if !d.breaks {
			d.head += part.head
		}
		d.width += part.width
		d.breaks = d.breaks || part.breaks
		d.tall = d.tall || part.tall
		d.hard = d.hard || part.hard
	}
	return d
}

// tallIf marks d, and so the groups around it, as better broken.
func (d *doc) tallIf(tall bool) *doc {
	d.tall = d.tall || tall
	return d
}

// A page is text being laid out.
type page struct {
	margin string // starts every line but the first
	unit   string // one level of indentation
	column int

	out     strings.Builder
	pending string // indentation, held back so that an empty line gets none
}

func (d *doc) oneLine() string {
	var pg page
	pg.write(d, 0, true, 0)
	return pg.out.String()
}

// lay writes d, after which come rest more columns of text on the same line.
func (pg *page) lay(d *doc, rest int) string {
	pg.write(group(d), 0, false, rest)
	return pg.out.String()
}

func (pg *page) write(d *doc, indent int, flat bool, rest int) {
	switch {
	case d.kind == docBreak && !flat:
		pg.out.WriteByte('\n')
		pg.pending = pg.margin + strings.Repeat(pg.unit, min(indent, maxIndent))
		pg.column = columns(pg.pending)
	case d.kind == docIfBroken && flat:
	case d.text != "":
		pg.out.WriteString(pg.pending)
		pg.out.WriteString(d.text)
		pg.pending = ""
		pg.column += diag.Width(d.text)
	case d.kind == docNest:
		indent++
	case d.kind == docGroup && !flat:
		flat = !d.hard && (indent >= maxIndent || !d.tall && pg.column+d.width+rest <= lineWidth)
	}

	for i, part := range d.parts {
		after := 0
		if !flat && part.breaks {
			after = headOf(d.parts[i+1:], rest)
		}
		pg.write(part, indent, flat, after)
	}
}

// headOf returns the width of parts up to their first break. If they have
// none, rest more columns follow.
func headOf(parts []*doc, rest int) int {
	width := 0
	for _, part := range parts {
		if width += part.head; part.breaks {
			return width
		}
	}
	return width + rest
}

// columns is the width of the start of a line, which may hold tabs.
func columns(s string) int { return diag.Width(s) + 3*strings.Count(s, "\t") }
