// Package transcribe writes a specification out as a program.
//
// A goal often asks for just what a measure or a formula computes. Its
// definition is then a program already, however long, provided that each
// measure in it has a function that computes it: the goal itself will do.
package transcribe

import (
	"maps"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

const (
	handicap        = 10    // gives the others a tenth of a second to find a neater answer
	maxUnfoldedSize = 10000 // of the arguments of a measure that is unfolded, since each unfolding may double them
)

// Strategy suits a whole body whose result must equal a term.
type Strategy struct{ Rules space.Rules }

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "transcription" }

// Start implements [engine.Strategy].
func (s Strategy) Start(g *engine.Goal, b engine.Budget) {
	definition := definitionOf(g.Func)
	if definition == nil || g.Body() == nil || !g.Dialect.Primitives {
		return
	}
	b.Go(handicap, func(j *engine.Job) {
		g := space.GrammarAt(g, s.Rules, g.Body())
		tr := transcriber{Grammar: g, names: g.NewNamer(), values: map[*typed.Var]syntax.Expr{}}
		for _, v := range g.Vars {
			tr.values[v.Decl] = syntax.NewIdent(v.Name)
		}
		if e := tr.block(definition, true); e != nil {
			g.Offer(j, []syntax.Expr{write.Lambda(g.Binders, e)}, engine.Final)
		}
	})
}

// definitionOf returns the term that a function's result must equal, or nil.
func definitionOf(f *typed.Func) typed.Expr {
	_, result := f.Uncurried()
	if values := point.Definitions(result); values != nil {
		return values[0]
	}
	return nil
}

// A transcriber writes a formula as a program.
type transcriber struct {
	*space.Grammar
	names  space.Namer
	values map[*typed.Var]syntax.Expr
	shared map[string]string // the names of calls, by their text
}

// block is expr for a whole branch. It names each call that is made for sure
// and then made again.
func (tr transcriber) block(e typed.Expr, top bool) syntax.Expr {
	plain := tr.expr(e, top)
	if plain == nil {
		return nil
	}
	counts := map[string]int{}
	syntax.Walk(plain, func(n syntax.Node) bool {
		if call, ok := n.(*syntax.Apply); ok {
			counts[syntax.ExprString(call)]++
		}
		return true
	})
	for _, call := range certainCalls(plain) {
		if text := syntax.ExprString(call); counts[text] > 1 && tr.shared[text] == "" {
			inner := transcriber{tr.Grammar, tr.names.Fork(), tr.values, map[string]string{}}
			maps.Copy(inner.shared, tr.shared)
			inner.shared[text] = inner.names.Take("r", "s", "t")
			return &syntax.Let{Pattern: &syntax.VarPattern{Name: syntax.Name{Text: inner.shared[text]}}, Value: call, Body: inner.block(e, top)}
		}
	}
	return plain
}

// certainCalls returns the calls that every evaluation of e makes, inner ones first.
func certainCalls(e syntax.Expr) (calls []syntax.Expr) {
	switch e := e.(type) {
	case *syntax.If:
		return certainCalls(e.Cond)
	case *syntax.Unary:
		return certainCalls(e.X)
	case *syntax.Binary:
		if calls = certainCalls(e.X); !e.Op.ShortCircuits() {
			calls = append(calls, certainCalls(e.Y)...)
		}
	case *syntax.Apply:
		for _, arg := range e.Args {
			calls = append(calls, certainCalls(arg)...)
		}
		if _, isCall := e.Fn.(*syntax.Ident); isCall {
			calls = append(calls, e)
		}
	}
	return calls
}

// expr returns nil for what the hole cannot say. At the top a measure is
// unfolded, since calling the goal there would not end.
func (tr transcriber) expr(e typed.Expr, top bool) syntax.Expr {
	tr.Compiler.Poll()
	if match, ok := e.(*typed.Match); ok {
		return tr.match(match)
	}
	var parts []syntax.Expr
	for i, child := range typed.Children(e) {
		write := tr.expr
		if _, isIf := e.(*typed.If); isIf && i > 0 {
			write = tr.block
		}
		if parts = append(parts, write(child, false)); parts[i] == nil {
			return nil
		}
	}
	switch e := e.(type) {
	case *typed.VarRef:
		return tr.values[e.Var]
	case *typed.IntLit, *typed.BoolLit:
		literal := typed.Syntax(e)
		if tr.Hole.Using == nil || slices.ContainsFunc(tr.Literals, func(o *space.Op) bool { return o.Name == syntax.ExprString(literal) }) {
			return literal
		}
	case *typed.Prim:
		if tr.Allowed(e.Op) {
			return syntax.NewOperation(e.Op, parts)
		}
	case *typed.If:
		return &syntax.If{Cond: parts[0], Then: parts[1], Else: parts[2]}
	case *typed.Construct:
		return syntax.NewConstruct(e.Ctor.Name, parts)
	case *typed.MeasureCall:
		return tr.call(e.Measure, parts, top)
	}
	return nil
}

func (tr transcriber) call(m *typed.Measure, args []syntax.Expr, top bool) syntax.Expr {
	for _, c := range tr.Components {
		if i := slices.IndexFunc(tr.Program.Funcs, func(f *typed.Func) bool { return f.Name == c.Name && !f.Hidden }); i >= 0 && (!top || c.Template.Own == nil) {
			if ordered := argumentsFor(tr.Program.Funcs[i], m, args); ordered != nil {
				call := syntax.NewApply(syntax.NewIdent(c.Name), ordered...)
				if name := tr.shared[syntax.ExprString(call)]; name != "" {
					return syntax.NewIdent(name)
				}
				return call
			}
		}
	}
	if m.Body == nil || m.Group != nil && !top || engine.Size(args) > maxUnfoldedSize {
		return nil
	}
	inner := transcriber{tr.Grammar, tr.names, map[*typed.Var]syntax.Expr{}, tr.shared}
	for i, param := range m.Params {
		inner.values[param.Self] = args[i]
	}
	return inner.expr(m.Body, top && m.Group == nil)
}

// argumentsFor returns the arguments with which f gives the measure's value on
// args, or nil if f does not compute the measure.
func argumentsFor(f *typed.Func, m *typed.Measure, args []syntax.Expr) []syntax.Expr {
	params, _ := f.Uncurried()
	call, ok := definitionOf(f).(*typed.MeasureCall)
	if !ok || call.Measure != m || len(params) != len(args) {
		return nil
	}
	ordered := make([]syntax.Expr, len(params))
	for i, param := range params {
		at := slices.IndexFunc(call.Args, func(e typed.Expr) bool { return typed.Is(e, param.Self) })
		if at < 0 {
			return nil
		}
		ordered[i] = args[at]
	}
	return ordered
}

func (tr transcriber) match(e *typed.Match) syntax.Expr {
	out := &syntax.Match{Subject: tr.expr(e.Subject, false)}
	for _, arm := range e.Arms {
		inner := transcriber{tr.Grammar, tr.names.Fork(), tr.values, tr.shared}
		written := &syntax.Arm{Pattern: inner.pattern(arm.Pattern)}
		if written.Body = inner.block(arm.Body, false); written.Body == nil || out.Subject == nil {
			return nil
		}
		out.Arms = append(out.Arms, written)
	}
	return out
}

func (tr transcriber) pattern(p *typed.Pattern) syntax.Pattern {
	if p.Ctor == nil && p.Var.Name == "" {
		return &syntax.WildPattern{}
	}
	if p.Ctor == nil {
		name := tr.names.ForDeclared(p.Var.Name, p.Sort)
		tr.values[p.Var] = syntax.NewIdent(name)
		return &syntax.VarPattern{Name: syntax.Name{Text: name}}
	}
	return syntax.NewPattern(p.Ctor.Name, xslices.Map(p.Args, tr.pattern))
}
