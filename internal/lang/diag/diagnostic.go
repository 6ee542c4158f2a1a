package diag

import (
	"cmp"
	"slices"
)

// A Class says what a diagnostic means for the run as a whole.
type Class int

// The classes. Every class but Warning and Info is an error.
const (
	BadInput  Class = iota // the text is not a well-formed program
	Refuted                // the program breaks its types, or no program can meet them
	Undecided              // time, memory or the solver gave out
	Fault                  // a fault in yil-synth itself
	Warning
	Info
)

// IsError reports whether the class stops a file from counting as proved.
func (c Class) IsError() bool { return c < Warning }

// Severity returns "error", "warning" or "info".
func (c Class) Severity() string {
	switch c {
	case Warning:
		return "warning"
	case Info:
		return "info"
	}
	return "error"
}

// A Diagnostic is one message about one place.
type Diagnostic struct {
	Class   Class
	Span    Span
	Message string
	Notes   []Note
}

// A Note is a labelled line under a diagnostic, such as "needs: r >= 0".
// Its Span, if any, is a related place.
type Note struct {
	Label string
	Text  string
	Span  Span
}

// A List is diagnostics in the order in which they are shown.
type List []Diagnostic

// Add appends a diagnostic.
func (l *List) Add(class Class, span Span, message string, notes ...Note) {
	*l = append(*l, Diagnostic{class, span, message, notes})
}

// HasErrors reports whether any diagnostic is an error.
func (l List) HasErrors() bool {
	for _, d := range l {
		if d.Class.IsError() {
			return true
		}
	}
	return false
}

// Sort puts the diagnostics of each file in the order of their places, and the
// files in the order of their first diagnostics.
func (l List) Sort() {
	rank := map[*Source]int{}
	for i, d := range slices.Backward(l) {
		rank[d.Span.Source] = i
	}
	slices.SortStableFunc(l, func(a, b Diagnostic) int {
		return cmp.Or(rank[a.Span.Source]-rank[b.Span.Source], a.Span.Start-b.Span.Start)
	})
}
