package induct

import (
	"maps"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/types"
)

// Proof by cases.
//
// An attempt denies the claim and looks for a contradiction. Where it finds none, it
// splits cases on what keeps the facts from being evaluated. A split never spoils a
// proof, so none is taken back: the attempt ends at the first branch that stays open.

// A reach is how far an attempt goes.
type reach struct{ splits, depth, leaves int }

// That for a new guess, for one that is tried again, and for what was asked.
var (
	shortReach  = reach{splits: 5, depth: 1, leaves: 40}
	middleReach = reach{splits: 7, depth: 1, leaves: 80}
	longReach   = reach{splits: 8, depth: 2, leaves: 200}
)

// An attempt tries to prove one conjecture by one scheme.
type attempt struct {
	*workshop
	*conjecture
	reach
	scheme     scheme
	hypothesis *rule
	rules      []*rule
	closed     closed
	stuck      []*leaf // on the way to the branch that has stayed open
}

// closed has the proofs of the branches that attempts by one scheme have closed, by the conjunction
// of their cases. So the next attempt goes on from where the last has ended.
type closed map[*logic.Term]*proof

// A branch is the facts of one case. The first denies the claim, and then come the hypotheses.
type branch struct {
	facts      []*logic.Term
	cases      []*logic.Term // the facts that splits have added
	detours    int           // how far it has gone from where the hypothesis first applies
	splits     int           // how many of those have had a choice
	conditions int           // and how many are on a formula
	vars       []*logic.Term
	built      map[*logic.Term]*logic.Term   // what each variable that was split is
	fields     map[*logic.Term][]*logic.Term // and its arguments
	depths     map[*logic.Term]int
}

func (w *workshop) trunk(c *conjecture) *branch {
	return &branch{
		facts: append([]*logic.Term{w.b.Not(c.claim)}, c.hyps...), vars: c.vars,
		built: map[*logic.Term]*logic.Term{}, fields: map[*logic.Term][]*logic.Term{}, depths: map[*logic.Term]int{},
	}
}

// with returns the branch for one of so many cases.
func (b *branch) with(fact *logic.Term, of int) *branch {
	next := *b
	next.splits += min(of-1, 1)
	next.facts, next.cases = append(slices.Clip(b.facts), fact), append(slices.Clip(b.cases), fact)
	return &next
}

// A proof is a leaf that is closed, or else a split with a proof for each case.
type proof struct {
	leaf *leaf
	on   *logic.Term
	arms []arm
}

// An arm is one case. Those of a formula have no pattern, and the one where it holds comes first.
type arm struct {
	pattern *logic.Term
	branch  *branch
	*proof
}

// prove returns a proof of a branch, or nil.
func (a *attempt) prove(b *branch) *proof {
	cases := a.b.And(b.cases...)
	if a.closed[cases] == nil {
		a.closed[cases] = a.proveAfresh(b)
	}
	return a.closed[cases]
}

func (a *attempt) proveAfresh(b *branch) *proof {
	if a.leaves--; a.leaves < 0 || a.spent() {
		return nil
	}
	l := a.saturate(b)
	if l.g.Absurd {
		return &proof{leaf: l}
	}
	on, cost := a.choose(l)
	if b.splits >= a.splits {
		on = nil
	}
	if (on == nil || cost > 0) && a.closes(l) {
		return &proof{leaf: l}
	}
	before := len(a.stuck)
	if cost > 0 || on == nil {
		a.stuck = append(a.stuck, l)
	}
	p := a.split(b, on)
	if p != nil {
		a.stuck = a.stuck[:before]
	}
	return p
}

func (a *attempt) split(b *branch, on *logic.Term) *proof {
	if on == nil {
		return nil
	}
	p := &proof{on: on, arms: a.casesOf(b, on)}
	for i := range p.arms {
		if p.arms[i].proof = a.prove(p.arms[i].branch); p.arms[i].proof == nil {
			return nil
		}
	}
	return p
}

func (w *workshop) casesOf(b *branch, on *logic.Term) (arms []arm) {
	if on.Sort == logic.Bool {
		arms = []arm{{branch: b.with(on, 2)}, {branch: b.with(w.b.Not(on), 2)}}
		arms[0].branch.conditions++
		arms[1].branch.conditions++
		return arms
	}
	sort := w.sortOf(on)
	for _, ctor := range sort.Data.Ctors {
		vars, depths, typeOf := slices.Clip(b.vars), maps.Clone(b.depths), w.th.FieldTypes(w.th.Plain(sort), ctor)
		var fields []types.Value
		var invariants []*logic.Term
		for range ctor.Fields {
			typ := typeOf(fields)
			field := types.Value{Term: w.fresh(typ.Sort, vars)}
			vars, fields, invariants = append(vars, field.Term), append(fields, field), append(invariants, w.th.Facts(typ, field))
			if depths[field.Term] = b.depths[on]; len(sort.Data.Ctors) > 1 {
				depths[field.Term]++
			}
		}
		pattern := w.th.Construct(sort, ctor, types.Terms(fields))
		next := b.with(w.b.Eq(on, pattern), len(sort.Data.Ctors))
		if next.vars, next.depths = vars, depths; w.isCondition(on) {
			next.conditions++
		} else if len(sort.Data.Ctors) > 1 && (b.depths[on] > 0 || !w.isVariable(on)) {
			next.detours = 2
		}
		next.facts = append(next.facts, logic.Conjuncts(egraph.Plain(w.th, w.b.And(invariants...)))...)
		if w.isVariable(on) {
			next.built, next.fields = maps.Clone(b.built), maps.Clone(b.fields)
			next.built[on], next.fields[on] = pattern, pattern.Args
		}
		arms = append(arms, arm{pattern: pattern, branch: next})
	}
	return arms
}

// choose returns the cheapest thing to split on, or nil. What blocks the claim is
// cheaper than what blocks a hypothesis, and that than what blocks the rest.
func (a *attempt) choose(l *leaf) (best *logic.Term, least int) {
	inducted := logic.Subterms(xslices.Map(l.inducted, l.g.Term)...)
	for i, id := range slices.Concat(l.facts, l.inducted) {
		penalty := min(i, 1)
		if i > len(a.hyps) {
			penalty = 2
		}
		for _, t := range l.g.Blockers(id) {
			if cost, ok := a.cost(l, t, inducted); ok && (best == nil || cost+penalty < least) {
				best, least = t, cost+penalty
			}
		}
	}
	return best, least
}

func (a *attempt) cost(l *leaf, t *logic.Term, inducted []*logic.Term) (cost int, ok bool) {
	switch sort := a.sortOf(t); {
	case slices.ContainsFunc(logic.Vars(t), a.isWitness):
		return 0, false
	case a.isCondition(t):
		return l.conditions, true
	case sort == nil || sort.Kind != typed.DataKind:
		return 0, false
	case len(sort.Data.Ctors) == 1:
		return 0, len(l.cases) < 3*a.splits
	case a.isVariable(t):
		return 1 + 3*l.depths[t], l.depths[t] <= a.depth
	case slices.Contains(inducted, t):
		return 2, true // the hypothesis will speak of its parts
	}
	return 5, true
}

// isCondition reports whether t is a formula, or a call that gives one of a few names, as a comparison does.
func (w *workshop) isCondition(t *logic.Term) bool {
	sort := w.sortOf(t)
	return sort == typed.Bool || w.isCall(t) && sort.Kind == typed.DataKind && len(sort.Data.Fields()) == 0
}
