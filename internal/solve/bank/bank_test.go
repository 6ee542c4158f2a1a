package bank_test

import (
	"slices"
	"testing"

	"yilsynth/internal/solve/bank"
)

type number struct {
	n       int
	defined bool
}

func (v number) Defined() bool { return v.defined }
func (v number) Hash() uint64  { return uint64(v.n) }

type (
	op   = bank.Op[number]
	term = bank.Term[number]
)

// arithmetic has x, 1, a sum and an exact half, at the points x = 2, 4 and 7.
func arithmetic(required int) bank.Config[number] {
	xs := []int{2, 4, 7}
	ops := []*op{
		{Cost: 1, Apply: func(point int, _ []number) number { return number{xs[point], true} }},
		{Cost: 1, Apply: func(int, []number) number { return number{1, true} }},
		{Cost: 1, Args: []bank.Sort{0, 0}, Commutative: true, Apply: func(_ int, a []number) number { return number{a[0].n + a[1].n, true} }},
		{Cost: 1, Args: []bank.Sort{0}, Apply: func(_ int, a []number) number {
			if a[0].n%2 != 0 {
				return number{}
			}
			return number{a[0].n / 2, true}
		}},
	}
	return bank.Config[number]{
		Ops: func(bank.Sort, int) []*op { return ops }, Points: len(xs), Required: required,
		Tick: func(int) bool { return true },
	}
}

// atLast returns the terms' values at x = 7.
func atLast(terms []*term) (values []int) {
	for _, t := range terms {
		values = append(values, t.Values[2].n)
	}
	return values
}

func TestOneOfEach(t *testing.T) {
	b := bank.New(arithmetic(3))
	// The halves of x + x and of 1 + 1 are x and 1 again.
	for size, want := range map[int][]int{1: {7, 1}, 2: nil, 3: {14, 8, 2}, 4: nil, 5: {21, 15, 9, 3}} {
		if got := atLast(b.Terms(0, size)); !slices.Equal(got, want) {
			t.Errorf("size %d: got %v, want %v", size, got, want)
		}
	}
}

func TestPartialTermsNeedOnlyTheRequiredPoints(t *testing.T) {
	terms := bank.New(arithmetic(2)).Terms(0, 2)
	if len(terms) != 1 || !slices.Equal(terms[0].Values, []number{{1, true}, {2, true}, {}}) {
		t.Errorf("got %v, want only the half of x", terms)
	}
}

func TestAdmitsDropsAPrefix(t *testing.T) {
	config := arithmetic(3)
	config.Ops(0, 0)[2].Admits = func(prefix []*term) bool { return prefix[0].Values[0].n == 1 }
	if got := atLast(bank.New(config).Terms(0, 3)); !slices.Equal(got, []int{2}) {
		t.Errorf("got %v, want only 1 + 1", got)
	}
}

func TestObserveMergesTerms(t *testing.T) {
	config := arithmetic(3)
	config.Observe = func(_ int, v number) uint64 { return uint64(v.n % 2) }
	if got := atLast(bank.New(config).Terms(0, 3)); !slices.Equal(got, []int{14, 8}) {
		t.Errorf("got %v, want x + x and x + 1: by parity, 1 + 1 is x + x", got)
	}
}

func TestTickStopsForGood(t *testing.T) {
	config, ticks := arithmetic(3), 0
	config.Tick = func(int) bool {
		ticks++
		return ticks < 5
	}
	b := bank.New(config)
	if terms := b.Terms(0, 9); !b.Stopped() || len(terms) > 0 || ticks != 5 {
		t.Errorf("after %d ticks there are %d terms, and Stopped is %v", ticks, len(terms), b.Stopped())
	}
}
