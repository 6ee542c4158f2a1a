package generate

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) variable(s scope, goal *typ) string {
	if x := g.leastUsed(filter(s.vars, func(x *variable) bool { return s.fits(x, goal) })); x != nil {
		return g.mention(x)
	}
	return ""
}

// unusedVariable hands on a function or data that nothing has used yet.
func (g *generator) unusedVariable(s scope, goal *typ) string {
	if len(goal.args) == 0 && goal.kind != dataKind || s.size > 8 {
		return ""
	}
	for _, x := range s.vars {
		if x.uses == 0 && s.fits(x, goal) {
			return g.mention(x)
		}
	}
	return ""
}

// literal keeps close to the goal's bounds, where a mistake shows.
func (g *generator) literal(s scope, goal *typ) string {
	if goal.kind == boolKind && len(goal.where) == 0 {
		return pick(g, "true", "false")
	}
	if goal.kind == stringKind {
		return g.text(goal)
	}
	if goal.kind != intKind {
		return ""
	}
	edges := []comparison{{offset: pick(g, 0, 0, 1, 2, -1, -2, 3, 7)}}
	for _, conjunct := range goal.where {
		if c, ok := parseComparison(conjunct); ok && c.left == "v" && !strings.Contains(c.right, " ") {
			edges = slices.Insert(edges, 0, c, c.shifted(1), c.shifted(-1))
		}
	}
	for _, edge := range edges {
		if value := plus(edge.right, edge.offset); s.subtype(integer("v = "+value), goal) {
			return "(" + value + ")"
		}
	}
	return ""
}

func (g *generator) arithmetic(s scope, goal *typ) string {
	if goal.kind != intKind || len(goal.where) > 1 {
		return ""
	}
	half := s.part(2)
	if len(goal.where) == 0 {
		switch g.IntN(5) {
		case 0:
			return fmt.Sprintf("(- %s)", g.term(s.part(1), goal))
		case 1:
			return fmt.Sprintf("(%s * %s)", g.literal(s, goal), g.term(s.part(1), goal))
		}
		return fmt.Sprintf("(%s %s %s)", g.term(half, goal), pick(g, "+", "-"), g.term(half, goal))
	}
	c, ok := parseComparison(goal.where[0])
	if !ok || c.left != "v" {
		return ""
	}
	if op := map[byte]string{'>': "+", '<': "-"}[c.op[0]]; op != "" && g.chance(0.5) {
		return fmt.Sprintf("(%s %s %s)", g.term(half, goal), op, g.term(half, integer("v >= 0")))
	}
	n := pick(g, 1, -1, 2)
	return fmt.Sprintf("(%s + %s)", g.term(s.part(1), integer(c.shifted(-n).String())), plus("", n))
}

func (g *generator) division(s scope, goal *typ) string {
	op := pick(g, "/", "%")
	if !s.subtype(map[string]*typ{"/": integer(), "%": integer("v >= 0")}[op], goal) {
		return ""
	}
	return fmt.Sprintf("(%s %s %s)", g.term(s.part(2), integer()), op, g.term(s.part(3), integer(pick(g, "v != 0", "v > 0", "v < 0"))))
}

// test returns a boolean term, with what is known where it is true and where it is false.
func (g *generator) test(s scope) (text string, yes, no []string) {
	x := g.leastUsed(s.values(func(t *typ) bool {
		return t.kind == intKind || t.kind == stringKind || t.kind == varKind && t.comparable()
	}))
	if s.size > 0 && g.sometimes("logic", 0.4) {
		return g.condition(s, boolean()), nil, nil
	}
	if x == nil || g.chance(0.2) {
		return g.term(s, boolean()), nil, nil
	}
	fact := said(g.bound(s, x.typ), g.mention(x))
	return g.slip("("+fact+")", "("+g.near(fact)+")"), []string{fact}, []string{negation(fact)}
}

// condition is a comparison, a negation, or a connective whose right side
// relies on its left.
func (g *generator) condition(s scope, goal *typ) string {
	if goal.kind != boolKind || len(goal.where) > 0 {
		return ""
	}
	half := s.part(3)
	switch op := pick(g, "&&", "||", "=>", "!", "", ""); op {
	case "":
		t := g.someType(s, (*typ).comparable)
		return fmt.Sprintf("(%s %s %s)", g.term(half, t), pick(g, orders()...), g.term(half, t))
	case "!":
		return fmt.Sprintf("(! %s)", g.term(s.part(1), goal))
	default:
		left, yes, no := g.test(half)
		other := "||"
		if op == "||" {
			yes, other = no, "&&"
		}
		return fmt.Sprintf("(%s %s %s)", left, g.slip(op, other), g.term(s.part(1).knowing(yes...), goal))
	}
}

func (g *generator) conditional(s scope, goal *typ) string {
	text, yes, no := g.test(s.part(2))
	return ifElse(text, g.term(s.part(2).knowing(yes...), goal), g.term(s.part(2).knowing(no...), goal))
}

func ifElse(test, yes, no string) string {
	return fmt.Sprintf("(if %s { %s } else { %s })", test, yes, no)
}

// runnable reports whether a formula is also code.
func runnable(formula string) bool {
	c, ok := parseComparison(formula)
	_, _, _, ofText := parseTextBound(formula)
	return ofText || ok && !strings.Contains(c.left+c.right, " ")
}

// guard tests at run time that a value meets the goal.
func (g *generator) guard(s scope, goal *typ) string {
	if len(goal.where) != 1 || !runnable(goal.where[0]) {
		return ""
	}
	return g.bind(s, g.term(s.part(1), goal.such()), goal.such(), func(s scope, x *variable) string {
		fact := said(goal.where[0], x.name)
		return ifElse(g.slip(fact, g.near(fact)), g.mention(x), g.term(s.leaf(), goal))
	})
}

// assertion puts `unreachable` where one of the latest facts is false.
func (g *generator) assertion(s scope, goal *typ) string {
	facts := filter(s.texts, runnable)
	if len(facts) == 0 {
		return ""
	}
	fact := pick(g, facts[len(facts)-1], pick(g, facts...))
	return ifElse(g.slip(fact, g.near(fact)), g.term(s.part(1), goal), "unreachable")
}

// bind names a value for the term that body builds.
func (g *generator) bind(s scope, value string, t *typ, body func(scope, *variable) string) string {
	if strings.Contains(value, failed) {
		return failed
	}
	inner, x := s.bind(t)
	pattern := x.name
	if t.claimable() && g.sometimes("annotation", 0.25) {
		pattern += ": " + t.String()
	}
	return fmt.Sprintf("(let %s = %s in\n %s)", pattern, value, body(inner, x))
}

// deliver makes a value serve the goal: as it is, or by way of a name.
func (g *generator) deliver(s scope, value string, t, goal *typ) string {
	switch {
	case s.subtype(t, goal) && (s.size <= 1 || g.chance(0.8)):
		return value
	case s.size < 0 || value == "":
		return failed
	}
	return g.bind(s, value, t, func(s scope, _ *variable) string { return g.term(s, goal) })
}

func (g *generator) let(s scope, goal *typ) string {
	t := g.someType(s, always)
	return g.bind(s, g.term(s.part(2), t), t, func(s scope, _ *variable) string { return g.term(s.part(2), goal) })
}

// chain binds so many conditionals in a row that the checker proves the goal piece by piece.
func (g *generator) chain(s scope, goal *typ) string {
	if goal.kind != intKind || len(goal.where) == 0 {
		return ""
	}
	var link func(s scope, last string, left int) string
	link = func(s scope, last string, left int) string {
		test, _, _ := g.test(s.leaf())
		return g.bind(s, ifElse(test, last, g.term(s.leaf(), goal)), goal, func(s scope, x *variable) string {
			if left == 0 {
				return g.mention(x)
			}
			return link(s, g.mention(x), left-1)
		})
	}
	return link(s, g.term(s.leaf(), goal), 14)
}

// annotation claims the goal's type, or one that implies it.
func (g *generator) annotation(s scope, goal *typ) string {
	t := g.nearby(s, goal)
	if !s.subtype(t, goal) {
		t = goal
	}
	before, after := ascription(t)
	return before + g.term(s.part(1), t) + after
}

// ascription returns what to put around a term to give it the type t.
func ascription(t *typ) (before, after string) {
	if t.claimable() {
		return "(", ": " + t.String() + ")"
	}
	return fmt.Sprintf(`((\%s. it) `, t.declaring("it")), ")"
}

// claimable reports whether an annotation will do for t. The checker lets an
// annotated function keep a wider domain of its own, while the interpreter holds
// it to the annotation. Both hold it to the type of a parameter.
func (t *typ) claimable() bool { return t.isPlain() || !t.holdsFunction() }
