// Package synquid reads and prints Synquid's .sq files.
//
// [Parse] gives the tree that the same program would have in Yil, so that one
// checker and one search stand behind both syntaxes. [Fill] prints an answer
// in a form that Synquid itself accepts, and [ToYil] converts a whole file.
package synquid

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// Parse reads a .sq file. After an error it goes on with the next
// declaration, and the file holds what could be read.
func Parse(src *diag.Source) (*syntax.File, diag.List) {
	file, diagnostics, _ := ParseContext(context.Background(), src)
	return file, diagnostics
}

// ParseContext is [Parse], except that it returns only the cause if ctx ends.
func ParseContext(ctx context.Context, src *diag.Source) (_ *syntax.File, _ diag.List, err error) {
	defer halt.Catch(&err)
	tokens, comments := scan(ctx, src)
	decls, margin := splitDecls(tokens)
	p := &parser{
		ctx:        ctx,
		fileMargin: margin,
		inlines:    map[string]*inline{},
		budget:     expansionFloor + expansionPerToken*len(tokens),
	}
	// An inline may be used before it is declared.
	for _, decl := range decls {
		if decl[0].is("inline") {
			p.attempt(decl, p.inlineDecl)
		}
	}
	for _, decl := range decls {
		if !decl[0].is("inline") && !p.attempt(decl, p.decl) {
			p.salvage()
		}
	}
	file := &syntax.File{Source: src, Dialect: syntax.Synquid, Decls: p.joinEquations(), Comments: comments}
	p.bindPredicateArgs(file)
	slices.SortStableFunc(p.errors, func(a, b diag.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	// A fault in an inline is found at each of its uses.
	return file, slices.CompactFunc(p.errors, func(a, b diag.Diagnostic) bool {
		return a.Span == b.Span && a.Message == b.Message
	}), nil
}

// A parser reads a file one declaration at a time.
type parser struct {
	ctx        context.Context
	fileMargin int // the column in which declarations start
	inlines    map[string]*inline
	budget     int                 // how many more nodes inlines may expand to
	decls      []syntax.Decl       // signatures and equations are still apart
	withPreds  []*syntax.NamedType // the types that have predicate arguments
	errors     diag.List

	// Of the current declaration:
	tokens   []token
	next     int
	margin   int             // the column of the enclosing block
	depth    int             // of the tree, at the current token
	bound    map[string]bool // the variables bound so far
	names    *namer          // made when first needed
	mentions map[string]int  // how often each name, and `??`, has been used so far
}

// A bailout is the panic that abandons a declaration.
type bailout struct{}

// attempt runs read on the tokens of one declaration and reports whether it succeeded.
func (p *parser) attempt(tokens []token, read func()) (ok bool) {
	p.tokens, p.next, p.margin, p.depth = tokens, 0, p.fileMargin, 0
	p.bound, p.mentions, p.names = map[string]bool{}, map[string]int{}, nil
	defer func() {
		if r := recover(); r != nil && r != (bailout{}) {
			panic(r)
		}
	}()
	if first := tokens[0]; first.column != p.fileMargin && startsDecl(tokens) {
		p.report(first.Span, "this declaration starts in column %d, but the others in column %d: line them up",
			first.column, p.fileMargin)
	}
	read()
	return true
}

func (p *parser) report(span diag.Span, format string, args ...any) {
	p.errors.Add(diag.BadInput, span, fmt.Sprintf(format, args...))
}

// fail reports an error and abandons the declaration.
func (p *parser) fail(span diag.Span, format string, args ...any) {
	p.report(span, format, args...)
	panic(bailout{})
}

// expected fails because the next token is not what the grammar needs.
func (p *parser) expected(what string) {
	if dot, field := p.peek(), p.peekAt(1); dot.is(".") && p.next > 0 && p.last().End == dot.Start && field.kind == lowerName && field.Start == dot.End {
		p.fail(dot.To(field.Span), "Synquid's language has no fields such as `.%s`; Yil has", field.text)
	}
	switch t := p.peek(); t.kind {
	case invalid:
		p.fail(t.Span, "%s", t.text)
	case endOfDecl:
		p.fail(p.last().Span, "expected %s after `%s`", what, p.last().Text())
	default:
		p.fail(t.Span, "expected %s, found `%s`", what, t.Text())
	}
}

// end checks that the declaration has no tokens left.
func (p *parser) end() {
	switch t := p.peek(); {
	case t.kind == endOfDecl:
	case t.first && t.kind != invalid && t.column <= p.fileMargin:
		p.fail(t.Span, "`%s` does not start a declaration; to continue the line above, indent it", t.Text())
	case t.first && t.kind != invalid && (t.kind != fixed || t.is("(") || t.is("[")):
		p.fail(t.Span, "unexpected `%s`; to continue the line above, indent it further", t.Text())
	default:
		p.expected("the end of the declaration")
	}
}

// nest counts one more level of the tree. Its caller restores the depth with unnest.
func (p *parser) nest() {
	halt.Poll(p.ctx)
	if p.depth++; p.depth > diag.MaxDepth {
		p.fail(p.peek().Span, "this is nested more than %d levels deep, which is the limit", diag.MaxDepth)
	}
}

func (p *parser) unnest(depth int) { p.depth = depth }

func (t token) is(text string) bool { return t.kind == fixed && t.text == text }

func (p *parser) peek() token { return p.peekAt(0) }

func (p *parser) peekAt(ahead int) token {
	halt.Poll(p.ctx)
	if i := p.next + ahead; i < len(p.tokens) {
		return p.tokens[i]
	}
	return token{Span: p.tokens[len(p.tokens)-1].Span}
}

// last returns the token that was taken last.
func (p *parser) last() token { return p.tokens[p.next-1] }

// from returns the span from start to the token that was taken last.
func (p *parser) from(start diag.Span) diag.Span { return start.To(p.last().Span) }

func (p *parser) take() token {
	p.next++
	return p.last()
}

// accept takes the next token if it is the given keyword or sign.
func (p *parser) accept(text string) bool {
	if !p.peek().is(text) {
		return false
	}
	p.next++
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected("`" + text + "`")
	}
}

// name takes a name of the given kind.
func (p *parser) name(k kind, what string) syntax.Name {
	if p.peek().kind != k {
		p.expected(what)
	}
	t := p.take()
	return syntax.Name{Span: t.Span, Text: t.text}
}

// binder takes the name of a new variable.
func (p *parser) binder() syntax.Name {
	name := p.name(lowerName, "a variable")
	p.bound[name.Text] = true
	return name
}

// commaList reads items between commas, up to and including the closing bracket.
func commaList[T any](p *parser, closing string, item func() T) []T {
	var items []T
	for !p.accept(closing) {
		if len(items) > 0 && !p.accept(",") {
			p.expected("`,` or `" + closing + "`")
		}
		items = append(items, item())
	}
	return items
}
