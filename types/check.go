// Package types proves that a program has its refinement types, and that it
// terminates. It is the judge of every answer, and knows nothing of search.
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
	"context"
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/eval"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
	"yilsynth/smt"
)

// Options say what to check, and how much to find out. The zero Options check
// the whole program, as fast as can be.
type Options struct {
	// Funcs, unless nil, limits the check to these top-level functions, their
	// recursive groups and, if they are proved and terminate, the examples that
	// reach them. Measures and datatypes
	// are always checked, and so is the termination of what Funcs call.
	Funcs []*typed.Func
	// Strict makes warnings and open holes errors.
	Strict bool
	// Values asks for every failure of a function and not just the first, each
	// with a counterexample of real values that is replayed in the interpreter.
	Values bool
	// Holes asks for a description of each open hole.
	Holes bool
	// Lint asks for a warning about a precondition that nothing satisfies.
	Lint bool
	// Memo lets the solver answer from its memo.
	Memo bool
	// Hasty calls a hard non-linear goal undecided soon, for a search that has
	// other candidates to try.
	Hasty bool
	// Cache, if set, spares the functions that were proved before.
	Cache *Cache
	// Dump, if set, is given an SMT-LIB script for each obligation, under a name
	// that no other has.
	Dump func(name, script string)
}

// A Report is what a check found.
type Report struct {
	Diagnostics diag.List
	Funcs       map[*typed.Func]Verdict // of each function that was checked
	Failures    []Failure
	Holes       []Hole
}

// A Verdict is what is known of one function.
type Verdict struct {
	// Proved says that it has its type, given its callees' types and that each
	// hole has the type that it needs, and that no example that reaches it fails.
	Proved bool
	// Undecided says that it is neither proved nor refuted.
	Undecided bool
	// Terminates says that it, and all that it calls, is proved to terminate.
	Terminates bool
	// Synquid is set only for a file in that dialect.
	Synquid SynquidForm
}

// A Failure is a place where a function may break its type.
type Failure struct {
	Func *typed.Func
	Span diag.Span
	// Args is a counterexample: a value for each parameter, and for those of a
	// result that is a function. It is nil unless Options.Values is set and real
	// values could be found for all.
	Args []eval.Value
}

// A Hole describes an open hole, in Yil syntax.
type Hole struct {
	Hole  *typed.Hole
	Func  *typed.Func
	Type  string   // that a filling must have
	Facts []string // known at the hole
}

// A checker holds what the units of one program share.
type checker struct {
	*theory
	ctx     context.Context
	solver  *smt.Solver
	program *typed.Program
	opts    Options
	report  *Report

	dialect        syntax.Dialect
	shifts         bool // there is a shift somewhere in the program
	deepParameters []deepParameter
	measuresOver   map[*typed.Data][]*typed.Measure

	brokenDeclarations bool // a measure or a datatype has failed its check
	halts              map[*typed.Func]halting
	machine            *eval.Machine
	surroundings       []byte                 // see cacheKey
	signatures         map[*typed.Func]string // see signatureDigest
	dumped             int
}

// Check checks p with a fresh solver in the context z. Simple-type errors do
// not stop it: a function that has one is just not proved.
func Check(ctx context.Context, z *smt.Context, p *typed.Program, opts Options) *Report {
	c := &checker{
		theory:  newTheory(p),
		ctx:     ctx,
		program: p,
		opts:    opts,
		report:  &Report{Funcs: map[*typed.Func]Verdict{}},

		dialect:        p.File.Dialect,
		shifts:         usesShift(p),
		deepParameters: deepParameters(p.Measures),
		measuresOver:   integerMeasures(p.Measures),
		signatures:     map[*typed.Func]string{},
		halts:          map[*typed.Func]halting{},
	}
	c.solver = z.NewSolver(c.b, smt.Options{Memo: opts.Memo, Hasty: opts.Hasty})
	defer c.solver.Close()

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
	c.sortDiagnostics()
	return c.report
}

func groupOf(f *typed.Func) []*typed.Func {
	if f.Group == nil {
		return []*typed.Func{f}
	}
	return f.Group
}

// checkData checks that the invariants of a datatype are defined.
func (c *checker) checkData(data *typed.Data) {
	u := c.newUnit()
	u.owner = u.newOwner(data.Name, data.NameSpan, nil)
	sc := u.withAbstract(data.PredVars)
	for _, ctor := range data.Ctors {
		u.wellDefined(sc, ctor.Fields...)
	}
	if !u.conclude() {
		c.brokenDeclarations = true
	}
}

// checkGroup gives a verdict on each function of a recursive group.
func (c *checker) checkGroup(funcs []*typed.Func) {
	if funcs[0].Origin == typed.Prelude {
		c.accept(funcs, FirstArgument)
		return
	}
	key, cached := c.fromCache(funcs)
	if cached {
		return
	}
	if c.stopped() {
		c.giveUp(funcs)
		return
	}
	before := len(c.report.Diagnostics)
	u := c.walk(funcs)
	ok := u.conclude()
	u.recordVerdicts()
	if ok && len(c.report.Diagnostics) == before && len(u.holes) == 0 {
		c.toCache(key, funcs)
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
		c.report.Funcs[f] = Verdict{Undecided: true}
		c.halts[f] = unsettled
	}
	c.outOfTime(funcs[0].NameSpan, funcs[0].Name)
}

// outOfTime says that the check was stopped, unless something says so already.
func (c *checker) outOfTime(span diag.Span, name string) {
	if !slices.ContainsFunc(c.report.Diagnostics, func(d diag.Diagnostic) bool { return d.Class == diag.Undecided }) {
		c.add(diag.Undecided, span, "undecided: the check was stopped at `"+name+"`",
			diag.Note{Label: "why", Text: context.Cause(c.ctx).Error()})
	}
}

func (c *checker) add(class diag.Class, span diag.Span, message string, notes ...diag.Note) {
	if c.opts.Strict && !class.IsError() {
		class = diag.Refuted
	}
	c.report.Diagnostics.Add(class, span, message, notes...)
}

// sortDiagnostics puts those of each file in the order of their places.
func (c *checker) sortDiagnostics() {
	rank := map[*diag.Source]int{}
	for _, d := range c.report.Diagnostics {
		if rank[d.Span.Source] == 0 {
			rank[d.Span.Source] = len(rank) + 1
		}
	}
	slices.SortStableFunc(c.report.Diagnostics, func(x, y diag.Diagnostic) int {
		if x.Span.Source != y.Span.Source {
			return rank[x.Span.Source] - rank[y.Span.Source]
		}
		return x.Span.Start - y.Span.Start
	})
}
