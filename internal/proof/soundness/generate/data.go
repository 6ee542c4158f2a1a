package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A datatype is one of the library, or one that was made up.
type datatype struct {
	scheme
	name      string
	ctors     []constructor // the first does not recur
	size      string        // a measure that counts the constructors with a field of the datatype itself; may be empty
	recursive bool
	opaque    bool // it holds a function, or is hidden
	hidden    bool // only externs make it and take it apart
}

type constructor struct {
	name   string
	fields []*typ
}

// classify works out from the constructors whether d is recursive or opaque.
func (d *datatype) classify() {
	d.opaque = d.hidden
	for _, c := range d.ctors {
		for _, field := range c.fields {
			d.recursive = d.recursive || field.has(func(t *typ) bool { return t.data == d })
			d.opaque = d.opaque || field.holdsFunction()
		}
	}
}

// self returns d applied to its own parameters.
func (d *datatype) self() *typ {
	t := &typ{kind: dataKind, data: d}
	for _, name := range d.typeVars {
		t.args = append(t.args, typeVar(name))
	}
	for _, p := range d.predVars {
		t.preds = append(t.preds, p.name+" "+p.parameters())
	}
	return t
}

func (g *generator) listOf(t *typ) *typ {
	return &typ{kind: dataKind, data: g.datatypes[0], args: []*typ{t.called("")}}
}

// named returns a datatype of the library that has no parameters.
func (g *generator) named(name string) *typ {
	return g.datatypes[slices.IndexFunc(g.datatypes, func(d *datatype) bool { return d.name == name })].self()
}

// instance returns what the parameters of a datatype stand for in t.
func (t *typ) instance() instance {
	in := newInstance()
	for i, name := range t.data.typeVars {
		in.types[name] = t.args[i]
	}
	for i, p := range t.data.predVars {
		in.preds[p.name] = t.preds[i]
	}
	return in
}

// constructors returns the ways to build a value of t. That of a tuple has no name.
func (t *typ) constructors() (ctors []constructor) {
	if t.kind == tupleKind {
		return []constructor{{fields: slices.Clone(t.args)}}
	}
	if t.kind != dataKind || t.data.hidden {
		return nil
	}
	in := t.instance()
	for _, c := range t.data.ctors {
		fields := make([]*typ, len(c.fields))
		for i, field := range c.fields {
			fields[i] = field.at(in)
		}
		ctors = append(ctors, constructor{c.name, fields})
	}
	return ctors
}

func (c constructor) of(fields []string) string {
	if c.name == "" {
		return "(" + strings.Join(fields, ", ") + ")"
	}
	return applied(c.name, fields)
}

// tail returns the index of the field that the size of a value of t counts on into, or -1.
func (c constructor) tail(t *typ) int {
	return slices.IndexFunc(c.fields, func(field *typ) bool { return t.kind == dataKind && field.sameSort(t) })
}

// construct passes a bound on the size of the whole on to its tail.
func (g *generator) construct(s scope, goal *typ) string {
	ctors := goal.constructors()
	if s.size > 0 || s.size == 0 && g.chance(0.5) {
		ctors = shuffled(g, ctors)
	}
	for _, c := range ctors {
		tail := c.tail(goal)
		possible := !slices.ContainsFunc(goal.where, func(conjunct string) bool {
			bound, ok := parseComparison(conjunct)
			if !ok || goal.kind != dataKind || bound.left != goal.data.size+" v" {
				return true
			}
			if tail < 0 {
				bound.left = ""
				return !s.proves(bound.String())
			}
			c.fields[tail] = c.fields[tail].such(append(slices.Clip(c.fields[tail].where), bound.shifted(-1).String())...)
			return false
		})
		if !possible {
			continue
		}
		text := g.arguments(s.part(max(len(c.fields), 1)), c.fields, goal, nil, func(_ scope, fields []string, _ *typ) string { return c.of(fields) })
		if !strings.Contains(text, failed) {
			return text
		}
	}
	return ""
}

// An arm is a pattern, its variables, and the scope that it leads to.
type arm struct {
	pattern string
	vars    []*variable
	scope   scope
}

// arms returns patterns that cover t between them. They nest if depth allows.
func (g *generator) arms(s scope, subject string, t *typ, depth int) (all []arm) {
	for _, c := range t.constructors() {
		inner, vars, _ := s.bindAll(c.fields, t)
		patterns := make([]string, len(vars))
		for i, x := range vars {
			patterns[i] = x.name
		}
		if isAtom(subject) && t.kind == dataKind && t.data.size != "" {
			size := "0"
			if tail := c.tail(t); tail >= 0 {
				size = t.data.size + " " + vars[tail].name + " + 1"
			}
			inner = inner.knowing(t.data.size + " " + subject + " = " + size)
		}
		// No other field can speak of the last, so it needs no name.
		last := len(vars) - 1
		if last < 0 || depth == 0 || vars[last].typ.constructors() == nil || g.chance(0.7) {
			all = append(all, arm{c.of(patterns), vars, inner})
			continue
		}
		inner, _, _ = s.bindAll(c.fields[:last], t)
		for _, a := range g.arms(inner, "", vars[last].typ, depth-1) {
			patterns[last] = a.pattern
			all = append(all, arm{c.of(patterns), slices.Concat(vars[:last], a.vars), a.scope})
		}
	}
	return all
}

func (g *generator) match(s scope, goal *typ) string {
	t := g.someType(s, func(t *typ) bool { return t.constructors() != nil })
	return g.takeApart(s, g.term(s.part(3), t), t, goal, nil)
}

// takeApart matches on a value of t. Each arm is any term of the goal's type,
// unless body builds it. One that the value's size rules out may be missing.
func (g *generator) takeApart(s scope, subject string, t, goal *typ, body func(scope, arm) string) string {
	value := render(subject, edit{})
	arms := shuffled(g, g.arms(s, value, t, 2))
	if len(arms) == 0 {
		return ""
	}
	if body == nil {
		body = func(s scope, _ arm) string { return g.term(s, goal) }
		if len(arms) > 1 && g.chance(0.25) {
			arms[len(arms)-1] = arm{pattern: "_", scope: s}
		}
	}
	var text string
	for _, a := range arms {
		a.scope.size = s.part((len(arms) + 1) / 2).size
		if size := t.data.sizeOf(value); size != "" && a.scope.proves(size+" > 0") && a.scope.proves(size+" <= 0") {
			text += pick(g, "", a.pattern+" => unreachable, ")
			continue
		}
		if len(arms) == 1 && g.chance(0.5) {
			return fmt.Sprintf("(let %s = %s in\n %s)", a.pattern, subject, body(a.scope, a))
		}
		arm := fmt.Sprintf("\n %s => %s, ", a.pattern, body(a.scope, a))
		if text != "" {
			arm = g.slip(arm, "")
		}
		text += arm
	}
	if text == "" {
		return "unreachable"
	}
	return fmt.Sprintf("(match %s { %s})", subject, text)
}

// sizeOf returns the term for the size of a variable, or "" if there is none.
func (d *datatype) sizeOf(value string) string {
	if d == nil || d.size == "" || !isAtom(value) {
		return ""
	}
	return d.size + " " + value
}
