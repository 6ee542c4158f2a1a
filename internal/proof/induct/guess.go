package induct

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/types"
)

// Guesses from a leaf that is stuck.
//
//   - Two terms in it have the same values in all samples, and the graph does not know them equal.
//   - A part of its claim follows, in all samples, from a few of its facts.
//   - A small part of a term in it equals, implies or bounds something else: see enumerate.go.
//
// Each is made as general as the samples allow, since that makes its own induction hypothesis stronger.

// Limits on guesses.
const (
	maxGuessSize = 45
	maxPairs     = 4 // of terms, for one pair of classes
	maxFacts     = 12
	maxHyps      = 3
	guessWork    = 25_000 // for each kind, from one leaf
	maxShared    = 3      // terms of a claim and of its facts, to be tried as variables
)

// guess puts on the agenda, at a place, the finding of guesses from a leaf of t.
func (s *search) guess(t *task, l *leaf, place int) {
	speller := l.g.Speller()
	var claims, facts, terms []*logic.Term
	for i, root := range slices.Concat(l.facts, l.inducted) {
		for _, literal := range l.g.Literals(root) {
			// The first fact denies the claim.
			signed := func(atom *logic.Term) *logic.Term { return s.b.Eq(atom, s.b.Bool(literal.Holds == (i > 0))) }
			normal := speller.Normal(literal.Atom)
			if fact := s.b.Eq(normal, s.b.Bool(literal.Holds)); !fact.IsValue() && !slices.Contains(facts, fact) && !s.asksHowBuilt(fact) {
				facts = append(facts, fact)
			}
			if i > 0 {
				if i < len(l.facts) && normal.Op != logic.OpEq {
					terms = append(terms, normal)
				} else if i < len(l.facts) && s.isCondition(normal.Args[0]) {
					terms = append(terms, normal.Args[0]) // the case may be one that never arises
				}
				continue
			}
			for _, form := range speller.Forms(literal.Atom) {
				claims, terms = append(claims, signed(form)), append(terms, form)
			}
			for _, arg := range l.g.Args(literal.Atom) {
				terms = append(terms, speller.Forms(arg)...)
			}
		}
	}
	for _, claim := range s.rewritten(claims, facts) {
		claims, terms = append(claims, claim), append(terms, claim)
	}
	terms = slices.DeleteFunc(logic.Subterms(terms...), func(t *logic.Term) bool { return egraph.Size(t) > maxGuessSize })
	for _, term := range terms {
		s.guessPatterns(t, term)
	}
	var implications []func()
	for _, claim := range claims {
		implications = append(implications, s.guessImplications(t, l, claim, facts[:min(len(facts), maxFacts)])...)
	}
	s.schedule(t, place, s.guessEquations(t, l, terms))
	s.schedule(t, place, implications)
}

// asksHowBuilt reports whether a formula has a test for a constructor. The leaves that split on that make better guesses.
func (w *workshop) asksHowBuilt(formula *logic.Term) bool {
	return slices.ContainsFunc(logic.Subterms(formula), func(t *logic.Term) bool { return w.th.Is(t, types.RoleTag) != nil && w.isVariable(t.Args[0]) })
}

// schedule has some jobs done for the sake of a task, a few at each turn, until they have taken too much work.
func (s *search) schedule(t *task, place int, jobs []func()) {
	left := guessWork
	s.queue = append(s.queue, &task{place: place, level: 1, parents: []*task{t}, find: func(finding *task) {
		start := s.workshop.work()
		for ; len(jobs) > 0 && s.workshop.work() < start+workPerPlace; jobs = jobs[1:] {
			s.within(left, jobs[0])
		}
		if left -= s.workshop.work() - start; left > 0 && len(jobs) > 0 {
			s.resume(finding, start)
		}
	}})
}

// rewritten returns what else some claims are once all the equations of calls among some facts have been used, in either direction.
func (w *workshop) rewritten(claims, facts []*logic.Term) (others []*logic.Term) {
	for side := range 2 {
		by := map[*logic.Term]*logic.Term{}
		for _, fact := range facts {
			if fact.Op == logic.OpEq && w.isRecursive(fact.Args[side]) && w.isCall(fact.Args[1-side]) {
				by[fact.Args[side]] = fact.Args[1-side]
			}
		}
		for _, claim := range w.substAll(claims, by) {
			if len(by) > 1 && !slices.Contains(claims, claim) && !slices.Contains(others, claim) {
				others = append(others, claim)
			}
		}
	}
	return others
}

// within has the budget look spent after some more work, for the time of a job.
func (w *workshop) within(work int, job func()) {
	defer func(limit int) { w.limit = limit }(w.limit)
	w.limit = min(w.limit, w.work()+work)
	job()
}

// guessEquations returns jobs that propose those of two terms, the smallest first.
func (s *search) guessEquations(t *task, l *leaf, terms []*logic.Term) (jobs []func()) {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t *logic.Term) bool { return t.Sort == logic.Bool && !s.isCall(t) })
	terms = slices.Insert(terms, 0, s.b.True(), s.b.False())
	slices.SortStableFunc(terms, func(x, y *logic.Term) int { return egraph.Size(x) - egraph.Size(y) })
	alike, tried := map[look][]*logic.Term{}, map[[2]egraph.ID]int{}
	for _, x := range terms {
		key, ok := s.lookOf(x)
		if !ok {
			continue
		}
		for _, y := range alike[key] {
			pair := [2]egraph.ID{l.g.Find(l.g.Add(x, 0)), l.g.Find(l.g.Add(y, 0))}
			if slices.Sort(pair[:]); pair[0] != pair[1] && tried[pair] < maxPairs {
				tried[pair]++
				jobs = append(jobs, func() { s.propose(s.b.Eq(x, y), l.detours, t) })
			}
			if y.IsValue() {
				break // what else always has that value has nothing to do with x
			}
		}
		alike[key] = append(alike[key], x)
	}
	return jobs
}

// guessImplications returns jobs that propose a claim, and what is left of it without
// what its sides share, each under the fewest facts that will do.
func (s *search) guessImplications(t *task, l *leaf, claim *logic.Term, facts []*logic.Term) (jobs []func()) {
	for _, whole := range logic.Conjuncts(claim) {
		for next := whole; next != nil && egraph.Size(next) <= maxGuessSize; next = s.cancel(next) {
			part := next
			others := slices.DeleteFunc(slices.Clone(facts), func(fact *logic.Term) bool { return fact == s.b.Not(claim) || fact == s.b.Not(part) })
			jobs = append(jobs, func() { s.guessSteps(t, l, part, others) })
			for _, by := range s.abstractions(part, others) {
				jobs = append(jobs, func() {
					if hyps, ok := s.fewest(s.substAll(others, by), s.b.Subst(part, by)); ok {
						s.propose(s.implication(hyps, s.b.Subst(part, by)), l.detours, t)
					}
				})
			}
		}
	}
	return jobs
}

// guessSteps proposes that a claim which always holds follows from a fact about the same measure, for more values.
// So `within (Cons x xs) xs`, given `within xs xs`, leads to `within xs ys => within (Cons x xs) ys`.
func (s *search) guessSteps(t *task, l *leaf, claim *logic.Term, facts []*logic.Term) {
	for _, fact := range facts {
		if s.isRecursive(claim) && fact.Func == claim.Func && s.where(claim, false).count() == 0 {
			if step := s.generalize(s.shape(s.b.Implies(fact, claim)), maxGeneralizations); s.where(step.claim, false).count() > 0 {
				s.propose(step.formula, l.detours, t)
			}
		}
	}
}

// abstractions returns ways to put variables for the calls that a claim shares with some facts:
// for none, for each, and for all; and then for each that two facts share.
// A fact that says little of the call may say enough of the variable.
func (w *workshop) abstractions(claim *logic.Term, facts []*logic.Term) []map[*logic.Term]*logic.Term {
	ways, all := []map[*logic.Term]*logic.Term{nil}, map[*logic.Term]*logic.Term{}
	inFacts, taken := logic.Subterms(facts...), w.variablesIn(append(slices.Clip(facts), claim)...)
	for _, t := range slices.Backward(logic.Subterms(claim)) {
		if w.isValueOfCall(t) && slices.Contains(inFacts, t) && len(all) < maxShared {
			all[t] = w.fresh(w.sortOf(t), taken)
			taken, ways = append(taken, all[t]), append(ways, map[*logic.Term]*logic.Term{t: all[t]})
		}
	}
	if len(all) > 1 {
		ways = append(ways, all)
	}
	for _, t := range slices.Backward(inFacts) {
		lacks := func(fact *logic.Term) bool { return !slices.Contains(logic.Subterms(fact), t) }
		if len(ways) <= maxShared && all[t] == nil && w.isValueOfCall(t) && len(slices.DeleteFunc(slices.Clone(facts), lacks)) > 1 {
			ways = append(ways, map[*logic.Term]*logic.Term{t: w.fresh(w.sortOf(t), taken)})
		}
	}
	return ways
}

// isValueOfCall reports whether t is a call that a variable of a lemma could stand for.
func (w *workshop) isValueOfCall(t *logic.Term) bool {
	return w.isCall(t) && w.sortOf(t).Kind != typed.BoolKind && w.sortOf(t).Kind != typed.SetKind
}

// cancel returns the equation of the one argument in which the sides of an equation differ, or nil.
func (w *workshop) cancel(eq *logic.Term) (inner *logic.Term) {
	if eq.Op != logic.OpEq {
		return nil
	}
	x, y := eq.Args[0], eq.Args[1]
	if x.Op != y.Op || x.Func != y.Func || len(x.Args) != len(y.Args) {
		return nil
	}
	for i := range x.Args {
		if x.Args[i] == y.Args[i] {
			continue
		}
		if sort := w.sortOf(x.Args[i]); inner != nil || sort == nil || sort != w.sortOf(y.Args[i]) || sort.HoldsFunction() {
			return nil
		}
		inner = w.b.Eq(x.Args[i], y.Args[i])
	}
	return inner
}

// fewest returns as few facts as leave no sample in which a claim is false, and among those the ones that most samples meet.
func (w *workshop) fewest(facts []*logic.Term, claim *logic.Term) (best []*logic.Term, ok bool) {
	fails, holds := w.where(claim, false), w.where(claim, true)
	if fails.count() == 0 {
		return nil, true
	}
	masks := make([]mask, len(facts))
	for i, fact := range facts {
		masks[i] = w.where(fact, true)
	}
	most := minSupport - 1
	var extend func(chosen []*logic.Term, from, more int, fails, holds mask)
	extend = func(chosen []*logic.Term, from, more int, fails, holds mask) {
		if more == 0 && fails.count() == 0 && holds.count() > most {
			best, most = slices.Clone(chosen), holds.count()
		}
		for i := from; more > 0 && i < len(facts); i++ {
			extend(append(chosen, facts[i]), i+1, more-1, fails.and(masks[i]), holds.and(masks[i]))
		}
	}
	for n := 1; n <= maxHyps && best == nil; n++ {
		extend(nil, 0, n, fails, holds)
	}
	return best, best != nil
}

// propose puts a formula on the agenda, and its generalization, if samples bear it out.
func (s *search) propose(formula *logic.Term, penalty int, parents ...*task) bool {
	if s.spent() {
		return false
	}
	c := s.shape(formula)
	if egraph.Size(c.formula) > maxGuessSize || !slices.ContainsFunc(logic.Subterms(c.formula), s.isRecursive) || s.isWrapped(c.claim) || !s.passes(c) || s.triggers(c.formula, c.vars) == nil {
		return false
	}
	general := s.generalizations[c.formula]
	if general == nil {
		if general = s.generalize(c, maxGeneralizations); !s.spent() {
			s.generalizations[c.formula] = general
		}
	}
	for _, parent := range parents {
		s.add(parent, general.formula, &task{conjecture: general, place: s.placeOf(general) + penalty})
		if penalty < ifEnumerated && !parent.leadsTo(general.formula) {
			s.add(parent, c.formula, &task{conjecture: c, place: s.placeOf(c) + penalty + ifSpecial})
		}
	}
	return true
}

// isWrapped reports whether a claim equates two values of one constructor.
func (w *workshop) isWrapped(claim *logic.Term) bool {
	return claim.Op == logic.OpEq && w.th.Is(claim.Args[0], types.RoleConstructor) != nil && claim.Args[0].Func == claim.Args[1].Func
}

// placeOf returns where a guess belongs in the queue, by its own merits. It is
// likely to be a detour if an argument in it always equals a part of itself.
func (w *workshop) placeOf(c *conjecture) int {
	for _, call := range logic.Subterms(c.claim) {
		if w.isCall(call) && slices.ContainsFunc(call.Args, w.isRoundabout) || w.unfolds(call) && len(c.hyps) > 0 || w.isDefinition(call) && slices.ContainsFunc(call.Args, w.isCall) {
			return egraph.Size(c.formula) - len(c.vars) + ifRoundabout
		}
	}
	return egraph.Size(w.implication(c.hyps[c.needs:], c.claim)) - len(c.hyps[c.needs:]) - len(c.vars)
}

// isDefinition reports whether t calls a measure that has been given the body of the function at hand.
func (w *workshop) isDefinition(t *logic.Term) bool {
	return w.isRecursive(t) && w.written[w.th.Symbol(t).Measure] != nil
}

func (w *workshop) isRoundabout(t *logic.Term) bool {
	whole, ok := w.lookOf(t)
	return ok && slices.ContainsFunc(logic.Subterms(t.Args...), func(part *logic.Term) bool {
		own, _ := w.lookOf(part)
		return own == whole
	})
}
