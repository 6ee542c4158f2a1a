package synquid

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
)

// formula converts a formula in which _v is to be called value.
func (c *converter) formula(e syntax.Expr, value string) syntax.Expr {
	return c.expr(e, inFormula, value)
}

func (c *converter) program(e syntax.Expr) syntax.Expr { return c.expr(e, inProgram, valueName) }

func (c *converter) expr(e syntax.Expr, m mode, value string) syntax.Expr {
	sub := func(e syntax.Expr) syntax.Expr { return c.expr(e, m, value) }
	span := c.span(e.At())
	switch e := e.(type) {
	case *syntax.Ident:
		switch {
		case e.Text == valueName:
			return &syntax.Ident{Name: syntax.Name{Span: span, Text: value}}
		case m == inFormula && c.names.constants[e.Text]:
			return &syntax.Ident{Name: c.name(measureRole, e.Name)}
		}
		return &syntax.Ident{Name: c.name(variableRole, e.Name)}
	case *syntax.CtorName:
		return &syntax.CtorName{Name: syntax.Name{Span: span, Text: e.Text}}
	case *syntax.IntLit:
		return &syntax.IntLit{Span: span, Value: e.Value}
	case *syntax.BoolLit:
		return &syntax.BoolLit{Span: span, Value: e.Value}
	case *syntax.Hole:
		return &syntax.Hole{Span: span, Using: c.using()}
	case *syntax.Unary:
		return &syntax.Unary{Span: span, Op: e.Op, X: sub(e.X)}
	case *syntax.Binary:
		return &syntax.Binary{Span: span, Op: e.Op, X: sub(e.X), Y: sub(e.Y)}
	case *syntax.Apply:
		out := &syntax.Apply{Span: span, Fn: sub(e.Fn), Args: xslices.Map(e.Args, sub)}
		if fn, ok := e.Fn.(*syntax.Ident); ok && m == inFormula {
			out.Fn = &syntax.Ident{Name: c.name(measureRole, fn.Name)}
		}
		return out
	case *syntax.SetLit:
		return &syntax.SetLit{Span: span, Elems: xslices.Map(e.Elems, sub)}
	case *syntax.Annot:
		return &syntax.Annot{Span: span, X: sub(e.X), Type: c.typ(e.Type)}
	case *syntax.If:
		out := &syntax.If{Span: span, Cond: sub(e.Cond), Else: sub(e.Else), Keywords: m == inFormula}
		// The printer looks for the `else` after this branch, but that may be in an inline.
		defer func(outer bool) { c.placeless = outer }(c.placeless)
		c.placeless = c.placeless || m == inFormula
		out.Then = sub(e.Then)
		return out
	case *syntax.Let:
		return &syntax.Let{Span: span, Pattern: c.pattern(e.Pattern), Value: sub(e.Value), Body: sub(e.Body)}
	case *syntax.LetFunc:
		f := &syntax.FuncDecl{
			Span: e.Func.Span, Rec: e.Func.Rec, Name: c.name(variableRole, e.Func.Name),
			Params: xslices.Map(e.Func.Params, c.binder), Result: c.typ(e.Func.Result), Body: sub(e.Func.Body),
		}
		return &syntax.LetFunc{Span: span, Func: f, Body: sub(e.Body)}
	case *syntax.Lambda:
		return &syntax.Lambda{Span: span, Params: xslices.Map(e.Params, c.binder), Body: sub(e.Body)}
	case *syntax.Match:
		return &syntax.Match{Span: span, Subject: sub(e.Subject), Arms: xslices.Map(e.Arms, func(arm *syntax.Arm) *syntax.Arm {
			return &syntax.Arm{Span: arm.Span, Pattern: c.pattern(arm.Pattern), Body: sub(arm.Body)}
		})}
	}
	return e
}

func (c *converter) binder(param *syntax.Param) *syntax.Param {
	return bareParam(c.name(variableRole, param.Fields[0].Name))
}

func (c *converter) pattern(pattern syntax.Pattern) syntax.Pattern {
	switch pattern := pattern.(type) {
	case *syntax.VarPattern:
		return &syntax.VarPattern{Name: c.name(variableRole, pattern.Name)}
	case *syntax.CtorPattern:
		return &syntax.CtorPattern{Span: pattern.Span, Name: pattern.Name, Args: xslices.Map(pattern.Args, c.pattern)}
	}
	return pattern
}

// using lists what Synquid offers a hole of the current function: every
// component, the functions defined before it or `mutual` with it, and the
// operators and literals of the qualifiers.
func (c *converter) using() *syntax.Using {
	owner := c.current.(*syntax.FuncDecl)
	partners := map[string]bool{}
	for _, d := range c.file.Decls {
		mutual, ok := d.(*syntax.MutualDecl)
		if ok && slices.ContainsFunc(mutual.Names, func(n syntax.Name) bool { return n.Text == owner.Name.Text }) {
			for _, name := range mutual.Names {
				partners[name.Text] = true
			}
		}
	}
	using, listed := &syntax.Using{}, map[string]bool{}
	add := func(spelling string, item syntax.UsingItem) {
		if !listed[spelling] {
			using.Items, listed[spelling] = append(using.Items, item), true
		}
	}
	earlier := true
	for _, d := range c.file.Decls {
		switch d := d.(type) {
		case *syntax.FuncDecl:
			if d == owner {
				earlier = false
			} else if d.Extern || earlier || partners[d.Name.Text] {
				name := c.names.of(variableRole, d.Name.Text)
				add(name, syntax.UsingItem{Atom: ident(name)})
			}
		case *syntax.QualifierDecl:
			syntax.Walk(d, func(n syntax.Node) bool {
				switch n := n.(type) {
				case *syntax.Unary:
					add(n.Op.String(), syntax.UsingItem{Op: n.Op})
				case *syntax.Binary:
					if n.Op != syntax.In {
						add(n.Op.String(), syntax.UsingItem{Op: n.Op})
					}
				case *syntax.IntLit:
					add(n.Value.String(), syntax.UsingItem{Atom: &syntax.IntLit{Value: n.Value}})
				}
				return true
			})
		}
	}
	return using
}
