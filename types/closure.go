package types

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// Functions in formulas.
//
// A function is a value like any other, and `f x` is the uninterpreted `apply f x`.
// A lambda is a closure, whose axiom says that applying it gives its body. That
// is a definition, so it can contradict nothing. A lambda that calls itself gets
// no axiom, since only its types say for which arguments it ends.
//
// None of this says what a call in a program gives: see total.go.

// call returns f, which has a resolved sort, applied to x.
func (th *Theory) call(f *logic.Term, sort *typed.Sort, x *logic.Term) *logic.Term {
	return th.declare(symbolKey{Role: RoleApply, Sort: sort}, "apply", sort.Args[1], f, x)
}

// closure returns the function of a resolved sort that takes some named arguments, after those given.
func (th *Theory) closure(sort *typed.Sort, names []string, given []*logic.Term, body func(args []*logic.Term) *logic.Term) *logic.Term {
	if len(given) == len(names) {
		return body(given)
	}
	return th.binder(symbolKey{Role: RoleClosure, Sort: sort}, names[len(given)], sort.Args[0], sort, func(x *logic.Term) *logic.Term {
		return th.closure(sort.Args[1], names, append(slices.Clip(given), x), body)
	})
}

func namesOf(params []*typed.Type) []string {
	return xslices.Map(params, func(t *typed.Type) string { return t.Self.Name })
}

// lambdaTerm translates a lambda or a local function.
func (th *Theory) lambdaTerm(f *typed.Func, sc scope) *logic.Term {
	sort := th.resolve(f.Sort, sc)
	switch {
	case !th.isPure(f.Body):
		return th.unspecified(sort, sc)
	case f.Group == nil:
		return th.closure(sort, namesOf(f.Params), nil, func(args []*logic.Term) *logic.Term {
			return th.formula(f.Body, th.bindAll(sc, f.Params, xslices.Map(args, func(arg *logic.Term) Value { return Value{Term: arg} })))
		})
	}
	var sorts []*typed.Sort
	var captured []*logic.Term
	for _, ref := range captures(f) {
		sorts, captured = append(sorts, th.resolve(ref.Sort, sc)), append(captured, th.formula(ref, sc))
	}
	return th.declare(symbolKey{Role: roleRecursive, Sort: sort, fn: f, inst: th.list(sorts)}, f.Self.Name, sort, captured...)
}

// captures returns the mentions in f of the variables around it.
func captures(f *typed.Func) []*typed.VarRef { return typed.Free(&typed.Lambda{Func: f}) }

// localTerm translates a mention of a local function, or of a polymorphic value.
func (th *Theory) localTerm(l *local, ref *typed.VarRef, sc scope) *logic.Term {
	inst := th.resolveAll(ref.Inst, sc)
	key := th.list(inst)
	switch {
	case l.terms[key] != nil:
		return l.terms[key]
	case l.terms == nil:
		l.terms = map[*sortList]*logic.Term{}
	}
	if l.let == nil {
		l.terms[key] = th.lambdaTerm(l.fn, l.scope.withSorts(l.fn.TypeVars[:len(inst)], inst))
	} else if th.isPure(l.let.Value) {
		l.terms[key] = th.formula(l.let.Value, l.scope.withSorts(l.let.TypeVars, inst))
	} else {
		return th.unspecified(ref.Sort, sc)
	}
	return l.terms[key]
}

// isPure reports whether e has no effect, and calls only what has a definition,
// provided that the same goes for the variables in it.
func (th *Theory) isPure(e typed.Expr) bool {
	return !typed.Any(e, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.FuncRef:
			return th.ReflectionOf(e.Func) == nil
		case *typed.Shift, *typed.Reset:
			return true
		}
		return false
	})
}

// reflection returns a top-level function's definition, at the resolved sort that
// the function has, as a function of all its parameters; or nil if it has none.
func (th *Theory) reflection(f *typed.Func, sort *typed.Sort) func(args []*logic.Term) *logic.Term {
	m := th.ReflectionOf(f)
	if m == nil || len(m.Params) != len(f.Params) {
		return nil
	}
	match, ok := SortMatch{}.Match(m.Sort(), sort)
	if !ok || len(match.vars) < len(m.TypeVars) {
		return nil
	}
	return func(args []*logic.Term) *logic.Term { return th.measure(m, match.instance(m.TypeVars), args) }
}

// visitApply sees to it that a function which may equal a closure is known by that closure's body.
func (p *Prover) visitApply(call use) {
	if p.Is(call.term.Args[0], RoleClosure) != nil {
		p.unfold(call.term, call.generation)
	}
	p.watch(call, 0)
}
