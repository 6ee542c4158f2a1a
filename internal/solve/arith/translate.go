package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/linear"
)

// A value is an integer or a boolean as one term, or a tuple as those of its parts.
type value = []*logic.Term

// mostExpansions bounds the work of inlining measures, which can be exponential.
const mostExpansions = 1 << 20

// A translator turns typed formulas into terms. What lies outside linear
// arithmetic makes it give nil.
type translator struct {
	b    *logic.Builder
	env  map[*typed.Var]value
	work int

	// call, if set, translates an application of a top-level function.
	call func(f *typed.Func, args value) value
	// inlined, if set, is shown each measure's call with its value, and may give another term for it.
	inlined func(m *typed.Measure, args []value, v value) value
}

// flatten returns the sorts of the terms in a value, or nil if there can be none.
func flatten(s *typed.Sort) []logic.Sort {
	switch {
	case s.Kind == typed.IntKind:
		return []logic.Sort{logic.Int}
	case s.Kind == typed.BoolKind:
		return []logic.Sort{logic.Bool}
	case !s.IsTuple():
		return nil
	}
	var sorts []logic.Sort
	for _, arg := range s.Args {
		part := flatten(arg)
		if part == nil {
			return nil
		}
		sorts = append(sorts, part...)
	}
	return sorts
}

// parts cuts the value of a tuple into those of its parts.
func parts[T any](s *typed.Sort, whole []T) [][]T {
	cut := make([][]T, len(s.Args))
	for i, arg := range s.Args {
		n := len(flatten(arg))
		cut[i], whole = whole[:n], whole[n:]
	}
	return cut
}

// bind gives v to the names of a type and of its parts, and returns the
// conjuncts of their refinements.
func (tr *translator) bind(t *typed.Type, v value) []typed.Expr {
	tr.env[t.Self] = v
	var conjuncts []typed.Expr
	if t.Sort.IsTuple() {
		for i, part := range parts(t.Sort, v) {
			conjuncts = append(conjuncts, tr.bind(t.Args[i], part)...)
		}
	}
	return append(conjuncts, typed.Conjuncts(t.Where)...)
}

// all returns the terms of some expressions in a row, or nil if one has none.
func (tr *translator) all(exprs []typed.Expr) value {
	terms := value{}
	for _, e := range exprs {
		v := tr.expr(e)
		if v == nil {
			return nil
		}
		terms = append(terms, v...)
	}
	return terms
}

func (tr *translator) expr(e typed.Expr) value {
	if tr.work++; tr.work > mostExpansions {
		return nil
	}
	switch e := e.(type) {
	case *typed.IntLit:
		return value{tr.b.BigInt(e.Value)}
	case *typed.BoolLit:
		return value{tr.b.Bool(e.Value)}
	case *typed.VarRef:
		return tr.env[e.Var]
	case *typed.Annot:
		return tr.expr(e.X)
	case *typed.Prim:
		return tr.prim(e)
	case *typed.MeasureCall:
		return tr.inline(e)
	case *typed.Construct:
		if e.Sort.IsTuple() {
			return tr.all(e.Args)
		}
	case *typed.If:
		if v := tr.all(typed.Children(e)); v != nil {
			n := len(v) / 2
			return tr.choose(v[0], v[1:1+n], v[1+n:])
		}
	case *typed.Let:
		if tr.env[e.Var] = tr.expr(e.Value); tr.env[e.Var] != nil {
			return tr.expr(e.Body)
		}
	case *typed.Match:
		if v := tr.expr(e.Subject); v != nil {
			return tr.cases(e.Arms, v)
		}
	case *typed.Quantified:
		return tr.quantified(e)
	case *typed.FuncRef:
		return tr.apply(e, nil)
	case *typed.Apply:
		if f, ok := e.Fn.(*typed.FuncRef); ok && e.Sort.Kind != typed.FuncKind {
			return tr.apply(f, e.Args)
		}
	}
	return nil
}

func (tr *translator) choose(cond *logic.Term, yes, no value) value {
	chosen := make(value, len(yes))
	for i := range chosen {
		chosen[i] = tr.b.Ite(cond, yes[i], no[i])
	}
	return chosen
}

// cases translates the arms of a match. The checker sees to it that the last one fits what is left.
func (tr *translator) cases(arms []*typed.Arm, subject value) value {
	fits := tr.match(arms[0].Pattern, subject)
	if fits == nil {
		return nil
	}
	first := tr.expr(arms[0].Body)
	if first == nil || fits.IsTrue() || len(arms) == 1 {
		return first
	}
	if rest := tr.cases(arms[1:], subject); rest != nil {
		return tr.choose(fits, first, rest)
	}
	return nil
}

// match binds the variables of a pattern, and returns the formula that v fits it, or nil.
func (tr *translator) match(p *typed.Pattern, v value) *logic.Term {
	switch {
	case p.Lit == nil && p.Ctor == nil:
		tr.env[p.Var] = v
		return tr.b.True()
	case len(flatten(p.Sort)) != len(v):
		return nil
	case p.Lit != nil:
		return tr.b.Eq(v[0], tr.expr(p.Lit)[0])
	}
	var tests []*logic.Term
	for i, part := range parts(p.Sort, v) {
		if tests = append(tests, tr.match(p.Args[i], part)); tests[i] == nil {
			return nil
		}
	}
	return tr.b.And(tests...)
}

// quantified eliminates a quantifier.
func (tr *translator) quantified(e *typed.Quantified) value {
	xs := tr.declare(e.Var.Sort)
	if tr.env[e.Var] = xs; xs == nil || e.Set != nil {
		return nil
	}
	body := tr.expr(e.Body)
	if body == nil {
		return nil
	}
	b, algebra := tr.b, linear.New(tr.b)
	some := algebra.Simplify(b.Eq(body[0], b.Bool(e.Exists)))
	for _, x := range xs {
		if x.Sort == logic.Bool {
			some = b.Or(b.Subst(some, logic.Pairs(value{x}, value{b.True()})), b.Subst(some, logic.Pairs(value{x}, value{b.False()})))
		} else if some = algebra.Eliminate(x, some); some == nil {
			return nil
		}
	}
	return value{algebra.Simplify(b.Eq(some, b.Bool(e.Exists)))}
}

func (tr *translator) declare(s *typed.Sort) (v value) {
	for _, sort := range flatten(s) {
		v = append(v, tr.b.Var("x", sort))
	}
	return v
}

func (tr *translator) apply(f *typed.FuncRef, args []typed.Expr) value {
	v := tr.all(args)
	switch {
	case v == nil:
		return nil
	case f.Func.Origin == typed.Prelude && len(args) == 1:
		return tr.builtin(f.Func.Name, args[0].SortOf(), v)
	case tr.call != nil:
		return tr.call(f.Func, v)
	}
	return nil
}

// builtin applies the prelude's fst, snd or not.
func (tr *translator) builtin(name string, s *typed.Sort, arg value) value {
	if name == "not" {
		return value{tr.b.Not(arg[0])}
	}
	if i := slices.Index([]string{"fst", "snd"}, name); i >= 0 && len(flatten(s)) == len(arg) {
		return parts(s, arg)[i]
	}
	return nil
}

func (tr *translator) inline(e *typed.MeasureCall) value {
	m := e.Measure
	if m.Body == nil || m.Group != nil {
		return nil
	}
	args := make([]value, len(e.Args))
	for i, arg := range e.Args {
		if args[i] = tr.expr(arg); args[i] == nil {
			return nil
		}
	}
	if m.Origin == typed.Prelude && len(args) == 1 && m.Params[0].Sort.IsTuple() {
		return tr.builtin(m.Name, e.Args[0].SortOf(), args[0])
	}
	for i, param := range m.Params {
		if param.Sort.IsTuple() && flatten(param.Sort) == nil {
			return nil
		}
		tr.bind(param, args[i])
	}
	v := tr.expr(m.Body)
	if v != nil && tr.inlined != nil {
		return tr.inlined(m, args, v)
	}
	return v
}

func (tr *translator) prim(e *typed.Prim) value {
	b, v := tr.b, tr.all(e.Args)
	switch {
	case v == nil:
		return nil
	case e.Op == syntax.Eq || e.Op == syntax.Ne:
		equal := make(value, len(v)/2)
		for i := range equal {
			equal[i] = b.Eq(v[i], v[len(equal)+i])
		}
		return value{b.Eq(b.And(equal...), b.Bool(e.Op == syntax.Eq))}
	case e.Op.IsComparison() && (len(v) > 2 || v[0].Sort != logic.Int):
		return nil // an order on other values than integers
	}
	return value{b.Operate(e.Op, v[0], v[len(v)-1])}
}
