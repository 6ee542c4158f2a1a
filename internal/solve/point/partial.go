package point

import (
	"math"
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A partial is a value that may depend on blanks. If it does not, its doubt is nil, and
// then an undefined Value means that the evaluation has gone wrong.
type partial struct {
	Value
	*doubt
}

// A blank is a part of a result that is yet to be chosen.
type blank struct{ sort *typed.Sort }

// A doubt is what is known of a value that depends on blanks.
type doubt struct {
	ctor   *typed.Ctor // if that much is known
	fields []partial

	waits *blank // otherwise, what to choose next in order to know more; nil if any will do

	// If slope is not 0, the value is slope * waits + offset. With 1 and 0 that goes for any sort.
	slope, offset int64
	least, most   int64 // of an integer
	members       int64 // that a set is sure to have

	// A truth value may name a choice at or near which it flips. If that is forced, no other makes it true.
	turn   Value
	forced bool

	lambda *lambda
}

const unbounded = math.MaxInt64 / 4

func whole(v Value) partial { return partial{Value: v} }

func waiting(on *blank) partial {
	return partial{doubt: &doubt{waits: on, least: -unbounded, most: unbounded}}
}

func newBlank(sort *typed.Sort) partial {
	p := waiting(&blank{sort})
	p.slope = 1
	return p
}

func (p partial) failed() bool   { return p.doubt == nil && !p.Defined() }
func (p partial) is(b bool) bool { return p.doubt == nil && p.Defined() && p.True() == b }

// next returns a blank that p depends on, or nil.
func (p partial) next() *blank {
	if p.doubt == nil {
		return nil
	}
	for _, field := range p.fields {
		if b := field.next(); b != nil {
			return b
		}
	}
	return p.waits
}

// head returns the constructor of a data value, or nil if it is not known.
func (p partial) head() *typed.Ctor {
	if p.doubt != nil {
		return p.ctor
	}
	return p.Ctor()
}

func (p partial) part(i int) partial {
	if p.doubt != nil {
		return p.fields[i]
	}
	return whole(p.Field(i))
}

// wholes returns the values of parts that have no doubt, or nil if some part has.
func wholes(parts []partial) []Value {
	if slices.ContainsFunc(parts, func(p partial) bool { return p.doubt != nil }) {
		return nil
	}
	values := make([]Value, len(parts))
	for i, p := range parts {
		values[i] = p.Value
	}
	return values
}

// opaqueTo returns what is known of a function of some parts: only what it waits for.
func opaqueTo(parts ...partial) partial {
	for _, p := range parts {
		if b := p.next(); b != nil {
			return waiting(b)
		}
	}
	return waiting(nil)
}

// both is && for two truth values, of which the first is not false.
func both(a, b partial) partial {
	switch {
	case a.doubt == nil, b.is(false), b.doubt != nil && !a.forced && (b.forced || a.waits == nil):
		return b
	}
	return a
}

func negation(p partial) partial {
	switch {
	case p.failed():
		return p
	case p.doubt == nil:
		return whole(Bool(!p.True()))
	}
	not := waiting(p.waits)
	not.turn = p.turn
	return not
}

// equality compares two values part by part.
func equality(a, b partial) partial {
	switch {
	case a.doubt == nil && b.doubt == nil:
		return whole(Bool(a.n == b.n))
	case a.head() != nil && b.head() != nil:
		all := whole(Bool(a.head() == b.head()))
		for i := 0; i < len(a.head().Fields) && !all.is(false); i++ {
			all = both(all, equality(a.part(i), b.part(i)))
		}
		return all
	case a.doubt == nil || a.ctor != nil:
		a, b = b, a
	}
	same := opaqueTo(a, b)
	if a.doubt != nil && a.slope == 1 && b.doubt == nil {
		same.turn, same.forced = Value{b.n - a.offset, b.obj}, true
	}
	return same
}

// line returns an integer as a doubt, even if there is none.
func (p partial) line() doubt {
	if p.doubt == nil {
		return doubt{offset: p.n, least: p.n, most: p.n}
	}
	return *p.doubt
}

// sum returns a + k * b, where some blank is in it and k is small.
func sum(a partial, k int64, b partial) partial {
	x, y, s := a.line(), b.line(), opaqueTo(a, b)
	if x.slope != 0 && y.slope == 0 { // once the rest is known, an equation will give this blank
		s = opaqueTo(b, a)
	}
	if a.doubt == nil && y.slope != 0 || b.doubt == nil && x.slope != 0 {
		s.slope, s.offset = x.slope+k*y.slope, x.offset+k*y.offset
	}
	low, high := y.least, y.most
	if k < 0 {
		low, high = high, low
	}
	if x.least > -unbounded && max(low, -low) < maxFactor {
		s.least = x.least + k*low
	}
	if x.most < unbounded && max(high, -high) < maxFactor {
		s.most = x.most + k*high
	}
	return s
}

// maxFactor keeps products of bounds from overflowing.
const maxFactor = 1 << 30

// onIntegers applies an operator to two integers, of which at least one is in doubt.
func onIntegers(op syntax.Op, a, b partial) partial {
	if op == syntax.Mul && b.doubt == nil {
		a, b = b, a
	}
	switch {
	case op == syntax.Add:
		return sum(a, 1, b)
	case op == syntax.Sub:
		return sum(a, -1, b)
	case op == syntax.Mul && a.doubt == nil && a.n != 0 && max(a.n, -a.n) < maxFactor:
		return sum(whole(Int(0)), a.n, b)
	case !op.IsComparison():
		return opaqueTo(a, b)
	}
	gap := sum(a, -1, b)
	atLeast, atMost := operate(op, Int(gap.least), Int(0)), operate(op, Int(gap.most), Int(0))
	if atLeast == atMost && (gap.least > 0 || gap.most < 0 || operate(op, Int(0), Int(0)) == atLeast) {
		return whole(atLeast)
	}
	truth := waiting(gap.waits)
	if gap.slope != 0 {
		truth.turn, truth.forced = Int(-gap.offset/gap.slope), op == syntax.Eq
	}
	return truth
}

func (p partial) knownMembers() int64 {
	if p.doubt == nil {
		return p.n
	}
	return p.members
}

// onSets applies an operator to two sets, of which at least one is in doubt.
func onSets(op syntax.Op, a, b partial) partial {
	exceeds := func(a, b partial) bool { return b.doubt == nil && a.knownMembers()&^b.n != 0 }
	result := opaqueTo(a, b)
	switch {
	case op == syntax.Add:
		result.members = a.knownMembers() | b.knownMembers()
	case op == syntax.Mul:
		result.members = a.knownMembers() & b.knownMembers()
	case op == syntax.Sub && b.doubt == nil:
		result.members = a.members &^ b.n
	case (op == syntax.Eq || op == syntax.Le || op == syntax.Lt) && exceeds(a, b), (op == syntax.Eq || op == syntax.Ge || op == syntax.Gt) && exceeds(b, a):
		return whole(Bool(false))
	}
	return result
}

// operateOnPartials applies an operator to operands of a sort. With one operand, a and b are the same.
func (w *World) operateOnPartials(op syntax.Op, sort *typed.Sort, a, b partial) partial {
	known := a.doubt == nil && b.doubt == nil
	switch {
	case op == syntax.In:
		if a.doubt == nil && (known || w.bit(a.Value)&b.members != 0) {
			return whole(Bool(w.bit(a.Value)&b.knownMembers() != 0))
		}
	case sort.Kind == typed.SetKind && known:
		return whole(operateOnSets(op, a.n, b.n))
	case known:
		return whole(operate(op, a.Value, b.Value))
	case op == syntax.Not:
		return negation(a)
	case op == syntax.Neg:
		return sum(whole(Int(0)), -1, a)
	case sort.Kind == typed.SetKind:
		return onSets(op, a, b)
	case sort.Kind == typed.IntKind:
		return onIntegers(op, a, b)
	case op == syntax.Eq:
		return equality(a, b)
	case op == syntax.Ne:
		return negation(equality(a, b))
	}
	return opaqueTo(a, b)
}
