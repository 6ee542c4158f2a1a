package render

import (
	"fmt"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A pattern is a constructor with its fields, a literal or a variable. With none of those it is `_`.
type pattern struct {
	ctor    *typed.Ctor
	fields  []*pattern
	literal syntax.Expr
	name    string
}

func (p *pattern) String() string {
	switch {
	case p.ctor != nil:
		return fmt.Sprint(p.ctor.Name, p.fields)
	case p.literal != nil:
		return syntax.ExprString(p.literal)
	}
	return "_" + p.name
}

func (p *pattern) isWild() bool { return p.ctor == nil && p.literal == nil && p.name == "" }

func (p *pattern) binds(name string) bool {
	return p.name == name || slices.ContainsFunc(p.fields, func(field *pattern) bool { return field.binds(name) })
}

// replace returns p with each variable changed.
func (p *pattern) replace(change func(variable *pattern) *pattern) *pattern {
	if p.name != "" {
		return change(p)
	}
	return &pattern{ctor: p.ctor, literal: p.literal, fields: xslices.Map(p.fields, func(field *pattern) *pattern { return field.replace(change) })}
}

// trim returns p with `_` for all that a body does not need.
func (p *pattern) trim(body *node) *pattern {
	trimmed := &pattern{ctor: p.ctor, literal: p.literal, fields: xslices.Map(p.fields, func(field *pattern) *pattern { return field.trim(body) })}
	if body.mentions(p.name) {
		trimmed.name = p.name
	}
	if p.ctor != nil && len(p.ctor.Data.Ctors) == 1 && all(trimmed.fields, (*pattern).isWild) {
		return &pattern{}
	}
	return trimmed
}

// overlaps reports whether some value fits both patterns.
func (p *pattern) overlaps(q *pattern) bool {
	switch {
	case p.literal != nil && q.literal != nil:
		return p.String() == q.String()
	case p.ctor == nil || q.ctor == nil:
		return true
	}
	return p.ctor == q.ctor && overlap(p.fields, q.fields)
}

func overlap(ps, qs []*pattern) bool {
	for i, p := range ps {
		if !p.overlaps(qs[i]) {
			return false
		}
	}
	return true
}

// constant returns the one value that fits p, or nil.
func (p *pattern) constant() syntax.Expr {
	switch {
	case p.literal != nil:
		return p.literal
	case p.ctor != nil && len(p.fields) == 0:
		return syntax.NewConstruct(p.ctor.Name, nil)
	}
	return nil
}

func (p *pattern) syntax() syntax.Pattern {
	switch {
	case p.ctor != nil:
		return syntax.NewPattern(p.ctor.Name, xslices.Map(p.fields, (*pattern).syntax))
	case p.literal != nil:
		return &syntax.LitPattern{Lit: p.literal}
	case p.name != "":
		return &syntax.VarPattern{Name: syntax.Name{Text: p.name}}
	}
	return &syntax.WildPattern{}
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}
