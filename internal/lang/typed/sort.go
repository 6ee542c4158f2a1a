package typed

import (
	"slices"
	"strconv"
	"sync"
)

// A Kind is the outermost form of a sort.
type Kind int

// The kinds.
const (
	IntKind Kind = iota
	BoolKind
	VarKind
	DataKind // Args are the type arguments, or a tuple's parts
	FuncKind // Args are the parameter and the result
	SetKind  // Args is the element
	StringKind
)

// A Sort is a simple type: a type without its refinements. Compare sorts by
// Kind or with Equal, never by address.
type Sort struct {
	Kind Kind
	Var  *TypeVar
	Data *Data
	Args []*Sort

	// Answer is set only on a function whose call may shift.
	Answer *Answer
}

// An Answer holds the answer types of σ/Before → τ/After.
type Answer struct {
	Before, After *Sort

	// Effect is Bool if a call can reach a shift, and a type variable if that
	// depends on a function that is passed in. Int instantiates it to "no".
	Effect *Sort
}

// A TypeVar is a type variable. Its identity is its address.
type TypeVar struct {
	Name       string
	Comparable bool // it is compared or put in a set, so it cannot stand for a function
}

// The sorts without arguments.
var (
	Int  = &Sort{Kind: IntKind}
	Bool = &Sort{Kind: BoolKind}
	Str  = &Sort{Kind: StringKind}
)

// VarSort returns the sort that is the variable v.
func VarSort(v *TypeVar) *Sort { return &Sort{Kind: VarKind, Var: v} }

// DataSort returns the datatype d applied to args.
func DataSort(d *Data, args ...*Sort) *Sort { return &Sort{Kind: DataKind, Data: d, Args: args} }

// FuncSort returns the sort of pure functions from one sort to another.
func FuncSort(from, to *Sort) *Sort { return &Sort{Kind: FuncKind, Args: []*Sort{from, to}} }

// Curried returns the sort of pure functions with these parameters and result.
func Curried(params []*Sort, result *Sort) *Sort {
	for _, s := range slices.Backward(params) {
		result = FuncSort(s, result)
	}
	return result
}

// SetSort returns the sort of sets of elem.
func SetSort(elem *Sort) *Sort { return &Sort{Kind: SetKind, Args: []*Sort{elem}} }

// IsTuple reports whether s is a tuple's sort.
func (s *Sort) IsTuple() bool { return s.Kind == DataKind && s.Data.IsTuple() }

// IsBase reports whether s is int, bool or string.
func (s *Sort) IsBase() bool { return s.Kind == IntKind || s.Kind == BoolKind || s.Kind == StringKind }

// HoldsFunction reports whether a value of s may be a function, or have one in it.
func (s *Sort) HoldsFunction() bool {
	return s.AnyDeep(func(s *Sort) bool { return s.Kind == FuncKind })
}

// IsFirstOrder reports whether s is a function, none of whose arguments and results holds another.
func (s *Sort) IsFirstOrder() bool {
	if s.Kind != FuncKind || s.Args[0].HoldsFunction() {
		return false
	}
	return s.Args[1].IsFirstOrder() || !s.Args[1].HoldsFunction()
}

// Equal reports whether two sorts are the same, answer types aside.
func (s *Sort) Equal(t *Sort) bool {
	return s == t || s.Kind == t.Kind && s.Var == t.Var && s.Data == t.Data && slices.EqualFunc(s.Args, t.Args, (*Sort).Equal)
}

// Params returns the sorts of all the arguments that a function of sort s can be given.
func (s *Sort) Params() (params []*Sort) {
	for ; s.Kind == FuncKind; s = s.Args[1] {
		params = append(params, s.Args[0])
	}
	return params
}

// Any reports whether test holds of s or of a sort inside it, answer types aside.
func (s *Sort) Any(test func(*Sort) bool) bool {
	return test(s) || slices.ContainsFunc(s.Args, func(arg *Sort) bool { return arg.Any(test) })
}

// AnyDeep is like Any, but looks into the declared fields of datatypes too.
func (s *Sort) AnyDeep(test func(*Sort) bool) bool {
	seen := map[*Data]bool{nil: true}
	var visit func(*Sort) bool
	visit = func(s *Sort) bool {
		first := !seen[s.Data]
		seen[s.Data] = true
		return test(s) || first && slices.ContainsFunc(s.Data.Fields(), func(field *Type) bool { return field.Sort.Any(visit) })
	}
	return s.Any(visit)
}

// Mentions reports whether the type variable v occurs in s.
func (s *Sort) Mentions(v *TypeVar) bool { return s.Any(func(s *Sort) bool { return s.Var == v }) }

// Polymorphic reports whether any type variable occurs in s.
func (s *Sort) Polymorphic() bool { return s.Any(func(s *Sort) bool { return s.Kind == VarKind }) }

// Subst returns s with each of vars replaced by the sort at its index.
func (s *Sort) Subst(vars []*TypeVar, by []*Sort) *Sort {
	if s.Kind == VarKind {
		if i := slices.Index(vars, s.Var); i >= 0 {
			return by[i]
		}
	}
	if len(s.Args) == 0 || len(vars) == 0 {
		return s
	}
	t := &Sort{Kind: s.Kind, Data: s.Data, Args: make([]*Sort, len(s.Args))}
	for i, arg := range s.Args {
		t.Args[i] = arg.Subst(vars, by)
	}
	if s.Answer != nil {
		t.Answer = &Answer{s.Answer.Before.Subst(vars, by), s.Answer.After.Subst(vars, by), s.Answer.Effect.Subst(vars, by)}
	}
	return t
}

// tuples interns the tuple datatypes by length. An entry never changes.
var tuples sync.Map

// Tuple returns the one datatype of tuples with n parts.
func Tuple(n int) *Data {
	d, ok := tuples.Load(n)
	if !ok {
		d, _ = tuples.LoadOrStore(n, newTuple(n))
	}
	return d.(*Data)
}

func newTuple(n int) *Data {
	d := &Data{Origin: Prelude}
	ctor := &Ctor{Data: d}
	for i := range n {
		v := &TypeVar{Name: "t" + strconv.Itoa(i+1)}
		d.TypeVars = append(d.TypeVars, v)
		ctor.Fields = append(ctor.Fields, Plain(VarSort(v)))
	}
	d.Ctors = []*Ctor{ctor}
	return d
}
