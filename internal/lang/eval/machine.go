package eval

import (
	"context"
	"io"
	"slices"

	"yilsynth/internal/lang/typed"
)

// A Machine evaluates the expressions and formulas of one program. It compiles
// each when first needed and keeps the code, so it pays to keep a Machine. It
// belongs to one goroutine at a time.
//
// Each method's error is an *Error, the cause of the context's cancellation,
// or what the output or a NewFunc function returned.
type Machine struct {
	Limits
	// Externs gives a function of the program to run in place of an extern. Set it
	// before the first evaluation.
	Externs map[*typed.Func]*typed.Func
	// StandIn, if set, is asked once about each function that a run needs. What it
	// returns, unless that is nil, gives the results in place of the function's
	// body. The function's type is still tested.
	StandIn func(*typed.Func) StandIn

	program  *typed.Program
	out      io.Writer
	funcs    map[*typed.Func]*Func
	measures map[*typed.Measure]*Func
	exprs    map[typed.Expr]*proc
	effects  map[*typed.Func]bool // see hasEffects
	monitor  *monitor             // nil unless refinements are tested

	stack  []Value
	frames []frame
	meter  meter
}

// A StandIn returns the result of a call with the given arguments.
type StandIn func(ctx context.Context, args []Value) (Value, error)

// New returns a machine for p that prints to out. A nil out discards.
func New(p *typed.Program, out io.Writer) *Machine {
	if out == nil {
		out = io.Discard
	}
	return &Machine{
		program:  p,
		out:      out,
		funcs:    map[*typed.Func]*Func{},
		measures: map[*typed.Measure]*Func{},
		exprs:    map[typed.Expr]*proc{},
	}
}

// hasEffects reports whether f may print or shift.
func (m *Machine) hasEffects(f *typed.Func) bool {
	if m.effects != nil {
		return m.effects[f]
	}
	m.effects = map[*typed.Func]bool{}
	for changed := true; changed; {
		changed = false
		for _, g := range m.program.Funcs {
			if !m.effects[g] && (g.Prints || g.Control || m.effects[m.Externs[g]] || slices.ContainsFunc(g.Calls, m.hasEffects)) {
				m.effects[g], changed = true, true
			}
		}
	}
	return m.effects[f]
}

// Eval returns the value of a closed expression.
func (m *Machine) Eval(ctx context.Context, e typed.Expr) (Value, error) {
	return m.EvalIn(ctx, e, nil)
}

// EvalIn returns the value of an expression or a formula whose free variables
// env gives values to.
func (m *Machine) EvalIn(ctx context.Context, e typed.Expr, env Env) (Value, error) {
	if m.monitor != nil {
		return m.evalMonitored(ctx, e, env)
	}
	return m.evalIn(ctx, e, &scope{env: env})
}

// holds reports whether a formula is true. A nil formula is.
func (m *Machine) holds(ctx context.Context, formula typed.Expr, s *scope) (bool, error) {
	if formula == nil {
		return true, nil
	}
	v, err := m.evalIn(ctx, formula, s)
	return v == Bool(true), err
}

// maxNested bounds the Go stack of a monitor. A predicate's argument may call
// another, and so on down a list.
const maxNested = 100

// evalIn evaluates a formula or, unless m is a monitor, any expression.
func (m *Machine) evalIn(ctx context.Context, e typed.Expr, s *scope) (Value, error) {
	if m.monitor != nil && m.meter.nested > maxNested {
		return nil, failure(Unspecified, e.At(), "")
	}
	p := m.exprs[e]
	if p == nil {
		p = m.unit(cautious, nil).compileExpr(e)
		m.exprs[e] = p
	}
	return m.enter(ctx, p, s)
}

// enter runs the code of an expression, whose free variables s gives values to.
func (m *Machine) enter(ctx context.Context, p *proc, s *scope) (Value, error) {
	fn := &Func{proc: p, captured: make([]Value, len(p.free))}
	for i, x := range p.free {
		if fn.captured[i] = m.lookup(s, x); fn.captured[i] == nil {
			return nil, failure(Unbound, p.span, x.Name)
		}
	}
	return m.Apply(ctx, fn)
}

// Call applies a top-level function to arguments, which may be fewer or more
// than its parameters. With none it gives the function, or a constant's value.
func (m *Machine) Call(ctx context.Context, f *typed.Func, args ...Value) (Value, error) {
	return m.Apply(ctx, m.function(f), args...)
}

// Apply applies a function value to arguments.
func (m *Machine) Apply(ctx context.Context, fn Value, args ...Value) (Value, error) {
	defer m.begin()()
	for {
		n := min(fn.(*Func).lacks(), len(args))
		given := args[:n]
		if m.monitor != nil && n > 0 {
			arg, err := m.admitArgument(ctx, fn.(*Func), args[0])
			if err != nil {
				return nil, err
			}
			given, n = []Value{arg}, 1
		}
		result, err := m.run(ctx, fn.(*Func), given)
		if err != nil || n == len(args) {
			return result, err
		}
		fn, args = result, args[n:]
	}
}

// lacks returns the number of arguments that f needs before it runs.
func (f *Func) lacks() int {
	if f.proc == nil {
		return 1
	}
	return f.proc.arity - len(f.args)
}

func (m *Machine) function(f *typed.Func) *Func {
	if m.funcs[f] == nil {
		m.funcs[f] = &Func{proc: m.compile(f)}
	}
	return m.funcs[f]
}

func (m *Machine) compile(f *typed.Func) *proc {
	u := m.unit(monitored, f)
	if m.StandIn != nil {
		if standIn := m.StandIn(f); standIn != nil {
			return u.compileStandIn(standIn)
		}
	}
	return u.compileFunc(m.bodyOf(f), len(f.Params) == 0 && !m.hasEffects(f))
}

// bodyOf returns what a call of f runs, or nil.
func (m *Machine) bodyOf(f *typed.Func) typed.Expr {
	implementation := m.Externs[f]
	if implementation == nil {
		return f.Body
	}
	at := func(sort *typed.Sort) typed.Node { return typed.Node{Span: f.NameSpan, Sort: sort} }
	call := &typed.Apply{Node: at(f.Result.Sort), Fn: &typed.FuncRef{Node: at(f.Sort), Func: implementation}}
	for _, param := range f.Params {
		call.Args = append(call.Args, &typed.VarRef{Node: at(param.Sort), Var: param.Self})
	}
	if call.Args == nil {
		return call.Fn
	}
	return call
}

func (m *Machine) measure(measure *typed.Measure) *Func {
	if m.measures[measure] == nil {
		m.measures[measure] = &Func{proc: m.unit(cautious, nil).compileMeasure(measure)}
	}
	return m.measures[measure]
}

// global returns the function that a FuncRef or a MeasureCall names.
func (m *Machine) global(e typed.Expr) *Func {
	if ref, ok := e.(*typed.FuncRef); ok {
		return m.function(ref.Func)
	}
	return m.measure(e.(*typed.MeasureCall).Measure)
}
