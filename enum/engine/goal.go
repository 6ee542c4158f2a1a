package engine

import (
	"context"
	"math"
	"slices"

	"yilsynth/enum/spec"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A Goal is a Problem as the strategies see it. All of them share one.
type Goal struct {
	Problem
	*pursuit
	Stated  *typed.Func  // Func, or a copy whose type says what its laws do too
	Laws    []*typed.Law // those that filling Func and its partners settles
	Reading spec.Reading // of the laws that speak of the searched function alone
	Parent  *Goal        // if it is a sub-goal
	Dialect Dialect
	Holes   []*Hole // in the order of evaluation
	Hints   *spec.Hints
	Likely  []*typed.Func // the components and peers to try first

	Compiler *point.Compiler
	Compiled *point.Function // Func, to run on points
	Examples []*point.Input

	globals          map[string]bool
	offered          []*typed.Func // the Problem's components
	observer         *point.Observer
	drawn            []*point.Input
	real             int // how many of those are not invented
	vacuous, telling int // and how many were kept at which any result is right, and of the others
}

// A pursuit is the state of a search, which all the views of its goal share.
type pursuit struct {
	Stats     Stats
	BankBytes int // what all the strategies' banks of terms hold

	ctx       context.Context
	list      func(*Goal) []Strategy
	jobs      *Scheduler
	postponed int // how many programs have been left to wait for induction
	work      int
	report    *Report
	allHoles  int // of Func and its partners

	answer    []syntax.Expr
	heldUntil int // the work until which a smaller answer may replace it
	skipped   []string
}

// A Dialect is what a source language lets an answer say, and what its checker can prove.
type Dialect struct {
	Primitives     bool        // operators and literals may be used without a `using` list
	GuardOperators []syntax.Op // those that a guard may use in any case
	ComparesAll    bool        // values of any type variable can be compared
	InlineIf       bool        // an `if` may stand inside a term
	Wildcards      bool        // a pattern may hold `_`
	Fields         bool        // a record's field may be written `b.cap`
	Induction      bool        // the checker can prove by it
	MatchRefines   bool        // a matched variable is as good as its pattern
	Termination    point.Termination
	PlainOrders    point.Orders // those that its own tools accept with no flag
}

var dialects = map[syntax.Dialect]Dialect{
	syntax.Yil: {
		Primitives: true, InlineIf: true, Wildcards: true, Fields: true, MatchRefines: true, Induction: true,
		Termination: point.Termination{Lexicographic: true, Bounds: true, Structural: true}, PlainOrders: point.AnyOrder,
	},
	syntax.Synquid: {
		GuardOperators: []syntax.Op{syntax.Eq, syntax.Ne, syntax.Lt, syntax.Le, syntax.Gt, syntax.Ge, syntax.And},
		ComparesAll:    true, PlainOrders: point.FirstArgument,
	},
}

func (g *Goal) prepare() {
	g.Dialect, g.Holes = dialects[g.Program.File.Dialect], holesOf(g.Func)
	g.Compiler = point.NewCompiler(g.ctx, g.Program, g.Dialect.Termination)
	g.Stated, g.offered, g.allHoles = g.Func, g.Components, len(g.Holes)
	for _, f := range g.Partners {
		g.allHoles += len(f.Holes)
	}
	g.Laws = spec.LawsOf(g.Program, append([]*typed.Func{g.Func}, g.Partners...)...)
	g.Reading = spec.ReadLaws(g.Program, g.Func)
	g.globals = map[string]bool{}
	for _, f := range g.Program.Funcs {
		g.globals[f.Name] = true
	}
	for _, m := range g.Program.Measures {
		g.globals[m.Name] = true
	}
	for _, p := range g.Func.PredVars {
		g.globals[p.Name] = true
	}
}

func (g *Goal) read(hints *spec.Hints) {
	g.Compiled, g.Hints = g.Compiler.Function(g.Func), hints
	g.Compiler.Prefer(g.Hints.Strings)
	// To call the reference is the last resort, which is for transcription to take.
	g.Components = slices.DeleteFunc(slices.Clone(g.Components), func(f *typed.Func) bool { return f.Measure != nil && f.Measure == g.Hints.Reference })
	for _, m := range g.Hints.Callable {
		if m.Reflects == nil {
			g.Components = append(g.Components, m.Code)
		}
	}
	g.Examples, g.Likely = g.Compiled.Examples(), slices.Concat(g.Components, g.Peers)
	if g.Uses(Relevance) {
		g.Likely = g.Hints.Likely(g.Likely, g.Peers, g.Compiler.GivesRealResults())
	}
	if g.Uses(Widening) && !g.Compiler.GivesRealResults() {
		g.observer = g.Compiler.Observer(append(slices.Clip(g.Likely), g.Stated))
	}
}

// Body returns the hole that is the function's whole body, or nil if part of it is written.
func (g *Goal) Body() *Hole {
	if len(g.Holes) != 1 || g.Holes[0].Expr != g.Func.Body {
		return nil
	}
	return g.Holes[0]
}

// Callable returns the functions that some hole may call.
func (g *Goal) Callable() (funcs []*typed.Func) {
	for _, hole := range g.Func.Holes {
		if hole.Using == nil {
			funcs = append(funcs, g.Components...)
		} else {
			funcs = append(funcs, hole.Using.Funcs...)
		}
	}
	return funcs
}

// IsGlobal reports whether a new variable of this name would hide something.
func (g *Goal) IsGlobal(name string) bool { return g.globals[name] }

// Input returns the i-th of an endless, fixed sequence of random inputs, or nil
// if that draw failed or is of little use.
func (g *Goal) Input(i int) *point.Input {
	for len(g.drawn) <= i {
		seed := uint64(len(g.drawn))
		input := g.Compiled.Draw(seed, g.Hints.Literals, g.observer)
		switch {
		case input != nil:
			if g.real++; !g.isUseful(input) {
				input = nil
			}
		case g.LacksSamples() && !g.Compiler.GivesRealResults():
			input = g.Compiled.Invent(seed, inventedDepth)
		}
		g.drawn = append(g.drawn, input)
	}
	return g.drawn[i]
}

func (g *Goal) isUseful(input *point.Input) bool {
	switch {
	case input.IsTooLarge():
		return false
	case g.Hints.Structure == spec.Measured || !input.IsVacuous():
		g.telling++
	case g.vacuous > vacuousShare+g.telling/vacuousShare:
		return false
	default:
		g.vacuous++
	}
	return true
}

// A Confidence says what becomes of an answer once it is proved.
type Confidence int

// The confidences.
const (
	Final     Confidence = iota // it ends the search
	Tentative                   // it may only fit the examples, so it is held while a smaller one is sought
	Inductive                   // it ends the search, and is not expected to have a plain proof
)

// Offer has a program judged: one filling for each of Func's holes, and then perhaps for
// each of its partners'. If it is proved and not skipped, the job has no more to do. A refusal counts as work.
// The goal keeps the slice.
func (g *Goal) Offer(j *Job, fillings []syntax.Expr, c Confidence) Verdict {
	verdict := g.Judge(g.ctx, fillings, false)
	if c == Inductive && verdict.Insist != nil {
		if verdict = verdict.Insist(); !verdict.Proved {
			j.Spend(inductionWork)
		}
	}
	return g.heed(j, fillings, c, verdict)
}

// postpone has a program that lacks only a proof by induction wait, since a plain proof
// of another often comes sooner. Each waits longer than the last.
func (g *Goal) postpone(j *Job, fillings []syntax.Expr, c Confidence, insist func() Verdict) {
	if g.postponed++; g.postponed > maxPostponed {
		return
	}
	Budget{g.jobs, j.share}.Go(math.Log2(inductionWait*float64(g.postponed*g.postponed)/shortestTurn), func(j *Job) {
		if g.Improves(Size(fillings)) {
			g.heed(j, fillings, c, insist())
		}
	})
}

func (g *Goal) heed(j *Job, fillings []syntax.Expr, c Confidence, verdict Verdict) Verdict {
	if verdict.Insist != nil {
		g.postpone(j, fillings, c, verdict.Insist)
	}
	if !verdict.Proved {
		g.reportOffer(j.share, fillings, verdict) // the job may never get another turn
		j.Tick(g.workOf(verdict))
		return verdict
	}
	switch {
	case g.skips(fillings):
		verdict.Skipped = true
	case g.leavesLaws(fillings):
		if g.answer == nil || g.leavesLaws(g.answer) && Size(fillings) < Size(g.answer) {
			g.answer, g.heldUntil = fillings, g.work+g.patience()
		}
	case !g.Improves(Size(fillings)):
		g.Settle()
	case c == Tentative:
		g.answer, g.heldUntil = fillings, g.work+holdWork*Size(fillings)
	default:
		g.answer, g.heldUntil = fillings, 0
	}
	g.reportOffer(j.share, fillings, verdict)
	return verdict
}

// Check has a program judged whose fillings hold holes of their own.
func (g *Goal) Check(j *Job, fillings []syntax.Expr) Verdict {
	verdict := g.Judge(g.ctx, fillings, true)
	j.Tick(g.workOf(verdict))
	return verdict
}

func (g *Goal) workOf(v Verdict) int {
	switch {
	case v.Undecided:
		return undecidedWork
	case g.Laws != nil:
		return lawWork
	}
	return verdictWork
}

// Improves reports whether an answer of a size would replace the one that is held, if any is.
func (g *Goal) Improves(size int) bool {
	return g.answer == nil || size < Size(g.answer) || g.leavesLaws(g.answer)
}

// Settle ends the wait for a smaller answer than the one that is held.
func (g *Goal) Settle() {
	if !g.leavesLaws(g.answer) {
		g.heldUntil = 0
	}
}

// skips reports whether an answer is among the first Skip different ones.
func (g *Goal) skips(fillings []syntax.Expr) bool {
	text := ""
	for _, filling := range fillings {
		if filling != nil && g.Skip > 0 {
			text += syntax.ExprString(filling) + "\n"
		}
	}
	if len(g.skipped) < g.Skip && !slices.Contains(g.skipped, text) {
		g.skipped = append(g.skipped, text)
	}
	return slices.Contains(g.skipped, text)
}

// Size counts the nodes of some expressions.
func Size(fillings []syntax.Expr) (size int) {
	for _, filling := range fillings {
		if filling != nil {
			size += syntax.Size(filling)
		}
	}
	return size
}
