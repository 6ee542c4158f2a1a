package enum

import (
	"cmp"
	"slices"

	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// A task is the search for one expression.
type task struct {
	strategy
	hole      *typed.Hole // whose `using` list applies
	variables []*op
	matched   []*op // the variables that the program has matched already
	patterns  []*op // and those, rebuilt
	goalSort  *sort

	// locate returns the site that an input leads to, or nil if it leads elsewhere.
	locate func(*point.Input) *site

	sites  []*site
	blind  bool // see goBlind
	drawn  int  // how many of the search's inputs have been looked at
	leaves []*leaf
	barred map[*term][][]*split // the matches under which a term could not be proved
	orders point.Orders         // those that all the leaves decrease in
	// again, if set, starts the task's plan afresh under another strategy.
	again    func(s strategy, handicap float64)
	rivalled [rivalries]bool
	doubt    float64 // grows each time a tree is refuted

	vocabulary
	surroundings
	sorts   []*sort
	ops     []*op
	terms   map[uint64]*term
	splits  map[*term]*split
	lambdas map[lambdaKey]*op
}

// A variable is a name that a task's terms may use.
type variable struct {
	name string
	sort *typed.Sort
	decl *typed.Var // how the goal's formulas refer to it, if they can
}

// newTask returns a task for a value of a sort. The recursion is what a call
// of the function that the task stands in looks like.
func (s strategy) newTask(hole *typed.Hole, around surroundings, goal *typed.Sort, recursion []component) *task {
	t := &task{
		strategy: s, hole: hole, orders: s.openOrders(),
		barred: map[*term][][]*split{}, terms: map[uint64]*term{}, splits: map[*term]*split{}, lambdas: map[lambdaKey]*op{},
	}
	t.surroundings = around
	t.know(goal)
	t.goalSort = t.sortOf(goal)
	for i, v := range t.scope {
		t.know(v.sort)
		t.variables = append(t.variables, t.newOp(op{
			kind: variableOp, result: t.sortOf(v.sort), name: v.name, index: i,
			apply: func(s *site, _ []point.Value, _ int) point.Value { return s.vars[i] },
		}))
	}
	t.gatherVocabulary(recursion)
	return t
}

const (
	firstSites = 128    // how many points a task starts with
	firstDraws = 900    // unless this many inputs do not give them
	firstWork  = 200000 // or they are this dear, and a quarter will do
	drawWork   = 10
)

// start gives the task its first sites.
func (t *task) start(j *job) bool {
	for _, example := range t.inputs.examples[:min(len(t.inputs.examples), guard.MaxPoints/2)] {
		if !t.ignoresExamples {
			t.add(t.locate(example))
		}
	}
	wanted, limit := len(t.sites)+firstSites, j.work+firstWork
	return t.draw(j, firstDraws, func(s *site) bool {
		return t.add(s) && len(t.sites) < wanted && (j.work < limit || len(t.sites) < firstSites/4)
	})
}

// add takes in a site, if there is one, and reports whether there is room for more.
func (t *task) add(s *site) bool {
	if s != nil && len(t.sites) < guard.MaxPoints {
		if s.size = s.input.Size(); s.input.IsExample() {
			s.size += 1000
		}
		t.sites = append(t.sites, s)
	}
	return len(t.sites) < guard.MaxPoints
}

// draw offers new sites to visit, until it returns false or count inputs are
// used up. It returns false if the job must stop.
func (t *task) draw(j *job, count int, visit func(*site) bool) bool {
	for ; count > 0 && j.tick(drawWork); count-- {
		t.drawn++
		input := t.inputs.at(t.drawn - 1)
		if t.imagines > 0 && t.drawn%2 == 0 {
			input = t.goal.Imagine(uint64(t.drawn), t.imagines)
		}
		if input != nil {
			if s := t.locate(input); s != nil && !visit(s) {
				break
			}
		}
	}
	return !j.stopped
}

func (t *task) all() guard.Set { return guard.First(len(t.sites)) }

// where returns the points that pass a test.
func (t *task) where(points guard.Set, test func(*site) bool) guard.Set {
	var passed guard.Set
	for i := range points.All() {
		if test(t.sites[i]) {
			passed.Add(i)
		}
	}
	return passed
}

// bySize lists points, the largest first.
func (t *task) bySize(points guard.Set) []int {
	return slices.SortedStableFunc(points.All(), func(a, b int) int { return cmp.Compare(t.sites[b].size, t.sites[a].size) })
}

// spread picks at most count points, from the largest evenly down to the smallest.
func (t *task) spread(points guard.Set, count int) []int {
	order := t.bySize(points)
	picked := make([]int, min(count, len(order)))
	for i := range picked {
		picked[i] = order[i*(len(order)-1)/max(1, len(picked)-1)]
	}
	return picked
}

func (t *task) sitesAt(points []int) []*site {
	sites := make([]*site, len(points))
	for i, at := range points {
		sites[i] = t.sites[at]
	}
	return sites
}

// right reports whether a term meets the goal at a site. What a recursive call
// gives on an example is not known before the function is finished, so there
// the term need only meet the type.
func (s *site) right(e *term) bool {
	return s.passes(s.value(e), e.recursive)
}

func (s *site) passes(v point.Value, recursive bool) bool {
	return v.Impossible() || v.Defined() && (recursive && s.input.IsExample() || s.accepts(v))
}

// truthOf evaluates a boolean term at the points.
func (t *task) truthOf(e *term, points guard.Set) truth {
	for i := range points.Minus(e.truth.known).All() {
		switch v := t.sites[i].evaluate(e, 0); {
		case !v.Defined() && !v.Impossible():
			e.truth.fails.Add(i)
		case v.Defined() && v.True():
			e.truth.holds.Add(i)
		}
	}
	e.truth.known = e.truth.known.Or(points)
	return e.truth
}
