package cover

import (
	"slices"

	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/guard"
)

// This file makes a plan an [engine.Draft].

// These keep a draft short enough to read. A first leaf is shown in any case.
const maxDraftLeaves, maxDraftMatches = 5, 2

// draft returns the first leaves, up to one that may be luck, and the points
// that they leave uncovered.
func (t *Task) draft() (leaves []*leaf, uncovered guard.Set) {
	uncovered = t.All()
	matches := map[*space.Match]bool{}
	for _, l := range t.leaves[:min(len(t.leaves), maxDraftLeaves)] {
		for _, m := range l.path.Matches {
			matches[m] = true
		}
		if !l.sure || leaves != nil && len(matches) > maxDraftMatches {
			break
		}
		leaves, uncovered = append(leaves, l), uncovered.Minus(l.region)
	}
	return leaves, uncovered
}

// Coverage implements [engine.Draft].
func (p *Plan) Coverage() (covered, all int) {
	for _, t := range p.Tasks {
		_, uncovered := t.draft()
		covered, all = covered+len(t.Envs)-uncovered.Len(), all+len(t.Envs)
	}
	return covered, all
}

// Write implements [engine.Draft].
func (p *Plan) Write() (fillings []syntax.Expr, missed string) {
	var parts []syntax.Expr
	for _, t := range p.Tasks {
		leaves, uncovered := t.draft()
		tree := &space.Tree{Open: true}
		for _, l := range leaves {
			graft(tree, l, l.guard, nil)
		}
		if order := t.bySize(uncovered); missed == "" && len(order) > 0 {
			missed = t.Envs[order[len(order)-1]].Input.String()
		}
		parts = append(parts, write.Tree(t.Grammar, tree, nil))
	}
	return p.Assemble(parts), missed
}

// graft puts a leaf at each open end that its path can come to. The literals
// are what is left of its guard, below the matches that are opened.
func graft(tree *space.Tree, l *leaf, literals []space.Literal, opened []*space.Match) {
	if tree.Open {
		next := slices.IndexFunc(l.path.Matches, func(m *space.Match) bool { return !slices.Contains(opened, m) })
		open := func() *space.Tree { return &space.Tree{Open: true} }
		switch {
		// A test goes before a matched call if it can, since the call may need it.
		case len(literals) > 0 && (next < 0 || l.path.Matches[next].Scrutinee.Op.Kind == space.CallOp && isBound(literals[0].Term, opened)):
			*tree = space.Tree{Guard: literals[:1], Below: []*space.Tree{open(), open()}}
			graft(tree.Below[0], l, literals[1:], opened)
			return
		case next < 0:
			*tree = space.Tree{Term: l.term}
		default:
			*tree = space.Tree{Match: l.path.Matches[next]}
			for range tree.Match.Fields {
				tree.Below = append(tree.Below, open())
			}
		}
	}
	if tree.Match != nil {
		opened = append(slices.Clip(opened), tree.Match)
	}
	at := slices.Index(l.path.Matches, tree.Match)
	for i, below := range tree.Below {
		rest := literals
		if tree.Guard != nil {
			taken := space.Literal{Term: tree.Guard[0].Term, Negated: tree.Guard[0].Negated != (i == 1)}
			rest = slices.DeleteFunc(slices.Clone(literals), func(lit space.Literal) bool { return lit == taken })
		}
		contradicted := tree.Guard != nil && slices.ContainsFunc(rest, func(lit space.Literal) bool { return lit.Term == tree.Guard[0].Term })
		if !contradicted && (at < 0 || l.path.Cases[at].Index == i) {
			graft(below, l, rest, opened)
		}
	}
}

// isBound reports whether the matches bind all the variables of a term.
func isBound(e *space.Term, opened []*space.Match) bool {
	bound := true
	e.Walk(func(part *space.Term) bool {
		bound = bound && (part.Op.Kind != space.FieldOp || slices.Contains(opened, part.Op.Match))
		return bound
	})
	return bound
}
