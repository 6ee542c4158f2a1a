package tdpe

import (
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// The budget of one recursion, for calls that known values alone do not lead to.
const (
	speculationBudget = 512     // each such call costs one
	repeatCost        = 32      // or this, if another branch has unfolded the same
	speculationWork   = 200_000 // unfoldings of any kind, from the first such call on
)

// A recursion is all the activations that come from one outermost call.
type recursion struct {
	start       int // the count of unfoldings when it began
	speculating int // and when it first drew on the budget
	spent       int
	seen        map[string]bool // the known arguments of the calls that drew on it
}

// A callKey is a function, and which of its arguments are known. It tells
// constructors apart, so that an interpreter's `While` can become a loop while
// the rest of the program that it interprets is unfolded.
type callKey struct {
	fn    *typed.Func
	heads string
}

func keyOf(f *typed.Func, args []leaf) callKey {
	heads := make([]byte, 0, 32)
	for _, arg := range args {
		switch d, ok := peek(arg.value).(*data); {
		case ok:
			heads = append(strconv.AppendInt(heads, int64(d.ctor.Index), 10), ' ')
		case isKnown(arg.value):
			heads = append(heads, '!')
		default:
			heads = append(heads, '?')
		}
	}
	return callKey{f, string(heads)}
}

func isKnown(v value) bool {
	switch peek(v).(type) {
	case *node, *thunk:
		return false
	}
	return true
}

// A positions is a set of arguments: it has an element for each leaf.
type positions []bool

// enclosingLoop returns the loop that can be called in place of a, if any. If
// there ought to be one, it starts the attempt again.
func (s *specializer) enclosingLoop(a *activation) *activation {
	speculative := false
	for outer := a.outer; outer != nil; outer = outer.outer {
		if outer.key.fn != a.key.fn {
			continue
		}
		if outer.loop != nil && !slices.Contains(s.differences(outer, a), true) {
			return outer
		}
		if outer.loop == nil && outer.block == s.block {
			continue
		}
		speculative = true
		if s.comesRound(outer, a) && s.generalize(outer, s.differences(outer, a)) {
			panic(bailout{})
		}
	}
	if speculative && !s.afford(a) && s.generalizeRunaway(a) {
		panic(bailout{})
	}
	return nil
}

// differences returns the arguments of a that outer does not stand for.
func (s *specializer) differences(outer, a *activation) positions {
	differ := make(positions, len(a.args))
	for i, arg := range a.args {
		isParam := outer.loop != nil && outer.unknown[i]
		differ[i] = !isParam && !s.alike(outer.args[i].value, arg.value, false)
	}
	return differ
}

// comesRound reports whether a knows nothing that outer did not.
func (s *specializer) comesRound(outer, a *activation) bool {
	for i, arg := range a.args {
		_, wasScalar := peek(outer.args[i].value).(scalar)
		_, isNode := peek(arg.value).(*node)
		isParam := outer.loop != nil && outer.unknown[i]
		if !isParam && (!wasScalar || !isNode) && !s.alike(outer.args[i].value, arg.value, true) {
			return false
		}
	}
	return true
}

// maxCompared bounds the parts of two arguments that are compared. Larger
// values that are not the same object count as different, which is safe.
const maxCompared = 64

// alike reports whether two values are the same or, if loosely is set, the same
// but for their unknown parts.
func (s *specializer) alike(x, y value, loosely bool) bool {
	fuel := maxCompared
	var alike func(x, y value) bool
	alike = func(x, y value) bool {
		x, y = peek(x), peek(y)
		if fuel--; x == y || fuel < 0 {
			return x == y
		}
		switch x := x.(type) {
		case scalar:
			y, ok := y.(scalar)
			return ok && sameScalar(x, y)
		case *data:
			y, ok := y.(*data)
			return ok && x.ctor == y.ctor && slices.EqualFunc(x.fields, y.fields, alike)
		case *closure:
			y, ok := y.(*closure)
			return ok && x.fn == y.fn && x.env.vars == y.env.vars && slices.EqualFunc(x.args, y.args, alike)
		}
		return loosely && !isKnown(x) && !isKnown(y)
	}
	s.tick()
	return alike(x, y)
}

// sameScalar allows for a polymorphic recursion, where the sorts may differ.
func sameScalar(x, y scalar) bool {
	a, aIsInt := x.Value.(eval.Int)
	b, bIsInt := y.Value.(eval.Int)
	return x == y || aIsInt && bIsInt && a.Cmp(b) == 0
}

// generalize notes that calls like a must be loops, over the given arguments at
// least. It reports whether that is news.
func (s *specializer) generalize(a *activation, over positions) bool {
	old := s.loops[a.key]
	over = slices.Clone(over)
	for i := range old {
		over[i] = over[i] || old[i]
	}
	if !slices.Contains(over, true) {
		// A function needs a parameter, and one that is unknown costs nothing.
		over[max(0, slices.IndexFunc(a.args, func(arg leaf) bool { return !isKnown(arg.value) }))] = true
	}
	s.loops[a.key] = over
	return !slices.Equal(old, over)
}

// afford draws on the budget of a's recursion, and reports whether there was enough.
func (s *specializer) afford(a *activation) bool {
	r := a.recursion
	if r.seen == nil {
		r.seen, r.speculating = map[string]bool{}, s.unfoldings
	}
	if known := fingerprint(a); r.seen[known] {
		r.spent += repeatCost
	} else {
		r.spent, r.seen[known] = r.spent+1, true
	}
	return r.spent <= speculationBudget && s.unfoldings-r.speculating <= speculationWork
}

// fingerprint is the same for calls with the same known arguments. It is a
// guess that guides the budget, and nothing else depends on it.
func fingerprint(a *activation) string {
	var b strings.Builder
	b.WriteString(nameOf(a.key.fn) + a.key.heads)
	for _, arg := range a.args {
		switch v := peek(arg.value).(type) {
		case scalar:
			b.WriteString(" " + v.String())
		case *data:
			b.WriteString(" #" + strconv.Itoa(v.serial))
		case *closure:
			b.WriteString(" #" + strconv.Itoa(v.serial))
		}
	}
	return b.String()
}

// generalizeRunaway picks the loop to make when a's recursion has run out of
// budget: that of the call that has recurred most, over what changes in it. It
// reports whether that is news.
func (s *specializer) generalizeRunaway(a *activation) bool {
	calls := map[callKey][]*activation{}
	var most []*activation
	for outer := a; outer != nil; outer = outer.outer {
		if calls[outer.key] = append(calls[outer.key], outer); len(calls[outer.key]) > len(most) {
			most = calls[outer.key]
		}
	}
	last := most[0]
	if len(most) > 1 {
		if changing := s.differences(most[1], last); s.generalize(last, changing) {
			// The calls that led up to it, such as one with an empty accumulator, can share the loop.
			for outer := last.outer; outer != nil; outer = outer.outer {
				if outer.key.fn == last.key.fn && subset(s.differences(outer, last), changing) {
					s.generalize(outer, changing)
				}
			}
			return true
		}
	}
	return s.generalize(last, slices.Repeat(positions{true}, len(last.args)))
}

func subset(some, all positions) bool {
	for i := range some {
		if some[i] && !all[i] {
			return false
		}
	}
	return true
}
