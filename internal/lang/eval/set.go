package eval

import (
	"context"
	"slices"
)

// A Set is a finite set of values without functions in them.
type Set struct {
	elems []Value // strictly increasing
}

// NewSet returns the set of elems, which may repeat and come in any order.
// Like Compare, it keeps to no limit.
func NewSet(elems ...Value) *Set { return new(comparer).set(elems) }

// Elems returns the elements in increasing order. The caller must not change them.
func (s *Set) Elems() []Value { return s.elems }

// newSet is NewSet for a run that is in p.
func (m *Machine) newSet(ctx context.Context, p *proc, elems []Value) (Value, error) {
	c := m.comparer(ctx, p)
	s := c.set(elems)
	return s, c.err
}

func (c *comparer) set(elems []Value) *Set {
	sorted := slices.SortedFunc(slices.Values(elems), c.compare)
	return &Set{slices.CompactFunc(sorted, func(a, b Value) bool { return c.compare(a, b) == 0 })}
}

func (c *comparer) has(s *Set, v Value) bool {
	_, found := slices.BinarySearchFunc(s.elems, v, c.compare)
	return found
}

func (c *comparer) union(s, t *Set) *Set {
	if len(s.elems) > len(t.elems) {
		s, t = t, s
	}
	elems, rest := make([]Value, 0, len(s.elems)+len(t.elems)), t.elems
	for _, v := range s.elems {
		i, found := slices.BinarySearchFunc(rest, v, c.compare)
		elems, rest = append(elems, rest[:i]...), rest[i:]
		if !found {
			elems = append(elems, v)
		}
	}
	return &Set{append(elems, rest...)}
}

func (c *comparer) difference(s, t *Set) *Set {
	return &Set{slices.DeleteFunc(slices.Clone(s.elems), func(v Value) bool { return c.has(t, v) })}
}

func (c *comparer) subset(s, t *Set) bool {
	return !slices.ContainsFunc(s.elems, func(v Value) bool { return !c.has(t, v) })
}
