package diag

import (
	"cmp"
	"slices"
	"strings"
)

// An Edit replaces a span with Text, which has "\n" line ends.
type Edit struct {
	Span Span
	Text string
}

// Apply returns a new source with the edits made, which is saved in the same
// way as s. The edits may come in any order but must not overlap.
func (s *Source) Apply(edits ...Edit) *Source {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })

	var text strings.Builder
	saved, odd := s.saved, s.saved.oddEnds
	saved.oddEnds = nil
	keep := func(start, end int) {
		for ; len(odd) > 0 && odd[0].offset < end; odd = odd[1:] {
			if odd[0].offset >= start {
				saved.oddEnds = append(saved.oddEnds, oddEnd{text.Len() + odd[0].offset - start, odd[0].text})
			}
		}
		text.WriteString(s.Text[start:end])
	}
	done := 0
	for _, e := range edits {
		keep(done, e.Span.Start)
		text.WriteString(e.Text)
		done = e.Span.End
	}
	keep(done, len(s.Text))

	edited := NewSource(s.Name, text.String())
	edited.saved = saved
	return edited
}
