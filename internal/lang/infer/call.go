package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// spine splits e into what is applied and all its arguments.
func spine(e syntax.Expr) (head syntax.Expr, args []syntax.Expr) {
	for apply, ok := e.(*syntax.Apply); ok; apply, ok = e.(*syntax.Apply) {
		e, args = apply.Fn, append(slices.Clip(apply.Args), args...)
	}
	return e, args
}

const argumentReason = "this is an argument of `%s`"

func argumentOf(name string, s *typed.Sort, param diag.Span) expect {
	if name == "" {
		return expect{sort: s}
	}
	return expect{sort: s, why: argumentReason, name: name, span: param}
}

// call infers a name or an application.
func (c *inferrer) call(e syntax.Expr) typed.Expr {
	head, args := spine(e)
	switch head := head.(type) {
	case *syntax.CtorName:
		return c.construct(e.At(), head.Name, args)
	case *syntax.Ident:
		if c.at.formula {
			return c.formulaCall(e.At(), head.Name, args)
		}
		return c.apply(e.At(), head.Text, c.value(head.Name), args)
	}
	if c.at.formula {
		c.errorf(head.At(), "a formula can call only a measure, a constructor or a predicate, by its name")
		return c.invalid(e.At())
	}
	return c.apply(e.At(), "", c.infer(head), args)
}

// value resolves a name in a program.
func (c *inferrer) value(name syntax.Name) typed.Expr {
	if e := c.lookup(name.Text); e != nil {
		if e.predicate {
			c.errorf(name.Span, "`%s` is an abstract refinement, which only a formula can use", name.Text)
			return c.invalid(name.Span)
		}
		return c.variable(name, e)
	}
	f := c.namedFunc(name)
	if f == nil {
		return c.invalid(name.Span)
	}
	ref := &typed.FuncRef{Node: typed.Node{Span: name.Span, Sort: f.Sort}, Func: f}
	if uses, ok := c.inferring[f]; ok {
		c.inferring[f] = append(uses, ref)
		return ref
	}
	ref.Inst = c.instantiate(name.Span, f.Name, f.TypeVars)
	ref.Sort = c.subst(c.withAnswers(f), f.TypeVars, ref.Inst)
	return ref
}

// namedFunc returns the top-level function that has a name, or nil after an error.
func (c *inferrer) namedFunc(name syntax.Name) *typed.Func {
	scope := c.at.scope
	switch d := scope.Funcs[name.Text]; {
	case d != nil && c.use(name, d):
		return d.Func
	case d != nil:
	case scope.Measures[name.Text] != nil:
		c.errorf(name.Span, "`%s` is a measure, which only a formula can use", name.Text).
			hint("write a function whose result type says that it equals the measure")
	case name.Text == c.at.notRec:
		c.errorf(name.Span, "unknown name `%s`", name.Text).hint("a local function can call itself only if it is declared with `let rec func` or `fix`")
	default:
		r := c.unknownName("name", name, scope.Funcs, c.visibleNames()...)
		if ctor := c.ctorWithField(name.Text); r != nil && ctor != nil {
			r.hint("`" + name.Text + "` is a field of `" + ctor.Name + "`, and a field is taken out with `match`")
		}
	}
	return nil
}

// ctorWithField returns a constructor, not of the prelude, that has a field of
// that name; or nil.
func (c *inferrer) ctorWithField(name string) *typed.Ctor {
	for _, data := range c.program.Datas {
		for _, ctor := range data.Ctors {
			named := func(field *typed.Type) bool { return field.Self.Name == name }
			if len(c.errors) < maxSuggestions && data.Origin != typed.Prelude && slices.ContainsFunc(ctor.Fields, named) {
				return ctor
			}
		}
	}
	return nil
}

// visibleNames returns the names of the variables in scope, innermost first.
func (c *inferrer) visibleNames() []string {
	var names []string
	for e := c.at.env; e != nil && len(c.errors) < maxSuggestions; e = e.parent {
		names = append(names, e.name)
	}
	return names
}

func (c *inferrer) variable(name syntax.Name, e *env) *typed.VarRef {
	c.link(name.Span, e.variable.Span)
	ref := &typed.VarRef{Node: typed.Node{Span: name.Span, Sort: e.variable.Sort}, Var: e.variable}
	switch l := e.local; {
	case l == nil:
	case l.inferring:
		l.ownUses = append(l.ownUses, ref)
	default:
		ref.Inst = c.instantiate(name.Span, name.Text, *l.typeVars)
		ref.Sort = c.subst(ref.Sort, *l.typeVars, ref.Inst)
		l.uses = append(l.uses, ref)
	}
	return ref
}

// apply gives fn its arguments. name is what the source calls it, if anything.
func (c *inferrer) apply(span diag.Span, name string, fn typed.Expr, args []syntax.Expr) typed.Expr {
	if len(args) == 0 {
		return fn
	}
	var params []*typed.Type
	if ref, ok := fn.(*typed.FuncRef); ok {
		params = ref.Func.Params
	}
	x := &typed.Apply{Fn: fn, Args: make([]typed.Expr, len(args))}
	s := fn.SortOf()
	for i, arg := range args {
		s = c.find(s)
		if u := c.unsolved(s); u != nil {
			s = c.arrow(c.fresh(), c.fresh())
			c.solve(u, s)
		}
		if s.Kind != typed.FuncKind {
			c.tooManyArguments(name, fn, args, i)
			return c.invalid(span)
		}
		var param diag.Span
		if i < len(params) {
			param = params[i].Span
		}
		x.Args[i] = c.check(arg, argumentOf(name, s.Args[0], param))
		c.called(span, s.Answer)
		s = s.Args[1]
	}
	x.Node = typed.Node{Span: span, Sort: s}
	return x
}

func (c *inferrer) tooManyArguments(name string, fn typed.Expr, args []syntax.Expr, takes int) {
	subject := "this"
	if name != "" {
		subject = "`" + name + "`"
	}
	if takes == 0 {
		c.errorf(fn.At(), "expected a function, but %s has type `%s`", subject, c.showOne(fn.SortOf())).
			hint("it is followed by an argument; is an operator or a comma missing?")
		return
	}
	r := c.errorf(args[takes].At(), "%s takes %s, but is given %d", subject, count(takes, "argument"), len(args))
	r.note("type", c.showOne(fn.SortOf()), diag.Span{})
}

// formulaCall resolves a name in a formula, with its arguments.
func (c *inferrer) formulaCall(span diag.Span, name syntax.Name, args []syntax.Expr) typed.Expr {
	if e := c.lookup(name.Text); e != nil {
		return c.formulaLocal(span, name, e, args)
	}
	scope := c.at.scope
	if d := scope.Measures[name.Text]; d != nil {
		if !c.use(name, d) {
			return c.invalid(span)
		}
		return c.callMeasure(span, name, d, args)
	}
	switch d := scope.Funcs[name.Text]; {
	case d == nil:
		c.unknownName("name", name, scope.Measures, c.visibleNames()...)
	case d.Origin != typed.Prelude || name.Text != "not":
		c.errorf(name.Span, "a formula cannot use the function `%s`", name.Text).
			note("note", "it is declared here", d.Span).
			hint("a formula can call measures, constructors, `fst`, `snd` and `not`; declare a `measure` under a name of its own")
	case len(args) != 1:
		c.wrongCount(span, name.Text, 1, "argument", len(args))
	default:
		c.link(name.Span, d.Span)
		return prim(span, syntax.Not, typed.Bool, c.check(args[0], argumentOf(name.Text, typed.Bool, diag.Span{})))
	}
	return c.invalid(span)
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
	case len(args) > 0 && (s.Kind == typed.FuncKind || c.unsolved(s) != nil):
		c.errorf(name.Span, "a formula cannot call the variable `%s`", name.Text).
			hint("refine its result type, or speak of it through an abstract refinement such as `[p: int -> bool]`")
		return c.invalid(span)
	}
	return c.apply(span, name.Text, x, args)
}

// ctor returns the constructor that has a name, or nil after an error.
func (c *inferrer) ctor(name syntax.Name) *typed.Ctor {
	scope := c.at.scope
	d := scope.Ctors[name.Text]
	if d == nil {
		r := c.unknownName("constructor", name, scope.Ctors, "true", "false")
		if scope.Types[name.Text] != nil {
			r.hint("`" + name.Text + "` is a type")
		}
		return nil
	}
	if !c.use(name, d) {
		return nil
	}
	return d.Ctor
}

// instantiateCtor returns the sorts of a constructor's fields and of its result.
func (c *inferrer) instantiateCtor(span diag.Span, ctor *typed.Ctor) (fields []*typed.Sort, result *typed.Sort) {
	data := ctor.Data
	inst := c.instantiate(span, data.Name, data.TypeVars)
	for _, field := range ctor.Fields {
		fields = append(fields, c.subst(field.Sort, data.TypeVars, inst))
	}
	return fields, typed.DataSort(data, inst...)
}

func (c *inferrer) construct(span diag.Span, name syntax.Name, args []syntax.Expr) typed.Expr {
	ctor := c.ctor(name)
	if ctor == nil {
		c.inferAll(args)
		return c.invalid(span)
	}
	if n := len(ctor.Fields); len(args) > n || len(args) < n && c.at.formula {
		c.wrongCount(span, name.Text, n, "field", len(args)).note("note", "it is declared here", ctor.Span)
		return c.invalid(span)
	}
	fields, result := c.instantiateCtor(name.Span, ctor)
	if len(args) < len(fields) {
		return c.apply(span, name.Text, c.ctorFunction(name.Span, ctor, fields, result), args)
	}
	x := &typed.Construct{Node: typed.Node{Span: span, Sort: result}, Ctor: ctor}
	for i, arg := range args {
		x.Args = append(x.Args, c.check(arg, argumentOf(name.Text, fields[i], ctor.Fields[i].Span)))
	}
	return x
}

// ctorFunction returns the lambda that takes a constructor's fields and applies it.
func (c *inferrer) ctorFunction(span diag.Span, ctor *typed.Ctor, fields []*typed.Sort, result *typed.Sort) typed.Expr {
	body := &typed.Construct{Node: typed.Node{Span: span, Sort: result}, Ctor: ctor}
	fn := &typed.Func{Span: span, Origin: c.origin, Result: c.omittedType(span, result), Sort: result, Body: body}
	for _, s := range fields {
		param := c.omittedType(span, s)
		fn.Params = append(fn.Params, param)
		body.Args = append(body.Args, &typed.VarRef{Node: typed.Node{Span: span, Sort: s}, Var: param.Self})
	}
	for _, s := range slices.Backward(fields) {
		fn.Sort = typed.FuncSort(s, fn.Sort)
	}
	return &typed.Lambda{Node: typed.Node{Span: span, Sort: fn.Sort}, Func: fn}
}
