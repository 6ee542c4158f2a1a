package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// Real results.
//
// An opaque result has no first element for `ordered (Cons x r)` to look at, and no
// guess at its measures makes `expand r = xs` true. A real one is found by narrowing.
// The result starts as a blank, and its type is evaluated on that (estimate.go). Each
// time that comes to a blank, the search tries what could stand there: each constructor,
// with blanks for its fields; the one value that an equation allows; or else the scalars
// of the arguments, in their order. It drops a partial result as soon as the type is false of it, and
// goes on with the smallest that is left. So the spec's own definitions build the result.

// Limits on finding a real result.
const (
	maxNarrowings = 400 // partial results that are evaluated
	maxInOrder    = 200 // of those, by size. Then the largest go first, since there may be too many of each size
	maxArguments  = 400 // in constructors and scalars
	maxPassedOver = 3   // results, where the choice is to vary
	maxCounted    = 4   // an integer is tried from 0 to this, if nothing else suggests it
)

// A Realism says how a compiler's Worlds give real results.
type Realism struct {
	MaxSize int // of a random input, in constructors and scalars
	Choice  Choice
}

// A Choice says which of the values that a type allows is taken for a call's result.
type Choice int

// The choices.
const (
	Smallest     Choice = iota
	OnlySmallest        // and no larger one is right for the goal itself
	Varied              // any of the first few
)

// WithRealResults returns a compiler whose Worlds run each function that has a body, and give
// a real result for a call of any other. Its work counts as c's.
func (c *Compiler) WithRealResults(r Realism) *Compiler {
	fork := c.Fork(c.goals)
	fork.realism = &r
	return fork
}

// GivesRealResults reports whether c comes from [Compiler.WithRealResults].
func (c *Compiler) GivesRealResults() bool { return c.realism != nil }

// IsTooLarge reports whether calls give real results, and those would be dear to find around this input.
func (in *Input) IsTooLarge() bool {
	return in.fn.realism != nil && roomLeft(in.fn.realism.MaxSize, in.Args) < 0
}

// roomLeft takes the size of some values from room. It stops once that is negative, since a value may share its parts.
func roomLeft(room int, values []Value) int {
	for _, v := range values {
		if room--; room >= 0 && !isNumeral(v.obj.data) {
			room = roomLeft(room, v.obj.fields)
		}
	}
	return room
}

// isNumeral reports whether a datatype holds nothing but itself, as Peano's numbers do.
func isNumeral(d *typed.Data) bool {
	return d != nil && !slices.ContainsFunc(d.Ctors, func(c *typed.Ctor) bool {
		return len(c.Fields) > 1 || len(c.Fields) == 1 && c.Fields[0].Sort.Data != d
	})
}

// An atom is a part of an argument that is a numeral, or no data.
type atom struct {
	Value
	sort *typed.Sort
}

func appendAtoms(atoms []atom, v Value, sort *typed.Sort) []atom {
	if sort.Kind != typed.DataKind || isNumeral(sort.Data) {
		if slices.ContainsFunc(atoms, func(a atom) bool { return a.n == v.n && a.sort.Equal(sort) }) {
			return atoms
		}
		return append(atoms, atom{v, sort})
	}
	if ctor := v.Ctor(); ctor != nil {
		for i, field := range ctor.FieldSorts(sort) {
			atoms = appendAtoms(atoms, v.Field(i), field)
		}
	}
	return atoms
}

// A narrowing is the search for one result.
type narrowing struct {
	estimator
	rng
	result *rtype
	room   int      // a result is not expected to have more constructors
	bySize [][]step // those that are yet to be taken
}

// A step is a choice for one blank of a partial result.
type step struct {
	from   partial
	blank  *blank
	choice partial
}

// realResult returns a value of the result type, whose parameters f binds.
func (fn *Function) realResult(f *frame, args []Value, key uint64) Value {
	if roomLeft(maxArguments, args) < 0 {
		return impossible
	}
	n := &narrowing{estimator: estimator{unit: fn.unit, frame: f}, rng: f.w.rng(key), result: fn.result}
	for i, arg := range args {
		n.atoms, n.room = appendAtoms(n.atoms, arg, fn.params[i].sort), n.room+2*arg.obj.size+1
	}
	passed := 0
	if fn.realism.Choice == Varied {
		passed = n.below(1 + maxPassedOver)
	}
	return n.search(passed)
}

// IsSmallest reports whether no value that the goal's type allows is found to be smaller than v.
func (in *Input) IsSmallest(v Value) bool {
	var smallest Value
	if in.IsExample() || in.fn.realism.Choice == Varied { // a call would give another
		smallest = in.fn.realResult(in.frame.clone(), in.Args, 0)
	} else {
		smallest = in.Recur(in.Args, 0)
	}
	return !smallest.Defined() || v.obj.size <= smallest.obj.size
}

// IsVacuous reports whether the goal's type plainly allows any result at this input, as it does
// where a premise is false. From then on such an input has no size.
func (in *Input) IsVacuous() bool {
	x := estimator{unit: in.result.unit, frame: in.frame, fuel: fuelPerEstimate}
	truth, _ := x.fits(in.result, newBlank(in.result.sort), nil)
	in.vacuous = truth.is(true) && in.fn.demands == nil && !slices.ContainsFunc(in.result.args, func(arg *rtype) bool { return !arg.plain })
	return in.vacuous
}

// search passes over so many results, if there are more.
func (n *narrowing) search(passed int) Value {
	found := impossible
	n.bySize = [][]step{{{choice: n.open(n.result.sort)}}}
	for tries, limit := 0, maxNarrowings; tries < limit; tries++ {
		size := n.nextSize(tries < maxInOrder)
		if size < 0 {
			break
		}
		last := len(n.bySize[size]) - 1
		s := n.bySize[size][last]
		n.bySize[size] = n.bySize[size][:last]
		switch p := n.take(s); {
		case p.doubt != nil:
			n.branch(p, size)
		case p.Defined() && n.frame.w.try(func() Value { return Bool(n.result.check(p.Value, n.frame)) }) == Bool(true):
			if found, limit, passed = p.Value, min(limit, tries+maxNarrowings/8), passed-1; passed < 0 {
				return found
			}
		}
	}
	return found
}

// nextSize returns the least or the greatest size that has a step, or -1.
func (n *narrowing) nextSize(least bool) int {
	next := -1
	for size, steps := range n.bySize {
		if len(steps) > 0 && (next < 0 || !least && size <= n.room) {
			next = size
		}
	}
	return next
}

// open returns the partial value of which only the sort is known.
func (n *narrowing) open(sort *typed.Sort) partial {
	if sort.Kind == typed.DataKind && len(sort.Data.Ctors) == 1 && n.Constructor(sort.Data.Ctors[0]).recursion == 0 {
		return n.opened(sort.Data.Ctors[0], sort)
	}
	return newBlank(sort)
}

func (n *narrowing) opened(ctor *typed.Ctor, sort *typed.Sort) partial {
	return n.construct(ctor, xslices.Map(ctor.FieldSorts(sort), n.open))
}

// take returns the partial result after a step. It fails if that breaks a constructor's type.
func (n *narrowing) take(s step) partial {
	var fill func(p partial) (partial, bool)
	fill = func(p partial) (partial, bool) {
		if p.doubt == nil || p.ctor == nil {
			return s.choice, p.next() == s.blank
		}
		for i, field := range p.fields {
			if filled, ok := fill(field); ok && filled.failed() {
				return filled, true
			} else if ok {
				return n.construct(p.ctor, slices.Replace(slices.Clone(p.fields), i, i+1, filled)), true
			}
		}
		return p, false
	}
	p, _ := fill(s.from)
	return p
}

// branch queues the steps from a partial result, unless its type is false of it already.
func (n *narrowing) branch(p partial, size int) {
	n.Poll()
	n.fuel = fuelPerEstimate
	truth, _ := n.fits(n.result, p, nil)
	if truth.failed() || truth.is(false) {
		return
	}
	if truth.next() == nil {
		truth = waiting(p.next())
	}
	for _, choice := range slices.Backward(n.choices(truth.doubt)) {
		larger := size
		if choice.doubt != nil {
			larger++
		}
		if larger == len(n.bySize) {
			n.bySize = append(n.bySize, nil)
		}
		n.bySize[larger] = append(n.bySize[larger], step{p, truth.waits, choice})
	}
}

// choices returns what to try for the blank that a truth value waits for, the likeliest first.
func (n *narrowing) choices(truth *doubt) []partial {
	sort, w := truth.waits.sort, n.frame.w
	if truth.forced {
		return []partial{whole(truth.turn)}
	}
	var values []Value
	for _, a := range n.atoms {
		if a.sort.Equal(sort) {
			values = append(values, a.Value)
		}
	}
	if n.realism.Choice == Varied {
		n.shuffle(values)
	}
	switch sort.Kind {
	case typed.DataKind:
		built := xslices.Map(sort.Data.Ctors, func(ctor *typed.Ctor) partial { return n.opened(ctor, sort) })
		if sort.Equal(n.result.sort) {
			return built
		}
		built = slices.DeleteFunc(built, func(p partial) bool { return p.doubt == nil && has(values, p.Value) })
		return append(xslices.Map(values, whole), built...)
	case typed.BoolKind:
		values = n.shuffle(w.representatives(sort))
	case typed.StringKind:
		values = appendNew(values, w.strings)
	case typed.IntKind:
		if at := truth.turn; at.Defined() {
			values = appendNew(values, []Value{at, Int(at.n + 1), Int(at.n - 1)})
		}
		for i := range int64(1 + maxCounted) {
			values = appendNew(values, []Value{Int(i)})
		}
	}
	return xslices.Map(values, whole)
}

// adopt returns a real value of another World as one of w's.
func (c *Compiler) adopt(w *World, v Value) Value {
	if c.Poll(); v.Ctor() == nil {
		return v
	}
	return c.Constructor(v.Ctor()).Build(w, xslices.Map(v.obj.fields, func(field Value) Value { return c.adopt(w, field) }))
}
