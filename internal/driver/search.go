package driver

import (
	"context"
	"slices"

	"yilsynth/enum"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A search is the enumerator at work on one goal, in the background. Its judge
// waits for the goal's turn.
type search struct {
	goal   *goal
	kit    toolkit
	effort int
	judge  *judge
	turn   chan struct{} // closed when the goal's turn has come
	cancel context.CancelFunc

	progress enum.Progress
	task     *task[enum.Result]
}

func (r *run) startSearch(ctx context.Context, g *goal, kit toolkit, effort int) *search {
	s := &search{goal: g, kit: kit, effort: effort, turn: make(chan struct{})}
	s.judge = &judge{run: r, goal: g, seenBy: kit.file.Program}
	problem := enum.Problem{
		Program:    kit.file.Program,
		Func:       r.twin(kit.file, g.Func),
		Components: r.twins(kit.file, kit.components),
		Peers:      r.twins(kit.file, kit.peers),
		Barred:     r.twins(kit.file, kit.barred),
		Effort:     effort,
		Skip:       r.Skip,
		Progress:   &s.progress,
		Judge: func(ctx context.Context, fillings []syntax.Expr, partial bool) enum.Verdict {
			select {
			case <-s.turn:
				return s.judge.verdict(ctx, fillings, partial)
			case <-ctx.Done():
				return enum.Verdict{}
			}
		},
	}
	if r.only != nil {
		problem.Only = problem.Func.Holes[slices.Index(g.Holes, r.only)]
	}
	ctx, s.cancel = context.WithCancel(ctx)
	s.task = background(func() enum.Result { return enum.Search(ctx, problem) })
	return s
}

// finish gives the search its turn, and waits until it ends or ctx does.
func (s *search) finish(ctx context.Context) enum.Result {
	defer context.AfterFunc(ctx, s.cancel)()
	s.judge.run.Progress.watch(s.goal.Name, &s.progress)
	close(s.turn)
	return s.task.wait()
}

// abandon stops a search, which may have finished, and waits until it has.
func (s *search) abandon() {
	s.cancel()
	<-s.task.done
}

func (g *goal) abandonSearch() {
	if g.search != nil {
		g.search.abandon()
		g.search = nil
	}
}

// twin returns the function of a later version of the file that stands for f.
// Filling holes neither adds nor moves a top-level declaration.
func (r *run) twin(version *File, f *typed.Func) *typed.Func {
	return version.Program.Funcs[r.index[f]]
}

func (r *run) twins(version *File, funcs []*typed.Func) []*typed.Func {
	twins := make([]*typed.Func, len(funcs))
	for i, f := range funcs {
		twins[i] = r.twin(version, f)
	}
	return twins
}
