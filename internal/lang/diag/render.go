package diag

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Render writes diagnostics for a person to read, with ANSI colours if asked:
//
//	abs.yil:2:14: error: this result can break the type of `abs`
//	  2 |   if x < 1 { 0 - x - 1 } else { x }
//	    |              ^^^^^^^^^
//	  needs:          r >= 0            (abs.yil:1:30)
//	  counterexample: x = 0 gives r = -1
func Render(w io.Writer, l List, color bool) error {
	r := renderer{color: color}
	for _, d := range l {
		r.diagnostic(d)
	}
	_, err := io.WriteString(w, r.out.String())
	return err
}

// A style is the parameter of an ANSI escape sequence.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	yellow style = "1;33"
	cyan   style = "1;36"
)

type renderer struct {
	out   strings.Builder
	color bool
}

func (r *renderer) line(parts ...string) {
	r.out.WriteString(strings.TrimRight(strings.Join(parts, ""), " "))
	r.out.WriteByte('\n')
}

func (r *renderer) paint(s style, text string) string {
	if !r.color {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

func (r *renderer) diagnostic(d Diagnostic) {
	accent := red
	switch d.Class {
	case Warning:
		accent = yellow
	case Info:
		accent = cyan
	}
	heading := r.paint(accent, d.Class.Severity()+":") + " " + r.paint(bold, printable(d.Message))
	if d.Span.Source == nil {
		r.line(heading)
	} else {
		r.line(r.paint(bold, printable(d.Span.String())+":"), " ", heading)
		r.excerpt(d.Span, accent)
	}
	r.notes(d.Notes)
}

// excerpt shows the first line of a span with the span marked. Of a very long
// line it shows the part around the span's start.
func (r *renderer) excerpt(span Span, accent style) {
	const reach = 120 // bytes
	number := span.Source.LineOf(span.Start)
	line, text := span.Source.Line(number), span.Source.Text
	if line.Start == line.End {
		return
	}
	start, end := max(line.Start, span.Start-reach), min(line.End, span.Start+reach)
	for start < span.Start && !utf8.RuneStart(text[start]) {
		start++
	}
	for end < line.End && !utf8.RuneStart(text[end]) {
		end++
	}
	stop := min(max(span.Start, span.End), end)
	before, marked, after := printable(text[start:span.Start]), printable(text[span.Start:stop]), printable(text[stop:end])
	if start > line.Start {
		before = "..." + before
	}
	if end < line.End {
		after += "..."
	}
	gutter := strconv.Itoa(number)
	r.line("  ", r.paint(faint, gutter+" |"), " ", before, marked, after)
	r.line("  ", r.paint(faint, pad("", len(gutter))+" |"), " ", pad("", Width(before)),
		r.paint(accent, strings.Repeat("^", max(1, Width(marked)))))
}

// notes lines up the texts of the notes, and their places after them.
func (r *renderer) notes(notes []Note) {
	const placeColumn = 17
	column := 0
	for _, n := range notes {
		if n.Label != "" {
			column = max(column, Width(n.Label+": "))
		}
	}
	for _, n := range notes {
		label := ""
		if n.Label != "" {
			label = printable(n.Label) + ":"
		}
		text := strings.ReplaceAll(printable(n.Text), "\n", "\n  "+pad("", column))
		if n.Span.Source != nil {
			if text != "" {
				text = pad(text, placeColumn) + " "
			}
			text += r.paint(faint, fmt.Sprintf("(%s)", printable(n.Span.String())))
		}
		r.line("  ", r.paint(bold, pad(label, column)), text)
	}
}

func pad(text string, columns int) string {
	return text + strings.Repeat(" ", max(0, columns-Width(text)))
}

// printable keeps a file's text from acting on the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}
