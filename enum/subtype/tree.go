package subtype

import (
	"math/big"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A partial program is a typed tree with holes, which the checker can walk as it is.

// fillings says what stands in some holes. That may have holes of its own.
type fillings map[*typed.Hole]typed.Expr

// in returns e with its holes filled.
func (f fillings) in(e typed.Expr) typed.Expr {
	return rewrite(e, func(e typed.Expr) typed.Expr {
		if h, ok := e.(*typed.Hole); ok && f[h] != nil {
			return f.in(f[h])
		}
		return nil
	})
}

// rewrite returns e with what by gives for a part, wherever that is not nil. What does not change is shared.
func rewrite(e typed.Expr, by func(typed.Expr) typed.Expr) typed.Expr {
	if other := by(e); other != nil {
		return other
	}
	old := typed.Children(e)
	parts := xslices.Map(old, func(part typed.Expr) typed.Expr { return rewrite(part, by) })
	if slices.Equal(old, parts) {
		return e
	}
	switch e := e.(type) {
	case *typed.Construct:
		return &typed.Construct{Node: e.Node, Ctor: e.Ctor, Args: parts}
	case *typed.MeasureCall:
		return &typed.MeasureCall{Node: e.Node, Measure: e.Measure, Inst: e.Inst, Args: parts}
	case *typed.Apply:
		return &typed.Apply{Node: e.Node, Fn: parts[0], Args: parts[1:]}
	case *typed.Prim:
		return &typed.Prim{Node: e.Node, Op: e.Op, Args: parts}
	case *typed.If:
		return conditional(parts[0], parts[1], parts[2])
	case *typed.Let:
		return &typed.Let{Node: e.Node, Var: e.Var, TypeVars: e.TypeVars, Value: parts[0], Body: parts[1]}
	case *typed.LetFunc:
		return &typed.LetFunc{Node: e.Node, Func: withBody(e.Func, parts[0]), Body: parts[1]}
	case *typed.Lambda:
		return &typed.Lambda{Node: e.Node, Func: withBody(e.Func, parts[0])}
	case *typed.Annot:
		return &typed.Annot{Node: e.Node, X: parts[0], Type: e.Type}
	case *typed.Match:
		match := &typed.Match{Node: e.Node, Subject: parts[0], Field: e.Field}
		for i, arm := range e.Arms {
			match.Arms = append(match.Arms, &typed.Arm{Pattern: arm.Pattern, Body: parts[i+1]})
		}
		return match
	}
	return e // the other forms stand in formulas, or in a function that the strategy does not suit
}

func withBody(f *typed.Func, body typed.Expr) *typed.Func {
	other := *f
	other.Body = body
	return &other
}

func sizeOf(e typed.Expr) (size int) {
	typed.Walk(e, func(typed.Expr) bool { size++; return true })
	return size
}

// holesOf returns those of e, in the order of evaluation.
func holesOf(e typed.Expr) (holes []*typed.Hole) {
	typed.Walk(e, func(e typed.Expr) bool {
		if h, ok := e.(*typed.Hole); ok {
			holes = append(holes, h)
		}
		return true
	})
	return holes
}

func nodeOf(s *typed.Sort) typed.Node { return typed.Node{Sort: s} }

// holeIn returns a hole inside another, where some more variables are in scope. It is one of the
// search's own, which have no syntax.
func holeIn(outer *typed.Hole, s *typed.Sort, more ...*typed.Var) *typed.Hole {
	return &typed.Hole{Node: nodeOf(s), Scope: append(slices.Clip(outer.Scope), more...), Using: outer.Using}
}

func conditional(cond, then, otherwise typed.Expr) *typed.If {
	return &typed.If{Node: nodeOf(then.SortOf()), Cond: cond, Then: then, Else: otherwise}
}

func number(n int64) *typed.IntLit {
	return &typed.IntLit{Node: nodeOf(typed.Int), Value: big.NewInt(n)}
}

func operation(op syntax.Op, args ...typed.Expr) *typed.Prim {
	sort := typed.Bool
	if syntax.Add <= op && op <= syntax.Neg {
		sort = typed.Int
	}
	return &typed.Prim{Node: nodeOf(sort), Op: op, Args: args}
}

// lambdaAt returns the function for a hole of a function's sort, with a hole for its body.
func lambdaAt(h *typed.Hole) *typed.Lambda {
	f, sort := &typed.Func{Sort: h.Sort}, h.Sort
	var vars []*typed.Var
	for ; sort.Kind == typed.FuncKind; sort = sort.Args[1] {
		param := typed.Plain(sort.Args[0])
		param.Omitted = true
		f.Params, vars = append(f.Params, param), append(vars, param.Self)
	}
	f.Result, f.Body = typed.Plain(sort), holeIn(h, sort, vars...)
	f.Result.Omitted = true
	return &typed.Lambda{Node: nodeOf(h.Sort), Func: f}
}

// matchAt returns a match for a hole, with a hole for each constructor.
func matchAt(h *typed.Hole, subject typed.Expr) *typed.Match {
	m, sort := &typed.Match{Node: nodeOf(h.Sort), Subject: subject}, subject.SortOf()
	for _, ctor := range sort.Data.Ctors {
		p := &typed.Pattern{Node: nodeOf(sort), Ctor: ctor}
		var vars []*typed.Var
		for i, field := range ctor.FieldSorts(sort) {
			v := &typed.Var{Name: ctor.Fields[i].Self.Name, Sort: field}
			p.Args, vars = append(p.Args, &typed.Pattern{Node: nodeOf(field), Var: v}), append(vars, v)
		}
		m.Arms = append(m.Arms, &typed.Arm{Pattern: p, Body: holeIn(h, h.Sort, vars...)})
	}
	return m
}

// letAt returns a `let` for a hole, with a hole for its body.
func letAt(h *typed.Hole, value typed.Expr) *typed.Let {
	v := &typed.Var{Sort: value.SortOf()}
	return &typed.Let{Node: nodeOf(h.Sort), Var: v, Value: value, Body: holeIn(h, h.Sort, v)}
}

func matchable(s *typed.Sort) bool {
	return s.Kind == typed.DataKind && len(s.Data.Ctors) > 0 && !slices.ContainsFunc(s.Data.Ctors, func(c *typed.Ctor) bool { return c.Hidden })
}
