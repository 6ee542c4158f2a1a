package eval

import (
	"context"
	"io"
	"slices"

	"yilsynth/internal/typed"
)

// A Machine evaluates the expressions and formulas of one program. It compiles
// each when first needed and keeps the code, so it pays to keep a Machine. It
// belongs to one goroutine at a time.
//
// Each method's error is an *Error, the cause of the context's cancellation,
// or what the output or a NewFunc function returned.
type Machine struct {
	Limits

	out      io.Writer
	funcs    map[*typed.Func]*Func
	measures map[*typed.Measure]*Func
	exprs    map[typed.Expr]*proc
	effects  map[*typed.Func]bool

	stack  []Value
	frames []frame
	meter  meter
}

// New returns a machine for p that prints to out. A nil out discards.
func New(p *typed.Program, out io.Writer) *Machine {
	if out == nil {
		out = io.Discard
	}
	return &Machine{
		out:      out,
		funcs:    map[*typed.Func]*Func{},
		measures: map[*typed.Measure]*Func{},
		exprs:    map[typed.Expr]*proc{},
		effects:  withEffects(p),
	}
}

// withEffects returns the functions that may print or shift.
func withEffects(p *typed.Program) map[*typed.Func]bool {
	effects := map[*typed.Func]bool{}
	has := func(f *typed.Func) bool { return effects[f] }
	for changed := true; changed; {
		changed = false
		for _, f := range p.Funcs {
			if !has(f) && (f.Prints || f.Control || slices.ContainsFunc(f.Calls, has)) {
				effects[f], changed = true, true
			}
		}
	}
	return effects
}

// Eval returns the value of a closed expression.
func (m *Machine) Eval(ctx context.Context, e typed.Expr) (Value, error) {
	return m.EvalIn(ctx, e, nil)
}

// EvalIn returns the value of an expression or a formula whose free variables
// env gives values to.
func (m *Machine) EvalIn(ctx context.Context, e typed.Expr, env Env) (Value, error) {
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

func (m *Machine) evalIn(ctx context.Context, e typed.Expr, s *scope) (Value, error) {
	p := m.exprs[e]
	if p == nil {
		p = compileExpr(e)
		m.exprs[e] = p
	}
	fn := &Func{proc: p, captured: make([]Value, len(p.free))}
	for i, x := range p.free {
		if fn.captured[i] = m.lookup(s, x); fn.captured[i] == nil {
			return nil, failure(Unbound, e.At(), x.Name)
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
		result, err := m.run(ctx, fn.(*Func), args[:n])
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
		m.funcs[f] = &Func{proc: compileFunc(f, len(f.Params) == 0 && !m.effects[f])}
	}
	return m.funcs[f]
}

func (m *Machine) measure(measure *typed.Measure) *Func {
	if m.measures[measure] == nil {
		m.measures[measure] = &Func{proc: compileMeasure(measure)}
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
