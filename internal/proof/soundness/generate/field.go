package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A field is one that can be selected from the values of some type.
type field struct {
	name   string
	typ    *typ
	owners []string // a pattern for each constructor that has it
	others []string // and for each that does not
}

// fields returns the named fields of t. One whose type speaks of another has only its sort.
func (t *typ) fields() (all []field) {
	if t.kind != dataKind {
		return nil
	}
	ctors := t.constructors()
	for _, c := range ctors {
		for _, own := range c.fields {
			f := field{name: own.binder, typ: own}
			if slices.ContainsFunc(c.fields, func(other *typ) bool { return own.mentions(other.binder) }) {
				f.typ = own.plain()
			}
			if f.name == "" || f.typ != own && own.holdsFunction() {
				continue
			}
			for _, c := range ctors {
				pattern := c.of(slices.Repeat([]string{"_"}, len(c.fields)))
				if slices.ContainsFunc(c.fields, func(t *typ) bool { return t.binder == f.name }) {
					f.owners = append(f.owners, pattern)
				} else {
					f.others = append(f.others, pattern)
				}
			}
			all = append(all, f)
		}
	}
	return all
}

func (t *typ) hasFields() bool { return len(t.fields()) > 0 }

// guarded returns a term that is inside where the subject has the field, and
// otherwise outside. The arms that turn the other constructors away pass through slip.
func (f field) guarded(g *generator, subject, inside string, outside func() string, slip func(string) string) string {
	switch {
	case len(f.others) == 0:
		return inside
	case len(f.others) <= 2 && g.chance(0.5):
		away := join(f.others, "", func(pattern string) string { return slip(pattern + " => " + outside() + ", ") })
		return fmt.Sprintf("(match %s { %s_ => %s })", subject, away, inside)
	}
	owner := pick(g, f.owners...)
	return fmt.Sprintf("(match %s { %s => %s, _ => %s })", subject, owner, inside, outside())
}

// selection takes a field. By a slip, a constructor that lacks it gets through.
func (g *generator) selection(s scope, goal *typ) string {
	t := g.someType(s, (*typ).hasFields)
	if !t.hasFields() {
		return ""
	}
	f := pick(g, t.fields()...)
	return g.bind(s, g.term(s.part(3), t), t, func(s scope, x *variable) string {
		inside := g.deliver(s.part(2), g.mention(x)+"."+f.name, f.typ, goal)
		return f.guarded(g, x.name, inside, func() string { return g.term(s.leaf(), goal) }, func(arm string) string { return g.slip(arm, "") })
	})
}

// selected returns a formula's term for a field with the sort of t, or "".
// Unless the formula must be right, it may leave out the test of the constructor.
func (g *generator) selected(s scope, t *typ) string {
	for _, x := range shuffled(g, s.values((*typ).hasFields)) {
		for _, f := range shuffled(g, x.typ.fields()) {
			if !f.typ.sameSort(t) {
				continue
			}
			term, otherwise := x.name+"."+f.name, g.spelt(scope{}, t, "", 0)
			if otherwise == "" && len(f.others) > 0 {
				continue
			}
			if !s.testable && g.chance(0.3) {
				return term
			}
			return f.guarded(g, x.name, term, func() string { return otherwise }, strings.Clone)
		}
	}
	return ""
}
