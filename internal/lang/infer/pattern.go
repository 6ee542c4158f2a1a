package infer

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

func (c *inferrer) match(span diag.Span, subject typed.Expr, arms []*syntax.Arm, want expect) typed.Expr {
	x := &typed.Match{Node: typed.Node{Span: span, Sort: want.sort}, Subject: subject}
	if len(arms) == 0 {
		return x
	}
	matched := expect{sort: subject.SortOf(), why: "the value that is matched has that type", span: subject.At()}
	later := c.afterBranch(want, arms[0].Body)
	outer, fork := c.at, c.fork()
	for _, arm := range arms {
		pattern := c.pattern(arm.Pattern, matched, outer.env.height())
		x.Arms = append(x.Arms, &typed.Arm{Span: arm.Span, Pattern: pattern, Body: c.check(arm.Body, want)})
		c.endBranch(&fork, arm.Body.At())
		c.at, want = outer, later
	}
	c.join(fork)
	return x
}

// pattern infers a pattern and brings its variables into scope. The bindings
// deeper than base are those of the whole pattern that it is part of.
func (c *inferrer) pattern(p syntax.Pattern, want expect, base int) *typed.Pattern {
	result := &typed.Pattern{Node: typed.Node{Span: p.At(), Sort: want.sort}}
	var args []syntax.Pattern
	switch p := p.(type) {
	case *syntax.WildPattern:
		result.Var = &typed.Var{Span: p.Span, Sort: want.sort}
		return result
	case *syntax.LitPattern:
		result.Var, result.Lit = &typed.Var{Span: p.Span, Sort: want.sort}, c.check(p.Lit, want)
		return result
	case *syntax.ListPattern:
		return c.listPattern(p, want, base)
	case *syntax.VarPattern:
		if c.lookup(p.Text).height() > base {
			c.errorf(p.Span, "`%s` is bound twice in this pattern", p.Text)
		}
		result.Var = c.newVar(p.Name, want.sort)
		c.bindVar(result.Var)
		return result
	case *syntax.TuplePattern:
		result.Ctor, args = typed.Tuple(len(p.Parts)).Ctors[0], p.Parts
	case *syntax.CtorPattern:
		result.Ctor, args = c.ctor(p.Name), p.Args
		if ctor := result.Ctor; ctor != nil && len(args) != len(ctor.Fields) {
			c.wrongCount(p.Span, ctor.Name, len(ctor.Fields), "field", len(args)).note("note", "it is declared here", ctor.Span)
			result.Ctor = nil
		}
	}
	var fields []*typed.Sort
	if result.Ctor != nil {
		var s *typed.Sort
		fields, s = c.instantiateCtor(p.At(), result.Ctor)
		c.require(p.At(), s, want)
	}
	for i, arg := range args {
		field := expect{why: "the field has that type"}
		if fields != nil {
			field.sort = fields[i]
		} else {
			field.sort = c.fresh()
		}
		result.Args = append(result.Args, c.pattern(arg, field, base))
	}
	return result
}
