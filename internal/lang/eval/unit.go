package eval

import (
	"context"
	"slices"

	"yilsynth/internal/lang/typed"
)

// A mode says which tests go into code.
type mode int

const (
	untested  mode = iota
	monitored      // a monitor's program: each written type is tested
	cautious       // a monitor's formula: it gives up where the logic would not say what its value is
)

// A unit is a top-level function, a measure or an expression that is being
// compiled, with all the bodies inside it.
type unit struct {
	mode    mode
	top     *typed.Func        // nil unless it is a function
	arities map[*typed.Var]int // of the local functions
}

// unit returns a unit that has the given mode if m is a monitor.
func (m *Machine) unit(mode mode, top *typed.Func) *unit {
	if m.monitor == nil {
		mode = untested
	}
	return &unit{mode: mode, top: top, arities: map[*typed.Var]int{}}
}

// compileFunc translates the top-level function, with the given body. If
// remember is set it is a constant, and runs only once.
func (u *unit) compileFunc(body typed.Expr, remember bool) *proc {
	f := u.top
	c := u.compiler(f.Name, f.NameSpan, len(f.Params))
	c.declare(f)
	switch {
	case body != nil && remember:
		c.tested(body, f.Result, asResult, f.Name)
		c.emit(instr{opcode: opRemember}, 0)
	case body != nil:
		return c.body(f.Params, body)
	case f.Prints:
		c.emit(instr{opcode: opPrint}, 0)
	case f.Extern:
		c.fail(failure(Extern, f.NameSpan, f.Name))
	default:
		c.fail(failure(Unfinished, f.NameSpan, f.Name))
	}
	c.finish(true)
	return c.proc
}

// compileStandIn makes the top-level function hand its arguments to standIn.
func (u *unit) compileStandIn(standIn StandIn) *proc {
	f := u.top
	c := u.compiler(f.Name, f.NameSpan, len(f.Params))
	c.declare(f)
	for i, param := range f.Params {
		c.bindParam(param, 1+i)
	}
	c.constant(NewFunc(func(ctx context.Context, args Value) (Value, error) { return standIn(ctx, args.(*Data).Fields) }))
	for _, param := range f.Params {
		c.variable(param.Self)
	}
	c.combine(opConstruct, len(f.Params), &operands{ctor: typed.Tuple(len(f.Params)).Ctors[0]})
	c.call(1, false)
	c.testTop(f.Result, site{role: asResult, of: f.Name})
	if len(f.Params) == 0 {
		c.emit(instr{opcode: opRemember}, 0)
	}
	c.finish(true)
	return c.proc
}

func (u *unit) compileMeasure(m *typed.Measure) *proc {
	c := u.compiler(m.Name, m.NameSpan, len(m.Params))
	switch {
	case m.Body == nil && m.Reflects != nil:
		c.fail(failure(Unfinished, m.NameSpan, ""))
		return c.proc
	case m.Body == nil:
		c.fail(failure(Uninterpreted, m.NameSpan, m.Name))
		return c.proc
	}
	if u.mode == cautious && slices.ContainsFunc(m.Params, (*typed.Type).Refined) {
		c.proc.params = m.Params
		c.emit(instr{opcode: opTestDomain}, 0)
	}
	return c.body(m.Params, m.Body)
}

// compileExpr translates e as a body without parameters, which captures the
// free variables of e.
func (u *unit) compileExpr(e typed.Expr) *proc {
	return u.compiler("", e.At(), 0).body(nil, e)
}
