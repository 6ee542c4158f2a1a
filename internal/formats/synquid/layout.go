package synquid

import "yilsynth/internal/lang/syntax"

// Layout has two rules. The items of a block (the declarations of a file, the
// constructors of a datatype, the cases of a measure or a match) start in one
// column. An argument on a line of its own stands right of that column.
// Nothing else depends on indentation.

// splitDecls cuts a file's tokens into declarations, so that an error in one
// cannot spread to the next. It also returns the column where they must start.
func splitDecls(tokens []token) (decls [][]token, margin int) {
	if len(tokens) == 0 {
		return nil, 1
	}
	margin = tokens[0].column
	start, open, inHead := 0, 0, false // inHead: between `type`, `inline` or `let` and its `=`
	for i, t := range tokens {
		if i > 0 && t.first && !tokens[i-1].is("termination") && !tokens[i-1].is("let") {
			// Where `name ::` and `name =` can mean something else, they must stand at the margin.
			ambiguous := t.kind != fixed && (open > 0 || inHead || tokens[i-1].is("<"))
			if startsDecl(tokens[i:]) && !ambiguous || t.column <= margin && (startsDecl(tokens[i:]) || t.kind == invalid) {
				decls = append(decls, tokens[start:i])
				start, open, inHead, margin = i, 0, false, min(margin, t.column)
			}
		}
		switch {
		case t.is("("):
			open++
		case t.is(")"):
			open--
		case t.is("type"), t.is("inline"), t.is("let"), t.is("="):
			inHead = !t.is("=")
		}
	}
	return append(decls, tokens[start:]), margin
}

// startsDecl reports whether tokens start with a declaration's keyword, `name ::` or `name =`.
func startsDecl(tokens []token) bool {
	if tokens[0].kind == fixed {
		return isDeclKeyword(tokens[0].text)
	}
	return startsEquation(tokens) || tokens[0].kind == lowerName && len(tokens) > 1 && tokens[1].is("::")
}

// startsEquation reports whether tokens start with `name =`, or with Haskell's `name x y =`.
func startsEquation(tokens []token) bool {
	for i, t := range tokens {
		if t.kind != lowerName || i > 0 && t.first {
			return i > 0 && t.is("=")
		}
	}
	return false
}

// atCtorDecl reports whether the parser stands at `Name ::`.
func (p *parser) atCtorDecl() bool { return p.peek().kind == upperName && p.peekAt(1).is("::") }

// atCase reports whether the parser stands at `Name x y ->`.
func (p *parser) atCase() bool {
	if p.peek().kind != upperName {
		return false
	}
	i := 1
	for p.peekAt(i).kind == lowerName {
		i++
	}
	return p.peekAt(i).is("->")
}

// continues reports whether the next token may be an argument of what stands
// before it, as far as indentation goes. A line that starts a new item of the
// enclosing block never is one, so that a misplaced item is reported as such.
func (p *parser) continues(atItem func() bool) bool {
	t := p.peek()
	return !t.first || t.column > p.margin && !atItem()
}

// block reads one or more items that start in the same column, right of the
// enclosing block. What names an item in messages.
func (p *parser) block(what string, atItem func() bool, item func()) {
	outer, first := p.margin, p.peek()
	if first.kind != upperName {
		p.expected("a " + what)
	}
	if first.column <= outer {
		p.fail(first.Span, "this %s must be indented past column %d", what, outer)
	}
	for {
		p.margin = first.column
		item()
		if next := p.peek(); next.kind != upperName || next.column != first.column {
			break
		}
	}
	p.margin = outer
	if next := p.peek(); atItem() && (next.column > outer || outer == p.fileMargin) {
		p.fail(next.Span, "this %s starts in column %d, but the one before it in column %d: line them up",
			what, next.column, first.column)
	}
}

// cases reads the cases of a measure or a match.
func (p *parser) cases(body func() syntax.Expr) []*syntax.Arm {
	var arms []*syntax.Arm
	p.block("case", p.atCase, func() {
		pattern := p.pattern()
		p.expect("->")
		if next := p.peek(); next.first {
			if p.atCase() {
				p.fail(p.last().Span, "this case has nothing after `->`")
			}
			p.margin = min(p.margin, next.column)
		}
		e := body()
		arms = append(arms, &syntax.Arm{Span: p.from(pattern.Span), Pattern: pattern, Body: e})
	})
	return arms
}

// pattern reads `Name x y`.
func (p *parser) pattern() *syntax.CtorPattern {
	pattern := &syntax.CtorPattern{Name: p.name(upperName, "a constructor")}
	for p.peek().kind == lowerName {
		pattern.Args = append(pattern.Args, binderPattern(p.binder()))
	}
	if next := p.peek(); next.is("(") || next.kind == upperName && !next.first {
		p.fail(next.Span, "a pattern cannot be nested in a .sq file: name this field and match on it")
	}
	pattern.Span = p.from(pattern.Name.Span)
	return pattern
}

func binderPattern(name syntax.Name) syntax.Pattern {
	if name.Text == "_" {
		return &syntax.WildPattern{Span: name.Span}
	}
	return &syntax.VarPattern{Name: name}
}
