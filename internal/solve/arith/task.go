package arith

import (
	"context"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
	"yilsynth/internal/solve/render"
	"yilsynth/smt"
)

// quantifierSteps limits each query that eliminates a quantifier, so that the search soon gets a goal on which that fails.
const quantifierSteps = 300_000

// A task is a function's signature as a Spec.
type task struct {
	render.Site
	program   *typed.Program
	result    *flat.Value
	spec      Spec
	conjuncts []flat.Fact // the source of each of spec.Post
	own       int         // how many of those are the type's; laws imply the rest
}

// newTask returns nil if the procedure does not apply. Without a solver, it only tells whether it does.
func newTask(ctx context.Context, z3 *smt.Context, p Problem, keepCalls bool) *task {
	// A Synquid program has no operators, only the components that it declares.
	// The branches of a recursive function are meant to use the recursion.
	if p.Program.File.Dialect == syntax.Synquid || p.Func.Group != nil {
		return nil
	}
	t := &task{Site: render.Site{Translator: flat.New(p.Program), Func: p.Func, Hole: p.Hole}, program: p.Program}
	b := t.B
	t.Params, t.Result = p.Func.Uncurried()
	t.Callable, t.KeepCalls, t.spec.Pre = p.Callable, keepCalls, b.True()
	t.ForAll = func(vars []*logic.Term, p *logic.Term) *logic.Term {
		if z3 == nil {
			return b.True()
		}
		return forAllGiven(ctx, z3, b, smt.Options{Linear: true, Steps: quantifierSteps}, b.And(t.spec.Pre, t.definitions(t.Calls)), vars, p)
	}
	for _, param := range t.Params {
		v := t.Input(param.Sort)
		if v == nil {
			return nil
		}
		pre, ok := flat.Formulas(t.Facts(param, v))
		if !ok {
			return nil
		}
		t.Args, t.spec.Pre = append(t.Args, v), b.And(t.spec.Pre, t.Ranges(flat.Terms(v)), b.And(pre...))
	}
	if t.result = t.Declare(t.Result.Sort); t.result == nil {
		return nil
	}
	facts := t.Facts(t.Result, t.result)
	post, ok := flat.Formulas(facts)
	if !ok {
		return nil
	}
	t.conjuncts, t.own = facts, len(facts)
	reached := t.reach(p.Func.Body)
	if reached == nil {
		return nil
	}
	t.spec = Spec{Inputs: flat.Terms(t.Args...), Outputs: flat.Terms(t.result), Pre: b.And(t.spec.Pre, reached), Post: post, Legible: true, MostLeaves: p.MostLeaves}
	t.addCalls(t.Calls)
	if s := newProcedure(ctx, nil, b, t.spec); !s.isLinear(s.wholeGoal().post...) {
		return nil
	}
	return t
}

// addCalls makes inputs of some calls.
func (t *task) addCalls(calls []*flat.Call) {
	t.spec.Pre = t.B.And(t.spec.Pre, t.definitions(calls))
	for _, c := range calls {
		t.spec.Inputs = append(t.spec.Inputs, c.Input)
	}
}

// definitions returns what is known of the inputs that stand for some calls.
func (t *task) definitions(calls []*flat.Call) *logic.Term {
	var facts []*logic.Term
	for _, c := range calls {
		if facts = append(facts, t.Ranges([]*logic.Term{c.Input})); c.Value != nil {
			facts = append(facts, t.B.Eq(c.Input, c.Value))
		}
		facts = append(facts, c.Promises...)
	}
	return t.B.And(facts...)
}

// demand adds to the spec those of some formulas that keep it linear.
func (t *task) demand(formulas []typed.Expr) {
	t.Callable = nil // the inputs are settled
	for _, e := range formulas {
		calls := len(t.Calls)
		if p := t.Term(e); p != nil && len(t.Calls) == calls && newProcedure(context.Background(), nil, t.B, t.spec).isLinear(p) {
			t.conjuncts, t.spec.Post = append(t.conjuncts, flat.Fact{Source: e, Span: e.At(), Term: p}), append(t.spec.Post, p)
		}
	}
}

// completed returns the spec with all that it takes to say what the symbols are.
func (t *task) completed() Spec {
	spec, b := t.spec, t.B
	spec.Symbols, spec.Aliases = map[*logic.Term][]*logic.Term{}, map[*logic.Term]*logic.Term{}
	for _, c := range t.Calls {
		if c.Value != nil && len(c.Value.Args) > 0 && spec.Aliases[c.Value] == nil {
			spec.Aliases[c.Value] = c.Input
		}
	}
	spec.Stated = map[*logic.Term]bool{}
	for comparison := range t.Lefts {
		spec.Stated[comparison] = true
	}
	var strings []*logic.Term
	for _, x := range slices.Concat(spec.Inputs, spec.Outputs) {
		if sort := t.SortOf(x); sort != nil {
			if spec.Symbols[x] = t.Tags(x); sort.Kind == typed.StringKind {
				strings = append(strings, x)
			}
		}
	}
	if strings != nil {
		values := t.strings(strings)
		for _, x := range strings {
			spec.Symbols[x] = values
		}
	}
	// A value of a type variable, or a list, can only be one of those that are given.
	t.Present(t.result, b.True(), func(y *flat.Value, needed *logic.Term) {
		if values, isSymbol := spec.Symbols[y.Term]; !isSymbol || values != nil {
			return
		}
		var sources []*logic.Term
		for _, arg := range t.Args {
			t.Present(arg, b.True(), func(x *flat.Value, given *logic.Term) {
				if x.Sort.Equal(y.Sort) {
					sources = append(sources, b.And(given, b.Eq(y.Term, x.Term)))
				}
			})
		}
		spec.Post = append(slices.Clip(spec.Post), b.Implies(needed, b.Or(sources...)))
	})
	return spec
}

// strings returns all that an output need ever be, given the variables that are strings: a
// literal of the file, an input, or one of enough others for all the variables to differ.
func (t *task) strings(vars []*logic.Term) []*logic.Term {
	values := xslices.Map(append([]string{""}, t.program.Strings...), t.String)
	for n := range vars {
		values = append(values, t.Spare(n))
	}
	for _, x := range vars {
		if slices.Contains(t.spec.Inputs, x) {
			values = append(values, x)
		}
	}
	return values
}

// isExact reports whether the function is about numbers, booleans and tuples of them alone.
func (t *task) isExact() bool {
	other := func(s *typed.Sort) bool {
		return s.Kind != typed.IntKind && s.Kind != typed.BoolKind && s.Kind != typed.FuncKind && !s.IsTuple()
	}
	return !t.Func.Sort.Any(other) && !t.Inexact && !typed.Any(t.Func.Body, func(e typed.Expr) bool {
		_, calls := e.(*typed.FuncRef)
		return calls
	})
}
