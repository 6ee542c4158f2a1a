package synquid

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// decl reads any declaration but an inline. A signature becomes an extern and
// an equation a function with no Result, until joinEquations pairs them.
func (p *parser) decl() {
	var d syntax.Decl
	start := p.peek().Span
	switch {
	case p.accept("type"):
		d = p.aliasDecl(start)
	case p.accept("data"):
		d = p.dataDecl(start)
	case p.accept("termination"):
		p.expect("measure")
		m := p.measureDecl(start)
		m.Termination = true
		d = m
	case p.accept("measure"), p.accept("predicate"):
		d = p.measureDecl(start)
	case p.accept("qualifier"):
		p.expect("{")
		formulas := commaList(p, "}", p.formula)
		d = &syntax.QualifierDecl{Span: p.from(start), Formulas: formulas}
	case p.accept("mutual"):
		p.expect("{")
		names := commaList(p, "}", func() syntax.Name { return p.name(lowerName, "the name of a function") })
		d = &syntax.MutualDecl{Span: p.from(start), Names: names}
	default:
		d = p.funcDecl()
	}
	p.end()
	p.decls = append(p.decls, d)
}

// salvage records what is known of a declaration that could not be read.
func (p *parser) salvage() {
	span := p.tokens[0].To(p.tokens[len(p.tokens)-1].Span)
	var name syntax.Name
	if i := slices.IndexFunc(p.tokens, func(t token) bool { return !isDeclKeyword(t.text) }); i >= 0 {
		if t := p.tokens[i]; t.kind == lowerName || t.kind == upperName {
			name = syntax.Name{Span: t.Span, Text: t.text}
		}
	}
	if startsEquation(p.tokens) {
		p.decls = append(p.decls, &syntax.FuncDecl{Span: span, Name: name, Body: &syntax.BadExpr{Span: span}})
		return
	}
	p.decls = append(p.decls, &syntax.BadDecl{Span: span, Name: name})
	for i, t := range p.tokens[1:] {
		if ctor := p.tokens[i]; t.is("::") && ctor.kind == upperName {
			p.decls = append(p.decls, &syntax.BadDecl{Span: ctor.Span, Name: syntax.Name{Span: ctor.Span, Text: ctor.text}})
		}
	}
}

func (p *parser) typeVars() []syntax.Name {
	var names []syntax.Name
	for p.peek().kind == lowerName {
		names = append(names, p.name(lowerName, "a type variable"))
	}
	return names
}

func (p *parser) aliasDecl(start diag.Span) *syntax.AliasDecl {
	d := &syntax.AliasDecl{Name: p.name(upperName, "a capitalized name for the type"), TypeVars: p.typeVars()}
	p.expect("=")
	d.Type = p.typ()
	d.Span = p.from(start)
	return d
}

func (p *parser) dataDecl(start diag.Span) *syntax.DataDecl {
	d := &syntax.DataDecl{Name: p.name(upperName, "a capitalized name for the type"), TypeVars: p.typeVars()}
	for p.peek().is("<") {
		d.PredVars = append(d.PredVars, p.predVar())
		p.accept("!") // marks it contravariant; variance is inferred
	}
	if p.peek().kind != endOfDecl {
		p.expect("where")
		p.block("constructor", p.atCtorDecl, func() { d.Ctors = append(d.Ctors, p.ctorDecl(d)) })
	}
	d.Span = p.from(start)
	return d
}

func (p *parser) ctorDecl(d *syntax.DataDecl) *syntax.CtorDecl {
	c := &syntax.CtorDecl{Name: p.name(upperName, "a constructor")}
	p.expect("::")
	fields, result := uncurry(p.typ())
	if !isOwnType(result, d) {
		own := d.Name.Text
		for _, v := range d.TypeVars {
			own += " " + v.Text
		}
		for _, v := range d.PredVars {
			own += " <" + v.Name.Text + ">"
		}
		p.report(result.At(), "the constructor `%s` must return `%s`", c.Name.Text, own)
	}
	c.Span, c.Fields = p.from(c.Name.Span), fields
	return c
}

// uncurry splits `A -> B -> C` into its parameters and its result.
func uncurry(t syntax.Type) (params []syntax.Type, result syntax.Type) {
	for {
		arrow, ok := t.(*syntax.ArrowType)
		if !ok {
			return params, t
		}
		params, t = append(params, arrow.From), arrow.To
	}
}

// isOwnType reports whether t is the datatype d applied to its own parameters.
func isOwnType(t syntax.Type, d *syntax.DataDecl) bool {
	named, ok := t.(*syntax.NamedType)
	if !ok || named.Name.Text != d.Name.Text {
		return false
	}
	ownArgs := slices.EqualFunc(named.Args, d.TypeVars, func(arg syntax.Type, name syntax.Name) bool {
		v, ok := arg.(*syntax.VarType)
		return ok && v.Text == name.Text
	})
	ownPreds := slices.EqualFunc(named.Preds, d.PredVars, func(arg syntax.Expr, pred *syntax.PredVar) bool {
		v, ok := arg.(*syntax.Ident)
		return ok && v.Text == pred.Name.Text
	})
	return ownArgs && (ownPreds || len(named.Preds) == 0)
}

// measureDecl reads a measure or a predicate. Its cases become a match on its last parameter.
func (p *parser) measureDecl(start diag.Span) *syntax.MeasureDecl {
	d := &syntax.MeasureDecl{Name: p.name(lowerName, "a lower-case name for the measure")}
	p.expect("::")
	params, result := uncurry(p.typ())
	d.Result = result
	for _, t := range params {
		field, ok := namedParam(t)
		if !ok {
			field = syntax.Field{Name: syntax.Name{Span: t.At(), Text: p.unusedName("arg")}, Type: t}
		}
		d.Params = append(d.Params, &syntax.Param{Span: t.At(), Fields: []syntax.Field{field}})
	}
	if where := p.peek(); where.kind != endOfDecl {
		p.expect("where")
		if len(params) == 0 {
			p.fail(result.At(), "a measure with cases takes a datatype, as in `List a -> Int`")
		}
		subject := &syntax.Ident{Name: d.Params[len(params)-1].Fields[0].Name}
		arms := p.cases(p.formula)
		d.Body = &syntax.Match{Span: p.from(where.Span), Subject: subject, Arms: arms}
	}
	d.Span = p.from(start)
	return d
}

// namedParam returns the name and the type of a parameter that was written `x: T`.
func namedParam(t syntax.Type) (syntax.Field, bool) {
	if named, ok := t.(*syntax.RefinedType); ok && named.Where == nil {
		return named.Fields[0], true
	}
	return syntax.Field{}, false
}

// unusedName binds a variable whose name the declaration does not hold.
func (p *parser) unusedName(base string) string {
	if p.names == nil {
		p.names = newNamer()
		for _, t := range p.tokens {
			p.names.reserve(t.text)
		}
	}
	return p.names.fresh(base)
}

// funcDecl reads `f :: T` or `f = e`.
func (p *parser) funcDecl() *syntax.FuncDecl {
	d := &syntax.FuncDecl{Name: p.name(lowerName, "a declaration")}
	switch next := p.peek(); {
	case p.accept("::"):
		for p.peek().is("<") {
			d.PredVars = append(d.PredVars, p.predVar())
			p.expect(".")
		}
		d.Extern, d.Result = true, p.typ()
	case p.accept("="):
		d.Body = p.program()
	case startsEquation(p.tokens):
		p.fail(next.Span, "parameters go right of the `=`, as in `%s = \\%s . …`", d.Name.Text, next.text)
	default:
		p.expected("`::` or `=`")
	}
	d.Span = p.from(d.Name.Span)
	return d
}

// joinEquations makes one function of each signature and its equation. It
// stands where the equation does, since that decides which goals it may use.
func (p *parser) joinEquations() []syntax.Decl {
	signatures, unreadable := map[string]*syntax.FuncDecl{}, map[string]bool{}
	for _, d := range p.decls {
		switch d := d.(type) {
		case *syntax.BadDecl:
			unreadable[d.Name.Text] = true
		case *syntax.FuncDecl:
			if d.Extern && signatures[d.Name.Text] == nil {
				signatures[d.Name.Text] = d
			}
		}
	}
	joined, dropped := map[string]bool{}, map[syntax.Decl]bool{}
	for _, d := range p.decls {
		f, ok := d.(*syntax.FuncDecl)
		if !ok {
			continue
		}
		name := f.Name.Text
		switch signature := signatures[name]; {
		case f == signature:
		case f.Extern:
			p.report(f.Name.Span, "`%s` already has a signature", name)
			dropped[f] = true
		case signature == nil:
			if _, bad := f.Body.(*syntax.BadExpr); !bad && !unreadable[name] {
				p.report(f.Name.Span, "`%s` has no signature: add `%s :: …`", name, name)
			}
			dropped[f] = unreadable[name]
		case joined[name]:
			p.report(f.Name.Span, "`%s` already has a body", name)
			dropped[f] = true
		default:
			f.Start, f.End = min(f.Start, signature.Start), max(f.End, signature.End)
			f.Name, f.PredVars, f.Result = signature.Name, signature.PredVars, signature.Result
			joined[name], dropped[signature] = true, true
		}
	}
	return slices.DeleteFunc(p.decls, func(d syntax.Decl) bool { return dropped[d] })
}
