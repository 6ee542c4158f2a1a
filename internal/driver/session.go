package driver

import (
	"context"
	"time"

	"yilsynth/smt"
	"yilsynth/types"
)

// A Session holds what is slow to set up: a Z3 context, and the verdicts on
// declarations that it has checked. Its methods may be called from several
// goroutines, and take turns.
type Session struct {
	turn  chan struct{} // holds a token while a call is running
	z3    *smt.Context
	cache *types.Cache
}

// recycleAfter is the number of queries after which a context is replaced.
// Z3 never gives back all that a context has used.
const recycleAfter = 20_000

// NewSession returns at once, while Z3 opens in the background.
func NewSession() *Session {
	return &Session{turn: make(chan struct{}, 1), z3: smt.Open(), cache: types.NewCache()}
}

// Close waits for the running call, and releases Z3. A later call does nothing
// but wait for its context to end.
func (s *Session) Close() {
	s.turn <- struct{}{}
	s.z3.Close()
}

// Stats counts the work of one call.
type Stats struct {
	Time       time.Duration
	SolverTime time.Duration
	Candidates int // terms that the search tried
	Queries    int // questions put to the solver
	MemoHits   int // questions answered from the memo
}

// exclusively runs work in its turn, and measures it. If ctx ends first, work
// does not run.
func (s *Session) exclusively(ctx context.Context, work func()) Stats {
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return Stats{}
	}
	defer func() { <-s.turn }()

	began, before := time.Now(), s.z3.Stats()
	work()
	after := s.z3.Stats()
	if after.Queries >= recycleAfter {
		s.z3.Close()
		s.z3 = smt.Open()
	}
	return Stats{
		Time:       time.Since(began),
		SolverTime: after.Time - before.Time,
		Queries:    after.Queries - before.Queries,
		MemoHits:   after.MemoHits - before.MemoHits,
	}
}
