// Package guard learns conditions from points. Given the points at which each
// of some terms is right, it finds the guard under which one of them may be
// used, and the smallest tree of tests that sends every point to a right term.
package guard

import (
	"iter"
	"math/bits"
)

// MaxPoints is the most points that a Set can hold.
const MaxPoints = 512

// A Set is a set of points, by index.
type Set [MaxPoints / 64]uint64

// First returns the set of the first n points.
func First(n int) Set {
	var s Set
	for i := range n {
		s.Add(i)
	}
	return s
}

// Add puts a point in the set.
func (s *Set) Add(point int) { s[point/64] |= 1 << (point % 64) }

// Has reports whether the point is in the set.
func (s Set) Has(point int) bool { return s[point/64]>>(point%64)&1 != 0 }

// Empty reports whether the set has no points.
func (s Set) Empty() bool { return s == Set{} }

// And returns the intersection.
func (s Set) And(t Set) Set {
	for i := range s {
		s[i] &= t[i]
	}
	return s
}

// Or returns the union.
func (s Set) Or(t Set) Set {
	for i := range s {
		s[i] |= t[i]
	}
	return s
}

// Minus returns the points of s that are not in t.
func (s Set) Minus(t Set) Set {
	for i := range s {
		s[i] &^= t[i]
	}
	return s
}

// Within reports whether s is a subset of t.
func (s Set) Within(t Set) bool { return s.Minus(t).Empty() }

// Len returns the number of points.
func (s Set) Len() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the points in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
