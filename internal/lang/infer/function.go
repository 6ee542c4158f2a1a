package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A function is a top-level function, a local one or a lambda, between its
// signature and its body.
type function struct {
	fn        *typed.Func
	inside    frame        // with the parameters in scope
	rest      syntax.Expr  // the body, without the lambdas that became parameters
	claims    []typed.Expr // the types that those lambdas wrote for parameters that had one
	annotated bool         // its sort is known without its body
	answer    *typed.Answer
}

func resultOf(name string, result *typed.Type) expect {
	if name == "" || result.Omitted {
		return expect{sort: result.Sort}
	}
	return expect{sort: result.Sort, why: "this is the result of `%s`", name: name, span: result.Span}
}

// signature reads all of decl but its body into fn, and leaves the parameters in scope.
func (c *inferrer) signature(fn *typed.Func, decl *syntax.FuncDecl) *function {
	f := &function{fn: fn, rest: decl.Body, annotated: decl.Result != nil && allAnnotated(decl.Params) && c.control == nil}
	fn.PredVars = c.predVars(decl.PredVars)
	for _, p := range decl.Params {
		fn.Params = append(fn.Params, c.param(p))
	}
	if decl.Result != nil {
		fn.Result = c.typ(decl.Result)
		c.at.typeVars.mode = flexibleVars
	}
	c.fold(f)
	if fn.Result == nil {
		fn.Result = c.omittedType(decl.Name.Span, c.fresh())
	}
	if fn.Name != "" {
		fn.TypeVars, c.at.typeVars.mode = c.at.typeVars.declared, flexibleVars
	}
	if !c.sortsOnly {
		fn.Decreases = c.decreases(decl.Decreases)
	}
	fn.Sort = fn.Result.Sort
	for i, p := range slices.Backward(fn.Params) {
		if i == len(fn.Params)-1 {
			fn.Sort = c.arrow(p.Sort, fn.Sort)
			f.answer = fn.Sort.Answer
		} else {
			fn.Sort = typed.FuncSort(p.Sort, fn.Sort)
		}
	}
	f.inside = c.at
	return f
}

// fold turns the lambdas that begin a body into parameters.
func (c *inferrer) fold(f *function) {
	fn := f.fn
	for {
		lambda, ok := f.rest.(*syntax.Lambda)
		if !ok || lambda.Self.Text != "" {
			return
		}
		for i, p := range lambda.Params {
			switch {
			case fn.Result == nil:
				fn.Params = append(fn.Params, c.param(p))
			case fits(p, fn.Result):
				param := fn.Result.Args[0]
				fn.Params, fn.Result = append(fn.Params, param), fn.Result.Args[1]
				c.adopt(f, p, param)
			case i > 0:
				f.rest = &syntax.Lambda{Span: p.To(lambda.Span), Params: lambda.Params[i:], Body: lambda.Body}
				return
			default:
				return
			}
		}
		f.rest = lambda.Body
	}
}

// fits reports whether t is a function type whose parameter the binder can name.
func fits(p *syntax.Param, t *typed.Type) bool {
	if t.Sort.Kind != typed.FuncKind || slices.ContainsFunc(p.Fields, func(f syntax.Field) bool { return bindsParts(f.Type) }) {
		return false
	}
	from := t.Args[0]
	return len(p.Fields) == 1 || from.Sort.IsTuple() && len(from.Args) == len(p.Fields)
}

// bindsParts reports whether a field of type t has names for the parts of a tuple.
func bindsParts(t syntax.Type) bool {
	switch t := t.(type) {
	case *syntax.RefinedType:
		return len(t.Fields) > 1
	case *syntax.TupleType:
		return slices.ContainsFunc(t.Parts, func(part syntax.Type) bool { return namesItsValue(part) || bindsParts(part) })
	}
	return false
}

// adopt makes a lambda's binder the name of a parameter from the signature. If
// the binder has a refinement too, the body begins by claiming it.
func (c *inferrer) adopt(f *function, p *syntax.Param, param *typed.Type) {
	outer := c.at
	written := c.param(p)
	c.at = outer
	c.require(p.Span, written.Sort, expect{sort: param.Sort, why: "the signature says so", span: param.Span})
	if written.Refined() {
		node := typed.Node{Span: p.Span, Sort: param.Sort}
		f.claims = append(f.claims, &typed.Annot{Node: node, X: &typed.VarRef{Node: node, Var: param.Self}, Type: written})
	}
	parts := []*typed.Type{param}
	if len(p.Fields) > 1 {
		parts = param.Args
	}
	for i, field := range p.Fields {
		rename(parts[i].Self, field.Name)
		c.bind(field.Name.Text, &env{variable: parts[i].Self, declared: true})
	}
}

// body infers the body of a function that has parameters.
func (c *inferrer) body(f *function) {
	outer := c.at
	c.at = f.inside
	caller := c.enterFunction(f.answer)
	body := c.check(f.rest, resultOf(f.fn.Name, f.fn.Result))
	c.leaveFunction(f.rest.At(), f.answer, caller)
	for _, claim := range slices.Backward(f.claims) {
		unused := &typed.Var{Span: claim.At(), Sort: claim.SortOf()}
		body = &typed.Let{Node: typed.Node{Span: body.At(), Sort: body.SortOf()}, Var: unused, Value: claim, Body: body}
	}
	f.fn.Body, c.at = body, outer
}

// lambda infers a lambda or a fix. Its sort meets the wanted one before its
// body is read, so that a mistake is shown where it is made.
func (c *inferrer) lambda(e *syntax.Lambda, want expect) typed.Expr {
	outer := c.at
	defer func() { c.at = outer }()
	fn := &typed.Func{Span: e.Span, NameSpan: e.Self.Span, Origin: c.origin}
	self := &local{typeVars: &fn.TypeVars, inferring: true}
	if e.Self.Text != "" {
		fn.Self = c.newVar(e.Self, c.fresh())
		c.bind(e.Self.Text, &env{variable: fn.Self, local: self})
	}
	f := c.signature(fn, &syntax.FuncDecl{Name: syntax.Name{Span: e.Span}, Params: e.Params, Body: e.Body})
	if fn.Self != nil {
		fn.Self.Sort = fn.Sort
	}
	c.require(e.Span, fn.Sort, want)
	before := c.controls
	c.body(f)
	fn.Control = c.controls > before
	if len(self.ownUses) > 0 {
		fn.Group = []*typed.Func{fn}
	}
	return &typed.Lambda{Node: typed.Node{Span: e.Span, Sort: fn.Sort}, Func: fn}
}

// letAsFunc returns the local function that a let of a lambda declares, or nil.
func letAsFunc(e *syntax.Let, dialect syntax.Dialect) *syntax.FuncDecl {
	name, named := e.Pattern.(*syntax.VarPattern)
	lambda, ok := e.Value.(*syntax.Lambda)
	if !named || !ok || e.Type != nil || lambda.Self.Text != "" && lambda.Self.Text != name.Text {
		return nil
	}
	return &syntax.FuncDecl{
		Span: name.To(lambda.Span), Name: name.Name, Params: lambda.Params, Body: lambda.Body,
		Rec: lambda.Self.Text != "" || dialect == syntax.Synquid,
	}
}

// letFunc infers a local function and the expression that it is bound in.
func (c *inferrer) letFunc(span diag.Span, decl *syntax.FuncDecl, body syntax.Expr, want expect) typed.Expr {
	outer := c.at
	defer func() { c.at = outer }()
	fn := &typed.Func{Name: decl.Name.Text, NameSpan: decl.Name.Span, Span: decl.Span, Origin: c.origin}
	if len(decl.PredVars) > 0 {
		c.errorf(decl.PredVars[0].Span, "a local function cannot have a predicate parameter").
			hint("declare it at the top level; a local function may use the predicates of the one around it")
	}
	self := &local{typeVars: &fn.TypeVars, function: true}
	c.level++
	fn.Self = c.newVar(decl.Name, c.fresh())
	if decl.Rec {
		c.bind(fn.Name, &env{variable: fn.Self, local: self})
	} else {
		c.at.notRec = fn.Name
	}
	c.at.typeVars = &typeVars{parent: outer.typeVars, mode: rigidVars}
	f := c.signature(fn, decl)
	fn.Self.Sort, self.inferring = fn.Sort, !f.annotated
	before := c.controls
	c.body(f)
	fn.Control = c.controls > before
	if len(self.uses)+len(self.ownUses) > 0 {
		fn.Group = []*typed.Func{fn}
	}
	c.level--
	if !f.annotated {
		fn.TypeVars = c.generalize(decl.Name.Span, c.level, fn.TypeVars, fn.Sort)
	}
	self.inferring = false
	c.pending.locals = append(c.pending.locals, self)
	c.at = outer
	c.bind(fn.Name, &env{variable: fn.Self, local: self})
	node, rest := typed.Node{Span: span, Sort: want.sort}, c.check(body, want)
	if len(fn.Params) == 0 && !c.unit.failed {
		c.errorf(decl.Name.Span, "the lambda that defines `%s` must take its parameters as the type gives them", fn.Name)
	}
	return &typed.LetFunc{Node: node, Func: fn, Body: rest}
}

// localConstant infers `let func` with no parameters, which is a plain let
// unless its body is a lambda that gives it some.
func (c *inferrer) localConstant(e *syntax.LetFunc, want expect) typed.Expr {
	decl := e.Func
	if decl.Rec {
		alone := &typed.Scope{Dialect: c.at.scope.Dialect, Funcs: map[string]*typed.Decl{decl.Name.Text: {Func: &typed.Func{}}}}
		if len(mentionsOf(alone, nil, decl.Body).calls) > 0 {
			c.recursiveConstant(decl.Name)
			return c.invalid(e.Span)
		}
	}
	return c.let(&syntax.Let{Span: e.Span, Pattern: &syntax.VarPattern{Name: decl.Name}, Type: decl.Result, Value: decl.Body, Body: e.Body}, want)
}

// hasParams reports whether a local function has parameters, its body's lambdas included.
func hasParams(decl *syntax.FuncDecl) bool {
	lambda, ok := decl.Body.(*syntax.Lambda)
	return len(decl.Params) > 0 || ok && lambda.Self.Text == ""
}
