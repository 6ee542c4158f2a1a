package eval

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// This is the part of the compiler that puts a monitor's tests into code.

// A test is the operand of an instruction that tests values.
type test struct {
	site site
	typ  *typed.Type  // for opTestValue
	vars []*typed.Var // those of the program that typ mentions
}

// tests reports whether code is needed to test a value against t.
func (c *compiler) tests(t *typed.Type) bool { return c.mode == monitored && t.Refined() }

// declare sees that the calls of f, whose body c is about to translate, are tested.
func (c *compiler) declare(f *typed.Func) {
	if c.tests(f.Result) {
		c.result = f.Result
	}
	if slices.ContainsFunc(f.Params, c.tests) {
		c.proc.params = f.Params
		for _, v := range c.mentioned(f.Params...) {
			c.capture(v)
		}
	}
}

// mentioned returns the variables of the program that some types speak of. The
// others in their formulas are their own, or are abstract refinements.
func (c *compiler) mentioned(types ...*typed.Type) (vars []*typed.Var) {
	note := func(e typed.Expr) bool {
		if ref, ok := e.(*typed.VarRef); ok && c.binds(ref.Var) && !slices.Contains(vars, ref.Var) {
			vars = append(vars, ref.Var)
		}
		return true
	}
	for _, t := range types {
		t.Formulas(func(formula typed.Expr) { typed.Walk(formula, note) })
	}
	return vars
}

func (c *compiler) binds(v *typed.Var) bool {
	for ; c != nil; c = c.outer {
		if _, ok := c.slots[v]; ok {
			return true
		}
	}
	return false
}

// hasTails reports whether the value of e is always that of a smaller expression.
func hasTails(e typed.Expr) bool {
	switch e.(type) {
	case *typed.If, *typed.Match, *typed.Let, *typed.LetFunc:
		return true
	}
	return false
}

// tested emits code that pushes the value of e, and tests that it has the type t.
func (c *compiler) tested(e typed.Expr, t *typed.Type, role role, of string) {
	c.expr(e, false)
	c.testTop(t, site{role: role, of: of, expr: e, in: c.top})
}

func (c *compiler) testTop(t *typed.Type, at site) {
	if !c.tests(t) {
		return
	}
	vars := c.mentioned(t)
	for _, v := range vars {
		c.variable(v)
	}
	with := &test{site: at, typ: t, vars: vars}
	c.emit(instr{opcode: opTestValue, n: len(vars), operands: &operands{test: with}}, -len(vars))
}

// testFields follows the code that pushes the fields of e.
func (c *compiler) testFields(e *typed.Construct) {
	if slices.ContainsFunc(e.Ctor.Fields, c.tests) {
		with := &test{site: site{role: asField, of: e.Ctor.Name, in: c.top}}
		c.emit(instr{opcode: opTestFields, n: len(e.Args), operands: &operands{expr: e, ctor: e.Ctor, test: with}}, 0)
	}
}

// testedCall is call for the values of args. It tests each as it gives it, and so
// only once they all have values: a shift in a later one may spare an earlier.
func (c *compiler) testedCall(args []typed.Expr, tail bool) {
	fn := c.height - 1 - len(args)
	c.emit(instr{opcode: opLocal, n: fn}, 1)
	for i, arg := range args {
		c.emit(instr{opcode: opLocal, n: fn + 1 + i}, 1)
		c.testArgument(arg)
		c.call(1, tail && i == len(args)-1)
	}
	c.emit(instr{opcode: opSlide, n: len(args) + 1}, -len(args)-1)
}

// testArgument follows the code that pushes a function and then arg.
func (c *compiler) testArgument(arg typed.Expr) {
	with := &test{site: site{role: asArgument, expr: arg, in: c.top}}
	c.emit(instr{opcode: opTestArgument, operands: &operands{test: with}}, 0)
}

// pushCompared pushes the operands of an operator or the elements of a set. A
// formula may compare functions, as `(a | x)` does, but a run cannot: a function
// and its guard are one to the logic.
func (c *compiler) pushCompared(args []typed.Expr) {
	c.push(args)
	if c.mode == cautious && slices.ContainsFunc(args, mayHoldFunction) {
		c.emit(instr{opcode: opTestCompared, n: len(args)}, 0)
	}
}

// mayHoldFunction is false of a set, whose elements were looked at when it was made.
func mayHoldFunction(e typed.Expr) bool {
	kind := e.SortOf().Kind
	return kind == typed.VarKind || kind == typed.DataKind || kind == typed.FuncKind
}
