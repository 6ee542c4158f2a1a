package infer

import (
	"cmp"
	"maps"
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

// call infers a name or an application. Unless partial is set, it must give a
// measure or a constructor all its arguments.
func (c *inferrer) call(e syntax.Expr, partial bool) typed.Expr {
	head, args := spine(e)
	switch head := head.(type) {
	case *syntax.CtorName:
		return c.construct(e.At(), head.Name, args, partial)
	case *syntax.Ident:
		if c.at.formula {
			return c.formulaCall(e.At(), head.Name, args, partial)
		}
		return c.codeCall(e.At(), head.Name, args)
	}
	if c.at.formula {
		c.errorf(head.At(), "a formula can call a function, a measure, a constructor or a predicate only by its name")
		return c.invalid(e.At())
	}
	return c.apply(e.At(), "", c.infer(head), args)
}

// codeCall resolves a name in a program, with its arguments.
func (c *inferrer) codeCall(span diag.Span, name syntax.Name, args []syntax.Expr) typed.Expr {
	var fn typed.Expr
	switch e, measure := c.lookup(name.Text), c.measureInCode(name.Text); {
	case e != nil && e.predicate:
		c.errorf(name.Span, "`%s` is an abstract refinement, which only a formula can use", name.Text)
		fn = c.invalid(name.Span)
	case e != nil:
		fn = c.variable(name, e)
	case measure == nil:
		fn = c.function(name, args)
	case c.use(name, measure) && (c.reflecting() || c.runs(name, measure.Measure)):
		return c.callMeasure(span, name, measure, args, true)
	default:
		fn = c.invalid(name.Span)
	}
	return c.apply(span, name.Text, fn, args)
}

// measureInCode returns the measure that a top-level name stands for in a program, or nil.
func (c *inferrer) measureInCode(name string) *typed.Decl {
	scope := c.at.scope
	switch d := scope.Funcs[name]; {
	case d != nil && c.reflecting():
		return cmp.Or(scope.Measures[name], d.Reflection, c.late[d.Func]) // the prelude has a few names that are both
	case d == nil && scope.Dialect == syntax.Yil:
		return scope.Measures[name]
	}
	return nil
}

// function resolves the name of a top-level function in a program.
func (c *inferrer) function(name syntax.Name, args []syntax.Expr) typed.Expr {
	f := c.namedFunc(name, args)
	if f == nil || c.reflecting() {
		return c.invalid(name.Span)
	}
	if f.Origin == typed.Prelude && c.origin != typed.Prelude {
		c.fromPrelude.AddFunc(f)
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
// The arguments that it is given are only for a hint.
func (c *inferrer) namedFunc(name syntax.Name, args []syntax.Expr) *typed.Func {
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
		c.unknownValue(name, args)
	}
	return nil
}

func (c *inferrer) unknownValue(name syntax.Name, args []syntax.Expr) {
	if law, isLaw := c.lawNames[name.Text]; isLaw && !c.at.scope.Partial {
		c.errorf(name.Span, "`%s` is a law, which cannot be called", name.Text).
			note("note", "it is declared here", law).hint("proofs use a law without being told to")
		return
	}
	scope, others := c.at.scope, c.visibleNames()
	if len(c.errors) < maxSuggestions {
		others = slices.AppendSeq(others, maps.Keys(scope.Measures))
	}
	r := c.unknownName("name", name, scope.Funcs, others...)
	if name.Text == "forall" || name.Text == "exists" {
		r.hint("a quantifier is written `" + name.Text + " x in s. x > 0`, with a space after the dot")
	}
	c.hintField(r, name.Text, args)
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
		x.Args[i] = c.argument(arg, argumentOf(name, s.Args[0], param))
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

func (c *inferrer) construct(span diag.Span, name syntax.Name, args []syntax.Expr, partial bool) typed.Expr {
	ctor := c.ctor(name)
	if ctor == nil {
		c.inferAll(args)
		return c.invalid(span)
	}
	if n := len(ctor.Fields); len(args) > n || len(args) < n && !partial {
		c.wrongCount(span, name.Text, n, "field", len(args)).note("note", "it is declared here", ctor.Span)
		return c.invalid(span)
	}
	fields, result := c.instantiateCtor(name.Span, ctor)
	if len(args) < len(fields) {
		return c.apply(span, name.Text, c.curry(name.Span, fields, func(args []typed.Expr) typed.Expr {
			return &typed.Construct{Node: typed.Node{Span: name.Span, Sort: result}, Ctor: ctor, Args: args}
		}), args)
	}
	x := &typed.Construct{Node: typed.Node{Span: span, Sort: result}, Ctor: ctor}
	for i, arg := range args {
		x.Args = append(x.Args, c.check(arg, argumentOf(name.Text, fields[i], ctor.Fields[i].Span)))
	}
	return x
}

// curry returns the lambda that takes parameters of some sorts, and whose body is what complete makes of them.
func (c *inferrer) curry(span diag.Span, params []*typed.Sort, complete func(args []typed.Expr) typed.Expr) typed.Expr {
	fn := &typed.Func{Span: span, Origin: c.origin}
	var args []typed.Expr
	for _, s := range params {
		param := c.omittedType(span, s)
		fn.Params, args = append(fn.Params, param), append(args, &typed.VarRef{Node: typed.Node{Span: span, Sort: s}, Var: param.Self})
	}
	fn.Body = complete(args)
	fn.Result = c.omittedType(span, fn.Body.SortOf())
	fn.Sort = typed.Curried(params, fn.Result.Sort)
	return &typed.Lambda{Node: typed.Node{Span: span, Sort: fn.Sort}, Func: fn}
}
