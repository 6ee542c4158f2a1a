package infer

import (
	"slices"
	"strings"
	"unicode"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A module is the declarations of one file, by kind and in source order.
type module struct {
	scope                           *typed.Scope
	origin                          typed.Origin
	datas, aliases, measures, funcs []*typed.Decl
	examples                        []syntax.Expr
}

// declarations infers everything that f declares. Types and measures come
// first, since they mention a function only by its reflection.
func (c *inferrer) declarations(f *syntax.File, scope *typed.Scope, origin typed.Origin) {
	c.origin = origin
	earlierErrors := len(c.errors)
	m := &module{scope: scope, origin: origin}
	for _, d := range f.Decls {
		c.declare(m, d)
	}
	for _, d := range f.Decls {
		if bad, ok := d.(*syntax.BadDecl); ok {
			m.excuse(bad)
		}
	}
	c.typesAndMeasures(m)
	c.functions(m)
	laws := map[string]*typed.Decl{}
	for _, d := range f.Decls {
		switch d := d.(type) {
		case *syntax.ExampleDecl:
			if e, calls := c.closed(scope, d.Expr, exampleIsCondition()); e != nil {
				c.program.Examples = append(c.program.Examples, &typed.Example{Span: d.Span, Origin: origin, Expr: e, Calls: calls})
			}
		case *syntax.LawDecl:
			if !c.skipsLaws && c.enter(laws, d.Name, &typed.Decl{Span: d.Name.Span, Home: scope}) {
				c.law(scope, d)
			}
		case *syntax.QualifierDecl:
			for _, formula := range d.Formulas {
				c.qualifier(scope, formula)
			}
		case *syntax.MutualDecl:
			c.mutual(scope, d)
		}
	}
	c.blameStrayLaws(f, scope, earlierErrors)
}

// declare enters the names of a declaration in the file's scope.
func (c *inferrer) declare(m *module, d syntax.Decl) {
	halt.Poll(c.ctx)
	s := m.scope
	entry := func(name syntax.Name) *typed.Decl {
		return &typed.Decl{Span: name.Span, Origin: m.origin, Syntax: d, Home: s}
	}
	switch d := d.(type) {
	case *syntax.FuncDecl:
		e := entry(d.Name)
		prints := d.Extern && m.origin == typed.Prelude
		e.Func = &typed.Func{
			Name: d.Name.Text, NameSpan: d.Name.Span, Span: d.Span, Origin: m.origin, Decl: e,
			Extern: d.Extern && !prints, Prints: prints,
		}
		if c.enterValue(s.Funcs, s.Measures, d.Name, e) {
			m.funcs = append(m.funcs, e)
			c.declareReflection(m, e)
		}
	case *syntax.MeasureDecl:
		e := entry(d.Name)
		e.Measure = &typed.Measure{Name: d.Name.Text, NameSpan: d.Name.Span, Span: d.Span, Origin: m.origin, Termination: d.Termination}
		if c.enterValue(s.Measures, s.Funcs, d.Name, e) {
			m.measures = append(m.measures, e)
		}
	case *syntax.ExampleDecl:
		m.examples = append(m.examples, d.Expr)
	case *syntax.LawDecl:
		c.lawNames[d.Name.Text] = d.Name.Span
	case *syntax.AliasDecl:
		if e := entry(d.Name); c.enter(s.Types, d.Name, e) {
			m.aliases = append(m.aliases, e)
		}
	case *syntax.DataDecl:
		e := entry(d.Name)
		e.Data = &typed.Data{Name: d.Name.Text, NameSpan: d.Name.Span, Span: d.Span, Origin: m.origin}
		entered := c.enter(s.Types, d.Name, e)
		if entered {
			m.datas = append(m.datas, e)
		}
		for i, ctor := range d.Ctors {
			k := entry(ctor.Name)
			k.Ctor = &typed.Ctor{Name: ctor.Name.Text, Span: ctor.Name.Span, Data: e.Data, Index: i}
			k.Unusable = !entered
			e.Data.Ctors = append(e.Data.Ctors, k.Ctor)
			if entered || s.Ctors[ctor.Name.Text] == nil {
				c.enter(s.Ctors, ctor.Name, k)
			}
		}
	}
}

// enter binds a name, unless the same file has bound it already.
func (c *inferrer) enter(names map[string]*typed.Decl, name syntax.Name, d *typed.Decl) bool {
	if c.declaredTwice(names[name.Text], name, d) {
		return false
	}
	names[name.Text] = d
	return true
}

// enterValue binds a function or a measure. In Yil the two share their names,
// but for the prelude's fst and snd, which are both.
func (c *inferrer) enterValue(names, others map[string]*typed.Decl, name syntax.Name, d *typed.Decl) bool {
	if d.Home.Dialect == syntax.Yil && d.Origin != typed.Prelude {
		if c.declaredTwice(others[name.Text], name, d) {
			return false
		}
		delete(others, name.Text)
	}
	return c.enter(names, name, d)
}

func (c *inferrer) declaredTwice(first *typed.Decl, name syntax.Name, second *typed.Decl) bool {
	if first == nil || first.Home != second.Home {
		return false
	}
	c.errorf(name.Span, "`%s` is declared twice", name.Text).note("first", "declared here", first.Span)
	return true
}

// excuse declares the names that unreadable text may have declared, so that
// their uses raise no further errors.
func (m *module) excuse(bad *syntax.BadDecl) {
	d := &typed.Decl{Span: bad.Name.Span, Origin: m.origin, Syntax: bad, Home: m.scope, Unusable: true}
	for _, names := range namespaces(m.scope) {
		if old := names[bad.Name.Text]; bad.Name.Text != "" && (old == nil || old.Home != m.scope) {
			names[bad.Name.Text] = d
		}
	}
	words := strings.FieldsFunc(bad.Text(), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
	})
	if len(words) == 0 {
		return
	}
	m.scope.Partial = m.scope.Partial || words[0] == "import"
	for _, word := range words {
		if old := m.scope.Ctors[word]; old == nil || words[0] == "data" && old.Home != m.scope {
			m.scope.Ctors[word] = d
		}
	}
}

// typesAndMeasures infers a file's datatypes, aliases and measures. These may
// all mention each other, so it reads them twice: first only for their sorts,
// and then with their formulas.
func (c *inferrer) typesAndMeasures(m *module) {
	all := slices.Concat(m.datas, m.aliases, m.measures)
	if len(all) == 0 {
		return
	}
	c.enableControl(false)
	for _, d := range all {
		c.units[d] = &unit{}
	}
	c.sortsOnly = true
	for _, d := range m.datas {
		c.dataTypeVars(d)
	}
	for _, d := range m.datas {
		c.dataPredVars(d)
	}
	for _, d := range m.datas {
		c.dataFields(d)
	}
	for _, d := range m.measures {
		c.measureSorts(d)
	}
	c.sortsOnly = false
	for _, d := range m.aliases {
		c.alias(d)
	}
	for _, d := range m.measures {
		c.measureBody(c.measures[d.Measure])
	}
	for _, d := range m.datas {
		c.dataFields(d)
	}
	c.settle(all[0].Span)
	c.positivity(m.datas)
	c.measureGroups(m.measures)
	c.finishReflections(m.measures)
	c.publish(m, all)
}

// publish adds the datatypes and measures to the program, without those that
// have errors or mention one that has.
func (c *inferrer) publish(m *module, all []*typed.Decl) {
	for _, d := range all {
		if u := c.units[d]; u.failed {
			u.spread()
		}
	}
	for _, d := range all {
		d.Unusable = c.units[d].failed
		switch {
		case d.Unusable && d.Data != nil:
			for _, ctor := range d.Data.Ctors {
				if k := m.scope.Ctors[ctor.Name]; k.Ctor == ctor {
					k.Unusable = true
				}
			}
		case d.Data != nil:
			c.program.Datas = append(c.program.Datas, d.Data)
		case !d.Unusable && d.Measure != nil:
			c.program.Measures = append(c.program.Measures, d.Measure)
			if f := d.Measure.Reflects; f != nil {
				f.Measure = d.Measure
			}
		}
	}
	clear(c.units)
	clear(c.measures)
}

// spread fails everything that mentions u.
func (u *unit) spread() {
	for _, user := range u.users {
		if !user.failed {
			user.failed = true
			user.spread()
		}
	}
}

// use records a mention of a top-level name, and reports whether its type is known.
func (c *inferrer) use(name syntax.Name, d *typed.Decl) bool {
	c.link(name.Span, d.Span)
	if d.Unusable {
		c.unit.failed = true
		return false
	}
	if d.Ctor != nil {
		d = d.Home.Types[d.Ctor.Data.Name]
	}
	if u := c.units[d]; u != nil {
		u.users = append(u.users, c.unit)
	}
	return true
}

func (c *inferrer) mutual(scope *typed.Scope, d *syntax.MutualDecl) {
	c.begin(&unit{}, scope, closedVars)
	var group []*typed.Func
	for _, name := range d.Names {
		if f := c.namedFunc(name, nil); f != nil {
			group = append(group, f)
		}
	}
	if !c.unit.failed {
		c.program.Mutual = append(c.program.Mutual, group)
	}
}

// qualifier infers a formula whose free variables declare themselves.
func (c *inferrer) qualifier(scope *typed.Scope, formula syntax.Expr) {
	c.begin(&unit{}, scope, flexibleVars)
	c.enableControl(false)
	q := &typed.Qualifier{}
	var sorts []*typed.Sort
	syntax.Walk(formula, func(n syntax.Node) bool {
		if id, ok := n.(*syntax.Ident); ok && scope.Measures[id.Text] == nil && c.lookup(id.Text) == nil {
			v := c.newVar(id.Name, c.fresh())
			c.bindVar(v)
			q.Vars, sorts = append(q.Vars, v), append(sorts, v.Sort)
		}
		return true
	})
	q.Formula = c.formula(formula, expect{sort: typed.Bool, why: "a qualifier is a condition"})
	c.generalize(formula.At(), topLevel-1, nil, sorts...)
	c.settle(formula.At())
	if !c.unit.failed {
		c.program.Qualifiers = append(c.program.Qualifiers, q)
	}
}
