package syntax

// This file reads the expressions that start with a keyword.

func (p *parser) let() Expr {
	first := p.next()
	if start := p.tok; start.kind == tRec || start.kind == tFunc {
		p.notInFormula("a local function")
		f := &FuncDecl{}
		p.signature(f, &progress{})
		p.expectBody(f)
		f.Body = p.letValue()
		f.Span = p.from(start)
		p.close(tIn, first)
		body := p.expr()
		return &LetFunc{p.from(first), f, body}
	}

	l := &Let{Pattern: p.pattern()}
	if _, isVar := l.Pattern.(*VarPattern); isVar && (p.tok.kind == tName || p.tok.kind == tLParen) {
		p.expected("`=`", hint("a local function is written `let func f x = ... in ...`"))
	}
	if p.accept(tColon) {
		l.Type = p.typ()
	}
	p.expectOp(Eq, "and a value")
	l.Value = p.letValue()
	p.close(tIn, first)
	l.Body = p.expr()
	l.Span = p.from(first)
	return l
}

func (p *parser) conditional() Expr {
	first := p.next()
	e := &If{Cond: p.enclosed(), Keywords: p.accept(tThen)}
	switch {
	case e.Keywords:
		e.Then = p.enclosed()
	case p.tok.kind == tLBrace:
		e.Then = p.block()
	default:
		p.expected("`{` or `then` after the condition")
	}
	if !p.accept(tElse) {
		p.expected("`else`", hint("an `if` has a value either way, so it needs both branches"))
	}
	switch {
	case e.Keywords:
		e.Else = p.expr()
	case p.tok.kind == tIf:
		e.Else = nested(p, p.conditional)
	case p.tok.kind == tLBrace:
		e.Else = p.block()
	default:
		p.expected("`{` or `if` after `else`")
	}
	e.Span = p.from(first)
	return e
}

func (p *parser) block() Expr {
	open := p.next()
	e := p.enclosed()
	p.close(tRBrace, open)
	return e
}

func (p *parser) lambda() Expr {
	first := p.tok
	l := &Lambda{}
	if first.kind == tFix {
		p.notInFormula("`fix`")
	}
	if p.next().kind == tFix {
		l.Self = p.name("a function's name")
	}
	if l.Params = p.params(); l.Params == nil {
		p.expectedName("a parameter")
	}
	if p.tok.kind == tColon {
		p.expected("`.` after the parameters", hint("a parameter with a type stands in parentheses: `\\(x: int). x`"))
	}
	p.expect(tDot, "after the parameters")
	l.Body = p.expr()
	l.Span = p.from(first)
	return l
}

func (p *parser) shift() Expr {
	p.notInFormula("`shift`")
	first := p.next()
	k := p.name("the continuation's name")
	p.expect(tDot, "after the continuation's name")
	body := p.expr()
	return &Shift{p.from(first), k, body}
}

func (p *parser) match() Expr {
	const shape = "the form is `match xs { Nil => 0, Cons x rest => 1 }`"
	first := p.next()
	m := &Match{Subject: p.enclosed()}
	if p.tok.kind != tLBrace {
		p.expected("`{` and the arms of the `match`", hint(shape))
	}
	open := p.next()
	outer := p.setting
	p.onValues = false
	for more := true; more; more = p.accept(tComma) && p.tok.kind != tRBrace {
		if p.tok.kind == tBar {
			p.expected("a pattern", hint(shape))
		}
		start := p.tok
		p.armIndent = p.indentOf(start)
		arm := &Arm{Pattern: p.pattern()}
		p.onValues = p.onValues || Any(arm.Pattern, func(n Node) bool { _, ok := n.(*LitPattern); return ok })
		if p.tok.op == Sub && p.after(p.tok).kind == tNumber {
			p.expected("`=>` after the pattern", hint("as a constructor's argument a negative number stands in parentheses"))
		}
		p.expectOp(Implies, "after the pattern")
		arm.Body = p.enclosed()
		arm.Span = p.from(start)
		m.Arms = append(m.Arms, arm)
		if p.atNextArm() || p.tok.kind == tBar || p.tok.kind == tWild {
			p.fail(p.here(), "expected `,` after this arm")
		}
	}
	p.setting = outer
	p.close(tRBrace, open)
	m.Span = p.from(first)
	return m
}

// atNextArm reports whether a line starts here, directly under the current
// arm, with a pattern and `=>`. The grammar would take it for more arguments
// and an implication, and a forgotten comma would end as a baffling type error.
// A number or a boolean counts only once an arm has had a literal; until then
// the line is a valid continuation, and stays one.
func (p *parser) atNextArm() bool {
	if p.armIndent == "" || p.indentOf(p.tok) != p.armIndent {
		return false
	}
	t, line := p.tok, p.src.LineOf(p.tok.start)
	inPattern := func(t token) bool {
		if t.kind == tNumber || t.kind == tTrue || t.kind == tFalse || t.op == Sub {
			return p.onValues
		}
		return startsPattern(t.kind) || t.kind == tRParen || t.kind == tRBracket || t.kind == tComma
	}
	for p.src.LineOf(t.start) == line && inPattern(t) {
		t = p.after(t)
	}
	return t != p.tok && t.op == Implies
}
