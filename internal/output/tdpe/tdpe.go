// Package tdpe is a type-directed partial evaluator: given an expression in
// which some things are known, it returns a residual program that does only
// the rest of the work.
//
// The method is normalisation by evaluation (Danvy, "Type-directed partial
// evaluation", 1996). An ordinary evaluator runs the expression, except that a
// value may also be a node of the residual program, which stands for something
// unknown. To reify a function is to apply it to a fresh node and to reify the
// result. To reflect a node is to use it as a value: applying it, or branching
// on it, makes another node. Sorts say how far to η-expand.
//
// Each node is appended to the open block of the residual program as it is
// made. That is let-insertion: an unknown call appears once, and in order,
// however its result is used. The evaluator's own continuation is data, so the
// program's shift can take it without disturbing the blocks, which play the
// part of the second continuation in the two-level CPS account (Hirota, 2014).
//
// Unknown branches and recursion are outside that calculus. See branch.go and
// recursion.go.
package tdpe

import (
	"cmp"
	"context"
	"fmt"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// DefaultMaxUnfoldings is the limit on unfolding where none is given.
const DefaultMaxUnfoldings = 2_000_000

// Options say how to specialize. The zero value is call-by-value.
type Options struct {
	// ByName passes arguments unevaluated and inserts no lets, which gives the
	// long βη-normal form. It does not allow shift.
	ByName bool
	// MaxUnfoldings is the most calls to unfold. If 0, it is DefaultMaxUnfoldings.
	MaxUnfoldings int
	// Scope is that of the expression. Without it the residual program cannot be
	// sure of what a measure's or a field's name means, and does without them.
	Scope *typed.Scope
}

// An Error says why an expression has no residual program.
type Error struct{ diag.Diagnostic }

func (e *Error) Error() string { return e.Message }

// Specialize returns the residual program of the closed expression e, for use
// in the same scope as e. An error is an *Error or the context's cause.
func Specialize(ctx context.Context, e typed.Expr, opts Options) (syntax.Expr, error) {
	opts.MaxUnfoldings = cmp.Or(opts.MaxUnfoldings, DefaultMaxUnfoldings)
	opts.Scope = cmp.Or(opts.Scope, &typed.Scope{})
	loops := map[callKey]positions{}
	for {
		s := &specializer{Options: opts, ctx: ctx, source: e, loops: loops}
		if residual, err := s.attempt(); residual != nil || err != nil {
			return residual, err
		}
	}
}

// maxNesting bounds the evaluator's frames, and its own recursion, which it
// keeps well within Go's stack.
const maxNesting = 200_000

// A specializer is one attempt at a residual program.
type specializer struct {
	Options
	ctx    context.Context
	source typed.Expr

	// loops holds the calls that must not be unfolded, with the arguments to
	// treat as unknown. It alone outlives the attempt.
	loops map[callKey]positions

	block   *block // where new nodes go
	copies  int    // how many times the running continuation has been copied into branches
	nesting int
	ticks   int
	serials int

	unfoldings int
	suspect    *typed.Func // the function whose recursion has gone on longest, to blame at a limit
	suspectAge int         // in unfoldings
}

// A bailout is the panic that ends an attempt. Without an error it asks for another.
type bailout struct{ err error }

func (s *specializer) attempt() (residual syntax.Expr, err error) {
	defer func() {
		if r := recover(); r != nil {
			b, ok := r.(bailout)
			if !ok {
				panic(r)
			}
			err = b.err
		}
	}()
	root := &block{}
	s.fill(root, func() *node {
		return s.reify(s.run(machine{limit: topLevel, expr: s.source}), s.source.SortOf())
	})
	return s.print(root), nil
}

func (s *specializer) fail(class diag.Class, span diag.Span, message string, notes ...diag.Note) {
	panic(bailout{&Error{diag.Diagnostic{Class: class, Span: span, Message: message, Notes: notes}}})
}

// tick looks now and then for cancellation.
func (s *specializer) tick() {
	if s.ticks++; s.ticks%1024 == 1 && s.ctx.Err() != nil {
		panic(bailout{context.Cause(s.ctx)})
	}
}

// spend counts unfoldings, or other work that is worth as many.
func (s *specializer) spend(unfoldings int) {
	s.tick()
	if s.unfoldings += unfoldings; s.unfoldings > s.MaxUnfoldings {
		s.giveUp(fmt.Sprintf("%d calls", s.MaxUnfoldings))
	}
}

// descend counts a level of the evaluator's own recursion, until ascend.
func (s *specializer) descend() {
	s.tick()
	s.nesting++
	s.checkNesting(s.nesting)
}

func (s *specializer) checkNesting(depth int) {
	if depth > maxNesting {
		s.giveUp(fmt.Sprintf("%d levels of nesting", maxNesting))
	}
}

func (s *specializer) ascend() { s.nesting-- }

func (s *specializer) giveUp(limit string) {
	what, span := "this expression", s.source.At()
	if f := s.suspect; f != nil {
		what, span = "`"+nameOf(f)+"`", cmp.Or(f.NameSpan, f.Span)
	}
	s.fail(diag.Undecided, span, "unfolding "+what+" did not end within the limit of "+limit)
}
