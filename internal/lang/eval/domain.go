package eval

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Domain is what the form of a quantifier without a set tells of the values to try it on.
type Domain struct {
	// All is set if the sort has only a few values, and lists them.
	All []typed.Expr
	// Low and High are set if no integer outside them matters, the bounds included.
	Low, High typed.Expr
	// Seen is set otherwise: the literals and the free variables of the body. The
	// values in and around theirs may settle the quantifier, but do not exhaust it.
	Seen []typed.Expr
}

// Terms returns those whose values give the domain.
func (d Domain) Terms() []typed.Expr {
	if d.Low != nil {
		return []typed.Expr{d.Low, d.High}
	}
	return slices.Concat(d.All, d.Seen)
}

// Exhaustive reports whether the values are all that matter.
func (d Domain) Exhaustive() bool { return d.All != nil || d.Low != nil }

// DomainOf returns the domain of a quantifier that has no set.
func DomainOf(q *typed.Quantified) (d Domain) {
	if d.All = allValues(q.Var.Sort); d.All != nil {
		return d
	}
	free := typed.Free(q)
	isBound := func(e typed.Expr) bool {
		ref, ok := e.(*typed.VarRef)
		return ok && !slices.Contains(free, ref)
	}
	below := orderings(q)
	if d.Low, d.High = limitOf(q.Var, 0, below, isBound), limitOf(q.Var, 1, below, isBound); d.Low != nil && d.High != nil {
		return d
	}
	var seen []typed.Expr
	typed.Walk(q.Body, func(e typed.Expr) bool {
		switch e.(type) {
		case *typed.VarRef, *typed.IntLit, *typed.StringLit:
			if !isBound(e) && e.SortOf().Kind != typed.FuncKind {
				seen = append(seen, e)
			}
		}
		return true
	})
	return Domain{Seen: seen}
}

// allValues lists the booleans, or the constructors of an enumeration.
func allValues(s *typed.Sort) []typed.Expr {
	node := typed.Node{Sort: s}
	switch {
	case s.Kind == typed.BoolKind:
		return []typed.Expr{&typed.BoolLit{Node: node}, &typed.BoolLit{Node: node, Value: true}}
	case s.Kind == typed.DataKind && len(s.Data.Fields()) == 0:
		return xslices.Map(s.Data.Ctors, func(ctor *typed.Ctor) typed.Expr { return &typed.Construct{Node: node, Ctor: ctor} })
	}
	return nil
}

// orderings returns pairs of integers, the first at most the second, from the
// conditions at the start of a quantifier's body and of the quantifiers just inside it.
func orderings(q *typed.Quantified) (below [][2]typed.Expr) {
	for body := q.Body; body != nil; {
		var conditions typed.Expr
		switch e := body.(type) {
		case *typed.Quantified:
			if body = nil; e.Exists == q.Exists {
				body = e.Body
			}
		case *typed.Prim:
			if body = nil; q.Exists && e.Op == syntax.And {
				conditions, body = e, e.Args[1]
			} else if !q.Exists && e.Op == syntax.Implies {
				conditions, body = e.Args[0], e.Args[1]
			}
		default:
			body = nil
		}
		for _, condition := range typed.Conjuncts(conditions) {
			switch e, _ := condition.(*typed.Prim); {
			case e == nil || e.Args[0].SortOf().Kind != typed.IntKind:
			case e.Op == syntax.Le || e.Op == syntax.Lt:
				below = append(below, [2]typed.Expr{e.Args[0], e.Args[1]})
			case e.Op == syntax.Ge || e.Op == syntax.Gt:
				below = append(below, [2]typed.Expr{e.Args[1], e.Args[0]})
			}
		}
	}
	return below
}

// limitOf follows pairs from v toward one side, until it comes to a term with no bound variable.
func limitOf(v *typed.Var, side int, below [][2]typed.Expr, isBound func(typed.Expr) bool) typed.Expr {
	for i, todo := 0, []*typed.Var{v}; i < len(todo); i++ {
		for _, pair := range below {
			switch other := pair[side]; {
			case !typed.Is(pair[1-side], todo[i]):
			case !typed.Any(other, isBound):
				return other
			case isBound(other) && !slices.Contains(todo, other.(*typed.VarRef).Var):
				todo = append(todo, other.(*typed.VarRef).Var)
			}
		}
	}
	return nil
}
