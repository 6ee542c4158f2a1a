package subtype

import (
	"math"
	"slices"
)

// An alternative is one way in which a part of the program is being sought.
// Dropping it ends all the work that was started for it.
type alternative struct {
	outer   *alternative
	dropped bool
	plain   *task // among the rivals for a branch, the one that seeks a term
}

func (a *alternative) within() *alternative { return &alternative{outer: a} }

// A task is work that may never end. Tasks share the strategy's time as jobs
// share the engine's, but their turns are longer, and they can be dropped.
type task struct {
	*alternative
	handicap float64 // a step may change it
	step     func(*task) (more bool)
	work     int
	ended    bool
}

func (s *search) spawn(a *alternative, handicap float64, step func(*task) bool) *task {
	t := &task{alternative: a, handicap: handicap, step: step}
	s.tasks = append(s.tasks, t)
	return t
}

// later queues work that takes one step.
func (s *search) later(a *alternative, handicap float64, do func()) {
	s.spawn(a, handicap, func(*task) bool { do(); return false })
}

func (t *task) live() bool {
	a := t.alternative
	for a != nil && !a.dropped {
		a = a.outer
	}
	return a == nil && !t.ended
}

// nextTask returns the one whose turn it is, or nil if none is left.
func (s *search) nextTask() (next *task) {
	s.tasks = slices.DeleteFunc(s.tasks, func(t *task) bool { return !t.live() })
	s.job.Spend(len(s.tasks))
	least := math.Inf(1)
	for _, t := range s.tasks {
		if rank := t.handicap + math.Log2(float64(t.work+turnWork)); rank < least {
			next, least = t, rank
		}
	}
	return next
}

// give lets a task do some work.
func (s *search) give(t *task, work int) {
	before := s.job.Work()
	for t.live() && s.job.Work() < before+work && s.job.Tick(1) {
		t.ended = !t.step(t)
	}
	t.work += s.job.Work() - before
}
