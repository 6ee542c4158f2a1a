package spec

import (
	"maps"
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

// sortCallable divides the measures that the formulas reach.
func (s *Hints) sortCallable(p *typed.Program) {
	if call, ok := Definition(s.goal).(*typed.MeasureCall); ok && ArgumentOrder(s.goal, call.Measure) != nil {
		s.Reference = call.Measure
	}
	reached, judges := s.Callable, judgesOf(s.goal)
	s.Callable = nil
	for _, m := range reached {
		switch {
		case !canCall(p, s.goal, m):
		case m == s.Reference || reaches(m, branches) || judges[m] && isDear(m):
			s.Reserved = append(s.Reserved, m)
		default:
			s.Callable = append(s.Callable, m)
		}
	}
}

// judgesOf returns the measures that a function's signature only ever demands of its result,
// as in `sorted r`. An answer has no such value to ask about until it is done.
func judgesOf(f *typed.Func) map[*typed.Measure]bool {
	params, result := f.Uncurried()
	demands, judges := typed.Conjuncts(result.Where), map[*typed.Measure]bool{}
	for _, t := range append(slices.Clip(params), result) {
		t.Inspect(func(e typed.Expr) {
			if call, ok := e.(*typed.MeasureCall); ok {
				only, met := judges[call.Measure]
				judges[call.Measure] = slices.Contains(demands, e) && typed.Mentions(call, result.Self) && (only || !met)
			}
		})
	}
	return judges
}

// reaches reports whether test holds of m or of a measure that its body leads to.
func reaches(m *typed.Measure, test func(*typed.Measure) bool) bool {
	spoken := typed.Spoken{}
	spoken.Add(m)
	return slices.ContainsFunc(slices.Collect(maps.Keys(spoken)), test)
}

// branches reports whether m calls itself more than once on numbers alone, which tends to take exponential time.
func branches(m *typed.Measure) bool {
	calls := 0
	typed.Inspect(m.Body, typed.MeasuresIn(func(callee *typed.Measure) {
		if slices.Contains(m.Group, callee) {
			calls++
		}
	}))
	return calls > 1 && !slices.ContainsFunc(m.Params, func(t *typed.Type) bool { return t.Sort.Kind == typed.DataKind })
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
	d := p.Scope.Measures[m.Name]
	isProjection := m.Origin == typed.Prelude && m.Params[0].Sort.IsTuple() // a `let` takes a pair apart
	return p.File.Dialect == syntax.Yil && m.Code != nil && d != nil && d.Measure == m && !isProjection && !slices.ContainsFunc(p.Funcs, computes)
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
