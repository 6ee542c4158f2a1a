package syntax

import (
	"slices"

	"yilsynth/internal/lang/diag"
)

func (p *printer) exprList(open string, items []Expr, close string) *doc {
	return list(p, open, items, close, func(e Expr) *doc { return p.expr(e, levelAny) })
}

// list prints items between brackets, with commas, as many to a line as fit.
func list[N Node](p *printer, open string, items []N, close string, print func(N) *doc) *doc {
	var parts []*doc
	for i, item := range items {
		if i == 0 {
			parts = append(parts, print(item))
		} else {
			parts = append(parts, p.sign(items[i-1], ","), group(p.before(item, space()), print(item)))
		}
	}
	if len(items) == 0 {
		return text(open + close)
	}
	return concat(text(open), nest(parts...), p.sign(items[len(items)-1], close))
}

// brackets prints a list literal or pattern. One that does not fit has its brackets
// on lines of their own. Between them go as many names and literals to a line as
// fit, and otherwise, or if there is a comment, one item to a line.
func brackets[N Node](p *printer, at diag.Span, items []N, print func(N) *doc) *doc {
	open := p.word(at, "[")
	packed := len(p.commentsBefore(at.End)) == 0 && !slices.ContainsFunc(items, func(item N) bool { return !isWord(item) })
	var parts []*doc
	for i, item := range items {
		switch {
		case i == 0:
			parts = append(parts, p.before(item, joint()), print(item))
		case packed:
			parts = append(parts, text(","), group(space(), print(item)))
		default:
			parts = append(parts, p.sign(items[i-1], ","), p.before(item, space()), print(item))
		}
	}
	last, end := p.lastInline(at.End), joint()
	if len(items) == 0 {
		end = text("")
	}
	return group(open, nest(parts...), last, p.closing(at.End, end), text("]"))
}

// isWord reports whether n is a name or a literal, perhaps with a sign.
func isWord(n Node) bool {
	switch n := n.(type) {
	case *Ident, *CtorName, *IntLit, *BoolLit, *StringLit, *WildPattern, *VarPattern, *LitPattern:
		return true
	case *Unary:
		return isWord(n.X)
	}
	return false
}
