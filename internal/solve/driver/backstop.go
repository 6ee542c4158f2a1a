package driver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/smt"
)

// The backstop.
//
// All work is meant to stop soon after its context ends, and to say how far it
// got. But a loop may lack its poll, a read may block, and a call into Z3 may
// not return. Go cannot kill a goroutine. So each piece of work runs on one of
// its own, and the caller walks away from it if it is late.
//
// Work that was left behind may wake at any time, so it keeps all that it could
// touch. A session takes a new Z3 context (see withSolver), a run goes on in a
// copy (see successor), and a result that comes late is never read.

// grace is how long work has to stop by itself. The rest of a second is for
// showing what was found.
const grace = 400 * time.Millisecond

// await runs work, and reports false if it had to leave it behind.
func await[T any](ctx context.Context, work func() T) (result T, returned bool) {
	t := background(work)
	select {
	case <-t.done:
	case <-ctx.Done():
		if !t.endsBy(time.Now().Add(grace)) {
			return result, false
		}
	}
	return t.wait(), true
}

// withSolver is await for work that uses the session's Z3 context. It must be
// called in the session's turn.
func withSolver[T any](ctx context.Context, s *Session, work func(context.Context, *smt.Context) T) (T, bool) {
	z3 := s.z3
	result, returned := await(ctx, func() T { return work(ctx, z3) })
	if !returned {
		s.replaceSolver()
	}
	return result, returned
}

// Within does work under limits, and returns soon after one is reached or ctx
// ends, whether work does or not. The error is then a [*Stopped]. Since work may
// outlive the call, it must share nothing that its caller changes or relies on
// after that. Doing names the work for a message, as in "loading a.yil".
func Within[T any](ctx context.Context, limits Limits, doing string, work func(context.Context) (T, error)) (T, error) {
	ctx, cancel := limits.Bound(ctx)
	defer cancel()
	type ending struct {
		result T
		err    error
	}
	if ctx.Err() == nil {
		end, returned := await(ctx, func() ending {
			result, err := work(ctx)
			return ending{result, err}
		})
		if returned && (end.err == nil || !errors.Is(end.err, context.Cause(ctx))) {
			return end.result, end.err
		}
	}
	var none T
	return none, &Stopped{doing, context.Cause(ctx)}
}

// A Stopped is work that a limit, or the caller's context, ended.
type Stopped struct {
	Doing string
	Cause error
}

func (s *Stopped) Error() string { return fmt.Sprintf("gave up %s: %v", s.Doing, s.Cause) }

// Unwrap returns the cause.
func (s *Stopped) Unwrap() error { return s.Cause }

// Status returns Timeout, Memout or Interrupted.
func (s *Stopped) Status() Status { return statusOfCause(s.Cause) }

// Diagnostics returns the error as a report.
func (s *Stopped) Diagnostics() diag.List {
	d := diag.Diagnostic{Class: diag.Undecided, Message: "undecided: " + s.Error()}
	if flag := map[Status]string{Timeout: "--timeout", Memout: "--max-memory"}[s.Status()]; flag != "" {
		d.Notes = []diag.Note{{Label: "hint", Text: "raise " + flag}}
	}
	return diag.List{d}
}
