package eval

import "cmp"

// Equal reports whether two values of one type are the same.
func Equal(a, b Value) bool { return Compare(a, b) == 0 }

// Compare returns the sign of the order between two values of one type: false
// is less than true, and data goes by constructor and then by fields. Functions
// have no order, and simple typing keeps them from here; two different ones
// are merely unequal.
func Compare(a, b Value) int {
	order, _ := compare(a, b, func() error { return nil })
	return order
}

// compare is Compare, but calls tick at each constructor and stops at its
// error: values that share their parts can be exponentially large.
func compare(a, b Value, tick func() error) (int, error) {
	type pair struct{ a, b Value }
	todo := append(make([]pair, 0, 16), pair{a, b})
	for len(todo) > 0 {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if next.a == next.b {
			continue
		}
		order, as, bs := compareHeads(next.a, next.b)
		if order != 0 {
			return order, nil
		}
		if err := tick(); err != nil {
			return 0, err
		}
		for i := len(as) - 1; i >= 0; i-- {
			todo = append(todo, pair{as[i], bs[i]})
		}
	}
	return 0, nil
}

// compareHeads orders two values that are not the same object by their
// outermost form. If that is the same, the parts decide.
func compareHeads(a, b Value) (order int, as, bs []Value) {
	switch a := a.(type) {
	case Int:
		return a.Cmp(b.(Int)), nil, nil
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
