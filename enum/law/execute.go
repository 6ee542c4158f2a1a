package law

import (
	"cmp"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// An executor searches for trees that make the claims true, by iterative deepening on
// their size. A claim runs until it comes to a blank, and waits there. The smallest claim
// that waits picks the next blank, at which each term, match and condition is tried in turn;
// and only the claims that wait there run again.
type executor struct {
	*team
	job        *engine.Job
	largest    int // of a term
	confidence engine.Confidence
	slots      []*slot
	members    map[*point.Function][]*slot
	blanks     map[*space.Tree]*blank
	needed     int // how many of those some point comes to

	active []*claim // it only grows

	// The state of a run.
	stopped      *blank
	depth, calls int
	candidate    point.Candidate

	regret regret
}

// A blank is a branch that is not written yet.
type blank struct {
	*slot
	at      *space.Tree
	path    space.Path
	points  guard.Set
	guards  int         // above it
	sibling *space.Tree // the other branch of the guard just above
	reached *space.Env  // where a claim last came to it
}

// A wait is a claim that has come to a blank.
type wait struct {
	*claim
	at *blank
}

// A progress is how far the first few of the active claims have got. Those that do not wait are true.
type progress struct {
	waiting []wait
	known   int
}

// newExecutor returns nil if the job must stop.
func (s ByExecution) newExecutor(j *engine.Job, largest int) *executor {
	x := &executor{team: s.team, job: j, largest: largest, confidence: s.Confidence, members: map[*point.Function][]*slot{}, blanks: map[*space.Tree]*blank{}}
	x.candidate, x.regret.due = x.call, firstRegret
	for i, g := range x.goals {
		for _, hole := range g.Func.Holes {
			at := slices.IndexFunc(g.Holes, func(h *engine.Hole) bool { return h.Expr == hole })
			slot := newSlot(j, s.policies[i], g, g.Holes[at])
			if slot == nil {
				return nil
			}
			x.slots, x.members[g.Compiled] = append(x.slots, slot), append(x.members[g.Compiled], slot)
			x.open(&blank{slot: slot, at: slot.root, points: slot.All()})
		}
	}
	for _, statement := range x.statements {
		x.active = append(x.active, statement.first(j, firstClaims)...)
	}
	return x
}

func (x *executor) search() {
	for size := 1; size <= maxSize && x.goals[0].Improves(size); size++ {
		slices.SortStableFunc(x.active, func(a, b *claim) int { return cmp.Compare(a.size, b.size) })
		if p, ok := x.advance(&step{}); ok && !x.extend(p, size) {
			return
		}
	}
	x.showRegret()
}

func (x *executor) open(b *blank) {
	if x.blanks[b.at] = b; !b.points.Empty() {
		x.needed++
	}
}

func (x *executor) close(b *blank) {
	if delete(x.blanks, b.at); !b.points.Empty() {
		x.needed--
	}
}

// A step is the filling of one blank: the claims that wait there, and the rest.
type step struct {
	claims []*claim
	progress
}

// advance runs the claims of a step, and reports whether none is false. One that is
// goes first the next time.
func (x *executor) advance(s *step) (progress, bool) {
	s.claims, s.known = append(s.claims, x.active[s.known:]...), len(x.active)
	waiting := slices.Clip(s.waiting)
	for i, c := range s.claims {
		if holds, at := x.run(c); at != nil {
			waiting = append(waiting, wait{c, at})
		} else if !holds {
			copy(s.claims[1:], s.claims[:i])
			s.claims[0] = c
			return progress{}, false
		}
	}
	return progress{waiting, s.known}, true
}

// extend fills the blanks in every way whose sizes sum to room. It returns false
// once the search is over.
func (x *executor) extend(p progress, room int) bool {
	if !x.job.Tick(len(p.waiting)) {
		return false
	}
	if len(p.waiting) == 0 {
		if room > 0 && x.needed == 0 {
			return true // it had its turn at a smaller size
		}
		return x.finish(p, room)
	}
	return x.fill(slices.MinFunc(p.waiting, func(a, b wait) int { return cmp.Compare(a.size, b.size) }).at, p, room)
}

// fill is extend, starting at a given blank.
func (x *executor) fill(b *blank, p progress, room int) bool {
	s := &step{progress: progress{known: p.known}}
	for _, w := range p.waiting {
		if w.at == b {
			s.claims = append(s.claims, w.claim)
		} else {
			s.waiting = append(s.waiting, w)
		}
	}
	x.close(b)
	defer func() {
		*b.at = space.Tree{}
		x.open(b)
	}()
	c := b.choicesOn(x.job, b.path, b.reached)
	return x.tryTerms(s, b, c, room) && x.tryMatches(s, b, c, room) && x.tryGuards(s, b, c, room)
}

func (x *executor) tryTerms(s *step, b *blank, c *choices, room int) bool {
	stats := &x.goals[0].Stats
	for size := 1; size <= x.largest; size++ {
		left := room - b.cost(size)
		if left < x.needed {
			break
		}
		if left > 0 && len(x.blanks) == 0 {
			continue
		}
		for _, e := range b.answers(c, size) {
			if b.sibling != nil && b.sibling.Term == e {
				continue
			}
			stats.Candidates, stats.Size = stats.Candidates+1, max(stats.Size, size)
			*b.at = space.Tree{Term: e}
			if p, ok := x.advance(s); ok && !x.extend(p, left) || !ok && !x.weigh() || !x.job.Tick(1) {
				return false
			}
		}
	}
	return !x.job.Stopped()
}

// cost is what a term of a size counts for. A base case is seldom large.
func (b *blank) cost(size int) int {
	for i, ctor := range b.path.Cases {
		if len(ctor.Fields) == 0 && b.path.Matches[i].Scrutinee.Op.Result.IsRecursive() && size > 3 {
			return 2*size - 3
		}
	}
	return size
}

func (x *executor) tryMatches(s *step, b *blank, c *choices, room int) bool {
	for _, e := range c.scrutinees {
		cost := matchCost + min(e.Size-1, 1)
		if e.Op.Kind == space.FieldOp && e.Op.Result.IsRecursive() {
			cost++
		}
		// A match on a variable can as well stand above the guard.
		if b.guards > 0 && e.Op.Kind != space.CallOp || room-cost <= x.needed {
			continue
		}
		m := b.Match(e)
		var below []*blank
		for _, ctor := range e.Op.Result.Data.Ctors {
			path := b.path.Extend(m, ctor)
			below = append(below, &blank{path: path, points: b.taking(path, b.points), guards: b.guards})
		}
		if len(below) == 1 {
			cost--
		}
		if !x.fork(s, b, space.Tree{Match: m}, below, room-cost) {
			return false
		}
	}
	return true
}

func (x *executor) tryGuards(s *step, b *blank, c *choices, room int) bool {
	if b.guards == maxGuards || room-guardCost < x.needed+2 {
		return true
	}
	cost := func(e *space.Term) int { return max(e.Size, guardCost) }
	affordable := slices.DeleteFunc(slices.Clone(b.slot.guards(x.job, c)), func(e *space.Term) bool { return room-cost(e) < x.needed+2 || e.Size > x.largest })
	cuts := b.Cutting(affordable, b.points)
	for i, e := range cuts.Terms {
		yes := b.points.And(cuts.Atoms[i].Holds)
		below := []*blank{{path: b.path, points: yes, guards: b.guards + 1}, {path: b.path, points: b.points.Minus(yes), guards: b.guards + 1}}
		if !x.fork(s, b, space.Tree{Guard: []space.Literal{{Term: e}}}, below, room-cost(e)) {
			return false
		}
	}
	return x.job.Tick(len(affordable))
}

// fork puts a test at a blank, with new blanks below it, and goes on.
func (x *executor) fork(s *step, b *blank, test space.Tree, below []*blank, room int) bool {
	for _, inner := range below {
		inner.slot, inner.at = b.slot, &space.Tree{}
		test.Below = append(test.Below, inner.at)
		x.open(inner)
		defer x.close(inner)
	}
	if test.Guard != nil {
		below[0].sibling, below[1].sibling = below[1].at, below[0].at
	}
	if *b.at = test; room < x.needed {
		return true
	}
	p, ok := x.advance(s)
	return !ok || x.extend(p, room)
}
