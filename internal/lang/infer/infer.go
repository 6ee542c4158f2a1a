// Package infer resolves names and infers simple types: it turns a syntax.File
// into a typed.Program.
//
// Inference is Hindley–Milner with levels. It builds the typed tree in one
// pass, with unknown sorts standing in it as cells that are overwritten once a
// declaration is done (see settle), so no second pass copies the tree.
// Refinements are resolved and given their sorts here, but never proved.
package infer

import (
	"context"
	"slices"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// An Importer reads the file that `import "path"` names in from. The Name of
// the source that it returns identifies the file: two imports that give the
// same Name are the same file.
type Importer func(from *diag.Source, path string) (*diag.Source, error)

// Program resolves f, its imports and the prelude. With a nil load, an import
// is an error. The program is usable in spite of errors: a function with one is
// Broken, and any other declaration with one is left out. The errors of parsing
// f itself are not repeated.
func Program(f *syntax.File, load Importer) (*typed.Program, diag.List) {
	p, diagnostics, _ := ProgramContext(context.Background(), f, load)
	return p, diagnostics
}

// ProgramContext is [Program], except that it returns only the cause if ctx ends.
func ProgramContext(ctx context.Context, f *syntax.File, load Importer) (*typed.Program, diag.List, error) {
	return read(ctx, f, load, false)
}

// WithoutLaws is [ProgramContext], except that it passes over the laws of every file.
func WithoutLaws(ctx context.Context, f *syntax.File, load Importer) (*typed.Program, diag.List, error) {
	return read(ctx, f, load, true)
}

func read(ctx context.Context, f *syntax.File, load Importer, skipsLaws bool) (_ *typed.Program, _ diag.List, err error) {
	defer halt.Catch(&err)
	restricted, reflected := map[position]bool{}, reflections{}
	for {
		c := newInferrer(ctx, &typed.Program{File: f})
		c.restricted, c.reflections, c.skipsLaws = restricted, reflected, skipsLaws
		l := &loader{inferrer: c, load: load, done: map[string]*typed.Scope{}}
		c.program.Scope = l.root(f)
		c.markTotal()
		if c.reflectMore() {
			continue
		}
		if c.variances(); !c.restrict() {
			c.checkRanges()
			c.dropUnusedPrelude()
			markHidden(c.program)
			c.program.Strings = slices.Compact(slices.Sorted(slices.Values(c.program.Strings)))
			return c.program, c.sortedErrors(), nil
		}
	}
}

// Expr resolves a closed expression in the scope of p's file, and leaves p as
// it is. What the expression leaves open in its own sort becomes a type
// variable. The result is nil if there are errors.
func Expr(p *typed.Program, e syntax.Expr) (typed.Expr, diag.List) {
	c := newInferrer(context.Background(), &typed.Program{File: p.File})
	for _, law := range p.Laws {
		c.lawNames[law.Name] = law.NameSpan
	}
	x, _ := c.closed(p.Scope, e, expect{sort: c.fresh()})
	if x == nil && len(c.errors) == 0 {
		c.errorf(e.At(), "this expression depends on code that has errors")
	}
	return x, c.sortedErrors()
}

// An inferrer is the state of one run.
type inferrer struct {
	ctx     context.Context // polled for each declaration, name, type and comparison of sorts
	program *typed.Program

	errors   diag.List
	reported map[diag.Span]bool

	at       frame          // where names are looked up
	unit     *unit          // what an error breaks
	control  *delimited     // nil unless answer types are being inferred
	holes    *[]*typed.Hole // nil where no hole may stand
	level    int            // how many generalizing binders are open
	origin   typed.Origin   // of the file at hand
	controls int            // how many shifts and resets have been read
	index    envIndex
	unknowns map[*typed.TypeVar]*unknown
	pending  pending

	sortsOnly   bool // skip formulas: the sorts of what they mention are not known yet
	expansions  int  // of aliases, since the outermost one began
	units       map[*typed.Decl]*unit
	measures    map[*typed.Measure]*measure
	holdsFunc   map[*typed.Data]bool
	predicates  map[*typed.Var]bool // the abstract refinements
	quantifies  bool                // some file does
	reflections reflections
	late        Late
	skipsLaws   bool
	lawNames    map[string]diag.Span             // of the files so far, for messages
	lacking     []*typed.Func                    // those that a formula reaches, and that may have no reflection yet
	fromPrelude typed.Reach                      // what the rest of the program uses of it
	restricted  map[position]bool                // the lets that must not be polymorphic, whatever they look like
	inferring   map[*typed.Func][]*typed.FuncRef // functions that are not generalized yet, and their uses
}

func newInferrer(ctx context.Context, p *typed.Program) *inferrer {
	return &inferrer{
		ctx:        ctx,
		program:    p,
		reported:   map[diag.Span]bool{},
		unit:       &unit{},
		level:      topLevel,
		index:      envIndex{visible: map[string]*env{}},
		unknowns:   map[*typed.TypeVar]*unknown{},
		units:      map[*typed.Decl]*unit{},
		measures:   map[*typed.Measure]*measure{},
		holdsFunc:  map[*typed.Data]bool{},
		lawNames:   map[string]diag.Span{},
		predicates: map[*typed.Var]bool{},
		inferring:  map[*typed.Func][]*typed.FuncRef{},
	}
}

// topLevel is the level inside a top-level declaration.
const topLevel = 1

// A unit is a part of the program that stands or falls as one: a datatype, an
// alias, a measure, an example, or a function's signature or body.
type unit struct {
	failed bool
	users  []*unit // the datatypes, aliases and measures that mention it
}

// begin starts on a top-level unit.
func (c *inferrer) begin(u *unit, scope *typed.Scope, mode typeVarMode) {
	halt.Poll(c.ctx)
	c.unit = u
	c.at = frame{scope: scope, typeVars: &typeVars{mode: mode}}
}

// closed infers an expression that stands alone, and returns it with the
// functions that it mentions. It returns nil if the expression has errors.
func (c *inferrer) closed(scope *typed.Scope, e syntax.Expr, want expect) (typed.Expr, []*typed.Func) {
	c.begin(&unit{}, scope, flexibleVars)
	m := mentionsOf(scope, nil, e)
	c.enableControl(m.needsAnswers())
	x := c.undelimited(e, want)
	c.generalize(e.At(), topLevel-1, nil, want.sort)
	c.settle(e.At())
	if c.unit.failed {
		return nil, nil
	}
	return x, m.calls
}

// markHidden flags what the file cannot name.
func markHidden(p *typed.Program) {
	for _, f := range p.Funcs {
		d := p.Scope.Funcs[f.Name]
		f.Hidden = d == nil || d.Func != f || d.Unusable
	}
	for _, data := range p.Datas {
		for _, ctor := range data.Ctors {
			d := p.Scope.Ctors[ctor.Name]
			ctor.Hidden = d == nil || d.Ctor != ctor
		}
	}
}
