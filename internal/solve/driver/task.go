package driver

import (
	"fmt"
	"runtime/debug"
	"time"
)

// A Panic carries a panic from one of the driver's goroutines to the goroutine
// that called the driver, where the client can recover from it.
type Panic struct {
	Message string
	Stack   []byte // where it first happened
}

func (p *Panic) Error() string { return p.Message }

// AsPanic describes a recovered value. It must be called by the deferred
// function that recovered it, while the stack is still there.
func AsPanic(recovered any) *Panic {
	if p, ok := recovered.(*Panic); ok {
		return p
	}
	return &Panic{fmt.Sprint(recovered), debug.Stack()}
}

// A task is a result that is being computed in the background.
type task[T any] struct {
	done     chan struct{}
	result   T
	panicked *Panic
}

func background[T any](compute func() T) *task[T] {
	t := &task[T]{done: make(chan struct{})}
	go func() {
		defer close(t.done)
		defer func() {
			if recovered := recover(); recovered != nil {
				t.panicked = AsPanic(recovered)
			}
		}()
		t.result = compute()
	}()
	return t
}

// endsBy waits for the task until a deadline, and reports whether it has ended.
func (t *task[T]) endsBy(deadline time.Time) bool {
	select {
	case <-t.done:
		return true
	case <-time.After(time.Until(deadline)):
		return false
	}
}

// wait returns the result, or repeats the task's panic.
func (t *task[T]) wait() T {
	<-t.done
	if t.panicked != nil {
		panic(t.panicked)
	}
	return t.result
}
