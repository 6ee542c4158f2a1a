package core

import (
	"fmt"
	"slices"
	"strconv"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Program is the core of the functions that have been reached so far. The
// zero Program is ready to use.
type Program struct {
	Funcs []*Func // lifted ones included, in the order in which they were reached

	lowered map[*typed.Func]*Func
	locals  map[*typed.Var]*Call // each local function, applied to what it captures
}

// Lower returns the core of a closed expression, and adds to p every function
// that it can reach.
func (p *Program) Lower(e typed.Expr) Expr {
	return p.lowerer("main").block(e)
}

// Func returns the core of a top-level function, and adds to p every function
// that it can reach.
func (p *Program) Func(source *typed.Func) *Func {
	if f, ok := p.lowered[source]; ok {
		return f
	}
	l := p.lowerer(source.Name)
	f := &Func{Name: source.Name, Source: source}
	p.lowered[source] = f
	l.define(f)
	return f
}

func (p *Program) lowerer(owner string) *lowerer {
	if p.lowered == nil {
		p.lowered = map[*typed.Func]*Func{}
		p.locals = map[*typed.Var]*Call{}
	}
	return &lowerer{program: p, owner: owner}
}

// A lowerer lowers one top-level function.
type lowerer struct {
	program *Program
	owner   string
	temps   int
	lambdas int
	pending []*Let // the lets of the current block, still without their bodies
}

// define gives f its own parameters and its body.
func (l *lowerer) define(f *Func) {
	l.program.Funcs = append(l.program.Funcs, f)
	for _, param := range f.Source.Params {
		f.Params = append(f.Params, param.Self)
	}
	if f.Source.Body == nil {
		return
	}
	body := l.block(f.Source.Body)
	for _, param := range slices.Backward(f.Source.Params) {
		body = unpack(param, body)
	}
	f.Body = body
}

// unpack binds the parts of a tuple parameter around body.
func unpack(tuple *typed.Type, body Expr) Expr {
	if !tuple.NamesParts() {
		return body
	}
	pattern := &typed.Pattern{Node: typed.Node{Span: tuple.Span, Sort: tuple.Sort}, Ctor: tuple.Sort.Data.Ctors[0]}
	for _, part := range tuple.Args {
		pattern.Args = append(pattern.Args, &typed.Pattern{Node: typed.Node{Span: part.Span, Sort: part.Sort}, Var: part.Self})
		body = unpack(part, body)
	}
	return &Match{tuple.Span, &Var{tuple.Span, tuple.Self}, []Arm{{pattern, body}}, ""}
}

// block lowers e and wraps it in the lets that its operands need.
func (l *lowerer) block(e typed.Expr) Expr {
	outer := l.pending
	l.pending = nil
	result := l.expr(e)
	for _, let := range slices.Backward(l.pending) {
		let.Body, result = result, let
	}
	l.pending = outer
	return result
}

// value names e with a let, unless it is a value already.
func (l *lowerer) value(e Expr, sort *typed.Sort) Expr {
	if IsValue(e) {
		return e
	}
	l.temps++
	temp := &typed.Var{Name: "_" + strconv.Itoa(l.temps), Span: e.At(), Sort: sort}
	l.pending = append(l.pending, &Let{Span: e.At(), Var: temp, Value: e})
	return &Var{e.At(), temp}
}

func (l *lowerer) operand(e typed.Expr) Expr { return l.value(l.expr(e), e.SortOf()) }

func (l *lowerer) expr(e typed.Expr) Expr {
	switch e := e.(type) {
	case *typed.IntLit:
		return &Int{e.Span, e.Value}
	case *typed.BoolLit:
		return &Bool{e.Span, e.Value}
	case *typed.StringLit:
		return &String{e.Span, e.Value}
	case *typed.MeasureCall:
		return l.expr(e.AsCode())
	case *typed.VarRef:
		if local, ok := l.program.locals[e.Var]; ok {
			return &Call{e.Span, local.Func, local.Args}
		}
		return &Var{e.Span, e.Var}
	case *typed.FuncRef:
		return &Call{e.Span, l.program.Func(e.Func), nil}
	case *typed.Construct:
		return &Data{e.Span, e.Ctor, xslices.Map(e.Args, l.operand)}
	case *typed.Apply:
		return l.apply(e)
	case *typed.Prim:
		return l.prim(e)
	case *typed.If:
		return &If{e.Span, l.operand(e.Cond), l.block(e.Then), l.block(e.Else)}
	case *typed.Let:
		return l.let(e.Span, e.Var, e.Value, e.Body)
	case *typed.LetFunc:
		if len(e.Func.Params) == 0 {
			return l.let(e.Span, e.Func.Self, e.Func.Body, e.Body)
		}
		l.lift(e.Func)
		return l.expr(e.Body)
	case *typed.Lambda:
		return l.lift(e.Func)
	case *typed.Match:
		match := &Match{Span: e.Span, Subject: l.operand(e.Subject), Field: e.Field}
		for _, arm := range e.Arms {
			match.Arms = append(match.Arms, Arm{arm.Pattern, l.block(arm.Body)})
		}
		return match
	case *typed.Annot:
		return l.expr(e.X)
	case *typed.Shift:
		return &Shift{e.Span, e.K, l.block(e.Body)}
	case *typed.Reset:
		return &Reset{e.Span, l.block(e.Body)}
	case *typed.Unreachable:
		return &Unreachable{e.Span}
	case *typed.Hole:
		return &Hole{e.Span}
	}
	panic(fmt.Sprintf("core: %T at %v belongs in a formula", e, e.At()))
}

func (l *lowerer) let(span diag.Span, v *typed.Var, value, body typed.Expr) Expr {
	let := &Let{Span: span, Var: v, Value: l.expr(value)}
	l.pending = append(l.pending, let)
	return l.expr(body)
}

// apply passes the arguments one by one, and gathers them in a Call for as
// long as the function is known.
func (l *lowerer) apply(e *typed.Apply) Expr {
	fn, sort := l.expr(e.Fn), e.Fn.SortOf()
	for _, arg := range e.Args {
		fn = l.value(fn, sort)
		value := l.operand(arg)
		if call, ok := fn.(*Call); ok {
			fn = &Call{e.Span, call.Func, append(slices.Clip(call.Args), value)}
		} else {
			fn = &App{e.Span, fn, value}
		}
		sort = sort.Args[1]
	}
	return fn
}

func (l *lowerer) prim(e *typed.Prim) Expr {
	switch e.Op {
	case syntax.And:
		return &If{e.Span, l.operand(e.Args[0]), l.block(e.Args[1]), &Bool{e.Span, false}}
	case syntax.Or:
		return &If{e.Span, l.operand(e.Args[0]), &Bool{e.Span, true}, l.block(e.Args[1])}
	case syntax.Implies:
		return &If{e.Span, l.operand(e.Args[0]), l.block(e.Args[1]), &Bool{e.Span, true}}
	}
	return &Op{e.Span, e.Op, xslices.Map(e.Args, l.operand)}
}
