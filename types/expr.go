package types

import (
	"fmt"

	"yilsynth/internal/diag"
	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// An expectation is the type that an expression is checked against.
type expectation struct {
	typ     *rtype
	demand  demand
	subject string
	tail    bool // nothing comes after the expression, so its value is not needed
}

func (want *expectation) blame(span diag.Span) blame {
	return blame{demand: want.demand, subject: want.subject, span: span}
}

// synth returns the value of e, and adds what is then known to the facts.
func (u *unit) synth(e typed.Expr, sc scope) value { return u.expr(e, sc, nil) }

// expr is synth that also checks e against want, unless that is nil. The forms
// that can use an expected type pass it inward; the rest end in Ty-Sub.
func (u *unit) expr(e typed.Expr, sc scope, want *expectation) value {
	if u.stopped() {
		u.prove(u.b.False(), blame{demand: demandUnreachable, span: e.At()}, nil, nil)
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
		u.prove(u.b.False(), blame{demand: demandUnreachable, span: e.Span}, nil, nil)
		return u.absurd(e, sc, want)
	case *typed.Hole:
		// A hole has whatever type is needed, as if it never returned.
		u.noteHole(e, sc, want)
		return u.named(u.absurd(e, sc, want), "?"+e.Syntax.Name.Text)
	case *typed.Reset:
		if !u.shifts {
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
	}
	v := u.infer(e, sc)
	if want != nil {
		u.require(v, want.typ, want.blame(e.At()))
	}
	return v
}

// infer is synth for the forms that have no use for an expected type.
func (u *unit) infer(e typed.Expr, sc scope) value {
	switch e := e.(type) {
	case *typed.IntLit, *typed.BoolLit:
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
		u.wellDefined(sc, e.Type)
		return u.expr(e.X, sc, &expectation{typ: u.typeOf(e.Type, sc), demand: demandAnnotation})
	case *typed.Shift:
		return u.shift(e, sc)
	case *typed.Reset:
		return u.reset(e, sc)
	case *typed.MeasureCall:
		return u.measureCall(e, sc)
	case *typed.SetLit:
		return u.exactly(u.set(terms(u.synthAll(e.Elems, sc))...), e.Sort, sc)
	}
	panic(fmt.Sprintf("types: unknown expression %T at %v", e, e.At()))
}

func (u *unit) synthAll(es []typed.Expr, sc scope) []value {
	values := make([]value, len(es))
	for i, e := range es {
		values[i] = u.synth(e, sc)
	}
	return values
}

// exactly returns the value that t is, with nothing known of what is inside.
func (u *unit) exactly(t *logic.Term, sort *typed.Sort, sc scope) value {
	typ := u.plain(sort, sc)
	if typ.part == nil {
		return value{term: t, typ: typ}
	}
	tuple := u.blank(typ, "")
	u.assume(u.equal(tuple.term, t))
	return tuple
}

// absurd returns the value of an expression that never has one.
func (u *unit) absurd(e typed.Expr, sc scope, want *expectation) value {
	u.extend(path{fact: u.b.False(), hidden: true})
	if want != nil {
		return u.blank(want.typ, "")
	}
	return u.blank(u.plain(e.SortOf(), sc), "")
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
func (u *unit) named(v value, name string) value {
	if s := u.is(v.term, roleVariable); s != nil {
		if s.name == "" || s.name[0] == '?' {
			s.name = name
		}
	} else if kind := v.typ.sort.Kind; !v.term.IsValue() && (kind == typed.IntKind || kind == typed.BoolKind) {
		compound := v.term
		v.term = u.variable(name, v.typ.sort)
		u.assume(u.b.Eq(v.term, compound))
	}
	return v
}

// prim is Ty-App for an operator, whose type is exactly what it computes.
func (u *unit) prim(e *typed.Prim, sc scope) value {
	if e.Op == syntax.And || e.Op == syntax.Or || e.Op == syntax.Implies {
		return u.shortCircuit(e, sc)
	}
	args := terms(u.synthAll(e.Args, sc))
	if e.Op == syntax.Div || e.Op == syntax.Mod {
		u.prove(u.b.Ne(args[1], u.b.Int(0)), blame{demand: demandDivisor, span: e.Args[1].At()}, nil, args[1])
	}
	return u.exactly(u.operator(e.Op, args...), e.Sort, sc)
}

// shortCircuit is prim for an operator whose right side is not always run.
func (u *unit) shortCircuit(e *typed.Prim, sc scope) value {
	left := u.synth(e.Args[0], sc).term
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
		right = u.synth(e.Args[1], sc).term
		learnt = u.factsSince(u.at, start)
	})
	u.assume(u.b.Implies(runs, learnt))
	return u.exactly(u.operator(e.Op, left, right), e.Sort, sc)
}

// construct is Ty-Con where no type is expected: the type arguments are
// inferred, as for a call of a polymorphic function.
func (u *unit) construct(e *typed.Construct, sc scope) value {
	if e.Sort.IsTuple() {
		return u.tuple(u.resolve(e.Sort, sc), u.synthAll(e.Args, sc))
	}
	operands := u.evaluateEarly(e.Args, sc)
	return u.build(e, operands, u.typeOf(u.templateInside(typed.Plain(e.Sort), sc), sc), sc, nil)
}

// constructAs is Ty-Con with the type arguments that are expected.
func (u *unit) constructAs(e *typed.Construct, sc scope, want *expectation) value {
	v := u.build(e, unevaluated(e.Args), want.typ, sc, want)
	u.requireClauses(v, want.typ, want.blame(e.Span))
	return v
}

// build checks the fields of a value of the type t.
func (u *unit) build(e *typed.Construct, operands []operand, t *rtype, sc scope, want *expectation) value {
	typeOf := u.fieldTypes(t, e.Ctor)
	fields := make([]value, 0, len(operands))
	for i, o := range operands {
		field := expectation{typ: typeOf(fields), demand: demandField, subject: e.Ctor.Name}
		if want != nil && !refined(e.Ctor.Fields[i]) {
			// All that the field can break is what was expected of the whole.
			field.demand, field.subject = want.demand, want.subject
		}
		fields = append(fields, u.check(o, sc, &field))
	}
	if t.part != nil {
		return u.tuple(t.sort, fields)
	}
	v := value{term: u.theory.construct(t.sort, e.Ctor, terms(fields)), typ: t}
	u.admit(v)
	return v
}
