package driver

import (
	"context"
	"slices"
	"sync"

	"yilsynth/enum"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// A search is the enumerator at work on one goal, in the background. Its judge
// waits for the goal's turn, and so does a strategy that asks for the solver.
type search struct {
	goal   *goal
	kit    toolkit
	effort func() int // waits until that is worked out
	judge  *judge
	turn   chan struct{} // closed when the goal's turn has come
	cancel context.CancelFunc

	refusals int // as in the problem; only the search itself reads it
	progress enum.Progress
	task     *task[enum.Result]
}

// startSearch starts a search, whose effort may itself take long to work out.
func (r *run) startSearch(ctx context.Context, g *goal, kit toolkit, effort func() int) *search {
	s := &search{goal: g, kit: kit, effort: sync.OnceValue(effort), turn: make(chan struct{})}
	s.judge = &judge{run: r, goal: g, kit: kit, seenBy: kit.file.Program}
	problem := enum.Problem{
		Program:    kit.file.Program,
		Func:       r.twin(kit.file, g.Func),
		Components: r.twins(kit.file, kit.components),
		Peers:      r.twins(kit.file, kit.peers),
		Barred:     r.twins(kit.file, kit.barred),
		Partners:   r.twins(kit.file, kit.partners),
		Import:     kit.file.imports.replay,
		Skip:       r.Skip,
		Progress:   &s.progress,
		Explain:    r.Account != nil,
		Judge: func(ctx context.Context, fillings []syntax.Expr, partial bool) enum.Verdict {
			if !s.awaitTurn(ctx) {
				return enum.Verdict{}
			}
			verdict := s.judge.verdict(ctx, fillings, partial)
			if !verdict.Proved && !partial && verdict.Insist == nil {
				s.refusals++
			}
			return verdict
		},
		Solver: func(ctx context.Context) *smt.Context {
			if !s.awaitTurn(ctx) {
				return nil
			}
			return r.z3
		},
		Refusals: func() int { return s.refusals },
	}
	if r.only != nil {
		problem.Only = problem.Func.Holes[slices.Index(g.Holes, r.only)]
	}
	ctx, s.cancel = context.WithCancel(ctx)
	s.task = background(func() enum.Result {
		problem.Effort = s.effort()
		return enum.Search(r.instrument(ctx), problem)
	})
	return s
}

// awaitTurn reports false if ctx ends before the goal's turn comes.
func (s *search) awaitTurn(ctx context.Context) bool {
	select {
	case <-s.turn:
		return true
	case <-ctx.Done():
		return false
	}
}

// finish gives the search its turn, and waits until it ends or ctx does.
func (s *search) finish(ctx context.Context) enum.Result {
	defer context.AfterFunc(ctx, s.cancel)()
	s.judge.run.Progress.watch(s.goal.Name, &s.progress)
	close(s.turn)
	found := s.task.wait()
	s.judge.run.Account.searched(ctx, s, found)
	return found
}

// abandon stops a search, which may have finished, and waits until it has.
func (s *search) abandon() {
	s.cancel()
	<-s.task.done
}

// twin returns the function of a later version of the file that stands for f.
// Filling holes neither adds nor moves a top-level declaration.
func (r *run) twin(version *File, f *typed.Func) *typed.Func {
	return version.Program.Funcs[r.index[f]]
}

func (r *run) twins(version *File, funcs []*typed.Func) []*typed.Func {
	return xslices.Map(funcs, func(f *typed.Func) *typed.Func { return r.twin(version, f) })
}
