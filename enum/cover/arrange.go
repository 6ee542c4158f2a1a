package cover

import (
	"slices"

	"yilsynth/enum/space"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/guard"
)

// arrange returns the cheapest tree of the leaves, or nil if there is none.
func (t *Task) arrange() *space.Tree {
	a := arrangement{Task: t, problem: guard.Problem{Conjunctions: t.Writes(syntax.And), Poll: t.Compiler.Poll}}
	for _, l := range t.leaves {
		for _, m := range l.path.Matches {
			a.addMatch(m)
		}
	}
	if len(a.matches) > guard.MaxSplits {
		return nil
	}
	for _, l := range t.leaves {
		a.addLeaf(l)
	}
	if tree := guard.Learn(&a.problem, t.All()); tree != nil {
		return a.tree(tree)
	}
	return nil
}

// An arrangement numbers the leaves' matches and conditions for package guard.
type arrangement struct {
	*Task
	problem    guard.Problem
	matches    []*space.Match
	conditions []*space.Term
}

func (a *arrangement) addMatch(m *space.Match) {
	if slices.Contains(a.matches, m) {
		return
	}
	out := guard.Split{Cases: make([]guard.Set, len(m.Fields)), Cost: m.Cost(), Dear: m.Scrutinee.Recursive, Needs: a.needs(m.Scrutinee)}
	for i, env := range a.Envs {
		if v := env.Scrutinee(m); v.Ctor() != nil {
			out.Cases[v.Ctor().Index].Add(i)
		} else if v.Impossible() {
			out.Moot.Add(i)
		}
	}
	a.problem.Splits = append(a.problem.Splits, out)
	a.matches = append(a.matches, m)
}

// needs returns the matches that bind a term's variables.
func (a *arrangement) needs(e *space.Term) (needs guard.Opened) {
	e.Walk(func(part *space.Term) bool {
		if part.Op.Kind == space.FieldOp {
			needs |= 1 << slices.Index(a.matches, part.Op.Match)
		}
		return true
	})
	return needs
}

func (a *arrangement) addLeaf(l *leaf) {
	out := guard.Leaf{Cost: l.term.Size, Dear: l.term.Recursive, Needs: a.needs(l.term), Right: a.Where(a.All(), func(env *space.Env) bool { return env.Satisfies(l.term) })}
	for _, m := range l.path.Matches {
		out.Under |= 1 << slices.Index(a.matches, m)
	}
	// A term that could not be proved with fewer matches needs what they teach.
	if a.barred[l.term] != nil {
		out.Needs = out.Under
		out.Right = a.Where(out.Right, l.path.Admits)
	}
	for _, lit := range l.guard {
		if !slices.Contains(a.conditions, lit.Term) {
			atom := a.atom(lit.Term, a.All())
			atom.Needs = a.needs(lit.Term)
			a.conditions, a.problem.Atoms = append(a.conditions, lit.Term), append(a.problem.Atoms, atom)
		}
		out.Guard = append(out.Guard, guard.Literal{Atom: slices.Index(a.conditions, lit.Term), Negated: lit.Negated})
	}
	a.problem.Leaves = append(a.problem.Leaves, out)
}

func (a *arrangement) tree(tree *guard.Tree) *space.Tree {
	b := &space.Tree{}
	switch tree.Kind {
	case guard.Answer:
		b.Term = a.leaves[tree.Index].term
	case guard.Match:
		b.Match = a.matches[tree.Index]
	case guard.If:
		for _, lit := range tree.Guard {
			b.Guard = append(b.Guard, space.Literal{Term: a.conditions[lit.Atom], Negated: lit.Negated})
		}
	}
	for _, below := range tree.Branches {
		b.Below = append(b.Below, a.tree(below))
	}
	return b
}
