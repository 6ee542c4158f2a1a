package induct

import (
	"slices"
	"sort"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/proof/egraph"
	"yilsynth/smt"
	"yilsynth/types"
)

// Limits on the instances of rules at one leaf.
const (
	maxRounds    = 4
	maxInstances = 200
	maxForSolver = 40
)

// A leaf is a branch of a proof, with all that a graph makes of it.
type leaf struct {
	*branch
	g         *egraph.Graph
	facts     []egraph.ID // those of the branch, one for one
	instances []instance
	inducted  []egraph.ID // those that are of the induction hypothesis
	bySolver  bool        // the graph alone finds no contradiction, but the solver does
}

func (w *workshop) newLeaf(b *branch) *leaf {
	l := &leaf{branch: b, g: w.graphs.New()}
	for _, fact := range b.facts {
		l.facts = append(l.facts, l.g.Assume(fact, 0))
	}
	l.g.Unfold()
	return l
}

// saturate returns the leaf of a branch, with the instances that its terms call for.
func (a *attempt) saturate(b *branch) *leaf {
	l, seen := a.newLeaf(b), map[*logic.Term]bool{}
	for round := 0; round < maxRounds && !l.g.Absurd && !l.g.Full(); round++ {
		before := len(l.instances)
		use := func(r *rule, args []*logic.Term, generation int) {
			if l.g.Absurd || len(l.instances) == maxInstances {
				return
			}
			fact := a.b.Subst(r.formula, logic.Pairs(r.vars, args))
			if a.graphs.Work += 2; seen[fact] {
				return
			}
			seen[fact] = true
			if holds, _ := l.g.Truth(l.g.Add(fact, generation+1)); !holds {
				id := l.g.Assume(fact, 0)
				if l.instances = append(l.instances, instance{r, args, fact}); r.inductive {
					l.inducted = append(l.inducted, id)
				}
			}
		}
		a.useHypothesis(l, use)
		l.g.Unfold()
		a.useLemmas(l, use)
		if l.g.Unfold(); len(l.instances) == before {
			break
		}
	}
	return l
}

func (a *attempt) useHypothesis(l *leaf, use func(*rule, []*logic.Term, int)) {
	steps := a.scheme.steps(l)
	if steps == nil {
		return
	}
	for _, trigger := range a.hypothesis.triggers {
		for _, match := range l.g.Matches(trigger, a.vars) {
			for _, down := range steps {
				if trigger != nil && !down.isFoundBy(match, a.vars) {
					continue
				}
				for _, args := range a.complete(l, a.vars, match, down) {
					use(a.hypothesis, a.withParts(l, args, down), match.Generation)
				}
			}
		}
	}
}

// withParts returns arguments for the hypothesis. Where a condition of that takes the result
// of a call apart, as `(ys, zs) = halves xs` does, they are changed to the parts that it is known to have.
func (a *attempt) withParts(l *leaf, args []*logic.Term, down step) []*logic.Term {
	for _, hyp := range a.hyps {
		for i := 0; hyp.Op == logic.OpEq && i < 2; i++ {
			pattern, call := hyp.Args[i], hyp.Args[1-i]
			if a.th.Is(pattern, types.RoleConstructor) == nil || !a.isCall(call) {
				continue
			}
			built := l.g.Value(a.b.Subst(call, logic.Pairs(a.vars, args)))
			for k, part := range pattern.Args {
				at := slices.Index(a.vars, part)
				if built != nil && built.Func == pattern.Func && at >= 0 && down[part] == nil && !slices.Contains(logic.Vars(call), part) {
					args[at] = built.Args[k]
				}
			}
		}
	}
	return args
}

// useLemmas finds all the matches first, so that no lemma feeds on its own instances before the others have their turn.
func (a *attempt) useLemmas(l *leaf, use func(*rule, []*logic.Term, int)) {
	type found struct {
		*rule
		egraph.Match
	}
	var all []found
	for _, r := range a.rules {
		for _, trigger := range r.triggers {
			for _, match := range l.g.Matches(trigger, r.vars) {
				all = append(all, found{r, match})
			}
		}
	}
	slices.SortStableFunc(all, func(x, y found) int { return x.Generation - y.Generation })
	for _, f := range all {
		args := make([]*logic.Term, len(f.Values))
		for i, value := range f.Values {
			args[i] = l.g.Lightest(value)
		}
		use(f.rule, args, f.Generation)
	}
}

// closes reports whether the facts of a leaf contradict each other.
func (w *workshop) closes(l *leaf) bool {
	if l.g.Absurd || !l.g.Interpreted {
		return l.g.Absurd
	}
	l.instances = l.instances[:min(len(l.instances), maxForSolver)]
	l.bySolver = true
	return w.suffice(l, l.instances)
}

// suffice reports whether some instances close a leaf, in the way that all have.
func (w *workshop) suffice(l *leaf, instances []instance) bool {
	g, facts := w.newLeaf(l.branch).g, slices.Clone(l.branch.facts)
	for _, in := range instances {
		if g.Assume(in.fact, 0); in.isCall() {
			facts = append(facts, in.fact)
		}
	}
	if g.Unfold(); g.Absurd || !l.bySolver {
		return g.Absurd
	}
	for _, v := range l.vars {
		facts = append(facts, w.th.Facts(w.th.Plain(w.sortOf(v)), types.Value{Term: v}))
	}
	whole := w.b.And(append(facts, g.Equations()...)...)
	verdict, size := w.prover.Suggests(whole)
	if w.graphs.Work += queryWork + size*formulaWork; verdict == smt.Undecided {
		w.graphs.Work += undecidedWork
	}
	return verdict == smt.Valid
}

// needed returns few instances that are enough to close a leaf.
func (w *workshop) needed(l *leaf) []instance {
	// Those that the checker has by itself are free.
	rest := slices.DeleteFunc(slices.Clone(l.instances), func(in instance) bool { return !in.isCall() })
	free := slices.DeleteFunc(slices.Clone(l.instances), instance.isCall)
	enough := func(instances []instance) bool { return w.suffice(l, slices.Concat(free, instances)) }
	var kept []instance
	for len(rest) > 0 && !enough(kept) {
		// The last of the shortest prefix that is enough is needed.
		last := sort.Search(len(rest)-1, func(n int) bool { return enough(slices.Concat(rest[:n+1], kept)) })
		kept, rest = slices.Insert(kept, 0, rest[last]), rest[:last]
	}
	return kept
}
