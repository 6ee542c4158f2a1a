package generate

import (
	"regexp"
	"slices"
)

// A former builds a type of at most some depth, or returns nil if it cannot.
type former func(g *generator, s scope, depth int) *typ

func formers() []choice[former] {
	return []choice[former]{
		{"", 4, func(*generator, scope, int) *typ { return integer() }},
		{"", 1, func(*generator, scope, int) *typ { return boolean() }},
		{"", 8, (*generator).pooledType},
		{"", 3, (*generator).typeInUse},
		{"", 14, (*generator).typeVariable},
		{"string", 2, func(*generator, scope, int) *typ { return &typ{kind: stringKind} }},
		{"data", 3, (*generator).dataType},
		{"tuple", 1.5, (*generator).tupleType},
		{"function", 2.5, (*generator).functionType},
	}
}

// anyType returns a type that is well formed in s.
func (g *generator) anyType(s scope, depth int) *typ {
	for _, c := range drawn(g, g.formers) {
		if t := c.build(g, s, depth); t != nil && t.nodes() <= maxNodes {
			return g.refined(s, t.called(""))
		}
	}
	panic("generate: there is always int")
}

// someType returns a type that passes a test and has a term in s; int, if no
// other is found.
func (g *generator) someType(s scope, test func(*typ) bool) *typ {
	for range 6 {
		if t := g.anyType(s, 2); test(t) && g.inhabited(s, t) {
			return t
		}
	}
	return integer()
}

func always(*typ) bool { return true }

func (g *generator) pooledType(scope, int) *typ {
	if len(g.pool) == 0 {
		return nil
	}
	return pick(g, g.pool...)
}

func (g *generator) typeInUse(s scope, _ int) *typ {
	if x := g.leastUsed(s.values(always)); x != nil {
		return x.typ
	}
	return nil
}

func (g *generator) typeVariable(s scope, _ int) *typ {
	if len(s.typeVars) == 0 {
		return nil
	}
	return typeVar(pick(g, s.typeVars...))
}

func (g *generator) dataType(s scope, depth int) *typ {
	if depth == 0 {
		return nil
	}
	d := pick(g, g.datatypes[0], pick(g, g.datatypes...), g.datatypes[len(g.datatypes)-1])
	return d.self().at(g.complete(s, d.scheme, newInstance(), func() *typ { return g.anyType(s, depth-1) }))
}

func (g *generator) tupleType(s scope, depth int) *typ {
	if depth == 0 {
		return nil
	}
	return &typ{kind: tupleKind, args: g.telescope(s, 2, depth-1)}
}

func (g *generator) functionType(s scope, depth int) *typ {
	if depth == 0 {
		return nil
	}
	types := g.telescope(s, pick(g, 2, 2, 3), depth-1)
	return curried(types[:len(types)-1], types[len(types)-1])
}

// telescope returns n types, each of which may speak of the values before it.
func (g *generator) telescope(s scope, n, depth int) []*typ {
	types := make([]*typ, n)
	for i := range types {
		types[i] = g.anyType(s, depth).called(g.fresh("b"))
		s = s.declare(types[i])
	}
	return types
}

// declare lets formulas speak of the binder of t.
func (s scope) declare(t *typ) scope {
	return s.add(&variable{name: t.binder, typ: t.called("")}).holding(t.binder, t)
}

// complete gives a meaning to whatever of a scheme in leaves open.
func (g *generator) complete(s scope, sc scheme, in instance, draw func() *typ) instance {
	for _, name := range sc.typeVars {
		if in.types[name] == nil {
			if in.types[name] = draw(); typeVar(name).comparable() && !in.types[name].comparable() {
				in.types[name] = integer()
			}
		}
	}
	for _, p := range sc.predVars {
		if in.preds[p.name] == "" {
			in.preds[p.name] = g.predicate(s, p, in)
		}
	}
	return in
}

// predicate returns a formula for p to stand for.
func (g *generator) predicate(s scope, p predVar, in instance) string {
	of := p.params[0].at(in)
	for _, outer := range s.predVars {
		if len(outer.params) == len(p.params) && outer.params[0].sameSort(of) && g.chance(0.7) {
			return outer.name + " " + p.parameters()
		}
	}
	if len(p.params) == 2 && of.comparable() {
		return "v " + pick(g, ">=", ">=", "<=", ">", "!=") + " u"
	}
	if bound := g.bound(s, of); len(p.params) == 1 && bound != "" {
		return bound
	}
	return "true"
}

// refined returns t, perhaps with a refinement if it has none.
func (g *generator) refined(s scope, t *typ) *typ {
	if len(t.where) > 0 {
		return t
	}
	for _, p := range s.predVars {
		if related := s.values(t.sameSort); p.params[0].sameSort(t) && len(related) >= len(p.params)-1 && g.chance(0.6) {
			call := p.name + " v"
			if len(p.params) == 2 {
				call = p.name + " " + pick(g, related...).name + " v"
			}
			return t.such(pick(g, call, call, call, call, negation(call)))
		}
	}
	if bound := g.bound(s, t); bound != "" && g.chance(0.4) {
		return t.such(bound)
	}
	return t
}

// bound returns a comparison for the values of t to meet, or "".
func (g *generator) bound(s scope, t *typ) string {
	c := comparison{left: "v", op: pick(g, ">=", ">=", ">=", ">", "<=", "<", "!=", "=")}
	peers := s.values(t.sameSort)
	if len(peers) > 0 && (t.kind == varKind || g.chance(0.5)) {
		c.right = pick(g, peers...).name
	}
	switch {
	case t.kind == intKind:
		return c.shifted(pick(g, 0, 0, 0, 1, -1, 2)).String()
	case t.kind == stringKind && c.right == "":
		return "v " + c.op + " " + g.anyText()
	case t.kind == dataKind && t.data.size != "" && c.right == "":
		return t.data.size + " v " + pick(g, "> 0", "> 0", ">= 2", "<= 2", "= 1")
	case t.kind == dataKind && t.data.size != "":
		return t.data.size + " v " + c.op + " " + t.data.size + " " + c.right
	case t.comparable() && c.right != "":
		c.op = pick(g, ">=", "<=", "=")
		return c.String()
	}
	return ""
}

// nearby returns t with one refinement changed, anywhere in it. A term of that
// type may or may not do for t: the checker has to tell.
func (g *generator) nearby(s scope, t *typ) *typ {
	c := t.clone()
	inner := filter(g.Perm(len(t.args)), func(i int) bool { return !t.args[i].isPlain() || g.chance(0.5) })
	switch {
	case len(t.preds) > 0 && g.chance(0.6):
		c.preds[0] = g.near(t.preds[0])
		if t.preds[0] == "true" {
			c.preds[0] = g.predicate(s, t.data.predVars[0], t.instance())
		}
	case len(inner) > 0 && (len(t.where) == 0 || g.chance(0.5)):
		c.args[inner[0]] = g.nearby(s, t.args[inner[0]])
	case len(t.where) > 0:
		c.where[0] = g.near(t.where[0])
	case len(t.args) > 0:
		i := g.IntN(len(t.args))
		c.args[i] = g.nearby(s, t.args[i])
	default:
		c.where = []string{g.bound(s, t)}
	}
	c.where = slices.DeleteFunc(c.where, func(conjunct string) bool { return conjunct == "" || conjunct == "true" })
	return c
}

// near returns a formula that differs a little from the given one.
func (g *generator) near(formula string) string {
	c, ok := parseComparison(formula)
	switch {
	case g.chance(0.25):
		return "true"
	case !ok:
		return g.twisted(formula)
	case c.right == "" && g.chance(0.7):
		return c.shifted(pick(g, 1, -1)).String()
	}
	c.op = pick(g, filter(orders(), func(op string) bool { return op != c.op })...)
	return c.String()
}

var twistable = regexp.MustCompile(`forall|exists| [<>]=? | != | && | \|\| | [+-] |\bm(in|ax)\b`)

// twisted returns a formula with one operator or quantifier changed, or "true" if it has none.
func (g *generator) twisted(formula string) string {
	places := twistable.FindAllStringIndex(formula, -1)
	if places == nil {
		return "true"
	}
	at := pick(g, places...)
	return formula[:at[0]] + map[string]string{
		"forall": "exists", "exists": "forall", "min": "max", "max": "min", " && ": " || ", " || ": " && ",
		" < ": " <= ", " <= ": " < ", " > ": " >= ", " >= ": " > ", " != ": " = ", " + ": " - ", " - ": " + ",
	}[formula[at[0]:at[1]]] + formula[at[1]:]
}
