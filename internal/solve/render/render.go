// Package render writes the terms of an answer as a person would write them in Yil.
//
// The terms are flat: a conditional may stand anywhere in them, and they test tags and
// use fields that nothing has bound. The writer goes down from the top with a solver that
// knows the tests on the way, and drops what those settle. Where there is a choice
// between an `if`, a `match` and a `let`, it writes each and keeps the shortest. A
// conditional never stays inside a test, an operand or a field.
package render

import (
	"context"
	"maps"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
	"yilsynth/internal/solve/grammar"
	"yilsynth/internal/solve/linear"
	"yilsynth/smt"
)

// A Site is the hole that an answer is for.
type Site struct {
	*flat.Translator
	Func   *typed.Func
	Hole   *typed.Hole
	Params []*typed.Type // those of the function, then those of an arrow in its result
	Args   []*flat.Value // by parameter
	Result *typed.Type
}

type writer struct {
	*Site
	*linear.Algebra
	nodes
	ctx    context.Context
	fitter *grammar.Fitter
	calls  map[*logic.Term]*flat.Call
	used   names // anywhere

	solver  *smt.Solver
	linear  func(*logic.Term) *logic.Term // hides products, on which the solver's word would depend on time
	known   []*logic.Term
	settled map[*logic.Term]*logic.Term // under what is known

	queries, blocks int
}

// Write returns an expression that equals v wherever pre holds, or nil if the hole cannot say it.
func (s *Site) Write(ctx context.Context, z3 *smt.Context, pre *logic.Term, v *flat.Value) syntax.Expr {
	const steps = 50_000 // a test that the solver cannot soon settle may as well stay
	b := s.B
	w := &writer{
		Site: s, Algebra: linear.New(b), nodes: nodes{}, ctx: ctx, fitter: grammar.NewFitter(b),
		calls: map[*logic.Term]*flat.Call{}, used: names{}, settled: map[*logic.Term]*logic.Term{},
		solver: z3.NewSolver(b, smt.Options{Linear: true, Steps: steps}),
		linear: b.Rewriter(func(t *logic.Term) *logic.Term {
			if t.IsNonlinearOp() {
				return b.Var("product", logic.Int)
			}
			return t
		}),
	}
	defer w.solver.Close()
	w.solver.Assert(w.linear(pre))
	for _, c := range s.Calls {
		if w.calls[c.Input] = c; c.Measure != nil {
			w.used[c.Measure.Name] = true
		}
	}
	sc, lambda, lets := w.outermost()
	n := w.unpack(lets, w.block(sc, v))
	if n == nil {
		return nil
	}
	e := write(n, w.used, w.allows(syntax.Eq))
	if lambda.Params != nil {
		lambda.Body, e = e, lambda
	}
	return e
}

// outermost returns the scope of the hole, with a lambda that binds the parameters which the function itself does not.
func (w *writer) outermost() (sc *scope, lambda *syntax.Lambda, lets []unpacking) {
	for _, x := range w.Hole.Scope {
		w.used[x.Name] = true
	}
	sc = &scope{
		terms: map[*logic.Term]*node{}, junk: map[*logic.Term]bool{}, matched: map[*logic.Term]bool{},
		same: map[*logic.Term]*node{}, taken: maps.Clone(w.used),
	}
	isInput := func(v *flat.Value) bool { return v != nil && all(flat.Terms(v), (*logic.Term).IsVar) }
	// A name that the function has for a part comes before a new one.
	for _, x := range w.Hole.Scope {
		if v := w.Env[x]; v != nil && v.Term != nil && (isInput(v) || v.IsPlain() && !v.Term.IsValue()) {
			sc.terms[v.Term] = w.variable(x.Name)
		}
	}
	for _, x := range slices.Backward(w.Hole.Scope) {
		var t *typed.Type
		if i := slices.IndexFunc(w.Params, func(t *typed.Type) bool { return t.Self == x }); i >= 0 {
			t = w.Params[i]
		}
		if v := w.Env[x]; isInput(v) {
			lets = append(w.enter(sc, v, w.variable(x.Name), t), lets...)
		}
	}
	lambda = &syntax.Lambda{}
	for i := len(w.Func.Params); i < len(w.Params); i++ {
		name := w.fresh(sc, w.Params[i].Self.Name)
		lambda.Params = append(lambda.Params, &syntax.Param{Fields: []syntax.Field{{Name: syntax.Name{Text: name}}}})
		lets = append(lets, w.enter(sc, w.Args[i], w.variable(name), w.Params[i])...)
	}
	return sc, lambda, lets
}

func (w *writer) allows(op syntax.Op) bool {
	return w.Hole.Using == nil || slices.Contains(w.Hole.Using.Ops, op)
}

// walk calls visit once on each subterm that has no name, and on the arguments of calls, wherever visit returns true.
func (w *writer) walk(sc *scope, roots []*logic.Term, visit func(*logic.Term) bool) {
	seen := map[*logic.Term]bool{}
	var walk func(t *logic.Term)
	walk = func(t *logic.Term) {
		if seen[t] {
			return
		}
		if seen[t] = true; !visit(t) || sc.terms[t] != nil {
			return
		}
		args := t.Args
		if c := w.calls[t]; c != nil {
			args = nil
			for _, arg := range c.Args {
				args = append(args, w.written(sc, w.settleValue(sc, arg))...)
			}
		}
		for _, arg := range args {
			walk(arg)
		}
	}
	for _, t := range roots {
		walk(t)
	}
}
