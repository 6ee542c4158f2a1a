package render

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/flat"
)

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
	if w.turns(cond, yes, no) {
		cond, yes, no = w.Not(cond), no, yes
	}
	y, n := flat.Scalar(b.Var("yes", logic.Int)), flat.Scalar(b.Var("no", logic.Int))
	return w.merged(w.spell(sc, b.Ite(cond, y.Term, n.Term), place{y, yes}, place{n, no}))
}

// turns reports whether a conditional reads better the other way round. An else-if chain
// is better than nesting, and to say what holds is better than to say what does not.
func (w *writer) turns(cond *logic.Term, yes, no *node) bool {
	negations := func(p *logic.Term) (n int) {
		for _, t := range logic.Subterms(p) {
			if t.Op == logic.OpNot {
				n++
			}
		}
		return n
	}
	gain := negations(cond) - negations(w.Not(cond))
	switch {
	case yes.kind == ifElse && no.kind < ifElse:
		return gain >= 0 && cond.Op != logic.OpAnd
	case yes.kind < ifElse && no.kind == ifElse:
		return gain > 0 && cond.Op == logic.OpNot && cond.Args[0].Op == logic.OpEq && no.args[2].kind < ifElse
	}
	return gain > 0
}

// merged makes one test of two in a row that have a branch or an operand in common.
func (w *writer) merged(n *node) *node {
	if n == nil || n.kind != ifElse || w.Hole.Using != nil {
		return n
	}
	switch cond, yes, no := n.args[0], n.args[1], n.args[2]; {
	case yes.kind == ifElse && yes.args[2] == no:
		return w.intern(node{kind: ifElse, args: []*node{w.join(syntax.And, cond, yes.args[0]), yes.args[1], no}})
	case no.kind == ifElse && no.args[1] == yes:
		return w.intern(node{kind: ifElse, args: []*node{w.join(syntax.Or, cond, no.args[0]), yes, no.args[2]}})
	case no.kind == ifElse && cond.is(syntax.And) && slices.Contains(cond.args, no.args[0]):
		inner := w.intern(node{kind: ifElse, args: []*node{cond.args[1-slices.Index(cond.args, no.args[0])], yes, no.args[1]}})
		return w.intern(node{kind: ifElse, args: []*node{no.args[0], inner, no.args[2]}})
	}
	return w.asMatch(n)
}

// asMatch returns a match for a long chain that compares one number with literals, and any other as it is.
func (w *writer) asMatch(n *node) *node {
	const fewestRows = 4
	var t table
	rest := n
	for ; rest.kind == ifElse && rest.args[0].is(syntax.Eq); rest = rest.args[2] {
		subject, value := rest.args[0].args[0], rest.args[0].args[1]
		if value.kind != atom || t.subjects != nil && t.subjects[0] != subject {
			break
		}
		literal, ok := value.build(nil).(*syntax.IntLit)
		if !ok {
			break
		}
		t = table{[]*node{subject}, append(t.rows, row{[]*pattern{{literal: literal}}, rest.args[1]})}
	}
	if rest.kind == matches && slices.Equal(tableOf(rest).subjects, t.subjects) {
		t.rows = append(t.rows, tableOf(rest).rows...)
	} else {
		t.rows = append(t.rows, row{wild(1), rest})
	}
	if len(t.rows) < fewestRows {
		return n
	}
	return w.table(t)
}

// join applies && or || so that no parentheses are needed on the right.
func (w *writer) join(op syntax.Op, x, y *node) *node {
	if y.is(op) {
		return w.operate(op, w.join(op, x, y.args[0]), y.args[1])
	}
	return w.operate(op, x, y)
}
