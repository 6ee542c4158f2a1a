package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// A law may call a goal any number of times, and through other functions, so
// it is tested by running it. A Candidate answers those calls meanwhile, and
// nothing that leads to one is remembered.

// A Candidate gives what a function with holes returns, or the undefined value.
type Candidate func(fn *Function, w *World, args []Value) Value

// Unsettled is what a Candidate gives if it cannot tell. The claim then counts as true.
func Unsettled() Value { return impossible }

// Fork returns a compiler in which a Candidate can stand in for some functions
// with holes. Its work counts as c's.
func (c *Compiler) Fork(goals []*typed.Func) *Compiler {
	fork := NewCompiler(c.ctx, c.program, c.termination)
	fork.goals, fork.callers = goals, typed.Callers(c.program.Funcs).Reach(goals...)
	c.forks = append(c.forks, fork)
	return fork
}

// leadsToGoal reports whether the value of a measure depends on the Candidate.
func (c *Compiler) leadsToGoal(m *typed.Measure) bool {
	if c.goals == nil {
		return false
	}
	var reach typed.Reach
	reach.AddMeasure(m)
	return slices.ContainsFunc(reach.Measures, func(m *typed.Measure) bool { return slices.Contains(c.goals, m.Reflects) })
}

// ask has the Candidate answer a formula's call of a goal.
func (m *measure) ask(w *World, args []Value) Value {
	fn := m.Function(m.decl.Reflects)
	callee := Curry(fn.id, len(fn.params), func(args []Value) Value { return w.candidate(fn, w, args) })
	return w.need(callee.Apply(args...))
}

// under evaluates a test with a candidate in the place of the goals.
func (w *World) under(candidate Candidate, test func() bool) bool {
	outer := w.candidate
	defer func() { w.candidate = outer }()
	w.candidate, w.fuel = candidate, fuelPerCheck
	return w.accepts(test)
}

// A Statement is a compiled formula that must hold of all values of some parameters.
type Statement struct {
	over *Function
	test func(*Input) bool
}

// Statement compiles a formula over some parameters: those of a law, or none for an example.
func (c *Compiler) Statement(params []*typed.Type, formula typed.Expr) *Statement {
	sorts := xslices.Map(params, func(t *typed.Type) *typed.Sort { return t.Sort })
	over := c.Function(&typed.Func{Params: params, Result: typed.Plain(typed.Bool), Sort: typed.Curried(sorts, typed.Bool)})
	// If a parameter's type calls a goal, which arguments count is known only in the run.
	again := slices.ContainsFunc(params, func(t *typed.Type) (leads bool) {
		t.Inspect(typed.MeasuresIn(func(m *typed.Measure) { leads = leads || c.leadsToGoal(m) }))
		return leads
	})
	holds := over.compile(formula)
	return &Statement{over, func(in *Input) bool {
		return again && !checkAll(over.params, in.Args, in.frame) || holds(in.frame).True() || in.World.excuseOpaque()
	}}
}

// excuseOpaque reports whether an evaluation has matched an opaque value, such as
// an extern gives, and forgets that it has.
func (w *World) excuseOpaque() bool {
	saw := w.sawOpaque
	if saw {
		w.stuck, w.sawOpaque = false, false
	}
	return saw
}

// Total is the statement that a goal has a result of its type.
func (fn *Function) Total() *Statement {
	return &Statement{fn, func(in *Input) bool { return in.World.need(in.World.candidate(fn, in.World, in.Args)).Defined() }}
}

// A Claim is a statement at one input. In its World a function that has a body is run.
type Claim struct {
	*Input
	of *Statement
}

// Draw returns the claim at a random input, or nil if this seed gives none.
func (s *Statement) Draw(seed uint64, literals []int64) *Claim {
	return s.at(s.over.Draw(seed, literals, nil))
}

// Given returns the claim at some arguments, or nil if they are not fit for it.
func (s *Statement) Given(args []eval.Value) *Claim { return s.at(s.over.Given(0, args)) }

func (s *Statement) at(in *Input) *Claim {
	if in == nil {
		return nil
	}
	in.World.real = true
	return &Claim{in, s}
}

// Holds reports whether the claim is true of a candidate.
func (c *Claim) Holds(candidate Candidate) bool {
	return c.World.under(candidate, func() bool { return c.of.test(c.Input) })
}

// AsExample returns the input of the first call of a goal that the claim makes, or nil. A
// result is right there if it makes the claim true, or if that takes another call to tell.
func (c *Claim) AsExample() *Input {
	var in *Input
	c.Holds(func(fn *Function, w *World, args []Value) Value {
		in = fn.At(w, args)
		return Value{}
	})
	if in != nil {
		in.expects = func(v Value) bool {
			return c.Holds(func(fn *Function, _ *World, args []Value) Value {
				if fn != in.fn || MixValues(0, args) != MixValues(0, in.Args) {
					return impossible
				}
				return v
			})
		}
	}
	return in
}

// At returns the input of a call in a World, or nil if the call breaks a precondition.
func (fn *Function) At(w *World, args []Value) *Input {
	fn.compileBody()
	fn.work += 15
	in := &Input{World: w, Args: slices.Clone(args), fn: fn, params: fn.params, result: fn.result, frame: &frame{w: w, vars: make([]Value, len(fn.slots))}}
	for i, param := range fn.params {
		if param.bind(args[i], in.frame); !param.plain && param.sort.Kind != typed.FuncKind && !w.accepts(func() bool { return param.check(args[i], in.frame) }) {
			return nil
		}
	}
	return in
}

// Execute runs the goal's body while a claim is tested, and returns its result.
func (in *Input) Execute(fill Filler) Value {
	w := in.World
	outer := w.run
	defer func() { w.run = outer }()
	w.run = &bodyRun{input: in, fill: fill}
	return w.try(func() Value { return in.fn.runBody(in.frame.clone(), in.Args) })
}

// HasType reports whether a defined value has the type of the input's result.
func (in *Input) HasType(v Value) bool {
	return in.result.plain || in.World.accepts(func() bool { return in.result.check(v, in.frame) })
}

// Restate gives a goal another result type, and formulas that its result must meet
// besides. A recursive call is known to have that type, but not to meet those. They
// may call the goal themselves, which counts as the same recursive call in an answer.
// It must come before any input is made.
func (fn *Function) Restate(result *typed.Type, demands []typed.Expr) {
	fn.result, fn.demands = fn.rtype(result), xslices.Map(demands, fn.compile)
}

// meetsDemands is asked once the result is bound.
func (in *Input) meetsDemands() bool {
	if in.fn == nil || in.fn.demands == nil {
		return true
	}
	// A call that an answer matches on has another invented result than one that it does not.
	at := func(depth int) bool {
		recur := func(fn *Function, w *World, args []Value) Value {
			if w.real && fn.realism == nil || in.Decreases(fn, args, ToABound) == 0 {
				return impossible
			}
			return in.Recur(args, depth)
		}
		return !slices.ContainsFunc(in.fn.demands, func(demand code) bool {
			return !in.World.under(recur, func() bool { return demand(in.frame).True() })
		})
	}
	return at(0) || in.result.sort.Kind == typed.DataKind && at(1)
}
