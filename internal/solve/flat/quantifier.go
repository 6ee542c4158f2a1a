package flat

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/linear"
)

// mostCases bounds the combinations of tags and booleans that one quantifier is expanded to.
const mostCases = 1024

// quantified eliminates a quantifier.
func (tr *Translator) quantified(e *typed.Quantified) *Value {
	b := tr.B
	// some is true of the values that settle the quantifier.
	some := func(v *Value) *logic.Term {
		tr.Env[e.Var] = v
		if body := tr.Term(e.Body); body != nil {
			return b.Eq(body, b.Bool(e.Exists))
		}
		return nil
	}
	var exists *logic.Term
	if e.Set != nil {
		members := tr.members(e.Set)
		cases := xslices.Map(members, some)
		if members == nil || slices.Contains(cases, nil) {
			return nil
		}
		exists = b.Or(cases...)
	} else if e.Var.Sort.Polymorphic() {
		return nil // in a measure that is inlined, the variable may stand for any sort
	} else if v := tr.Declare(e.Var.Sort); v != nil {
		valid, ok := Formulas(tr.Facts(typed.Plain(e.Var.Sort), v))
		if p := some(v); ok && p != nil {
			exists = tr.exists(Terms(v), b.And(append(valid, p)...))
		}
	}
	if exists == nil {
		return nil
	}
	return Scalar(linear.New(b).Simplify(b.Eq(exists, b.Bool(e.Exists))))
}

// exists returns a formula without vars that holds just where p holds for some values of them, or nil.
func (tr *Translator) exists(vars []*logic.Term, p *logic.Term) *logic.Term {
	b, algebra := tr.B, linear.New(tr.B)
	if slices.ContainsFunc(logic.Subterms(p), func(t *logic.Term) bool {
		return t.Op == logic.OpApply && slices.ContainsFunc(logic.Vars(t.Args...), func(x *logic.Term) bool { return slices.Contains(vars, x) })
	}) {
		return nil // an example that calls the function on all of them
	}
	var numbers []*logic.Term
	cases := 1
	for _, x := range vars {
		values := tr.Tags(x)
		switch {
		case !slices.Contains(logic.Vars(p), x):
			continue
		case x.Sort == logic.Bool:
			values = []*logic.Term{b.True(), b.False()}
		case tr.sorts[x] == nil:
			numbers = append(numbers, x)
			continue
		}
		if cases *= len(values); cases == 0 || cases > mostCases {
			return nil
		}
		p = b.Or(xslices.Map(values, func(v *logic.Term) *logic.Term { return b.Subst(p, map[*logic.Term]*logic.Term{x: v}) })...)
	}
	if p = algebra.Simplify(p); numbers == nil {
		return p
	}
	// One elimination after another multiplies the formula, where the solver finds the few instances that matter.
	if len(numbers) == 1 {
		if q := algebra.Eliminate(numbers[0], p); q != nil {
			return q
		}
	}
	if none := tr.ForAll(numbers, b.Not(p)); none != nil {
		return b.Not(none)
	}
	for _, x := range numbers {
		if p = algebra.Eliminate(x, p); p == nil {
			break
		}
	}
	return p
}
