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
	examples []*site
	root     *branch
	blanks   map[*branch]blank
	stocks   map[stockKey]*stock

	stopped *branch // the blank at which the last run ended
	depth   int
}

// A blank is a branch that is not written yet.
type blank struct {
	view   view
	points guard.Set
	guards int // above it
}

// A stock is what can be written under some matches, by size.
type stock struct {
	bank       *termBank
	points     guard.Set
	conditions []*term
	terms      map[int][]*term
	right      map[*term]guard.Set
}

type stockKey struct{ matches, cases uint64 }

const (
	maxFollowedSize   = 24
	maxFollowedDepth  = 200 // of the recursion
	maxFollowedGuards = 2
	followedSites     = 32
)

func (s strategy) followExamples(j *job, body *place) {
	f := &follower{job: j, plan: s.planFor(nil, []*place{body}), root: &branch{}, stocks: map[stockKey]*stock{}}
	f.task, f.plan.trees = f.plan.tasks[0], []*branch{f.root}
	for _, example := range s.inputs.examples {
		f.examples = append(f.examples, f.locate(example))
	}
	slices.SortStableFunc(f.examples, func(a, b *site) int { return cmp.Compare(a.input.Size(), b.input.Size()) })
	if !f.draw(j, firstDraws, func(s *site) bool { return f.add(s) && len(f.sites) < followedSites }) || len(f.sites) == 0 {
		return
	}
	f.blanks = map[*branch]blank{f.root: {points: f.all()}}
	for size := 1; size <= maxFollowedSize && (s.held == nil || size < sizeOf(s.held)); size++ {
		if !f.extend(size) {
			return
		}
	}
	s.heldUntil = 0
}

// extend fills the blanks in every way whose sizes sum to room. It returns
// false once the search is over.
func (f *follower) extend(room int) bool {
	if !f.job.tick(len(f.examples)) {
		return false
	}
	f.stopped = nil
	failed := slices.ContainsFunc(f.examples, func(s *site) bool { return !s.input.Accepts(f.run(s.input)) })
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
		return room > 0 || f.plan.try(f.job)
	}
	b := f.blanks[at]
	delete(f.blanks, at)
	defer func() { *at, f.blanks[at] = branch{}, b }()
	return f.tryTerms(at, b, room) && (!failed || f.tryMatches(at, b, room) && f.tryGuards(at, b, room))
}

func (f *follower) tryTerms(at *branch, b blank, room int) bool {
	stock, smallest := f.stock(b), 1
	if len(f.blanks) == 0 {
		smallest = room
	}
	for size := smallest; size <= room-len(f.blanks); size++ {
		for _, e := range f.termsOf(stock, size) {
			if f.result.Candidates++; b.points.Within(stock.right[e]) {
				if *at = (branch{term: e}); !f.extend(room - size) {
					return false
				}
			}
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
	if b.guards == maxFollowedGuards || room < 4 {
		return true
	}
	c := f.cutting(f.stock(b).conditions, b.points)
	for i, e := range c.terms {
		yes := b.points.And(c.atoms[i].Holds)
		below := []blank{{b.view, yes, b.guards + 1}, {b.view, b.points.Minus(yes), b.guards + 1}}
		if !f.fork(at, branch{guard: []literal{{term: e}}}, below, room-1-e.size) {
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
	s := &stock{points: f.where(f.all(), v.admits), terms: map[int][]*term{}, right: map[*term]guard.Set{}}
	s.conditions = f.conditions(f.job, v, s.points)
	s.bank = f.newBank(v.matches, v.fields(), f.sitesAt(f.spread(s.points, sampleInCell+sampleOutside)), 1, f.job.tick)
	f.stocks[key] = s
	return s
}

func (f *follower) termsOf(s *stock, size int) []*term {
	terms, known := s.terms[size]
	if !known {
		for _, entry := range s.bank.Terms(f.goalSort.id, size) {
			e := f.adopt(entry.Op, entry.Args)
			if s.right[e] = f.where(s.points, func(s *site) bool { return s.right(e) }); !s.right[e].Empty() {
				terms = append(terms, e)
			}
			if !f.job.tick(s.points.Len()) {
				break
			}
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
		f.stopped = end
	}
	return point.Value{}
}
