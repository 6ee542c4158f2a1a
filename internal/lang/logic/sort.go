package logic

// A Sort is Int, Bool or a sort of finite sets. Sorts are compared with ==.
type Sort struct {
	base  base
	depth int // how many times "set of" stands before the base
}

type base int

const (
	intBase base = iota
	boolBase
)

// The built-in sorts.
var (
	Int  = Sort{base: intBase}
	Bool = Sort{base: boolBase}
)

// SetOf returns the sort of finite sets of elem.
func SetOf(elem Sort) Sort {
	elem.depth++
	return elem
}

// IsSet reports whether s is a sort of sets.
func (s Sort) IsSet() bool { return s.depth > 0 }

// Elem returns the sort of the elements of a sort of sets.
func (s Sort) Elem() Sort {
	s.depth--
	return s
}

func (s Sort) String() string {
	switch {
	case s.IsSet():
		return "(Set " + s.Elem().String() + ")"
	case s == Int:
		return "Int"
	}
	return "Bool"
}
