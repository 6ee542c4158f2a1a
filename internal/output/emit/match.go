package emit

import (
	"slices"
	"strings"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

func (w *writer) match(to target, e *typed.Match) {
	var hint *typed.Pattern
	if len(e.Arms) == 1 {
		hint = e.Arms[0].Pattern
	}
	subject := w.hold(hint, e.Subject)
	if cases, rest := literalArms(e.Arms); len(cases) > 1 && e.Subject.SortOf().Kind != typed.BoolKind {
		w.switchOn(to, subject, cases, rest)
	} else {
		w.arms(to, subject, e.Arms, coversAll(e.Arms))
	}
}

// literalArms returns the first arm for each literal that the arms begin with, and the arms after those.
func literalArms(arms []*typed.Arm) (cases, rest []*typed.Arm) {
	seen := map[string]bool{}
	for ; len(arms) > 0 && arms[0].Pattern.Lit != nil; arms = arms[1:] {
		if text := typed.String(arms[0].Pattern.Lit); !seen[text] {
			seen[text], cases = true, append(cases, arms[0])
		}
	}
	return cases, arms
}

// switchOn writes a switch. Neighbours that do the same share a case.
func (w *writer) switchOn(to target, subject *place, cases, rest []*typed.Arm) {
	// Go's == on a *big.Int would compare addresses.
	tagged := w.Int64 || cases[0].Pattern.Sort.Kind == typed.StringKind
	if tagged {
		w.linef("switch %s {", subject.use())
	} else {
		w.linef("switch {")
	}
	var labels [][]code
	var bodies []string
	for _, arm := range cases {
		var label code
		if tagged {
			label = w.value(arm.Pattern.Lit)
		} else {
			label = w.literalTest(arm.Pattern.Lit, subject)
		}
		body := render(w.aside(func() { w.into(to, arm.Body) }))
		if last := len(bodies) - 1; last >= 0 && bodies[last] == body {
			labels[last] = append(labels[last], label)
		} else {
			labels, bodies = append(labels, []code{label}), append(bodies, body)
		}
	}
	for i, body := range bodies {
		w.linef("case %s:\n%s", list(labels[i]), strings.TrimSuffix(body, "\n"))
	}
	w.linef("default:")
	w.names.block(func() { w.arms(to, subject, rest, false) })
	w.linef("}")
}

func (w *writer) literalTest(literal typed.Expr, p *place) code {
	switch b, isBool := literal.(*typed.BoolLit); {
	case !isBool:
		return w.comparison(syntax.Eq, literal.SortOf(), w.read(p), w.value(literal))
	case b.Value:
		return w.read(p)
	}
	return w.read(p).not()
}

// arms tries each arm in turn. If they cover all values, the last needs no test.
func (w *writer) arms(to target, subject *place, arms []*typed.Arm, complete bool) {
	if len(arms) == 0 {
		w.linef("panic(yilBroken)")
		return
	}
	arm := func() {
		w.bindPattern(arms[0].Pattern, subject, false)
		w.into(to, arms[0].Body)
	}
	var tests []string
	if len(arms) > 1 || !complete {
		tests = w.patternTests(arms[0].Pattern, subject)
	}
	if len(tests) == 0 {
		arm()
		return
	}
	w.branch(to, strings.Join(tests, " && "), arm, func() { w.arms(to, subject, arms[1:], complete) })
}

// coversAll reports whether some arm takes every value of each constructor, or
// each boolean. Other matches are complete only given what the proof knows.
func coversAll(arms []*typed.Arm) bool {
	if cases, _ := literalArms(arms); len(cases) == 2 && cases[0].Pattern.Sort.Kind == typed.BoolKind {
		return true
	}
	covered := map[*typed.Ctor]bool{}
	for _, arm := range arms {
		p := arm.Pattern
		if p.Ctor != nil && !slices.ContainsFunc(p.Args, func(arg *typed.Pattern) bool { return arg.Var == nil || arg.Lit != nil }) {
			if covered[p.Ctor] = true; len(covered) == len(p.Ctor.Data.Ctors) {
				return true
			}
		}
	}
	return false
}

func (w *writer) patternTests(pattern *typed.Pattern, p *place) []string {
	if pattern.Lit != nil {
		return []string{w.literalTest(pattern.Lit, p).text}
	}
	if pattern.Ctor == nil {
		return nil
	}
	tests := w.ctorTests(pattern.Ctor, p)
	for i, arg := range pattern.Args {
		for _, test := range w.patternTests(arg, w.fieldOf(p, pattern.Ctor, i)) {
			// One value may be tested twice, as in match (x, x) { … }, and go vet suspects x == 1 && x == 2.
			left, right, _ := strings.Cut(test, " == ")
			switch {
			case slices.Contains(tests, test):
			case arg.HasLiteral() && slices.ContainsFunc(tests, func(other string) bool { return strings.HasPrefix(other, left+" == ") }):
				tests = append(tests, "!("+left+" != "+right+")")
			default:
				tests = append(tests, test)
			}
		}
	}
	return tests
}

// bindPattern gives a pattern's variables their values. A field gets a variable of its own.
func (w *writer) bindPattern(pattern *typed.Pattern, p *place, field bool) {
	if v := pattern.Var; v != nil {
		if field && v.Name != "" {
			p = w.copyOf(v.Name, p)
		}
		w.vars[v] = p
		return
	}
	for i, arg := range pattern.Args {
		w.bindPattern(arg, w.fieldOf(p, pattern.Ctor, i), p.parts == nil)
	}
}

// fieldRead returns the field of the struct that e reads, if e is written with a
// dot and all the constructors that have the field keep it in one place; or "".
func (g *generator) fieldRead(e typed.Expr) (name string) {
	match, ok := e.(*typed.Match)
	if !ok || match.Field == "" {
		return ""
	}
	for _, arm := range match.Arms {
		ctor := arm.Pattern.Ctor
		here := g.datas[ctor.Data].ctors[ctor.Index].fields[ctor.FieldNamed(match.Field)]
		if name != "" && name != here {
			return ""
		}
		name = here
	}
	return name
}
