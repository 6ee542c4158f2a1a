package render

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/flat"
)

// Bounds on the blocks that are written for one answer.
const (
	comparedBlocks = 1500 // after that, the first way that works is taken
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
	if choices == nil {
		if n := w.whole(sc, v); n != nil {
			return append(ways, func() *node { return n })
		}
	}
	// What is evaluated first is the test of the conditional that leads, or else all of v.
	first, lead := roots, w.leader(sc, v, roots, choices)
	if lead != nil {
		if shared := w.inBothBranches(sc, lead); shared != nil {
			return append(ways, func() *node { return w.let(sc, v, shared) })
		}
		first = lead.Args[:1]
	}
	byArms := lead != nil && (w.isCase(first[0]) || w.isCase(w.B.Not(first[0])))
	if inner := w.choices(sc, first); lead != nil && inner != nil {
		ways = append(ways, func() *node { return w.let(sc, v, w.innermost(sc, inner[0])) })
	} else if lead != nil && !byArms {
		ways = append(ways, func() *node { return w.ifElse(sc, v, lead.Args[0]) })
	}
	if i := slices.IndexFunc(choices, func(t *logic.Term) bool { return !w.isOpenTag(v, t) }); i >= 0 && !w.mustBranch(v, choices) {
		ways = append(ways, func() *node { return w.let(sc, v, w.innermost(sc, choices[i])) })
		// A field is written as those beside it were.
		if slices.ContainsFunc(roots, func(t *logic.Term) bool { return t.Op == logic.OpIte && sc.terms[t] != nil }) {
			slices.Reverse(ways)
		}
	}
	for _, x := range w.subjects(sc, v, first) {
		ways = append(ways, func() *node { return w.cases(sc, v, x) })
	}
	if byArms && len(ways) == 0 {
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
