package tdpe

import (
	"fmt"
	"math/big"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
)

// The limits of a residual program. Within them it can be read back.
const (
	maxSize  = 1_000_000
	maxDepth = diag.MaxDepth - 100
)

// A printer turns tidied blocks into syntax.
type printer struct {
	*specializer
	names       *namer
	annotated   map[*node]bool // the parameters that were given a type
	size, depth int
}

func (s *specializer) print(root *block) syntax.Expr {
	t := tidier{byName: s.ByName, globals: map[string]bool{}}
	t.block(root, root)
	p := printer{specializer: s, names: newNamer(t.globals), annotated: map[*node]bool{}}
	return p.body(root)
}

// nest counts a node of the output, and levels of its nesting until the result is called.
func (p *printer) nest(levels int) (leave func()) {
	p.tick()
	p.size, p.depth = p.size+1, p.depth+levels
	if p.size > maxSize {
		p.tooLarge(fmt.Sprintf("%d nodes", maxSize))
	}
	if p.depth > maxDepth {
		p.tooLarge(fmt.Sprintf("%d levels of nesting", maxDepth))
	}
	return func() { p.depth -= levels }
}

func (p *printer) tooLarge(limit string) {
	var notes []diag.Note
	if p.suspect != nil {
		notes = append(notes, diag.Note{Label: "unfolded most", Text: nameOf(p.suspect), Span: p.suspect.NameSpan})
	}
	if p.ByName {
		notes = append(notes, diag.Note{Label: "help", Text: "--by-name copies an argument to each of its uses; the default does not"})
	}
	p.fail(diag.Undecided, p.source.At(), "the residual program is over the limit of "+limit, notes...)
}

// body prints a block whose parameters and pattern have been named.
func (p *printer) body(b *block) syntax.Expr { return p.lets(b.statements, b.result) }

func (p *printer) lets(statements []*node, result *node) syntax.Expr {
	defer p.names.leave(p.names.mark())
	var first syntax.Expr
	rest := &first
	for _, n := range statements {
		defer p.nest(1)()
		if n.form == loopForm {
			let := &syntax.LetFunc{Func: p.loop(n)}
			*rest, rest = let, &let.Body
			continue
		}
		let := &syntax.Let{}
		if n.form == unpackForm {
			let.Value, let.Pattern = p.operand(n.operands[0]), p.pattern(n.pattern)
		} else {
			let.Value, let.Pattern = p.expr(n), p.pattern(&pattern{variable: n})
		}
		*rest, rest = let, &let.Body
	}
	*rest = p.operand(result)
	return first
}

func (p *printer) operand(n *node) syntax.Expr {
	if n.inline || n.form == literalForm {
		return p.expr(n)
	}
	p.nest(0)
	return syntax.NewIdent(p.names.of(n))
}

func (p *printer) expr(n *node) syntax.Expr {
	defer p.nest(1)()
	args := xslices.Map(n.operands, p.operand)
	switch n.form {
	case literalForm:
		return literal(n.literal)
	case operatorForm:
		if len(args) == 1 {
			return &syntax.Unary{Op: n.op, X: args[0]}
		}
		return binary(n.op, args[0], args[1])
	case constructForm:
		p.needCtor(n.ctor)
		return syntax.NewConstruct(n.ctor.Name, args)
	case listForm:
		return &syntax.ListLit{Elems: args}
	case fieldForm:
		return p.field(n, args[0])
	case callForm:
		return application(args[0], args[1:])
	case lambdaForm:
		return p.lambda(n.blocks[0])
	case ifForm:
		return conditional(args[0], p.body(n.blocks[0]), p.body(n.blocks[1]))
	case matchForm:
		return &syntax.Match{Subject: args[0], Arms: xslices.Map(n.blocks, p.arm)}
	case shiftForm:
		defer p.names.leave(p.names.mark())
		return &syntax.Shift{K: p.names.bind(n.blocks[0].params[0]), Body: p.body(n.blocks[0])}
	case resetForm:
		return &syntax.Reset{Body: p.body(n.blocks[0])}
	}
	return &syntax.Unreachable{}
}

func literal(v eval.Value) syntax.Expr {
	switch v := v.(type) {
	case eval.Int:
		return &syntax.IntLit{Value: v.Big()}
	case eval.Str:
		return &syntax.StringLit{Value: string(v)}
	}
	return &syntax.BoolLit{Value: v == eval.Bool(true)}
}

func application(fn syntax.Expr, args []syntax.Expr) syntax.Expr {
	if inner, ok := fn.(*syntax.Apply); ok {
		return &syntax.Apply{Fn: inner.Fn, Args: append(inner.Args, args...)}
	}
	return syntax.NewApply(fn, args...)
}

// binary writes x + -1 as x - 1.
func binary(op syntax.Op, x, y syntax.Expr) syntax.Expr {
	if n, ok := y.(*syntax.IntLit); ok && op == syntax.Add && n.Value.Sign() < 0 {
		op, y = syntax.Sub, &syntax.IntLit{Value: new(big.Int).Neg(n.Value)}
	}
	return &syntax.Binary{Op: op, X: x, Y: y}
}

// conditional writes an `if` as && or || where that says the same.
func conditional(cond, then, otherwise syntax.Expr) syntax.Expr {
	is := func(e syntax.Expr, truth bool) bool {
		literal, ok := e.(*syntax.BoolLit)
		return ok && literal.Value == truth
	}
	switch {
	case is(then, true) && is(otherwise, false):
		return cond
	case is(then, true):
		return chain(syntax.Or, cond, otherwise)
	case is(otherwise, false):
		return chain(syntax.And, cond, then)
	}
	return &syntax.If{Cond: cond, Then: then, Else: otherwise}
}

// chain returns x op y for an associative op, grouped so that it needs no parentheses.
func chain(op syntax.Op, x, y syntax.Expr) syntax.Expr {
	first := &y
	for b, ok := y.(*syntax.Binary); ok && b.Op == op; b, ok = b.X.(*syntax.Binary) {
		first = &b.X
	}
	*first = &syntax.Binary{Op: op, X: x, Y: *first}
	return y
}

func (p *printer) lambda(b *block) syntax.Expr {
	defer p.names.leave(p.names.mark())
	if onlyCallsLoop(b) {
		f := p.loop(b.statements[0])
		return &syntax.Lambda{Self: f.Name, Params: f.Params, Body: f.Body}
	}
	binders, statements := b.params, b.statements
	if len(statements) > 0 && unpacksOnly(statements[0], b.params[0]) {
		binders = xslices.Map(statements[0].pattern.args, func(part *pattern) *node { return part.variable })
		statements = statements[1:]
	}
	lambda := &syntax.Lambda{Params: []*syntax.Param{p.param(binders...)}, Body: p.lets(statements, b.result)}
	if inner, ok := lambda.Body.(*syntax.Lambda); ok && inner.Self.Text == "" {
		lambda.Params, lambda.Body = slices.Concat(lambda.Params, inner.Params), inner.Body
	}
	return lambda
}

// onlyCallsLoop reports whether b is the body of \x. let rec func f y = … in f x,
// with no other use of x, which is `fix f y. …`.
func onlyCallsLoop(b *block) bool {
	x := b.params[0]
	return len(b.statements) == 1 && b.statements[0].form == loopForm && x.uses == 1 &&
		b.result.form == callForm && b.result.inline && slices.Equal(b.result.operands, []*node{b.statements[0], x})
}

// unpacksOnly reports whether n takes apart the tuple x, which nothing else uses.
func unpacksOnly(n, x *node) bool {
	return n.form == unpackForm && n.operands[0] == x && x.uses == 1 && n.pattern.ctor.Data.IsTuple()
}

// param binds one variable, or the parts of a tuple.
func (p *printer) param(parts ...*node) *syntax.Param {
	return &syntax.Param{Fields: xslices.Map(parts, func(x *node) syntax.Field {
		field := syntax.Field{Name: p.names.bind(x)}
		if x.ascribed != nil {
			field.Type, p.annotated[x] = x.ascribed.Syntax(), true
		}
		return field
	})}
}

func (p *printer) loop(n *node) *syntax.FuncDecl {
	f := &syntax.FuncDecl{Rec: true, Name: p.names.bind(n)}
	defer p.names.leave(p.names.mark())
	f.Params = xslices.Map(n.blocks[0].params, func(x *node) *syntax.Param { return p.param(x) })
	f.Body = p.body(n.blocks[0])
	return f
}

func (p *printer) arm(b *block) *syntax.Arm {
	defer p.names.leave(p.names.mark())
	return &syntax.Arm{Pattern: p.pattern(b.pattern), Body: p.body(b)}
}

func (p *printer) pattern(pat *pattern) syntax.Pattern {
	switch {
	case pat.literal != nil:
		return &syntax.LitPattern{Lit: literal(pat.literal)}
	case pat.ctor == nil && pat.variable.uses == 0:
		return &syntax.WildPattern{}
	case pat.ctor == nil:
		return &syntax.VarPattern{Name: p.names.bind(pat.variable)}
	case needsBrackets(pat.ctor.Data):
		if list := p.listPattern(pat); list != nil {
			return list
		}
	}
	p.needCtor(pat.ctor)
	return syntax.NewPattern(pat.ctor.Name, xslices.Map(pat.args, p.pattern))
}
