package syntax

// `forall` and `exists` are not reserved. One is a quantifier only if variables,
// perhaps a set, and then a dot follow it, as they can follow no other name.

// maxQuantifierHead bounds the tokens before that dot, so that looking ahead takes linear time.
const maxQuantifierHead = 1000

func (p *parser) atQuantifier() bool {
	if word := p.text(p.tok); word != "forall" && word != "exists" {
		return p.tok.kind == tQuantifier
	}
	depth, inSet, prev := 0, false, p.tok
	for range maxQuantifierHead {
		t := p.after(prev)
		switch k := t.kind; {
		case prev == p.tok && k != tName && k != tWild && k != tLParen, k == tEOF:
			return false
		case k == tLParen || k == tLBrace || k == tLBracket:
			depth++
		case k == tRParen || k == tRBrace || k == tRBracket:
			if depth--; depth < 0 {
				return false
			}
		case depth > 0:
		case k == tDot && !(inSet && p.selects(prev, t)):
			return true
		case k == tIn:
			inSet = true
		case k == tName, k == tCapital, k == tWild, k == tComma, k == tColon, k == tInt, k == tBool:
		case !inSet || k != tDot && !k.isLiteral() && t.op != Add && t.op != Sub && t.op != Mul:
			return false
		}
		prev = t
	}
	return false
}

func (p *parser) quantified() Expr {
	const shape = "the forms are `forall x in s. ...`, `forall x y. ...` and `forall (x: nat). ...`"
	first := p.next()
	q := &Quantified{Exists: p.text(first) == "exists" || p.text(first) == "∃"}
	if !p.inFormula {
		p.fail(p.span(first), quote(q.Keyword())+" can stand only in a formula",
			hint("code cannot run it; write a function that goes through the values"))
	}
	for more := true; more; more = p.accept(tComma) {
		params := p.params()
		if params == nil {
			p.expectedName("a variable")
		}
		q.Params = append(q.Params, params...)
	}
	if p.accept(tIn) {
		q.Set = p.binary(levelSum)
	}
	if !p.accept(tDot) {
		p.expected("`.` and a formula", hint(shape))
	}
	q.Body = p.expr()
	q.Span = p.from(first)
	return q
}
