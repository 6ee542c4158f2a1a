package types

import (
	"yilsynth/internal/lang/typed"
)

// An operand is an argument, which may have been evaluated already.
type operand struct {
	expr  typed.Expr
	value Value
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
		switch arg := arg.(type) {
		case *typed.Lambda, *typed.Hole:
		case *typed.Annot:
			if !u.addsToContext(arg) {
				operands[i].value = u.synth(arg, sc)
			}
		default:
			operands[i].value = u.synth(arg, sc)
		}
	}
	return operands
}

func (u *unit) check(o operand, sc scope, want *expectation) Value {
	if o.value.Term == nil {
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
	scope    scope          // in which the types were written
	member   *Member        // set if a call from here is recursive
	ref      *typed.FuncRef // set for a top-level function
	plain    bool           // its type variables stand for sorts, without refinements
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
func (u *unit) apply(e, head typed.Expr, args []typed.Expr, sc scope) Value {
	switch head := head.(type) {
	case *typed.FuncRef:
		// Ty-Func: a function has its signature.
		sig := signatureOf(head.Func, scope{})
		sig.member, sig.ref = u.funcs[head.Func], head
		return u.withValueOf(head, u.invoke(e, sig, head.Inst, args, sc), sc)
	case *typed.VarRef:
		switch b := sc.lookup(head.Var); {
		case u.lenient && (b == nil || b.local != nil):
			// A formula knows nothing of a local function, or of a polymorphic value.
			return u.Blank(u.general(e.SortOf(), sc), "")
		case b.local != nil && b.local.let != nil:
			return u.applyValue(e, head.Var.Name, u.again(b.local, head.Inst, sc), nil, args, sc)
		case b.local != nil:
			sig, inst := u.instance(b, head.Inst, sc)
			return u.invoke(e, sig, inst, args, sc)
		case b.value.Term == nil:
			return u.exactly(u.Apply(b.predicate, Terms(u.synthAll(args, sc))), typed.Bool, sc)
		default:
			// Ty-Var: a variable has the type of exactly itself.
			return u.applyValue(e, head.Var.Name, b.value, b.recursion, args, sc)
		}
	}
	return u.applyValue(e, "", u.synth(head, sc), nil, args, sc)
}

// applyValue is Ty-App, once for each argument. If the function is the one
// whose body this is, recursion is its member.
func (u *unit) applyValue(e typed.Expr, name string, fn Value, recursion *Member, args []typed.Expr, sc scope) Value {
	var passed []Value
	var call *Call
	note := func() {
		if recursion != nil && len(passed) == min(len(args), len(recursion.params)) {
			u.recur(recursion, passed, recursion.scope, e.At())
			call = recursion.group.latest()
		}
	}
	note()
	for _, arg := range args {
		v := u.expr(arg, sc, &expectation{typ: fn.Type.Param, demand: DemandArgument, subject: name})
		passed = append(passed, v)
		note()
		result := u.resultOf(e, name, fn.Type.Result(v))
		u.called(fn, v, result)
		fn = result
	}
	if call != nil {
		fn.Type = u.awaitRest(call, fn.Type)
	}
	return fn
}

// invoke is Ty-Inst and then Ty-App.
func (u *unit) invoke(e typed.Expr, sig *signature, inst []*typed.Sort, args []typed.Expr, sc scope) Value {
	// The function runs once it has all its parameters, and before any further
	// argument does: nothing learnt from those may justify the call.
	n := min(len(args), len(sig.params))
	passed, inner := u.pass(e, sig, inst, args[:n], sc)
	result := u.resultOf(e, sig.name, u.curried(sig.params[n:], sig.result, inner))
	if sig.member != nil {
		result.Type = u.awaitRest(sig.member.group.latest(), result.Type)
	}
	if sig.ref != nil && u.ReflectionOf(sig.ref.Func) != nil && n == len(sig.params) {
		u.reflected(sig.ref, passed, result, sc)
	}
	return u.applyValue(e, sig.name, result, nil, args[n:], sc)
}

// pass checks arguments against the first parameters of sig. It returns their
// values, and the scope in which the rest of the signature has its meaning.
func (u *unit) pass(e typed.Expr, sig *signature, inst []*typed.Sort, args []typed.Expr, sc scope) ([]Value, scope) {
	operands, inner := unevaluated(args), sig.scope
	if len(sig.typeVars)+len(sig.predVars) > 0 {
		operands = u.evaluateEarly(args, sc)
		inner = u.instantiate(sig, inst, sc)
	}
	instance := inner
	values := make([]Value, len(args))
	for i, o := range operands {
		want := &expectation{typ: u.typeOf(sig.params[i], inner), demand: DemandArgument, subject: sig.name}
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
	types := make([]*Type, len(inst))
	for i, sort := range inst {
		t := typed.Plain(sort)
		if !sig.plain && !u.isAnswerType(sig.typeVars[i], sig.sort) {
			t = u.template(t, nil, true, sc)
		}
		types[i] = u.typeOf(t, sc)
	}
	inner := sig.scope.withTypes(sig.typeVars, types)
	predicates := make([]Predicate, len(sig.predVars))
	for i, v := range sig.predVars {
		predicates[i] = u.unknownPredicate(u.resolveAll(v.Sort.Params(), inner), sc)
	}
	return inner.withPredicates(sig.predVars, predicates)
}

// resultOf returns the result of a call, of which only its type is known.
func (u *unit) resultOf(call typed.Expr, callee string, t *Type) Value {
	v := u.Blank(t, "")
	if t.Param == nil {
		u.markResult(v, call)
		u.extend(Path{Fact: u.refinements(t, v), Callee: callee})
		u.admit(v)
	} else {
		u.assume(u.refinements(t, v))
	}
	return v
}

func (u *unit) markResult(v Value, call typed.Expr) {
	if s := u.Is(v.Term, RoleVariable); s != nil {
		s.Name, s.Call = "", call
	}
	for _, part := range v.Fields {
		u.markResult(part, nil)
	}
}
