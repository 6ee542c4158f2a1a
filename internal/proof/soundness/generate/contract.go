package generate

import (
	"fmt"
	"slices"
	"strings"
)

// The generator can prove little, but it can make a program test any formula that
// code can compute. Where the test has succeeded the formula may then stand in
// each of the places that have one, and the checker has to see that they agree.

// A property is a formula over some variables, with code that tests it.
// Declarations that speak of it give their parameters the names of those variables.
type property struct {
	vars          []*variable
	formula, code string
}

// A placing puts a property somewhere. It returns a test for it, and what to
// evaluate where that is true and where it is false.
type placing func(g *generator, p property) (test, yes, no string)

func placings() []placing {
	return []placing{
		(*generator).inAnnotation, (*generator).inResult, (*generator).inMeasure,
		(*generator).inDefinition, (*generator).inPrecondition, (*generator).inInvariant,
	}
}

// contract branches on a random property of a new value and a few old ones.
func (g *generator) contract(s scope, goal *typ) string {
	if s.closed {
		return ""
	}
	t := g.someType(s, (*typ).comparable)
	if !t.isList() && g.sometimes("quantifier", 0.4) {
		t = g.listOf(t)
	}
	return g.bind(s, g.term(s.part(3), t), t, func(inner scope, x *variable) string {
		old := shuffled(g, filter(s.vars, func(x *variable) bool { return x.callable || x.isValue() && x.typ.comparable() }))
		test, yes, no := pick(g, placings()...)(g, g.property(inner, append(old[:min(len(old), 2)], x)))
		return ifElse(test, after(yes, g.term(inner.part(2), goal)), after(no, g.term(inner.part(3), goal)))
	})
}

func after(first, second string) string { return fmt.Sprintf("(let _ = %s in\n %s)", first, second) }

func (g *generator) property(s scope, vars []*variable) (p property) {
	own := scope{testable: true}
	for range s.vars {
		own = own.reserving()
	}
	for _, x := range vars {
		p.vars = append(p.vars, &variable{name: g.mention(x), typ: x.typ.plain(), callable: x.callable})
		own = own.add(p.vars[len(p.vars)-1])
	}
	if p.formula = "(" + g.claim(own, 2) + ")"; g.sometimes("quantifier", 0.5) {
		p.formula = g.quantified(own, pick(g, 1, 1, 2))
	}
	p.code = g.asCode(p.formula)
	return p
}

// nearly returns a formula or a test, which by a slip is a little different.
func (g *generator) nearly(text string) string {
	return g.slip(text, g.twisted(text), g.twisted(text), "(!"+text+")")
}

func claimed(formula string) string { return "(0: (v: int | " + formula + "))" }

func (p property) call(name string) string {
	return applied(name, []string{join(p.vars, " ", func(x *variable) string { return x.name })})
}

// requiring returns the variables as parameters or fields, of which the last is refined by a formula.
func (g *generator) requiring(p property, formula string) string {
	last := p.vars[len(p.vars)-1]
	return fmt.Sprintf("%s (%s: %s | %s)", g.parameters(p.vars[:len(p.vars)-1], false), last.name, last.typ, formula)
}

// function declares one with a new name, and returns that.
func (g *generator) function(params, result, body string) string {
	name := g.fresh("f")
	g.declare(fmt.Sprintf("func %s %s: %s =\n %s", name, params, result, body), name).generated = true
	return name
}

// agreeing claims a formula where a test is true, and its negation elsewhere.
func (g *generator) agreeing(test, formula string) (string, string, string) {
	return test, claimed(g.nearly(formula)), claimed("!" + formula)
}

func (g *generator) inAnnotation(p property) (test, yes, no string) {
	return g.agreeing(g.nearly(p.code), p.formula)
}

func (g *generator) inResult(p property) (test, yes, no string) {
	formula := g.nearly(p.formula)
	result := pick(g, "(bool | "+formula+")", fmt.Sprintf("(v: bool | (v => %s) && (%s => v))", formula, p.formula))
	return g.agreeing(p.call(g.function(g.parameters(p.vars, false), result, g.nearly(p.code))), p.formula)
}

func (g *generator) inMeasure(p property) (test, yes, no string) {
	name := g.fresh("m")
	g.declare(fmt.Sprintf("measure %s %s: bool = %s", name, g.parameters(p.vars, false), g.nearly(p.formula)), name)
	if p.code == p.formula && g.sometimes("measure in code", 0.7) {
		return g.agreeing(p.call(name), p.formula)
	}
	return g.agreeing(p.code, p.call(name))
}

// inDefinition has a function whose type says nothing. By a slip it has an effect.
func (g *generator) inDefinition(p property) (test, yes, no string) {
	body := fmt.Sprintf("%s = (%s %% 2 = 0)", g.nearly(p.code), g.slip("0", "tick 0", "ticking 0"))
	call := p.call(g.function(g.parameters(p.vars, false), "bool", body))
	return pick(g, call, p.code), claimed(call + " && " + p.formula), claimed("!" + pick(g, call, p.formula))
}

func (g *generator) inPrecondition(p property) (test, yes, no string) {
	f := g.function(g.requiring(p, g.nearly(p.formula)), "int", ifElse(g.nearly(p.code), "0", "unreachable"))
	return g.nearly(p.code), p.call(f), "0"
}

func (g *generator) inInvariant(p property) (test, yes, no string) {
	var typeVars []string
	fields := map[string]string{}
	for _, x := range p.vars {
		fields[x.name] = "it." + x.name
		typeVars = append(typeVars, filter(words(x.typ.String()), isLocal)...)
	}
	slices.Sort(typeVars)
	name, ctor := g.fresh("D"), g.fresh("C")
	head := strings.Join(append([]string{name}, slices.Compact(typeVars)...), " ")
	g.declare(fmt.Sprintf("data %s = %s %s", head, ctor, g.requiring(p, g.nearly(p.formula))), name, ctor)
	f := g.function("(it: "+head+")", "int", ifElse(g.nearly(substitute(p.code, fields)), "0", "unreachable"))
	return g.nearly(p.code), applied(f, []string{p.call(ctor)}), "0"
}
