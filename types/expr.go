package types

import (
	"fmt"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// An expectation is the type that an expression is checked against.
type expectation struct {
	typ     *Type
	demand  Demand
	subject string
	tail    bool // nothing comes after the expression, so its value is not needed
}

func (want *expectation) blame(span diag.Span) Blame {
	return Blame{Demand: want.demand, Subject: want.subject, Span: span}
}

// synth returns the value of e, and adds what is then known to the facts.
func (u *unit) synth(e typed.Expr, sc scope) Value { return u.expr(e, sc, nil) }

// expr is synth that also checks e against want, unless that is nil. The forms
// that can use an expected type pass it inward; the rest end in Ty-Sub.
func (u *unit) expr(e typed.Expr, sc scope, want *expectation) Value {
	if u.stopped() {
		u.prove(u.b.False(), Blame{Demand: DemandUnreachable, Span: e.At()}, nil, nil)
		return u.absurd(e, sc, want)
	}
	switch e := e.(type) {
	case *typed.If:
		return u.conditional(e, sc, want)
	case *typed.Match:
		return u.match(e, sc, want)
	case *typed.Let:
		// Ty-Let. The variable cannot escape, since no type is made of its name.
		return u.expr(e.Body, u.let(e, sc), want)
	case *typed.LetFunc:
		return u.expr(e.Body, u.letFunc(e.Func, sc), want)
	case *typed.Unreachable:
		// Ty-Unreachable
		u.prove(u.b.False(), Blame{Demand: DemandUnreachable, Span: e.Span}, nil, nil)
		return u.absurd(e, sc, want)
	case *typed.Hole:
		if u.inquiry != nil {
			return u.inquiry.open(e, sc, want)
		}
		// A hole has whatever type is needed, as if it never returned.
		u.noteHole(e, sc, want)
		return u.named(u.absurd(e, sc, want), "?"+e.Syntax.Name.Text)
	case *typed.Reset:
		if !u.shifts && e.Body.SortOf().Equal(e.Sort) {
			return u.expr(e.Body, sc, want)
		}
	case *typed.Lambda:
		if want != nil && takesTypeFromContext(e.Func) {
			return u.lambda(e.Func, sc, want)
		}
	case *typed.Construct:
		if want != nil {
			return u.constructAs(e, sc, want)
		}
	case *typed.Annot:
		if want != nil && u.addsToContext(e) {
			return u.annotatedAs(e, sc, want)
		}
	}
	v := u.infer(e, sc)
	u.introduce(e, v, sc)
	if want != nil {
		u.require(v, want.typ, want.blame(e.At()))
	}
	return v
}

// infer is synth for the forms that have no use for an expected type.
func (u *unit) infer(e typed.Expr, sc scope) Value {
	switch e := e.(type) {
	case *typed.IntLit, *typed.BoolLit, *typed.StringLit:
		// Ty-Num: a literal has the type of exactly itself.
		return u.exactly(u.formula(e, sc), e.SortOf(), sc)
	case *typed.VarRef, *typed.FuncRef:
		return u.apply(e, e, nil, sc)
	case *typed.Apply:
		return u.apply(e, e.Fn, e.Args, sc)
	case *typed.Prim:
		return u.prim(e, sc)
	case *typed.Construct:
		return u.construct(e, sc)
	case *typed.Lambda:
		return u.anonymous(e.Func, sc)
	case *typed.Annot:
		// Ty-Annot
		if u.wellDefined(sc, e.Type); u.lenient { // where it would be believed unchecked
			return u.synth(e.X, sc)
		}
		return u.expr(e.X, sc, &expectation{typ: u.typeOf(e.Type, sc), demand: DemandAnnotation})
	case *typed.Shift:
		return u.shift(e, sc)
	case *typed.Reset:
		return u.reset(e, sc)
	case *typed.MeasureCall:
		return u.measureCall(e, sc)
	case *typed.Quantified:
		return u.quantifier(e, sc)
	case *typed.SetLit:
		return u.exactly(u.Set(Terms(u.synthAll(e.Elems, sc))...), e.Sort, sc)
	}
	panic(fmt.Sprintf("types: unknown expression %T at %v", e, e.At()))
}

func (u *unit) synthAll(es []typed.Expr, sc scope) []Value {
	values := make([]Value, len(es))
	for i, e := range es {
		values[i] = u.synth(e, sc)
	}
	return values
}

// exactly returns the value that t is, with nothing known of what is inside.
func (u *unit) exactly(t *logic.Term, sort *typed.Sort, sc scope) Value {
	typ := u.general(sort, sc)
	if typ.Part == nil {
		return Value{Term: t, Type: typ}
	}
	tuple := u.Blank(typ, "")
	u.assume(u.equal(tuple.Term, t))
	return tuple
}

// absurd returns the value of an expression that never has one.
func (u *unit) absurd(e typed.Expr, sc scope, want *expectation) Value {
	u.extend(Path{Fact: u.b.False(), Hidden: true})
	if want != nil {
		return u.Blank(want.typ, "")
	}
	return u.Blank(u.plain(e.SortOf(), sc), "")
}

// let returns the scope of the body of e.
func (u *unit) let(e *typed.Let, sc scope) scope {
	v := u.synth(e.Value, sc)
	if len(e.TypeVars) > 0 {
		return sc.with(&binding{variable: e.Var, local: &local{let: e, scope: sc}})
	}
	return sc.withValue(e.Var, u.named(v, e.Var.Name))
}

// named gives a value the user's name for it, so that messages can use that.
// A compound number or condition becomes a variable that equals it.
func (u *unit) named(v Value, name string) Value {
	if s := u.Is(v.Term, RoleVariable); s != nil {
		if s.Name == "" || s.Name[0] == '?' {
			s.Name = name
		}
	} else if kind := v.Type.Sort.Kind; !v.Term.IsValue() && (kind == typed.IntKind || kind == typed.BoolKind) {
		compound := v.Term
		v.Term = u.Variable(name, v.Type.Sort)
		u.assume(u.b.Eq(v.Term, compound))
	}
	return v
}

// prim is Ty-App for an operator, whose type is exactly what it computes.
func (u *unit) prim(e *typed.Prim, sc scope) Value {
	if e.Op.ShortCircuits() {
		return u.shortCircuit(e, sc)
	}
	args := Terms(u.synthAll(e.Args, sc))
	if e.Op == syntax.Div || e.Op == syntax.Mod {
		u.prove(u.b.Ne(args[1], u.b.Int(0)), Blame{Demand: DemandDivisor, Span: e.Args[1].At()}, nil, args[1])
	}
	return u.exactly(u.Operator(e.Op, args...), e.Sort, sc)
}

// shortCircuit is prim for an operator whose right side is not always run.
func (u *unit) shortCircuit(e *typed.Prim, sc scope) Value {
	left := u.synth(e.Args[0], sc).Term
	runs := left
	if e.Op == syntax.Or {
		runs = u.b.Not(left)
	}
	var right, learnt *logic.Term
	u.aside(func() {
		if u.dialect == syntax.Yil { // Synquid runs both sides, and must accept our answers.
			u.assume(runs)
		}
		start := u.at
		right = u.synth(e.Args[1], sc).Term
		learnt = u.FactsSince(u.at, start)
	})
	u.assume(u.b.Implies(runs, learnt))
	return u.exactly(u.Operator(e.Op, left, right), e.Sort, sc)
}

// construct is Ty-Con where no type is expected: the type arguments are
// inferred, as for a call of a polymorphic function.
func (u *unit) construct(e *typed.Construct, sc scope) Value {
	if e.Sort.IsTuple() {
		return u.Tuple(u.resolve(e.Sort, sc), u.synthAll(e.Args, sc))
	}
	operands := u.evaluateEarly(e.Args, sc)
	return u.build(e, operands, u.typeOf(u.templateInside(typed.Plain(e.Sort), sc), sc), sc, nil)
}

// constructAs is Ty-Con with the type arguments that are expected.
func (u *unit) constructAs(e *typed.Construct, sc scope, want *expectation) Value {
	v := u.build(e, unevaluated(e.Args), want.typ, sc, want)
	u.requireClauses(v, want.typ, want.blame(e.Span))
	return v
}

// build checks the fields of a value of the type t.
func (u *unit) build(e *typed.Construct, operands []operand, t *Type, sc scope, want *expectation) Value {
	typeOf := u.FieldTypes(t, e.Ctor)
	fields := make([]Value, 0, len(operands))
	for i, o := range operands {
		field := expectation{typ: typeOf(fields), demand: DemandField, subject: e.Ctor.Name}
		if want != nil && !e.Ctor.Fields[i].Refined() {
			// All that the field can break is what was expected of the whole.
			field.demand, field.subject = want.demand, want.subject
		}
		fields = append(fields, u.check(o, sc, &field))
	}
	if t.Part != nil {
		return u.Tuple(t.Sort, fields)
	}
	u.requireUnclaimed(e, t, sc)
	v := Value{Term: u.Construct(t.Sort, e.Ctor, Terms(fields)), Type: t}
	u.admitBuilt(v)
	return v
}
