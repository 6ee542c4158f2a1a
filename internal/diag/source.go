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
}

// NewSource wraps text that is already UTF-8 with "\n" line ends.
func NewSource(name, text string) *Source {
	s := &Source{Name: name, Text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			s.lineStarts = append(s.lineStarts, i+1)
		}
	}
	return s
}

// Position returns the line and column of a byte offset. Both count from 1,
// and a column counts characters.
func (s *Source) Position(offset int) (line, column int) {
	line = sort.SearchInts(s.lineStarts, offset+1)
	return line, 1 + utf8.RuneCountInString(s.Text[s.lineStarts[line-1]:offset])
}

// A Span is the bytes [Start, End) of a source. The zero Span is nowhere.
type Span struct {
	Source     *Source
	Start, End int
}

// At returns the span itself, so that a node that embeds one has a position.
func (s Span) At() Span { return s }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Source, s.Start, last.End} }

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
