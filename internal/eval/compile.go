package eval

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A compiler translates one body. It knows the height of the stack at each
// instruction, so a variable is a fixed slot of the frame.
type compiler struct {
	proc    *proc
	height  int
	slots   map[*typed.Var]int
	arities map[*typed.Var]int // of the local functions, shared with enclosing bodies
}

func newCompiler(name string, span diag.Span, arity int, arities map[*typed.Var]int) *compiler {
	if arities == nil {
		arities = map[*typed.Var]int{}
	}
	return &compiler{
		proc:    &proc{name: name, span: span, arity: arity},
		height:  1 + arity,
		slots:   map[*typed.Var]int{},
		arities: arities,
	}
}

// compileFunc translates a top-level function. If remember is set it is a
// constant, and runs only once.
func compileFunc(f *typed.Func, remember bool) *proc {
	c := newCompiler(f.Name, f.NameSpan, len(f.Params), nil)
	switch {
	case f.Prints:
		c.emit(instr{opcode: opPrint}, 0)
	case f.Extern:
		c.fail(failure(Extern, f.NameSpan, f.Name))
	case f.Body == nil:
		c.fail(failure(Unfinished, f.NameSpan, f.Name))
	case remember:
		c.expr(f.Body, false)
		c.emit(instr{opcode: opRemember}, 0)
	default:
		return c.body(f.Params, f.Body)
	}
	c.finish(true)
	return c.proc
}

func compileMeasure(m *typed.Measure) *proc {
	c := newCompiler(m.Name, m.NameSpan, len(m.Params), nil)
	if m.Body == nil {
		c.fail(failure(Uninterpreted, m.NameSpan, m.Name))
		return c.proc
	}
	return c.body(m.Params, m.Body)
}

// compileExpr translates e as a body without parameters, which captures the
// free variables of e.
func compileExpr(e typed.Expr) *proc {
	return newCompiler("", e.At(), 0, nil).body(nil, e)
}

func (c *compiler) body(params []*typed.Type, body typed.Expr) *proc {
	for i, param := range params {
		c.bindParam(param, 1+i)
	}
	c.expr(body, true)
	return c.proc
}

// bindParam names a slot, and unpacks it if it is a tuple.
func (c *compiler) bindParam(param *typed.Type, slot int) {
	c.slots[param.Self] = slot
	if param.Sort.IsTuple() {
		for i, part := range param.Args {
			c.field(slot, []int{i})
			c.bindParam(part, c.height-1)
		}
	}
}

// emit adds an instruction that changes the stack's height by growth, and
// returns its address.
func (c *compiler) emit(in instr, growth int) int {
	c.proc.code = append(c.proc.code, in)
	c.height += growth
	return len(c.proc.code) - 1
}

// land makes the jumps at the given addresses go to the next instruction.
func (c *compiler) land(jumps ...int) {
	for _, jump := range jumps {
		c.proc.code[jump].n = len(c.proc.code)
	}
}

func (c *compiler) constant(v Value) { c.emit(instr{opcode: opConst, value: v}, 1) }

func (c *compiler) fail(err *Error) { c.emit(instr{opcode: opFail, operands: &operands{err: err}}, 1) }

func (c *compiler) finish(tail bool) {
	if tail {
		c.emit(instr{opcode: opReturn}, 0)
	}
}

// expr emits code that pushes the value of e or, if tail is set, returns it.
func (c *compiler) expr(e typed.Expr, tail bool) {
	switch e := e.(type) {
	case *typed.Annot:
		c.expr(e.X, tail)
	case *typed.If:
		c.branch(e.Cond, e.Then, e.Else, tail)
	case *typed.Let:
		c.expr(e.Value, false)
		c.scope(e.Var, e.Body, tail)
	case *typed.LetFunc:
		c.lambda(e.Func)
		c.scope(e.Func.Self, e.Body, tail)
	case *typed.Match:
		c.match(e, tail)
	case *typed.Prim:
		c.prim(e, tail)
	case *typed.Apply:
		c.apply(e, tail)
	case *typed.MeasureCall:
		c.emit(instr{opcode: opGlobal, operands: &operands{expr: e}}, 1)
		c.call(e.Args, tail)
	case *typed.FuncRef:
		c.emit(instr{opcode: opGlobal, operands: &operands{expr: e}}, 1)
		if len(e.Func.Params) == 0 {
			c.call(nil, tail)
		} else {
			c.finish(tail)
		}
	default:
		c.operand(e)
		c.finish(tail)
	}
}

// operand translates the forms that hold no tail call.
func (c *compiler) operand(e typed.Expr) {
	switch e := e.(type) {
	case *typed.IntLit:
		c.constant(BigInt(e.Value))
	case *typed.BoolLit:
		c.constant(Bool(e.Value))
	case *typed.VarRef:
		c.variable(e.Var)
	case *typed.Construct:
		if len(e.Args) == 0 {
			c.constant(&Data{Ctor: e.Ctor})
		} else {
			c.combine(opConstruct, e.Args, &operands{ctor: e.Ctor})
		}
	case *typed.SetLit:
		c.combine(opSet, e.Elems, nil)
	case *typed.Lambda:
		c.lambda(e.Func)
	case *typed.Reset:
		c.closure(newCompiler("", e.Span, 0, c.arities).body(nil, e.Body))
		c.emit(instr{opcode: opReset}, 0)
	case *typed.Shift:
		inner := newCompiler("", e.Span, 1, c.arities)
		inner.slots[e.K] = 1
		c.closure(inner.body(nil, e.Body))
		c.emit(instr{opcode: opShift, operands: &operands{span: e.Span}}, 0)
	case *typed.Unreachable:
		c.fail(failure(Unreachable, e.Span, ""))
	default:
		c.fail(failure(Unfinished, e.At(), ""))
	}
}

// combine pushes args and replaces them by one value.
func (c *compiler) combine(code opcode, args []typed.Expr, with *operands) {
	for _, arg := range args {
		c.expr(arg, false)
	}
	c.emit(instr{opcode: code, n: len(args), operands: with}, 1-len(args))
}

func (c *compiler) variable(v *typed.Var) {
	if slot, ok := c.slots[v]; ok {
		c.emit(instr{opcode: opLocal, n: slot}, 1)
		return
	}
	i := slices.Index(c.proc.free, v)
	if i < 0 {
		i, c.proc.free = len(c.proc.free), append(c.proc.free, v)
	}
	c.emit(instr{opcode: opCaptured, n: i}, 1)
}

// scope names the top of the stack v while body runs.
func (c *compiler) scope(v *typed.Var, body typed.Expr, tail bool) {
	c.slots[v] = c.height - 1
	c.expr(body, tail)
	c.emit(instr{opcode: opSlide, n: 1}, -1)
}

func (c *compiler) lambda(f *typed.Func) {
	inner := newCompiler(f.Name, f.Span, len(f.Params), c.arities)
	if f.Self != nil {
		inner.slots[f.Self] = 0
		c.arities[f.Self] = len(f.Params)
	}
	c.closure(inner.body(f.Params, f.Body))
	if len(f.Params) == 0 {
		c.call(nil, false) // a local constant
	}
}

func (c *compiler) closure(p *proc) {
	for _, v := range p.free {
		c.variable(v)
	}
	c.emit(instr{opcode: opClosure, n: len(p.free), operands: &operands{proc: p}}, 1-len(p.free))
}

func (c *compiler) prim(e *typed.Prim, tail bool) {
	switch e.Op {
	case syntax.And:
		c.branch(e.Args[0], e.Args[1], &typed.BoolLit{Value: false}, tail)
	case syntax.Or:
		c.branch(e.Args[0], &typed.BoolLit{Value: true}, e.Args[1], tail)
	case syntax.Implies:
		c.branch(e.Args[0], e.Args[1], &typed.BoolLit{Value: true}, tail)
	default:
		c.combine(opOperate, e.Args, &operands{op: e.Op, span: e.Span})
		c.finish(tail)
	}
}

func (c *compiler) branch(cond, then, otherwise typed.Expr, tail bool) {
	c.expr(cond, false)
	toElse := c.emit(instr{opcode: opJumpUnless}, -1)
	c.expr(then, tail)
	toEnd := c.emit(instr{opcode: opJump}, -1)
	c.land(toElse)
	c.expr(otherwise, tail)
	c.land(toEnd)
}

// apply gives a known function all that it takes at once, and any other one
// argument at a time: in `f a b` the call `f a` happens before b is evaluated.
func (c *compiler) apply(e *typed.Apply, tail bool) {
	c.expr(e.Fn, false)
	n := 1
	switch fn := e.Fn.(type) {
	case *typed.FuncRef:
		n = len(fn.Func.Params)
	case *typed.VarRef:
		n = c.arities[fn.Var]
	}
	n = min(max(n, 1), len(e.Args))
	for args := e.Args; len(args) > 0; args, n = args[n:], 1 {
		c.call(args[:n], tail && n == len(args))
	}
}

func (c *compiler) call(args []typed.Expr, tail bool) {
	for _, arg := range args {
		c.expr(arg, false)
	}
	code := opCall
	if tail {
		code = opTailCall
	}
	c.emit(instr{opcode: code, n: len(args)}, -len(args))
	c.finish(tail) // for a call that needs no frame, such as a partial one
}

func (c *compiler) match(e *typed.Match, tail bool) {
	c.expr(e.Subject, false)
	subject := c.height - 1
	var toEnd []int
	for _, arm := range e.Arms {
		var toNext []int
		eachSubpattern(arm.Pattern, nil, func(p *typed.Pattern, path []int) {
			if p.Ctor != nil && len(p.Ctor.Data.Ctors) > 1 {
				c.field(subject, path)
				toNext = append(toNext, c.emit(instr{opcode: opTest, operands: &operands{ctor: p.Ctor}}, -1))
			}
		})
		eachSubpattern(arm.Pattern, nil, func(p *typed.Pattern, path []int) {
			if p.Var != nil {
				c.field(subject, path)
				c.slots[p.Var] = c.height - 1
			}
		})
		c.expr(arm.Body, tail)
		c.emit(instr{opcode: opSlide, n: c.height - 1 - subject}, 0)
		toEnd = append(toEnd, c.emit(instr{opcode: opJump}, 0))
		c.land(toNext...)
		c.height = subject + 1
	}
	c.fail(failure(NoMatch, e.Span, ""))
	c.height = subject + 1
	c.land(toEnd...)
}

// field pushes the part of a slot's value that path leads to.
func (c *compiler) field(slot int, path []int) {
	c.emit(instr{opcode: opLocal, n: slot}, 1)
	for _, i := range path {
		c.emit(instr{opcode: opField, n: i}, 0)
	}
}

// eachSubpattern visits p and the patterns in it, outermost first.
func eachSubpattern(p *typed.Pattern, path []int, visit func(*typed.Pattern, []int)) {
	visit(p, path)
	for i, arg := range p.Args {
		eachSubpattern(arg, append(path, i), visit)
	}
}
