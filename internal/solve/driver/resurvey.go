package driver

import (
	"context"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
)

// excuseCallers takes out of a survey the errors of functions that are proved now that the goals are
// solved. A caller may need the body of a goal, as it may that of a helper.
func (r *run) excuseCallers(ctx context.Context, first survey) survey {
	reaching := r.calls.callers.Reach(xslices.Map(r.answered(), func(g *goal) *typed.Func { return g.Func })...)
	callers := slices.DeleteFunc(slices.Clone(r.base.Program.Funcs), func(f *typed.Func) bool {
		return !reaching[f] || len(f.Holes) > 0 || f.Origin != typed.Own || r.verdicts[f].Proved
	})
	if len(callers) == 0 || r.only != nil || first.cause != nil || ctx.Err() != nil {
		return first
	}
	report, _ := r.checkAll(ctx, r.filled, r.Limits, check.Options{Funcs: r.twins(r.filled, callers)})
	first.diagnostics = slices.DeleteFunc(slices.Clone(first.diagnostics), func(d diag.Diagnostic) bool {
		return d.Class.IsError() && slices.ContainsFunc(callers, func(f *typed.Func) bool {
			return d.Span.Source == f.Span.Source && f.Span.Contains(d.Span.Start) && report.Funcs[r.twin(r.filled, f)].Proved
		})
	})
	return first
}
