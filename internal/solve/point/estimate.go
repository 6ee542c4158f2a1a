package point

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// An estimator evaluates formulas on partial values. It goes on past a blank for as long as
// it can, so that one wrong part refutes a whole result. What it cannot follow stays in doubt.
type estimator struct {
	*unit
	frame *frame // has the variables that no binding does
	atoms []atom // of the arguments
	fuel  int
}

// fuelPerEstimate ends a recursion that only a doubtful condition would have stopped.
const fuelPerEstimate = 600

// A binding is a variable's value, before those of the variables around it.
type binding struct {
	variable *typed.Var
	value    partial
	outer    *binding
}

// A lambda is a function that a formula makes, with the arguments that it has had.
type lambda struct {
	decl  *typed.Func
	scope *binding
	given int
}

// fits estimates whether p has a type, and binds it.
func (x *estimator) fits(s *rtype, p partial, scope *binding) (partial, *binding) {
	truth := whole(Bool(true))
	for i, arg := range s.args {
		var part partial
		switch {
		case s.sort.IsTuple() && p.head() != nil:
			part, scope = x.fits(arg, p.part(i), scope)
		case s.sort.Kind == typed.DataKind && !arg.plain:
			part = x.allFit(arg, s.sort.Data, i, p, scope)
		default:
			continue
		}
		if truth = both(truth, part); truth.is(false) {
			return truth, scope
		}
	}
	scope = &binding{s.variable, p, scope}
	if s.formula != nil {
		truth = both(truth, x.of(s.formula, scope))
	}
	return truth, scope
}

// allFit estimates whether the values that stand in p for the i-th type variable of its datatype have a type.
func (x *estimator) allFit(s *rtype, data *typed.Data, i int, p partial, scope *binding) partial {
	truth := whole(Bool(true))
	if p.head() == nil {
		return truth
	}
	for k, field := range p.head().Fields {
		switch {
		case truth.is(false):
		case field.Sort.Var == data.TypeVars[i]:
			part, _ := x.fits(s, p.part(k), scope)
			truth = both(truth, part)
		case field.Sort.Data == data && field.Sort.Args[i].Var == data.TypeVars[i]:
			truth = both(truth, x.allFit(s, data, i, p.part(k), scope))
		}
	}
	return truth
}

func (x *estimator) of(e typed.Expr, scope *binding) partial {
	x.work++
	switch e := e.(type) {
	case *typed.VarRef:
		return x.variable(e.Var, scope)
	case *typed.BoolLit:
		return whole(Bool(e.Value))
	case *typed.IntLit:
		if e.Value.BitLen() < 60 {
			return whole(Int(e.Value.Int64()))
		}
	case *typed.StringLit:
		return whole(x.Text(e.Value))
	case *typed.Annot:
		return x.of(e.X, scope)
	case *typed.Let:
		return x.of(e.Body, &binding{e.Var, x.of(e.Value, scope), scope})
	case *typed.If:
		return x.conditional(e, scope)
	case *typed.Match:
		return x.match(e, scope)
	case *typed.Quantified:
		return x.quantified(e, scope)
	case *typed.Lambda:
		fn := waiting(nil)
		fn.lambda = &lambda{decl: e.Func, scope: scope}
		return fn
	case *typed.Prim:
		if e.Op.ShortCircuits() {
			return x.connective(e, scope)
		}
		return x.strict(e, e.Args, scope)
	case *typed.Construct, *typed.MeasureCall, *typed.SetLit, *typed.Apply:
		return x.strict(e, typed.Children(e), scope)
	}
	return waiting(nil)
}

func (x *estimator) variable(v *typed.Var, scope *binding) partial {
	for ; scope != nil; scope = scope.outer {
		if scope.variable == v {
			return scope.value
		}
	}
	if slot, ok := x.slots[v]; ok && x.frame.vars[slot].Defined() {
		return whole(x.frame.vars[slot])
	}
	return waiting(nil)
}

// and is cond && e, or cond && !e.
func (x *estimator) and(cond partial, e typed.Expr, negated bool, scope *binding) partial {
	if cond.failed() || cond.is(false) {
		return cond
	}
	rest := x.of(e, scope)
	if negated {
		rest = negation(rest)
	}
	return both(cond, rest)
}

func (x *estimator) connective(e *typed.Prim, scope *binding) partial {
	left := x.of(e.Args[0], scope)
	if e.Op == syntax.And {
		return x.and(left, e.Args[1], false, scope)
	}
	if e.Op == syntax.Or {
		left = negation(left)
	}
	if left.is(true) {
		return x.of(e.Args[1], scope)
	}
	return negation(x.and(left, e.Args[1], true, scope))
}

func (x *estimator) conditional(e *typed.If, scope *binding) partial {
	isFalse := func(e typed.Expr) bool {
		lit, ok := e.(*typed.BoolLit)
		return ok && !lit.Value
	}
	switch cond := x.of(e.Cond, scope); {
	case cond.failed():
		return cond
	case cond.is(true):
		return x.of(e.Then, scope)
	case cond.is(false):
		return x.of(e.Else, scope)
	case isFalse(e.Else):
		return x.and(cond, e.Then, false, scope)
	case isFalse(e.Then):
		return x.and(negation(cond), e.Else, false, scope)
	default:
		return negation(cond)
	}
}

func (x *estimator) match(e *typed.Match, scope *binding) partial {
	subject := x.of(e.Subject, scope)
	if subject.failed() {
		return subject
	}
	for _, arm := range e.Arms {
		if fit, inner := x.pattern(arm.Pattern, subject, scope); fit.is(true) {
			return x.of(arm.Body, inner)
		} else if fit.doubt != nil {
			return negation(fit)
		}
	}
	return partial{}
}

func (x *estimator) pattern(p *typed.Pattern, v partial, scope *binding) (partial, *binding) {
	switch {
	case p.Lit != nil:
		return x.frame.w.operateOnPartials(syntax.Eq, p.Sort, v, x.of(p.Lit, nil)), scope
	case p.Ctor == nil:
		return whole(Bool(true)), &binding{p.Var, v, scope}
	case v.head() == nil:
		return opaqueTo(v), scope
	}
	all := whole(Bool(v.head() == p.Ctor))
	for i := 0; i < len(p.Args) && !all.is(false); i++ {
		var fit partial
		fit, scope = x.pattern(p.Args[i], v.part(i), scope)
		all = both(all, fit)
	}
	return all, scope
}

// quantified can show only that a `forall` is false: at a sure member of its set, or at an atom.
func (x *estimator) quantified(e *typed.Quantified, scope *binding) partial {
	w, truth := x.frame.w, waiting(nil)
	var values []atom
	switch kind := e.Var.Sort.Kind; {
	case e.Exists:
	case e.Set != nil:
		set := x.of(e.Set, scope)
		for _, v := range w.membersOf(Int(set.knownMembers())) {
			values = append(values, atom{v, e.Var.Sort})
		}
		truth = opaqueTo(set)
	case kind == typed.IntKind || kind == typed.VarKind || kind == typed.StringKind:
		values = slices.DeleteFunc(slices.Clone(x.atoms), func(a atom) bool { return a.sort.Kind != kind })
		for i := int64(0); i < maxCounted && kind == typed.IntKind; i++ { // it may be an index
			values = append(values, atom{Int(i), typed.Int})
		}
	}
	for i := 0; i < len(values) && !truth.is(false); i++ {
		truth = both(truth, x.of(e.Body, &binding{e.Var, whole(values[i].Value), scope}))
	}
	return truth
}

// strict estimates an expression that needs all its operands.
func (x *estimator) strict(e typed.Expr, operands []typed.Expr, scope *binding) partial {
	args := make([]partial, len(operands))
	for i, operand := range operands {
		if args[i] = x.of(operand, scope); args[i].failed() {
			return args[i]
		}
	}
	switch e := e.(type) {
	case *typed.Prim:
		return x.frame.w.operateOnPartials(e.Op, e.Args[0].SortOf(), args[0], args[len(args)-1])
	case *typed.Construct:
		return x.construct(e.Ctor, args)
	case *typed.MeasureCall:
		return x.call(x.measure(e.Measure), args)
	case *typed.Apply:
		return x.apply(args[0], args[1:])
	}
	values := wholes(args)
	if values == nil {
		return opaqueTo(args...)
	}
	return whole(Int(x.frame.w.setOf(values)))
}

// construct fails if the fields are all known, and break the constructor's type.
func (x *estimator) construct(ctor *typed.Ctor, fields []partial) partial {
	if values := wholes(fields); values != nil {
		return whole(x.Constructor(ctor).Build(x.frame.w, values))
	}
	return partial{doubt: &doubt{ctor: ctor, fields: fields}}
}

func (x *estimator) call(m *measure, args []partial) partial {
	w := x.frame.w
	if values := wholes(args); values != nil {
		return whole(w.try(func() Value { return m.apply(w, values, nil) }))
	}
	if x.fuel--; x.fuel < 0 || m.decl.Body == nil {
		return opaqueTo(args...)
	}
	var scope *binding
	for i, param := range m.params {
		scope = bindParts(param, args[i], scope)
	}
	result := x.of(m.decl.Body, scope)
	if m.natural && result.doubt != nil && result.least < 0 {
		bounded := *result.doubt
		bounded.least, result.doubt = 0, &bounded
	}
	return result
}

// bindParts is [rtype.bind] for a partial value.
func bindParts(s *rtype, p partial, scope *binding) *binding {
	for i := 0; i < len(s.args) && s.sort.IsTuple(); i++ {
		part := opaqueTo(p)
		if p.head() != nil {
			part = p.part(i)
		}
		scope = bindParts(s.args[i], part, scope)
	}
	return &binding{s.variable, p, scope}
}

func (x *estimator) apply(fn partial, args []partial) partial {
	for ; len(args) > 0 && fn.doubt != nil && fn.lambda != nil; args = args[1:] {
		next := *fn.lambda
		next.scope = &binding{next.decl.Params[next.given].Self, args[0], next.scope}
		if next.given++; next.given == len(next.decl.Params) {
			fn = x.of(next.decl.Body, next.scope)
		} else {
			fn = waiting(nil)
			fn.lambda = &next
		}
	}
	switch values := wholes(args); {
	case len(args) == 0:
		return fn
	case values != nil && fn.doubt == nil:
		return whole(fn.Apply(values...))
	}
	return opaqueTo(args...)
}
