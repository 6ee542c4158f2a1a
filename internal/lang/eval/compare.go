package eval

import (
	"cmp"
	"context"
)

// Equal reports whether two values of one type are the same.
func Equal(a, b Value) bool { return Compare(a, b) == 0 }

// Compare returns the sign of the order between two values of one type: false
// is less than true, strings go by their code points, and data goes by constructor and then by fields. Functions
// have no order, and simple typing keeps them from here; two different ones
// are merely unequal.
//
// It keeps to no limit, and values that share their parts can be exponentially
// large. A Machine counts its own comparisons as steps.
func Compare(a, b Value) int { return new(comparer).compare(a, b) }

// A comparer orders values. Once it has an error its results mean nothing, and
// cost nothing.
type comparer struct {
	spend func(steps int) error // if nil, there is no limit
	err   error
}

// comparer returns one that counts its work as steps taken in p.
func (m *Machine) comparer(ctx context.Context, p *proc) *comparer {
	return &comparer{spend: func(steps int) error { return m.spend(ctx, steps, p) }}
}

func (c *comparer) compare(a, b Value) int {
	type pair struct{ a, b Value }
	for todo := append(make([]pair, 0, 16), pair{a, b}); len(todo) > 0 && c.err == nil; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if next.a == next.b {
			continue
		}
		order, as, bs := compareHeads(next.a, next.b)
		steps := cost(next.a)
		if order == 0 {
			steps++
		}
		if steps > 0 && c.spend != nil {
			c.err = c.spend(steps)
		}
		if order != 0 {
			return order
		}
		for i := len(as) - 1; i >= 0; i-- {
			todo = append(todo, pair{as[i], bs[i]})
		}
	}
	return 0
}

// compareHeads orders two values that are not the same object by their
// outermost form. If that is the same, the parts decide.
func compareHeads(a, b Value) (order int, as, bs []Value) {
	switch a := a.(type) {
	case Int:
		return a.Cmp(b.(Int)), nil, nil
	case Str:
		return cmp.Compare(a, b.(Str)), nil, nil
	case *Data:
		b := b.(*Data)
		return cmp.Compare(a.Ctor.Index, b.Ctor.Index), a.Fields, b.Fields
	case *Set:
		b := b.(*Set)
		return cmp.Compare(len(a.elems), len(b.elems)), a.elems, b.elems
	case Bool:
		if !a {
			return -1, nil, nil
		}
	}
	return 1, nil, nil
}
