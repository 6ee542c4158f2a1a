package synquid

import (
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// Inlines that call each other can double a formula at every step. The
// formulas of a file may grow to this many nodes, and so many more a token.
const (
	expansionFloor    = 200_000
	expansionPerToken = 20
)

// An inline is an untyped macro for formulas: `inline abs x = …`.
type inline struct {
	params []syntax.Name
	body   syntax.Expr // nil if it could not be read
}

// An expansion is one use of an inline.
type expansion struct {
	inline *inline
	args   map[string]syntax.Expr // not yet expanded
	caller *expansion             // the use in whose body this one stands; nil at the top
}

func (p *parser) inlineDecl() {
	p.expect("inline")
	name := p.name(lowerName, "a lower-case name for the inline")
	if p.inlines[name.Text] != nil {
		p.fail(name.Span, "the inline `%s` is declared twice", name.Text)
	}
	in := &inline{}
	p.inlines[name.Text] = in
	for p.peek().kind == lowerName {
		in.params = append(in.params, p.binder())
	}
	p.expect("=")
	body := p.expr(inFormula)
	p.end()
	in.body = body
}

// expand returns a copy of the formula e, which stands in the body of the given
// expansion, without inlines. A formula binds no names, so none can be captured.
func (p *parser) expand(e syntax.Expr, within *expansion) syntax.Expr {
	defer p.unnest(p.depth)
	p.nest()
	if p.budget--; p.budget < 0 && within != nil {
		p.fail(p.tokens[0].Span, "the inlines in this declaration expand to too large a formula")
	}
	all := func(es []syntax.Expr) []syntax.Expr {
		return xslices.Map(es, func(e syntax.Expr) syntax.Expr { return p.expand(e, within) })
	}
	switch e := e.(type) {
	case *syntax.Ident:
		if within != nil && within.args[e.Text] != nil {
			return p.expand(within.args[e.Text], within.caller)
		}
		if in := p.inlines[e.Text]; in != nil && len(in.params) == 0 && !p.bound[e.Text] {
			return p.expandCall(e.Span, e.Text, nil, within)
		}
	case *syntax.Apply:
		fn, ok := e.Fn.(*syntax.Ident)
		if !ok {
			return &syntax.Apply{Span: e.Span, Fn: p.expand(e.Fn, within), Args: all(e.Args)}
		}
		if p.inlines[fn.Text] != nil {
			return p.expandCall(e.Span, fn.Text, e.Args, within)
		}
		return &syntax.Apply{Span: e.Span, Fn: &syntax.Ident{Name: fn.Name}, Args: all(e.Args)}
	case *syntax.Unary:
		return &syntax.Unary{Span: e.Span, Op: e.Op, X: p.expand(e.X, within)}
	case *syntax.Binary:
		return &syntax.Binary{Span: e.Span, Op: e.Op, X: p.expand(e.X, within), Y: p.expand(e.Y, within)}
	case *syntax.If:
		parts := all([]syntax.Expr{e.Cond, e.Then, e.Else})
		return &syntax.If{Span: e.Span, Cond: parts[0], Then: parts[1], Else: parts[2], Keywords: true}
	case *syntax.SetLit:
		return &syntax.SetLit{Span: e.Span, Elems: all(e.Elems)}
	}
	return copyLeaf(e)
}

// copyLeaf copies a name or a literal, so that no node has two parents.
func copyLeaf(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Ident:
		return new(*e)
	case *syntax.CtorName:
		return new(*e)
	case *syntax.IntLit:
		return new(*e)
	case *syntax.BoolLit:
		return new(*e)
	}
	return e
}

// expandCall expands one use of an inline. The result as a whole is placed at
// the call, and its parts where the inline's body has them.
func (p *parser) expandCall(call diag.Span, name string, args []syntax.Expr, caller *expansion) syntax.Expr {
	in := p.inlines[name]
	if in.body == nil {
		panic(bailout{}) // reported at the inline
	}
	if len(args) != len(in.params) {
		p.fail(call, "the inline `%s` takes %d argument(s), but is given %d", name, len(in.params), len(args))
	}
	for outer := caller; outer != nil; outer = outer.caller {
		p.budget--
		if outer.inline == in {
			p.fail(call, "the inline `%s` refers to itself; only a measure may be recursive", name)
		}
	}
	use := &expansion{inline: in, args: map[string]syntax.Expr{}, caller: caller}
	for i, param := range in.params {
		use.args[param.Text] = args[i]
	}
	e := p.expand(in.body, use)
	switch e := e.(type) {
	case *syntax.Apply:
		e.Span = call
	case *syntax.Unary:
		e.Span = call
	case *syntax.Binary:
		e.Span = call
	case *syntax.If:
		e.Span = call
	case *syntax.SetLit:
		e.Span = call
	}
	return e
}
