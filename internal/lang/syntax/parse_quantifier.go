package syntax

// `forall` and `exists` are not reserved. One is a quantifier only if variables,
// perhaps a set, and then a dot follow it, as they can follow no other name. The
// dot of a field does not count, so `exists db.users` calls a file's own `exists`.
//
// Looking ahead takes linear time in all: it steps over brackets, and ends at the
// next word from which it could start again.

const quantifierHint = "the forms are `forall x in s. ...`, `forall x y. ...` and `forall (x: nat). ...`"

func isQuantifierWord(s string) bool { return s == "forall" || s == "exists" }

// mayQuantify reports whether t is one of those words, with a variable after it.
func (p *parser) mayQuantify(t token) bool {
	if !isQuantifierWord(p.text(t)) {
		return false
	}
	next := p.after(t).kind
	return next == tName || next == tWild || next == tLParen
}

func (p *parser) atQuantifier() bool {
	if !p.mayQuantify(p.tok) {
		return p.tok.kind == tQuantifier
	}
	for inSet, prev := false, p.tok; ; {
		t := p.after(prev)
		switch k := t.kind; {
		case k == tDot && !p.selects(prev, t):
			return true
		case k == tLParen, inSet && (k == tLBrace || k == tLBracket):
			t = p.closerOf(t)
		case k == tIn:
			inSet = true
		case k == tName && !p.mayQuantify(t), k == tCapital, k == tWild, k == tComma, k == tColon, k == tInt, k == tBool:
		case !inSet || k != tDot && !k.isLiteral() && t.op.level() < levelSum:
			if p.inFormula {
				p.dotless = p.tok
			}
			return false
		}
		prev = t
	}
}

// closerOf returns the bracket that closes open, or else the end of the input.
func (p *parser) closerOf(open token) token {
	if t, known := p.closers[open.start]; known {
		return t
	}
	for t, opened := open, []int{open.start}; len(opened) > 0; {
		switch t = p.after(t); t.kind {
		case tLParen, tLBrace, tLBracket:
			if closer, known := p.closers[t.start]; known {
				t = closer
			} else {
				opened = append(opened, t.start)
			}
		case tRParen, tRBrace, tRBracket, tEOF:
			p.closers[opened[len(opened)-1]], opened = t, opened[:len(opened)-1]
		}
	}
	return p.closers[open.start]
}

// lacksDot reports whether the next token stands where the dot of a quantifier was likely meant.
func (p *parser) lacksDot() bool {
	k := p.tok.kind
	return (k == tComma || k == tColon || k == tBar || k == tArrow) && p.followsDotless()
}

func (p *parser) followsDotless() bool {
	return p.dotless.kind == tName && p.src.LineOf(p.dotless.start) == p.src.LineOf(p.prev.start)
}

func (p *parser) quantified() Expr {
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
		p.expected("`.` and a formula", hint(quantifierHint))
	}
	q.Body = p.expr()
	q.Span = p.from(first)
	return q
}
