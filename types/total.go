package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// Total functions.
//
// A call in a program gives what a formula says, `apply f x`, only if f is total:
// it ends, and has no effect. Each function value has a totality: how many
// arguments it can be given in that way, one after another. The rules are these.
//
//	Total-Param   A parameter that formulas call demands, and so has, the totality of its written arrows.
//	Total-Intro   Pure code that is not itself recursive, takes and gives no functions, and
//	              captures only total ones, is total, and is the function that it translates to.
//	Total-App     A total function gives `apply f x`, whose totality is one less.
//	Total-Reflect A top-level function with a reflection gives what that does, if it is given total functions.
//
// A reflection is checked as any measure is, so it ends. Package infer makes one
// only for a function that reaches no extern, no printing and no shift.

// isTotal is the formula that a variable is total for all the arguments that its sort is written with.
type isTotal struct {
	typed.Node
	of *typed.Var
}

// DemandsTotal reports whether the clause says that a function is total.
func (c *Clause) DemandsTotal() bool {
	_, ok := c.Formula.(*isTotal)
	return ok
}

func (th *Theory) totality(f *logic.Term, sort *typed.Sort) *logic.Term {
	return th.declare(symbolKey{Role: roleTotality, Sort: sort}, "totality", typed.Int, f)
}

// total returns the formula that f, of a resolved sort, is total for all the arguments that this is written with.
func (th *Theory) total(f *logic.Term, sort, written *typed.Sort) *logic.Term {
	return th.b.Ge(th.totality(f, sort), th.b.Int(int64(len(written.Params()))))
}

// holdsTotal reports whether t is of a function that must be total, or of a tuple with one.
func holdsTotal(t *typed.Type) bool {
	return t.Self.Total && t.Sort.Kind == typed.FuncKind || t.Sort.IsTuple() && slices.ContainsFunc(t.Args, holdsTotal)
}

// introduce is Total-Intro, for the value v of e.
func (u *unit) introduce(e typed.Expr, v Value, sc scope) {
	if !u.hasTotals() || e.SortOf().Kind != typed.FuncKind {
		return
	}
	sort, premise := u.resolve(e.SortOf(), sc), u.endsPurely(e, sc, map[*local]bool{})
	if !sort.IsFirstOrder() || premise.IsFalse() {
		return
	}
	if term := u.formula(e, sc); term != v.Term {
		u.extend(Path{Fact: u.b.Implies(premise, u.b.And(u.total(v.Term, sort, sort), u.b.Eq(v.Term, term))), Hidden: true})
		u.admitFunction(v)
	}
}

// endsPurely returns a condition under which all the code in e, and that which
// it captures, ends and has no effect.
func (u *unit) endsPurely(e typed.Expr, sc scope, seen map[*local]bool) *logic.Term {
	if !u.isPure(e) || typed.Any(e, isRecursive) {
		return u.b.False()
	}
	var all []*logic.Term
	for _, ref := range typed.Free(e) {
		switch b, sort := sc.lookup(ref.Var), u.resolve(ref.Sort, sc); {
		case b == nil || b.recursion != nil:
			return u.b.False()
		case b.local != nil && !seen[b.local]:
			seen[b.local] = true
			all = append(all, u.endsPurely(b.local.code(), b.local.scope, seen))
		case b.local != nil:
		case sort.Kind == typed.FuncKind:
			all = append(all, u.total(b.value.Term, sort, sort))
		case sort.HoldsFunction():
			return u.b.False()
		}
	}
	return u.b.And(all...)
}

func isRecursive(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Lambda:
		return e.Func.Group != nil
	case *typed.LetFunc:
		return e.Func.Group != nil
	}
	return false
}

func (l *local) code() typed.Expr {
	if l.let != nil {
		return l.let.Value
	}
	return &typed.Lambda{Func: l.fn}
}

// admitFunction is admit for a function, which measures may take if they call it.
func (u *unit) admitFunction(v Value) {
	if u.hasTotals() && v.Type.Param != nil && !u.lenient {
		u.extend(Path{Fact: u.b.And(u.domainFacts(v)...), Hidden: true})
	}
}

// called is Total-App.
func (u *unit) called(fn, arg, result Value) {
	if !u.hasTotals() {
		return
	}
	sort := fn.Type.Sort
	totality, one := u.totality(fn.Term, sort), u.b.Int(1)
	known := u.equal(result.Term, u.call(fn.Term, sort, arg.Term))
	if rest := sort.Args[1]; rest.Kind == typed.FuncKind {
		known = u.b.And(known, u.b.Ge(u.totality(result.Term, rest), u.b.Sub(totality, one)))
	}
	u.extend(Path{Fact: u.b.Implies(u.b.Ge(totality, one), known), Hidden: true})
}

// reflected is Total-Reflect, for a call that has all the function's parameters.
func (u *unit) reflected(ref *typed.FuncRef, args []Value, result Value, sc scope) {
	definition := u.reflection(ref.Func, u.resolve(ref.Sort, sc))
	if definition == nil {
		return
	}
	var totals []*logic.Term
	for i, param := range u.ReflectionOf(ref.Func).Params {
		if param.Sort.Kind == typed.FuncKind {
			totals = append(totals, u.total(args[i].Term, args[i].Type.Sort, param.Sort))
		}
	}
	u.assume(u.b.Implies(u.b.And(totals...), u.equal(result.Term, definition(Terms(args)))))
}
