package emit

import (
	"go/token"
	"strconv"
	"strings"

	"yilsynth/internal/lang/typed"
)

// An expression is translated in one of three ways: value gives a Go
// expression, after any statements that it needs; hold puts that in a
// variable; and into writes statements that deliver it to a target.

// A target is a variable to assign to or, if that is empty, the result of the function.
type target struct {
	variable string
	spread   bool  // a tuple is returned as several results
	loop     *loop // set if the function's tail calls go round a loop
}

func (t target) returns() bool { return t.variable == "" }

func (w *writer) value(e typed.Expr) code {
	var result code
	switch e := e.(type) {
	case *typed.IntLit:
		return w.number(e)
	case *typed.BoolLit:
		return constant(strconv.FormatBool(e.Value))
	case *typed.StringLit:
		return constant(strconv.Quote(e.Value))
	case *typed.MeasureCall:
		return w.measureCall(e)
	case *typed.Quantified:
		return w.quantified(e)
	case *typed.Construct:
		if e.Listed && len(e.Args) > 0 {
			return w.listLiteral(e)
		}
		return w.construct(e.Ctor, e.Sort, w.values(e.Args))
	case *typed.Prim:
		return w.operator(e)
	case *typed.SetLit:
		return primary("yilSet[%s](%s)", w.goType(e.Sort.Args[0]), list(w.values(e.Elems)))
	case *typed.Annot:
		return w.value(e.X)
	case *typed.If, *typed.Match:
		if field := w.fieldRead(e); field != "" {
			return primary("%s.%s", w.operand(e.(*typed.Match).Subject), field)
		}
		return w.read(w.hold(nil, e))
	case *typed.Let, *typed.LetFunc:
		w.let(e, func(body typed.Expr) { result = w.value(body) })
		return result
	case *typed.Shift, *typed.Reset:
		w.refuse(w.owner, e.At(), "Go has no `shift` or `reset`")
	case *typed.Hole:
		w.refuse(w.owner, e.Span, "it has a hole")
	case *typed.Unreachable:
	default:
		return w.application(e)
	}
	return primary("yilUnreachable[%s]()", w.goType(e.SortOf()))
}

func (w *writer) values(es []typed.Expr) []code {
	return w.inOrder(len(es), func(i int) []code { return []code{w.value(es[i])} })
}

// operand translates e to stand before a dot.
func (w *writer) operand(e typed.Expr) string {
	return w.typedAs(w.value(e), e.SortOf()).at(token.HighestPrec)
}

// nameIn returns the name of a pattern that is a variable, or "".
func nameIn(p *typed.Pattern) string {
	if p == nil || p.Var == nil {
		return ""
	}
	return p.Var.Name
}

// partOf returns the ith part of a tuple pattern, or nil.
func partOf(p *typed.Pattern, i int) *typed.Pattern {
	if p == nil || i >= len(p.Args) {
		return nil
	}
	return p.Args[i]
}

// hold evaluates e into a place. New variables are named after the pattern
// that the value will be matched with, if there is one.
func (w *writer) hold(hint *typed.Pattern, e typed.Expr) *place {
	switch e := e.(type) {
	case *typed.Annot:
		return w.hold(hint, e.X)
	case *typed.VarRef:
		if w.locals[e.Var] == nil {
			return w.vars[e.Var]
		}
	case *typed.Construct:
		if e.Sort.IsTuple() {
			p := &place{tuple: e.Sort}
			for i, arg := range e.Args {
				p.parts = append(p.parts, w.hold(partOf(hint, i), arg))
			}
			return p
		}
	case *typed.If, *typed.Match:
		if field := w.fieldRead(e); field != "" {
			p := w.hold(nil, e.(*typed.Match).Subject).field(field)
			if name := nameIn(hint); name != "" {
				return w.copyOf(name, p)
			}
			return p
		}
		p := w.variable(nameIn(hint))
		w.linef("var %s %s", p.text, w.goType(e.SortOf()))
		w.into(target{variable: p.text}, e)
		w.late(func() string {
			if p.used {
				return ""
			}
			return "_ = " + p.text
		})
		return p
	}
	if call, f := w.fullCall(e); f != nil {
		return w.results(hint, f, w.concrete(e.SortOf()), call)
	}
	value := w.typedAs(w.value(e), e.SortOf())
	p := w.variable(nameIn(hint))
	w.declare(value.text, p)
	return p
}

// let writes the binding of a Let or a LetFunc, and has body write its scope.
func (w *writer) let(e typed.Expr, body func(typed.Expr)) {
	switch e := e.(type) {
	case *typed.LetFunc:
		w.withLocal(e.Func.Self, &local{fn: e.Func}, func() { body(e.Body) })
	case *typed.Let:
		if len(e.TypeVars) > 0 {
			w.withLocal(e.Var, &local{let: e}, func() { body(e.Body) })
			return
		}
		w.vars[e.Var] = w.hold(&typed.Pattern{Var: e.Var}, e.Value)
		body(e.Body)
	}
}

func (w *writer) into(to target, e typed.Expr) {
	switch e := e.(type) {
	case *typed.Annot:
		w.into(to, e.X)
		return
	case *typed.Let, *typed.LetFunc:
		w.let(e, func(body typed.Expr) { w.into(to, body) })
		return
	case *typed.If:
		w.branch(to, w.value(e.Cond).text, func() { w.into(to, e.Then) }, func() { w.into(to, e.Else) })
		return
	case *typed.Match:
		if w.fieldRead(e) == "" {
			w.match(to, e)
			return
		}
	case *typed.Unreachable:
		if to.returns() {
			w.linef("panic(yilBroken)")
			return
		}
	case *typed.Prim:
		if to.loop != nil && hasTailCall(to.loop.fn, e) {
			cond, otherwise := w.settles(e)
			w.branch(to, cond.text, func() { w.linef("return %t", otherwise) }, func() { w.into(to, e.Args[1]) })
			return
		}
	case *typed.Apply, *typed.MeasureCall:
		if to.loop != nil && isSelfCall(to.loop.fn, e) {
			w.again(to.loop, e)
			return
		}
	}
	w.deliver(to, e)
}

// deliver hands a target the value of an expression that does not branch.
func (w *writer) deliver(to target, e typed.Expr) {
	if !to.returns() {
		w.linef("%s = %s", to.variable, w.value(e).text)
		return
	}
	if !to.spread {
		w.linef("return %s", w.value(e).text)
		return
	}
	s := w.concrete(e.SortOf())
	switch call, f := w.fullCall(e); {
	case f == nil:
		w.linef("return %s", list(w.parts(e)))
	case f.Result.Sort.IsTuple():
		w.linef("return %s", call.text)
	default:
		w.linef("return %s", list(w.spreadPlace(s, w.results(nil, f, s, call))))
	}
}

// branch writes an if. A branch that returns needs no else after it.
func (w *writer) branch(to target, cond string, then, otherwise func()) {
	w.linef("if %s {", cond)
	w.names.block(then)
	if to.returns() {
		w.linef("}")
		otherwise()
		return
	}
	rest := w.aside(otherwise)
	if strings.HasPrefix(rest[0].text, "if ") {
		rest[0].text = "} else " + rest[0].text
		w.lines = append(w.lines, rest...)
		return
	}
	w.linef("} else {")
	w.lines = append(w.lines, rest...)
	w.linef("}")
}
