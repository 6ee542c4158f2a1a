package generate

import "fmt"

// These formulas are for claims that a run decides, so they may be anything
// that the logic can say. In a testable scope they keep to what code can compute.

// spelt returns a term of the sort of t, as an atom: mostly the given one, if there is one.
func (g *generator) spelt(s scope, t *typ, given string, depth int) string {
	if t.kind == funcKind {
		return g.functionSpelt(s, t, depth)
	}
	if peers := s.values(t.sameSort); given == "" && len(peers) > 0 {
		given = pick(g, peers...).name
	}
	if depth > 0 && t.kind != intKind && t.comparable() && g.chance(0.25) {
		if term := g.derived(s, t, depth); term != "" {
			return term
		}
	}
	switch ctors := t.constructors(); {
	case t.kind == stringKind && (given == "" || g.chance(0.6)):
		return g.anyText()
	case given != "" && (depth <= 0 || g.chance(0.7)):
	case t.isList() && depth > 0 && g.has("list literal") && g.spelt(s, t.args[0], "", 0) != "":
		return bracketed(g.IntN(3), func() string { return g.spelt(s, t.args[0], "", 0) })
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

// derived returns a call or a field that has the sort of t, or "".
func (g *generator) derived(s scope, t *typ, depth int) (term string) {
	if g.chance(0.5) {
		term = g.parameterCalled(s, t, depth)
	}
	if term == "" && g.sometimes("field", 0.5) {
		term = g.selected(s, t)
	}
	if term == "" {
		term = g.measured(s, t, false, depth)
	}
	return term
}

// binding returns a `let`, or a match on literals, around the terms that body gives; or "".
func (g *generator) binding(s scope, depth int, body func(scope, int) string) string {
	values := s.values((*typ).hasPatterns)
	if depth <= 0 || len(values) == 0 {
		return ""
	}
	x := pick(g, values...)
	if g.sometimes("literal pattern", 0.15) {
		inner, pattern := g.pattern(s, x.typ, 2)
		return fmt.Sprintf("(match %s { %s => %s, _ => %s })", x.name, pattern, body(inner, depth-1), body(s, depth-1))
	}
	if g.sometimes("let in formula", 0.15) {
		y := &variable{name: g.fresh("q"), typ: x.typ.plain()}
		return fmt.Sprintf("(let %s = %s in %s)", y.name, g.spelt(s, x.typ, "", depth-1), body(s.add(y), depth-1))
	}
	return ""
}

// quantity returns a term of the sort int.
func (g *generator) quantity(s scope, depth int) string {
	if depth >= 0 && g.chance(0.5) {
		if term := g.derived(s, integer(), depth); term != "" {
			return term
		}
	}
	if term := g.binding(s, depth, g.quantity); term != "" {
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
	if depth > 0 && g.sometimes("quantifier", 0.4) {
		return g.quantified(s, depth)
	}
	if depth < 0 || len(values) == 0 {
		return pick(g, "true", "false")
	}
	if formula := g.binding(s, depth, g.claim); formula != "" {
		return formula
	}
	if g.chance(0.15) {
		if formula := g.derived(s, boolean(), depth); formula != "" {
			return formula
		}
	}
	x := pick(g, values[len(values)-1], pick(g, values...))
	if !s.testable && len(x.typ.args) > 0 && g.measured(s, x.typ.args[0], true, 0) != "" && g.chance(0.6) {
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
