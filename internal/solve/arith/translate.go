package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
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
			for i := range n {
				v[1+i] = tr.b.Ite(v[0], v[1+i], v[1+n+i])
			}
			return v[1 : 1+n]
		}
	case *typed.Let:
		if tr.env[e.Var] = tr.expr(e.Value); tr.env[e.Var] != nil {
			return tr.expr(e.Body)
		}
	case *typed.Match:
		if v := tr.expr(e.Subject); v != nil && tr.match(e.Arms[0].Pattern, e.Subject.SortOf(), v) {
			return tr.expr(e.Arms[0].Body)
		}
	case *typed.FuncRef:
		return tr.apply(e, nil)
	case *typed.Apply:
		if f, ok := e.Fn.(*typed.FuncRef); ok && e.Sort.Kind != typed.FuncKind {
			return tr.apply(f, e.Args)
		}
	}
	return nil
}

func (tr *translator) match(p *typed.Pattern, s *typed.Sort, v value) bool {
	if p.Ctor == nil {
		tr.env[p.Var] = v
		return true
	}
	if len(flatten(s)) != len(v) {
		return false
	}
	for i, part := range parts(s, v) {
		if !tr.match(p.Args[i], s.Args[i], part) {
			return false
		}
	}
	return true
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
	if m.Origin == typed.Prelude {
		return tr.builtin(m.Name, e.Args[0].SortOf(), args[0])
	}
	for i, param := range m.Params {
		if param.Sort.IsTuple() && flatten(param.Sort) == nil {
			return nil
		}
		tr.bind(param, args[i])
	}
	return tr.expr(m.Body)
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
