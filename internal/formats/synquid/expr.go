package synquid

import (
	"math/big"
	"slices"
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// A mode says which of the two expression languages is being read. They share
// operators and application. Only a formula has sets, and only a program has
// lambdas, let, match and holes.
type mode bool

const (
	inFormula mode = true
	inProgram mode = false
)

// A level is how tightly an operator binds.
type level int

const (
	statement   level = iota // if, let, match, a lambda and error
	implication              // to the right
	connective               // && and || alike, to the left
	comparison               // no chaining
	sum
	product
	prefix
	application
	atom
)

type operator struct {
	op    syntax.Op
	level level
}

var binaryOperators = map[string]operator{
	"==>": {syntax.Implies, implication}, "<==>": {syntax.Eq, implication},
	"&&": {syntax.And, connective}, "||": {syntax.Or, connective},
	"==": {syntax.Eq, comparison}, "!=": {syntax.Ne, comparison}, "in": {syntax.In, comparison},
	"<": {syntax.Lt, comparison}, "<=": {syntax.Le, comparison},
	">": {syntax.Gt, comparison}, ">=": {syntax.Ge, comparison},
	"+": {syntax.Add, sum}, "-": {syntax.Sub, sum}, "*": {syntax.Mul, product},
}

// formula reads a formula and expands the inlines in it.
func (p *parser) formula() syntax.Expr { return p.expand(p.expr(inFormula), nil) }

func (p *parser) program() syntax.Expr { return p.expr(inProgram) }

func (p *parser) expr(m mode) syntax.Expr { return p.binary(m, implication) }

// atOperator returns the binary operator that the parser stands at.
func (p *parser) atOperator(m mode) (operator, bool) {
	t := p.peek()
	o, ok := binaryOperators[t.text]
	return o, ok && t.kind == fixed && (o.op != syntax.In || m == inFormula)
}

// binary reads operands joined by operators no looser than the given level.
func (p *parser) binary(m mode, loosest level) syntax.Expr {
	defer p.unnest(p.depth)
	start := p.peek().Span
	x := p.operand(m)
	for {
		o, ok := p.atOperator(m)
		if !ok || o.level < loosest {
			return x
		}
		p.nest()
		p.take()
		right := o.level + 1
		if o.level == implication {
			right = implication
		}
		y := p.binary(m, right)
		x = &syntax.Binary{Span: p.from(start), Op: o.op, X: x, Y: y}
		if next, ok := p.atOperator(m); ok && o.level == comparison && next.level == comparison {
			p.fail(p.peek().Span, "comparisons do not chain: join them with `&&`, or add parentheses")
		}
	}
}

func (p *parser) operand(m mode) syntax.Expr {
	defer p.unnest(p.depth)
	p.nest()
	start := p.peek().Span
	switch {
	case p.accept("!"):
		x := p.operand(m)
		return &syntax.Unary{Span: p.from(start), Op: syntax.Not, X: x}
	case p.accept("-"):
		x := p.operand(m)
		return &syntax.Unary{Span: p.from(start), Op: syntax.Neg, X: x}
	case p.accept("if"):
		e := &syntax.If{Cond: p.expr(m)}
		p.expect("then")
		e.Then = p.expr(m)
		p.expect("else")
		e.Else = p.expr(m)
		e.Span, e.Keywords = p.from(start), true
		return e
	case m == inProgram && p.accept("\\"):
		return p.lambda(start)
	case m == inProgram && p.accept("let"):
		return p.let(start)
	case m == inProgram && p.accept("match"):
		subject := p.program()
		p.expect("with")
		arms := p.cases(p.program)
		return &syntax.Match{Span: p.from(start), Subject: subject, Arms: arms}
	}
	head := p.atom(m)
	var args []syntax.Expr
	for p.atAtom(m) && p.continues(p.atCase) {
		args = append(args, p.atom(m))
	}
	if args == nil {
		return head
	}
	return &syntax.Apply{Span: p.from(start), Fn: head, Args: args}
}

// lambda reads what follows a backslash. `\x . \y . e` becomes `\x y. e`.
func (p *parser) lambda(start diag.Span) *syntax.Lambda {
	defer p.unnest(p.depth)
	e, named := &syntax.Lambda{}, map[string]bool{}
	for {
		p.nest()
		name := p.binder()
		if next := p.peek(); next.kind == lowerName {
			p.fail(next.Span, "a lambda takes one parameter: write `\\%s . \\%s . …`", name.Text, next.text)
		}
		p.expect(".")
		e.Params, named[name.Text] = append(e.Params, bareParam(name)), true
		if named[p.peekAt(1).text] || !p.accept("\\") {
			break
		}
	}
	e.Body = p.program()
	e.Span = p.from(start)
	return e
}

// let reads what follows `let`. A lambda that it binds may call itself.
func (p *parser) let(start diag.Span) syntax.Expr {
	name := p.binder()
	p.expect("=")
	mentions, holes := p.mentions[name.Text], p.mentions["??"]
	value := p.program()
	recursive := p.mentions[name.Text] > mentions || p.mentions["??"] > holes
	bound := p.from(name.Span)
	p.expect("in")
	body := p.program()
	f := &syntax.FuncDecl{Span: bound, Rec: recursive, Name: name}
	switch value := value.(type) {
	case *syntax.Lambda:
		f.Params, f.Body = value.Params, value.Body
	case *syntax.Annot:
		if lambda, ok := value.X.(*syntax.Lambda); ok && recursive {
			f.Result, f.Body = value.Type, lambda
		}
	}
	if f.Body == nil || name.Text == "_" {
		return &syntax.Let{Span: p.from(start), Pattern: binderPattern(name), Value: value, Body: body}
	}
	return &syntax.LetFunc{Span: p.from(start), Func: f, Body: body}
}

func (p *parser) atAtom(m mode) bool {
	switch t := p.peek(); t.kind {
	case lowerName, upperName, number:
		return true
	default:
		return t.is("(") || t.is("[") || t.is("True") || t.is("False") || m == inProgram && (t.is("??") || t.is("error"))
	}
}

func (p *parser) atom(m mode) syntax.Expr {
	if !p.atAtom(m) {
		if m == inFormula {
			p.expected("a formula")
		}
		p.expected("an expression")
	}
	t := p.take()
	p.mentions[t.text]++
	switch {
	case t.kind == lowerName:
		return &syntax.Ident{Name: syntax.Name{Span: t.Span, Text: t.text}}
	case t.kind == upperName:
		return &syntax.CtorName{Name: syntax.Name{Span: t.Span, Text: t.text}}
	case t.kind == number:
		return p.number(t)
	case t.is("??"):
		return &syntax.Hole{Span: t.Span}
	case t.is("error"):
		return &syntax.Unreachable{Span: t.Span}
	case t.is("("):
		e := p.expr(m)
		if m == inProgram && p.accept("::") {
			annotation := p.typ()
			p.expect(")")
			return &syntax.Annot{Span: p.from(t.Span), X: e, Type: annotation}
		}
		p.expect(")")
		return e
	case t.is("[") && m == inFormula:
		elems := commaList(p, "]", func() syntax.Expr { return p.expr(m) })
		return &syntax.SetLit{Span: p.from(t.Span), Elems: elems}
	case t.is("["):
		return p.list(t.Span)
	}
	return &syntax.BoolLit{Span: t.Span, Value: t.is("True")}
}

// number reads a decimal literal, or one that starts with 0x or 0o.
func (p *parser) number(t token) *syntax.IntLit {
	if len(t.text) > diag.MaxDigits {
		p.fail(t.Span, "this number has more than %d digits, which is the limit", diag.MaxDigits)
	}
	digits, base := strings.ToLower(t.text), 10
	if rest, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = rest, 16
	} else if rest, ok := strings.CutPrefix(digits, "0o"); ok {
		digits, base = rest, 8
	}
	value, ok := new(big.Int).SetString(digits, base)
	if !ok {
		p.fail(t.Span, "`%s` is neither a number nor a name", t.text)
	}
	return &syntax.IntLit{Span: t.Span, Value: value}
}

// list reads the rest of `[x, y]`, which stands for `Cons x (Cons y Nil)`.
func (p *parser) list(start diag.Span) syntax.Expr {
	defer p.unnest(p.depth)
	elems := commaList(p, "]", func() syntax.Expr {
		p.nest()
		return p.program()
	})
	whole := p.from(start)
	var list syntax.Expr = &syntax.CtorName{Name: syntax.Name{Span: whole, Text: "Nil"}}
	for _, elem := range slices.Backward(elems) {
		cons := &syntax.CtorName{Name: syntax.Name{Span: whole, Text: "Cons"}}
		list = &syntax.Apply{Span: whole, Fn: cons, Args: []syntax.Expr{elem, list}}
	}
	return list
}
