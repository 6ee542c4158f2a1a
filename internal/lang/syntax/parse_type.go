package syntax

import (
	"unicode"
	"unicode/utf8"
)

func (p *parser) typ() Type { return nested(p, p.arrowType) }

func (p *parser) arrowType() Type {
	first := p.tok
	from := p.appliedType()
	switch {
	case p.tok.op == Mul:
		p.fail(p.span(p.tok), "the type of a pair is written `(a, b)`")
	case p.tok.op == Lt:
		p.fail(p.span(p.tok), "a type's arguments follow it without brackets: `List int`")
	case !p.accept(tArrow):
		return from
	}
	to := p.typ()
	return &ArrowType{p.from(first), from, to}
}

func (p *parser) appliedType() Type {
	first := p.tok
	if first.kind != tCapital && (first.kind != tName || isTypeVar(p.text(first))) {
		return p.atomicType()
	}
	t := &NamedType{Name: p.takeName(), Args: p.atomicTypes()}
	for p.tok.kind == tLBracket {
		open := p.next()
		t.Preds = append(t.Preds, p.formula())
		p.close(tRBracket, open)
	}
	t.Span = p.from(first)
	return t
}

func (p *parser) atomicTypes() []Type {
	var types []Type
	for p.atAtomicType() {
		types = append(types, p.atomicType())
	}
	return types
}

func (p *parser) atAtomicType() bool {
	switch p.tok.kind {
	case tInt, tBool, tName, tCapital, tLParen:
		return true
	case tLBrace: // and not a body in braces, written without its `=`
		second := p.after(p.after(p.tok)).kind
		return second == tColon || second == tBar
	}
	return false
}

func (p *parser) atomicType() Type {
	switch p.tok.kind {
	case tInt, tBool, tName, tCapital:
		name := p.takeName()
		if isTypeVar(name.Text) {
			return &VarType{name}
		}
		return &NamedType{Span: name.Span, Name: name}
	case tLParen:
		return p.parenType()
	case tLBrace:
		return p.braceType()
	}
	p.expected("a type")
	return nil
}

// isTypeVar reports whether name is one lower-case letter and optional digits.
func isTypeVar(name string) bool {
	r, size := utf8.DecodeRuneInString(name)
	return unicode.IsLower(r) && size+lengthWhile(name[size:], isDigit) == len(name)
}

func (p *parser) parenType() Type {
	open := p.next()
	if p.after(p.tok).kind == tColon {
		t := &RefinedType{Fields: commaList(p, p.field), Where: p.where()}
		p.close(tRParen, open)
		t.Span = p.from(open)
		return t
	}
	parts := commaList(p, p.typ)
	if len(parts) > 1 && (p.tok.kind == tBar || p.tok.kind == tColon) {
		p.fail(p.span(p.tok), "to refine a tuple, name all its parts: `(x: int, y: int | x < y)`")
	}
	term := p.where()
	p.close(tRParen, open)
	switch {
	case term != nil:
		return &ExactType{p.from(open), parts[0], term}
	case len(parts) > 1:
		return &TupleType{p.from(open), parts}
	}
	return parts[0]
}

func (p *parser) braceType() Type {
	open := p.next()
	field := Field{Name: p.name("the value's name")}
	if p.accept(tColon) {
		field.Type = p.typ()
	}
	p.expect(tBar, "and a formula, as in `{x: int | x > 0}`")
	where := p.formula()
	p.close(tRBrace, open)
	return &RefinedType{Span: p.from(open), Fields: []Field{field}, Where: where, Braces: true}
}

// field reads `name ":" type`.
func (p *parser) field() Field {
	name := p.name("a variable's name")
	if !p.accept(tColon) {
		p.expected("`:` and the type of " + quote(name.Text))
	}
	return Field{name, p.typ()}
}

// where reads `["|" logic]`.
func (p *parser) where() Expr {
	if !p.accept(tBar) {
		return nil
	}
	return p.formula()
}
