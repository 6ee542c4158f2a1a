package tdpe

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A machine evaluates within one block, up to one limit. Its next move is to
// evaluate expr in env or, if there is no expr, to give value to the frames.
type machine struct {
	*specializer
	expr   typed.Expr
	env    env
	value  value
	frames *frame
	exit   *node // a residual continuation, to call when the frames are done
	limit  limit
}

// A frame is what remains to be done with a value. Frames are persistent, and
// may be resumed many times, by other machines too.
type frame struct {
	next   *frame
	depth  int
	resume func(m *machine, v value)
}

// run returns the value that a machine ends with.
func (s *specializer) run(m machine) value {
	m.specializer = s
	s.descend()
	defer s.ascend()
	for {
		switch e, f := m.expr, m.frames; {
		case e != nil:
			m.expr = nil
			m.step(e, m.env)
		case f != nil:
			m.frames = f.next
			f.resume(&m, m.value)
		case m.exit != nil:
			return s.callUnknown(m.exit, m.value)
		default:
			return m.value
		}
	}
}

func (m *machine) push(resume func(*machine, value)) {
	f := &frame{next: m.frames, resume: resume}
	if f.next != nil {
		f.depth = f.next.depth + 1
	}
	m.checkNesting(f.depth)
	m.frames = f
}

func (m *machine) evaluate(e typed.Expr, env env) { m.expr, m.env = e, env }

// then evaluates e and goes on with its value.
func (m *machine) then(e typed.Expr, env env, resume func(*machine, value)) {
	m.push(resume)
	m.evaluate(e, env)
}

// argument is then, except that by name it goes on at once with a thunk.
func (m *machine) argument(e typed.Expr, env env, resume func(*machine, value)) {
	if m.ByName {
		m.push(resume)
		m.value = m.delay(e, env)
	} else {
		m.then(e, env, resume)
	}
}

// arguments does argument on each of es, from left to right, and goes on with
// done and their values.
func (m *machine) arguments(es []typed.Expr, env env, done []value, resume func(*machine, []value)) {
	done = append(make([]value, 0, len(done)+len(es)), done...)
	for i, e := range es {
		if m.ByName {
			done = append(done, m.delay(e, env))
		} else if isImmediate(e, immediateDepth) {
			done = append(done, m.immediate(e, env))
		} else {
			before := slices.Clip(done)
			m.then(e, env, func(m *machine, v value) { m.arguments(es[i+1:], env, append(before, v), resume) })
			return
		}
	}
	resume(m, done)
}

// immediateDepth keeps isImmediate from looking again and again at a deep term.
const immediateDepth = 3

// isImmediate reports whether e is a little arithmetic on variables and
// literals. Most operands are, and need no frames.
func isImmediate(e typed.Expr, depth int) bool {
	switch e := e.(type) {
	case *typed.IntLit, *typed.BoolLit, *typed.StringLit, *typed.VarRef:
		return true
	case *typed.Prim:
		return depth > 0 && !shortCircuits(e.Op) && !slices.ContainsFunc(e.Args, func(arg typed.Expr) bool { return !isImmediate(arg, depth-1) })
	}
	return false
}

func (s *specializer) immediate(e typed.Expr, env env) value {
	switch e := e.(type) {
	case *typed.IntLit, *typed.BoolLit, *typed.StringLit:
		return scalar{eval.Literal(e)}
	case *typed.VarRef:
		return s.force(env.lookup(e))
	}
	prim := e.(*typed.Prim)
	x := s.immediate(prim.Args[0], env)
	if len(prim.Args) == 1 {
		return s.operate(prim, x)
	}
	return s.operate(prim, x, s.immediate(prim.Args[1], env))
}

func (m *machine) step(e typed.Expr, env env) {
	if isImmediate(e, immediateDepth) {
		m.value = m.immediate(e, env)
		return
	}
	switch e := e.(type) {
	case *typed.FuncRef:
		m.global(e, env)
	case *typed.MeasureCall:
		m.evaluate(e.AsCode(), env)
	case *typed.Lambda:
		m.value = &closure{shared: m.here(), fn: e.Func, env: env}
	case *typed.Annot:
		m.evaluate(e.X, env)
	case *typed.Construct:
		m.arguments(e.Args, env, nil, func(m *machine, fields []value) { m.value = &data{m.here(), e.Ctor, fields} })
	case *typed.Apply:
		m.then(e.Fn, env, func(m *machine, fn value) { m.applyTo(fn, e.Args, env) })
	case *typed.Prim:
		m.prim(e, env)
	case *typed.Let:
		m.let(e.Var, e.TypeVars, e.Value, e.Body, env)
	case *typed.LetFunc:
		if f := e.Func; len(f.Params) == 0 {
			m.let(f.Self, f.TypeVars, f.Body, e.Body, env)
		} else {
			m.evaluate(e.Body, env.bind(f.Self, &closure{shared: m.here(), fn: f, env: env}, f.TypeVars))
		}
	case *typed.If:
		if isImmediate(e.Cond, immediateDepth) {
			m.conditional(e, m.immediate(e.Cond, env), env)
		} else {
			m.then(e.Cond, env, func(m *machine, cond value) { m.conditional(e, cond, env) })
		}
	case *typed.Match:
		m.argument(e.Subject, env, func(m *machine, subject value) { m.match(e, subject, env) })
	case *typed.Shift:
		m.shift(e, env)
	case *typed.Reset:
		m.value = m.reset(machine{expr: e.Body, env: env}, env.sort(e.Sort))
	case *typed.Unreachable:
		m.value = m.unreachable()
	default:
		m.fail(diag.BadInput, e.At(), "cannot specialize a hole: fill it first")
	}
}

func (m *machine) let(name *typed.Var, typeVars []*typed.TypeVar, bound, body typed.Expr, env env) {
	m.argument(bound, env, func(m *machine, v value) { m.evaluate(body, env.bind(name, v, typeVars)) })
}

func (s *specializer) unreachable() *node {
	return s.emit(&node{form: unreachableForm, effect: opaque})
}

func (m *machine) global(ref *typed.FuncRef, at env) {
	f := ref.Func
	if f.Broken {
		m.fail(diag.BadInput, ref.Span, "cannot specialize `"+f.Name+"`: its body has an error")
	}
	c := &closure{shared: m.here(), fn: f, env: env{}.instantiate(f.TypeVars, ref.Inst, at)}
	if at.caller != nil && slices.Contains(f.Group, at.caller.key.fn) {
		c.caller = at.caller
	}
	if m.value = c; len(f.Params) == 0 {
		m.enter(c)
	}
}

// applyTo gives fn its arguments: at once all that it can take before it runs,
// and the rest to its result.
func (m *machine) applyTo(fn value, args []typed.Expr, env env) {
	n := 1
	if c, ok := fn.(*closure); ok {
		n = min(len(args), len(c.fn.Params)-len(c.args))
	}
	if rest := args[n:]; len(rest) > 0 {
		m.arguments(args[:n], env, nil, func(m *machine, values []value) {
			m.push(func(m *machine, fn value) { m.applyTo(fn, rest, env) })
			m.apply(fn, values...)
		})
	} else {
		m.arguments(args, env, nil, func(m *machine, values []value) { m.apply(fn, values...) })
	}
}

// apply gives fn one argument or, if it is a closure, as many as it lacks at most.
func (m *machine) apply(fn value, args ...value) {
	switch fn := fn.(type) {
	case *closure:
		if len(fn.args) > 0 {
			args = slices.Concat(fn.args, args)
		}
		c := &closure{m.here(), fn.fn, fn.env, args, fn.caller}
		if m.value = c; len(args) == len(c.fn.Params) {
			m.enter(c)
		}
	case *continuation:
		m.spend(1)
		m.value = m.reset(machine{value: args[0], frames: fn.frames, exit: fn.exit}, codomain(fn.sort))
	case *node:
		m.value = m.callUnknown(fn, args[0])
	}
}

// enter calls a closure that has all its arguments.
func (m *machine) enter(c *closure) {
	m.spend(1)
	switch {
	case c.fn.Body == nil, m.isIdlePreludeLoop(c):
		m.value = m.callByName(c)
	case len(c.args) > 0 && (c.fn.Group != nil || c.fn.Self != nil):
		m.enterRecursive(c)
	default:
		m.evaluate(c.fn.Body, m.bindParams(c.env, c.fn, c.args))
	}
}

func (s *specializer) bindParams(env env, f *typed.Func, args []value) env {
	for i, param := range f.Params {
		env = s.bindParam(env, param, args[i])
	}
	return env
}

func (s *specializer) bindParam(env env, param *typed.Type, v value) env {
	if param.NamesParts() {
		for i, part := range s.parts(v, env.sort(param.Sort)) {
			env = s.bindParam(env, param.Args[i], part)
		}
	}
	return env.bind(param.Self, v, nil)
}

func (m *machine) prim(e *typed.Prim, env env) {
	if shortCircuits(e.Op) {
		m.evaluate(asConditional(e), env)
		return
	}
	m.then(e.Args[0], env, func(m *machine, x value) {
		if len(e.Args) == 1 {
			m.value = m.operate(e, x)
		} else {
			m.then(e.Args[1], env, func(m *machine, y value) { m.value = m.operate(e, x, y) })
		}
	})
}

func shortCircuits(op syntax.Op) bool {
	return op == syntax.And || op == syntax.Or || op == syntax.Implies
}

// asConditional returns the `if` that a short-circuit operator means.
func asConditional(e *typed.Prim) *typed.If {
	literal := &typed.BoolLit{Node: e.Node, Value: e.Op != syntax.And}
	if e.Op == syntax.Or {
		return &typed.If{Node: e.Node, Cond: e.Args[0], Then: literal, Else: e.Args[1]}
	}
	return &typed.If{Node: e.Node, Cond: e.Args[0], Then: e.Args[1], Else: literal}
}
