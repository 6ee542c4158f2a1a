package infer

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// law adds a law to the program, unless it has errors.
func (c *inferrer) law(scope *typed.Scope, decl *syntax.LawDecl) {
	d := c.lateDecl(scope, decl, decl.Name)
	if c.lateMeasures(d) {
		for _, param := range d.Measure.Params[:min(len(d.Measure.Params), maxOpened)] {
			d.Measure.Body = opened(param.Self, param, d.Measure.Body)
		}
		c.program.Laws = append(c.program.Laws, &typed.Law{Measure: d.Measure, Home: scope})
	}
}

// maxOpened bounds the parameters whose cases multiply.
const maxOpened = 6

// opened returns a body inside a match on v, if v has a type such as `Option nat`,
// of which a proof learns only by a match, and has no recursion to follow.
func opened(v *typed.Var, t *typed.Type, body typed.Expr) typed.Expr {
	data, span := t.Sort.Data, body.At()
	recurs := func(field *typed.Type) bool {
		return field.Sort.AnyDeep(func(s *typed.Sort) bool { return s.Data == data })
	}
	if data == nil || data.IsTuple() || !slices.ContainsFunc(t.Args, (*typed.Type).Refined) || slices.ContainsFunc(data.Fields(), recurs) {
		return body
	}
	node := typed.Node{Span: span, Sort: t.Sort}
	match := &typed.Match{Node: typed.Node{Span: span, Sort: typed.Bool}, Subject: &typed.VarRef{Node: node, Var: v}}
	for _, ctor := range data.Ctors {
		pattern := &typed.Pattern{Node: node, Ctor: ctor}
		for _, sort := range ctor.FieldSorts(t.Sort) {
			pattern.Args = append(pattern.Args, &typed.Pattern{Node: typed.Node{Span: span, Sort: sort}, Var: &typed.Var{Span: span, Sort: sort}})
		}
		match.Arms = append(match.Arms, &typed.Arm{Span: span, Pattern: pattern, Body: body})
	}
	return match
}

// lawResult returns the type of a boolean that can exist only if a law holds.
func (c *inferrer) lawResult(m *measure, decl *syntax.LawDecl) *typed.Type {
	t := typed.Plain(typed.Bool)
	if t.Span = decl.Formula.At(); !c.sortsOnly {
		m.typeVars.mode = flexibleVars
		t.Where = c.formula(decl.Formula, expect{sort: typed.Bool, why: "a law is a condition"})
	}
	return t
}

// Lemma reads the text of one measure, and leaves p as it is. It adds the measure
// to a scope of p's, which the caller must have copied. It returns nil if the text
// is anything else, has no body or has errors.
func Lemma(p *typed.Program, late Late, scope *typed.Scope, text string) *typed.Measure {
	file, failures := syntax.Parse(diag.NewSource("lemma", text))
	if len(failures) > 0 || len(file.Decls) != 1 {
		return nil
	}
	decl, ok := file.Decls[0].(*syntax.MeasureDecl)
	if !ok || decl.Body == nil {
		return nil
	}
	c := late.inferrer(p)
	d := c.lateDecl(scope, decl, decl.Name)
	scope.Measures[decl.Name.Text] = d
	if c.lateMeasures(d) {
		c.program.Measures = []*typed.Measure{d.Measure}
		c.markTotal()
		c.checkRanges()
	}
	if d.Unusable = len(c.program.Measures) == 0 || len(c.errors) > 0; d.Unusable {
		return nil
	}
	return d.Measure
}

func (c *inferrer) lateDecl(scope *typed.Scope, decl syntax.Decl, name syntax.Name) *typed.Decl {
	return &typed.Decl{
		Span: name.Span, Origin: c.origin, Syntax: decl, Home: scope,
		Measure: &typed.Measure{Name: name.Text, NameSpan: name.Span, Span: decl.At(), Origin: c.origin},
	}
}
