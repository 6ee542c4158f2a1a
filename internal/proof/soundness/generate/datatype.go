package generate

import (
	"fmt"
	"slices"
	"strings"
)

// inventDatatype declares a datatype. Its fields are any types at all, so its
// parameters come out covariant, contravariant, both or unused.
func (g *generator) inventDatatype() *datatype {
	d := &datatype{name: g.fresh("D"), scheme: g.newScheme(true), hidden: g.sometimes("extern", 0.7)}
	s := scope{}.abstracting(d.scheme)
	for i := range pick(g, 1, 1, 2, 2, 3) {
		c := constructor{g.fresh("C"), g.telescope(s, pick(g, min(i, 1), 1, 1, 2), 1)}
		if i == 0 && g.has("wrapper") {
			c.fields = []*typ{g.pool[len(g.pool)-1].called(g.fresh("b"))}
		}
		if i > 0 && len(d.ctors[i-1].fields) > 0 && g.sometimes("field", 0.4) {
			c.fields = append([]*typ{d.ctors[i-1].fields[0]}, c.fields...) // two constructors share it
		}
		if i > 0 && !d.hidden && g.chance(0.6) {
			c.fields = append(c.fields, g.recursiveField(s, d, c.fields))
		}
		d.ctors = append(d.ctors, c)
	}
	d.classify()
	head := "data " + strings.Join(append([]string{d.name}, d.typeVars...), " ") + join(d.predVars, "", predVar.String) + " = "
	names := []string{d.name}
	ctors := join(d.ctors, " | ", func(c constructor) string {
		names = append(names, c.name)
		return c.name + " " + binders(c.fields)
	})
	declared := g.declare(head+ctors, names...)
	if d.hidden {
		declared.text = head + d.name + " int"
		g.declareExterns(d)
	} else {
		for _, c := range d.ctors {
			g.functions = append(g.functions, &variable{scheme: d.scheme, name: c.name, typ: curried(c.fields, d.self())})
		}
		g.declareMeasures(d)
	}
	g.datatypes = append(g.datatypes, d)
	return d
}

// aliased returns a closed type, perhaps under a new name.
func (g *generator) aliased(t *typ) *typ {
	if !g.sometimes("alias", 0.5) {
		return t
	}
	named := t.clone()
	named.alias = g.fresh("Alias")
	g.declare("type "+named.alias+" = "+t.String(), named.alias)
	return named
}

func binders(types []*typ) string {
	return join(types, " ", func(t *typ) string { return t.declaring(t.binder) })
}

// recursiveField returns the datatype again, or a list of it. Its type argument
// may be related to the fields before it, as in a sorted list.
func (g *generator) recursiveField(s scope, d *datatype, before []*typ) *typ {
	for _, field := range before {
		s = s.declare(field)
	}
	t := d.self()
	for i, arg := range t.args {
		t.args[i] = g.refined(s, arg)
	}
	if g.chance(0.2) {
		t = g.listOf(t)
	}
	return t.called(g.fresh("b"))
}

// declareExterns gives a hidden datatype its functions. The checker sees a type
// whose parameters no field uses, and externs. The interpreter sees the twin:
// the real fields, and bodies that only build them or hand them over, and so
// have the externs' types by construction.
//
// There is always a way to take every field out. Without one the checker may
// rightly let a type argument change, and the twin would object.
func (g *generator) declareExterns(d *datatype) {
	extern := func(sc scheme, params []*typ, result *typ, body string) {
		f := &variable{scheme: sc, name: g.fresh("e"), typ: curried(params, result)}
		head := fmt.Sprintf("func %s%s %s: %s", f.name, join(sc.predVars, "", predVar.String), binders(params), result)
		g.declare("extern "+head, f.name, d.name).twin = head + " = " + body
		g.functions = append(g.functions, f)
	}
	fields := func(c constructor) []string {
		return strings.Fields(join(c.fields, " ", func(t *typ) string { return t.binder }))
	}
	if g.chance(0.85) {
		for _, c := range d.ctors {
			extern(d.scheme, c.fields, d.self(), c.of(fields(c)))
		}
	}
	whole := d.self().called(g.fresh("b"))
	if c := d.ctors[0]; len(d.ctors) == 1 && len(c.fields) == 1 {
		extern(d.scheme, []*typ{whole}, c.fields[0], fmt.Sprintf("match %s { %s => %s }", whole.binder, c.of(fields(c)), c.fields[0].binder))
		return
	}
	result, params := typeVar(g.fresh("a")), []*typ{whole}
	arms := join(d.ctors, ", ", func(c constructor) string {
		handler := curried(c.fields, result).called(g.fresh("b"))
		params = append(params, handler)
		return c.of(fields(c)) + " => " + applied(handler.binder, fields(c))
	})
	sc := scheme{append(slices.Clip(d.typeVars), result.name), d.predVars}
	extern(sc, params, result, fmt.Sprintf("match %s { %s }", whole.binder, arms))
}

// declareMeasures gives d a size, if it recurs, and a measure with a random
// body. The result type of that one may be false, and must then be refused.
func (g *generator) declareMeasures(d *datatype) {
	of := d.self().plain()
	declare := func(m *measure, result string, arm func(scope, constructor, []*variable) string) {
		g.declare(fmt.Sprintf("measure %s (b: %s): %s = match b { %s }", m.name, of, result, join(of.constructors(), ", ", func(c constructor) string {
			s, vars, _ := scope{}.bindAll(c.fields, of)
			return c.of(strings.Fields(join(vars, " ", func(x *variable) string { return x.name }))) + " => " + arm(s, c, vars)
		})), m.name)
	}
	newMeasure := func() *measure {
		g.measures = append(g.measures, &measure{scheme: scheme{typeVars: d.typeVars}, name: g.fresh("m"), params: []*typ{of}, result: integer()})
		return g.measures[len(g.measures)-1]
	}
	if d.recursive {
		m := newMeasure()
		m.runs = true
		g.functions = append(g.functions, &variable{scheme: m.scheme, name: m.name, typ: arrow(of, integer("v >= 0")), feature: "measure in code"})
		d.size = m.name
		declare(m, "nat", func(_ scope, c constructor, vars []*variable) string {
			if tail := c.tail(of); tail >= 0 {
				return "1 + " + m.name + " " + vars[tail].name
			}
			return "0"
		})
	}
	declare(newMeasure(), pick(g, "int", "int", "int", "nat"), func(s scope, _ constructor, _ []*variable) string { return g.quantity(s, 2) })
}
