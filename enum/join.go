package enum

import (
	"slices"

	"yilsynth/internal/syntax"
)

// joinGuards turns two nested conditionals that share a branch into one.
func (t *task) joinGuards(b *branch) {
	for _, below := range b.below {
		t.joinGuards(below)
	}
	if !t.writes(syntax.And) {
		return
	}
	for _, outer := range t.readings(b) {
		for _, inner := range t.readings(outer.below[0]) {
			if inner.below[1].equal(outer.below[1]) {
				*b = branch{guard: slices.Concat(outer.guard, inner.guard), below: inner.below}
				t.joinGuards(b)
				return
			}
		}
	}
}

// readings returns the ways to write a conditional whose guard can be one part
// of a conjunction.
func (t *task) readings(b *branch) []branch {
	if len(b.guard) == 0 {
		return nil
	}
	readings := []branch{*b}
	if lit := b.guard[0]; len(b.guard) == 1 {
		readings = append(readings, branch{guard: []literal{{lit.term, !lit.negated}}, below: []*branch{b.below[1], b.below[0]}})
	}
	return slices.DeleteFunc(readings, func(r branch) bool { return r.guard[0].negated && !t.negatable(r.guard[0].term) })
}

func (b *branch) equal(other *branch) bool {
	return b.term == other.term && b.split == other.split && slices.Equal(b.guard, other.guard) &&
		slices.EqualFunc(b.below, other.below, (*branch).equal)
}
