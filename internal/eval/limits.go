package eval

import (
	"context"
	"fmt"
	"runtime/metrics"

	"yilsynth/internal/diag"
)

// DefaultMaxMemory is the memory limit where none is given.
const DefaultMaxMemory = 2 << 30

// Limits bound one evaluation.
type Limits struct {
	// MaxSteps, if not 0, is the most steps that it may take. For a Machine a
	// step is a call, or a like amount of work on large values.
	MaxSteps int64
	// MaxMemory is the most bytes of live Go heap that the process may hold
	// while it runs. If 0, it is DefaultMaxMemory.
	MaxMemory int64
}

// The context and the heap are looked at only once in so many steps.
const pollEvery = 1 << 12

// A meter counts the steps of one evaluation.
type meter struct {
	steps  int64
	next   int64 // the count at which to look at the limits again
	nested int   // the evaluations under way: a NewFunc function may start one
}

// begin starts an evaluation, and returns what ends it. One that is part of
// another shares its steps.
func (m *Machine) begin() (end func()) {
	if m.meter.nested == 0 {
		m.meter = meter{}
	}
	m.meter.nested++
	return func() { m.meter.nested-- }
}

// spend counts steps taken in p.
func (m *Machine) spend(ctx context.Context, steps int, p *proc) error {
	if m.meter.steps += int64(steps); m.meter.steps < m.meter.next {
		return nil
	}
	return m.meter.poll(ctx, m.Limits, p.name, p.span)
}

// poll returns the error for a limit that has been passed in the named function.
func (c *meter) poll(ctx context.Context, limits Limits, name string, span diag.Span) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	exceeded := func(reason Reason, message string) error {
		if name != "" {
			message += " in `" + name + "`"
		}
		return &Error{Reason: reason, Span: span, Name: name, Message: message}
	}
	c.next = c.steps + pollEvery
	if limits.MaxSteps > 0 {
		if c.steps > limits.MaxSteps {
			return exceeded(StepLimit, fmt.Sprintf("stopped at the limit of %d steps", limits.MaxSteps))
		}
		c.next = min(c.next, limits.MaxSteps+1)
	}
	if limits.MaxMemory == 0 {
		limits.MaxMemory = DefaultMaxMemory
	}
	if c.steps >= pollEvery && liveHeap() > limits.MaxMemory {
		return exceeded(MemoryLimit, fmt.Sprintf("out of memory: stopped at the limit of %d MB", limits.MaxMemory>>20))
	}
	return nil
}

func liveHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// cost returns the steps that an operator's pass over v counts for.
func cost(v Value) int {
	switch v := v.(type) {
	case Int:
		if v.large != nil {
			return len(v.large.Bits()) / 16
		}
	case *Set:
		return len(v.elems) / 16
	}
	return 0
}
