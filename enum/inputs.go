package enum

import (
	"cmp"
	"slices"

	"yilsynth/internal/point"
)

// inputs is the endless, fixed sequence of the goal's sample inputs.
type inputs struct {
	goal     *point.Function
	literals []int64
	observer *point.Observer
	examples []*point.Input
	drawn    []*point.Input
}

// at returns the i-th random input, or nil if that draw failed.
func (in *inputs) at(i int) *point.Input {
	for len(in.drawn) <= i {
		in.drawn = append(in.drawn, in.goal.Draw(uint64(len(in.drawn)), in.literals, in.observer))
	}
	return in.drawn[i]
}

// suspectsTried is how many of the smallest inputs suspect looks at.
const suspectsTried = 24

// suspect describes a small input for which no output seems to exist, or is empty.
func (in *inputs) suspect() string {
	drawn := slices.DeleteFunc(slices.Clone(in.drawn), func(input *point.Input) bool { return input == nil })
	slices.SortStableFunc(drawn, func(a, b *point.Input) int { return cmp.Compare(a.Size(), b.Size()) })
	for _, input := range drawn[:min(len(drawn), suspectsTried)] {
		if input.Unanswerable() {
			return input.String()
		}
	}
	return ""
}
