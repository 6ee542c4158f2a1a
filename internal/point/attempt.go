package point

import (
	"slices"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// An attempt solves a refinement for its unknowns: scalars, constructors and
// the measures of opaque values.
//
// It runs the code that builds the value and tests the formulas. That code
// asks for each unknown as it meets it. At the first one that has no value
// yet, the attempt tries each likely value in turn and runs the code again.
// Most unknowns are fixed by an equation, and then one run is enough.
type attempt struct {
	w       *World
	build   func() Value
	choices []choice
	runs    int

	// The pools of opaque values are dear, and depend only on the choices that
	// the run has read so far, of which trail is the hash.
	trail   uint64
	opaques []remembered

	assuming bool // a refinement is being made true, and not just tested
	missing  bool // this run met an unknown that has no value
	needed   unknown
	failed   bool // before that, a formula was false

	offer    Value // the value that an equation gives to the measure at offerFor
	offerFor *typed.MeasureCall

	observing    bool
	observations []observation
}

// An unknown is a value to be chosen.
type unknown struct {
	key, salt uint64
	kind      typed.Kind // VarKind means one of pool
	pool      []Value    // for a set, what it may hold
	keep      bool       // the World must remember the choice
	call      *typed.MeasureCall
}

type remembered struct {
	key uint64
	obj *object
}

type choice struct {
	key   uint64
	value Value
	keep  bool
}

// An observation is the operands that an operator met.
type observation struct {
	at          *typed.Prim
	left, right int64
}

// maxRuns bounds the search for one value.
const maxRuns = 300

// solve returns a value of build for which no required formula is false, or
// the undefined value.
func (w *World) solve(build func() Value) Value {
	outer, stuck, moot, blind := w.attempt, w.stuck, w.moot, w.blind
	a := &attempt{w: w, build: build}
	w.attempt = a
	v := a.search()
	w.attempt, w.stuck, w.moot, w.blind = outer, stuck, moot, blind
	for _, c := range a.choices {
		if c.keep && v.Defined() {
			w.facts[c.key] = c.value
		}
	}
	*a = attempt{}
	return v
}

func (a *attempt) run() Value {
	a.runs++
	a.trail = 0
	a.missing, a.failed, a.w.stuck, a.w.blind = false, false, false, false
	v := a.build()
	a.require(!a.w.stuck && !a.w.blind)
	return v
}

func (a *attempt) search() Value {
	v := a.run()
	switch {
	case a.failed:
		return Value{}
	case !a.missing:
		return v
	}
	needed, made := a.needed, len(a.choices)
	for _, candidate := range a.candidates(needed) {
		if a.runs >= maxRuns {
			break
		}
		a.choices = append(a.choices[:made], choice{needed.key, candidate, needed.keep})
		if v := a.search(); v.Defined() {
			return v
		}
	}
	return Value{}
}

// isGuessing reports whether values now computed rest on a dummy.
func (a *attempt) isGuessing() bool { return a != nil && (a.missing || a.observing) }

func (a *attempt) isAssuming() bool { return a != nil && a.assuming }

func (a *attempt) invented(v Value) bool { return v.obj.inventor == a }

func (a *attempt) require(holds bool) { a.failed = a.failed || !holds && !a.missing }

func (a *attempt) observe(at *typed.Prim, left, right int64) {
	if a != nil && a.observing {
		a.observations = append(a.observations, observation{at, left, right})
	}
}

// assume requires a refinement, and uses its equations to fix unknowns.
func (a *attempt) assume(conjuncts []conjunct, f *frame) {
	a.assuming = true
	defer func() { a.assuming = false }()
	for _, c := range conjuncts {
		if (a.missing || a.failed) && !a.observing {
			return
		}
		for _, eq := range c.equations {
			if a.missing || a.observing {
				break
			}
			if v := eq.value(f); !a.missing && !a.w.stuck {
				a.offer, a.offerFor = v, eq.call
				eq.measure(f)
				a.offerFor = nil
			}
			a.missing = false
		}
		granted := a.w.granted
		if c.promises && granted == consult && !a.isGuessing() {
			a.w.granted = promise
		}
		a.require(c.test(f).True())
		a.w.granted = granted
	}
}

// fact returns the value of an unknown. If it is open, the attempt under way
// may choose it. If not, it is random, but the same each time.
func (w *World) fact(u unknown, open bool) Value {
	if u.keep {
		if v, ok := w.facts[u.key]; ok {
			return v
		}
	}
	if a := w.attempt; a != nil && open {
		return a.choose(u)
	}
	d := w.dice(u.key + u.salt)
	switch {
	case u.kind == typed.BoolKind:
		return Bool(d.below(2) == 0)
	case u.kind == typed.SetKind:
		return Int(w.setOf(u.pool) & int64(d.next()))
	case u.kind == typed.VarKind && len(u.pool) > 0:
		return d.pick(u.pool)
	}
	return Int(int64(d.below(9) - 2))
}

func (a *attempt) choose(u unknown) Value {
	for _, c := range a.choices {
		if c.key == u.key {
			a.trail = Mix(a.trail, uint64(c.value.n))
			return c.value
		}
	}
	switch {
	case a.missing:
	case u.call != nil && u.call == a.offerFor:
		a.choices = append(a.choices, choice{u.key, a.offer, u.keep})
		a.trail = Mix(a.trail, uint64(a.offer.n))
		return a.offer
	default:
		a.missing, a.needed = true, u
	}
	if u.kind == typed.VarKind && len(u.pool) > 0 {
		return u.pool[0]
	}
	return Int(0)
}

// probe returns what the operators meet when an unknown has the value n.
func (a *attempt) probe(u unknown, n int64) []observation {
	made := len(a.choices)
	a.choices = append(a.choices, choice{key: u.key, value: Int(n)})
	a.observing, a.observations = true, nil
	a.run()
	a.observing, a.choices = false, a.choices[:made]
	return a.observations
}

// candidates lists likely values for an unknown, in random order.
func (a *attempt) candidates(u unknown) []Value {
	d := a.w.dice(u.key)
	switch u.kind {
	case typed.BoolKind:
		return d.shuffle([]Value{Bool(false), Bool(true)})
	case typed.VarKind:
		return d.shuffle(slices.Clone(u.pool))
	case typed.SetKind:
		return a.likelySets(u, d)
	}
	return a.likelyInts(u, d)
}

// likelyInts finds where each comparison flips, were it linear in the unknown,
// and offers the numbers at and around those places.
func (a *attempt) likelyInts(u unknown, d dice) []Value {
	at0, at1 := a.probe(u, 0), a.probe(u, 1)
	var roots, moduli []int64
	for i, first := range at0 {
		// A branch may have gone the other way, so look for the same operator.
		j := min(i, len(at1))
		for j < len(at1) && at1[j].at != first.at {
			j++
		}
		if j == len(at1) {
			continue
		}
		gap := first.left - first.right
		switch slope := at1[j].left - at1[j].right - gap; {
		case slope == 0:
		case first.at.Op == syntax.Mod && first.right > 0:
			moduli = append(moduli, first.right)
		case first.at.Op.IsComparison() && first.at.Args[0].SortOf().Kind == typed.IntKind:
			roots = append(roots, -gap/slope)
		}
	}
	var near, far []Value
	for _, root := range roots {
		step := int64(2 + d.below(4))
		near = appendNew(near, []Value{Int(root), Int(root + 1), Int(root - 1), Int(root + step), Int(root - step)})
		for _, m := range moduli {
			far = appendNew(far, []Value{Int(root / m * m), Int(root/m*m + m), Int(root/m*m - m)})
		}
	}
	// A measure is nearly always a size, and bound by linear formulas.
	rest := []Value{Int(0), Int(1), Int(2)}
	if u.call == nil {
		rest = slices.Clone(a.w.ints)
	}
	return appendNew(appendNew(d.shuffle(near), far), d.shuffle(rest))
}

// likelySets offers the sets that the formula compares, their differences, and
// a few at random, each cut down to what the unknown may hold.
func (a *attempt) likelySets(u unknown, d dice) []Value {
	all := a.w.setOf(u.pool)
	sets := []Value{Int(all)}
	for _, seen := range a.probe(u, 0) {
		if seen.at.Op.IsComparison() && seen.at.Args[0].SortOf().Kind == typed.SetKind {
			sets = appendNew(sets, []Value{Int(all & seen.left), Int(all & seen.right), Int(all & (seen.left ^ seen.right))})
		}
	}
	for _, set := range sets[max(0, len(sets)-3):] {
		sets = appendNew(sets, []Value{Int(set.n & int64(d.next()))})
	}
	return appendNew(d.shuffle(sets), []Value{Int(0)})
}

// appendNew appends, in order, the values of more that list lacks.
func appendNew(list, more []Value) []Value {
	for _, v := range more {
		if !has(list, v) {
			list = append(list, v)
		}
	}
	return list
}
