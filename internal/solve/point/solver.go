package point

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A solver solves a refinement for its unknowns: scalars, constructors and
// the measures of opaque values.
//
// It runs the code that builds the value and tests the formulas. That code
// asks for each unknown as it meets it. At the first one that has no value
// yet, the solver tries each likely value in turn and runs the code again.
// Most unknowns are fixed by an equation, and then one run is enough.
type solver struct {
	w       *World
	build   func() Value
	choices []choice
	runs    int

	// The pools of opaque values are dear, and depend only on the choices that
	// the run has read so far, of which choicesRead is the hash.
	choicesRead uint64
	opaques     []remembered

	assuming bool // a refinement is being made true, and not just tested
	missing  bool // this run met an unknown that has no value
	needed   unknown
	failed   bool // before that, a formula was false

	offer    Value // the value that an equation gives to the measure at offerFor
	offerFor *typed.MeasureCall

	observing    bool
	observations []observation
	violations   int     // the formulas that have been false
	misplaced    []Value // those for which the body of a `forall` was false, while observing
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
	outer, stuck, vacuous, sawOpaque := w.solver, w.stuck, w.vacuous, w.sawOpaque
	sv := &solver{w: w, build: build}
	w.solver = sv
	v := sv.search()
	w.solver, w.stuck, w.vacuous, w.sawOpaque = outer, stuck, vacuous, sawOpaque
	for _, c := range sv.choices {
		if c.keep && v.Defined() {
			w.facts[c.key] = c.value
		}
	}
	*sv = solver{}
	return v
}

func (sv *solver) run() Value {
	sv.runs++
	sv.choicesRead = 0
	sv.missing, sv.failed, sv.w.stuck, sv.w.sawOpaque = false, false, false, false
	v := sv.build()
	sv.require(!sv.w.stuck && !sv.w.sawOpaque)
	return v
}

func (sv *solver) search() Value {
	v := sv.run()
	switch {
	case sv.failed:
		return Value{}
	case !sv.missing:
		return v
	}
	needed, made := sv.needed, len(sv.choices)
	for _, candidate := range sv.candidates(needed) {
		if sv.runs >= maxRuns {
			break
		}
		sv.choices = append(sv.choices[:made], choice{needed.key, candidate, needed.keep})
		if v := sv.search(); v.Defined() {
			return v
		}
	}
	return Value{}
}

// isProvisional reports whether values now computed rest on a dummy.
func (sv *solver) isProvisional() bool { return sv != nil && (sv.missing || sv.observing) }

func (sv *solver) isAssuming() bool { return sv != nil && sv.assuming }

func (sv *solver) invented(v Value) bool { return v.obj.solver == sv }

func (sv *solver) require(holds bool) {
	if !holds {
		sv.failed = sv.failed || !sv.missing
		sv.violations++
	}
}

func (sv *solver) observe(at *typed.Prim, left, right int64) {
	if sv != nil && sv.observing {
		sv.observations = append(sv.observations, observation{at, left, right})
	}
}

// assume requires a refinement, and uses its equations to fix unknowns.
func (sv *solver) assume(conjuncts []conjunct, f *frame) {
	defer func(outer bool) { sv.assuming = outer }(sv.assuming)
	sv.assuming = true
	for _, c := range conjuncts {
		if (sv.missing || sv.failed) && !sv.observing {
			return
		}
		if c.instances != nil {
			c.instances(sv, f)
			continue
		}
		for _, eq := range c.equations {
			if sv.missing || sv.observing {
				break
			}
			if v := eq.value(f); !sv.missing && !sv.w.stuck {
				sv.offer, sv.offerFor = v, eq.call
				eq.measure(f)
				sv.offerFor = nil
			}
			sv.missing = false
		}
		mode := sv.w.mode
		if c.abstract && mode == lookUp && !sv.isProvisional() {
			sv.w.mode = recordTrue
		}
		sv.require(c.test(f).True())
		sv.w.mode = mode
	}
}

// fact returns the value of an unknown. If it is open, the solver under way
// may choose it. If not, it is random, but the same each time.
func (w *World) fact(u unknown, open bool) Value {
	if u.keep {
		if v, ok := w.facts[u.key]; ok {
			return v
		}
	}
	if sv := w.solver; sv != nil && open {
		return sv.choose(u)
	}
	r := w.rng(u.key + u.salt)
	switch {
	case u.kind == typed.BoolKind:
		return Bool(r.below(2) == 0)
	case u.kind == typed.SetKind:
		return Int(w.setOf(u.pool) & int64(r.next()))
	case u.kind == typed.VarKind && len(u.pool) > 0:
		return r.pick(u.pool)
	}
	return Int(int64(r.below(9) - 2))
}

// chosen returns the value that an unknown has been given, or that an equation now gives it; or the undefined value.
func (sv *solver) chosen(u unknown) (v Value) {
	if i := slices.IndexFunc(sv.choices, func(c choice) bool { return c.key == u.key }); i >= 0 {
		v = sv.choices[i].value
	} else if !sv.missing && u.call != nil && u.call == sv.offerFor {
		v, sv.choices = sv.offer, append(sv.choices, choice{u.key, sv.offer, u.keep})
	} else {
		return Value{}
	}
	sv.choicesRead = Mix(sv.choicesRead, uint64(v.n))
	return v
}

func (sv *solver) choose(u unknown) Value {
	if v := sv.chosen(u); v.Defined() {
		return v
	}
	if !sv.missing {
		sv.missing, sv.needed = true, u
	}
	if u.kind == typed.VarKind && len(u.pool) > 0 {
		return u.pool[0]
	}
	return Int(0)
}

// probe returns what the operators meet when an unknown has the value n.
func (sv *solver) probe(u unknown, n int64) []observation {
	made := len(sv.choices)
	sv.choices = append(sv.choices, choice{key: u.key, value: Int(n)})
	sv.observing, sv.observations, sv.misplaced = true, nil, nil
	sv.run()
	sv.observing, sv.choices = false, sv.choices[:made]
	return sv.observations
}

// candidates lists likely values for an unknown, in random order.
func (sv *solver) candidates(u unknown) []Value {
	r := sv.w.rng(u.key)
	switch u.kind {
	case typed.BoolKind:
		return r.shuffle([]Value{Bool(false), Bool(true)})
	case typed.VarKind:
		return r.shuffle(slices.Clone(u.pool))
	case typed.SetKind:
		return sv.likelySets(u, r)
	}
	return sv.likelyInts(u, r)
}

// likelyInts finds where each comparison flips, were it linear in the unknown,
// and offers the numbers at and around those places.
func (sv *solver) likelyInts(u unknown, r rng) []Value {
	at0, at1 := sv.probe(u, 0), sv.probe(u, 1)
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
		step := int64(2 + r.below(4))
		near = appendNew(near, []Value{Int(root), Int(root + 1), Int(root - 1), Int(root + step), Int(root - step)})
		for _, m := range moduli {
			far = appendNew(far, []Value{Int(root / m * m), Int(root/m*m + m), Int(root/m*m - m)})
		}
	}
	// A measure is nearly always a size, and bound by linear formulas.
	rest := []Value{Int(0), Int(1), Int(2)}
	if u.call == nil {
		rest = slices.Clone(sv.w.ints)
	}
	return appendNew(appendNew(r.shuffle(near), far), r.shuffle(rest))
}

// likelySets offers the sets that the formula compares, their differences, and
// a few at random, each cut down to what the unknown may hold.
func (sv *solver) likelySets(u unknown, r rng) []Value {
	all := sv.w.setOf(u.pool)
	sets := []Value{Int(all)}
	for _, seen := range sv.probe(u, 0) {
		if seen.at.Op.IsComparison() && seen.at.Args[0].SortOf().Kind == typed.SetKind {
			sets = appendNew(sets, []Value{Int(all & seen.left), Int(all & seen.right), Int(all & (seen.left ^ seen.right))})
		}
	}
	for _, set := range sets[max(0, len(sets)-3):] {
		sets = appendNew(sets, []Value{Int(set.n & int64(r.next()))})
	}
	sets = appendNew(r.shuffle(sets), []Value{Int(0)})
	if len(sv.misplaced) > 0 { // a quantifier wants these in it
		return appendNew([]Value{Int(sv.w.setOf(sv.misplaced))}, sets)
	}
	return sets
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
