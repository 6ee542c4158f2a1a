package infer

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// giveCode makes a function of each measure of a group, if they can run.
func giveCode(group []*typed.Measure) {
	if slices.ContainsFunc(group, func(m *typed.Measure) bool { return obstacleIn(m) != "" }) {
		return
	}
	codes := xslices.Map(group, func(m *typed.Measure) *typed.Func {
		m.Code = &typed.Func{
			Name: m.Name, NameSpan: m.NameSpan, Span: m.Span, Origin: m.Origin, Measure: m,
			TypeVars: m.TypeVars, Params: m.Params, Result: m.Result, Decreases: m.Decreases, Body: m.Body,
			Sort: m.Sort(),
		}
		return m.Code
	})
	for _, m := range group {
		if m.Group != nil {
			m.Code.Group = codes
		}
	}
}

// obstacleIn says why m cannot run, even if the rest of its group can; or returns "".
func obstacleIn(m *typed.Measure) (obstacle string) {
	isSet := func(s *typed.Sort) bool { return s.Kind == typed.SetKind }
	switch {
	case m.Body == nil && m.Reflects == nil: // a function's holes are yet to be filled
		return "has no body"
	case m.Sort().Any(isSet):
		return "needs a set"
	}
	typed.Any(m.Body, func(e typed.Expr) bool {
		if q, ok := e.(*typed.Quantified); ok && q.Set == nil {
			obstacle = "has a quantifier"
		} else if isSet(e.SortOf()) {
			obstacle = "needs a set"
		} else if call, ok := e.(*typed.MeasureCall); ok && call.Measure.Code == nil && !slices.Contains(m.Group, call.Measure) {
			obstacle = "calls `" + call.Measure.Name + "`, which cannot run"
		}
		return obstacle != ""
	})
	return obstacle
}

// runs reports whether code may call a measure, and otherwise says why not.
func (c *inferrer) runs(name syntax.Name, m *typed.Measure) bool {
	if m.Code == nil {
		why := cmp.Or(obstacleIn(m), "is recursive with a measure that cannot run")
		hint := "write a function whose result type says that it equals the measure"
		if m.Origin == typed.Prelude && m.Name == "elems" {
			hint = "code asks whether a list holds a value with `x in xs`"
		}
		c.errorf(name.Span, "`%s` is a measure that only a formula can use", name.Text).note("because", "it "+why, m.NameSpan).hint(hint)
	}
	return m.Code != nil
}
