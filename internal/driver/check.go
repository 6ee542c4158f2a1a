package driver

import (
	"context"
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/types"
)

// CheckOptions configure [Session.Check].
type CheckOptions struct {
	Limits
	Strict bool                      // warnings and open holes are errors
	Dump   func(name, script string) // if not nil, receives each proof obligation in SMT-LIB
}

// A Report is what came of a check.
type Report struct {
	types.Report        // its Diagnostics include those of reading the file
	Status       Status // Solved if there is no error
	Stats        Stats
}

// Check checks types, termination and examples, and describes the open holes.
// Where part of the file cannot be read, it checks the rest.
func (s *Session) Check(ctx context.Context, f *File, opts CheckOptions) *Report {
	report := &Report{}
	if f.Program == nil {
		report.Diagnostics, report.Status = f.Diagnostics, statusOf(f.Diagnostics, Undecided)
		return report
	}
	gaveUp := Interrupted
	report.Stats = s.exclusively(ctx, func() {
		options := types.Options{Strict: opts.Strict, Holes: true, Dump: opts.Dump}
		var checked *types.Report
		checked, gaveUp = s.checkAll(ctx, f, opts.Limits, options)
		report.Report = *checked
	})
	report.Diagnostics = inSourceOrder(f, slices.Concat(f.Diagnostics, report.Diagnostics))
	report.Status = statusOf(report.Diagnostics, gaveUp)
	if ctx.Err() != nil {
		report.Status = Interrupted
	}
	return report
}

// checkAll checks a whole file for a person to read the report. It also returns
// the status that an undecided part of it stands for.
func (s *Session) checkAll(ctx context.Context, f *File, limits Limits, options types.Options) (*types.Report, Status) {
	ctx, cancel := limits.Bound(ctx)
	defer cancel()
	options.Values, options.Lint = true, true
	if options.Dump == nil {
		options.Cache = s.cache
	}
	return types.Check(ctx, s.z3, f.Program, options), stopped(ctx)
}

// inSourceOrder sorts diagnostics: those of imports first, as they were
// reported, and then the file's own by position.
func inSourceOrder(f *File, list diag.List) diag.List {
	position := func(d diag.Diagnostic) int {
		if d.Span.Source != f.Source {
			return -1
		}
		return d.Span.Start
	}
	slices.SortStableFunc(list, func(a, b diag.Diagnostic) int { return position(a) - position(b) })
	return list
}
