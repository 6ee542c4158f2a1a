// Package smt decides formulas of package logic with the system's Z3.
//
// It is the only package that uses cgo, and no Z3 type leaves it. It is not
// for use outside yil-synth: the supported API is package synth.
//
// A [Solver] keeps its assertions in Go, and Z3 only mirrors them when a query
// needs it. So a query that the memo answers never waits for Z3 to open, and a
// Z3 context that was interrupted, or that will not stop, is simply dropped:
// the next query builds the mirror again in a new one.
package smt

import (
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
)

const (
	memoEntries = 1 << 16

	// A Z3 context grows with use, so one that has answered this many queries
	// is replaced as soon as no solver needs it.
	queriesBeforeRecycling = 50_000
)

// A Context owns Z3 and the memo. It is safe for concurrent use, but answers
// one query at a time.
type Context struct {
	turn   chan struct{} // holds a token while a goroutine uses engine
	engine *engine       // nil once dropped, until a query needs another
	closed bool
	memo   *lru.Cache[key, Result]

	mu    sync.Mutex
	stats Stats
}

// Stats counts the work of a context.
type Stats struct {
	Queries  int           // put to Z3
	MemoHits int           // answered without it
	Time     time.Duration // spent waiting for Z3
}

// Open returns a context at once, while Z3 starts in the background.
func Open() *Context {
	memo, _ := lru.New[key, Result](memoEntries) // fails only if the size is not positive
	return &Context{turn: make(chan struct{}, 1), engine: startEngine(), memo: memo}
}

// Close frees Z3 and every solver of the context. Later queries get no answer.
func (c *Context) Close() {
	c.turn <- struct{}{}
	defer func() { <-c.turn }()
	c.closed = true
	c.dropEngine()
}

// Stats returns the counts so far. It does not wait for a running query.
func (c *Context) Stats() Stats {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stats
}

// CountHit counts a query that its asker has answered from a memo of its own.
func (c *Context) CountHit() { c.count(func(s *Stats) { s.MemoHits++ }) }

func (c *Context) count(update func(*Stats)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	update(&c.stats)
}

func (c *Context) dropEngine() {
	if c.engine != nil {
		go c.engine.destroy()
		c.engine = nil
	}
}
