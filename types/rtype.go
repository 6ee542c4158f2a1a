package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// An rtype is a refinement type whose free variables have been given their
// meanings. Where a type depends on a value it is a Go function of that value,
// so nothing is ever substituted, and nothing can be captured.
//
// An rtype with none of args, part and param is a base type, or a type
// variable seen from inside its function.
type rtype struct {
	sort    *typed.Sort // resolved
	name    string      // what the user calls its value, if anything
	clauses []clause

	args  []*rtype // of a datatype or a set
	preds []predicate

	part func(before []value) *rtype // the next part of a tuple

	param  *rtype // of a function
	result func(arg value) *rtype
	input  bool // the function is what the one being checked returns
}

// A clause is one conjunct of a refinement.
type clause struct {
	formula typed.Expr
	of      *typed.Type
	scope   scope
}

// A predicate is the argument of an abstract refinement. Nil is always true.
type predicate func(args []*logic.Term) *logic.Term

// typeOf gives t its meaning in sc.
func (th *theory) typeOf(t *typed.Type, sc scope) *rtype {
	r := &rtype{sort: th.resolve(t.Sort, sc)}
	switch {
	case t.Sort.Kind == typed.VarKind:
		if _, base := sc.typeArgument(t.Sort.Var); base != nil {
			if t.Where == nil && t.Self.Name == "" {
				return base
			}
			*r = *base
			r.clauses = slices.Clip(r.clauses)
		}
	case t.Sort.Kind == typed.FuncKind:
		r.param = th.typeOf(t.Args[0], sc)
		r.result = func(arg value) *rtype { return th.typeOf(t.Args[1], th.bind(sc, t.Args[0], arg)) }
	case t.Sort.IsTuple():
		r.part = func(before []value) *rtype { return th.typeOf(t.Args[len(before)], th.bindAll(sc, t.Args, before)) }
	default:
		for _, arg := range t.Args {
			r.args = append(r.args, th.typeOf(arg, sc))
		}
		for _, p := range t.Preds {
			r.preds = append(r.preds, th.predicateOf(p, sc))
		}
	}
	if t.Self.Name != "" {
		r.name = t.Self.Name
	}
	for _, conjunct := range typed.Conjuncts(t.Where) {
		r.clauses = append(r.clauses, clause{conjunct, t, sc})
	}
	return r
}

// plain returns the type of all values of a sort.
func (th *theory) plain(s *typed.Sort, sc scope) *rtype {
	if s.Kind == typed.IntKind || s.Kind == typed.BoolKind {
		return &rtype{sort: th.resolve(s, sc)}
	}
	return th.typeOf(typed.Plain(s), sc)
}

// curried returns the type of a function with these parameters and result.
func (th *theory) curried(params []*typed.Type, result *typed.Type, sc scope) *rtype {
	if len(params) == 0 {
		return th.typeOf(result, sc)
	}
	sort := result.Sort
	for _, param := range slices.Backward(params) {
		sort = typed.FuncSort(param.Sort, sort)
	}
	return &rtype{
		sort:   th.resolve(sort, sc),
		param:  th.typeOf(params[0], sc),
		result: func(arg value) *rtype { return th.curried(params[1:], result, th.bind(sc, params[0], arg)) },
	}
}

func (th *theory) predicateOf(p *typed.Pred, sc scope) predicate {
	if p == nil {
		return nil
	}
	return func(args []*logic.Term) *logic.Term {
		inner := sc
		for i, param := range p.Params {
			inner = inner.withValue(param, value{term: args[i]})
		}
		return th.formula(p.Body, inner)
	}
}

// abstract returns a predicate of which nothing is known.
func (th *theory) abstract(v *typed.Var, sc scope) predicate {
	f := th.b.Func(v.Name, logicSorts(th.resolveAll(predicateParams(v), sc)), logic.Bool)
	th.symbols[f] = &symbol{result: typed.Bool}
	return func(args []*logic.Term) *logic.Term { return th.b.Apply(f, args...) }
}

// predicateParams returns the sorts that an abstract refinement relates.
func predicateParams(v *typed.Var) []*typed.Sort {
	var params []*typed.Sort
	for s := v.Sort; s.Kind == typed.FuncKind; s = s.Args[1] {
		params = append(params, s.Args[0])
	}
	return params
}

func (th *theory) call(p predicate, args []*logic.Term) *logic.Term {
	if p == nil {
		return th.b.True()
	}
	return p(args)
}

// fieldScope returns the scope in which the fields of t's constructors have
// their types.
func fieldScope(t *rtype) scope {
	data := t.sort.Data
	return scope{}.withTypes(data.TypeVars, t.args).withPredicates(data.PredVars, t.preds)
}

// fieldTypes returns the types of the fields that ctor has in a value of type
// t, each as a function of the fields before it.
func (th *theory) fieldTypes(t *rtype, ctor *typed.Ctor) func(before []value) *rtype {
	if t.part != nil {
		return t.part
	}
	sc := fieldScope(t)
	return func(before []value) *rtype {
		return th.typeOf(ctor.Fields[len(before)], th.bindAll(sc, ctor.Fields, before))
	}
}

// holds returns the formula that v meets the clause.
func (th *theory) holds(c clause, v value) *logic.Term {
	return th.formula(c.formula, th.bind(c.scope, c.of, v))
}

// refinements returns what the clauses of t, and those of a tuple's parts, say
// of v.
func (th *theory) refinements(t *rtype, v value) *logic.Term {
	var all []*logic.Term
	if t.part != nil {
		parts := th.parts(v, t.sort)
		for i, part := range parts {
			all = append(all, th.refinements(t.part(parts[:i]), part))
		}
	}
	for _, c := range t.clauses {
		all = append(all, th.holds(c, v))
	}
	return th.b.And(all...)
}

// facts returns all that a formula can say of a v that has the type t.
func (th *theory) facts(t *rtype, v value) *logic.Term {
	return th.b.And(th.refinements(t, v), th.wellFormed(v.term, t.sort))
}

// blank returns a new value that is shaped like t, and assumes nothing of it.
func (th *theory) blank(t *rtype, name string) value {
	if t.part == nil {
		return value{term: th.variable(name, t.sort), typ: t}
	}
	parts := make([]value, 0, len(t.sort.Args))
	for range t.sort.Args {
		part := t.part(parts)
		parts = append(parts, th.blank(part, part.name))
	}
	tuple := th.tuple(t.sort, parts)
	tuple.typ.name = name
	return tuple
}

func (th *theory) tuple(sort *typed.Sort, parts []value) value {
	ctor := sort.Data.Ctors[0]
	return value{th.construct(sort, ctor, terms(parts)), &rtype{sort: sort}, ctor, parts}
}

// structured reports whether t gives types to anything inside its values.
func (t *rtype) structured() bool {
	return t.param != nil || t.part != nil || len(t.args)+len(t.preds) > 0
}

// refinesInside reports whether t says more of the values inside its own than
// their sorts do.
func (t *rtype) refinesInside() bool {
	return t.param != nil || t.part != nil ||
		slices.ContainsFunc(t.preds, func(p predicate) bool { return p != nil }) ||
		slices.ContainsFunc(t.args, (*rtype).refines)
}

func (t *rtype) refines() bool { return len(t.clauses) > 0 || t.refinesInside() }

// asResult marks the parameters of t, if it is a function, as further inputs
// of the function being checked, so that a counterexample gives them values.
func (t *rtype) asResult() *rtype {
	if t.param == nil {
		return t
	}
	marked := *t
	marked.input = true
	marked.result = func(arg value) *rtype { return t.result(arg).asResult() }
	return &marked
}
