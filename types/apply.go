package types

import (
	"slices"

	"yilsynth/internal/typed"
)

// An operand is an argument, which may have been evaluated already.
type operand struct {
	expr  typed.Expr
	value value
}

func unevaluated(args []typed.Expr) []operand {
	operands := make([]operand, len(args))
	for i, arg := range args {
		operands[i].expr = arg
	}
	return operands
}

// evaluateEarly evaluates the arguments of something polymorphic before it is
// instantiated, so that the inferred refinements may speak of their values.
// Lambdas and holes wait: they have no effect, and need the parameter's type.
func (u *unit) evaluateEarly(args []typed.Expr, sc scope) []operand {
	operands := unevaluated(args)
	for i, arg := range args {
		switch arg.(type) {
		case *typed.Lambda, *typed.Hole:
		default:
			operands[i].value = u.synth(arg, sc)
		}
	}
	return operands
}

func (u *unit) check(o operand, sc scope, want *expectation) value {
	if o.value.term == nil {
		return u.expr(o.expr, sc, want)
	}
	u.require(o.value, want.typ, want.blame(o.expr.At()))
	return o.value
}

// A signature is the type of something that is called by its name.
type signature struct {
	name     string
	isFix    bool
	sort     *typed.Sort
	typeVars []*typed.TypeVar
	predVars []*typed.Var
	params   []*typed.Type
	result   *typed.Type
	scope    scope   // in which the types were written
	member   *member // set if a call from here is recursive
}

func signatureOf(f *typed.Func, sc scope) *signature {
	name, isFix := f.Name, f.Name == "" && f.Self != nil
	if isFix {
		name = f.Self.Name
	}
	return &signature{
		name: name, isFix: isFix, sort: f.Sort, typeVars: f.TypeVars, predVars: f.PredVars,
		params: f.Params, result: f.Result, scope: sc,
	}
}

// apply returns the value of e, which is head applied to any number of arguments.
func (u *unit) apply(e, head typed.Expr, args []typed.Expr, sc scope) value {
	switch head := head.(type) {
	case *typed.FuncRef:
		// Ty-Func: a function has its signature.
		sig := signatureOf(head.Func, scope{})
		sig.member = u.funcs[head.Func]
		return u.invoke(e, sig, head.Inst, args, sc)
	case *typed.VarRef:
		switch b := sc.lookup(head.Var); {
		case b.local != nil && b.local.let != nil:
			return u.applyValue(e, head.Var.Name, u.again(b.local, head.Inst, sc), nil, args, sc)
		case b.local != nil:
			sig, inst := u.instance(b, head.Inst, sc)
			return u.invoke(e, sig, inst, args, sc)
		case b.value.term == nil:
			return u.exactly(u.call(b.predicate, terms(u.synthAll(args, sc))), typed.Bool, sc)
		default:
			// Ty-Var: a variable has the type of exactly itself.
			return u.applyValue(e, head.Var.Name, b.value, b.recursion, args, sc)
		}
	}
	return u.applyValue(e, "", u.synth(head, sc), nil, args, sc)
}

// applyValue is Ty-App, once for each argument. If the function is the one
// whose body this is, recursion is its member.
func (u *unit) applyValue(e typed.Expr, name string, fn value, recursion *member, args []typed.Expr, sc scope) value {
	var passed []value
	note := func() {
		if recursion != nil && len(passed) == min(len(args), len(recursion.params)) {
			u.recur(recursion, passed, recursion.scope, e.At())
		}
	}
	note()
	for _, arg := range args {
		v := u.expr(arg, sc, &expectation{typ: fn.typ.param, demand: demandArgument, subject: name})
		passed = append(passed, v)
		note()
		fn = u.resultOf(e, name, fn.typ.result(v))
	}
	return fn
}

// invoke is Ty-Inst and then Ty-App.
func (u *unit) invoke(e typed.Expr, sig *signature, inst []*typed.Sort, args []typed.Expr, sc scope) value {
	// The function runs once it has all its parameters, and before any further
	// argument does: nothing learnt from those may justify the call.
	n := min(len(args), len(sig.params))
	_, inner := u.pass(e, sig, inst, args[:n], sc)
	result := u.resultOf(e, sig.name, u.curried(sig.params[n:], sig.result, inner))
	return u.applyValue(e, sig.name, result, nil, args[n:], sc)
}

// pass checks arguments against the first parameters of sig. It returns their
// values, and the scope in which the rest of the signature has its meaning.
func (u *unit) pass(e typed.Expr, sig *signature, inst []*typed.Sort, args []typed.Expr, sc scope) ([]value, scope) {
	operands, inner := unevaluated(args), sig.scope
	if len(sig.typeVars)+len(sig.predVars) > 0 {
		operands = u.evaluateEarly(args, sc)
		inner = u.instantiate(sig, inst, sc)
	}
	instance := inner
	values := make([]value, len(args))
	for i, o := range operands {
		want := &expectation{typ: u.typeOf(sig.params[i], inner), demand: demandArgument, subject: sig.name}
		values[i] = u.check(o, sc, want)
		inner = u.bind(inner, sig.params[i], values[i])
	}
	if sig.member != nil {
		u.recur(sig.member, values, instance, e.At())
	}
	return values, inner
}

// instantiate is Ty-Inst: each type variable and each abstract refinement
// stands for something that is yet to be inferred.
func (u *unit) instantiate(sig *signature, inst []*typed.Sort, sc scope) scope {
	types := make([]*rtype, len(inst))
	for i, sort := range inst {
		t := typed.Plain(sort)
		if !u.shifts || !isAnswerType(sig.typeVars[i], sig.sort) {
			t = u.template(t, nil, true, sc)
		}
		types[i] = u.typeOf(t, sc)
	}
	inner := sig.scope.withTypes(sig.typeVars, types)
	predicates := make([]predicate, len(sig.predVars))
	for i, v := range sig.predVars {
		predicates[i] = u.unknownPredicate(u.resolveAll(predicateParams(v), inner), sc)
	}
	return inner.withPredicates(sig.predVars, predicates)
}

// resultOf returns the result of a call, of which only its type is known.
func (u *unit) resultOf(call typed.Expr, callee string, t *rtype) value {
	v := u.blank(t, "")
	if t.param == nil {
		u.markResult(v, call)
		u.extend(path{fact: u.refinements(t, v), callee: callee})
		u.admit(v)
	} else {
		u.assume(u.refinements(t, v))
	}
	return v
}

func (u *unit) markResult(v value, call typed.Expr) {
	if s := u.is(v.term, roleVariable); s != nil {
		s.name, s.call = "", call
	}
	for _, part := range v.fields {
		u.markResult(part, nil)
	}
}

// isAnswerType reports whether v occurs in an answer type somewhere in s.
func isAnswerType(v *typed.TypeVar, s *typed.Sort) bool {
	return s != nil && anySort(s, func(s *typed.Sort) bool {
		return s.Answer != nil && slices.ContainsFunc([]*typed.Sort{s.Answer.Before, s.Answer.After}, func(answer *typed.Sort) bool {
			return mentions(answer, v) || isAnswerType(v, answer)
		})
	})
}
