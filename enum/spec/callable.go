package spec

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// Definition returns the term that a function's result must equal, or nil.
func Definition(f *typed.Func) typed.Expr {
	_, result := f.Uncurried()
	if values := point.Definitions(result); values != nil {
		return values[0]
	}
	return nil
}

// referenceOf returns the measure that f must equal, if that is given just the parameters of f.
func referenceOf(f *typed.Func) *typed.Measure {
	call, ok := Definition(f).(*typed.MeasureCall)
	if !ok || ArgumentOrder(f, call.Measure) == nil {
		return nil
	}
	return call.Measure
}

// ArgumentOrder returns, if f computes m, the place that each of its parameters has among those of m; and otherwise nil.
func ArgumentOrder(f *typed.Func, m *typed.Measure) []int {
	params, _ := f.Uncurried()
	call, ok := Definition(f).(*typed.MeasureCall)
	if !ok || call.Measure != m || len(params) != len(call.Args) {
		return nil
	}
	order := xslices.Map(params, func(param *typed.Type) int {
		return slices.IndexFunc(call.Args, func(e typed.Expr) bool { return typed.Is(e, param.Self) })
	})
	if slices.Contains(order, -1) {
		return nil
	}
	return order
}

// canCall reports whether code in the file can call m by its name, and has no function to call in its place.
func canCall(p *typed.Program, goal *typed.Func, m *typed.Measure) bool {
	if m.Reflects != nil {
		return !m.Reflects.Hidden
	}
	computes := func(f *typed.Func) bool {
		return f != goal && f.Origin != typed.Prelude && !f.Hidden && (len(f.Holes) == 0 || f.Span.Start < goal.Span.Start) && ArgumentOrder(f, m) != nil
	}
	return Runs(p, m) && !slices.ContainsFunc(p.Funcs, computes)
}

// Runs reports whether m is a measure that code in the file can call by its name.
func Runs(p *typed.Program, m *typed.Measure) bool {
	d := p.Scope.Measures[m.Name]
	isProjection := m.Origin == typed.Prelude && m.Params[0].Sort.IsTuple() // a `let` takes a pair apart
	return p.File.Dialect == syntax.Yil && m.Code != nil && d != nil && d.Measure == m && !isProjection
}

// CallableAt is Callable for one hole, which may have a list of its own.
func (s *Hints) CallableAt(hole *typed.Hole) []*typed.Measure {
	if hole.Using == nil {
		return s.Callable
	}
	measures := slices.Clone(hole.Using.Measures)
	for _, f := range hole.Using.Funcs {
		if f.Measure != nil {
			measures = append(measures, f.Measure)
		}
	}
	return measures
}
