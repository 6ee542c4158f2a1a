package generate

import (
	"fmt"
	"slices"
	"strings"
)

// reset may have a body of another type than its own, if a shift in it makes up for that.
func (g *generator) reset(s scope, goal *typ) string {
	if s.direct || s.answer != nil && g.chance(0.8) {
		return ""
	}
	if !goal.isPlain() && g.has("shift") { // the checker would know nothing of its value
		t := g.someType(s, always).plain()
		return g.deliver(s.part(2), g.reset(s, t), t, goal)
	}
	inner := s.part(1)
	inner.answer = goal.plain()
	if g.sometimes("shift", 0.15) {
		hole, answer := g.someType(s, always).plain(), g.someType(s, always).plain()
		capture := g.capture(inner.part(2), hole, answer)
		inner.answer = answer
		return "(reset " + g.bind(inner, capture, hole, func(s scope, _ *variable) string { return g.term(s.part(2), answer) }) + ")"
	}
	// An operator shows at once that a shift has left a value of the wrong sort.
	operator := map[kind]string{intKind: " + 0", boolKind: " && true"}[goal.kind]
	return "(reset " + g.term(inner, goal) + pick(g, operator, operator, "") + ")"
}

// shift takes the answer type from the reset that is written around it. Inside
// a lambda that is a guess, which the inference of answer types has to test.
func (g *generator) shift(s scope, goal *typ) string {
	if s.answer == nil {
		return ""
	}
	return g.deliver(s.part(2), g.capture(s.part(2), goal.plain(), s.answer), goal.plain(), goal)
}

func (g *generator) capture(s scope, hole, answer *typ) string {
	inner, k := s.bind(arrow(hole, answer))
	return fmt.Sprintf("(shift %s. %s)", k.name, g.term(inner, s.answer))
}

// entries returns calls of main in which a function that it is given shifts.
func (g *generator) entries(main *variable) (calls []string) {
	if !g.has("reset") || !slices.ContainsFunc(main.typ.spine(), (*typ).holdsFunction) {
		return nil
	}
	defer func(had bool) { g.features["shift"] = had }(g.has("shift"))
	g.features["shift"] = true
	for range 4 {
		s := scope{size: 3, closed: true, direct: true}
		t := main.typ.at(g.complete(s, main.scheme, newInstance(), func() *typ { return integer() }))
		result := t.after(len(t.spine()))
		pair := &typ{kind: tupleKind, args: []*typ{result.plain(), integer()}}
		s.caller, g.budget = pick(g, pair, result.plain(), g.someType(s, always).plain()), 2*s.size
		call := render(g.arguments(s, t.spine(), result, nil, func(s scope, args []string, result *typ) string {
			if s.caller == pair {
				return "(" + applied("main", args) + ", 0)"
			}
			return g.deliver(s.leaf(), applied("main", args), result, s.caller)
		}), edit{})
		if strings.Contains(call, "shift") && !strings.Contains(call, failed) {
			calls = append(calls, "reset "+call)
		}
	}
	return calls
}
