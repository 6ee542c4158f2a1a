package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A World fixes what the types leave open at one point: the result of each
// call, and the meaning of each abstract refinement and uninterpreted measure.
// It chooses at random, but by its seed, and it never changes its mind.
type World struct {
	seed uint64
	// Results so far, by the hash of the question.
	facts, calls map[uint64]Value

	ints     []Value                 // the integers that stand for all of them
	strings  []Value                 // and the strings
	inputs   []Value                 // the scalars in the input
	samples  map[*typed.Data][]Value // some data values, from the input
	pools    map[*rtype][]Value      // the samples of the closed types
	elements []Value                 // which value each bit of a set means

	observer *Observer // nil unless the input is random

	// real is set where a function with a body is run, as it is for an example.
	real bool

	solver *solver
	mode   predicateMode
	run    *bodyRun
	stub   stub

	candidate Candidate // while a claim is tested

	// An evaluation that cannot go on sets one of these and returns a dummy.
	stuck     bool // a check failed, or there was no value to be had
	vacuous   bool // and that was for want of a value, not for a fault
	sawOpaque bool // an opaque value was matched
	fuel      int
}

// A predicateMode says how a refinement that is a bare abstract predicate is treated.
// Such a predicate is false wherever nothing has promised it, since the goal
// must hold under every meaning that it can have.
type predicateMode int

const (
	lookUp     predicateMode = iota
	assumeTrue               // true, while an input is being drawn
	recordTrue               // true, from now on
)

// fuelPerCheck bounds the recursive calls in one evaluation.
const fuelPerCheck = 20000

func (c *Compiler) newWorld(seed uint64) *World {
	for n := int64(len(c.smallInts)) - 9; n <= 14; n++ {
		c.smallInts = append(c.smallInts, Int(n))
	}
	return &World{
		seed: seed, ints: slices.Clip(c.smallInts), strings: c.strings, fuel: fuelPerCheck, real: c.realism != nil,
		facts: map[uint64]Value{}, samples: map[*typed.Data][]Value{}, pools: map[*rtype][]Value{},
	}
}

func (w *World) rng(key uint64) rng { return rng(Mix(w.seed, key)) }

// fail stops the evaluation, and returns a dummy to go on with.
func (w *World) fail() Value {
	w.stuck = true
	return Int(0)
}

// try runs an evaluation apart from any that is under way. The result is
// undefined if it got stuck.
func (w *World) try(evaluate func() Value) Value {
	stuck, vacuous, sawOpaque := w.stuck, w.vacuous, w.sawOpaque
	w.stuck, w.vacuous, w.sawOpaque = false, false, false
	v := evaluate()
	if w.vacuous {
		v = impossible
	} else if w.stuck || w.sawOpaque {
		v = Value{}
	}
	w.stuck, w.vacuous, w.sawOpaque = stuck, vacuous, sawOpaque
	return v
}

// bit returns the set that holds only v. Past 64 elements, bits are shared.
func (w *World) bit(v Value) int64 {
	i := indexOf(w.elements, v)
	switch {
	case i >= 0:
	case len(w.elements) < 64:
		i, w.elements = len(w.elements), append(w.elements, v)
	default:
		i = 48 + int(Mix(0, uint64(v.n))%16)
	}
	return 1 << i
}

func (w *World) setOf(values []Value) (set int64) {
	for _, v := range values {
		set |= w.bit(v)
	}
	return set
}

const maxSamples = 6

// addRepresentatives adds the parts of an input to the values that stand for their sorts.
func (c *Compiler) addRepresentatives(w *World, v Value) {
	c.Poll()
	if v.obj == scalar && !has(w.inputs, v) {
		w.inputs, w.ints = append(w.inputs, v), appendNew(w.ints, []Value{v})
	}
	if d := v.obj.data; d != nil && len(w.samples[d]) < maxSamples && !has(w.samples[d], v) {
		w.samples[d] = append(w.samples[d], v)
	}
	for _, field := range v.obj.fields {
		c.addRepresentatives(w, field)
	}
}
