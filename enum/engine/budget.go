package engine

import (
	"container/heap"
	"iter"
	"math"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/solve/point"
)

// A Budget is a strategy's claim on the time of a search.
type Budget struct {
	jobs  *Scheduler
	share *Share // nil unless a Report is kept
}

// Go queues a job. One with no handicap is as likely to succeed as any.
func (b Budget) Go(handicap float64, run func(*Job)) { b.jobs.push(b, handicap, run) }

// A Scheduler shares work among jobs that may never end. The next turn goes
// to the job of the lowest rank: its handicap plus the logarithm of the work
// that it has had. So each unit of handicap halves a job's share, and no job
// starves.
type Scheduler struct {
	meter  *point.Compiler // counts the work that was done without a tick
	budget Budget          // of the job that it is nested in
	queue  jobQueue
	added  int
}

// A Job is a coroutine that reports its work, and is paused when it does.
type Job struct {
	Budget           // for more jobs of the same strategy
	Handicap float64 // the job may change it

	work    int
	run     func(*Job)
	order   int // breaks ties
	until   int // the work at which this turn ends
	yield   func(struct{}) bool
	resume  func() (struct{}, bool)
	stop    func()
	stopped bool
}

// Work returns the work that the job has reported.
func (j *Job) Work() int { return j.work }

// Stopped reports whether the job must return.
func (j *Job) Stopped() bool { return j.stopped }

// GiveUp makes the job's own loops end, as if the engine had stopped it.
func (j *Job) GiveUp() { j.stopped = true }

// Rank is lower for a job whose turn comes sooner.
func (j *Job) Rank() float64 { return j.Handicap + math.Log2(float64(j.work+shortestTurn)) }

// Tick reports work. Once it returns false, the job must return.
func (j *Job) Tick(work int) bool {
	if j.work += work + j.jobs.meter.TakeWork(); j.work >= j.until && !j.stopped {
		j.stopped = !j.yield(struct{}{})
	}
	j.jobs.meter.Poll()
	return !j.stopped
}

// Spend is Tick for the middle of an evaluation, which is best not paused. It
// is paused all the same before it starves the other jobs.
func (j *Job) Spend(work int) bool {
	j.work += work
	return !j.stopped && (j.work < j.until+longestOverrun || j.Tick(0))
}

// Briefly runs part of the job, and stops it if it takes more than some work.
func (j *Job) Briefly(work int, run func(*Job)) {
	part := j.Nested()
	defer part.Close()
	for part.Add(0, run); part.Pending() && work > 0; {
		done := part.Step()
		if work -= done; !j.Tick(done) {
			return
		}
	}
}

// Nested returns a scheduler for parts of the job. The job steps it, reports
// that work as its own, and closes it.
func (j *Job) Nested() *Scheduler { return &Scheduler{meter: j.jobs.meter, budget: j.Budget} }

// Add queues a part of the job that the scheduler is nested in.
func (s *Scheduler) Add(handicap float64, run func(*Job)) { s.push(s.budget, handicap, run) }

func (s *Scheduler) push(b Budget, handicap float64, run func(*Job)) {
	s.added++
	heap.Push(&s.queue, &Job{Budget: b, Handicap: handicap, run: run, order: s.added})
}

// Pending reports whether any job is left.
func (s *Scheduler) Pending() bool { return len(s.queue) > 0 }

// Rank returns the rank of the job whose turn is next.
func (s *Scheduler) Rank() float64 { return s.queue[0].Rank() }

// Step gives one turn, and returns the work done in it.
func (s *Scheduler) Step() int {
	j := heap.Pop(&s.queue).(*Job)
	if j.resume == nil {
		j.resume, j.stop = iter.Pull(func(yield func(struct{}) bool) {
			defer halt.Catch(new(error))
			j.yield = yield
			j.run(j)
		})
	}
	before := j.work
	j.until = j.work + min(shortestTurn+j.work/4, longestTurn)
	if _, alive := j.resume(); alive {
		heap.Push(&s.queue, j)
	}
	return j.work - before + 1 + s.meter.TakeWork()
}

// Close ends all the jobs.
func (s *Scheduler) Close() {
	for len(s.queue) > 0 {
		jobs := s.queue
		s.queue = nil
		for _, j := range jobs {
			if j.stop != nil {
				j.stop()
			}
		}
	}
}

// jobQueue is a heap.Interface.
type jobQueue []*Job

func (q jobQueue) Len() int      { return len(q) }
func (q jobQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *jobQueue) Push(x any)   { *q = append(*q, x.(*Job)) }

func (q jobQueue) Less(i, j int) bool {
	a, b := q[i].Rank(), q[j].Rank()
	return a < b || a == b && q[i].order < q[j].order
}

func (q *jobQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
