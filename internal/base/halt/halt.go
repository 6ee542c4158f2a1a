// Package halt lets a deep recursion stop when its context ends, without an
// error to pass up through every call. It suits work whose state is thrown
// away then, such as a parser's.
package halt

import "context"

type stop struct{ cause error }

// Poll unwinds to the nearest [Catch] if ctx has ended. It is cheap enough to
// call for each token or node.
func Poll(ctx context.Context) {
	if ctx.Err() != nil {
		panic(stop{context.Cause(ctx)})
	}
}

// Catch, deferred, ends the unwinding that [Poll] began, and sets *err to the
// context's cause. Any other panic goes on.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case stop:
		*err = r.cause
	default:
		panic(r)
	}
}
