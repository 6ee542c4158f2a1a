package engine

import (
	"context"
	"sync/atomic"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// A Problem is a function with holes, and what may fill them.
type Problem struct {
	Program    *typed.Program
	Func       *typed.Func
	Components []*typed.Func // what a hole with no `using` may call; not Func itself
	Peers      []*typed.Func // goals that may become mutually recursive with Func
	Barred     []*typed.Func // what must not be called even if `using` names it
	Partners   []*typed.Func // goals that laws tie to Func, and that may be filled with it

	Import infer.Importer // as Program was loaded with; a sub-goal loads it again

	// Only, if set, is the one hole that must be filled. Others are filled too
	// if they are evaluated before some hole, and otherwise get a nil filling.
	Only *typed.Hole

	// Judge checks Func with these fillings, one for each of its holes, and then perhaps
	// for each of its partners'. If partial is set they hold holes of their own.
	Judge func(ctx context.Context, fillings []syntax.Expr, partial bool) Verdict

	// Solver, if set, waits for the goal's turn at the solver, as Judge does. It returns nil if ctx ends first.
	Solver func(ctx context.Context) *smt.Context
	// Refusals, if set, tells how many whole programs Judge has refused, but for those that induction may yet prove.
	Refusals func() int

	Effort   int       // if not 0, stop after this much work
	Skip     int       // pass over this many different answers
	Progress *Progress // optional
	Explain  bool      // keep a Report
	Without  string    // for ablation: the name of a strategy or a Technique
}

// A Verdict is the judge's answer.
type Verdict struct {
	Proved, Undecided bool
	Why               diag.List // optional: what the checker said
	// Inputs, if set, finds counterexamples: arguments of Func. That may take long.
	Inputs func() [][]eval.Value
	// Refutations, if set, finds the laws that are false of the program. That may take long too.
	Refutations func() []Refutation
	// Insist is set if the program runs well and may yet be proved, with more effort at induction. That may take long too.
	Insist func() Verdict
	// Skipped is set by Offer on a proved answer that is passed over.
	Skipped bool
}

// A Refutation is a law, with arguments for which it is false.
type Refutation struct {
	Law  *typed.Law
	Args []eval.Value
}

// Progress may be read while a search runs.
type Progress struct {
	Candidates atomic.Int64
	Size       atomic.Int64 // of the largest terms tried
}

// A Stop is why a search ended.
type Stop int

// The reasons.
const (
	Solved    Stop = iota
	Exhausted      // there is nothing more to try
	OutOfEffort
	Cancelled
)

// A Result is what a search found, and how far it looked.
type Result struct {
	Stop     Stop
	Fillings []syntax.Expr // if Solved; the judge has proved them
	Stats
	Report *Report // if Explain was set
}

// Stats are kept up by the strategies.
type Stats struct {
	Size       int // of the largest terms tried
	Candidates int
	Components []string // the functions, operators and literals that could be used
}

// A Technique is a part of the strategies that an ablation can take out.
type Technique = string

// The techniques. docs/search.md describes them.
const (
	Equivalence     Technique = "observational equivalence"
	ByMeasures      Technique = "equivalence by measures"
	ArgumentPruning Technique = "pruning by argument"
	GoalPruning     Technique = "pruning by the goal"
	Widening        Technique = "widening"
	Shorthands      Technique = "shorthands"
	SpecConditions  Technique = "conditions from the spec"
	Relevance       Technique = "relevant components first"
	CountingFirst   Technique = "counting first"
	BroadFirst      Technique = "broad leaves first"
	BaseCaseFirst   Technique = "base case first"
	Restarts        Technique = "restarts"
	PartialTerms    Technique = "pruning partial terms"
	SubtypingMemo   Technique = "subtyping memo"
)

// Techniques lists them.
var Techniques = []Technique{
	Equivalence, ByMeasures, ArgumentPruning, GoalPruning, Widening, Shorthands,
	SpecConditions, Relevance, CountingFirst, BroadFirst, BaseCaseFirst, Restarts,
	PartialTerms, SubtypingMemo,
}

// Uses reports whether a technique, or the strategy of that name, is in use.
func (p *Problem) Uses(t Technique) bool { return p.Without != t }
