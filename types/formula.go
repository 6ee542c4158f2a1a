package types

import (
	"fmt"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// formula translates a formula, a term in one, or pure code, for the solver.
func (th *Theory) formula(e typed.Expr, sc scope) *logic.Term {
	switch e := e.(type) {
	case *typed.IntLit:
		return th.b.BigInt(e.Value)
	case *typed.BoolLit:
		return th.b.Bool(e.Value)
	case *typed.StringLit:
		return th.Literal(e.Value)
	case *typed.VarRef, *typed.FuncRef:
		return th.applied(e, nil, sc)
	case *typed.Lambda:
		return th.lambdaTerm(e.Func, sc)
	case *typed.Quantified:
		return th.quantified(e, sc)
	case *typed.Let:
		if len(e.TypeVars) > 0 {
			return th.formula(e.Body, sc.with(&binding{variable: e.Var, local: &local{let: e, scope: sc}}))
		}
		return th.formula(e.Body, sc.withValue(e.Var, Value{Term: th.formula(e.Value, sc)}))
	case *typed.LetFunc:
		return th.formula(e.Body, sc.with(&binding{variable: e.Func.Self, local: &local{fn: e.Func, scope: sc}}))
	case *isTotal:
		return th.total(sc.lookup(e.of).value.Term, th.resolve(e.of.Sort, sc), e.of.Sort)
	case *typed.Apply:
		return th.applied(e.Fn, th.formulas(e.Args, sc), sc)
	case *unknownCall:
		args := make([]*logic.Term, len(e.args))
		for i, arg := range e.args {
			args[i] = sc.lookup(arg).value.Term
		}
		return th.b.Apply(e.unknown.fn, args...)
	case *arbitrary:
		return th.anyPredicate(nil)
	case *smallerThan:
		sort := e.whole.Type.Sort
		return th.b.Lt(th.size(sc.lookup(e.part).value.Term, sort), th.size(e.whole.Term, sort))
	case *typed.Prim:
		return th.Operator(e.Op, th.formulas(e.Args, sc)...)
	case *typed.SetLit:
		return th.Set(th.formulas(e.Elems, sc)...)
	case *typed.Construct:
		return th.Construct(th.resolve(e.Sort, sc), e.Ctor, th.formulas(e.Args, sc))
	case *typed.MeasureCall:
		return th.measure(e.Measure, th.resolveAll(e.Inst, sc), th.formulas(e.Args, sc))
	case *typed.If:
		return th.choose(th.formula(e.Cond, sc),
			func() *logic.Term { return th.formula(e.Then, sc) },
			func() *logic.Term { return th.formula(e.Else, sc) })
	case *typed.Match:
		return th.cases(e, th.formula(e.Subject, sc), 0, sc)
	case *typed.Annot:
		return th.formula(e.X, sc)
	case *typed.Unreachable, *typed.Hole:
		return th.unspecified(e.SortOf(), sc)
	}
	panic(fmt.Sprintf("types: %T at %v is not a formula", e, e.At()))
}

func (th *Theory) formulas(es []typed.Expr, sc scope) []*logic.Term {
	result := make([]*logic.Term, len(es))
	for i, e := range es {
		result[i] = th.formula(e, sc)
	}
	return result
}

// unspecified returns a value of which nothing is known, not even that it is
// the same the next time.
func (th *Theory) unspecified(sort *typed.Sort, sc scope) *logic.Term {
	return th.Variable("", th.resolve(sort, sc))
}

// applied translates a function, or an abstract refinement, with any number of arguments.
func (th *Theory) applied(head typed.Expr, args []*logic.Term, sc scope) *logic.Term {
	var f *logic.Term
	sort := th.resolve(head.SortOf(), sc)
	switch head := head.(type) {
	case *typed.VarRef:
		switch b := sc.lookup(head.Var); {
		case b == nil:
			f = th.unspecified(sort, sc)
		case b.local != nil:
			f = th.localTerm(b.local, head, sc)
		case b.value.Term == nil:
			return th.Apply(b.predicate, args)
		default:
			f = b.value.Term
		}
	case *typed.FuncRef:
		definition, n := th.reflection(head.Func, sort), len(head.Func.Params)
		switch {
		case definition == nil:
			f = th.unspecified(sort, sc)
		case len(args) < n:
			f = th.closure(sort, namesOf(head.Func.Params), nil, definition)
		default:
			f, args = definition(args[:n]), args[n:]
			for range n {
				sort = sort.Args[1]
			}
		}
	default:
		f = th.formula(head, sc)
	}
	for _, arg := range args {
		f, sort = th.call(f, sort, arg), sort.Args[1]
	}
	return f
}

// choose returns a conditional, without translating a branch that is not taken.
func (th *Theory) choose(cond *logic.Term, then, otherwise func() *logic.Term) *logic.Term {
	switch {
	case cond.IsTrue():
		return then()
	case cond.IsFalse():
		return otherwise()
	}
	return th.b.Ite(cond, then(), otherwise())
}

// cases translates the arms of a match from the i-th on.
func (th *Theory) cases(e *typed.Match, subject *logic.Term, i int, sc scope) *logic.Term {
	if i == len(e.Arms) {
		return th.unspecified(e.Sort, sc)
	}
	fits, inner := th.fits(e.Arms[i].Pattern, subject, sc)
	if i == len(e.Arms)-1 && !fits.IsTrue() && (e.Field != "" || len(uncovered(e)) == 0) {
		fits = th.b.True()
	}
	return th.choose(fits,
		func() *logic.Term { return th.formula(e.Arms[i].Body, inner) },
		func() *logic.Term { return th.cases(e, subject, i+1, sc) })
}

// fits returns the formula that t fits a pattern, and sc with the pattern's
// variables bound to the fields of t.
func (th *Theory) fits(p *typed.Pattern, t *logic.Term, sc scope) (*logic.Term, scope) {
	if p.Lit != nil {
		return th.equal(t, th.formula(p.Lit, sc)), sc
	}
	if p.Ctor == nil {
		return th.b.True(), sc.withValue(p.Var, Value{Term: t})
	}
	sort := th.resolve(p.Sort, sc)
	tests := []*logic.Term{th.BuiltBy(t, sort, p.Ctor)}
	for i, arg := range p.Args {
		var test *logic.Term
		test, sc = th.fits(arg, th.field(t, sort, p.Ctor, i), sc)
		tests = append(tests, test)
	}
	return th.b.And(tests...), sc
}

// Operator applies an operator, in a formula or in a program.
func (th *Theory) Operator(op syntax.Op, args ...*logic.Term) *logic.Term {
	x, y := args[0], args[len(args)-1]
	switch op {
	case syntax.Eq:
		return th.equal(x, y)
	case syntax.Ne:
		return th.b.Not(th.equal(x, y))
	case syntax.Lt, syntax.Le, syntax.Gt, syntax.Ge, syntax.In:
		x, y = th.ordinal(x), th.ordinal(y)
	}
	result := th.b.Operate(op, x, y)
	if (op == syntax.Gt || op == syntax.Ge) && !x.Sort.IsSet() {
		th.Flipped[result] = true
	}
	return result
}

// ordinal returns a boolean as 0 or 1, and any other value as it is.
func (th *Theory) ordinal(t *logic.Term) *logic.Term {
	if t.Sort == logic.Bool {
		return th.b.Ite(t, th.b.Int(1), th.b.Int(0))
	}
	return t
}

func (th *Theory) Set(elems ...*logic.Term) *logic.Term {
	elems = slices.Clone(elems)
	for i, elem := range elems {
		elems[i] = th.ordinal(elem)
	}
	return th.b.Set(logic.Int, elems...)
}
