package render

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/flat"
)

// isCase reports whether p compares a tag or a string with a constant, as an arm of a match does.
func (w *writer) isCase(p *logic.Term) bool {
	return p.Op == logic.OpEq && p.Args[0].IsVar() && p.Args[1].IsValue() && w.SortOf(p.Args[0]) != nil
}

// subjects returns what a match might look at to help with some terms of v: what they test, or the owner of a field that they need.
func (w *writer) subjects(sc *scope, v *flat.Value, roots []*logic.Term) []*logic.Term {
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
		if t.Op == logic.OpIte && sc.terms[t] == nil && w.isCase(t.Args[0]) {
			tested = append(tested, t.Args[0].Args[0])
		}
		return t.Op != logic.OpIte
	})
	// A table may be shorter by its other column.
	if tested = append(tested, needed...); tested != nil {
		for _, t := range logic.Subterms(flat.Terms(v)...) {
			if w.isCase(t) && !w.testsFields(t) {
				tested = append(tested, t.Args[0])
			}
		}
	}
	var subjects []*logic.Term
	for _, x := range tested {
		if x != nil && x.IsVar() && (sc.terms[x] != nil || w.calls[x] != nil) && !sc.matched[x] && !slices.Contains(subjects, x) {
			subjects = append(subjects, x)
		}
	}
	return subjects[:min(len(subjects), most)]
}

// cases writes v with a match around it, on a tag or a string. Where an arm has its own
// constructor for a result, it may say the subject instead, and so agree with other arms.
func (w *writer) cases(sc *scope, v *flat.Value, x *logic.Term) *node {
	n, mayStay := w.arms(sc, v, x, false), false
	v.Walk(func(part *flat.Value) {
		mayStay = mayStay || part.Fields != nil && part.IsPlain() && part.Sort.Data == w.SortOf(x).Data
	})
	if mayStay && w.blocks < comparedBlocks {
		stays := w.arms(sc, v, x, true)
		if stays != nil && stays.kind == matches && stays.args[len(stays.args)-1] == sc.terms[x] && all(stays.rows[len(stays.rows)-1], (*pattern).isWild) {
			return cheapest(stays, n)
		}
		return cheapest(n, stays)
	}
	return n
}

func (w *writer) arms(sc *scope, v *flat.Value, x *logic.Term, staying bool) *node {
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
			if staying {
				inner.same[tag] = subject
			}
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
				if literal, _ := w.leafOf(sc, w.String(text)); literal == nil {
					return nil
				}
				others = append(others, b.Ne(x, w.String(text)))
				arm(b.Eq(x, w.String(text)), func(*scope) (*pattern, []unpacking) { return &pattern{literal: &syntax.StringLit{Value: text}}, nil })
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
