package logic

// A Sort is Int, Bool, an uninterpreted sort or a sort of finite sets. Sorts
// are compared with ==.
type Sort struct {
	base  base
	name  string // of an uninterpreted base
	depth int    // how many times "set of" stands before the base
}

type base int

const (
	intBase base = iota
	boolBase
	namedBase
)

// The built-in sorts.
var (
	Int  = Sort{base: intBase}
	Bool = Sort{base: boolBase}
)

// Uninterpreted returns the sort with that name, whose values have nothing but
// equality. The same name gives the same sort.
func Uninterpreted(name string) Sort { return Sort{base: namedBase, name: name} }

// SetOf returns the sort of finite sets of elem.
func SetOf(elem Sort) Sort {
	elem.depth++
	return elem
}

// IsSet reports whether s is a sort of sets.
func (s Sort) IsSet() bool { return s.depth > 0 }

// IsUninterpreted reports whether s came from Uninterpreted.
func (s Sort) IsUninterpreted() bool { return s.depth == 0 && s.base == namedBase }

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
	case s == Bool:
		return "Bool"
	}
	return s.name
}
