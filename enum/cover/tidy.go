package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/guard"
)

// tidy rewrites a tree that is right at some points into one that reads better, and is right there too.
func (t *Task) tidy(b *space.Tree, points guard.Set) {
	for _, below := range b.Below {
		t.tidy(below, t.Reaching(b, below, points))
	}
	if b.Match != nil && b.Match.Scrutinee.Op.Kind == space.CallOp && t.Compiler.GivesRealResults() {
		b.Ends(nil, func(end *space.Tree, _ []*space.Match) {
			if end.Term != nil && t.barred[t.reusing(b.Match, end.Term)] == nil {
				end.Term = t.reusing(b.Match, end.Term)
			}
		})
	}
	switch {
	case b.Match == nil:
		t.joinGuards(b)
	case isIdentity(b) && t.barred[b.Match.Scrutinee] == nil:
		*b = space.Tree{Term: b.Match.Scrutinee}
	case t.Dialect.Wildcards && len(b.Below) > 2 && t.policy.Confidence != engine.Tentative: // or a table would pass for smaller than the rule
		t.shareEnds(b, points)
		b.Others = commonArm(b)
	}
}

// Reaching returns the points that go from a tree to one of its branches.
func (t *Task) Reaching(b, branch *space.Tree, points guard.Set) guard.Set {
	return t.Where(points, func(env *space.Env) bool {
		end, _ := b.Reach(env)
		return end != nil && branch.Contains(end)
	})
}

// rebuilds reports whether e only puts back together what a match has taken apart.
func rebuilds(m *space.Match, e *space.Term) bool {
	return e != nil && e.Op.Kind == space.ConstructorOp && e.Op.Result == m.Scrutinee.Op.Result &&
		slices.EqualFunc(e.Args, m.Fields[e.Op.Ctor.Index], func(arg *space.Term, field *space.Op) bool { return arg.Op == field })
}

// isIdentity reports whether each arm of a match rebuilds its own case.
func isIdentity(b *space.Tree) bool {
	for i, below := range b.Below {
		if below.Term != b.Match.Scrutinee && (!rebuilds(b.Match, below.Term) || below.Term.Op.Ctor.Index != i) {
			return false
		}
	}
	return true
}

// reusing returns e with a match's scrutinee for each part that rebuilds it from its fields.
func (t *Task) reusing(m *space.Match, e *space.Term) *space.Term {
	if len(e.Args) > 0 && rebuilds(m, e) {
		return m.Scrutinee
	}
	return t.Term(e.Op, xslices.Map(e.Args, func(arg *space.Term) *space.Term { return t.reusing(m, arg) })...)
}

// shareEnds gives as many arms of a match as it can the same term, so that they can be written as one.
func (t *Task) shareEnds(b *space.Tree, points guard.Set) {
	var shared *space.Term
	var arms []*space.Tree
	for _, model := range b.Below {
		if model.Term == nil || t.barred[model.Term] != nil {
			continue
		}
		suited := slices.DeleteFunc(slices.Clone(b.Below), func(arm *space.Tree) bool {
			reaching := t.Reaching(b, arm, points)
			return arm.Term == nil || t.Where(reaching, func(env *space.Env) bool { return env.Satisfies(model.Term) }) != reaching ||
				reaching.Empty() && arm.Term != model.Term
		})
		if len(suited) > max(len(arms), 1) {
			shared, arms = model.Term, suited
		}
	}
	for _, arm := range arms {
		arm.Term = shared
	}
}

// commonArm returns what most arms of a match have in common, if that is several and not all; or nil.
func commonArm(b *space.Tree) (common *space.Tree) {
	most := 1
	for _, model := range b.Below {
		alike := slices.DeleteFunc(slices.Clone(b.Below), func(arm *space.Tree) bool { return !arm.Equal(model) })
		if len(alike) > most && len(alike) < len(b.Below) {
			common, most = model, len(alike)
		}
	}
	return common
}

// joinGuards turns two nested conditionals that share a branch into one.
func (t *Task) joinGuards(b *space.Tree) {
	if !t.Writes(syntax.And) {
		return
	}
	for _, outer := range t.readings(b) {
		for _, inner := range t.readings(outer.Below[0]) {
			if inner.Below[1].Equal(outer.Below[1]) {
				*b = space.Tree{Guard: slices.Concat(outer.Guard, inner.Guard), Below: inner.Below}
				t.joinGuards(b)
				return
			}
		}
	}
}

// readings returns the ways to write a conditional whose guard can be one part
// of a conjunction.
func (t *Task) readings(b *space.Tree) []space.Tree {
	if len(b.Guard) == 0 {
		return nil
	}
	readings := []space.Tree{*b}
	if lit := b.Guard[0]; len(b.Guard) == 1 {
		readings = append(readings, space.Tree{Guard: []space.Literal{{Term: lit.Term, Negated: !lit.Negated}}, Below: []*space.Tree{b.Below[1], b.Below[0]}})
	}
	return slices.DeleteFunc(readings, func(r space.Tree) bool { return r.Guard[0].Negated && !t.Negatable(r.Guard[0].Term) })
}
