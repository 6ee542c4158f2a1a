package syntax

// quantified prints a quantifier so that no name in its head is taken for another.
func (p *printer) quantified(q *Quantified) *doc {
	parts := []*doc{p.word(q.Span, q.Keyword())}
	for _, param := range q.Params {
		if name := param.Fields[0].Name; isBare(param) && isQuantifierWord(name.Text) {
			parts = append(parts, text(" ("), p.name(name), text(")"))
		} else {
			parts = append(parts, text(" "), p.param(param))
		}
	}
	switch {
	case q.Set == nil:
	case showsQuantifierWord(q.Set):
		parts = append(parts, text(" in "), p.parenthesized(q.Set))
	default:
		parts = append(parts, text(" in "), p.expr(q.Set, levelSum))
	}
	return group(append(parts, text("."), p.indented(q.Body))...)
}

// showsQuantifierWord reports whether a set may be printed with the name `forall`
// or `exists` outside all brackets.
func showsQuantifierWord(set Expr) (found bool) {
	Walk(set, func(n Node) bool {
		switch n := n.(type) {
		case *Ident:
			found = found || isQuantifierWord(n.Text)
		case *Select:
			found = found || isQuantifierWord(n.Field.Text)
			return true
		case *Apply, *Binary, *Unary:
			return true
		}
		return false
	})
	return found
}
