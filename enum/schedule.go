package enum

import (
	"container/heap"
	"iter"
	"math"
)

// A scheduler shares work among jobs that may never end. The next turn goes
// to the job of the lowest rank: its handicap plus the logarithm of the work
// that it has had. So each unit of handicap halves a job's share, and no job
// starves.
type scheduler struct {
	meter func() int // the work that was done without a tick
	queue jobQueue
	added int
}

// A job is a coroutine that reports its work, and is paused when it does.
type job struct {
	handicap float64
	work     int

	run     func(*job)
	meter   func() int
	order   int // breaks ties
	until   int // the work at which this turn ends
	yield   func(struct{}) bool
	resume  func() (struct{}, bool)
	stop    func()
	stopped bool
}

const (
	shortestTurn = 1000
	longestTurn  = 20000
)

func (j *job) rank() float64 { return j.handicap + math.Log2(float64(j.work+shortestTurn)) }

// tick reports work. Once it returns false, the job must return.
func (j *job) tick(work int) bool {
	if j.work += work + j.meter(); j.work >= j.until && !j.stopped {
		j.stopped = !j.yield(struct{}{})
	}
	return !j.stopped
}

// briefly runs part of the job, and stops it if it takes more than some work.
func (j *job) briefly(work int, run func(*job)) {
	part := scheduler{meter: j.meter}
	defer part.close()
	for part.add(0, run); part.pending() && work > 0; {
		done := part.step()
		if work -= done; !j.tick(done) {
			return
		}
	}
}

func (s *scheduler) add(handicap float64, run func(*job)) {
	s.added++
	heap.Push(&s.queue, &job{handicap: handicap, run: run, meter: s.meter, order: s.added})
}

func (s *scheduler) pending() bool { return len(s.queue) > 0 }

// rank returns the rank of the job whose turn is next.
func (s *scheduler) rank() float64 { return s.queue[0].rank() }

// step gives one turn, and returns the work done in it.
func (s *scheduler) step() int {
	j := heap.Pop(&s.queue).(*job)
	if j.resume == nil {
		j.resume, j.stop = iter.Pull(func(yield func(struct{}) bool) {
			j.yield = yield
			j.run(j)
		})
	}
	before := j.work
	j.until = j.work + min(shortestTurn+j.work/4, longestTurn)
	if _, alive := j.resume(); alive {
		heap.Push(&s.queue, j)
	}
	return j.work - before + 1 + s.meter()
}

// close ends all the jobs.
func (s *scheduler) close() {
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
type jobQueue []*job

func (q jobQueue) Len() int      { return len(q) }
func (q jobQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *jobQueue) Push(x any)   { *q = append(*q, x.(*job)) }

func (q jobQueue) Less(i, j int) bool {
	a, b := q[i].rank(), q[j].rank()
	return a < b || a == b && q[i].order < q[j].order
}

func (q *jobQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
