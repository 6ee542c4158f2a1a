// Package bank enumerates terms bottom-up, by size, and keeps one of each:
// terms that agree on every point are the same term to it.
//
// A level (the terms of one sort and size) is built only when a larger term
// asks for it. So an operator whose result nobody needs costs nothing.
package bank

// A Sort is a simple type or a grammar's nonterminal, numbered by the caller.
type Sort int

// A Value is what a term gives at one point. The zero Value is undefined.
type Value interface {
	Defined() bool
	Hash() uint64
}

// An Op is a production: a variable, a literal, an operator or a function.
type Op[V Value] struct {
	ID   int // for the caller
	Args []Sort
	Cost int // at least 1

	// Commutative lets the bank skip the mirror image of an application.
	Commutative bool

	// Apply gives the result at a point from defined arguments, or the zero
	// Value. It must not keep args.
	Apply func(point int, args []V) V

	// Admits, if set, is asked about each longer prefix of the arguments, so
	// that a bad one is dropped before the rest are chosen.
	Admits func(prefix []*Term[V]) bool
}

// A Term is an Op with its arguments, and its value at each point.
type Term[V Value] struct {
	Op     *Op[V]
	Args   []*Term[V]
	Size   int
	Values []V
}

// Config describes a bank.
type Config[V Value] struct {
	// Ops gives the productions of a sort that may head a term of this size.
	// Of two equal terms of one size, the one from the earlier Op is kept.
	Ops func(sort Sort, size int) []*Op[V]

	// Points is how many points there are. A term that is undefined at one of
	// the first Required is dropped.
	Points, Required int

	// Observe, if set, stands in for a defined value's Hash, so that terms can
	// be one although their values differ in ways that do not matter.
	Observe func(point int, v V) uint64

	// Keep, if set, is asked before a new term is stored. Once it refuses, the
	// level ends with the terms that it has.
	Keep func(sort Sort) bool

	// Tick is told of work done, in evaluations. Once it returns false the
	// bank stops for good.
	Tick func(work int) bool
}

// A Bank holds the levels built so far.
type Bank[V Value] struct {
	config  Config[V]
	levels  map[level][]*Term[V]
	seen    map[signature]struct{}
	fills   map[fill]bool
	stopped bool
}

// A fill is a question to fillable: the last arguments of an Op, and their size.
type fill struct {
	first        *Sort
	count, total int
}

type level struct {
	sort Sort
	size int
}

type signature struct {
	sort Sort
	hash uint64
}

// New returns an empty bank.
func New[V Value](config Config[V]) *Bank[V] {
	return &Bank[V]{config: config, levels: map[level][]*Term[V]{}, seen: map[signature]struct{}{}, fills: map[fill]bool{}}
}

// Stopped reports whether Tick has stopped the bank.
func (b *Bank[V]) Stopped() bool { return b.stopped }

func (b *Bank[V]) tick(work int) bool {
	b.stopped = b.stopped || !b.config.Tick(work)
	return !b.stopped
}

// Terms returns the terms of a sort and size that differ from each other and
// from all smaller ones.
func (b *Bank[V]) Terms(sort Sort, size int) []*Term[V] {
	terms, built := b.levels[level{sort, size}]
	if built || size < 1 {
		return terms
	}
	b.Terms(sort, size-1)
	values := make([]V, b.config.Points)
	var operands []V
	b.Scan(sort, size, func(op *Op[V], args []*Term[V]) bool {
		key := signature{sort: sort}
		for point := range values {
			values[point], operands = Apply(op, args, point, operands)
			if point < b.config.Required && !values[point].Defined() {
				return b.tick(point)
			}
		}
		for point, v := range values {
			hash := v.Hash()
			if b.config.Observe != nil && v.Defined() {
				hash = b.config.Observe(point, v)
			}
			key.hash = (key.hash ^ key.hash>>29 + hash + 1) * 0x9e3779b97f4a7c15
		}
		if _, twin := b.seen[key]; !twin {
			if b.config.Keep != nil && !b.config.Keep(sort) {
				return false
			}
			b.seen[key] = struct{}{}
			terms = append(terms, &Term[V]{op, append([]*Term[V](nil), args...), size, values})
			values = make([]V, len(values))
		}
		return b.tick(len(values))
	})
	b.levels[level{sort, size}] = terms
	return terms
}

// Apply evaluates op on args at one point. It returns scratch for reuse.
func Apply[V Value](op *Op[V], args []*Term[V], point int, scratch []V) (V, []V) {
	scratch = scratch[:0]
	for _, arg := range args {
		if !arg.Values[point].Defined() {
			return arg.Values[point], scratch
		}
		scratch = append(scratch, arg.Values[point])
	}
	return op.Apply(point, scratch), scratch
}

// Scan visits each application of a sort and size without evaluating or
// keeping it, until visit returns false. That is far cheaper than Terms where
// most candidates fail at their first point. The visitor must not keep args.
func (b *Bank[V]) Scan(sort Sort, size int, visit func(op *Op[V], args []*Term[V]) bool) {
	b.ScanOps(b.config.Ops(sort, size), size, visit)
}

// ScanOps is Scan with other productions at the root.
func (b *Bank[V]) ScanOps(ops []*Op[V], size int, visit func(op *Op[V], args []*Term[V]) bool) {
	for _, op := range ops {
		left := size - op.Cost
		if left < len(op.Args) || len(op.Args) == 0 && left > 0 {
			continue
		}
		if !b.extend(op, make([]*Term[V], 0, len(op.Args)), left, visit) {
			return
		}
	}
}

// Past this size a bank must be sparse, and looking through its empty levels is most of its work.
const maxUncounted = 24

// extend chooses the remaining arguments of op so that their sizes sum to left.
func (b *Bank[V]) extend(op *Op[V], args []*Term[V], left int, visit func(*Op[V], []*Term[V]) bool) bool {
	next := len(args)
	if next == len(op.Args) {
		return b.tick(1) && visit(op, args)
	}
	smallest, largest := 1, left-(len(op.Args)-next-1)
	if next == len(op.Args)-1 {
		smallest = left
	}
	for size := largest; size >= smallest; size-- {
		if op.Commutative && next == 0 && 2*size < left {
			break
		}
		if left > maxUncounted && !b.tick(1) {
			return false
		}
		if !b.fillable(op.Args[next+1:], left-size) {
			continue
		}
		terms := b.Terms(op.Args[next], size)
		if op.Commutative && next == 1 && size == args[0].Size {
			for len(terms) > 0 && terms[0] != args[0] {
				terms = terms[1:]
			}
		}
		for _, term := range terms {
			longer := append(args, term)
			if op.Admits != nil && b.tick(1) && !op.Admits(longer) {
				continue
			}
			if !b.extend(op, longer, left-size, visit) {
				return false
			}
		}
	}
	return !b.stopped
}

// fillable reports whether there are terms of these sorts whose sizes sum to
// total. Asking first saves building a large level for nothing.
func (b *Bank[V]) fillable(sorts []Sort, total int) bool {
	switch len(sorts) {
	case 0:
		return total == 0
	case 1:
		return len(b.Terms(sorts[0], total)) > 0
	}
	// Unless it is remembered this takes exponential time, with no Tick.
	key := fill{&sorts[0], len(sorts), total}
	found, known := b.fills[key]
	if !known {
		for size := 1; size <= total-len(sorts)+1 && !found; size++ {
			found = len(b.Terms(sorts[0], size)) > 0 && b.fillable(sorts[1:], total-size)
		}
		b.fills[key] = found
	}
	return found
}
