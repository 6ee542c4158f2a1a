package driver

import (
	"context"

	"yilsynth/enum"
	"yilsynth/internal/sygus"
)

// takeProblem returns the file's SyGuS problem for the caller alone, since
// solving one adds to it. The first caller gets the one that Load parsed.
func (f *File) takeProblem() *sygus.Problem {
	problem := f.problem.Swap(nil)
	if problem == nil {
		problem, _ = sygus.Parse(f.Source) // it has been read without errors before
	}
	return problem
}

// solveSyGuS solves a whole problem under the limits for one goal. Package
// sygus has its own re-check, since its answers are not Yil programs.
func (s *Session) solveSyGuS(ctx context.Context, f *File, opts Options) *Result {
	ctx, cancel := opts.Bound(ctx)
	defer cancel()
	opts.Progress.watch("solving", new(enum.Progress))

	outcome := sygus.Solve(ctx, s.z3, f.takeProblem())
	result := &Result{Response: outcome.Response, Diagnostics: outcome.Diagnostics, Stats: Stats{Candidates: outcome.Candidates}}
	switch outcome.Status {
	case sygus.Infeasible:
		result.Status = Unrealizable
	case sygus.Failed:
		result.Status = max(Undecided, statusOf(outcome.Diagnostics, stopped(ctx)))
	}
	for _, g := range outcome.Goals {
		result.Goals = append(result.Goals, Goal{Name: g.Name, Answer: g.Answer, Size: g.Size})
	}
	return result
}
