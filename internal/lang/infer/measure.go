package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A measure is one that is being inferred.
type measure struct {
	decl      *typed.Decl
	typeVars  *typeVars
	annotated bool // all its types are written, so its sort is known before its body
	started   bool
	done      bool
	calls     []*typed.Measure     // in its signature too
	ownCalls  []*typed.MeasureCall // those made before it was generalized
}

// measureSorts reads a measure's signature for its sorts.
func (c *inferrer) measureSorts(d *typed.Decl) {
	decl := d.Syntax.(*syntax.MeasureDecl)
	m := &measure{decl: d, typeVars: &typeVars{mode: rigidVars}, annotated: allAnnotated(decl.Params)}
	c.measures[d.Measure] = m
	c.measureSignature(m)
}

func allAnnotated(params []*syntax.Param) bool {
	return !slices.ContainsFunc(params, func(p *syntax.Param) bool {
		return slices.ContainsFunc(p.Fields, func(f syntax.Field) bool { return f.Type == nil })
	})
}

// measureSignature reads a measure's signature and leaves its parameters in scope.
func (c *inferrer) measureSignature(m *measure) {
	decl, result := m.decl.Syntax.(*syntax.MeasureDecl), m.decl.Measure
	c.unit = c.units[m.decl]
	c.at = frame{scope: m.decl.Home, typeVars: m.typeVars, sets: true, measure: m}
	var params []*typed.Type
	for _, p := range decl.Params {
		params = append(params, c.param(p))
	}
	t := c.typ(decl.Result)
	// A formula of the signature may have called the measure at the sorts of
	// the first reading.
	for i, first := range result.Params {
		c.require(params[i].Span, params[i].Sort, expect{sort: first.Sort})
	}
	result.Params, result.Result, result.TypeVars = params, t, m.typeVars.declared
}

// measureBody finishes a measure. One whose sort depends on its body is
// finished when it is first called.
func (c *inferrer) measureBody(m *measure) {
	if m.started {
		return
	}
	m.started = true
	at, u, expansions := c.at, c.unit, c.expansions
	defer func() { c.at, c.unit, c.expansions = at, u, expansions }()
	c.expansions = 0
	decl, result := m.decl.Syntax.(*syntax.MeasureDecl), m.decl.Measure
	c.measureSignature(m)
	m.typeVars.mode = flexibleVars
	result.Decreases = c.decreases(decl.Decreases)
	if decl.Body != nil {
		result.Body = c.formula(decl.Body, resultOf(result.Name, result.Result))
	}
	if !m.annotated {
		result.TypeVars = c.generalize(decl.Name.Span, topLevel-1, result.TypeVars, append(sortsOf(result.Params), result.Result.Sort)...)
	}
	for _, call := range m.ownCalls {
		call.Inst = identity(result.TypeVars)
	}
	m.done = true
}

func (c *inferrer) decreases(terms []syntax.Expr) []typed.Expr {
	var result []typed.Expr
	for _, term := range terms {
		x := c.formula(term, expect{sort: c.fresh()})
		if kind := c.find(x.SortOf()).Kind; kind == typed.BoolKind || kind == typed.FuncKind || kind == typed.SetKind {
			c.errorf(term.At(), "expected an `int` or a datatype to decrease, found `%s`", c.showOne(x.SortOf()))
		}
		result = append(result, x)
	}
	return result
}

func (c *inferrer) callMeasure(span diag.Span, name syntax.Name, d *typed.Decl, args []syntax.Expr) typed.Expr {
	callee := d.Measure
	if len(args) != len(callee.Params) {
		c.wrongCount(span, name.Text, len(callee.Params), "argument", len(args)).note("note", "the measure is declared here", d.Span)
		return c.invalid(span)
	}
	if caller := c.at.measure; caller != nil {
		caller.calls = append(caller.calls, callee)
	}
	call := &typed.MeasureCall{Measure: callee}
	vars := callee.TypeVars
	if m := c.measures[callee]; m != nil && !m.annotated {
		c.measureBody(m)
		switch vars = callee.TypeVars; {
		case m.done:
		case m == c.at.measure:
			m.ownCalls, vars = append(m.ownCalls, call), nil
		default:
			c.errorf(name.Span, "`%s` is mutually recursive, so each of its parameters needs a type", name.Text)
			return c.invalid(span)
		}
	}
	call.Inst = c.instantiate(name.Span, name.Text, vars)
	for i, arg := range args {
		param := callee.Params[i]
		call.Args = append(call.Args, c.check(arg, argumentOf(name.Text, c.subst(param.Sort, vars, call.Inst), param.Span)))
	}
	call.Node = typed.Node{Span: span, Sort: c.subst(callee.Result.Sort, vars, call.Inst)}
	return call
}

// measureGroups finds the recursive groups among a file's measures.
func (c *inferrer) measureGroups(decls []*typed.Decl) {
	all := make([]*typed.Measure, len(decls))
	for i, d := range decls {
		all[i] = d.Measure
	}
	for _, g := range groupsOf(all, func(m *typed.Measure) []*typed.Measure { return c.measures[m].calls }) {
		for _, m := range g.members {
			if g.recursive {
				m.Group = g.members
			}
		}
	}
}
