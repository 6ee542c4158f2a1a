package point

import (
	"context"
	"slices"
	"sync"

	"yilsynth/internal/lang/typed"
)

// A Compiler turns the declarations of one program into closures, each at its
// first use. It is for one goroutine, and so is everything that it makes.
type Compiler struct {
	ctx         context.Context
	program     *typed.Program
	termination Termination
	functions   map[*typed.Func]*Function
	ctors       map[*typed.Ctor]*Constructor
	measures    map[*typed.Measure]*measure
	memos       map[*typed.Data]int // how many measures a value remembers
	metrics     map[*typed.Data][]*measure
	spoken      typed.Spoken // outside the prelude; nil until it is needed
	variance    func() typed.Variance
	literals    []string // the program's, and the empty one, in order
	strings     []Value  // those that stand for all of them
	smallInts   []Value  // what every World's ints start as
	remembering []*World // those that remember calls
	remembered  int
	ids         uint64
	work        int
	polls       int // until the next look at ctx
	nesting     int // of the bodies being run

	goals   []*typed.Func        // those that a Candidate stands in for; see Fork
	callers map[*typed.Func]bool // and what calls them
	forks   []*Compiler

	realism *Realism // nil unless calls give real results
}

// NewCompiler returns a compiler for a program. Its evaluations end with the
// context: see Poll.
func NewCompiler(ctx context.Context, p *typed.Program, t Termination) *Compiler {
	c := &Compiler{
		literals:    slices.Compact(append([]string{""}, p.Strings...)),
		ctx:         ctx,
		program:     p,
		termination: t,
		variance:    sync.OnceValue(func() typed.Variance { return typed.Variance{}.Close(p.Datas) }),
		functions:   map[*typed.Func]*Function{},
		ctors:       map[*typed.Ctor]*Constructor{},
		measures:    map[*typed.Measure]*measure{},
		memos:       map[*typed.Data]int{},
		metrics:     map[*typed.Data][]*measure{},
	}
	c.Prefer(nil)
	return c
}

// TakeWork returns the work done since it was last called. A unit is about a
// tenth of a microsecond, but it is counted, so it is the same on every run.
func (c *Compiler) TakeWork() int {
	work := c.work
	c.work = 0
	for _, fork := range c.forks {
		work += fork.TakeWork()
	}
	return work
}

func (c *Compiler) newID() uint64 {
	c.ids++
	return Mix(c.ids, 0)
}

// code is a compiled expression.
type code func(*frame) Value

// A unit is the scope of one declaration: it numbers the variables.
type unit struct {
	*Compiler
	id       uint64
	slots    map[*typed.Var]int
	typeVars []*typed.TypeVar
	predVars []*typed.Var
	free     []bool // for each predicate, whether it is used other than as a conjunct

	// A recursive call passes its functions on unchanged. That pins the type
	// variables that they give, and the predicates that their types mention.
	pinnedTypes, pinnedPreds []bool

	spare []*frame
}

func (c *Compiler) newUnit(typeVars []*typed.TypeVar, predVars []*typed.Var) *unit {
	return &unit{
		Compiler: c, id: c.newID(), slots: map[*typed.Var]int{},
		typeVars: typeVars, predVars: predVars, free: make([]bool, len(predVars)),
	}
}

func (u *unit) slot(v *typed.Var) int {
	slot, ok := u.slots[v]
	if !ok {
		slot = len(u.slots)
		u.slots[v] = slot
	}
	return slot
}

// A role says what a frame's type variables and predicates stand for.
type role int

const (
	// rigid: they are the goal's own. A variable is an integer in disguise,
	// and the World gives a predicate its meaning.
	rigid role = iota
	// collecting: they are a callee's, and its arguments are being checked.
	// Each accepts everything, and notes it in holds or relates.
	collecting
	// collected: each stands for exactly what was noted.
	collected
	// bound: each stands for a type or a predicate of another frame.
	bound
)

// A frame holds the variables of one use of a unit.
type frame struct {
	w         *World
	vars      []Value
	role      role
	recursive bool // the pinned variables are rigid, whatever the role

	holds, relates [][]Value
	types          []closure
	preds          []func(args []Value) bool
}

// A closure is a type with the frame that its formulas are read in.
type closure struct {
	*rtype
	frame *frame
}

// enter returns a frame, which leave takes back for reuse.
func (u *unit) enter(w *World, r role) *frame {
	u.work++
	u.Poll()
	var f *frame
	if n := len(u.spare); n > 0 {
		f, u.spare = u.spare[n-1], u.spare[:n-1]
	} else {
		f = &frame{holds: make([][]Value, len(u.typeVars)), relates: make([][]Value, len(u.predVars))}
	}
	if len(f.vars) < len(u.slots) {
		f.vars = make([]Value, len(u.slots))
	}
	f.w, f.role, f.recursive = w, r, false
	if r == collecting {
		clear(f.holds)
		clear(f.relates)
	}
	return f
}

// role returns what the rtype's type variable stands for, if it is one.
func (s *rtype) role(f *frame) role {
	if s.typeVar < 0 || f.recursive && s.pinnedTypes[s.typeVar] {
		return rigid
	}
	return f.role
}

func (u *unit) leave(f *frame) { u.spare = append(u.spare, f) }

// clone returns a copy that outlives f.
func (f *frame) clone() *frame {
	g := *f
	g.vars, g.holds, g.relates = slices.Clone(f.vars), slices.Clone(f.holds), slices.Clone(f.relates)
	g.types = slices.Clone(f.types)
	for i, t := range g.types {
		g.types[i].frame = t.frame.clone()
	}
	return &g
}
