package syntax

func startsPattern(k kind) bool {
	return k == tWild || k == tName || k == tCapital || k == tLParen || k == tLBracket || k.isLiteral()
}

func (p *parser) pattern() Pattern {
	first := p.tok
	if first.op == Sub && p.after(first).kind == tNumber {
		p.next()
		n := p.negated(first)
		return &LitPattern{n.Span, n}
	}
	if first.kind != tCapital {
		return p.atomicPattern()
	}
	c := &CtorPattern{Name: p.takeName()}
	for startsPattern(p.tok.kind) {
		c.Args = append(c.Args, p.atomicPattern())
	}
	c.Span = p.from(first)
	return c
}

func (p *parser) atomicPattern() Pattern {
	switch p.tok.kind {
	case tWild:
		return &WildPattern{p.span(p.next())}
	case tName:
		return &VarPattern{p.takeName()}
	case tCapital:
		name := p.takeName()
		return &CtorPattern{Span: name.Span, Name: name}
	case tLParen:
		open := p.next()
		parts := commaList(p, func() Pattern { return nested(p, p.pattern) })
		p.close(tRParen, open)
		if len(parts) == 1 {
			return parts[0]
		}
		return &TuplePattern{p.from(open), parts}
	case tLBracket:
		open := p.tok
		elems := bracketed(p, func() Pattern { return nested(p, p.pattern) })
		return &ListPattern{p.from(open), elems}
	case tNumber, tTrue, tFalse, tString:
		lit := p.primary()
		return &LitPattern{lit.At(), lit}
	}
	p.expectedName("a pattern")
	return nil
}
