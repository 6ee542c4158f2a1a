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
	real     int
}

// If fewer draws than one in drawsPerReal meet the preconditions, as for a list
// of length 100, inputs are invented instead, and are opaque below imaginedDepth.
const (
	drawsPerReal  = 30
	imaginedDepth = 2
)

// at returns the i-th random input, or nil if that draw failed.
func (in *inputs) at(i int) *point.Input {
	for len(in.drawn) <= i {
		seed := uint64(len(in.drawn))
		input := in.goal.Draw(seed, in.literals, in.observer)
		if input != nil {
			in.real++
		} else if len(in.drawn) > drawsPerReal*(1+in.real) {
			input = in.goal.Imagine(seed, imaginedDepth)
		}
		in.drawn = append(in.drawn, input)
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
