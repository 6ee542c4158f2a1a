package enum

import (
	"maps"
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A goal often asks for just what a measure or a formula computes. Its
// definition is then a program already, however long, provided that each
// measure in it has a function that computes it: the goal itself will do.

// transcriptionHandicap gives the search a tenth of a second to find a neater answer.
const transcriptionHandicap = 10

func (s strategy) startTranscription(body *place) {
	_, result := point.Flatten(s.Func.Params, s.Func.Result)
	definition := exactValue(result)
	if definition == nil || s.synquid() {
		return
	}
	s.jobs.add(transcriptionHandicap, func(*job) {
		around, goal := s.scopeAt(body)
		t := s.newTask(body.hole, around, goal, s.ownRecursion(around))
		tr := transcriber{task: t, names: t.namer(), values: map[*typed.Var]syntax.Expr{}}
		for _, v := range around.scope {
			tr.values[v.decl] = ident(v.name)
		}
		if e := tr.block(definition, true); e != nil {
			if fillings := []syntax.Expr{lambda(around.binders, e)}; s.Judge(s.ctx, fillings, false).Proved {
				s.accept(fillings)
			}
		}
	})
}

// exactValue returns the term that a type's value must equal, or nil.
func exactValue(t *typed.Type) typed.Expr {
	for _, conjunct := range typed.Conjuncts(t.Where) {
		if eq, ok := conjunct.(*typed.Prim); ok && eq.Op == syntax.Eq {
			for i, side := range eq.Args {
				if ref, ok := side.(*typed.VarRef); ok && ref.Var == t.Self && !point.Mentions(eq.Args[1-i], t.Self) {
					return eq.Args[1-i]
				}
			}
		}
	}
	return nil
}

// A transcriber writes a formula as a program.
type transcriber struct {
	*task
	names  namer
	values map[*typed.Var]syntax.Expr
	shared map[string]string // the names of calls, by their text
}

// block is write for a whole branch. It names each call that is made for sure
// and then made again.
func (tr transcriber) block(e typed.Expr, top bool) syntax.Expr {
	plain := tr.write(e, top)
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
			inner := transcriber{tr.task, tr.names.fork(), tr.values, map[string]string{}}
			maps.Copy(inner.shared, tr.shared)
			inner.shared[text] = inner.names.take("r", "s", "t")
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
		if calls = certainCalls(e.X); e.Op > syntax.And {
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

// write returns nil for what the hole cannot say. At the top a measure is
// unfolded, since calling the goal there would not end.
func (tr transcriber) write(e typed.Expr, top bool) syntax.Expr {
	if match, ok := e.(*typed.Match); ok {
		return tr.match(match)
	}
	var parts []syntax.Expr
	for i, child := range typed.Children(e) {
		write := tr.write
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
		if tr.hole.Using == nil || slices.ContainsFunc(tr.literals, func(o *op) bool { return o.name == syntax.ExprString(literal) }) {
			return literal
		}
	case *typed.Prim:
		return tr.operation(e, parts)
	case *typed.If:
		return &syntax.If{Cond: parts[0], Then: parts[1], Else: parts[2]}
	case *typed.Construct:
		return construct(e.Ctor, parts)
	case *typed.MeasureCall:
		return tr.call(e.Measure, parts, top)
	}
	return nil
}

func (tr transcriber) operation(e *typed.Prim, operands []syntax.Expr) syntax.Expr {
	switch {
	case !tr.allowed(e.Op) && (e.Op != syntax.Neg || !tr.allowed(syntax.Sub)):
		return nil
	case len(operands) == 1:
		return &syntax.Unary{Op: e.Op, X: operands[0]}
	}
	return &syntax.Binary{Op: e.Op, X: operands[0], Y: operands[1]}
}

func (tr transcriber) call(m *typed.Measure, args []syntax.Expr, top bool) syntax.Expr {
	for _, c := range tr.components {
		if i := slices.IndexFunc(tr.Program.Funcs, func(f *typed.Func) bool { return f.Name == c.name && !f.Hidden }); i >= 0 && (!top || c.template.own == nil) {
			if ordered := argumentsFor(tr.Program.Funcs[i], m, args); ordered != nil {
				call := apply(ident(c.name), ordered)
				if name := tr.shared[syntax.ExprString(call)]; name != "" {
					return ident(name)
				}
				return call
			}
		}
	}
	if m.Body == nil || m.Group != nil && !top {
		return nil
	}
	inner := transcriber{tr.task, tr.names, map[*typed.Var]syntax.Expr{}, tr.shared}
	for i, param := range m.Params {
		inner.values[param.Self] = args[i]
	}
	return inner.write(m.Body, top && m.Group == nil)
}

// argumentsFor returns the arguments with which f gives the measure's value on
// args, or nil if f does not compute the measure.
func argumentsFor(f *typed.Func, m *typed.Measure, args []syntax.Expr) []syntax.Expr {
	params, result := point.Flatten(f.Params, f.Result)
	call, ok := exactValue(result).(*typed.MeasureCall)
	if !ok || call.Measure != m || len(params) != len(args) {
		return nil
	}
	ordered := make([]syntax.Expr, len(params))
	for i, param := range params {
		at := slices.IndexFunc(call.Args, func(e typed.Expr) bool {
			ref, ok := e.(*typed.VarRef)
			return ok && ref.Var == param.Self
		})
		if at < 0 {
			return nil
		}
		ordered[i] = args[at]
	}
	return ordered
}

func (tr transcriber) match(e *typed.Match) syntax.Expr {
	out := &syntax.Match{Subject: tr.write(e.Subject, false)}
	for _, arm := range e.Arms {
		inner := transcriber{tr.task, tr.names.fork(), tr.values, tr.shared}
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
		name := tr.names.forDeclared(p.Var.Name, p.Sort)
		tr.values[p.Var] = ident(name)
		return &syntax.VarPattern{Name: syntax.Name{Text: name}}
	}
	var fields []syntax.Pattern
	for _, arg := range p.Args {
		fields = append(fields, tr.pattern(arg))
	}
	if p.Ctor.Data.IsTuple() {
		return &syntax.TuplePattern{Parts: fields}
	}
	return &syntax.CtorPattern{Name: syntax.Name{Text: p.Ctor.Name}, Args: fields}
}
