package generate

import (
	"fmt"
	"strings"
)

// Code cannot run a quantifier. But library.yil has a function for each of the
// finite kinds, whose result type is that quantifier over a function parameter.
// So the generator notes, for the text that opens one, the text that opens a call
// of that function with a lambda. The rest of the two is the same.

// quantified returns a formula that starts with `forall` or `exists`.
func (g *generator) quantified(s scope, depth int) string {
	word, q := pick(g, "forall", "exists"), g.fresh("q")
	connective := map[string]string{"forall": "=>", "exists": "&&"}[word]
	// over binds q to the values of t. In the head, @ stands for q with its type.
	over := func(t *typ, head, test string) string {
		binder := t.plain().declaring(q)
		opening := fmt.Sprintf("(%s %s (", word, strings.Replace(head, "@", binder, 1))
		g.tests = append(g.tests, opening, fmt.Sprintf(`(%s_%s (\%s. `, word, test, binder))
		return opening + g.claim(s.add(&variable{name: q, typ: t.plain()}), depth-1) + "))"
	}
	t := integer()
	if values := s.values((*typ).comparable); len(values) > 0 {
		t = pick(g, values[len(values)-1], pick(g, values...)).typ
	}
	element := t
	if t.isList() {
		element = t.args[0]
	}
	list := g.spelt(s, g.listOf(element), "", 0)
	if one := g.spelt(s, element, "", 0); one != "" && !t.isList() {
		list = bracketed(pick(g, 1, 2), func() string { return g.spelt(s, element, "", 0) })
	}
	low := g.quantity(s, 0)

	if !s.testable {
		switch g.IntN(8) {
		case 0, 1:
			return over(element, q+" in "+g.set(s, element, 1)+".", "")
		case 2:
			return over(integer(), fmt.Sprintf("@. (%s %s %s && %[3]s %s %s) %s", low, pick(g, "<", "<="), q, pick(g, "<", "<="), g.quantity(s, 0), connective), "")
		case 3:
			return over(integer(), fmt.Sprintf("(%s: int | %s).", q, said(g.bound(s, integer()), q)), "")
		case 4:
			return over(pick(g, t, element), "@.", "")
		}
	}
	switch g.IntN(9) {
	case 0:
		return over(boolean(), "@.", "bool")
	case 1:
		return over(g.named("Colour"), "@.", "colour")
	case 2, 3:
		return over(integer(), fmt.Sprintf("@. (%s <= %s && %[2]s < %[1]s + 3) %[3]s", low, q, connective), "from "+low)
	case 4:
		return over(element, fmt.Sprintf("@. (%s in %s) %s", q, list, connective), "in "+list)
	}
	return over(element, "@ in "+pick(g, list, "elems "+list)+".", "in "+list)
}

// asCode returns code that gives the value of a testable formula.
func (g *generator) asCode(formula string) string {
	return strings.NewReplacer(g.tests...).Replace(formula)
}
