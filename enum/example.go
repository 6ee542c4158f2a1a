package enum

import (
	"cmp"
	"slices"

	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// This file finds recursive functions whose examples say more than their types.
//
// What a recursive call gives on an example is known only by running the whole
// function. So the function is written while it runs: whenever an example comes
// to a branch that is still blank, each term, condition and match is tried there
// in turn. The points still see to it that a term meets the type.

// A follower searches for a tree that runs the examples right.
type follower struct {
	*task
	job      *job
	plan     *plan
	examples []*point.Input
	root     *branch
	blanks   map[*branch]blank
	stocks   map[stockKey]*stock

	stopped *branch // the blank at which the last run ended
	at      *site   // and where
	depth   int
}

// A blank is a branch that is not written yet.
type blank struct {
	view   view
	points guard.Set
	guards int // above it
	least  int // no smaller term meets the type here, so only the excess counts
}

// A stock is what can be written under some matches, by size.
type stock struct {
	bank       *termBank
	points     guard.Set
	conditions []*term
	terms      map[int][]*term
}

type stockKey struct{ matches, cases uint64 }

const (
	maxFollowedSize   = 24
	maxBaseCaseSize   = 4
	maxFollowedDepth  = 200 // of the recursion
	maxFollowedGuards = 2
	followedSites     = 32
	followedProbes    = 3 // the points at which a term is tested before the examples are run
)

func (p *plan) newFollower(j *job) *follower {
	f := &follower{task: p.tasks[0], job: j, plan: p, root: &branch{}, blanks: map[*branch]blank{}, stocks: map[stockKey]*stock{}}
	f.examples = slices.Clone(p.inputs.examples)
	slices.SortStableFunc(f.examples, func(a, b *point.Input) int { return cmp.Compare(a.Size(), b.Size()) })
	return f
}

// followExamples writes a whole body.
func (s strategy) followExamples(j *job, body *place) {
	f := s.planFor(nil, []*place{body}).newFollower(j)
	if !f.draw(j, firstDraws, func(s *site) bool { return f.add(s) && len(f.sites) < followedSites }) || len(f.sites) == 0 {
		return
	}
	f.blanks[f.root] = blank{points: f.all()}
	for size := 1; size <= maxFollowedSize && (s.held == nil || size < sizeOf(s.held)); size++ {
		if !f.extend(size) {
			return
		}
	}
	s.heldUntil = 0
}

// startRepair keeps the tests of a tree that meets the type but fails an
// example, and starts a job that writes its ends again.
func (p *plan) startRepair(handicap float64) {
	tree, q := p.trees[0], &plan{strategy: p.strategy, tasks: p.tasks, assemble: p.assemble}
	q.ignoresExamples = false
	p.jobs.add(handicap, func(j *job) {
		f := q.newFollower(j)
		f.blankOut(f.root, tree, view{}, f.all())
		for size := len(f.blanks); size <= maxFollowedSize && f.extend(size); size++ {
		}
	})
}

func (f *follower) blankOut(at, model *branch, v view, points guard.Set) {
	*at = branch{guard: model.guard, split: model.split}
	if model.term != nil && !points.Empty() {
		f.blanks[at] = blank{view: v, points: points, least: model.term.size - 1}
	}
	for i, below := range model.below {
		at.below = append(at.below, &branch{})
		inner, reaching := f.descend(model, i, v, points)
		f.blankOut(at.below[i], below, inner, reaching)
	}
}

// descend returns the view of a tree's i-th branch, and which of the points go there.
func (t *task) descend(b *branch, i int, v view, points guard.Set) (view, guard.Set) {
	if b.split != nil {
		v = v.extend(b.split, b.split.subject.op.result.Data.Ctors[i])
	}
	return v, t.where(points, func(s *site) bool {
		end, _ := b.reach(s)
		return end != nil && b.below[i].holds(end)
	})
}

// extend fills the blanks in every way whose sizes sum to room. It returns
// false once the search is over.
func (f *follower) extend(room int) bool {
	if !f.job.tick(len(f.examples)) {
		return false
	}
	f.stopped, f.at = nil, nil
	failed := slices.ContainsFunc(f.examples, func(in *point.Input) bool { return !in.Accepts(f.run(in)) })
	at := f.stopped
	if failed && at == nil {
		return true
	}
	if !failed {
		f.root.ends(nil, func(end *branch, _ []*split) {
			if _, isBlank := f.blanks[end]; isBlank {
				at = end
			}
		})
	}
	if at == nil {
		f.plan.trees = []*branch{f.root}
		return room > 0 || slices.ContainsFunc(f.sites, func(s *site) bool { return !f.root.right(s) }) || f.plan.try(f.job)
	}
	b := f.blanks[at]
	delete(f.blanks, at)
	defer func() { *at, f.blanks[at] = branch{}, b }()
	return f.tryTerms(at, b, room) && (!failed || f.tryMatches(at, b, room) && f.tryGuards(at, b, room))
}

func (f *follower) tryTerms(at *branch, b blank, room int) bool {
	stock, probes, smallest := f.stock(b), f.sitesAt(f.spread(b.points, followedProbes)), 1
	if len(f.blanks) == 0 {
		smallest = room
	}
	reached := f.at
	for size := smallest; size <= min(room-len(f.blanks), f.largest(at, b)); size++ {
		for _, e := range f.termsOf(stock, b.least+size) {
			if f.result.Candidates++; (reached == nil || reached.mayGive(e, reached.input.Expected)) && !slices.ContainsFunc(probes, func(s *site) bool { return !s.right(e) }) {
				if *at = (branch{term: e}); !f.extend(room - size) {
					return false
				}
			}
			if !f.job.tick(1) {
				return false
			}
		}
	}
	return true
}

// largest bounds the terms at a blank. A body that is one term has no recursion
// to follow, and a base case is short.
func (f *follower) largest(at *branch, b blank) int {
	switch {
	case at == f.root && b.least == 0:
		return 0
	case len(f.steps(b.view)) == 0:
		return maxBaseCaseSize
	}
	return maxFollowedSize
}

// mayGive reports whether a term can have the expected value, if one is known,
// as far as can be told without running a recursive call.
func (s *site) mayGive(e *term, expected point.Value) bool {
	switch {
	case !expected.Defined():
		return true
	case !e.recursive:
		return s.evaluate(e, 0).Hash() == expected.Hash()
	case e.op.kind != constructorOp:
		return true
	}
	for i, arg := range e.args {
		if e.op.ctor != expected.Ctor() || !s.mayGive(arg, expected.Field(i)) {
			return false
		}
	}
	return true
}

func (f *follower) tryMatches(at *branch, b blank, room int) bool {
	for _, o := range slices.Concat(f.variables, b.view.fields()) {
		if o.result.Kind != typed.DataKind || hasHiddenCtor(o.result.Data) || b.guards > 0 {
			continue
		}
		m := f.split(f.term(o))
		if slices.Contains(b.view.matches, m) {
			continue
		}
		var below []blank
		for _, ctor := range o.result.Data.Ctors {
			v := b.view.extend(m, ctor)
			below = append(below, blank{view: v, points: f.where(b.points, v.admits)})
		}
		if !f.fork(at, branch{split: m}, below, room-m.cost()) {
			return false
		}
	}
	return true
}

func (f *follower) tryGuards(at *branch, b blank, room int) bool {
	if b.guards == maxFollowedGuards || room < 2 {
		return true
	}
	c := f.cutting(f.stock(b).conditions, b.points)
	for i, e := range c.terms {
		yes := b.points.And(c.atoms[i].Holds)
		below := []blank{{b.view, yes, b.guards + 1, b.least}, {b.view, b.points.Minus(yes), b.guards + 1, b.least}}
		if !f.fork(at, branch{guard: []literal{{term: e}}}, below, room+1-e.size) {
			return false
		}
	}
	return true
}

// fork puts a test at a blank, with new blanks below it, and goes on.
func (f *follower) fork(at *branch, test branch, below []blank, room int) bool {
	for _, b := range below {
		test.below = append(test.below, &branch{})
		if !b.points.Empty() {
			f.blanks[test.below[len(test.below)-1]] = b
		}
	}
	*at = test
	goOn := room < len(f.blanks) || f.extend(room)
	for _, b := range test.below {
		delete(f.blanks, b)
	}
	return goOn
}

func (f *follower) stock(b blank) *stock {
	key := stockKey{matches: b.view.key()}
	for i, ctor := range b.view.cases {
		key.cases += point.Mix(uint64(b.view.matches[i].id), uint64(ctor.Index))
	}
	if known, ok := f.stocks[key]; ok {
		return known
	}
	v := b.view
	v.level = len(levels) - 2
	s := &stock{points: f.where(f.all(), v.admits), terms: map[int][]*term{}}
	s.conditions = f.conditions(f.job, v, s.points)
	s.bank = f.newBank(v, f.sitesAt(f.spread(s.points, sampleSites)), 1, f.job.tick)
	f.stocks[key] = s
	return s
}

func (f *follower) termsOf(s *stock, size int) []*term {
	terms, known := s.terms[size]
	if !known {
		for _, entry := range s.bank.Terms(f.goalSort.id, size) {
			terms = append(terms, f.adopt(entry.Op, entry.Args))
		}
		s.terms[size] = terms
	}
	return terms
}

// run evaluates the tree on an input. The result is undefined if it fails, or
// comes to a blank.
func (f *follower) run(input *point.Input) point.Value {
	if input == nil || f.depth > maxFollowedDepth || f.stopped != nil {
		return point.Value{}
	}
	f.depth++
	defer func() { f.depth-- }()
	f.job.work += 5
	s := f.siteAt(input, input.Variable)
	s.recur = func(args []point.Value) point.Value { return f.run(input.Called(args)) }
	end, _ := f.root.reach(s)
	if end == nil {
		return point.Value{}
	}
	if end.term != nil {
		return s.value(end.term)
	}
	if _, isBlank := f.blanks[end]; isBlank {
		f.stopped, f.at = end, s
	}
	return point.Value{}
}
