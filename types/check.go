// Package types turns a typed program into obligations and verdicts: that each
// function has its refinement type, and that it terminates. Every line here is
// trusted. It runs no program, words no message and guesses no fact: those who
// do stand above it, and reach it through [Options.Guide] and [Options.Observe].
//
// It is not for use outside yil-synth: the supported API is package synth.
//
// Each declaration, or recursive group, is a unit. The checker walks its code
// once, bidirectionally, and evaluates it symbolically: a value is a term of
// the logic, and Γ is the path of facts that leads to a place (expr.go,
// apply.go, branch.go, function.go). Subtyping (subtype.go) breaks down into
// obligations, and into rules for the refinements that were left out
// (liquid.go). A prover then puts the obligations to the solver, with ground
// instances of the axioms of constructors and measures (axioms.go).
package types

import (
	"cmp"
	"context"
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// Options say what to check. The zero Options check the whole program, as fast
// as can be, and with no guide.
type Options struct {
	// Funcs, unless nil, limits the check to these top-level functions, their
	// recursive groups, the laws that reach them, and the examples that do, unless they
	// have already failed: by not being proved, or by a recursion that may not end.
	// Measures and datatypes are always checked, and so is the termination of what Funcs call.
	Funcs []*typed.Func

	// Caller, unless nil, is an expression that is about to be run in the
	// program. A shift in it can reach the program's resets.
	Caller typed.Expr

	// Thorough tries every obligation, and does not stop at the first that fails.
	Thorough bool

	// Lint finds out whether a function's precondition can be met.
	Lint bool

	// Solver configures the solver.
	Solver smt.Options

	// Cache, if set, spares the functions that were proved before.
	Cache *Cache

	// Guide, if set, proposes invariants and lemmas.
	Guide Guide

	// Inductor, if set, writes lemmas for what has no proof without them.
	Inductor Inductor

	// Observe, if set, is shown each unit once its proof has succeeded or failed.
	// What it asks the prover changes no verdict.
	Observe func(*Prover)
}

// A Report is what a check found.
type Report struct {
	Funcs    map[*typed.Func]Verdict // of each function that was checked
	Laws     map[*typed.Law]bool     // whether each that was checked is proved
	Examples []Example               // those that were checked
	Stopped  *Owner                  // where the check was cancelled, if it was
}

// A Verdict is what is known of one function.
type Verdict struct {
	// Proved says that it has its type, given its callees' types and that each
	// hole has the type that it needs.
	Proved bool

	// Terminates says that it, and all that it calls, is proved to terminate.
	Terminates bool

	// Synquid is set only for a file in that dialect.
	Synquid SynquidForm

	Open    bool         // one of its own obligations is not proved
	Escapes bool         // that is only that it may shift, and so not return its result
	Vacuous bool         // no arguments meet its precondition; see Options.Lint
	Loops   *typed.Func  // a callee that may not terminate, if that is why it may not
	Knots   []typed.Expr // its uses of cells that hold functions, through which it may loop
}

// An Example says whether an example is safe to run. Only a run shows it true.
type Example struct {
	*typed.Example
	Safe    bool // its obligations are proved
	MayLoop bool // it reaches a function that is not proved to terminate
}

// A checker holds what the units of one program share.
type checker struct {
	*Theory
	ctx     context.Context
	z       *smt.Context
	solver  *smt.Solver
	holder  *Prover // the only one whose facts may be asserted in the solver
	program *typed.Program
	opts    Options
	report  *Report

	dialect        syntax.Dialect
	shifts         bool // there is a shift somewhere in the program
	deepParameters []deepParameter
	measuresOver   map[*typed.Data][]*typed.Measure

	brokenDeclarations bool // a measure or a datatype has failed its check
	halts              map[*typed.Func]halting
	keys               *typed.Digest
	surroundings       cacheKey
	library
	constants constants
}

// Check checks p with a fresh solver in the context z. Simple-type errors do
// not stop it: a function that has one is just not proved.
func Check(ctx context.Context, z *smt.Context, p *typed.Program, opts Options) *Report {
	c := newChecker(ctx, z, p, opts)
	defer c.close()

	c.checkMeasures()
	for _, data := range p.Datas {
		c.checkData(data)
	}
	funcs := opts.Funcs
	if funcs == nil {
		funcs = p.Funcs
	}
	for _, f := range funcs {
		if _, done := c.report.Funcs[f]; !done {
			c.checkGroup(groupOf(f))
		}
	}
	c.spreadHalting(funcs)
	c.checkExamples()
	return c.report
}

func newChecker(ctx context.Context, z *smt.Context, p *typed.Program, opts Options) *checker {
	c := &checker{
		Theory:  newTheory(p),
		ctx:     ctx,
		z:       z,
		program: p,
		opts:    opts,
		report:  &Report{Funcs: map[*typed.Func]Verdict{}, Laws: map[*typed.Law]bool{}},

		dialect:      p.File.Dialect,
		shifts:       usesShift(p) || typed.Shifts(opts.Caller),
		measuresOver: integerMeasures(p.Measures),
		halts:        map[*typed.Func]halting{},
	}
	c.deepParameters = c.datas.deepParameters(p.Measures)
	c.solver = z.NewSolver(c.b, opts.Solver)
	return c
}

func (c *checker) close() {
	if c.solver.Close(); c.trials != nil {
		c.trials.Close()
	}
}

func groupOf(f *typed.Func) []*typed.Func {
	if f.Group == nil {
		return []*typed.Func{f}
	}
	return f.Group
}

// checkData checks that the invariants of a datatype are defined.
func (c *checker) checkData(data *typed.Data) {
	_, ok := c.conclude(func() *unit {
		u := c.newUnit()
		u.owner = u.newOwner(data.Name, data.NameSpan, nil)
		sc := u.withAbstract(data.PredVars)
		for _, ctor := range data.Ctors {
			u.wellDefined(sc, ctor.Fields...)
		}
		return u
	})
	c.brokenDeclarations = c.brokenDeclarations || !ok
}

// checkGroup gives a verdict on each function of a recursive group.
func (c *checker) checkGroup(funcs []*typed.Func) {
	if funcs[0].Origin == typed.Prelude {
		c.accept(funcs, FirstArgument)
		return
	}
	if c.stopped() {
		c.giveUp(funcs)
		return
	}
	key, cached := c.fromCache(funcs)
	if cached {
		return
	}
	u, ok := c.conclude(func() *unit { return c.walk(funcs) })
	u.recordVerdicts()
	if ok && len(u.Holes) == 0 && !slices.ContainsFunc(u.Owners, func(o *Owner) bool { return o.vacuous }) {
		c.toCache(key, funcs, u.sawBodies)
	}
}

// walk returns the unit of a recursive group, with its code walked.
func (c *checker) walk(funcs []*typed.Func) *unit {
	u := c.newUnit()
	if funcs[0].Group != nil {
		g := u.newGroup()
		for _, f := range funcs {
			u.funcs[f] = g.add(signatureOf(f, scope{}), f.Decreases)
		}
	}
	for _, f := range funcs {
		u.function(f)
	}
	return u
}

// accept records that functions are proved, and terminate if their callees do.
func (c *checker) accept(funcs []*typed.Func, form SynquidForm) {
	if c.dialect != syntax.Synquid {
		form = NoForm
	}
	for _, f := range funcs {
		c.report.Funcs[f] = Verdict{Proved: !c.brokenDeclarations, Synquid: form}
		c.halts[f] = halts
	}
}

// giveUp records that there was no time left for some functions.
func (c *checker) giveUp(funcs []*typed.Func) {
	for _, f := range funcs {
		c.report.Funcs[f] = Verdict{Open: true}
		c.halts[f] = unsettled
	}
	c.stopAt(&Owner{Name: funcs[0].Name, Span: funcs[0].NameSpan})
}

func (c *checker) stopAt(o *Owner) { c.report.Stopped = cmp.Or(c.report.Stopped, o) }

// checkExamples proves the obligations of the examples.
func (c *checker) checkExamples() {
	passed := func(f *typed.Func) bool {
		return c.report.Funcs[f].Proved && (c.report.Funcs[f].Terminates || f.Group == nil)
	}
	doubtful := func(f *typed.Func) bool { return c.halts[f] > halts }
	for _, example := range c.program.Examples {
		reached := typed.Reachable(example.Calls)
		if c.opts.Funcs != nil && !slices.ContainsFunc(reached, passed) {
			continue
		}
		_, safe := c.conclude(func() *unit {
			u := c.newUnit()
			u.owner = u.newOwner("example", example.Span, nil)
			u.owner.Code = example.Expr
			u.synth(example.Expr, scope{})
			u.defineUnused()
			return u
		})
		c.report.Examples = append(c.report.Examples, Example{example, safe, slices.ContainsFunc(reached, doubtful)})
	}
}
