package smt

import (
	"context"
	"testing"

	"yilsynth/internal/lang/logic"
)

// A countdown is a context that ends when it has been polled so many times.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   int
}

func (c *countdown) Err() error {
	if c.left--; c.left == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// A query polls for each term that it translates and each value that it reads.
func TestQueryStopsAtAnyTerm(t *testing.T) {
	const links = 40
	_, b, s := setUp(t, Options{})
	f, x := b.Func("f", []logic.Sort{logic.Int}, logic.Int), b.Var("x", logic.Int)
	for range links {
		next := b.Apply(f, x)
		s.Assert(b.Lt(x, next))
		x = next
	}
	stop := 1
	for ; ; stop += 7 {
		ctx, cancel := context.WithCancel(t.Context())
		model, result := s.Model(&countdown{ctx, cancel, stop})
		stopped := ctx.Err() != nil
		cancel()
		if !stopped {
			if result != Sat || !model.Holds(b.And(s.Assertions()...)) {
				t.Errorf("after the stopped queries got %v (%s)", result, s.Reason())
			}
			break
		}
		if result != Unknown || model != nil || s.Reason() != context.Canceled.Error() {
			t.Fatalf("at poll %d got %v (%s)", stop, result, s.Reason())
		}
	}
	if stop < 3*links {
		t.Errorf("the query polled fewer than %d times", stop)
	}
}
