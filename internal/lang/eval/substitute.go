package eval

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/core"
	"yilsynth/internal/lang/typed"
)

// A substitution maps variables to closed values, so it can capture nothing.
type substitution map[*typed.Var]core.Expr

func (s substitution) apply(e core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Var:
		if v, ok := s[e.Var]; ok {
			return v
		}
	case *core.Data:
		return &core.Data{Span: e.Span, Ctor: e.Ctor, Fields: xslices.Map(e.Fields, s.apply)}
	case *core.Call:
		return &core.Call{Span: e.Span, Func: e.Func, Args: xslices.Map(e.Args, s.apply)}
	case *core.Op:
		return &core.Op{Span: e.Span, Op: e.Op, Args: xslices.Map(e.Args, s.apply)}
	case *core.App:
		// Once its function is known, (f v̄) v is the term f v̄ v, with no step between.
		fn, arg := s.apply(e.Fn), s.apply(e.Arg)
		if call, ok := fn.(*core.Call); ok {
			return &core.Call{Span: e.Span, Func: call.Func, Args: append(slices.Clip(call.Args), arg)}
		}
		return &core.App{Span: e.Span, Fn: fn, Arg: arg}
	case *core.If:
		return &core.If{Span: e.Span, Cond: s.apply(e.Cond), Then: s.apply(e.Then), Else: s.apply(e.Else)}
	case *core.Let:
		return &core.Let{Span: e.Span, Var: e.Var, Value: s.apply(e.Value), Body: s.apply(e.Body)}
	case *core.Match:
		return &core.Match{Span: e.Span, Subject: s.apply(e.Subject), Field: e.Field, Arms: xslices.Map(e.Arms, func(arm core.Arm) core.Arm {
			return core.Arm{Pattern: arm.Pattern, Body: s.apply(arm.Body)}
		})}
	case *core.Shift:
		return &core.Shift{Span: e.Span, K: e.K, Body: s.apply(e.Body)}
	case *core.Reset:
		return &core.Reset{Span: e.Span, Body: s.apply(e.Body)}
	}
	return e
}

// match reports whether v fits p, and adds p's variables to s.
func (s substitution) match(p *typed.Pattern, v core.Expr) bool {
	if p.Ctor == nil {
		s[p.Var] = v
		return p.Lit == nil || Equal(Literal(p.Lit), ValueOf(v))
	}
	data := v.(*core.Data)
	if data.Ctor != p.Ctor {
		return false
	}
	for i, arg := range p.Args {
		if !s.match(arg, data.Fields[i]) {
			return false
		}
	}
	return true
}
