package smt

import (
	"context"
	"errors"
	"time"

	"yilsynth/internal/logic"
)

// ask puts one query to Z3, and calls inspect, if it is not nil, while Z3 still
// holds the model or the refutation.
func (s *Solver) ask(ctx context.Context, formulas, assumptions []*logic.Term, inspect func(Result)) Result {
	c := s.context
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		s.reason = context.Cause(ctx).Error()
		return Unknown
	}
	start := time.Now()
	if err := c.awaitEngine(ctx); err != nil {
		s.reason = err.Error()
		return Unknown
	}
	result, err := s.query(ctx, formulas, assumptions, inspect)
	if err != nil {
		s.reason, s.mirror = err.Error(), nil
		c.dropEngine()
	}
	c.count(func(s *Stats) {
		s.Queries++
		s.Time += time.Since(start)
		if result == Unknown {
			s.Unknowns++
		}
	})
	return result
}

func (s *Solver) query(ctx context.Context, formulas, assumptions []*logic.Term, inspect func(Result)) (Result, error) {
	e := s.context.engine
	e.queries++
	var asserted, assumed []ast
	if err := attempt(func() {
		if s.mirror == nil || s.mirror.engine != e {
			s.mirror = newMirror(e, s.opts)
		}
		asserted, assumed = s.mirror.translate(formulas), s.mirror.translate(assumptions)
		if s.opts.horn {
			asserted = s.mirror.forAll(formulas)
		}
	}); err != nil {
		return Unknown, err
	}
	m, result := s.mirror, Unknown
	if err := e.run(ctx, s.opts.Timeout, func() {
		m.sync(asserted)
		result = m.check(assumed)
	}); err != nil {
		return Unknown, err
	}
	if err := attempt(func() {
		if result == Unknown {
			// A Z3 solver that was stopped halfway is not to be trusted again.
			s.reason, s.mirror = m.reasonUnknown(), nil
			m.release()
		} else if inspect != nil {
			inspect(result)
		}
	}); err != nil {
		return Unknown, err
	}
	return result, nil
}

// awaitEngine returns once c.engine is ready for a query.
func (c *Context) awaitEngine(ctx context.Context) error {
	switch {
	case c.closed:
		return errors.New("the solver is closed")
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case c.engine == nil:
		c.engine = startEngine()
	}
	select {
	case <-c.engine.idle:
		return c.engine.err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
