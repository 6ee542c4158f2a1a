package generate

import (
	"fmt"
	"slices"
	"strings"
)

// callable returns what is in scope, and the top-level functions and constructors.
func (g *generator) callable(s scope) []*variable {
	return slices.Concat(s.vars, filter(g.functions, func(f *variable) bool { return g.has(f.feature) }))
}

// call finds a function whose result, after some of its arguments, has the goal's sort.
func (g *generator) call(s scope, goal *typ) string {
	for _, f := range shuffled(g, g.callable(s)) {
		if f.feature != "" && f.feature != "extern" && (s.size <= 0 || g.chance(0.7)) {
			continue
		}
		for n, t := 0, f.typ; ; n, t = n+1, t.args[1] {
			in := newInstance()
			// At a leaf, a result that fits every type would only put the goal off.
			if (n > 0 || !slices.Contains(s.vars, f) || len(f.typeVars) > 0) && (s.size > 0 || !slices.Contains(f.typeVars, t.name)) && f.match(t, goal, in) {
				return g.invoke(s, f, in, n, goal)
			}
			if t.kind != funcKind {
				break
			}
		}
	}
	return ""
}

// anyCall calls a function whatever its result is.
func (g *generator) anyCall(s scope, goal *typ) string {
	if f := g.leastUsed(g.callable(s)); f != nil && f.typ.kind == funcKind {
		return g.invoke(s, f, newInstance(), -1, goal)
	}
	return ""
}

// use takes apart, calls or passes on a variable that nothing has used yet.
func (g *generator) use(s scope, goal *typ) string {
	unused := filter(s.vars, func(x *variable) bool { return x.uses == 0 && (len(x.typ.args) > 0 || x.typ.kind == dataKind) })
	if len(unused) == 0 {
		return ""
	}
	if !s.direct && s.answer == nil && g.sometimes("reset", 0.3) {
		s.size, g.budget = s.size+1, g.budget+1
		return g.reset(s, goal)
	}
	return g.useOf(s, pick(g, unused[len(unused)-1], pick(g, unused...)), goal)
}

func (g *generator) useOf(s scope, x *variable, goal *typ) string {
	hidden := x.typ.kind == dataKind && x.typ.data.hidden
	if x.isValue() && !s.closed && closed(x.typ) != nil && g.sometimes("helper", 0.25) {
		return g.helperFor(s, x.typ, goal)
	}
	if x.isValue() && (hidden || g.chance(0.35)) {
		for _, f := range shuffled(g, g.callable(s)) {
			for _, param := range f.typ.spine() {
				if in := newInstance(); param.kind == x.typ.kind && f.match(param, x.typ, in) {
					return g.invoke(s, f, in, -1, goal)
				}
			}
		}
	}
	if x.isValue() && x.typ.kind != funcKind {
		return g.takeApart(s, g.mention(x), x.typ, goal, nil)
	}
	return g.invoke(s, x, newInstance(), -1, goal)
}

// invoke gives f n arguments, at an instance that extends in. If n is negative
// that is mostly all that the instance takes, which may be more than f is
// declared with, and sometimes fewer.
func (g *generator) invoke(s scope, f *variable, in instance, n int, goal *typ) string {
	t := f.typ.at(g.complete(s, f.scheme, in, func() *typ { return g.someType(s.part(1), always) }))
	if n < 0 {
		if n = len(t.spine()); n > 1 && g.sometimes("function", 0.25) {
			n = 1 + g.IntN(n-1)
		}
	}
	rest := s.part(2)
	return g.arguments(s.part(n+1), t.spine()[:n], t.after(n), nil, func(s scope, args []string, result *typ) string {
		s.size = rest.size
		return g.deliver(s, applied(g.mention(f), args), result, goal)
	})
}

func applied(head string, args []string) string {
	if len(args) == 0 {
		return head
	}
	return "(" + head + " " + strings.Join(args, " ") + ")"
}

// arguments builds a term of each type, and passes them all to finish with what
// has become of the type after them. One that a later type speaks of is first
// given a name.
func (g *generator) arguments(s scope, types []*typ, after *typ, args []string, finish func(scope, []string, *typ) string) string {
	if len(types) == 0 {
		return finish(s, args, after)
	}
	t, later := types[0], append(slices.Clone(types[1:]), after)
	next := func(s scope, arg, value string) string {
		for i := range later {
			later[i] = later[i].given(t, value)
		}
		return g.arguments(s, later[:len(later)-1], later[len(later)-1], append(slices.Clip(args), arg), finish)
	}
	arg := g.term(s, t)
	switch value := render(arg, edit{}); {
	case arg == failed:
		return failed
	case isAtom(value) || !slices.ContainsFunc(later, func(u *typ) bool { return u.mentions(t.binder) }):
		return next(s, arg, value)
	}
	return g.bind(s, arg, t, func(s scope, x *variable) string { return next(s, g.mention(x), x.name) })
}

// isAtom reports whether a term is a number or a local variable.
func isAtom(text string) bool {
	_, isNumber := parseNumber(strings.TrimPrefix(text, "x"))
	return isNumber
}

// lambda takes any number of the goal's parameters at once.
func (g *generator) lambda(s scope, goal *typ) string {
	if goal.kind != funcKind || len(goal.where) > 0 {
		return ""
	}
	n := len(goal.spine())
	inner, params, result := s.enter(goal, pick(g, n, n, 1+g.IntN(n)))
	if s.size > 0 {
		inner.size = max(s.size-1, 2)
	}
	body := (*generator).term
	if s.caller != nil && s.size > 0 && result.kind != funcKind && g.chance(0.7) {
		inner.answer, inner.caller, body = s.caller, nil, (*generator).shift
	}
	return fmt.Sprintf(`(\%s. %s)`, g.parameters(params, g.chance(0.7)), body(g, inner, result))
}

// tupleLambda takes its parameter apart.
func (g *generator) tupleLambda(s scope, goal *typ) string {
	if goal.kind != funcKind || goal.args[0].kind != tupleKind || goal.args[1].mentions(goal.args[0].binder) {
		return ""
	}
	a := g.arms(s.part(1), "", goal.args[0], 0)[0]
	return fmt.Sprintf(`(\%s. %s)`, a.pattern, g.term(a.scope, goal.args[1]))
}

// parameters returns the binders of a function, with their types or mostly without.
func (g *generator) parameters(params []*variable, omit bool) string {
	return join(params, " ", func(x *variable) string {
		if omit && g.chance(0.9) {
			return x.name
		}
		return x.typ.declaring(x.name)
	})
}
