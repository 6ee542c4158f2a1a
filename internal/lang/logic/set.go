package logic

import (
	"cmp"
	"slices"
)

// Set returns the set of the listed elements, which have the sort elem.
func (b *Builder) Set(elem Sort, elems ...*Term) *Term {
	expect(elem, elems...)
	value := !slices.ContainsFunc(elems, func(e *Term) bool { return !e.value })
	if value {
		elems = slices.Compact(slices.SortedFunc(slices.Values(elems), compareValues))
	}
	return b.intern(Term{Op: OpSet, Sort: SetOf(elem), value: value}, elems...)
}

// compareValues orders the values of one sort, so that a set has one spelling.
func compareValues(x, y *Term) int {
	if x.Int != nil {
		return x.Int.Cmp(y.Int)
	}
	return cmp.Compare(x.ID, y.ID)
}

// Union returns the set of what is in s or in t.
func (b *Builder) Union(s, t *Term) *Term {
	return b.combine(OpUnion, s, t, func(inS, inT bool) bool { return inS || inT })
}

// Intersect returns the set of what is in both s and t.
func (b *Builder) Intersect(s, t *Term) *Term {
	return b.combine(OpIntersect, s, t, func(inS, inT bool) bool { return inS && inT })
}

// Difference returns the set of what is in s and not in t.
func (b *Builder) Difference(s, t *Term) *Term {
	return b.combine(OpDifference, s, t, func(inS, inT bool) bool { return inS && !inT })
}

func (b *Builder) combine(op Op, s, t *Term, keep func(inS, inT bool) bool) *Term {
	expect(SetOf(elemOf(s)), s, t)
	if !s.value || !t.value {
		return b.node(op, s.Sort, s, t)
	}
	return b.Set(elemOf(s), slices.DeleteFunc(slices.Concat(s.Args, t.Args), func(e *Term) bool {
		return !keep(holds(s, e), holds(t, e))
	})...)
}

// Member returns the formula that x is in s.
func (b *Builder) Member(x, s *Term) *Term {
	expect(SetOf(x.Sort), s)
	if x.value && s.value {
		return b.Bool(holds(s, x))
	}
	return b.node(OpMember, Bool, x, s)
}

// Subset returns the formula that all of s is in t.
func (b *Builder) Subset(s, t *Term) *Term {
	expect(SetOf(elemOf(s)), s, t)
	if s.value && t.value {
		return b.Bool(len(b.Difference(s, t).Args) == 0)
	}
	return b.node(OpSubset, Bool, s, t)
}

// holds reports whether the value x is in the value s.
func holds(s, x *Term) bool {
	_, found := slices.BinarySearchFunc(s.Args, x, compareValues)
	return found
}

func elemOf(s *Term) Sort {
	if !s.Sort.IsSet() {
		panic("logic: " + s.String() + " is not a set")
	}
	return s.Sort.Elem()
}
