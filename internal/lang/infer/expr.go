package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// check infers e where a sort is wanted. The forms with branches or a body
// pass the wanted sort inward, so that a mismatch is shown on the part at fault.
func (c *inferrer) check(e syntax.Expr, want expect) typed.Expr {
	if what := programOnly(e); c.at.formula && what != "" {
		c.errorf(e.At(), "a formula cannot hold %s", what)
		return c.invalid(e.At())
	}
	switch e := e.(type) {
	case *syntax.If:
		return c.conditional(e, want)
	case *syntax.Match:
		return c.match(e.Span, c.infer(e.Subject), e.Arms, want)
	case *syntax.Let:
		return c.let(e, want)
	case *syntax.LetFunc:
		if !hasParams(e.Func) {
			return c.localConstant(e, want)
		}
		return c.letFunc(e.Span, e.Func, e.Body, want)
	case *syntax.Lambda:
		return c.lambda(e, want)
	case *syntax.Tuple:
		return c.tuple(e, want)
	case *syntax.ListLit:
		return c.listLit(e, want)
	case *syntax.Shift:
		return c.shift(e, want)
	case *syntax.Reset:
		return c.reset(e, want)
	case *syntax.Hole:
		return c.hole(e, want)
	case *syntax.Unreachable:
		return &typed.Unreachable{Node: typed.Node{Span: e.Span, Sort: want.sort}}
	}
	x := c.infer(e)
	c.require(e.At(), x.SortOf(), want)
	return x
}

// infer infers e where any sort will do.
func (c *inferrer) infer(e syntax.Expr) typed.Expr {
	switch e := e.(type) {
	case *syntax.IntLit:
		return &typed.IntLit{Node: typed.Node{Span: e.Span, Sort: typed.Int}, Value: e.Value}
	case *syntax.BoolLit:
		return &typed.BoolLit{Node: typed.Node{Span: e.Span, Sort: typed.Bool}, Value: e.Value}
	case *syntax.StringLit:
		return c.stringLit(e)
	case *syntax.Ident, *syntax.CtorName, *syntax.Apply:
		return c.call(e, !c.at.formula)
	case *syntax.Select:
		return c.selection(e)
	case *syntax.Quantified:
		return c.quantified(e)
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.SetLit:
		return c.setLit(e)
	case *syntax.Annot:
		return c.annot(e.Span, e.X, e.Type)
	case *syntax.BadExpr:
		return c.invalid(e.Span)
	}
	return c.check(e, expect{sort: c.fresh()})
}

func (c *inferrer) inferAll(es []syntax.Expr) []typed.Expr {
	xs := make([]typed.Expr, len(es))
	for i, e := range es {
		xs[i] = c.infer(e)
	}
	return xs
}

// programOnly names the form of e if formulas lack it.
func programOnly(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.LetFunc:
		return "a local function"
	case *syntax.Shift:
		return "`shift`"
	case *syntax.Reset:
		return "`reset`"
	case *syntax.Hole:
		return "a hole"
	case *syntax.Lambda:
		if e.Self.Text != "" {
			return "`fix`"
		}
		return "a lambda, except as a function's argument or between the brackets of an abstract refinement"
	}
	return ""
}

func (c *inferrer) conditional(e *syntax.If, want expect) typed.Expr {
	x := &typed.If{Node: typed.Node{Span: e.Span, Sort: want.sort}}
	x.Cond = c.check(e.Cond, expect{sort: typed.Bool, why: "this is the condition of an `if`"})
	later := c.afterBranch(want, e.Then)
	fork := c.fork()
	x.Then = c.check(e.Then, want)
	c.endBranch(&fork, e.Then.At())
	x.Else = c.check(e.Else, later)
	c.endBranch(&fork, e.Else.At())
	c.join(fork)
	return x
}

// afterBranch returns what is wanted of the branches after the first, which
// decides the sort if nothing else has.
func (c *inferrer) afterBranch(want expect, first syntax.Expr) expect {
	if c.unsolved(c.find(want.sort)) == nil {
		return want
	}
	return expect{sort: want.sort, why: "the first branch has that type", span: first.At()}
}

func (c *inferrer) tuple(e *syntax.Tuple, want expect) typed.Expr {
	data, wanted := typed.Tuple(len(e.Parts)), c.find(want.sort)
	x := &typed.Construct{Ctor: data.Ctors[0]}
	sorts := make([]*typed.Sort, len(e.Parts))
	for i, part := range e.Parts {
		partWant := want
		if wanted.Data == data {
			partWant.sort = wanted.Args[i]
		} else {
			partWant = expect{sort: c.fresh()}
		}
		x.Args, sorts[i] = append(x.Args, c.check(part, partWant)), partWant.sort
		if c.at.formula {
			c.standsFor(part.At(), "a tuple", nil, sorts[i])
		}
	}
	x.Node = typed.Node{Span: e.Span, Sort: typed.DataSort(data, sorts...)}
	if !c.require(e.Span, x.Sort, want) && want.why == argumentReason && !wanted.IsTuple() {
		c.lastReport(e.Span).hint("`f(x, y)` passes one tuple; to pass two arguments, write `f x y`")
	}
	return x
}

func (c *inferrer) annot(span diag.Span, e syntax.Expr, written syntax.Type) typed.Expr {
	want := expect{why: "the annotation says so", span: written.At()}
	if c.at.formula {
		want.sort = c.plainSort(written)
		return c.check(e, want)
	}
	t := c.typ(written)
	want.sort = t.Sort
	return &typed.Annot{Node: typed.Node{Span: span, Sort: t.Sort}, X: c.check(e, want), Type: t}
}

func (c *inferrer) let(e *syntax.Let, want expect) typed.Expr {
	if decl := letAsFunc(e, c.at.scope.Dialect); decl != nil && !c.at.formula {
		return c.letFunc(e.Span, decl, e.Body, want)
	}
	value := func() typed.Expr {
		if e.Type != nil {
			return c.annot(e.Value.At(), e.Value, e.Type)
		}
		return c.infer(e.Value)
	}
	name := syntax.Name{Span: e.Pattern.At()}
	switch p := e.Pattern.(type) {
	case *syntax.VarPattern:
		name = p.Name
	case *syntax.WildPattern:
	default:
		return c.match(e.Span, value(), []*syntax.Arm{{Span: e.Pattern.At().To(e.Span), Pattern: e.Pattern, Body: e.Body}}, want)
	}
	outer := c.at
	x := &typed.Let{Node: typed.Node{Span: e.Span, Sort: want.sort}}
	binding := &env{}
	if c.mayGeneralize(e) {
		c.level++
		c.at.typeVars = &typeVars{parent: outer.typeVars, mode: flexibleVars}
		x.Value = value()
		c.level--
		c.at = outer
		x.TypeVars = c.generalize(name.Span, c.level, nil, x.Value.SortOf())
		binding.local = &local{typeVars: &x.TypeVars}
		c.pending.locals = append(c.pending.locals, binding.local)
	} else {
		x.Value = value()
	}
	x.Var = c.newVar(name, x.Value.SortOf())
	binding.variable = x.Var
	c.bind(name.Text, binding)
	x.Body = c.check(e.Body, want)
	c.at = outer
	return x
}

func (c *inferrer) hole(e *syntax.Hole, want expect) typed.Expr {
	if c.holes == nil {
		c.errorf(e.Span, "a hole can stand only in the body of a function")
		return c.invalid(e.Span)
	}
	// Nothing could fill a hole that had to have every type.
	c.variables(want.sort, func(u *unknown) { u.single = true })
	h := &typed.Hole{Node: typed.Node{Span: e.Span, Sort: want.sort}, Syntax: e, Scope: c.visibleVars()}
	if e.Using != nil {
		h.Using = c.using(e.Using)
	}
	*c.holes, c.pending.holes = append(*c.holes, h), append(c.pending.holes, h)
	return h
}

// using resolves a hole's list. It may name variables and constructors, which
// are available anyway.
func (c *inferrer) using(list *syntax.Using) *typed.Using {
	u := &typed.Using{}
	for _, item := range list.Items {
		switch atom := item.Atom.(type) {
		case nil:
			u.Ops = append(u.Ops, item.Op)
		case *syntax.IntLit:
			u.Ints = append(u.Ints, atom.Value)
		case *syntax.BoolLit:
			u.Bools = append(u.Bools, atom.Value)
		case *syntax.StringLit:
			c.stringLit(atom)
			u.Strings = append(u.Strings, atom.Value)
		case *syntax.CtorName:
			c.ctor(atom.Name)
		case *syntax.Ident:
			if e := c.lookup(atom.Text); e != nil && !e.predicate {
				c.link(atom.Span, e.variable.Span)
			} else if d := c.measureInCode(atom.Text); d != nil {
				if c.use(atom.Name, d) && c.runs(atom.Name, d.Measure) && !slices.Contains(u.Measures, d.Measure) {
					c.fromPrelude.AddMeasure(d.Measure)
					u.Measures = append(u.Measures, d.Measure)
				}
			} else if f := c.namedFunc(atom.Name, nil); f != nil && !slices.Contains(u.Funcs, f) {
				if f.Prints {
					c.errorf(atom.Span, "`%s` cannot fill a hole: an answer never prints", f.Name)
				}
				u.Funcs = append(u.Funcs, f)
			}
		}
	}
	return u
}
