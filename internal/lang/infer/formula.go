package infer

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// formula checks a formula.
func (c *inferrer) formula(e syntax.Expr, want expect) typed.Expr {
	outer, control := c.at, c.control
	c.at.formula, c.control = true, nil
	x := c.check(e, want)
	c.at, c.control = outer, control
	return x
}

// formulaCall resolves a name in a formula, with its arguments.
func (c *inferrer) formulaCall(span diag.Span, name syntax.Name, args []syntax.Expr, partial bool) typed.Expr {
	if e := c.lookup(name.Text); e != nil {
		return c.formulaLocal(span, name, e, args)
	}
	scope := c.at.scope
	d := scope.Measures[name.Text]
	switch f := scope.Funcs[name.Text]; {
	case d != nil:
	case f == nil:
		c.unknownValue(name, args)
	case f.Origin == typed.Prelude && name.Text == "not" && len(args) == 1:
		c.link(name.Span, f.Span)
		return prim(span, syntax.Not, typed.Bool, c.check(args[0], argumentOf(name.Text, typed.Bool, diag.Span{})))
	default:
		d = c.reflectionOf(name, f, args)
	}
	if d == nil || !c.use(name, d) {
		return c.invalid(span)
	}
	return c.callMeasure(span, name, d, args, partial)
}

func (c *inferrer) formulaLocal(span diag.Span, name syntax.Name, e *env, args []syntax.Expr) typed.Expr {
	if e.predArg != nil {
		return c.callPredArg(span, name, e.predArg, args)
	}
	x := e.term
	if x == nil {
		x = c.variable(name, e)
	} else if ref, ok := x.(*typed.VarRef); ok {
		c.link(name.Span, ref.Var.Span)
		x = &typed.VarRef{Node: typed.Node{Span: name.Span, Sort: ref.Sort}, Var: ref.Var, Inst: ref.Inst}
	}
	switch s := c.find(x.SortOf()); {
	case e.predicate:
		if arity := len(s.Params()); len(args) != arity {
			c.wrongCount(span, name.Text, arity, "argument", len(args))
			return c.invalid(span)
		}
	case len(args) == 0 || s.Kind != typed.FuncKind && c.unsolved(s) == nil:
	case e.declared && c.at.scope.Dialect == syntax.Yil:
		e.variable.Total, c.program.Total = true, true
	default:
		c.errorf(name.Span, "a formula cannot call the variable `%s`", name.Text).
			hint("it can call a parameter, or a function that is declared at the top level")
		return c.invalid(span)
	}
	return c.apply(span, name.Text, x, args)
}

// argument checks an argument. Only there may a formula make a function.
func (c *inferrer) argument(e syntax.Expr, want expect) typed.Expr {
	if !c.at.formula || c.find(want.sort).Kind != typed.FuncKind || c.at.scope.Dialect != syntax.Yil {
		return c.check(e, want)
	}
	var x typed.Expr
	switch e := e.(type) {
	case *syntax.Lambda:
		x = c.lambda(e, want)
	case *syntax.Ident, *syntax.CtorName, *syntax.Apply:
		x = c.call(e, true)
		c.require(e.At(), x.SortOf(), want)
	default:
		x = c.check(e, want)
	}
	c.refusePredicates(x, "a lambda")
	return x
}
