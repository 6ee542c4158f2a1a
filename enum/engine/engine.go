// Package engine shares the time among strategies, and takes the programs that
// they offer to the judge. It knows nothing of how any of them searches.
package engine

import (
	"context"
	"slices"

	"yilsynth/enum/spec"
	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Strategy is a way to find programs. It may guess: only the judge accepts,
// and that sees to types, termination, examples and which functions are called.
// Keeping to a hole's `using` list is the strategy's own duty.
//
// A search must give the same answer on every run, and end when it is told to.
// So a strategy reads no clock, starts no goroutine, takes its randomness from
// the goal's inputs, and reports all its work to [Job.Tick].
type Strategy interface {
	// Name is what people and ablations call the strategy.
	Name() string

	// Start returns at once. If the strategy suits the goal, it has queued jobs
	// on the budget, which hand programs to [Goal.Offer]. A job need never end.
	Start(*Goal, Budget)
}

// The engine's tuning. A unit of work is about a tenth of a microsecond.
const (
	shortestTurn   = 1000      // a switch of coroutines is then too cheap to notice
	longestTurn    = 20000     // 2 ms, so that no job keeps a likelier one waiting
	longestOverrun = 2000000   // by which one evaluation may outlast its turn; sound candidates need far less
	verdictWork    = 20000     // about what the checker takes
	lawWork        = 100000    // with laws to test and prove
	undecidedWork  = 3000000   // and what it takes to give up
	inductionWait  = 1000000   // what the likeliest job does before the first program is given to induction
	inductionWork  = 2000000   // what a quick attempt at it takes
	maxPostponed   = 20        // such programs
	holdWork       = 400000    // for each node of a tentative answer: the larger it is, the likelier a smaller exists
	aloneWork      = 20000000  // for an answer that leaves laws waiting, while one is sought that settles them
	guessWork      = 100000000 // instead, if only a few of its results are specified, so that it is little more than a guess
	drawsPerReal   = 30        // if fewer random inputs are valid, as for a list of length 100, they are invented instead
	vacuousShare   = 8         // one input in so many may be one at which any result is right, and so every term lucky
	inventedDepth  = 2         // such an input's constructors are known to this depth, as few answers match deeper
)

// Run fills the holes of a function, with the strategies that list gives for it
// and for each sub-goal.
func Run(ctx context.Context, p Problem, list func(*Goal) []Strategy) Result {
	g := &Goal{Problem: p, pursuit: &pursuit{ctx: ctx, list: list}}
	if p.Explain {
		g.report = &Report{}
	}
	result := g.run(func(int) bool { return true })
	result.Report = g.closeReport()
	return result
}

// run gives turns until the search ends, or until tick refuses the work of one.
func (g *Goal) run(tick func(work int) bool) Result {
	g.prepare()
	jobs := &Scheduler{meter: g.Compiler}
	defer jobs.Close()
	g.jobs = jobs
	g.start(jobs)
	stop := Exhausted
	for stop == Exhausted && g.ctx.Err() == nil && jobs.Pending() && (g.answer == nil || g.work < g.heldUntil) {
		share := jobs.queue[0].share
		work := jobs.Step()
		if share != nil {
			share.Work += work
		}
		if g.work += work; !tick(work) || g.Effort > 0 && g.work > g.Effort {
			stop = OutOfEffort
		}
		if g.Progress != nil {
			g.Progress.Candidates.Store(int64(g.Stats.Candidates))
			g.Progress.Size.Store(int64(g.Stats.Size))
		}
	}
	result := Result{Stop: stop, Fillings: g.answer, Stats: g.Stats}
	if g.answer != nil {
		result.Stop = Solved
	} else if g.ctx.Err() != nil {
		result.Stop = Cancelled
	}
	return result
}

func (g *Goal) start(jobs *Scheduler) {
	defer halt.Catch(new(error))
	g.read(spec.Read(g.Program, g.Func))
	for _, s := range g.list(g) {
		if g.Uses(s.Name()) {
			s.Start(g, Budget{jobs, g.report.open(s)})
		}
	}
}

// Pose has the engine solve a sub-goal, with all the strategies and out of the
// job's budget. The helper's body is a hole, and its signature mentions only
// top-level names and type variables that the goal does not have. Pose returns
// it filled and proved, for a `let rec func` in an answer, or nil if it has no
// answer or the job must stop.
func (g *Goal) Pose(j *Job, helper *syntax.FuncDecl) *syntax.FuncDecl {
	file := *g.Program.File
	file.Decls = append(slices.Clip(file.Decls), helper)
	program, _, err := infer.ProgramContext(g.ctx, &file, g.Import)
	if err != nil {
		return nil
	}
	funcs, f := program.Funcs, program.Funcs[len(program.Funcs)-1]
	if len(funcs) != len(g.Program.Funcs)+1 || f.Broken || len(f.Holes) != 1 || f.Body != f.Holes[0] {
		return nil
	}
	twins := func(old []*typed.Func) (twins []*typed.Func) {
		for _, f := range old {
			twins = append(twins, funcs[slices.Index(g.Program.Funcs, f)])
		}
		return twins
	}
	filled := func(fillings []syntax.Expr) *syntax.FuncDecl {
		decl := *helper
		decl.Rec, decl.Body = true, fillings[0]
		return &decl
	}
	sub := &Goal{Parent: g, pursuit: &pursuit{ctx: g.ctx, list: g.list, BankBytes: g.BankBytes}, Problem: Problem{
		Program: program, Func: f, Import: g.Import, Solver: g.Solver, Without: g.Without,
		Components: twins(g.Components), Barred: twins(append(slices.Clip(g.Barred), g.Func)),
		Judge: func(ctx context.Context, fillings []syntax.Expr, _ bool) Verdict {
			outer := make([]syntax.Expr, len(g.Func.Holes))
			outer[0] = &syntax.LetFunc{Func: filled(fillings), Body: &syntax.Hole{}}
			verdict := g.Judge(ctx, outer, true)
			return Verdict{Proved: verdict.Proved, Undecided: verdict.Undecided}
		},
	}}
	result := sub.run(j.Tick)
	if g.Stats.Candidates += result.Candidates; result.Stop != Solved {
		return nil
	}
	return filled(result.Fillings)
}
