package eval

import (
	"context"
	"fmt"
	"io"
	"slices"

	"yilsynth/internal/lang/typed"
)

// A monitor is what a Machine needs in order to test refinements as it runs.
type monitor struct {
	exprs      map[typed.Expr]*proc // those that are not formulas
	predicates map[*typed.Var]bool  // every abstract refinement
	conjuncts  map[typed.Expr][]conjunct
	doubts     int // how many conjuncts have been passed over
}

// NewMonitor is like New, but a run tests each written type that it meets: of
// an argument when it is given, of a result, of a constructor's field, and of an
// annotation. A function that is given a type is replaced by one that tests each
// later call. A failure is an *Error whose Reason is BrokenType. The tests count
// as steps, and a call whose result is to be tested is not a tail call.
//
// It never accuses a right program, and so passes over a conjunct whose value
// it cannot tell: one that needs a measure without a body, a measure outside
// its precondition, an abstract refinement whose argument is not written, or a
// comparison of functions. What a call's type variables stand for is not
// written either, and is not tested.
func NewMonitor(p *typed.Program, out io.Writer) *Machine {
	m := New(p, out)
	m.monitor = &monitor{exprs: map[typed.Expr]*proc{}, predicates: p.Predicates(), conjuncts: map[typed.Expr][]conjunct{}}
	return m
}

// A role is the way in which an expression comes to need a type.
type role string

const (
	asArgument  role = "argument"
	asResult    role = "result"
	asField     role = "field"
	asAnnotated role = "expression"
	asFunction  role = "function" // one that was given a type, and broke it in a later call
)

// A site is what is to blame if a test fails.
type site struct {
	role    role
	of      string      // the function or constructor that has the type, if it has a name
	expr    typed.Expr  // nil if the value came from outside the program
	in      *typed.Func // the top-level function that holds expr
	claimed bool        // see claims
}

// claims reports whether the type is only claimed of a value that keeps its own:
// by an annotation, or by a lambda's parameter. A function may then rightly be
// called outside that type, and its guard tests only the calls inside it.
func (at site) claims() bool { return at.role == asAnnotated || at.claimed }

// broken returns the error for a conjunct of t that is false of v.
func (at site) broken(v Value, t *typed.Type, formula typed.Expr) *Error {
	e := &Error{Reason: BrokenType, Span: formula.At(), Name: at.of, Value: v, Formula: formula, Type: t, Func: at.in}
	which, what := "a given", "its type"
	if at.expr != nil {
		which, e.Span = "this", at.expr.At()
	}
	if at.of != "" {
		what = "the type of `" + at.of + "`"
	}
	e.Message = fmt.Sprintf("%s %s breaks %s: %s is not of the type `%s`", which, at.role, what, Abridged(v), t)
	return e
}

// TestResult tests v against the result type of f, as a monitor does when f
// returns, but with the abstract refinements that env gives values to. It
// returns v with its functions guarded. The machine must be a monitor.
func (m *Machine) TestResult(ctx context.Context, f *typed.Func, v Value, env Env) (Value, error) {
	defer m.begin()()
	at := site{role: asResult, of: f.Name, expr: f.Body, in: f}
	return m.enforce(ctx, v, m.contract(f.Result, setting{scope: &scope{env: env}}), at)
}

func (m *Machine) evalMonitored(ctx context.Context, e typed.Expr, env Env) (Value, error) {
	defer m.begin()()
	p := m.monitor.exprs[e]
	if p == nil {
		p = m.unit(monitored, nil).compileExpr(e)
		m.monitor.exprs[e] = p
	}
	var s *scope
	for _, x := range p.free {
		v, err := m.enforce(ctx, env[x], invariants, site{role: asField})
		if err != nil {
			return nil, err
		}
		s = s.with(x, v)
	}
	return m.enter(ctx, p, s)
}

// test runs one of a monitor's instructions, in the frame at base. Formulas
// run above the stack and may move it, so no slice of it is kept across one.
func (m *Machine) test(ctx context.Context, in *instr, base int) (err error) {
	top, self := len(m.stack)-1, m.stack[base].(*Func)
	var v Value
	switch in.opcode {
	case opTestFields:
		return m.testFields(ctx, in)
	case opTestDomain:
		return m.testDomain(ctx, self.proc, base)
	case opTestCompared:
		return m.testCompared(ctx, self.proc, m.top(in.n))
	case opTestValue:
		var s *scope
		for _, x := range slices.Backward(in.test.vars) {
			s = s.with(x, m.pop())
		}
		top -= in.n
		v, err = m.enforce(ctx, m.stack[top], m.contract(in.test.typ, setting{scope: s}), in.test.site)
	case opTestArgument:
		v, err = m.testArgument(ctx, m.stack[top-1].(*Func), m.stack[top], in.test.site)
	case opTestPassed:
		v, err = m.testArgument(ctx, m.stack[top-1].(*Func), m.stack[top], self.proc.guard.site)
	case opTestReturned:
		g := self.proc.guard
		if g.site.claims() {
			if err := m.testClaimed(ctx, self.proc, m.stack[base+1]); endsRun(err) {
				return err
			} else if err != nil {
				return nil
			}
		}
		v, err = m.enforce(ctx, m.stack[top], m.resultOf(g.contract, m.stack[base+1]), g.site)
	}
	m.stack[top] = v
	return err
}

func (m *Machine) testFields(ctx context.Context, in *instr) error {
	first, at := len(m.stack)-in.n, in.test.site
	var s *scope
	for i, field := range in.ctor.Fields {
		at.expr = in.expr.(*typed.Construct).Args[i]
		v, err := m.enforce(ctx, m.stack[first+i], m.contract(field, setting{scope: s}), at)
		if err != nil {
			return err
		}
		m.stack[first+i], s = v, s.bind(field, v)
	}
	return nil
}

// admitArgument is testArgument for a value that comes from outside the program.
func (m *Machine) admitArgument(ctx context.Context, fn *Func, arg Value) (Value, error) {
	arg, err := m.enforce(ctx, arg, invariants, site{role: asField})
	if err != nil {
		return nil, err
	}
	return m.testArgument(ctx, fn, arg, site{role: asArgument})
}

// testArgument tests arg against the next parameter of fn.
func (m *Machine) testArgument(ctx context.Context, fn *Func, arg Value, at site) (Value, error) {
	p := fn.proc
	switch {
	case p != nil && p.guard != nil && p.guard.site.claims():
		return arg, nil
	case p != nil && p.guard != nil:
		return m.enforce(ctx, arg, m.parameterOf(p.guard.contract), at)
	case p == nil || p.params == nil || !p.params[len(fn.args)].Refined():
		return arg, nil
	}
	var s *scope
	for i, x := range p.free {
		s = s.with(x, fn.captured[i])
	}
	for i, earlier := range fn.args {
		s = s.bind(p.params[i], earlier)
	}
	at.of, at.claimed = p.name, p.name == ""
	return m.enforce(ctx, arg, m.contract(p.params[len(fn.args)], setting{scope: s}), at)
}

// testClaimed fails unless arg is sure to be one that a guard's type speaks of.
func (m *Machine) testClaimed(ctx context.Context, guarded *proc, arg Value) error {
	if err := m.testCompared(ctx, guarded, []Value{arg}); err != nil {
		return err
	}
	doubts := m.monitor.doubts
	_, err := m.enforce(ctx, arg, m.parameterOf(guarded.guard.contract), guarded.guard.site)
	if err == nil && m.monitor.doubts > doubts {
		return failure(Unspecified, guarded.span, guarded.name)
	}
	return err
}

// testDomain fails unless the arguments of a measure are sure to have their types.
func (m *Machine) testDomain(ctx context.Context, measure *proc, base int) error {
	var s *scope
	doubts := m.monitor.doubts
	for i, param := range measure.params {
		arg := m.stack[base+1+i]
		_, err := m.enforce(ctx, arg, m.contract(param, setting{scope: s}), site{role: asArgument})
		if endsRun(err) {
			return err
		}
		if err != nil || m.monitor.doubts > doubts {
			return failure(Unspecified, measure.span, measure.name)
		}
		s = s.bind(param, arg)
	}
	return nil
}

// testCompared fails if there is a function in some values.
func (m *Machine) testCompared(ctx context.Context, in *proc, values []Value) error {
	for todo := append(make([]Value, 0, 16), values...); len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch v := next.(type) {
		case *Func:
			return failure(Unspecified, in.span, "")
		case *Data:
			if err := m.spend(ctx, 1, in); err != nil {
				return err
			}
			todo = append(todo, v.Fields...)
		}
	}
	return nil
}
