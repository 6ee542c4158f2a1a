package enum

import (
	"math"
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// A view is some matches, each with the case that the focus takes, and a level
// of conditions.
type view struct {
	matches []*split
	cases   []*typed.Ctor
	level   int
}

// extend returns the view with one more match.
func (v view) extend(m *split, ctor *typed.Ctor) view {
	return view{matches: append(slices.Clip(v.matches), m), cases: append(slices.Clip(v.cases), ctor)}
}

// key is the same for the same matches in any order.
func (v view) key() (key uint64) {
	for _, m := range v.matches {
		key += point.Mix(1, uint64(m.id))
	}
	return key
}

func (v view) admits(s *site) bool {
	for i, m := range v.matches {
		if s.opened(m).Ctor() != v.cases[i] {
			return false
		}
	}
	return true
}

// fields returns the variables that the matches bind.
func (v view) fields() []*op {
	var fields []*op
	for i, m := range v.matches {
		fields = append(fields, m.fields[v.cases[i].Index]...)
	}
	return fields
}

// cost is the size that a match adds to an answer.
func (m *split) cost() int { return 1 + m.subject.size + len(m.fields) }

// handicap says how unlikely it is that an answer needs the match.
func (m *split) handicap() float64 {
	switch subject := m.subject; {
	case subject.op.kind == callOp && len(m.fields) == 1:
		return 0.4 * float64(subject.size)
	case subject.op.kind == callOp:
		return 1 + 0.5*float64(subject.size)
	case len(m.fields) == 1:
		return 0.2
	case subject.op.kind == fieldOp:
		return 1.5
	}
	return 0.7
}

// A hunt is the search for one leaf: a term that is right around the focus.
type hunt struct {
	*task
	focus     int
	uncovered guard.Set
	views     scheduler
	seen      map[uint64]bool

	best     *leaf
	deadline float64 // the rank after which no view gets another turn
}

// The handicap of a view grows with the size of the terms that it has reached,
// so that a small answer in one view comes before a large one in another.
const handicapPerSize = 0.25

// hunt returns the best leaf that covers the focus, or nil if there is none or
// the job must stop.
func (t *task) hunt(j *job, uncovered guard.Set, focus int) *leaf {
	h := &hunt{task: t, focus: focus, uncovered: uncovered, seen: map[uint64]bool{}, deadline: math.Inf(1)}
	defer h.views.close()
	h.offer(view{}, 0)
	for h.views.pending() && h.views.rank() <= h.deadline {
		if !j.tick(h.views.step()) {
			return nil
		}
	}
	return h.best
}

// offer queues a view, unless it is queued already.
func (h *hunt) offer(v view, handicap float64) {
	if !h.seen[v.key()] {
		h.seen[v.key()] = true
		h.views.add(handicap, func(j *job) { h.explore(j, v, guard.Set{}) })
	}
}

// offerMatch queues the view that also matches a term.
func (h *hunt) offerMatch(v view, handicap float64, subject *term) {
	m := h.split(subject)
	if ctor := h.sites[h.focus].opened(m).Ctor(); ctor != nil && !slices.Contains(v.matches, m) && !hasHiddenCtor(ctor.Data) {
		h.offer(v.extend(m, ctor), handicap+m.handicap())
	}
}

func hasHiddenCtor(data *typed.Data) bool {
	return slices.ContainsFunc(data.Ctors, func(c *typed.Ctor) bool { return c.Hidden })
}

// explore searches one view, by size. The coarser cell is that of the level
// before: a level that cuts nothing from it has nothing new to find.
func (h *hunt) explore(j *job, v view, coarser guard.Set) {
	handicap, points := j.handicap, h.where(h.uncovered, v.admits)
	conditions := h.conditions(j, v, points)
	cell := guard.Cell(conditions.atoms, points, h.focus)
	if finer := v; v.level+1 < len(levels) && cell.Len() > 1 {
		finer.level++
		h.views.add(handicap+levels[finer.level].handicap, func(j *job) { h.explore(j, finer, cell) })
	}
	if cell == coarser || !j.tick(points.Len()) {
		return
	}
	if v.level == 0 {
		for _, o := range slices.Concat(h.variables, v.fields()) {
			if o.result.Kind == typed.DataKind {
				h.offerMatch(v, handicap, h.term(o))
			}
		}
	}
	sample, required := h.sampleOf(cell, points)
	b := h.newBank(v.matches, v.fields(), sample, required, j.tick)
	inCell := h.bySize(cell)
	for size, idle := 1, 0; idle < maxIdleSizes && !b.Stopped() && !h.beaten(v, size); size++ {
		j.handicap = handicap + handicapPerSize*float64(size)
		h.result.Size = max(h.result.Size, size)
		before := h.result.Candidates
		b.scan(size, func(e *term) bool {
			if !slices.ContainsFunc(inCell, func(i int) bool { return !h.sites[i].right(e) }) {
				h.consider(j, h.assess(e, v, conditions, points, h.focus))
				return j.tick(points.Len()*e.size) && !h.beaten(v, size)
			}
			return j.tick(len(inCell))
		})
		if idle++; h.result.Candidates > before {
			idle = 0
		}
		if v.level == 0 && size <= maxSubjectSize {
			h.offerCalls(b, v, handicap, size)
		}
	}
}

const (
	maxIdleSizes   = 16 // a view ends after this many sizes with no term
	maxSubjectSize = 7
)

// offerCalls queues a view for each call of a size that could be matched.
func (h *hunt) offerCalls(b *termBank, v view, handicap float64, size int) {
	for _, s := range h.subjects {
		if !slices.ContainsFunc(h.productions(s), func(o *op) bool { return o.kind == callOp && size <= o.cost+len(o.args)+3 }) {
			continue
		}
		for _, e := range b.Terms(s.id, size) {
			if h.ops[e.Op.ID].kind == callOp {
				subject := h.adopt(e.Op, e.Args)
				h.views.add(handicap+h.split(subject).handicap(), func(*job) { h.offerMatch(v, handicap, subject) })
			}
		}
	}
}

const (
	sampleInCell  = 10
	sampleOutside = 6
)

// sampleOf picks the sites by which a bank tells terms apart: the focus, more
// of its cell, and a few others so that terms equal only in the cell survive.
func (h *hunt) sampleOf(cell, points guard.Set) (sample []*site, required int) {
	sample = append(sample, h.sites[h.focus])
	take := func(from guard.Set, count int) {
		order := slices.DeleteFunc(h.bySize(from), func(i int) bool { return i == h.focus })
		count = min(count, len(order))
		for i := range count {
			sample = append(sample, h.sites[order[i*len(order)/count]])
		}
	}
	take(cell, sampleInCell-1)
	required = len(sample)
	take(points.Minus(cell), sampleInCell+sampleOutside-len(sample))
	return sample, required
}

// scan visits each term of the goal's sort and a size that is right at the
// bank's required sites, until visit returns false.
func (b *termBank) scan(size int, visit func(*term) bool) {
	t := b.task
	var scratch []point.Value
	b.Scan(t.goalSort.id, size, func(head *bank.Op[point.Value], args []*entry) bool {
		t.result.Candidates++
		for i, s := range b.sample[:b.required] {
			var v point.Value
			v, scratch = bank.Apply(head, args, i, scratch)
			if !s.passes(v, s.input.IsExample() && t.recursive(head, args)) {
				return b.tick(i + callWork)
			}
		}
		return visit(t.adopt(head, args))
	})
}
