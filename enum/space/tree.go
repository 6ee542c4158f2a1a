package space

import (
	"slices"

	"yilsynth/internal/solve/point"
)

// A Tree is a program: a term, an `if`, a `match`, or, if all are nil, a
// branch that cannot be reached.
type Tree struct {
	Open  bool // in a draft: a branch that is not written yet
	Term  *Term
	Guard []Literal
	Match *Match
	Below []*Tree // then and else, or one for each constructor

	Others *Tree // if set, the arms that equal this one are written as a last `_`
}

// A Literal is a condition or its negation.
type Literal struct {
	Term    *Term
	Negated bool
}

// Reach returns the end of the tree that a point comes to. If a test on the way
// cannot be evaluated there, it returns nil and that test's value.
func (b *Tree) Reach(env *Env) (*Tree, point.Value) {
	switch {
	case b.Match != nil:
		v := env.Scrutinee(b.Match)
		if v.Ctor() == nil {
			return nil, v
		}
		return b.Below[v.Ctor().Index].Reach(env)
	case b.Guard == nil:
		return b, point.Value{}
	}
	for _, lit := range b.Guard {
		if v := env.Value(lit.Term); !v.Defined() {
			return nil, v
		} else if v.True() == lit.Negated {
			return b.Below[1].Reach(env)
		}
	}
	return b.Below[0].Reach(env)
}

// Value evaluates the program at a point.
func (b *Tree) Value(env *Env) point.Value {
	end, test := b.Reach(env)
	if end == nil || end.Term == nil {
		return test
	}
	return env.Value(end.Term)
}

// Satisfies reports whether the program meets the goal at a point.
func (b *Tree) Satisfies(env *Env) bool {
	end, test := b.Reach(env)
	return test.Impossible() || end != nil && end.Term != nil && env.Satisfies(end.Term)
}

// Ends visits each end of the tree, with the matches above it.
func (b *Tree) Ends(above []*Match, visit func(end *Tree, above []*Match)) {
	if b.Below == nil {
		visit(b, above)
	}
	if b.Match != nil {
		above = append(slices.Clip(above), b.Match)
	}
	for _, below := range b.Below {
		below.Ends(above, visit)
	}
}

// Own returns the terms at the root of the tree.
func (b *Tree) Own() []*Term {
	var terms []*Term
	for _, lit := range b.Guard {
		terms = append(terms, lit.Term)
	}
	if b.Match != nil {
		terms = append(terms, b.Match.Scrutinee)
	}
	if b.Term != nil {
		terms = append(terms, b.Term)
	}
	return terms
}

// Walk visits every term in the tree, as term.walk does.
func (b *Tree) Walk(visit func(*Term) bool) {
	for _, e := range b.Own() {
		e.Walk(visit)
	}
	for _, below := range b.Below {
		below.Walk(visit)
	}
}

// Size is about how large the tree is when it is written.
func (b *Tree) Size() int {
	size := 0
	for _, e := range b.Own() {
		size += e.Size
	}
	for _, below := range b.Below {
		size += 1 + below.Size()
	}
	return size
}

// Contains reports whether a branch is part of the tree.
func (b *Tree) Contains(end *Tree) bool {
	return b == end || slices.ContainsFunc(b.Below, func(below *Tree) bool { return below.Contains(end) })
}

// Equal reports whether two trees are the same program.
func (b *Tree) Equal(other *Tree) bool {
	return b.Term == other.Term && b.Match == other.Match && slices.Equal(b.Guard, other.Guard) &&
		slices.EqualFunc(b.Below, other.Below, (*Tree).Equal)
}
