package driver

import (
	"context"

	"yilsynth/enum"
	"yilsynth/internal/formats/sygus"
	"yilsynth/smt"
)

// takeProblem returns the file's SyGuS problem for the caller alone, since
// solving one adds to it. The first caller gets the one that Load parsed.
func (f *File) takeProblem(ctx context.Context) (*sygus.Problem, error) {
	if problem := f.problem.Swap(nil); problem != nil {
		return problem, nil
	}
	problem, _, err := sygus.Parse(ctx, f.Source) // it has been read without errors before
	return problem, err
}

// solveSyGuS solves a whole problem under the limits for one goal. Package
// sygus has its own re-check, since its answers are not Yil programs.
func (s *Session) solveSyGuS(ctx context.Context, f *File, opts Options) *Result {
	ctx, cancel := s.bound(ctx, opts.Limits)
	defer cancel()
	opts.Progress.watch("solving", new(enum.Progress))

	outcome, _ := withSolver(ctx, s, func(ctx context.Context, z3 *smt.Context) *sygus.Outcome {
		problem, err := f.takeProblem(ctx)
		if err != nil {
			return nil
		}
		return new(sygus.Solve(ctx, z3, problem))
	})
	if outcome == nil {
		why := &Stopped{"solving " + f.Source.Name, context.Cause(ctx)}
		outcome = &sygus.Outcome{Response: sygus.NoResponse, Diagnostics: why.Diagnostics()}
	}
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
