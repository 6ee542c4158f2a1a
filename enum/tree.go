package enum

import (
	"slices"

	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
)

// A branch is a program: a term, an `if`, a `match`, or, if all are nil, a
// place that cannot be reached.
type branch struct {
	term  *term
	guard []literal
	split *split
	below []*branch // then and else, or one for each constructor
}

// A literal is a condition or its negation.
type literal struct {
	term    *term
	negated bool
}

// arrange returns the cheapest tree of the leaves, or nil if there is none.
func (t *task) arrange() *branch {
	a := arrangement{task: t, problem: guard.Problem{Conjunctions: t.writes(syntax.And)}}
	for _, l := range t.leaves {
		for _, m := range l.view.matches {
			a.addSplit(m)
		}
	}
	if len(a.splits) > guard.MaxSplits {
		return nil
	}
	for _, l := range t.leaves {
		a.addLeaf(l)
	}
	if tree := guard.Learn(&a.problem, t.all()); tree != nil {
		return a.branch(tree)
	}
	return nil
}

// An arrangement numbers the leaves' matches and conditions for package guard.
type arrangement struct {
	*task
	problem    guard.Problem
	splits     []*split
	conditions []*term
}

func (a *arrangement) addSplit(m *split) {
	if slices.Contains(a.splits, m) {
		return
	}
	out := guard.Split{Cases: make([]guard.Set, len(m.fields)), Cost: m.cost(), Needs: a.needs(m.subject)}
	for i, s := range a.sites {
		if v := s.opened(m); v.Ctor() != nil {
			out.Cases[v.Ctor().Index].Add(i)
		} else if v.Impossible() {
			out.Moot.Add(i)
		}
	}
	a.problem.Splits = append(a.problem.Splits, out)
	a.splits = append(a.splits, m)
}

// needs returns the matches that bind a term's variables.
func (a *arrangement) needs(e *term) (needs guard.Opened) {
	e.walk(func(part *term) bool {
		if part.op.kind == fieldOp {
			needs |= 1 << slices.Index(a.splits, part.op.split)
		}
		return true
	})
	return needs
}

func (a *arrangement) addLeaf(l *leaf) {
	out := guard.Leaf{Cost: l.term.size, Needs: a.needs(l.term), Right: a.where(a.all(), func(s *site) bool { return s.right(l.term) })}
	for _, m := range l.view.matches {
		out.Under |= 1 << slices.Index(a.splits, m)
	}
	// A term that could not be proved with fewer matches needs what they teach.
	if a.barred[l.term] != nil {
		out.Needs = out.Under
		out.Right = a.where(out.Right, l.view.admits)
	}
	for _, lit := range l.guard {
		if !slices.Contains(a.conditions, lit.term) {
			atom := a.atom(lit.term, a.all())
			atom.Needs = a.needs(lit.term)
			a.conditions, a.problem.Atoms = append(a.conditions, lit.term), append(a.problem.Atoms, atom)
		}
		out.Guard = append(out.Guard, guard.Literal{Atom: slices.Index(a.conditions, lit.term), Negated: lit.negated})
	}
	a.problem.Leaves = append(a.problem.Leaves, out)
}

func (a *arrangement) branch(tree *guard.Tree) *branch {
	b := &branch{}
	switch tree.Kind {
	case guard.Answer:
		b.term = a.leaves[tree.Index].term
	case guard.Match:
		b.split = a.splits[tree.Index]
	case guard.If:
		for _, lit := range tree.Guard {
			b.guard = append(b.guard, literal{a.conditions[lit.Atom], lit.Negated})
		}
	}
	for _, below := range tree.Branches {
		b.below = append(b.below, a.branch(below))
	}
	return b
}

// reach returns the end of the tree that a site comes to. If a test on the way
// cannot be evaluated there, it returns nil and that test's value.
func (b *branch) reach(s *site) (*branch, point.Value) {
	switch {
	case b.split != nil:
		v := s.opened(b.split)
		if v.Ctor() == nil {
			return nil, v
		}
		return b.below[v.Ctor().Index].reach(s)
	case b.guard == nil:
		return b, point.Value{}
	}
	for _, lit := range b.guard {
		if v := s.value(lit.term); !v.Defined() {
			return nil, v
		} else if v.True() == lit.negated {
			return b.below[1].reach(s)
		}
	}
	return b.below[0].reach(s)
}

// right reports whether the program meets the goal at a site.
func (b *branch) right(s *site) bool {
	end, test := b.reach(s)
	return test.Impossible() || end != nil && end.term != nil && s.right(end.term)
}

// ends visits each end of the tree, with the matches above it.
func (b *branch) ends(above []*split, visit func(end *branch, above []*split)) {
	if b.below == nil {
		visit(b, above)
	}
	if b.split != nil {
		above = append(slices.Clip(above), b.split)
	}
	for _, below := range b.below {
		below.ends(above, visit)
	}
}

// own returns the terms at the root of the tree.
func (b *branch) own() []*term {
	var terms []*term
	for _, lit := range b.guard {
		terms = append(terms, lit.term)
	}
	if b.split != nil {
		terms = append(terms, b.split.subject)
	}
	if b.term != nil {
		terms = append(terms, b.term)
	}
	return terms
}

// walk visits every term in the tree, as term.walk does.
func (b *branch) walk(visit func(*term) bool) {
	for _, e := range b.own() {
		e.walk(visit)
	}
	for _, below := range b.below {
		below.walk(visit)
	}
}

// size is about how large the tree is when it is written.
func (b *branch) size() int {
	size := 0
	for _, e := range b.own() {
		size += e.size
	}
	for _, below := range b.below {
		size += 1 + below.size()
	}
	return size
}
