package sygus

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/bank"
)

// largestEnumerated is where the enumerator stops. Only a grammar with few
// different terms lets it get there.
const largestEnumerated = 100

// An enumerator tries the terms of the grammars in order of their total size.
// Each candidate that meets all the instances is checked, and if that brings a
// new instance the banks are built again, with more points to tell terms apart.
type enumerator struct {
	meter
	spaces  []*space
	tests   [][]*test // by the last function that they call
	loaded  int       // how many instances have their test
	chosen  []term    // the candidate so far
	scratch []word
	verdict verdict
	stop    bool // a candidate was checked
}

// A test is an instance, compiled.
type test struct {
	*program
	call func(step int) word
}

// enumerate is the strategy of trying every term.
func (g *group) enumerate(stage int) (bool, error) {
	return g.search(firstEffort<<(2*stage), largestEnumerated) && stage < lastStage, nil
}

// search looks for a solution of at most some size, and reports whether more
// effort might find one.
func (g *group) search(effort, largest int) bool {
	e := &enumerator{meter: meter{group: g, effort: effort}, tests: make([][]*test, len(g.funcs)), chosen: make([]term, len(g.funcs))}
	for _, f := range g.funcs {
		e.spaces = append(e.spaces, g.newSpace(f, nil))
	}
	for e.chargeRound() {
		e.load()
		e.stop = false
		for size := len(g.funcs); !e.stop; size++ {
			if size > min(largest, largestEnumerated) {
				return false
			}
			before := g.candidates
			finished := e.choose(0, size)
			if g.candidates > before {
				g.largest = max(g.largest, size)
			}
			if !finished && !e.stop {
				return e.effort <= 0
			}
		}
		if e.verdict != refuted {
			return false
		}
	}
	return true
}

// load takes in the new instances, and starts the banks again.
func (e *enumerator) load() {
	for _, in := range e.instances[e.loaded:] {
		last := 0
		for _, call := range in.places {
			i := e.indexOf(call)
			e.spaces[i].addPoint(call)
			last = max(last, i)
		}
		e.tests[last] = append(e.tests[last], e.newTest(in.formula))
	}
	e.loaded = len(e.instances)
	for _, s := range e.spaces {
		s.restart(e.tick)
	}
}

func (e *enumerator) indexOf(call *logic.Term) int { return slices.Index(e.funcs, e.function(call)) }

func (e *enumerator) newTest(formula *logic.Term) *test {
	t := &test{program: compile(formula, nil)}
	funcs, points := make([]int, len(t.steps)), make([]int, len(t.steps))
	for i, s := range t.steps {
		if s.op == logic.OpApply {
			funcs[i] = e.indexOf(s.call)
			point, ok := e.spaces[funcs[i]].indices[s.call]
			if points[i] = point; !ok {
				points[i] = -1 // its arguments hold calls
			}
		}
	}
	t.call = func(i int) (w word) {
		c := &e.chosen[funcs[i]]
		if points[i] >= 0 {
			w, e.scratch = bank.Apply(c.Op, c.Args, points[i], e.scratch)
			return w
		}
		e.scratch = e.scratch[:0]
		for _, arg := range t.steps[i].args {
			e.scratch = append(e.scratch, t.registers[arg])
		}
		return e.spaces[funcs[i]].valueAt(c.Op, c.Args, e.scratch)
	}
	return t
}

// choose tries all terms for the functions from the i-th on whose sizes sum to
// total. It returns false if it was stopped.
func (e *enumerator) choose(i, total int) bool {
	s, others := e.spaces[i], len(e.spaces)-i-1
	if others == 0 {
		s.Scan(0, total, func(o *op, args []*term) bool {
			e.candidates++
			if e.chosen[i].Op, e.chosen[i].Args = o, args; e.passes(i) {
				e.verdict, e.stop = e.propose(e.candidate()), true
			}
			return !e.stop
		})
		return !e.stop && !s.Stopped()
	}
	for size := 1; size <= total-others; size++ {
		for _, t := range s.Terms(0, size) {
			if e.chosen[i] = *t; !e.tick(1) || e.passes(i) && !e.choose(i+1, total-size) {
				return false
			}
		}
	}
	return !s.Stopped()
}

// passes runs the tests that the i-th function completes. One that fails moves
// towards the front, since it is likely to fail the next candidate too.
func (e *enumerator) passes(i int) bool {
	const stepsPerEffort = 8
	tests := e.tests[i]
	for j, t := range tests {
		e.effort -= len(t.steps) / stepsPerEffort
		if t.run(nil, t.call) != yes {
			tests[j], tests[j/2] = tests[j/2], tests[j]
			return false
		}
	}
	return true
}

func (e *enumerator) candidate() solution {
	found := solution{}
	for i, s := range e.spaces {
		found[s.f] = s.derivation(e.chosen[i].Op, e.chosen[i].Args)
	}
	return found
}
