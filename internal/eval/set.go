package eval

import "slices"

// A Set is a finite set of values without functions in them.
type Set struct {
	elems []Value // strictly increasing
}

// NewSet returns the set of elems, which may repeat and come in any order.
func NewSet(elems ...Value) *Set {
	return &Set{slices.CompactFunc(slices.SortedFunc(slices.Values(elems), Compare), Equal)}
}

// Elems returns the elements in increasing order. The caller must not change them.
func (s *Set) Elems() []Value { return s.elems }

// Has reports whether v is in s.
func (s *Set) Has(v Value) bool {
	_, found := slices.BinarySearchFunc(s.elems, v, Compare)
	return found
}

// Union returns s + t.
func (s *Set) Union(t *Set) *Set {
	if len(s.elems) > len(t.elems) {
		s, t = t, s
	}
	elems, rest := make([]Value, 0, len(s.elems)+len(t.elems)), t.elems
	for _, v := range s.elems {
		i, found := slices.BinarySearchFunc(rest, v, Compare)
		elems, rest = append(elems, rest[:i]...), rest[i:]
		if !found {
			elems = append(elems, v)
		}
	}
	return &Set{append(elems, rest...)}
}

// Difference returns s - t.
func (s *Set) Difference(t *Set) *Set {
	return &Set{slices.DeleteFunc(slices.Clone(s.elems), t.Has)}
}

// Intersection returns s * t.
func (s *Set) Intersection(t *Set) *Set { return s.Difference(s.Difference(t)) }

// SubsetOf reports whether s <= t.
func (s *Set) SubsetOf(t *Set) bool {
	return !slices.ContainsFunc(s.elems, func(v Value) bool { return !t.Has(v) })
}
