package synquid

import (
	"strconv"

	"yilsynth/internal/lang/syntax"
)

// valueName is what a refinement calls the value that it refines.
const valueName = "_v"

// typ reads `[x:] T [-> U]`.
func (p *parser) typ() syntax.Type {
	defer p.unnest(p.depth)
	p.nest()
	start := p.peek().Span
	var from syntax.Type
	if p.peek().kind == lowerName && p.peekAt(1).is(":") {
		field := syntax.Field{Name: p.binder()}
		p.expect(":")
		field.Type = p.appliedType()
		from = &syntax.RefinedType{Span: p.from(start), Fields: []syntax.Field{field}}
		p.expect("->")
	} else if from = p.appliedType(); !p.accept("->") {
		return from
	}
	to := p.typ()
	return &syntax.ArrowType{Span: p.from(start), From: from, To: to}
}

// appliedType reads `Name T … <p> …` or an atomic type.
func (p *parser) appliedType() syntax.Type {
	if head := p.peek(); head.kind != upperName && !head.is("Set") {
		return p.atomicType()
	}
	head := p.take()
	t := &syntax.NamedType{Name: syntax.Name{Span: head.Span, Text: head.text}}
	for p.atAtomicType() && p.continues(p.atCtorDecl) {
		t.Args = append(t.Args, p.atomicType())
	}
	for p.accept("<") {
		t.Preds = append(t.Preds, p.predicateArg())
		p.expect(">")
	}
	if t.Preds != nil {
		p.withPreds = append(p.withPreds, t)
	}
	t.Span = p.from(head.Span)
	return t
}

func (p *parser) atAtomicType() bool {
	t := p.peek()
	return t.kind == lowerName || t.kind == upperName || t.is("Int") || t.is("Bool") || t.is("(") || t.is("{")
}

func (p *parser) atomicType() syntax.Type {
	if !p.atAtomicType() {
		p.expected("a type")
	}
	t := p.take()
	name := syntax.Name{Span: t.Span, Text: t.text}
	switch {
	case t.kind == lowerName:
		return &syntax.VarType{Name: name}
	case t.is("("):
		inner := p.typ()
		p.expect(")")
		return inner
	case t.is("{"):
		defer p.unnest(p.depth)
		p.nest()
		value := syntax.Field{Name: syntax.Name{Span: t.Span, Text: valueName}, Type: p.appliedType()}
		p.expect("|")
		where := p.formula()
		p.expect("}")
		return &syntax.RefinedType{Span: p.from(t.Span), Fields: []syntax.Field{value}, Where: where, Braces: true}
	case t.is("Int"):
		name.Text = "int"
	case t.is("Bool"):
		name.Text = "bool"
	}
	return &syntax.NamedType{Span: t.Span, Name: name}
}

// predVar reads `<p :: T -> Bool>`.
func (p *parser) predVar() *syntax.PredVar {
	start := p.take().Span
	v := &syntax.PredVar{Name: p.binder()}
	p.expect("::")
	v.Type = p.typ()
	p.expect(">")
	v.Span = p.from(start)
	return v
}

// predicateArg reads `p` or `{φ}`. The lambda that the latter stands for gets
// its parameters from bindPredicateArgs, once the datatype is known.
func (p *parser) predicateArg() syntax.Expr {
	start := p.peek().Span
	if !p.accept("{") {
		return &syntax.Ident{Name: p.name(lowerName, "a predicate or a `{formula}`")}
	}
	body := p.formula()
	p.expect("}")
	return &syntax.Lambda{Span: p.from(start), Body: body}
}

// bindPredicateArgs gives each `<{φ}>` the parameters _0, _1, … of the predicate that it stands for.
func (p *parser) bindPredicateArgs(file *syntax.File) {
	declared := map[string][]*syntax.PredVar{}
	for _, d := range file.Decls {
		if data, ok := d.(*syntax.DataDecl); ok {
			declared[data.Name.Text] = data.PredVars
		}
	}
	for _, t := range p.withPreds {
		vars := declared[t.Name.Text]
		for i, arg := range t.Preds {
			lambda, ok := arg.(*syntax.Lambda)
			if !ok {
				continue
			}
			arity := 1 // any will do if there is no such predicate: name resolution reports that
			if i < len(vars) {
				params, _ := uncurry(vars[i].Type)
				arity = len(params)
			}
			for j := range arity {
				lambda.Params = append(lambda.Params, bareParam(syntax.Name{Span: lambda.Span, Text: "_" + strconv.Itoa(j)}))
			}
			if arity == 0 {
				t.Preds[i] = lambda.Body
			}
		}
	}
}

// bareParam returns a parameter that has no type.
func bareParam(name syntax.Name) *syntax.Param {
	return &syntax.Param{Span: name.Span, Fields: []syntax.Field{{Name: name}}}
}
