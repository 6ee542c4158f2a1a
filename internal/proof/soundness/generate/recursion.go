package generate

import "fmt"

// fix is a lambda that calls itself, and takes its type from the goal.
func (g *generator) fix(s scope, goal *typ) string {
	if goal.kind != funcKind || !goal.args[0].inductive() {
		return ""
	}
	d := definition{&variable{name: s.nextName(), typ: goal}, len(goal.spine()), true}
	params, _, body := g.define(s.part(1).reserving(), d, d.name, true)
	return fmt.Sprintf("(fix %s %s. %s)", d.name, params, body)
}

// inductive reports whether a step down from a value of t stays in t.
func (t *typ) inductive() bool {
	return t.kind == dataKind && t.data.recursive && t.isPlain() || t.kind == intKind && (len(t.where) == 0 || t.String() == "nat")
}

func (g *generator) inductiveType(s scope) *typ {
	for range 3 {
		if t := g.anyType(s, 2); t.kind == dataKind && t.data.recursive && !t.data.hidden {
			return t.such()
		}
	}
	return pick(g, integer(), integer(), integer("v >= 0"))
}

// maxRounds keeps a loop short whatever it is given, so that a long run is an endless one.
const maxRounds = 3

// recursion returns the body of a function that calls callee on something
// smaller than its first parameter, and its `decreases` clause if it has one.
func (g *generator) recursion(s scope, d definition, callee string, first *variable, goal *typ) (body, order string) {
	again := func(s scope, smaller string, slips ...string) string {
		call := &variable{name: applied(callee, []string{g.endlessSlip(smaller, slips...)}), compound: true}
		call.typ = d.typ.args[1].given(d.typ.args[0], smaller)
		if s = s.add(call); g.chance(0.8) {
			return g.invoke(s, call, newInstance(), -1, goal)
		}
		return g.term(s, goal)
	}
	n := g.mention(first)
	if g.chance(0.2) {
		order = " decreases (" + n + pick(g, "", ", 0") + ")"
	}
	if first.typ.kind == dataKind {
		return g.takeApart(s, n, first.typ, goal, func(s scope, a arm) string {
			for _, field := range shuffled(g, a.vars) {
				if s.fits(field, first.typ) {
					return again(s, g.mention(field), n, a.pattern)
				}
				if rest := d.typ.args[1]; s.fits(field, g.listOf(first.typ)) && !rest.mentions(d.typ.args[0].binder) {
					each := fmt.Sprintf(`(map (\c. %s %s) %s)`, callee, g.endlessSlip("c", n), g.mention(field))
					return g.deliver(s, each, g.listOf(rest), goal)
				}
			}
			return g.term(s, goal)
		}), order
	}
	stop := n + " <= 0"
	guard := fmt.Sprintf("%s || %s > %d", g.endlessSlip(stop, n+" = 0", "false"), n, maxRounds)
	step := g.endlessSlip(n+" - 1", n, n+" - 2", n+" / 2")
	return ifElse(guard, g.term(s.part(3), goal), g.bind(s.knowing(negation(stop)), "("+step+")", integer("v = "+n+" - 1"),
		func(s scope, smaller *variable) string { return again(s, g.mention(smaller), n) })), order
}

// callback stores a function in a cell and calls it from there. By a slip the
// function fetches itself, which is a loop with no recursive call.
func (g *generator) callback(s scope, goal *typ) string {
	cell := g.fresh("k")
	body := g.endlessSlip("n + 1", "get "+cell+" n", "apply (get "+cell+") n")
	return fmt.Sprintf(`(let %[1]s = ref (\(n: int). n) in let _ = put %[1]s (\n. %s) in let _ = get %[1]s 0 in %[3]s)`, cell, body, g.term(s.part(1), goal))
}
