package generate

import (
	"fmt"
	"slices"
)

// A call in code gives what the same call in a formula does only if the function
// ends and has no effect. These productions rely on that, and their slips take it
// away: `tick` is an extern that gives another number each time.

// effects returns ways to get at an effect. Each is some bindings, and a term of the sort int in their scope.
func effects() [][2]string {
	return [][2]string{
		{"", "tick 0"},
		{"", "ticking 0"},
		{"", "apply tick 0"},
		{"let t = tick in", "t 0"},
		{"let t = compose same tick in", "t 0"},
		{"let t = if tick 0 > 0 { tick } else { abs } in", "t 0"},
		{"let func t (n: int) = tick n in", "t 0"},
		{"let t = tick in let func w (n: a) = t 0 in", "w 0"},
		{"let rec func t (n: nat): int = if n = 0 { tick n } else { t (n - 1) } in", "t 1"},
		{"let t = Sink tick in", "t.drain 0"},
		{"let t = [tick] in", "match t { [w] => w 0, _ => 0 }"},
		{"let t = (tick, 0) in", "match t { (w, _) => w 0 }"},
		{"let t = ref 0 in", "let _ = put t (get t + 1) in get t"},
	}
}

// totalFunction returns a total function from t to int. By a slip it has an effect, or does not end.
func (g *generator) totalFunction(s scope, t *typ) string {
	s.testable = true
	function := func(bindings, body string) string {
		return fmt.Sprintf(`(%s \%s. %s)`, bindings, t.declaring(g.fresh("q")), body)
	}
	var impure []string
	for _, effect := range effects() {
		impure = append(impure, function(effect[0], effect[1]))
	}
	total := g.slip(g.asCode(g.functionSpelt(s, arrow(t, integer()), 2)), impure...)
	if g.chance(0.7) {
		return total
	}
	spin := g.fresh("f")
	g.declare(fmt.Sprintf("func %s (n: int): int = 1 + %[1]s n", spin), spin)
	return g.endlessSlip(total, function("", spin+" 0"), function("", "(fix t n. 1 + t n) 0"))
}

// passing names a total function, and counts on two calls of it to agree with each other and with a formula.
func (g *generator) passing(s scope, goal *typ) string {
	if s.closed {
		return ""
	}
	t := g.someType(s, (*typ).comparable).plain()
	return g.bind(s, g.term(s.part(3), t), t, func(s scope, x *variable) string {
		function := g.totalFunction(s, t)
		inner, f := s.bind(arrow(t, integer()))
		calls := []string{"(steady %s %s)", "(at %s %s)", "(apply %s %s)", "(added %s [%s])", "(compose abs %s %s)"}
		binding := "(let " + f.name + " = %[1]s in\n %[2]s)"
		if f.callable = g.chance(0.5); f.callable {
			calls = append(calls, "(%s %s)", "(%s %s)", `(at (\q. 1 + %s q) %s)`)
			binding = pick(g, `((\`+f.typ.declaring(f.name)+". %[2]s) %[1]s)", "(let func w "+f.typ.declaring(f.name)+" = %[2]s in w %[1]s)")
		}
		call := fmt.Sprintf(pick(g, calls...), g.mention(f), g.mention(x))
		return fmt.Sprintf(binding, function, ifElse(call+" = "+call, after(echo(call, integer()), g.term(inner.part(2), goal)), "unreachable"))
	})
}

// echo claims that a call in code gives what it does in a formula.
func echo(call string, result *typ) string {
	return fmt.Sprintf("(%s: (v: %s | v = %[1]s))", call, result.plain())
}

// reflected calls a function in a formula, mostly one that is made up for that.
func (g *generator) reflected(s scope, goal *typ) string {
	if s.closed {
		return ""
	}
	m, onlyInFormula := pick(g, filter(g.measures, func(m *measure) bool { return m.runs })...), false
	if g.chance(0.7) {
		onlyInFormula = g.chance(0.3)
		m = g.pureHelper(s, onlyInFormula)
	}
	if m == nil {
		return failed
	}
	t := curried(m.params, m.result).at(g.complete(s, m.scheme, newInstance(), func() *typ { return g.someType(s, (*typ).comparable) }))
	if !t.after(len(m.params)).comparable() {
		return ""
	}
	return g.naming(s.part(len(m.params)+1), t, len(m.params), nil, func(inner scope, args []string, result *typ) string {
		call := applied(m.name, args)
		inner.size = s.part(2).size
		if onlyInFormula {
			return after(claimed(call+" = "+call), g.term(inner, goal))
		}
		return after(echo(call, result), g.deliver(inner, call, result, goal))
	})
}

// naming binds the first n arguments for a function of the type t, so that a formula can speak of them.
func (g *generator) naming(s scope, t *typ, n int, args []string, finish func(scope, []string, *typ) string) string {
	if n == 0 {
		return finish(s, args, t)
	}
	param, arg := t.args[0], ""
	if param.kind == funcKind && param.isPlain() && param.args[1].kind == intKind && param.args[0].comparable() {
		arg = g.totalFunction(s, param.args[0])
	} else {
		arg = g.term(s, param)
	}
	return g.bind(s, arg, param, func(s scope, x *variable) string {
		return g.naming(s, t.args[1].given(param, x.name), n-1, append(slices.Clip(args), g.mention(x)), finish)
	})
}

// pureHelper makes up a function that a formula can call, or returns nil. If only
// one formula is to call it, it recurs, and the checker is not asked about it: its
// reflection has to be examined all the same.
func (g *generator) pureHelper(s scope, onlyInFormula bool) *measure {
	for _, feature := range []string{"shift", "reset", "extern", "predicate"} {
		defer func(had bool) { g.features[feature] = had }(g.has(feature))
		g.features[feature] = false
	}
	top := scope{size: s.size}.part(1)
	d := g.invent(top, g.fresh("f"), g.newScheme(false), pick(g, 0, 1, 1, 1, 2, 2), g.someType(top, (*typ).comparable))
	if onlyInFormula {
		d = definition{&variable{name: d.name, typ: arrow(g.inductiveType(top), integer())}, 1, true}
	}
	if g.topLevel(top, d) == nil || !g.reflectable(d.name) {
		return nil
	}
	if onlyInFormula {
		g.functions = filter(g.functions, func(f *variable) bool { return f != d.variable })
		g.measures = filter(g.measures, func(m *measure) bool { return m.name != d.name })
		g.declarations[slices.IndexFunc(g.declarations, func(own *declaration) bool { return own.names[0] == d.name })].generated = false
	}
	return reflection(d.variable, d.arity)
}
