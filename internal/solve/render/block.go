package render

import (
	"cmp"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
)

// Bounds on the blocks that are written for one answer.
const (
	comparedBlocks = 400 // after that, the first way that works is taken
	mostBlocks     = 50_000
)

// block writes a value at a place where an `if`, a `match` or a `let` may stand.
func (w *writer) block(sc *scope, v *flat.Value) *node {
	if w.blocks++; w.blocks > mostBlocks || w.ctx.Err() != nil {
		return nil
	}
	v = w.settleValue(sc, v)
	compare := w.blocks < comparedBlocks
	var best *node
	for _, way := range w.ways(sc, v) {
		if best = cheapest(best, way()); best != nil && !compare {
			break
		}
	}
	return best
}

// ways returns the ways to write a settled value that are worth trying, the better first.
func (w *writer) ways(sc *scope, v *flat.Value) (ways []func() *node) {
	roots := w.written(sc, v)
	choices := w.choices(sc, roots)
	// What is evaluated first is the test of the conditional that leads, or else all of v.
	first, lead := roots, w.leader(sc, v, roots, choices)
	if lead != nil {
		first = lead.Args[:1]
	}
	if inner := w.choices(sc, first); lead != nil && inner != nil {
		ways = append(ways, func() *node { return w.let(sc, v, w.innermost(sc, inner[0])) })
	} else if lead != nil && !w.isCase(lead.Args[0]) {
		ways = append(ways, func() *node { return w.ifElse(sc, v, lead.Args[0]) })
	}
	if choices == nil {
		ways = append(ways, func() *node { return w.whole(sc, v) })
	} else if i := slices.IndexFunc(choices, func(t *logic.Term) bool { return !w.isOpenTag(v, t) }); i >= 0 && !w.mustBranch(v, choices) {
		ways = append(ways, func() *node { return w.let(sc, v, w.innermost(sc, choices[i])) })
	}
	for _, x := range w.subjects(sc, first) {
		ways = append(ways, func() *node { return w.cases(sc, v, x) })
	}
	if lead != nil && w.isCase(lead.Args[0]) && len(ways) == 0 {
		ways = append(ways, func() *node { return w.ifElse(sc, v, lead.Args[0]) })
	}
	return ways
}

// written returns the terms of a settled value that are sure to be written.
func (w *writer) written(sc *scope, v *flat.Value) (terms []*logic.Term) {
	if v.Fields != nil && w.asPlace(sc, v) != nil {
		return nil
	}
	if v.Term != nil {
		terms = append(terms, v.Term)
	}
	for k, fields := range v.Fields {
		for _, field := range fields {
			if w.Is(v, k).IsTrue() {
				terms = append(terms, w.written(sc, field)...)
			}
		}
	}
	return terms
}

// choices returns the outermost conditionals in some terms that have no name.
func (w *writer) choices(sc *scope, roots []*logic.Term) (found []*logic.Term) {
	w.walk(sc, roots, func(t *logic.Term) bool {
		if t.Op == logic.OpIte && sc.terms[t] == nil {
			found = append(found, t)
		}
		return t.Op != logic.OpIte
	})
	return found
}

// innermost returns the conditional to name before any that tests it.
func (w *writer) innermost(sc *scope, choice *logic.Term) *logic.Term {
	if inner := w.choices(sc, choice.Args[:1]); inner != nil {
		return w.innermost(sc, inner[0])
	}
	return choice
}

// isOpenTag reports whether t chooses the constructor of a part of v that has fields. It cannot be named alone.
func (w *writer) isOpenTag(v *flat.Value, t *logic.Term) (is bool) {
	v.Walk(func(part *flat.Value) { is = is || part.Term == t && !part.IsPlain() })
	return is
}

// mustBranch reports whether v is a conditional, or is made of several with one test.
func (w *writer) mustBranch(v *flat.Value, choices []*logic.Term) bool {
	return slices.Contains(choices, v.Term) || len(choices) > 1 && all(choices, func(t *logic.Term) bool { return t.Args[0] == choices[0].Args[0] })
}

// leader returns the conditional whose test is worth making around all of v, or nil.
// Tests that have nothing to do with each other would multiply the branches.
func (w *writer) leader(sc *scope, v *flat.Value, roots, choices []*logic.Term) *logic.Term {
	for _, t := range choices {
		shared := slices.ContainsFunc(choices, func(u *logic.Term) bool { return u != t && u.Args[0] == t.Args[0] })
		if len(choices) == 1 || shared || t == v.Term || w.isOpenTag(v, t) || slices.Contains(roots, t.Args[0]) {
			return t
		}
	}
	// The tests of the others may follow from that of the first.
	if len(choices) > 1 && all(choices[1:], func(t *logic.Term) bool {
		return w.settleIf(sc, choices[0].Args[0], t.Args[0]).IsValue() || w.settleIf(sc, w.B.Not(choices[0].Args[0]), t.Args[0]).IsValue()
	}) {
		return choices[0]
	}
	return nil
}

// isCase reports whether p compares a tag or a string with a constant, as an arm of a match does.
func (w *writer) isCase(p *logic.Term) bool {
	return p.Op == logic.OpEq && p.Args[0].IsVar() && p.Args[1].IsValue() && w.SortOf(p.Args[0]) != nil
}

// subjects returns what a match might look at to help with some terms. If they need a field, it is that field's owner.
func (w *writer) subjects(sc *scope, roots []*logic.Term) []*logic.Term {
	const most = 2
	var needed, tested []*logic.Term
	w.walk(sc, roots, func(t *logic.Term) bool {
		switch {
		case t.IsVar() && sc.terms[t] == nil && w.calls[t] == nil:
			needed = append(needed, sc.closedOver(t))
		case w.isCase(t) || w.testsFields(t):
			tested = append(tested, t.Args[0], t.Args[1])
		case slices.Contains(roots, t) && w.Tags(t) != nil && len(w.SortOf(t).Data.Fields()) > 0:
			tested = append(tested, t)
		}
		return t.Op != logic.OpIte
	})
	var subjects []*logic.Term
	for _, x := range slices.Concat(tested, needed) {
		if x != nil && x.IsVar() && (sc.terms[x] != nil || w.calls[x] != nil) && !sc.matched[x] && !slices.Contains(subjects, x) {
			subjects = append(subjects, x)
		}
	}
	return subjects[:min(len(subjects), most)]
}

// let writes v with a name for a conditional in it.
func (w *writer) let(sc *scope, v *flat.Value, choice *logic.Term) *node {
	if choice.IsNonlinear() && slices.ContainsFunc(logic.Subterms(choice), (*logic.Term).MayDivideByZero) && !slices.Contains(flat.Terms(v), choice) {
		return w.ifElse(sc, v, choice.Args[0])
	}
	value, inner := w.block(sc, flat.Scalar(choice)), sc.inner()
	if value == nil {
		return nil
	}
	var lets []unpacking
	if value.kind != atom {
		name := w.fresh(inner, w.Names[choice], fieldName(v, w.Result, choice))
		lets, value = []unpacking{{&pattern{name: name}, value}}, w.variable(name)
	}
	// The branches that are yet to be settled have it as it was.
	for t, settled := range w.settled {
		if settled == choice && t.Op == logic.OpIte {
			inner.terms[t] = value
		}
	}
	inner.terms[choice] = value
	return w.unpack(lets, w.block(inner, v))
}

// fieldName returns the name of the part of v that is t, or else a stem. The type may be nil.
func fieldName(v *flat.Value, of *typed.Type, t *logic.Term) string {
	for k, fields := range v.Fields {
		for i, field := range fields {
			declared := v.Sort.Data.Ctors[k].Fields[i]
			if of != nil && of.Sort.IsTuple() && len(of.Args) == len(fields) {
				declared = of.Args[i]
			}
			if field.Term == t {
				return cmp.Or(declared.Self.Name, "m")
			}
			if slices.Contains(flat.Terms(field), t) {
				return fieldName(field, declared, t)
			}
		}
	}
	return "m"
}

// ifElse writes v with a test around it.
func (w *writer) ifElse(sc *scope, v *flat.Value, cond *logic.Term) *node {
	b := w.B
	if w.Hole.Using == nil && w.spell(sc, cond) == nil {
		return nil
	}
	var yes, no *node
	w.assuming(cond, func() { yes = w.block(sc, v) })
	w.assuming(b.Not(cond), func() { no = w.block(sc, v) })
	if yes == nil || no == nil {
		return nil
	}
	if yes == no {
		return yes
	}
	// An else-if chain reads better than nesting, unless it turns an equation or a flag around.
	if yes.kind == ifElse && no.kind < ifElse && cond.Op != logic.OpEq && cond.Op != logic.OpAnd && !cond.IsVar() {
		cond, yes, no = w.Not(cond), no, yes
	}
	y, n := flat.Scalar(b.Var("yes", logic.Int)), flat.Scalar(b.Var("no", logic.Int))
	return w.merged(w.spell(sc, b.Ite(cond, y.Term, n.Term), place{y, yes}, place{n, no}))
}

// merged joins the tests of two conditionals in a row that have a branch in common.
func (w *writer) merged(n *node) *node {
	if n == nil || n.kind != ifElse || w.Hole.Using != nil {
		return n
	}
	switch cond, yes, no := n.args[0], n.args[1], n.args[2]; {
	case yes.kind == ifElse && yes.args[2] == no:
		return w.intern(node{kind: ifElse, args: []*node{w.join(syntax.And, cond, yes.args[0]), yes.args[1], no}})
	case no.kind == ifElse && no.args[1] == yes:
		return w.intern(node{kind: ifElse, args: []*node{w.join(syntax.Or, cond, no.args[0]), yes, no.args[2]}})
	}
	return n
}

// join applies && or || so that no parentheses are needed on the right.
func (w *writer) join(op syntax.Op, x, y *node) *node {
	if y.kind == operation && y.label == op.String() {
		return w.operate(op, w.join(op, x, y.args[0]), y.args[1])
	}
	return w.operate(op, x, y)
}

// cases writes v with a match around it, on a tag or a string.
func (w *writer) cases(sc *scope, v *flat.Value, x *logic.Term) *node {
	b := w.B
	subject, _ := w.leafOf(sc, x)
	if subject == nil {
		return nil
	}
	t := table{subjects: []*node{subject}}
	arm := func(fits *logic.Term, open func(*scope) (*pattern, []unpacking)) {
		if w.refuted(fits) {
			return
		}
		inner := sc.inner()
		inner.matched[x] = true
		p, lets := open(inner)
		w.assuming(fits, func() {
			t.rows = append(t.rows, row{[]*pattern{p}, w.unpack(lets, w.block(inner, w.withTag(v, x, p)))})
		})
	}
	for k, tag := range w.Tags(x) {
		arm(b.Eq(x, tag), func(inner *scope) (*pattern, []unpacking) {
			if i := slices.IndexFunc(sc.places, func(p place) bool { return p.value.Term == x }); i >= 0 {
				return w.open(inner, sc.places[i].value, k, nil, subject.label)
			}
			return &pattern{ctor: w.Ctor(tag)}, nil
		})
	}
	if w.Tags(x) == nil {
		var others []*logic.Term
		for _, test := range logic.Subterms(flat.Terms(v)...) {
			if text, ok := w.comparedWith(x, test); ok && !slices.Contains(others, b.Ne(x, w.String(text))) {
				others = append(others, b.Ne(x, w.String(text)))
				arm(b.Eq(x, w.String(text)), func(*scope) (*pattern, []unpacking) { return &pattern{text: &syntax.StringLit{Value: text}}, nil })
			}
		}
		arm(b.And(others...), func(*scope) (*pattern, []unpacking) { return &pattern{}, nil })
	}
	return w.match(t)
}

// comparedWith returns the string that a test compares x with, if it does.
func (w *writer) comparedWith(x, test *logic.Term) (string, bool) {
	if i := slices.Index(test.Args, x); test.Op == logic.OpEq && i >= 0 {
		return w.Text(test.Args[1-i])
	}
	return "", false
}

// withTag returns v with the constructor of a pattern for a tag x, if that has fields to go with it.
func (w *writer) withTag(v *flat.Value, x *logic.Term, p *pattern) *flat.Value {
	if p.ctor == nil || len(p.ctor.Data.Fields()) == 0 {
		return v
	}
	return v.Map(func(t *logic.Term) *logic.Term { return w.B.Subst(t, map[*logic.Term]*logic.Term{x: w.Tag(p.ctor)}) })
}
