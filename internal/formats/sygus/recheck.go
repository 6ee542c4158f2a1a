package sygus

import (
	"context"
	"errors"
	"slices"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/arith"
	"yilsynth/smt"
)

// A gaveUp is the solver's reason for not deciding a query.
type gaveUp string

func (g gaveUp) Error() string { return "the solver gave up: " + string(g) }

// recheck reads a response as a user's own checker would, and returns the
// number of atoms in each body if it is right. It relies on the reader and the
// solver, and on nothing that had a part in finding the answer.
func (p *Problem) recheck(ctx context.Context, z3 *smt.Context, response string) (sizes []int, err error) {
	defer halt.Catch(&err)
	bodies := answer{}
	if refused := catch(func() {
		forms := scan(ctx, diag.NewSource("response", response))
		if len(forms) != 1 || len(forms[0].list) != len(p.funcs) {
			refuse(diag.Span{}, "it does not have one definition for each function")
		}
		for i, f := range p.funcs {
			body := p.readDefinition(ctx, f, forms[0].list[i])
			sizes = append(sizes, body.atoms())
			bodies[f] = p.readBody(ctx, f, body)
		}
	}); refused != nil {
		return nil, errors.New(refused[0].Message)
	}
	demands := xslices.Map(p.constraints, func(c constraint) *logic.Term { return c.formula })
	inline := p.inliner(bodies)
	given, claim := inline(p.b.And(p.assumptions...)), inline(p.b.And(demands...))
	solver := z3.NewSolver(p.b, arith.OptionsFor(given, claim))
	defer solver.Close()
	solver.Assert(given)
	// One conjunct at a time is much easier for the solver than all at once.
	for _, goal := range logic.Conjuncts(claim) {
		switch solver.Valid(ctx, goal) {
		case smt.Invalid:
			return nil, errors.New("it breaks a constraint")
		case smt.Undecided:
			return nil, gaveUp(solver.Reason())
		}
	}
	return sizes, nil
}

// readDefinition checks that e defines f with its signature, and returns the body.
func (p *Problem) readDefinition(ctx context.Context, f *function, e *sexpr) *sexpr {
	r, args := newReader(ctx, p), operands(e, 4, "NAME (PARAMETERS) SORT BODY")
	names, params := r.params(args[1])
	sameSorts := slices.EqualFunc(params, f.Params, func(x *logic.Term, sort logic.Sort) bool { return x.Sort == sort })
	if e.head() != "define-fun" || args[0].spelling() != f.Name || !slices.Equal(names, f.names) || !sameSorts || r.sort(args[2]) != f.Result {
		refuse(e.Span, "`%s` has the wrong signature", f.Name)
	}
	return args[3]
}

func (p *Problem) readBody(ctx context.Context, f *function, body *sexpr) *logic.Term {
	r := newReader(ctx, p)
	r.work = 0
	r.bind(f.names, f.params)
	t := r.termOf(f.Result, body)
	for _, sub := range logic.Subterms(t) {
		if sub.Op == logic.OpApply && !slices.Contains(f.params, sub) {
			refuse(body.Span, "`%s` depends on `%s`", f.Name, sub.Func.Name)
		}
	}
	if f.rules != nil {
		if d := (deriver{r, f, map[derivation]bool{}}); !d.derives(f.rules[0], body, nil) {
			refuse(body.Span, "`%s` is outside its grammar", f.Name)
		}
	}
	return t
}

// A deriver decides whether a grammar, as the file spells it, derives a text.
type deriver struct {
	*reader
	f     *function
	known map[derivation]bool
}

type derivation struct {
	nonterminal string
	e           *sexpr
}

// derives does not pass again through the nonterminals in chain, which have
// led here without consuming any of e.
func (d deriver) derives(rule writtenRule, e *sexpr, chain []string) bool {
	halt.Poll(d.ctx)
	key := derivation{rule.name, e}
	result, ok := d.known[key]
	if ok || slices.Contains(chain, rule.name) {
		return result
	}
	result = slices.ContainsFunc(rule.productions, func(p *sexpr) bool { return d.matches(p, e, append(chain, rule.name)) })
	if chain == nil {
		d.known[key] = result
	}
	return result
}

func (d deriver) matches(production, e *sexpr, chain []string) bool {
	if i := slices.IndexFunc(d.f.rules, func(rule writtenRule) bool { return production.is(rule.name) }); i >= 0 {
		return d.derives(d.f.rules[i], e, chain)
	}
	switch head := production.head(); {
	case production.kind != list:
		return production.kind == e.kind && (production.text == e.text || e.kind == numeral && d.term(production) == d.term(e))
	case head == "Constant":
		return (e.kind == numeral || isNegativeLiteral(e) || e.is("true") || e.is("false")) && d.hasSort(e, production)
	case isVariableClass(head):
		return slices.ContainsFunc(d.f.names, e.is) && d.hasSort(e, production)
	}
	return production.head() == e.head() && slices.EqualFunc(production.list[1:], e.list[1:], func(p, e *sexpr) bool { return d.matches(p, e, nil) })
}

// hasSort reports whether e has the sort that a production such as (Constant Int) names.
func (d deriver) hasSort(e, class *sexpr) bool { return d.term(e).Sort == d.sort(class.list[1]) }
