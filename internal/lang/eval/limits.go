package eval

import (
	"context"
	"fmt"
	"math"
	"runtime/metrics"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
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

// Metered does work, and returns the steps that it took. All that it has m
// evaluate, and each draw of a Generator, counts as one evaluation.
func (m *Machine) Metered(work func()) int64 {
	defer m.begin()()
	work()
	return m.meter.steps
}

// spendIfMetered counts a step of work that is no evaluation in itself.
func (m *Machine) spendIfMetered(ctx context.Context, at diag.Span) error {
	if m.meter.nested == 0 {
		return nil
	}
	return m.spend(ctx, 1, &proc{span: at})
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
	if limits.MaxSteps > 0 && c.steps > limits.MaxSteps {
		c.steps = limits.MaxSteps + 1 // an operator's steps are counted before it runs, and it will not
		return exceeded(StepLimit, fmt.Sprintf("stopped at the limit of %d steps", limits.MaxSteps))
	}
	c.next = c.steps + pollEvery
	if limits.MaxSteps > 0 {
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

// operatorCost returns the steps that an operator counts for, besides those of
// comparing parts. A product or quotient takes more than one pass: Karatsuba's
// method makes about as many as the root of the shorter operand's length.
func operatorCost(op syntax.Op, a, b Value) int {
	x, y := cost(a), cost(b)
	if _, isInt := a.(Int); isInt && x > 0 && (op == syntax.Mul || op == syntax.Div || op == syntax.Mod) {
		return (x + y) * (1 + int(math.Sqrt(float64(min(x, y)))))
	}
	return x + y
}

// cost returns the steps that one pass over v counts for.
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
