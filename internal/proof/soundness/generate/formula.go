package generate

import "fmt"

// These formulas are for claims that a run decides, so they may be anything
// that the logic can say.

// A measure has one parameter.
type measure struct {
	scheme
	name       string
	of, result *typ
	set        bool // it gives a set of result
}

// measured returns a measure applied to a value, of the given sort or a set of it; or "".
func (g *generator) measured(s scope, result *typ, set bool, depth int) string {
	for _, x := range shuffled(g, s.values(always)) {
		for _, m := range shuffled(g, g.measures) {
			if in := newInstance(); m.set == set && m.match(m.of, x.typ, in) && m.result.at(in).sameSort(result) {
				return fmt.Sprintf("%s %s", m.name, g.spelt(s, x.typ, x.name, depth-1))
			}
		}
	}
	return ""
}

// spelt returns a term of the sort of t, as an atom: mostly the given one, if there is one.
func (g *generator) spelt(s scope, t *typ, given string, depth int) string {
	if peers := s.values(t.sameSort); given == "" && len(peers) > 0 {
		given = pick(g, peers...).name
	}
	switch ctors := t.constructors(); {
	case given != "" && (depth <= 0 || g.chance(0.7)):
	case t.kind == intKind:
		return "(" + g.quantity(s, depth) + ")"
	case t.kind == boolKind:
		return "(" + g.claim(s, depth-1) + ")"
	case len(ctors) > 0 && t.comparable():
		c := ctors[0]
		if depth > 0 {
			c = pick(g, ctors...)
		}
		fields := make([]string, len(c.fields))
		for i, field := range c.fields {
			if fields[i] = g.spelt(s, field, "", depth-1); fields[i] == "" {
				return given
			}
		}
		return c.of(fields)
	}
	return given
}

// quantity returns a term of the sort int.
func (g *generator) quantity(s scope, depth int) string {
	if term := g.measured(s, integer(), false, depth); term != "" && g.chance(0.5) {
		return term
	}
	if depth <= 0 {
		if ints := s.values(integer().sameSort); len(ints) > 0 && g.chance(0.7) {
			return pick(g, ints...).name
		}
		return g.literal(s, integer())
	}
	left := g.quantity(s, depth-1)
	switch g.IntN(7) {
	case 2:
		return fmt.Sprintf("(if %s != 0 then %s / %[1]s else 0)", g.quantity(s, 0), left)
	case 3:
		if data := s.values(func(t *typ) bool { return t.constructors() != nil }); len(data) > 0 {
			x := pick(g, data...)
			return fmt.Sprintf("(match %s { %s })", x.name, join(g.arms(s, "", x.typ, 1), ", ", func(a arm) string {
				return a.pattern + " => " + g.quantity(a.scope, depth-1)
			}))
		}
	case 0:
		return fmt.Sprintf("(if %s then %s else %s)", g.claim(s, depth-1), left, g.quantity(s, depth-1))
	case 1:
		return fmt.Sprintf("(%s %s %s)", left, pick(g, "*", "/", "%"), pick(g, "2", "3", "(-2)"))
	}
	return fmt.Sprintf("(%s %s %s)", left, pick(g, "+", "-"), g.quantity(s, depth-1))
}

// set returns a term for a set of values of t.
func (g *generator) set(s scope, t *typ, depth int) string {
	if depth > 0 && g.chance(0.4) {
		return fmt.Sprintf("(%s %s %s)", g.set(s, t, depth-1), pick(g, "+", "*", "-"), g.set(s, t, depth-1))
	}
	if term := g.measured(s, t, true, depth); term != "" && g.chance(0.8) {
		return term
	}
	return "{" + g.spelt(s, t, "", 0) + "}"
}

// claim returns a formula about the variables in s.
func (g *generator) claim(s scope, depth int) string {
	values := s.values((*typ).comparable)
	if depth > 0 && g.chance(0.3) {
		return fmt.Sprintf("(%s) %s (%s)", g.claim(s, depth-1), pick(g, "&&", "||", "=>", "="), g.claim(s, depth-1))
	}
	if depth < 0 || len(values) == 0 {
		return pick(g, "true", "false")
	}
	x := pick(g, values[len(values)-1], pick(g, values...))
	if len(x.typ.args) > 0 && g.measured(s, x.typ.args[0], true, 0) != "" && g.chance(0.6) {
		member := x.typ.args[0]
		if value := g.spelt(s, member, "", 0); value != "" && g.chance(0.5) {
			return value + " in " + g.set(s, member, depth)
		}
		return fmt.Sprint(g.set(s, member, depth), pick(g, " <= ", " = "), g.set(s, member, depth))
	}
	if g.chance(0.5) {
		return fmt.Sprint(x.name, " ", pick(g, orders()...), " ", g.spelt(s, x.typ, "", depth))
	}
	return fmt.Sprint(g.quantity(s, depth), " ", pick(g, orders()...), " ", g.quantity(s, 0))
}
