package generate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A definition is a function that is being made up.
type definition struct {
	*variable
	arity     int
	recursive bool
}

// newScheme returns type variables and, if they are allowed, predicates over them or over int.
func (g *generator) newScheme(predicates bool) (sc scheme) {
	for len(sc.typeVars) < 2 && g.sometimes("type variable", 0.6) {
		sc.typeVars = append(sc.typeVars, g.fresh(pick(g, "a", "a", "c")))
	}
	if predicates && g.sometimes("predicate", 0.4) {
		of := integer()
		if len(sc.typeVars) > 0 && g.chance(0.5) {
			of = typeVar(sc.typeVars[0])
		}
		sc.predVars = []predVar{{g.fresh("p"), slices.Repeat([]*typ{of}, pick(g, 1, 1, 2))}}
	}
	return sc
}

func (s scope) abstracting(sc scheme) scope {
	s.typeVars, s.predVars = slices.Concat(s.typeVars, sc.typeVars), slices.Concat(s.predVars, sc.predVars)
	return s
}

// invent makes up the signature of a function that will stand in s. One that
// recurs does so on its first parameter. If it can, it often has the wanted result.
func (g *generator) invent(s scope, name string, sc scheme, arity int, wanted *typ) definition {
	d := definition{variable: &variable{scheme: sc, name: name}, arity: arity, recursive: arity > 0 && g.sometimes("recursion", 0.35)}
	s = s.abstracting(sc)
	params := make([]*typ, arity)
	for i := range params {
		params[i] = g.parameterType(s, sc)
		if i == 0 && d.recursive {
			params[i] = g.inductiveType(s)
		}
		params[i] = params[i].called(g.fresh("b"))
		s = s.declare(params[i])
	}
	if wanted == nil || len(sc.typeVars) > 0 || g.chance(0.4) {
		wanted = g.someType(s, always)
	}
	d.typ = curried(params, wanted)
	// Only those that the signature mentions are bound by it.
	d.typeVars = filter(sc.typeVars, func(name string) bool { return d.typ.has(func(t *typ) bool { return t.name == name }) })
	d.predVars = filter(sc.predVars, func(p predVar) bool { return d.typ.mentions(p.name) })
	return d
}

// parameterType mostly mentions a type variable of the function, if that has any.
func (g *generator) parameterType(s scope, sc scheme) (t *typ) {
	for range 3 {
		if t = g.anyType(s, 2); g.sometimes("function", 0.2) {
			t = g.functionType(s, 1)
		}
		if len(sc.typeVars) == 0 || t.has(func(t *typ) bool { return slices.Contains(sc.typeVars, t.name) }) {
			break
		}
	}
	return t
}

// define returns all that follows the name of a function: its parameters, and
// what follows those in a declaration and in a lambda. A recursive one calls callee.
func (g *generator) define(s scope, d definition, callee string, omit bool) (params, result, body string) {
	inner, vars, goal := s.abstracting(d.scheme).enter(d.typ, d.arity)
	for _, x := range vars {
		x.callable = !omit && x.typ.firstOrder() && x.typ.isPlain() && g.sometimes("total", 0.5)
	}
	if !omit || d.arity == 0 || g.chance(0.1) {
		result = ": " + goal.String()
	}
	if d.recursive {
		var order string
		body, order = g.recursion(inner, d, callee, vars[0], goal)
		result += order
	} else {
		body = g.term(inner, goal)
	}
	return g.parameters(vars, omit), result, body
}

// topLevel declares a function or a constant, and returns nil if it cannot. A
// recursive one may have a partner with the same signature, by way of which it recurs.
func (g *generator) topLevel(s scope, d definition) *variable {
	names := []string{d.name}
	if d.recursive && len(d.predVars) == 0 && g.chance(0.25) {
		names = append(names, g.fresh("f"))
	}
	s.direct = s.answer == nil && g.chance(0.4)
	omit := d.typ.isPlain() && g.sometimes("omitted type", 0.5)
	for i, name := range names {
		params, result, body := g.define(s, d, names[(i+1)%len(names)], omit)
		if strings.Contains(body, failed) {
			return nil
		}
		declared := g.declare(fmt.Sprintf("func %s%s %s%s =\n %s", name, join(d.predVars, "", predVar.String), params, result, body), name)
		declared.generated, declared.unspeakable = true, !speakable(d.scheme, d.typ.spine())
	}
	if d.name != "main" && g.has("reflection") && g.reflectable(d.name) {
		g.measures = append(g.measures, reflection(d.variable, d.arity))
	}
	g.functions = append(g.functions, d.variable)
	return d.variable
}

// helper makes up a top-level function, and calls it.
func (g *generator) helper(s scope, goal *typ) string { return g.helperFor(s, nil, goal) }

// helperFor is helper with one parameter of a given closed type, unless that is nil.
func (g *generator) helperFor(s scope, param, goal *typ) string {
	if s.closed {
		return ""
	}
	top := scope{size: s.size}.part(1)
	if s.answer != nil && s.answer.concrete() && g.chance(0.3) {
		top.answer = s.answer
	}
	d := g.invent(top, g.fresh("f"), g.newScheme(true), pick(g, 0, 1, 1, 1, 1, 2, 2, 2, 3), closed(goal))
	if param != nil {
		top.size, g.budget = max(top.size, 4), g.budget+1
		d = definition{variable: &variable{name: d.name, typ: arrow(param, cmp.Or(closed(goal), integer()))}, arity: 1}
	}
	f := g.topLevel(top, d)
	if f == nil {
		return failed
	}
	return g.invoke(s, f, newInstance(), -1, goal)
}

// closed returns t if it means the same at the top level, and otherwise nil.
func closed(t *typ) *typ {
	if slices.ContainsFunc(words(t.String()), isLocal) {
		return nil
	}
	return t
}

// isLocal reports whether a name is that of a variable, a type variable or a predicate.
func isLocal(name string) bool {
	_, numbered := parseNumber(name[1:])
	return numbered && strings.Contains("xacp", name[:1])
}

// local makes up a function in one of the ways that an expression can, and uses it.
func (g *generator) local(s scope, goal *typ) string {
	name, sc := s.nextName(), scheme{}
	named := g.chance(0.8)
	if named {
		sc = g.newScheme(false)
	}
	d := g.invent(s, name, sc, pick(g, 1, 1, 2, 2, 3), goal)
	params, result, body := g.define(s.part(2).reserving(), d, name, g.sometimes("omitted type", 0.7))
	lambda, keyword := fmt.Sprintf(`\%s. %s`, params, body), "func"
	if d.recursive {
		lambda, keyword = fmt.Sprintf("fix %s %s. %s", name, params, body), "rec func"
	}
	if strings.Contains(body, failed) {
		return failed
	}
	rest := s.part(1)
	if !named {
		return g.arguments(rest.part(d.arity), d.typ.spine()[:d.arity], d.typ.after(d.arity), nil, func(s scope, args []string, t *typ) string {
			return g.deliver(s, applied("("+lambda+")", args), t, goal)
		})
	}
	binding := fmt.Sprintf("%s %s %s%s = %s", keyword, name, params, result, body)
	if result == "" && g.chance(0.4) {
		binding = name + " = " + lambda
	}
	return fmt.Sprintf("(let %s in\n %s)", binding, g.repeatedly(rest.add(d.variable), d.variable, goal))
}

// repeatedly returns a term that uses x once or twice, each time at an instance of its own.
func (g *generator) repeatedly(s scope, x *variable, goal *typ) string {
	if g.chance(0.6) {
		return g.useOf(s, x, goal)
	}
	t := g.someType(s, always)
	return g.bind(s, g.useOf(s.part(2), x, t), t, func(s scope, _ *variable) string { return g.useOf(s.part(2), x, goal) })
}

// polymorphicLet binds a term that works at every type, such as Nil. Unless it
// is a value, inference may refuse a second instance.
func (g *generator) polymorphicLet(s scope, goal *typ) string {
	x := &variable{name: s.nextName(), scheme: scheme{typeVars: []string{g.fresh("a")}}}
	inner := s.abstracting(x.scheme)
	x.typ = g.someType(inner, func(t *typ) bool { return t.has(func(t *typ) bool { return t.name == x.typeVars[0] }) })
	if x.typ.kind == intKind {
		return ""
	}
	return fmt.Sprintf("(let %s = %s in\n %s)", x.name, g.term(inner.part(4), x.typ), g.repeatedly(s.part(1).add(x), x, goal))
}
