package render

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
)

// asSpecHas writes a comparison of two terms that the spec compares, with each on the side that it has there.
func (w *writer) asSpecHas(sc *scope, t *logic.Term) (n *node, is bool) {
	ops, is := map[logic.Op][]syntax.Op{
		logic.OpEq: {syntax.Eq, syntax.Eq}, logic.OpLe: {syntax.Le, syntax.Ge}, logic.OpLt: {syntax.Lt, syntax.Gt},
	}[t.Op]
	if !is || w.Hole.Using != nil || slices.ContainsFunc(t.Args, (*logic.Term).IsValue) {
		return nil, false
	}
	b, x, y := w.B, t.Args[0], t.Args[1]
	kin := []*logic.Term{t, w.Not(t), b.Eq(x, y), b.Eq(y, x)}
	if x.Sort == logic.Int {
		kin = append(kin, b.Le(x, y), b.Lt(x, y), b.Le(y, x), b.Lt(y, x))
	}
	for _, comparison := range kin {
		if i := slices.Index(t.Args, w.Lefts[comparison]); i >= 0 {
			return w.operate(ops[i], w.spell(sc, t.Args[i]), w.spell(sc, t.Args[1-i])), true
		}
	}
	return nil, false
}

// testsFields reports whether t compares tags, where to compare the values would look at their fields too.
func (w *writer) testsFields(t *logic.Term) bool {
	if t.Op != logic.OpEq || w.Tags(t.Args[0]) == nil {
		return false
	}
	if ctor := w.Ctor(t.Args[1]); ctor != nil {
		return len(ctor.Fields) > 0
	}
	return len(w.SortOf(t.Args[0]).Data.Fields()) > 0
}

// byOtherCtor writes a test for `Some` by a comparison with `None`, or returns nil.
func (w *writer) byOtherCtor(sc *scope, op syntax.Op, test *logic.Term) *node {
	ctor := w.Ctor(test.Args[1])
	if ctor == nil || len(ctor.Data.Ctors) > 2 || w.Hole.Using != nil || w.SortOf(test.Args[0]).Polymorphic() {
		return nil
	}
	other, _ := w.leafOf(sc, w.Tag(ctor.Data.Ctors[1-ctor.Index]))
	return w.operate(op, sc.terms[test.Args[0]], other)
}

// asMember writes `x in [1, 2, 3]` for a disjunction that says so, if the spec has such a list for x.
func (w *writer) asMember(sc *scope, t *logic.Term) (n *node, is bool) {
	const fewest = 3
	if len(t.Args) < fewest || w.Hole.Using != nil || !all(t.Args, func(p *logic.Term) bool {
		return p.Op == logic.OpEq && p.Args[0] == t.Args[0].Args[0] && w.Listed[p.Args[0]] && p.Args[1].IsValue()
	}) {
		return nil, false
	}
	list := node{kind: construction, label: "[]", build: func(elems []syntax.Expr) syntax.Expr { return &syntax.ListLit{Elems: elems} }}
	for _, p := range t.Args {
		list.args = append(list.args, w.spell(sc, p.Args[1]))
	}
	return w.operate(syntax.In, w.spell(sc, t.Args[0].Args[0]), w.intern(list)), true
}
