package enum

import (
	"math"
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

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
// so that a small answer in one view comes before a large one in another. It
// grows faster in a base case, whose answer is seldom large.
const handicapPerSize = 0.25

// A hunt is hard once it takes this much, and twice as much as all before it.
const hardHunt = 1000000

// hunt returns the best leaf that covers the focus, or nil if there is none or
// the job must stop.
func (t *task) hunt(j *job, uncovered guard.Set, focus int) *leaf {
	h := &hunt{task: t, focus: focus, uncovered: uncovered, seen: map[uint64]bool{}, deadline: math.Inf(1)}
	h.views.meter = j.meter
	defer h.views.close()
	h.views.add(0, func(j *job) { h.explore(j, view{}, scene{points: uncovered, reach: uncovered.Len()}) })
	for hard := 3*j.work + hardHunt; h.views.pending() && h.views.rank() <= h.deadline; {
		if j.work > hard {
			t.struggle(j)
		}
		if !j.tick(h.views.step()) {
			return nil
		}
	}
	return h.best
}

// A scene is the points that a view works on.
type scene struct {
	points guard.Set // perhaps only some of those that the view admits
	cell   guard.Set // of the view before: at this level, or with one match less
	reach  int       // no leaf can cover more points
}

// offerMatch queues the view that also matches a term.
func (h *hunt) offerMatch(v view, sc scene, handicap float64, subject *term) {
	m := h.split(subject)
	if slices.Contains(v.matches, m) || slices.Contains(h.matched, subject.op) || hasHiddenCtor(subject.op.result.Data) {
		return
	}
	h.views.add(handicap+v.handicap(subject), func(j *job) {
		ctor := h.sites[h.focus].opened(m).Ctor()
		if ctor == nil || h.seen[v.extend(m, ctor).key()] {
			return
		}
		v := v.extend(m, ctor)
		h.seen[v.key()] = true
		if subject.op.kind == callOp {
			sc.points = h.few(sc)
		}
		h.explore(j, v, sc)
	})
}

// A call is dear to evaluate, so a view that matches one works on few points
// until it has a term to assess.
const (
	fewInCell  = 20
	fewOutside = 8
)

func (h *hunt) few(sc scene) guard.Set {
	var few guard.Set
	few.Add(h.focus)
	for _, i := range slices.Concat(h.spread(sc.cell, fewInCell), h.spread(sc.points.Minus(sc.cell), fewOutside)) {
		few.Add(i)
	}
	return few
}

func hasHiddenCtor(data *typed.Data) bool {
	return slices.ContainsFunc(data.Ctors, func(c *typed.Ctor) bool { return c.Hidden })
}

// explore finds the focus's cell in a view, queues the views that refine this
// one, and then enumerates its terms.
func (h *hunt) explore(j *job, v view, sc scene) {
	handicap, admitted := j.handicap, h.where(sc.points, func(s *site) bool { return j.tick(1) && v.admits(s) })
	if j.stopped {
		return
	}
	points := h.where(admitted, v.opens)
	var conditions []*term
	if h.needsGuards() {
		conditions = h.conditions(j, v, points)
	}
	cell, coarser := h.cell(conditions, points, h.focus), sc.cell
	callable := admitted == points || h.cell(conditions, admitted, h.focus).Within(points)
	sc = scene{admitted, cell, min(sc.reach, sc.reach-sc.points.Len()+points.Len())}
	if !callable {
		sc.cell = guard.Set{}
	}
	if finer := v; v.level < h.lastLevel() && (cell.Len() > 1 || !callable) {
		finer.level++
		h.views.add(handicap+levels[finer.level].handicap, func(j *job) { h.explore(j, finer, sc) })
	}
	// A level that cuts nothing from the cell has nothing new to find.
	if !callable || v.level > 0 && cell == coarser || !j.tick(points.Len()) {
		return
	}
	first := v.level == 0 || coarser.Empty()
	for _, o := range slices.Concat(h.variables, v.fields()) {
		// Variables are matched before calls, and what a call gives is opaque inside.
		if first && o.result.Kind == typed.DataKind && (v.calls() == 0 || o.kind == fieldOp && o.split.subject.op.kind == callOp) {
			h.offerMatch(v, sc, handicap, h.term(o))
		}
	}
	h.enumerate(j, v, sc, conditions, first)
}

// enumerate tries a view's terms, by size. The first view with these matches
// also queues those that match one of its calls.
func (h *hunt) enumerate(j *job, v view, sc scene, conditions []*term, first bool) {
	handicap, points := j.handicap, h.where(sc.points, v.opens)
	sample, required := h.sampleOf(sc.cell, points)
	b := h.newBank(v, sample, required, j.tick)
	defer b.release()
	inCell := h.bySize(sc.cell)
	for size, idle, offered := 1, 0, 0; idle < maxIdleSizes && !b.Stopped() && !h.beaten(v, size, sc.reach); size++ {
		j.handicap = handicap + handicapPerSize*float64(size*(1+v.baseCases()))
		before := h.result.Candidates
		b.scan(size, func(e *term) bool {
			if !slices.ContainsFunc(inCell, func(i int) bool { return !h.sites[i].right(e) }) {
				h.consider(j, h.assess(e, v, conditions, h.uncovered, h.focus), sc.reach)
				return j.tick(points.Len()*e.size+8*len(conditions)) && !h.beaten(v, size, sc.reach)
			}
			return j.tick(len(inCell))
		})
		if idle++; h.result.Candidates > before {
			idle, h.result.Size = 0, max(h.result.Size, size)
		}
		if first {
			for _, call := range h.callsToMatch(b, size) {
				offered++
				h.offerMatch(v, sc, handicap+math.Log2(float64(1+offered)/2), call)
			}
		}
	}
}

const (
	maxIdleSizes    = 16 // a view ends after this many sizes with no term
	maxSubjectExtra = 3  // by how much a matched call may be larger than one on variables
)

// callsToMatch returns the calls of a size that are worth matching: those on
// at least one variable. Recursive calls come first.
func (h *hunt) callsToMatch(b *termBank, size int) []*term {
	var recursive, others []*term
	for _, s := range h.subjects {
		heads := slices.DeleteFunc(slices.Clone(b.productions(s.id, size)), func(head *bank.Op[point.Value]) bool {
			o := h.ops[head.ID]
			return o.kind != callOp && (o.stands == nil || o.stands.op.kind != callOp) || size > o.cost+len(o.args)+maxSubjectExtra
		})
		b.ScanOps(heads, size, func(head *bank.Op[point.Value], args []*entry) bool {
			switch call := h.adopt(head, args); {
			case !call.hasVariable() || call.short != nil && len(args) > 0 || !h.sites[h.focus].mayCall(call):
			case call.op.orders != nil:
				recursive = append(recursive, call)
			default:
				others = append(others, call)
			}
			return true
		})
	}
	return append(recursive, others...)
}

// How many sites tell a bank's terms apart. Data values seldom agree by luck.
const (
	sampleSites     = 10
	sampleSitesData = 4
)

// sampleOf picks a bank's sites: the focus, more of its cell and, if that is
// small, some others. It also returns how many are in the cell.
func (h *hunt) sampleOf(cell, points guard.Set) (sample []*site, required int) {
	count := sampleSites
	if h.goalSort.Kind == typed.DataKind && (h.counts || h.synquid()) {
		count = sampleSitesData
	}
	var focus guard.Set
	focus.Add(h.focus)
	inCell := append([]int{h.focus}, h.spread(cell.Minus(focus), count-1)...)
	return h.sitesAt(append(inCell, h.spread(points.Minus(cell), count-len(inCell))...)), len(inCell)
}
