package syntax

import "fmt"

func (p *printer) pattern(pat Pattern) *doc {
	switch pat := pat.(type) {
	case *WildPattern:
		return p.word(pat.Span, "_")
	case *VarPattern:
		return p.name(pat.Name)
	case *TuplePattern:
		return list(p, "(", pat.Parts, ")", p.pattern)
	case *ListPattern:
		return brackets(p, pat.Span, pat.Elems, p.pattern)
	case *LitPattern:
		return p.expr(pat.Lit, levelAny)
	case *CtorPattern:
		parts := []*doc{p.name(pat.Name)}
		for _, arg := range pat.Args {
			if isCompound(arg) {
				parts = append(parts, text(" ("), p.pattern(arg), text(")"))
			} else {
				parts = append(parts, text(" "), p.pattern(arg))
			}
		}
		return concat(parts...)
	}
	panic(fmt.Sprintf("syntax: cannot print %T", pat))
}

// isCompound reports whether a pattern needs parentheses as a constructor's argument.
func isCompound(pat Pattern) bool {
	if lit, ok := pat.(*LitPattern); ok {
		return levelOf(lit.Lit) < levelAtom
	}
	c, ok := pat.(*CtorPattern)
	return ok && len(c.Args) > 0
}
