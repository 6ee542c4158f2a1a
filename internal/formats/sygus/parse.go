package sygus

import (
	"context"
	"maps"
	"slices"
	"strings"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
)

// A reader turns commands into a Problem.
type reader struct {
	*Problem
	ctx    context.Context
	locals map[string][]*logic.Term // the innermost binding is last
}

func newReader(ctx context.Context, p *Problem) *reader {
	return &reader{p, ctx, map[string][]*logic.Term{}}
}

// Parse reads a file. The problem is nil if there are diagnostics. Reading
// stops at the first fault, since a declaration that is missing makes nonsense
// of the rest.
// It returns only the cause if ctx ends.
func Parse(ctx context.Context, src *diag.Source) (_ *Problem, _ diag.List, err error) {
	defer halt.Catch(&err)
	p := &Problem{
		b: logic.NewBuilder(), globals: map[string]*definition{}, byFunc: map[*logic.Func]*function{},
		sorts: map[string]logic.Sort{"Int": logic.Int, "Bool": logic.Bool},
	}
	x := p.b.Var("x", logic.Int)
	p.globals["abs"] = &definition{
		spelling: "abs", params: []*logic.Term{x}, body: p.b.Ite(p.b.Ge(x, p.b.Int(0)), x, p.b.Neg(x)), closed: true, standIn: true,
	}
	if diagnostics := catch(func() { newReader(ctx, p).file(src) }); diagnostics != nil {
		return nil, diagnostics, nil
	}
	return p, nil, nil
}

func (r *reader) file(src *diag.Source) {
	commands := map[string]func(*sexpr){
		"set-logic": r.setLogic, "declare-var": r.declareVar, "declare-primed-var": r.declareVar,
		"define-sort": r.defineSort, "define-fun": r.defineFun, "synth-fun": r.synthFun, "synth-inv": r.synthFun,
		"constraint": r.constrain, "assume": r.constrain, "inv-constraint": r.invConstraint,
		"check-synth": func(e *sexpr) { operands(e, 0, ""); r.check = e.Span },
	}
	for _, e := range scan(r.ctx, src) {
		halt.Poll(r.ctx)
		switch name := e.head(); {
		case name == "":
			refuse(e.Span, "expected a command, such as `(constraint …)`")
		case slices.Contains([]string{"set-option", "set-options", "set-info", "set-feature"}, name):
			// These say nothing about which answers are right.
		case name == "exit" && r.check.Source != nil:
			return
		case commands[name] == nil:
			refuse(e.list[0].Span, "the command `%s` is not supported%s", name, hint(name, slices.Collect(maps.Keys(commands))))
		case r.check.Source != nil:
			refuse(e.list[0].Span, "`%s` after `check-synth` is not supported: a file holds one problem", name)
		default:
			commands[name](e)
		}
	}
	if r.check.Source == nil {
		end := len(strings.TrimRight(src.Text, "\n"))
		refuse(diag.Span{Source: src, Start: end, End: end}, "the file ends without `(check-synth)`")
	}
}

func hint(name string, known []string) string {
	if near := diag.Suggest(name, known); near != "" {
		return "; did you mean `" + near + "`?"
	}
	return ""
}

// operands returns what follows the head of a list, which must be n things.
func operands(e *sexpr, n int, usage string) []*sexpr {
	if len(e.list) != 1+n {
		refuse(e.Span, "expected `(%s)`", strings.TrimSpace(e.head()+" "+usage))
	}
	return e.list[1:]
}

func nameOf(e *sexpr) string {
	if e.kind != symbol {
		refuse(e.Span, "expected a name")
	}
	return e.text
}

func listOf(e *sexpr, what string) []*sexpr {
	if e.kind != list {
		refuse(e.Span, "expected %s in parentheses", what)
	}
	return e.list
}

func (r *reader) setLogic(e *sexpr) {
	name := operands(e, 1, "LIA")[0]
	if !slices.Contains([]string{"LIA", "CLIA", "QF_LIA", "Inv_LIA", "PBE_LIA", "ALL"}, nameOf(name)) {
		refuse(name.Span, "the logic `%s` is not supported: only linear integer arithmetic (`LIA`) is", name.text)
	}
}

func (r *reader) sort(e *sexpr) logic.Sort {
	sort, ok := r.sorts[e.text]
	if !ok || e.kind != symbol {
		const longest = 40
		refuse(e.Span, "the sort `%.*s` is not supported: only `Int` and `Bool` are", longest, e.Text())
	}
	return sort
}

func (r *reader) defineSort(e *sexpr) {
	if len(e.list) == 4 && e.list[2].kind == list && len(e.list[2].list) == 0 {
		e.list = slices.Delete(e.list, 2, 3)
	}
	args := operands(e, 2, "NAME SORT")
	if _, taken := r.sorts[nameOf(args[0])]; taken {
		refuse(args[0].Span, "the sort `%s` is already defined", args[0].text)
	}
	r.sorts[args[0].text] = r.sort(args[1])
}

func (r *reader) define(at *sexpr, name string, params []*logic.Term, body *logic.Term) {
	if d := r.globals[name]; d != nil && !d.standIn {
		refuse(at.Span, "`%s` is already declared", name)
	}
	if _, builtin := signatureOf(name); builtin {
		refuse(at.Span, "`%s` is built in, and cannot be declared", name)
	}
	if len(params) > 0 && slices.Contains([]string{"let", "!", "_", "forall", "exists"}, name) {
		refuse(at.Span, "`%s` is a reserved word, and cannot name a function", name)
	}
	subterms := logic.Subterms(body)
	r.spend(at, len(subterms))
	own := map[*logic.Term]bool{}
	for _, x := range params {
		own[x] = true
	}
	open := slices.ContainsFunc(subterms, func(t *logic.Term) bool { return t.Op == logic.OpApply && !own[t] })
	sameSort := func(x, y *logic.Term) bool { return x.Sort == y.Sort }
	if old := r.globals[name]; old != nil && old.inGrammar && (open || !sameSort(body, old.body) || !slices.EqualFunc(params, old.params, sameSort)) {
		refuse(at.Span, "`%s` cannot be declared here: a grammar has used the built-in one", name)
	}
	r.globals[name] = &definition{spelling: at.spelling(), params: params, body: body, cost: len(subterms), closed: !open}
}

func (r *reader) declareVar(e *sexpr) {
	args := operands(e, 2, "NAME SORT")
	name, sort := nameOf(args[0]), r.sort(args[1])
	r.define(args[0], name, nil, r.b.Var(args[0].spelling(), sort))
	if e.head() == "declare-primed-var" {
		r.define(args[0], name+"!", nil, r.b.Var(name+"!", sort))
	}
}

// params reads a list of names with sorts.
func (r *reader) params(e *sexpr) (names []string, vars []*logic.Term) {
	seen := map[string]bool{}
	for _, param := range listOf(e, "the parameters") {
		if len(param.list) != 2 {
			refuse(param.Span, "expected a parameter, such as `(x Int)`")
		}
		name := nameOf(param.list[0])
		if seen[name] {
			refuse(param.list[0].Span, "there are two parameters named `%s`", name)
		}
		seen[name] = true
		names, vars = append(names, name), append(vars, r.b.Var(param.list[0].spelling(), r.sort(param.list[1])))
	}
	return names, vars
}

func (r *reader) defineFun(e *sexpr) {
	args := operands(e, 4, "NAME (PARAMETERS) SORT BODY")
	names, params := r.params(args[1])
	unbind := r.bind(names, params)
	body := r.termOf(r.sort(args[2]), args[3])
	unbind()
	r.define(args[0], nameOf(args[0]), params, body)
}

func (r *reader) synthFun(e *sexpr) {
	args, result := e.list[1:], logic.Bool
	if e.head() == "synth-fun" {
		if len(args) < 3 {
			refuse(e.Span, "expected `(synth-fun NAME (PARAMETERS) SORT)`")
		}
		result, args = r.sort(args[2]), slices.Concat(args[:2], args[3:])
	} else if len(args) < 2 {
		refuse(e.Span, "expected `(synth-inv NAME (PARAMETERS))`")
	}
	f := &function{span: args[0].Span}
	f.names, f.params = r.params(args[1])
	for _, param := range args[1].list {
		f.places = append(f.places, param.list[0].Span)
	}
	sorts := xslices.Map(f.params, func(x *logic.Term) logic.Sort { return x.Sort })
	name := nameOf(args[0])
	f.Func = r.b.Func(args[0].spelling(), sorts, result)
	if len(args) > 2 {
		r.readGrammar(f, args[2:])
	}
	r.define(args[0], name, f.params, r.b.Apply(f.Func, f.params...))
	r.funcs, r.byFunc[f.Func] = append(r.funcs, f), f
}

func (r *reader) constrain(e *sexpr) {
	p := r.termOf(logic.Bool, operands(e, 1, "FORMULA")[0])
	if e.head() == "assume" {
		r.assumptions = append(r.assumptions, p)
	} else {
		r.constraints = append(r.constraints, constraint{p, e.Span})
	}
}

func (r *reader) invConstraint(e *sexpr) {
	args := operands(e, 4, "INVARIANT PRE TRANSITION POST")
	var now, next []*logic.Term
	for _, x := range r.global(args[0]).params {
		now, next = append(now, r.b.Var(x.Func.Name, x.Sort)), append(next, r.b.Var(x.Func.Name+"!", x.Sort))
	}
	holds := func(name *sexpr, state []*logic.Term) *logic.Term {
		r.global(name)
		p := r.apply(name, state, slices.Repeat([]*sexpr{name}, len(state)))
		expectSort(name, p, logic.Bool)
		return p
	}
	b, invariant := r.b, holds(args[0], now)
	for i, p := range []*logic.Term{
		b.Implies(holds(args[1], now), invariant),
		b.Implies(b.And(invariant, holds(args[2], slices.Concat(now, next))), holds(args[0], next)),
		b.Implies(invariant, holds(args[3], now)),
	} {
		r.constraints = append(r.constraints, constraint{p, args[1+i].Span})
	}
}
