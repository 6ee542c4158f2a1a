package synquid

import (
	"slices"

	"yilsynth/internal/lang/syntax"
)

// Synquid's patterns are one constructor deep and have no default case. A match
// is flattened as compilers do it (Augustsson, 1985): test the first value that
// the first row cares about, and go on with the rows that fit each constructor.

// A row is an arm, with the tests that it has yet to pass.
type row struct {
	tests []test
	guard syntax.Expr // what its literals ask of the values so far; nil if nothing
	body  syntax.Expr
	env   renaming
}

// A test is a constructor pattern that a value must match.
type test struct {
	value   syntax.Expr
	pattern *syntax.CtorPattern
}

// require returns the row with one more value to match.
func (w row) require(value syntax.Expr, pattern syntax.Pattern) row {
	switch pattern := pattern.(type) {
	case *syntax.VarPattern:
		w.env = w.env.with(pattern.Text, value)
	case *syntax.CtorPattern:
		w.tests = append(slices.Clip(w.tests), test{value, pattern})
	case *syntax.ListPattern:
		return w.require(value, consed(pattern.Elems, syntax.NewPattern))
	case *syntax.LitPattern:
		var fits syntax.Expr = &syntax.Binary{Op: syntax.Eq, X: value, Y: pattern.Lit}
		if w.guard != nil {
			fits = &syntax.Binary{Op: syntax.And, X: w.guard, Y: fits}
		}
		w.guard = fits
	}
	return w
}

// testOf returns the index of the row's test of a value, or -1.
func (w row) testOf(value syntax.Expr) int {
	return slices.IndexFunc(w.tests, func(t test) bool { return t.value == value })
}

func (r *restrictor) match(e *syntax.Match, env renaming, k continuation) syntax.Expr {
	if !r.mayCopy(k, len(e.Arms)) {
		return k(r.match(e, env, nil))
	}
	flatten := func(subject syntax.Expr) syntax.Expr {
		rows := make([]row, len(e.Arms))
		for i, arm := range e.Arms {
			rows[i] = row{body: arm.Body, env: env}.require(subject, arm.Pattern)
		}
		return r.flatten(rows, k)
	}
	return r.term(e.Subject, env, func(subject syntax.Expr) syntax.Expr {
		for _, arm := range e.Arms {
			if whole, ok := arm.Pattern.(*syntax.VarPattern); ok {
				return r.share(whole.Text, subject, flatten)
			}
		}
		return flatten(subject)
	})
}

func (r *restrictor) flatten(rows []row, k continuation) syntax.Expr {
	if len(rows) == 0 {
		return &syntax.Unreachable{}
	}
	if w := rows[0]; len(w.tests) == 0 {
		body := r.term(w.body, w.env, k)
		if w.guard == nil {
			return body
		}
		return &syntax.If{Cond: w.guard, Then: body, Else: r.flatten(rows[1:], k)}
	}
	first := rows[0].tests[0]
	m := &syntax.Match{Subject: first.value}
	if data := r.dataOf[first.pattern.Name.Text]; data != nil {
		for _, c := range data.Ctors {
			pattern := &syntax.CtorPattern{Name: c.Name}
			body := r.bindFields(c, fieldWishes(c, first.value, rows), nil, func(fields []*syntax.Ident) syntax.Expr {
				for _, field := range fields {
					pattern.Args = append(pattern.Args, &syntax.VarPattern{Name: field.Name})
				}
				return r.flatten(specialize(rows, first.value, c, fields), k)
			})
			m.Arms = append(m.Arms, &syntax.Arm{Pattern: pattern, Body: body})
		}
	}
	return m
}

// specialize returns the rows that apply when value is c with the given fields.
func specialize(rows []row, value syntax.Expr, c *syntax.CtorDecl, fields []*syntax.Ident) []row {
	var fitting []row
	for _, w := range rows {
		if i := w.testOf(value); i >= 0 {
			pattern := w.tests[i].pattern
			if pattern.Name.Text != c.Name.Text || len(pattern.Args) != len(fields) {
				continue
			}
			w.tests = slices.Concat(w.tests[:i], w.tests[i+1:])
			for j, arg := range pattern.Args {
				w = w.require(fields[j], arg)
			}
		}
		fitting = append(fitting, w)
	}
	return fitting
}

// fieldWishes names the fields of c as the rows that test value do, or else as c does.
func fieldWishes(c *syntax.CtorDecl, value syntax.Expr, rows []row) []string {
	declared := make([]string, len(c.Fields))
	for i, t := range c.Fields {
		field, _ := namedParam(t)
		declared[i] = field.Name.Text
	}
	wishes := slices.Clone(declared)
	for _, w := range slices.Backward(rows) {
		i := w.testOf(value)
		if i < 0 || w.tests[i].pattern.Name.Text != c.Name.Text {
			continue
		}
		args := w.tests[i].pattern.Args
		for j, arg := range args[:min(len(args), len(wishes))] {
			// Synquid renames the fields one by one: a later field's name would be captured.
			if v, ok := arg.(*syntax.VarPattern); ok && !slices.Contains(declared[j+1:], v.Text) {
				wishes[j] = v.Text
			}
		}
	}
	return wishes
}

// bindFields brings the fields of c into scope while body runs.
func (r *restrictor) bindFields(c *syntax.CtorDecl, wishes []string, bound []*syntax.Ident, body func([]*syntax.Ident) syntax.Expr) syntax.Expr {
	i := len(bound)
	if i == len(wishes) {
		return body(bound)
	}
	return r.bind(wishes[i], r.arityAt(c.Fields, i), func(x *syntax.Ident) syntax.Expr {
		return r.bindFields(c, wishes, append(bound, x), body)
	})
}
