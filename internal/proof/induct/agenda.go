package induct

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/proof/egraph"
)

// The agenda.
//
// A failed attempt leads to guesses, and so may an attempt on one of those. All wait
// in one queue, the smallest first, so a chain of ever larger guesses starves no
// other. Once a guess is proved, those that led to it are tried again.
//
// An attempt that lacks a lemma can split cases for a long time. So it is cut short,
// and goes on at its next turn, after its guesses have had theirs.

// What is added to the size of a task to give its place in the queue.
const (
	perLevel     = 2 // for each guess between it and the root
	perRetry     = 2
	ifCut        = 4 // its last attempt was cut short
	ifRoundabout = 8
	ifSpecial    = 4 // a more general one is in the queue too
	ifEnumerated = 3 // no stuck goal has shown it
)

// The place of guessing from a leaf.
const (
	ifGuessing   = 4     // after that of its task
	rootGuessing = 8     // for the root, which may be far larger than the lemmas that it lacks
	perLeaf      = 2     // for each new leaf before it
	perGuessing  = 4     // for each time that the same case has been guessed from
	workPerPlace = 3_000 // how much puts the rest of it back by one
)

// Limits on attempts.
const (
	firstAllowance = 12_000 // of work, which the schemes share; each cut adds as much
	dueRatio       = 6      // a root that is cut short waits while the other tasks get so many times its work
	maxLeaves      = 3      // how many leaves of each scheme are guessed from
)

// A task is a conjecture to prove, or else a way to find some.
type task struct {
	*conjecture
	find func(*task)

	place    int
	level    int
	parents  []*task
	known    int                    // how many lemmas there were at its last attempt, or -1
	open     []*leaf                // where that has ended, by each scheme
	closed   map[*logic.Term]closed // by the subject of each scheme
	failures int
	cuts     int                 // how many of those were cut short
	cut      bool                // the last was
	guessing []*task             // what is to guess from the leaves of the last of them
	guessed  map[*logic.Term]int // how often a leaf has been guessed from, by its cases
	done     bool
}

// An agenda holds the tasks of all the searches for one unit, which often lack the same lemmas.
type agenda struct {
	tasks   map[*logic.Term]*task // but for the roots
	queue   []*task
	waiting []*task // those that failed with all the lemmas there are
	parked  []*task // those that the latest search has had no use for
}

// A search looks for the proof of one conjecture.
type search struct {
	*workshop
	vocabulary  *vocabulary
	given       []*rule // by result types
	root        *task
	shaped      *logic.Term // its formula, as a guess would have it
	name        string      // for the lemma that proves it
	proved      *lemma
	stuck       *leaf // where the last attempt on the root has ended
	others, due int   // the work on other tasks since then, and how much earns the root another, if it was cut short

	banks map[*logic.Term]*bank
}

func (w *workshop) newSearch(c *conjecture, name string) *search {
	root := &task{conjecture: c, known: -1}
	v := w.vocabularyOf(c.formula)
	w.queue = append(w.queue, root)
	return &search{
		workshop: w, vocabulary: v, given: w.typeRules(v), root: root, shaped: w.shape(c.formula).formula, name: name, banks: map[*logic.Term]*bank{},
	}
}

// run works until the root is proved, or its turn, the budget or the queue is at its end. It may be called again.
func (s *search) run() {
	s.queue, s.parked = append(s.queue, s.parked...), nil
	for end := s.workshop.work() + s.turn; !s.root.done && !s.spent() && s.workshop.work() < end && len(s.queue) > 0; {
		t := slices.MinFunc(s.queue, func(x, y *task) int { return x.place - y.place })
		if s.root.cut && s.others >= s.due {
			t = s.root
		}
		s.queue = without(s.queue, t)
		start := s.workshop.work()
		switch {
		case t.done:
		case !s.wants(t, map[*task]bool{}):
			s.parked = append(s.parked, t)
		case t.find != nil:
			t.done = true
			t.find(t)
		default:
			s.work(t)
		}
		s.others += s.workshop.work() - start
	}
}

func without(tasks []*task, t *task) []*task {
	return slices.DeleteFunc(tasks, func(other *task) bool { return other == t })
}

// leadsTo reports whether t is a task with some formula, or has been guessed for the sake of one.
func (t *task) leadsTo(formula *logic.Term) bool {
	return t.conjecture != nil && t.formula == formula || t.level > 0 && t.parents[0].leadsTo(formula)
}

// wants reports whether a proof of t may still help that of the root.
func (s *search) wants(t *task, seen map[*task]bool) bool {
	if t.done || seen[t] {
		return false
	}
	seen[t] = true
	return t == s.root || slices.ContainsFunc(t.parents, func(parent *task) bool { return s.wants(parent, seen) })
}

func (s *search) work(t *task) {
	s.queue, s.waiting, s.parked = without(s.queue, t), without(s.waiting, t), without(s.parked, t)
	if !t.cut && !s.mayGain(t) {
		t.known, s.waiting = len(s.lemmas), append(s.waiting, t)
		return
	}
	before, start := len(s.lemmas), s.workshop.work()
	stuck := s.try(t)
	if end := s.workshop.work(); t == s.root {
		s.others, s.due = start-end, dueRatio*(end-start)
	}
	switch {
	case t.done && len(s.lemmas) > before:
		s.queue, s.waiting = append(s.queue, s.waiting...), nil
		for _, parent := range t.parents {
			if s.wants(parent, map[*task]bool{}) && s.mayGain(parent) {
				s.work(parent)
			}
		}
	case t.done:
	case s.spent():
		t.known, s.queue = -1, append(s.queue, t)
	default:
		s.postpone(t, stuck)
	}
}

// postpone has a task wait for more lemmas. Guessing costs far more than an attempt, so it takes its turn too.
func (s *search) postpone(t *task, stuck []*leaf) {
	if t.guessed == nil {
		t.guessed = map[*logic.Term]int{}
	}
	place := t.place + ifGuessing
	if t == s.root {
		place, t.place = rootGuessing, max(t.place, egraph.Size(t.formula))
	}
	for _, finding := range t.guessing {
		finding.done = true
	}
	t.guessing = nil
	for _, l := range stuck {
		cases := s.b.And(l.cases...)
		t.guessing = append(t.guessing, &task{place: place + perGuessing*t.guessed[cases], level: 1, parents: []*task{t}, find: func(finding *task) {
			t.guessed[cases]++
			s.guess(t, l, finding.place)
		}})
		if t.guessed[cases] == 0 {
			place += perLeaf
		}
	}
	t.known, t.failures, t.place, s.queue = len(s.lemmas), t.failures+1, t.place+perRetry, append(s.queue, t.guessing...)
	if t.cut {
		t.cuts, t.place, s.queue = t.cuts+1, t.place+ifCut, append(s.queue, t)
	} else {
		s.waiting = append(s.waiting, t)
	}
}

// resume has a task that finds guesses go on later: the later, the more work it has taken since a start.
func (s *search) resume(t *task, start int) {
	t.done, t.place, s.queue = false, t.place+(s.workshop.work()-start)/workPerPlace, append(s.queue, t)
}

// mayGain reports whether t has had no attempt, or a lemma that is newer than that has an instance where it ended.
func (s *search) mayGain(t *task) bool {
	if t.known < 0 {
		return true
	}
	for _, r := range s.rulesFor(s.lemmas[t.known:], s.vocabulary) {
		for _, l := range t.open {
			if slices.ContainsFunc(r.triggers, func(trigger []*logic.Term) bool { return len(l.g.Matches(trigger, r.vars)) > 0 }) {
				return true
			}
		}
	}
	return false
}

// add puts a guess on the agenda, for the sake of a task.
func (s *search) add(parent *task, key *logic.Term, t *task) {
	if key == s.root.formula || key == s.shaped {
		return
	}
	if old := s.tasks[key]; old != nil {
		if !slices.Contains(old.parents, parent) && old != parent {
			old.parents = append(old.parents, parent)
			s.queue, s.parked = append(s.queue, s.parked...), nil
		}
		return
	}
	t.level, t.parents, t.known = parent.level+1, []*task{parent}, -1
	t.place += perLevel * t.level
	s.tasks[key], s.queue = t, append(s.queue, t)
}
