package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// texts returns the strings that programs have. Their order is not that of their
// lengths, their letters without case, the numbers that they spell, or their escapes.
func texts() []string { return []string{"", "A", "Aa", "B", "a", "10", "9", "é", "\n", "\""} }

func (g *generator) anyText() string { return strconv.Quote(pick(g, texts()...)) }

// text returns a string that meets the goal, or "".
func (g *generator) text(goal *typ) string {
	for _, text := range shuffled(g, texts()) {
		if !slices.ContainsFunc(goal.where, func(conjunct string) bool {
			left, op, other, ok := parseTextBound(conjunct)
			return !ok || left != "v" || !knowledge{}.proves(comparison{op: op, offset: strings.Compare(other, text)}.String())
		}) {
			return strconv.Quote(text)
		}
	}
	return ""
}

// parseTextBound reads the comparison of a variable with a string.
func parseTextBound(formula string) (left, op, text string, ok bool) {
	tokens := strings.Fields(formula)
	if len(tokens) != 3 || opposite[tokens[1]] == "" {
		return "", "", "", false
	}
	text, err := strconv.Unquote(tokens[2])
	return tokens[0], tokens[1], text, err == nil
}

func (t *typ) isList() bool { return t.kind == dataKind && t.data.name == "List" }

func bracketed(n int, element func() string) string {
	elements := make([]string, n)
	for i := range elements {
		elements[i] = element()
	}
	return "[" + strings.Join(elements, ", ") + "]"
}

// list writes out a list of a length that the goal allows.
func (g *generator) list(s scope, goal *typ) string {
	if !goal.isList() {
		return ""
	}
	for _, n := range g.Perm(4) {
		if s.subtype(goal.such(fmt.Sprint("len v = ", n)), goal) {
			return bracketed(n, func() string { return g.term(s.part(max(n, 1)), goal.args[0]) })
		}
	}
	return ""
}

// pattern returns one that fits only some values of t, and the scope that it leads to.
func (g *generator) pattern(s scope, t *typ, depth int) (scope, string) {
	part := func(t *typ) (text string) {
		switch {
		case !t.comparable() || g.chance(0.15):
			return "_"
		case depth > 0 && g.chance(0.7):
			s, text = g.pattern(s, t, depth-1)
			return text
		}
		inner, x := s.bind(t.plain())
		s = inner
		return x.name
	}
	text := "_"
	switch ctors := t.constructors(); {
	case t.kind == intKind || t.kind == boolKind || t.kind == stringKind:
		text = g.literal(s, t.plain())
	case t.isList() && g.chance(0.7):
		text = bracketed(g.IntN(3), func() string { return part(t.args[0]) })
	case len(ctors) > 0:
		c := pick(g, ctors...)
		fields := make([]string, len(c.fields))
		for i, field := range c.fields {
			fields[i] = part(field)
		}
		text = c.of(fields)
	}
	return s, text
}

func (t *typ) hasPatterns() bool { return t.comparable() && t.kind != varKind }

// cases matches on literals. By a slip, no arm is left for the other values.
func (g *generator) cases(s scope, goal *typ) string {
	t := g.someType(s, (*typ).hasPatterns)
	subject, n := g.term(s.part(3), t), pick(g, 1, 2, 2, 3)
	arm := func(s scope, pattern string) string {
		return fmt.Sprintf("\n %s => %s, ", pattern, g.term(s.part(n+1), goal))
	}
	if t.kind == boolKind && g.chance(0.7) {
		both := shuffled(g, []string{"true", "false"})
		return fmt.Sprintf("(match %s { %s%s})", subject, arm(s, both[0]), g.slip(arm(s, both[1]), ""))
	}
	var arms string
	for range n {
		inner, pattern := g.pattern(s, t, 2)
		if value := render(subject, edit{}); isAtom(value) && (t.kind == intKind || t.kind == stringKind) {
			inner = inner.knowing(value + " = " + pattern)
		}
		arms += arm(inner, pattern)
	}
	return fmt.Sprintf("(match %s { %s%s})", subject, arms, g.slip(arm(s, "_"), ""))
}
