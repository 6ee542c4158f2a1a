package eval

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A compiler translates one body. It knows the height of the stack at each
// instruction, so a variable is a fixed slot of the frame.
type compiler struct {
	*unit
	outer  *compiler // of the enclosing body
	proc   *proc
	height int
	slots  map[*typed.Var]int
	result *typed.Type // if not nil, what each value that the body returns is tested against
}

func (u *unit) compiler(name string, span diag.Span, arity int) *compiler {
	return &compiler{unit: u, proc: &proc{name: name, span: span, arity: arity}, height: 1 + arity, slots: map[*typed.Var]int{}}
}

// nested returns a compiler for a body inside that of c.
func (c *compiler) nested(name string, span diag.Span, arity int) *compiler {
	inner := c.compiler(name, span, arity)
	inner.outer = c
	return inner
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
	if tail && c.result != nil && !hasTails(e) {
		c.tested(e, c.result, asResult, c.proc.name)
		c.finish(tail)
		return
	}
	switch e := e.(type) {
	case *typed.Annot:
		if c.tests(e.Type) {
			c.tested(e.X, e.Type, asAnnotated, "")
			c.finish(tail)
		} else {
			c.expr(e.X, tail)
		}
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
		if c.push(e.Args); c.mode == monitored && len(e.Args) > 0 {
			c.testedCall(e.Args, tail)
		} else {
			c.call(len(e.Args), tail)
		}
	case *typed.FuncRef:
		c.emit(instr{opcode: opGlobal, operands: &operands{expr: e}}, 1)
		if len(e.Func.Params) == 0 {
			c.call(0, tail)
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
	case *typed.IntLit, *typed.BoolLit, *typed.StringLit:
		c.constant(Literal(e))
	case *typed.Quantified:
		c.quantified(e)
	case *typed.VarRef:
		c.variable(e.Var)
	case *typed.Construct:
		if len(e.Args) == 0 {
			c.constant(&Data{Ctor: e.Ctor})
		} else {
			c.push(e.Args)
			c.testFields(e)
			c.combine(opConstruct, len(e.Args), &operands{ctor: e.Ctor})
		}
	case *typed.SetLit:
		c.pushCompared(e.Elems)
		c.combine(opSet, len(e.Elems), nil)
	case *typed.Lambda:
		c.lambda(e.Func)
	case *typed.Reset:
		c.closure(c.nested("", e.Span, 0).body(nil, e.Body))
		c.emit(instr{opcode: opReset}, 0)
	case *typed.Shift:
		inner := c.nested("", e.Span, 1)
		inner.slots[e.K] = 1
		c.closure(inner.body(nil, e.Body))
		c.emit(instr{opcode: opShift, operands: &operands{span: e.Span}}, 0)
	case *typed.Unreachable:
		c.fail(failure(Unreachable, e.Span, ""))
	default:
		c.fail(failure(Unfinished, e.At(), ""))
	}
}

func (c *compiler) push(args []typed.Expr) {
	for _, arg := range args {
		c.expr(arg, false)
	}
}

// combine replaces the top n values by one.
func (c *compiler) combine(code opcode, n int, with *operands) {
	c.emit(instr{opcode: code, n: n, operands: with}, 1-n)
}

func (c *compiler) variable(v *typed.Var) {
	if slot, ok := c.slots[v]; ok {
		c.emit(instr{opcode: opLocal, n: slot}, 1)
		return
	}
	c.emit(instr{opcode: opCaptured, n: c.capture(v)}, 1)
}

// capture returns the place of v among the values that a closure holds.
func (c *compiler) capture(v *typed.Var) int {
	i := slices.Index(c.proc.free, v)
	if i < 0 {
		i, c.proc.free = len(c.proc.free), append(c.proc.free, v)
	}
	return i
}

// scope names the top of the stack v while body runs.
func (c *compiler) scope(v *typed.Var, body typed.Expr, tail bool) {
	c.slots[v] = c.height - 1
	c.expr(body, tail)
	c.emit(instr{opcode: opSlide, n: 1}, -1)
}

func (c *compiler) lambda(f *typed.Func) {
	inner := c.nested(f.Name, f.Span, len(f.Params))
	inner.declare(f)
	if f.Self != nil {
		inner.slots[f.Self] = 0
		c.arities[f.Self] = len(f.Params)
	}
	c.closure(inner.body(f.Params, f.Body))
	if len(f.Params) == 0 {
		c.call(0, false) // a local constant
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
		c.pushCompared(e.Args)
		c.combine(opOperate, len(e.Args), &operands{op: e.Op, span: e.Span})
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
		c.push(args[:n])
		if c.mode == monitored {
			c.testedCall(args[:n], tail && n == len(args))
		} else {
			c.call(n, tail && n == len(args))
		}
	}
}

// call gives the top n values to the function under them.
func (c *compiler) call(n int, tail bool) {
	code := opCall
	if tail {
		code = opTailCall
	}
	c.emit(instr{opcode: code, n: n}, -n)
	c.finish(tail) // for a call that needs no frame, such as a partial one
}
