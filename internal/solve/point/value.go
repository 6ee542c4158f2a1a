// Package point runs candidate programs on sample inputs, knowing no more
// than the checker would. It is how the search refutes a candidate without
// the solver.
//
// A point is an input to the goal, together with a World that fixes everything
// the types leave open. Inputs are real values. But a call is known only by
// its signature, so its result is invented: any value that the result type
// allows. An invented data value is opaque. It has no constructor, only
//
//   - a value for each measure, chosen to satisfy the refinement;
//   - for each type argument, the values that it may hold. By parametricity
//     those are the ones that went into the call;
//   - for each abstract refinement, the tuples that it may need to be true.
//
// That is what liquid inference would know of the call, so a candidate that is
// right at many points can nearly always be proved, and inventing a result is
// cheap even where building a real one (a balanced tree with given keys) is not.
//
// Nothing here needs to be exact: the checker judges every answer.
package point

import (
	"cmp"
	"slices"

	"yilsynth/internal/lang/typed"
)

// A Value is an integer, a boolean, a string, a set, a data value or a function. The
// zero Value is undefined: a precondition failed on the way to it.
type Value struct {
	n   int64 // the integer, 0 or 1, the set's bits, or else a hash
	obj *object
}

// An object is what a data value or a function has beyond its hash.
type object struct {
	data   *typed.Data
	ctor   *typed.Ctor // nil if opaque
	fields []Value
	size   int // the constructors in it

	holds   [][]Value // for each type parameter, the values that it may hold
	relates [][]Value // for each predicate parameter, its tuples, end to end

	// widened tells equal values apart by what their types let them hold.
	widened uint64

	measures []Value // by measure.memo
	solver   *solver // the solver that may still choose its measures

	elements Elements // once counted
	counted  bool

	call func(Value) Value
}

// scalar marks integers, booleans and sets as defined. It never changes.
var scalar = &object{}

// Int returns an integer.
func Int(n int64) Value { return Value{n, scalar} }

// Bool returns a boolean.
func Bool(b bool) Value {
	if b {
		return Int(1)
	}
	return Int(0)
}

// Func returns a function of one argument. Functions are told apart by hash.
func Func(hash uint64, call func(Value) Value) Value { return Value{int64(hash), &object{call: call}} }

// Defined reports whether v is a value at all.
func (v Value) Defined() bool { return v.obj != nil }

// impossible is the result of a call that is allowed, but for which no result
// was found.
var impossible = Value{n: 1}

// Impossible reports whether v is undefined only because a call on the way to
// it had no result to give, or a number grew too large. Such a point says nothing against a candidate.
func (v Value) Impossible() bool { return v == impossible }

// Hash is equal for equal values and, within one sort, nearly never otherwise.
func (v Value) Hash() uint64 {
	if v.obj == nil {
		return 0x5bd1e995a1b2c3d4
	}
	return uint64(v.n)
}

// Exact is a Hash that also tells apart equal values with different types.
func (v Value) Exact() uint64 { return uint64(v.n) + v.obj.widened }

// Int returns the value of an integer.
func (v Value) Int() int64 { return v.n }

// True reports whether a boolean is true.
func (v Value) True() bool { return v.n != 0 }

// Ctor returns the constructor of a data value, or nil if it is not known.
func (v Value) Ctor() *typed.Ctor {
	if v.obj == nil {
		return nil
	}
	return v.obj.ctor
}

// Scrutinee returns v for a match to look at. An opaque value has no case to take.
func (v Value) Scrutinee() Value {
	if v.obj != nil && v.isOpaque() {
		return impossible
	}
	return v
}

// Field returns a field of a value whose constructor is known.
func (v Value) Field(i int) Value { return v.obj.fields[i] }

// Apply calls a function value.
func (v Value) Apply(args ...Value) Value {
	for _, arg := range args {
		if v.obj == nil || v.obj.call == nil {
			return Value{}
		}
		v = v.obj.call(arg)
	}
	return v
}

func (v Value) isOpaque() bool { return v.obj.data != nil && v.obj.ctor == nil }

// compare orders data by constructor, then by fields.
func compare(a, b Value) int {
	x, y := a.obj.ctor, b.obj.ctor
	switch {
	case x == nil || y == nil || a.n == b.n:
		return cmp.Compare(a.n, b.n)
	case x != y:
		return cmp.Compare(x.Index, y.Index)
	}
	return slices.CompareFunc(a.obj.fields, b.obj.fields, compare)
}

func has(values []Value, v Value) bool { return indexOf(values, v) >= 0 }

func indexOf(values []Value, v Value) int {
	for i, other := range values {
		if other.n == v.n {
			return i
		}
	}
	return -1
}

// union returns the values of two lists without repeats, once each. It changes neither.
func union(a, b []Value) []Value {
	if len(a) < len(b) {
		a, b = b, a
	}
	all := a
	for i, v := range b {
		if has(a, v) {
			continue
		}
		if len(all) == len(a) {
			all = append(make([]Value, 0, len(a)+len(b)-i), a...)
		}
		all = append(all, v)
	}
	return all
}

// thin returns at most limit values, evenly spread, the first and last among them.
func thin(values []Value, limit int) []Value {
	if len(values) <= limit {
		return values
	}
	kept := make([]Value, limit)
	for i := range kept {
		kept[i] = values[i*(len(values)-1)/(limit-1)]
	}
	return kept
}

// Mix combines two hashes.
func Mix(a, b uint64) uint64 {
	x := a*0x9e3779b97f4a7c15 + b + 0x632be59bd9b4e019
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// MixValues combines a hash with those of some values.
func MixValues(hash uint64, values []Value) uint64 {
	for _, v := range values {
		hash = Mix(hash, uint64(v.n))
	}
	return hash
}

// mixArguments is MixValues for a call, whose result depends on what its
// arguments may hold.
func mixArguments(hash uint64, args []Value) uint64 {
	for _, v := range args {
		hash = Mix(hash, v.Exact())
	}
	return hash
}

// rng is a random generator so small that each choice can seed its own. That
// makes a choice depend on what is chosen, and not on what was chosen before.
type rng uint64

func (r *rng) next() uint64 {
	*r = rng(Mix(uint64(*r), 1))
	return uint64(*r)
}

func (r *rng) below(n int) int { return int(r.next() % uint64(n)) }

func (r *rng) pick(values []Value) Value { return values[r.below(len(values))] }

func (r *rng) shuffle(values []Value) []Value {
	for i := len(values) - 1; i > 0; i-- {
		j := r.below(i + 1)
		values[i], values[j] = values[j], values[i]
	}
	return values
}
