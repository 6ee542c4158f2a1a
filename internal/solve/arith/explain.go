package arith

import (
	"context"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// explain finds a small input without an output, and what conflicts there.
func (s *procedure) explain(none noOutput) Result {
	outputs := s.newSolver(s.ranges(s.spec.Outputs))
	defer outputs.Close()
	inputs := s.newSolver(none.uncovered)
	defer inputs.Close()
	input, numbers := none.input, slices.DeleteFunc(slices.Clone(s.spec.Inputs), s.isSymbol)
	for _, limit := range []int64{1, 10, 100} {
		small, result := inputs.Model(s.ctx, within(s.b, numbers, limit))
		if result == smt.Sat && outputs.Check(s.ctx, append(s.pin(small), s.spec.Post...)...) == smt.Unsat {
			input = small
			break
		}
	}
	outputs.Assert(s.pin(input)...)
	conflict := smallestConflict(s.ctx, outputs, s.spec.Post)
	if conflict == nil {
		return Result{Status: Undecided, Reason: outputs.Reason()}
	}
	return Result{Status: Impossible, Input: input, Conflict: conflict}
}

// within returns the formula that no integer among vars is further than limit from zero.
func within(b *logic.Builder, vars []*logic.Term, limit int64) *logic.Term {
	var bounds []*logic.Term
	for _, x := range vars {
		if x.Sort == logic.Int {
			bounds = append(bounds, b.Le(b.Int(-limit), x), b.Le(x, b.Int(limit)))
		}
	}
	return b.And(bounds...)
}

// smallestConflict returns the indices of formulas that contradict the solver's
// assertions, or nil if it cannot show that they all do. None can be left out,
// and unless there are very many subsets to try, no fewer would do.
func smallestConflict(ctx context.Context, solver *smt.Solver, formulas []*logic.Term) []int {
	core, result := solver.MinimalCore(ctx, formulas...)
	if result != smt.Unsat {
		return nil
	}
	budget := 2000
	var search func(chosen, rest []*logic.Term, more int) []*logic.Term
	search = func(chosen, rest []*logic.Term, more int) []*logic.Term {
		if more == 0 {
			if budget--; solver.Check(ctx, chosen...) == smt.Unsat {
				return chosen
			}
			return nil
		}
		for i := 0; i+more <= len(rest) && budget > 0; i++ {
			if found := search(append(slices.Clip(chosen), rest[i]), rest[i+1:], more-1); found != nil {
				return found
			}
		}
		return nil
	}
	for size := 1; size < len(core); size++ {
		if smaller := search(nil, formulas, size); smaller != nil {
			core = smaller
		}
	}
	return xslices.Map(core, func(p *logic.Term) int { return slices.Index(formulas, p) })
}
