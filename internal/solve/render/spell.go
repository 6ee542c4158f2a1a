package render

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
	"yilsynth/internal/solve/grammar"
)

// whole writes a value that needs no branch of its own.
func (w *writer) whole(sc *scope, v *flat.Value) *node {
	if n := sc.same[v.Term]; n != nil {
		return n
	}
	if v.Fields == nil || v.IsPlain() {
		return w.spell(sc, v.Term)
	}
	if n := w.asPlace(sc, v); n != nil {
		return n
	}
	for k, ctor := range v.Sort.Data.Ctors {
		if w.Is(v, k).IsTrue() {
			return w.construct(ctor, xslices.Map(v.Fields[k], func(field *flat.Value) *node { return w.whole(sc, field) })...)
		}
	}
	return nil
}

// asPlace returns the part of the inputs that a value with fields equals, or nil.
func (w *writer) asPlace(sc *scope, v *flat.Value) *node {
	terms := flat.Terms(v)
	for _, p := range sc.places {
		if p.value.Sort.Data == v.Sort.Data && slices.Equal(flat.Terms(p.value), terms) && terms != nil && !w.rebuilds(v) {
			return p.node
		}
	}
	if v.IsPlain() || logic.Vars(terms...) == nil || w.rebuilds(v) {
		return nil
	}
	for _, p := range sc.places {
		if p.value.Sort.Equal(v.Sort) && w.refuted(w.B.Not(w.Equal(p.value, v))) {
			return p.node
		}
	}
	return nil
}

// rebuilds reports whether the result's type refines an argument of the datatype of v.
// A test on a field does not give the whole value that type, so it must be put together again.
func (w *writer) rebuilds(v *flat.Value) bool {
	var refines func(t *typed.Type) bool
	refines = func(t *typed.Type) bool {
		return t.Sort.Data == v.Sort.Data && !t.Sort.IsTuple() && slices.ContainsFunc(t.Args, (*typed.Type).Refined) || slices.ContainsFunc(t.Args, refines)
	}
	return refines(w.Result)
}

// spell writes a term with the operators and the literals that the hole allows. Each of
// some variables stands for a node that is written already.
func (w *writer) spell(sc *scope, t *logic.Term, written ...place) *node {
	leaves := map[*logic.Term]*node{}
	var productions []*grammar.Production
	add := func(t *logic.Term, n *node) {
		if n != nil && leaves[t] == nil {
			leaves[t], productions = n, append(productions, &grammar.Production{Leaf: t})
		}
	}
	for _, p := range written {
		add(p.value.Term, p.node)
	}
	using, ok := w.Hole.Using, true
	w.walk(sc, []*logic.Term{t}, func(sub *logic.Term) bool {
		n, isLeaf := w.leafOf(sc, sub)
		if !isLeaf && sub != t && using == nil && w.Names[sub] != "" && len(sub.Args) > 0 {
			n, isLeaf = w.spell(sc, sub), true
		}
		if add(sub, n); isLeaf && leaves[sub] == nil {
			ok = false
		}
		return !isLeaf
	})
	if !ok {
		return nil
	}
	if using != nil {
		// An input that the term lacks may yet help to spell it, as in `x - x`.
		for _, x := range flat.Terms(w.Args...) {
			if w.SortOf(x) == nil {
				add(x, sc.terms[x])
			}
		}
		for _, n := range using.Ints {
			productions = append(productions, grammar.Leaf(w.B.BigInt(n)))
		}
		for _, truth := range using.Bools {
			productions = append(productions, grammar.Leaf(w.B.Bool(truth)))
		}
	}
	rules := grammar.Standard(productions, using == nil, func(name string) bool {
		return name == "ite" || w.allows(operator(name))
	})
	e := w.fitter.Fit(rules[t.Sort], t)
	if e == nil {
		return nil
	}
	n := w.convert(e, leaves, map[*grammar.Expr]*node{})
	n.wish = cmp.Or(n.wish, w.Names[t])
	return n
}

// leafOf writes a term that the grammar is not to look into, and reports whether t is one.
func (w *writer) leafOf(sc *scope, t *logic.Term) (n *node, isLeaf bool) {
	if text, ok := w.Text(t); ok {
		if using := w.Hole.Using; using != nil && !slices.Contains(using.Strings, text) {
			return nil, true
		}
		return w.leaf(&syntax.StringLit{Value: text}), true
	}
	switch ctor := w.Ctor(t); {
	case sc.terms[t] != nil:
		return sc.terms[t], true
	case w.calls[t] != nil:
		return w.call(sc, w.calls[t]), true
	case ctor != nil && len(ctor.Fields) == 0:
		return w.construct(ctor), true
	case ctor != nil || t.IsVar():
		return nil, true
	case t.Op == logic.OpNot && w.testsFields(t.Args[0]):
		return w.byOtherCtor(sc, syntax.Eq, t.Args[0]), true
	case w.testsFields(t):
		return w.byOtherCtor(sc, syntax.Ne, t), true
	}
	if t.Op == logic.OpOr {
		return w.asMember(sc, t)
	}
	return w.asSpecHas(sc, t)
}

func (w *writer) call(sc *scope, c *flat.Call) *node {
	args := xslices.Map(c.Args, func(arg *flat.Value) *node { return w.whole(sc, w.settleValue(sc, arg)) })
	if c.Measure == nil {
		if !w.allows(c.Op) {
			return nil
		}
		return w.operate(c.Op, args...)
	}
	name := c.Measure.Name
	if len(args) == 0 {
		return w.leaf(syntax.NewIdent(name))
	}
	partial := slices.ContainsFunc(c.Measure.Params, (*typed.Type).Refined)
	return w.intern(node{kind: operation, label: name, args: args, partial: partial, stem: "t", wish: w.Names[c.Input], build: func(args []syntax.Expr) syntax.Expr {
		return syntax.NewApply(syntax.NewIdent(name), args...)
	}})
}

func (w *writer) convert(e *grammar.Expr, leaves map[*logic.Term]*node, done map[*grammar.Expr]*node) *node {
	if done[e] != nil {
		return done[e]
	}
	args := xslices.Map(e.Args, func(arg *grammar.Expr) *node { return w.convert(arg, leaves, done) })
	switch {
	case leaves[e.Leaf] != nil:
		return leaves[e.Leaf]
	case e.Leaf != nil:
		return w.leaf(Literal(e.Leaf))
	case e.Name == "ite":
		done[e] = w.intern(node{kind: ifElse, args: args})
	case e.Name == "-" && len(args) == 1:
		done[e] = w.operate(syntax.Neg, args...)
	case e.Name == "not" && args[0].is(syntax.Eq) && w.Hole.Using == nil:
		done[e] = w.operate(syntax.Ne, args[0].args...)
	default:
		done[e] = w.operate(operator(e.Name), args...)
	}
	return done[e]
}

// operator returns Yil's form of an SMT-LIB operator.
func operator(name string) syntax.Op {
	return map[string]syntax.Op{
		"or": syntax.Or, "and": syntax.And, "not": syntax.Not, "=": syntax.Eq, "distinct": syntax.Ne,
		"<": syntax.Lt, "<=": syntax.Le, ">": syntax.Gt, ">=": syntax.Ge,
		"+": syntax.Add, "-": syntax.Sub, "*": syntax.Mul, "div": syntax.Div, "mod": syntax.Mod,
	}[name]
}

// Literal writes a number or a truth value.
func Literal(t *logic.Term) syntax.Expr {
	if t.Sort == logic.Bool {
		return &syntax.BoolLit{Value: t.IsTrue()}
	}
	return &syntax.IntLit{Value: t.Int}
}
