package sygus

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
)

// clauses returns the constraints, under the assumptions, cut into as many
// separate formulas as can be had without multiplying anything out. The finer
// they are, the more of them call each function at a single place, or have the
// form of a Horn clause.
func (p *Problem) clauses() []constraint {
	c := cutter{Problem: p, hasCall: map[*logic.Term]bool{}}
	var clauses []constraint
	seen := map[*logic.Term]bool{}
	given := p.b.And(p.assumptions...)
	for _, whole := range p.constraints {
		c.budget = 1 << 14
		for _, literals := range c.cut(p.b.Implies(given, whole.formula)) {
			if clause := c.asExample(literals); !clause.IsTrue() && !seen[clause] {
				seen[clause], clauses = true, append(clauses, constraint{clause, whole.span})
			}
		}
	}
	return clauses
}

type cutter struct {
	*Problem
	hasCall map[*logic.Term]bool
	budget  int // against subformulas that are shared exponentially often
}

func (c *cutter) mentionsCall(t *logic.Term) bool {
	has, ok := c.hasCall[t]
	if !ok {
		has = c.function(t) != nil || slices.ContainsFunc(t.Args, c.mentionsCall)
		c.hasCall[t] = has
	}
	return has
}

// cut returns disjunctions whose conjunction is p.
func (c *cutter) cut(p *logic.Term) [][]*logic.Term {
	b, whole := c.b, [][]*logic.Term{{p}}
	if c.budget--; c.budget < 0 || !c.mentionsCall(p) {
		return whole
	}
	op, args := p.Op, p.Args
	if op == logic.OpNot && (args[0].Op == logic.OpAnd || args[0].Op == logic.OpOr) {
		op, args = logic.OpAnd+logic.OpOr-args[0].Op, xslices.Map(args[0].Args, b.Not)
	}
	switch op {
	case logic.OpIte:
		return slices.Concat(c.cut(b.Implies(args[0], args[1])), c.cut(b.Or(args[0], args[2])))
	case logic.OpAnd:
		var all [][]*logic.Term
		for _, arg := range args {
			all = append(all, c.cut(arg)...)
		}
		return all
	case logic.OpOr:
		var common []*logic.Term
		several := [][]*logic.Term{nil}
		for _, arg := range args {
			switch parts := c.cut(arg); {
			case len(parts) == 1:
				common = append(common, parts[0]...)
			case len(several) > 1:
				return whole
			default:
				several = parts
			}
		}
		for i, literals := range several {
			several[i] = slices.Concat(common, literals)
		}
		return several
	}
	return whole
}

// asExample returns a disjunction as one formula. If its premises give every
// variable a value, as in x = 1 => f(x) = 2, the formula has the values instead.
func (c *cutter) asExample(literals []*logic.Term) *logic.Term {
	clause, values := c.b.Or(literals...), map[*logic.Term]*logic.Term{}
	for _, l := range literals {
		for _, premise := range logic.Conjuncts(c.b.Not(l)) {
			switch {
			case c.mentionsCall(premise):
			case premise.IsVar():
				values[premise] = c.b.True()
			case premise.Op == logic.OpNot && premise.Args[0].IsVar():
				values[premise.Args[0]] = c.b.False()
			case premise.Op == logic.OpEq && premise.Args[0].IsVar() && premise.Args[1].IsValue():
				values[premise.Args[0]] = premise.Args[1]
			}
		}
	}
	if example := c.b.Subst(clause, values); c.mentionsCall(example) && len(c.vars(example)) == 0 {
		return example
	}
	return clause
}
