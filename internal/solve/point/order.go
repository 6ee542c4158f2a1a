package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// Orders is a set of the ways in which a function's recursion might end. All
// its recursive calls must decrease in one and the same.
type Orders uint64

// AnyOrder holds every order. Two need no lexicographic comparison:
// FirstArgument, and AllArguments, in which one argument shrinks and none grows.
const (
	AnyOrder      = ^Orders(0)
	FirstArgument = Orders(1)
	AllArguments  = Orders(2)
)

// The rest of the bits are for lexicographic orders, forward and backward, and then for gaps.
const (
	maxCompared = 24
	firstGap    = 2 + 2*maxCompared
	maxGaps     = 64 - firstGap
)

// A Termination is what a dialect accepts as a proof that recursion ends.
type Termination struct {
	Lexicographic bool // arguments may be compared one after another
	Bounds        bool // the distance from an integer to a bound may shrink
	Structural    bool // data shrinks by its parts and any bounded measure, not only by a termination measure
}

// A Descent is a policy for which arguments a recursion may shrink.
type Descent int

// The policies.
const (
	OnAnyArgument Descent = iota
	OnData                // an integer with no refinement does not count down
	ToABound              // an integer may also count up to another
)

// A change is what a call does to one argument.
type change int

const (
	unordered change = iota // the sort has no order
	smaller
	same
	other
)

// Decreases returns the orders in which a call with these arguments, of the
// input's function or of one in its group, is a step down.
func (in *Input) Decreases(callee *Function, args []Value, descent Descent) Orders {
	if callee != nil && len(in.fn.decreases) > 0 && len(callee.decreases) > 0 {
		return in.decreasesAsDeclared(callee, args)
	}
	orders := in.World.decreases(in.params, in.Args, args, descent)
	if descent == ToABound && callee != nil && callee == in.fn && callee.gaps != nil {
		orders |= in.narrows(args)
	}
	return orders
}

func (in *Input) decreasesAsDeclared(callee *Function, args []Value) Orders {
	w := in.World
	f := callee.enter(w, rigid)
	defer callee.leave(f)
	if w.accepts(func() bool {
		for i, param := range callee.params {
			param.bind(args[i], f)
		}
		var changes []change
		for i := range min(len(in.fn.decreases), len(callee.decreases)) {
			changes = append(changes, callee.changeOf(w, in.fn.decl.Decreases[i].SortOf(), in.fn.decreases[i](in.frame), callee.decreases[i](f)))
		}
		return descends(changes)
	}) {
		return AnyOrder
	}
	return 0
}

func (w *World) decreases(params []*rtype, before, after []Value, descent Descent) (orders Orders) {
	var buffer [8]change
	changes := buffer[:0]
	var add func(s *rtype, before, after Value)
	add = func(s *rtype, before, after Value) {
		if s.sort.IsTuple() && before.obj.ctor != nil && before.obj.ctor == after.obj.ctor {
			for i, part := range s.args {
				add(part, before.obj.fields[i], after.obj.fields[i])
			}
		} else if c := s.changeOf(w, s.sort, before, after); c != unordered {
			if descent == OnData && c == smaller && s.plain && s.sort.Kind == typed.IntKind {
				c = other
			}
			changes = append(changes, c)
		}
	}
	for i := range min(len(before), len(after)) {
		add(params[i], before[i], after[i])
	}
	if len(changes) > 0 && changes[0] == smaller {
		orders |= FirstArgument
	}
	if slices.Contains(changes, smaller) && !slices.Contains(changes, other) {
		orders |= AllArguments
	}
	if len(changes) == 0 || !params[0].termination.Lexicographic {
		return orders
	}
	// Each argument may come first, with the rest in order or in reverse.
	forward := descends(changes)
	slices.Reverse(changes)
	backward := descends(changes)
	for i, c := range changes[:min(len(changes), maxCompared)] {
		if c == smaller || c == same && forward {
			orders |= 1 << (2 + i)
		}
		if c == smaller || c == same && backward {
			orders |= 1 << (2 + maxCompared + i)
		}
	}
	return orders
}

// descends reports whether the first argument that changes gets smaller.
func descends(changes []change) bool {
	i := slices.IndexFunc(changes, func(c change) bool { return c != same })
	return i >= 0 && changes[i] == smaller
}

func (c *Compiler) changeOf(w *World, sort *typed.Sort, before, after Value) change {
	switch sort.Kind {
	case typed.IntKind:
		switch {
		case after.n == before.n:
			return same
		case after.obj == scalar && 0 <= after.n && after.n < before.n:
			return smaller
		}
		return other
	case typed.DataKind:
		return c.changeOfData(w, before, after)
	}
	return unordered
}

func (c *Compiler) changeOfData(w *World, before, after Value) change {
	metrics := c.metricsOf(before.obj.data)
	switch {
	case !c.termination.Structural && len(metrics) == 0:
		return unordered
	case before.n == after.n:
		return same
	case c.termination.Structural && c.contains(before, after):
		return smaller
	case before.obj.data != after.obj.data:
		return other
	}
	result := other
	for _, m := range metrics {
		sizes := [2]Value{before, after}
		for i, v := range sizes {
			sizes[i] = w.try(func() Value { return m.apply(w, []Value{v}, nil) })
		}
		result = min(result, c.changeOf(w, typed.Int, sizes[0], sizes[1]))
	}
	return result
}

func (c *Compiler) contains(whole, part Value) bool {
	c.Poll()
	return slices.ContainsFunc(whole.obj.fields, func(field Value) bool {
		return field.obj.size >= part.obj.size && field.obj.data != nil && (field.n == part.n || c.contains(field, part))
	})
}

// metricsOf returns the measures by which a value of the datatype can shrink.
func (c *Compiler) metricsOf(data *typed.Data) []*measure {
	metrics, known := c.metrics[data]
	if known {
		return metrics
	}
	for _, m := range c.program.Measures {
		if len(m.Params) != 1 || m.Params[0].Sort.Data != data || m.Result.Sort.Kind != typed.IntKind {
			continue
		}
		if m.Termination || c.termination.Structural && m.Result.Where != nil && m.Group != nil {
			metrics = append(metrics, c.measure(m))
		}
	}
	c.metrics[data] = metrics
	return metrics
}
