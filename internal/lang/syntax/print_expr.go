package syntax

import (
	"fmt"
	"slices"
	"strconv"
)

// indentUnit is one level of indentation in the canonical layout.
const indentUnit = "  "

// ExprString returns an expression on one line. It has parentheses only where
// the grammar needs them, and around an operand that starts with a keyword.
func ExprString(e Expr) string { return new(printer).expr(e, levelAny).oneLine() }

// Layout returns an expression in the canonical layout: over several lines if
// it is long, binds with `let`, or branches more than once.
func Layout(e Expr) string {
	pg := page{unit: indentUnit}
	return pg.lay(new(printer).expr(e, levelAny), 0)
}

// expr prints e for a place that demands the given level.
func (p *printer) expr(e Expr, demand level) *doc {
	if needsParens(e, demand) {
		return p.parenthesized(e)
	}
	switch e := e.(type) {
	case *Ident:
		return p.name(e.Name)
	case *CtorName:
		return p.name(e.Name)
	case *IntLit:
		return p.word(e.Span, e.Value.String())
	case *BoolLit:
		return p.word(e.Span, strconv.FormatBool(e.Value))
	case *StringLit:
		if e.Source != nil {
			return p.word(e.Span, e.Text())
		}
		return text(Quote(e.Value))
	case *ListLit:
		return brackets(p, e.Span, e.Elems, func(elem Expr) *doc { return p.expr(elem, levelAny) })
	case *Select:
		return concat(p.expr(e.X, levelAtom), text("."+e.Field.Text))
	case *Quantified:
		return p.quantified(e)
	case *Unreachable:
		return p.word(e.Span, "unreachable")
	case *BadExpr:
		return p.verbatim(e.Span)
	case *Hole:
		return p.hole(e)
	case *Unary:
		return concat(p.word(e.Span, e.Op.String()), p.expr(e.X, levelApply))
	case *Binary:
		return p.binary(e, nest)
	case *Apply:
		return p.apply(e)
	case *Tuple:
		return p.exprList("(", e.Parts, ")")
	case *SetLit:
		return p.exprList("{", e.Elems, "}")
	case *Annot:
		return concat(text("("), p.expr(e.X, levelAny), text(": "), p.typ(e.Type), p.sign(e.Type, ")"))
	case *If:
		return p.conditional(e)
	case *Let, *LetFunc:
		return p.let(e)
	case *Lambda:
		return p.lambda(e)
	case *Match:
		return p.match(e)
	case *Shift:
		return group(p.word(e.Span, "shift "), p.name(e.K), text("."), p.indented(e.Body))
	case *Reset:
		return concat(p.word(e.Span, "reset "), p.expr(e.Body, levelAtom))
	}
	panic(fmt.Sprintf("syntax: cannot print %T", e))
}

func (p *printer) parenthesized(e Expr) *doc {
	if _, isLet := letBody(e); isLet {
		return concat(text("("), nest(p.expr(e, levelAny)), p.sign(e, ")"))
	}
	return concat(text("("), p.expr(e, levelAny), p.sign(e, ")"))
}

// indented prints e after a space, or on further lines if its group breaks.
func (p *printer) indented(e Expr) *doc { return nest(p.before(e, space()), p.body(e)) }

// body prints e for a place where it starts a line if it has to break. There
// the operands of a chain line up.
func (p *printer) body(e Expr) *doc {
	if b, ok := e.(*Binary); ok {
		return p.binary(b, concat)
	}
	return p.expr(e, levelAny)
}

func (p *printer) hole(h *Hole) *doc {
	mark := p.word(h.Span, "?"+h.Name.Text)
	if h.Using == nil {
		return mark
	}
	return concat(mark, text(" using "), list(p, "(", h.Using.Items, ")", func(item UsingItem) *doc {
		if item.Atom == nil {
			return p.word(item.Span, item.Op.String())
		}
		return p.expr(item.Atom, levelAny)
	}))
}

// binary prints a chain of operators of one level, which breaks as one.
func (p *printer) binary(b *Binary, indent func(...*doc) *doc) *doc {
	chain := []*Binary{b}
	left, right := b.Op.operandLevels()
	for {
		inner, ok := chain[len(chain)-1].X.(*Binary)
		if !ok || inner.Op.level() != b.Op.level() || needsParens(inner, left) {
			break
		}
		chain = append(chain, inner)
	}
	slices.Reverse(chain)
	first := p.expr(chain[0].X, left)
	var rest []*doc
	for _, link := range chain {
		rest = append(rest, text(" "+link.Op.String()), p.before(link.Y, space()), p.expr(link.Y, right))
	}
	return group(first, indent(rest...))
}

func (p *printer) apply(a *Apply) *doc {
	fn := p.expr(a.Fn, levelApply)
	var args []*doc
	for _, arg := range a.Args {
		args = append(args, p.before(arg, space()), p.expr(arg, levelAtom))
	}
	return group(fn, nest(args...))
}

// conditional prints an `if` with all its `else if`s. It stays on one line
// only if it branches just once.
func (p *printer) conditional(e *If) *doc {
	var parts []*doc
	tall := false
	for {
		parts = append(parts, p.word(e.Span, "if "), p.expr(e.Cond, levelTest))
		tall = tall || branches(e.Then) || branches(e.Else)
		if e.Keywords {
			parts = append(parts, text(" then"), group(p.indented(e.Then)), p.closing(p.find(tElse, e.Then), space()), text("else"))
		} else {
			parts = append(parts, text(" {"), p.indented(e.Then), p.closing(p.find(tElse, e.Then), space()), text("} else"))
		}
		next, ok := e.Else.(*If)
		if !ok || next.Keywords != e.Keywords {
			break
		}
		parts, e = append(parts, text(" ")), next
	}
	if e.Keywords {
		parts = append(parts, group(p.indented(e.Else)))
	} else {
		parts = append(parts, text(" {"), p.indented(e.Else), p.closing(e.End, space()), text("}"))
	}
	return group(parts...).tallIf(tall)
}

func branches(e Expr) bool {
	switch e.(type) {
	case *If, *Match:
		return true
	}
	return false
}

func letBody(e Expr) (body Expr, isLet bool) {
	switch e := e.(type) {
	case *Let:
		return e.Body, true
	case *LetFunc:
		return e.Body, true
	}
	return nil, false
}

// let prints a run of bindings, one to a line, and then their body.
func (p *printer) let(e Expr) *doc {
	var parts []*doc
	for body, isLet := letBody(e); isLet; body, isLet = letBody(e) {
		binding := []*doc{p.word(e.At(), "let ")}
		var value Expr
		switch e := e.(type) {
		case *Let:
			binding, value = append(binding, p.pattern(e.Pattern), p.annotation(e.Type)), e.Value
		case *LetFunc:
			binding, value = append(binding, p.signature(e.Func)), e.Func.Body
		}
		binding = append(binding, text(" ="), p.letValue(value), p.closing(p.find(tIn, value), space()), text("in"))
		parts, e = append(parts, group(binding...), p.before(body, space())), body
	}
	return group(append(parts, p.expr(e, levelAny))...).tallIf(true)
}

// letValue is indented for the value of a `let`, which the operator `in` would end.
func (p *printer) letValue(e Expr) *doc {
	if showsIn(e) {
		return nest(p.before(e, space()), p.parenthesized(e))
	}
	return p.indented(e)
}

// showsIn reports whether e is printed with the operator `in` outside all brackets.
func showsIn(e Expr) bool {
	switch e := e.(type) {
	case *Binary:
		left, right := e.Op.operandLevels()
		return e.Op == In || !needsParens(e.X, left) && showsIn(e.X) || !needsParens(e.Y, right) && showsIn(e.Y)
	case *If:
		return e.Keywords && showsIn(e.Else)
	case *Let:
		return showsIn(e.Body)
	case *LetFunc:
		return showsIn(e.Body)
	case *Lambda:
		return showsIn(e.Body)
	case *Shift:
		return showsIn(e.Body)
	case *Quantified:
		return showsIn(e.Body)
	}
	return false
}

func (p *printer) lambda(l *Lambda) *doc {
	var parts []*doc
	if l.Self.Text == "" {
		parts = append(parts, p.word(l.Span, `\`))
	} else {
		parts = append(parts, p.word(l.Span, "fix "), p.name(l.Self), text(" "))
	}
	for i, param := range l.Params {
		if i > 0 {
			parts = append(parts, text(" "))
		}
		parts = append(parts, p.param(param))
	}
	return group(append(parts, text("."), p.indented(l.Body))...)
}

// match prints one arm to a line, unless there is only one arm.
func (p *printer) match(m *Match) *doc {
	head := concat(p.word(m.Span, "match "), p.expr(m.Subject, levelTest), text(" {"))
	var arms []*doc
	for i, arm := range m.Arms {
		arms = append(arms, p.before(arm, space()), group(p.pattern(arm.Pattern), text(" =>"), p.indented(arm.Body)))
		if i < len(m.Arms)-1 {
			arms = append(arms, text(","))
		}
	}
	return group(head, nest(arms...), p.closing(m.End, space()), text("}")).tallIf(len(m.Arms) > 1)
}
