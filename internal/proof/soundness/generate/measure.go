package generate

import (
	"fmt"
	"slices"
)

// A measure is anything at the top level that a formula can call, so also a
// function that has a reflection.
type measure struct {
	scheme
	name    string
	params  []*typ
	result  *typ
	set     bool   // it gives a set of result
	runs    bool   // code can call it too
	feature string // that a program must have to use it
}

// applicable returns the measures that a formula in s may call.
func (g *generator) applicable(s scope, depth int) []*measure {
	return filter(g.measures, func(m *measure) bool {
		unconditional := !slices.ContainsFunc(m.params, func(t *typ) bool { return !t.isPlain() })
		return g.has(m.feature) && (depth > 0 || len(m.params) <= 1) && (!s.testable || m.runs && unconditional)
	})
}

// measured returns a measure applied to a variable and perhaps to more, of the
// given sort or a set of it; or "".
func (g *generator) measured(s scope, result *typ, set bool, depth int) string {
	measures := g.applicable(s, depth)
	for _, x := range shuffled(g, s.values(func(t *typ) bool { return t.kind != funcKind })) {
		for _, m := range shuffled(g, measures) {
			in, at := newInstance(), g.IntN(max(len(m.params), 1))
			if m.set != set || len(m.params) > 0 && !m.match(m.params[at], x.typ, in) || !m.match(m.result, result, in) {
				continue
			}
			args := make([]string, len(m.params))
			in = g.complete(s, m.scheme, in, func() *typ { return integer() })
			for i, param := range m.params {
				given := map[int]string{at: x.name}[i]
				args[i] = g.spelt(s, param.at(in), given, depth-1)
			}
			if !slices.Contains(args, "") {
				return applied(m.name, args)
			}
		}
	}
	return ""
}

// firstOrder reports whether t is a function on plain values, of which a formula may call a parameter.
func (t *typ) firstOrder() bool {
	params := t.spine()
	return t.kind == funcKind && !slices.ContainsFunc(append(params, t.after(len(params))), (*typ).holdsFunction)
}

// parameterCalled returns the call of a function parameter that gives the sort of t, or "".
func (g *generator) parameterCalled(s scope, t *typ, depth int) string {
	for _, f := range shuffled(g, s.vars) {
		params := f.typ.spine()
		if !f.callable || depth < 0 || !f.typ.after(len(params)).sameSort(t) {
			continue
		}
		args := make([]string, len(params))
		for i, param := range params {
			args[i] = g.spelt(s, param, "", depth-1)
		}
		if !slices.Contains(args, "") {
			return applied(f.name, args)
		}
	}
	return ""
}

// functionSpelt returns a total function of the sort of t, or "": a parameter, a
// measure that lacks its last argument, or a lambda.
func (g *generator) functionSpelt(s scope, t *typ, depth int) string {
	if peers := filter(s.vars, func(f *variable) bool { return f.callable && f.typ.sameSort(t) }); len(peers) > 0 && g.chance(0.6) {
		return pick(g, peers...).name
	}
	if !t.firstOrder() {
		return ""
	}
	if g.chance(0.3) {
		if partial := g.partial(s, t); partial != "" {
			return partial
		}
	}
	params := t.spine()
	names := join(params, " ", func(param *typ) string {
		x := &variable{name: g.fresh("q"), typ: param.plain()}
		s = s.add(x)
		return x.typ.declaring(x.name)
	})
	if body := g.spelt(s, t.after(len(params)), "", max(depth, 0)); body != "" {
		return fmt.Sprintf(`(\%s. %s)`, names, body)
	}
	return ""
}

func (g *generator) partial(s scope, t *typ) string {
	for _, m := range shuffled(g, g.applicable(s, 1)) {
		n, in := len(m.params)-1, newInstance()
		if n < 0 || n > 1 || m.set || !m.match(arrow(m.params[n], m.result), t, in) {
			continue
		}
		if n == 0 {
			return m.name
		}
		if first := m.params[0].at(g.complete(s, m.scheme, in, func() *typ { return integer() })); first.kind != funcKind {
			if arg := g.spelt(s, first, "", -1); arg != "" {
				return applied(m.name, []string{arg})
			}
		}
	}
	return ""
}

// speakable reports whether a function with this signature can have a reflection.
func speakable(sc scheme, params []*typ) bool {
	return len(sc.predVars) == 0 && !slices.ContainsFunc(params, func(t *typ) bool { return t.holdsFunction() && !t.firstOrder() })
}

// reflectable reports whether a formula may call the function that is declared under a name.
func (g *generator) reflectable(name string) bool {
	isEffect := func(word string) bool {
		return slices.Contains([]string{"extern", "shift", "reset", "print_int", "print_bool"}, word)
	}
	return !slices.ContainsFunc((&Program{g: g}).needed(edit{}, name), func(d *declaration) bool {
		return d.unspeakable || slices.ContainsFunc(words(render(d.text, edit{})), isEffect)
	})
}

// reflection returns a function as formulas see it.
func reflection(f *variable, arity int) *measure {
	return &measure{scheme: f.scheme, name: f.name, params: f.typ.spine()[:arity], result: f.typ.after(arity), runs: true, feature: "reflection"}
}
