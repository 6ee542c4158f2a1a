package tdpe

import (
	"slices"
	"strconv"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// A row is an arm that the known part of a subject does not rule out.
type row struct {
	*typed.Arm
	env   env    // with the variables that the known part binds
	tests []test // what is left of the pattern
}

// A test is a pattern against an unknown part of the subject.
type test struct {
	path    string // to that part
	subject *node
	pattern *typed.Pattern
}

// match takes apart what is known of the subject. If that does not settle the
// arm, it leaves a match on the unknown parts, as a tuple if there are several.
func (m *machine) match(e *typed.Match, subject value, env env) {
	if e.Field != "" {
		if n := m.selectField(e, subject, env); n != nil {
			m.value = n
			return
		}
	}
	var rows []row
	var columns []test
	for _, a := range e.Arms {
		r := row{Arm: a, env: env}
		if !m.fits(&r, a.Pattern, subject, "") {
			continue
		}
		rows = append(rows, r)
		for _, t := range r.tests {
			if !slices.ContainsFunc(columns, t.samePlace) {
				columns = append(columns, t)
			}
		}
		if len(r.tests) == 0 {
			break
		}
	}
	switch {
	case len(rows) == 0:
		m.value = m.unreachable()
	case len(columns) == 0:
		m.evaluate(rows[0].Body, rows[0].env)
	default:
		m.residualMatch(rows, columns, env.sort(e.Sort))
	}
}

func (t test) samePlace(u test) bool { return t.path == u.path }

// fits reports whether v may fit p, and adds to r the bindings and the tests.
func (s *specializer) fits(r *row, p *typed.Pattern, v value, path string) bool {
	if p.Ctor == nil && p.Lit == nil {
		r.env = r.env.bind(p.Var, v, nil)
		return true
	}
	var fields []value
	switch known := s.recall(s.force(v)).(type) {
	case scalar:
		return eval.Equal(known.Value, eval.Literal(p.Lit))
	case *data:
		if known.ctor != p.Ctor {
			return false
		}
		fields = known.fields
	case *node:
		if p.Lit != nil || len(p.Ctor.Data.Ctors) > 1 {
			r.tests = append(r.tests, test{path, known, p})
			return true
		}
		fields = s.unpack(known, p.Ctor, r.env.sort(p.Sort))
	}
	for i, arg := range p.Args {
		if !s.fits(r, arg, fields[i], path+"."+strconv.Itoa(i)) {
			return false
		}
	}
	return true
}

// parts returns the parts of a tuple of the given sort.
func (s *specializer) parts(tuple value, sort *typed.Sort) []value {
	tuple = s.recall(s.force(tuple))
	if known, ok := tuple.(*data); ok {
		return known.fields
	}
	return s.unpack(tuple.(*node), sort.Data.Ctors[0], sort)
}

// unpack names the fields of an unknown value that can have only one
// constructor. That needs no branch.
func (s *specializer) unpack(n *node, ctor *typed.Ctor, sort *typed.Sort) []value {
	p := &pattern{ctor: ctor}
	for i := range ctor.Fields {
		p.args = append(p.args, &pattern{variable: variable("", fieldSort(sort, ctor, i))})
	}
	n.fact = &fact{shape: p, witness: s.emit(&node{form: unpackForm, operands: []*node{n}, pattern: p})}
	return xslices.Map(p.args, s.valueOf)
}

func (m *machine) residualMatch(rows []row, columns []test, sort *typed.Sort) {
	subject := columns[0].subject
	tuple := (*typed.Ctor)(nil)
	if len(columns) > 1 {
		tuple = typed.Tuple(len(columns)).Ctors[0]
		subject = m.emit(&node{form: constructForm, ctor: tuple, operands: xslices.Map(columns, func(t test) *node { return t.subject })})
	}
	arms := xslices.Map(rows, func(r row) arm {
		patterns := xslices.Map(columns, func(column test) *pattern {
			if i := slices.IndexFunc(r.tests, column.samePlace); i >= 0 {
				return m.residualPattern(&r, r.tests[i].pattern)
			}
			return &pattern{variable: variable("", nil)}
		})
		a := arm{block: m.child(), body: r.Body, env: r.env}
		if a.block.pattern = patterns[0]; tuple != nil {
			a.block.pattern = &pattern{ctor: tuple, args: patterns}
		}
		a.fact = &fact{shape: a.block.pattern}
		return a
	})
	m.branch(&node{form: matchForm, sort: sort, operands: []*node{subject}}, arms)
}

// residualPattern copies p with fresh variables, and binds p's own to them.
func (s *specializer) residualPattern(r *row, p *typed.Pattern) *pattern {
	if p.Lit != nil {
		return &pattern{literal: eval.Literal(p.Lit)}
	}
	if p.Ctor == nil {
		x := variable("", r.env.sort(p.Sort))
		r.env = r.env.bind(p.Var, x, nil)
		return &pattern{variable: x}
	}
	return &pattern{ctor: p.Ctor, args: xslices.Map(p.Args, func(arg *typed.Pattern) *pattern { return s.residualPattern(r, arg) })}
}
