// Package diag holds source text, spans, diagnostics and their one renderer.
package diag

import (
	"fmt"
	"sort"
	"unicode/utf8"
)

// A Source is the text of one file. Text is UTF-8 with "\n" line ends,
// however the file was saved.
type Source struct {
	Name string
	Text string

	lineStarts []int
	marks      []mark // in long lines, so that finding a column does not read the whole line
	saved      savedForm
}

// A mark is an offset whose column is known.
type mark struct{ offset, column int }

// markEvery is the number of characters between two marks.
const markEvery = 1024

// NewSource wraps text that is already UTF-8 with "\n" line ends.
func NewSource(name, text string) *Source {
	s := &Source{Name: name, Text: text, lineStarts: []int{0}}
	column := 0
	for i, r := range text {
		if column++; r == '\n' {
			s.lineStarts, column = append(s.lineStarts, i+1), 0
		} else if column%markEvery == 0 {
			s.marks = append(s.marks, mark{i, column})
		}
	}
	return s
}

// Position returns the line and column of a byte offset. Both count from 1,
// and a column counts characters.
func (s *Source) Position(offset int) (line, column int) {
	line = s.LineOf(offset)
	from := mark{s.lineStarts[line-1], 1}
	if n := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].offset > offset }); n > 0 && s.marks[n-1].offset > from.offset {
		from = s.marks[n-1]
	}
	return line, from.column + utf8.RuneCountInString(s.Text[from.offset:offset])
}

// Offset is the inverse of Position. The column may be one past the end of
// its line. It reports false if the text has no such place.
func (s *Source) Offset(line, column int) (int, bool) {
	if line < 1 || line > s.Lines() {
		return 0, false
	}
	span := s.Line(line)
	for i := range span.Text() {
		if column--; column == 0 {
			return span.Start + i, true
		}
	}
	return span.End, column == 1
}

// Lines returns the number of lines. What follows the last line end counts as
// a line even if it is empty.
func (s *Source) Lines() int { return len(s.lineStarts) }

// Line returns line n, counted from 1, without its line end.
func (s *Source) Line(n int) Span {
	if n == s.Lines() {
		return Span{s, s.lineStarts[n-1], len(s.Text)}
	}
	return Span{s, s.lineStarts[n-1], s.lineStarts[n] - 1}
}

// LineOf returns the number of the line that holds a byte offset.
func (s *Source) LineOf(offset int) int { return sort.SearchInts(s.lineStarts, offset+1) }

// A Span is the bytes [Start, End) of a source. The zero Span is nowhere.
type Span struct {
	Source     *Source
	Start, End int
}

// At returns the span itself, so that a node that embeds one has a position.
func (s Span) At() Span { return s }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Source, s.Start, last.End} }

// Contains reports whether an offset lies in the span or at its end.
func (s Span) Contains(offset int) bool {
	return s.Source != nil && s.Start <= offset && offset <= s.End
}

// Text returns the source text that the span covers.
func (s Span) Text() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Text[s.Start:s.End]
}

// String returns "file:line:col", or "" for the zero Span.
func (s Span) String() string {
	if s.Source == nil {
		return ""
	}
	line, column := s.Source.Position(s.Start)
	return fmt.Sprintf("%s:%d:%d", s.Source.Name, line, column)
}
