package types

import (
	"fmt"
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// formula translates a formula, or a term in one, for the solver.
func (th *theory) formula(e typed.Expr, sc scope) *logic.Term {
	switch e := e.(type) {
	case *typed.IntLit:
		return th.b.BigInt(e.Value)
	case *typed.BoolLit:
		return th.b.Bool(e.Value)
	case *typed.VarRef:
		return th.applied(e, nil, e.Sort, sc)
	case *typed.Apply:
		return th.applied(e.Fn, th.formulas(e.Args, sc), e.Sort, sc)
	case *unknownCall:
		args := make([]*logic.Term, len(e.args))
		for i, arg := range e.args {
			args[i] = sc.lookup(arg).value.term
		}
		return th.b.Apply(e.unknown.fn, args...)
	case *smallerThan:
		sort := e.whole.typ.sort
		return th.b.Lt(th.size(sc.lookup(e.part).value.term, sort), th.size(e.whole.term, sort))
	case *typed.Prim:
		return th.operator(e.Op, th.formulas(e.Args, sc)...)
	case *typed.SetLit:
		return th.set(th.formulas(e.Elems, sc)...)
	case *typed.Construct:
		return th.construct(th.resolve(e.Sort, sc), e.Ctor, th.formulas(e.Args, sc))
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
	case *typed.Unreachable, *typed.Lambda:
		return th.unspecified(e.SortOf(), sc)
	}
	panic(fmt.Sprintf("types: %T at %v is not a formula", e, e.At()))
}

func (th *theory) formulas(es []typed.Expr, sc scope) []*logic.Term {
	result := make([]*logic.Term, len(es))
	for i, e := range es {
		result[i] = th.formula(e, sc)
	}
	return result
}

// unspecified returns a value of which nothing is known, not even that it is
// the same the next time.
func (th *theory) unspecified(sort *typed.Sort, sc scope) *logic.Term {
	return th.variable("", th.resolve(sort, sc))
}

// applied translates a variable or an abstract refinement with its arguments.
// The logic knows nothing of any other function.
func (th *theory) applied(head typed.Expr, args []*logic.Term, result *typed.Sort, sc scope) *logic.Term {
	ref, ok := head.(*typed.VarRef)
	if !ok {
		return th.unspecified(result, sc)
	}
	switch b := sc.lookup(ref.Var); {
	case b == nil || b.local != nil:
	case b.value.term == nil && result.Kind == typed.BoolKind:
		return th.call(b.predicate, args)
	case b.value.term != nil && len(args) == 0:
		return b.value.term
	}
	return th.unspecified(result, sc)
}

// choose returns a conditional, without translating a branch that is not taken.
func (th *theory) choose(cond *logic.Term, then, otherwise func() *logic.Term) *logic.Term {
	switch {
	case cond.IsTrue():
		return then()
	case cond.IsFalse():
		return otherwise()
	}
	return th.b.Ite(cond, then(), otherwise())
}

// cases translates the arms of a match from the i-th on.
func (th *theory) cases(e *typed.Match, subject *logic.Term, i int, sc scope) *logic.Term {
	if i == len(e.Arms) {
		return th.unspecified(e.Sort, sc)
	}
	fits, inner := th.fits(e.Arms[i].Pattern, subject, sc)
	if i == len(e.Arms)-1 && !fits.IsTrue() && len(uncovered(e)) == 0 {
		fits = th.b.True()
	}
	return th.choose(fits,
		func() *logic.Term { return th.formula(e.Arms[i].Body, inner) },
		func() *logic.Term { return th.cases(e, subject, i+1, sc) })
}

// fits returns the formula that t fits a pattern, and sc with the pattern's
// variables bound to the fields of t.
func (th *theory) fits(p *typed.Pattern, t *logic.Term, sc scope) (*logic.Term, scope) {
	if p.Ctor == nil {
		return th.b.True(), sc.withValue(p.Var, value{term: t})
	}
	sort := th.resolve(p.Sort, sc)
	tests := []*logic.Term{th.builtBy(t, sort, p.Ctor)}
	for i, arg := range p.Args {
		var test *logic.Term
		test, sc = th.fits(arg, th.field(t, sort, p.Ctor, i), sc)
		tests = append(tests, test)
	}
	return th.b.And(tests...), sc
}

// operator applies an operator, in a formula or in a program.
func (th *theory) operator(op syntax.Op, args ...*logic.Term) *logic.Term {
	b, x, y := th.b, args[0], args[len(args)-1]
	if x.Sort.IsSet() && op != syntax.Eq && op != syntax.Ne {
		return th.setOperator(op, x, y)
	}
	switch op {
	case syntax.Implies:
		return b.Implies(x, y)
	case syntax.Or:
		return b.Or(x, y)
	case syntax.And:
		return b.And(x, y)
	case syntax.Not:
		return b.Not(x)
	case syntax.Eq:
		return th.equal(x, y)
	case syntax.Ne:
		return b.Not(th.equal(x, y))
	case syntax.Lt:
		return b.Lt(th.ordinal(x), th.ordinal(y))
	case syntax.Le:
		return b.Le(th.ordinal(x), th.ordinal(y))
	case syntax.Gt:
		return th.flip(b.Gt(th.ordinal(x), th.ordinal(y)))
	case syntax.Ge:
		return th.flip(b.Ge(th.ordinal(x), th.ordinal(y)))
	case syntax.In:
		return b.Member(th.ordinal(x), y)
	case syntax.Add:
		return b.Add(x, y)
	case syntax.Sub:
		return b.Sub(x, y)
	case syntax.Mul:
		return b.Mul(x, y)
	case syntax.Div:
		return b.Div(x, y)
	case syntax.Mod:
		return b.Mod(x, y)
	case syntax.Neg:
		return b.Neg(x)
	}
	panic(fmt.Sprintf("types: unknown operator %d", op))
}

// flip remembers that the user wrote a comparison with its greater side first.
func (th *theory) flip(comparison *logic.Term) *logic.Term {
	th.flipped[comparison] = true
	return comparison
}

func (th *theory) setOperator(op syntax.Op, x, y *logic.Term) *logic.Term {
	b := th.b
	switch op {
	case syntax.Add:
		return b.Union(x, y)
	case syntax.Sub:
		return b.Difference(x, y)
	case syntax.Mul:
		return b.Intersect(x, y)
	case syntax.Le:
		return b.Subset(x, y)
	case syntax.Ge:
		return b.Subset(y, x)
	case syntax.Lt:
		return b.And(b.Subset(x, y), b.Ne(x, y))
	case syntax.Gt:
		return b.And(b.Subset(y, x), b.Ne(x, y))
	}
	panic(fmt.Sprintf("types: %v is not an operator on sets", op))
}

// ordinal returns a boolean as 0 or 1, and any other value as it is.
func (th *theory) ordinal(t *logic.Term) *logic.Term {
	if t.Sort == logic.Bool {
		return th.b.Ite(t, th.b.Int(1), th.b.Int(0))
	}
	return t
}

func (th *theory) set(elems ...*logic.Term) *logic.Term {
	elems = slices.Clone(elems)
	for i, elem := range elems {
		elems[i] = th.ordinal(elem)
	}
	return th.b.Set(logic.Int, elems...)
}

// anyFormula is typed.Any for all the formulas in a type.
func anyFormula(t *typed.Type, test func(typed.Expr) bool) bool {
	found := false
	t.Formulas(func(e typed.Expr) { found = found || typed.Any(e, test) })
	return found
}

// refined reports whether t has a formula anywhere in it.
func refined(t *typed.Type) bool {
	return anyFormula(t, func(typed.Expr) bool { return true })
}
