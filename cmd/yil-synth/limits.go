package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
)

func (a *app) limits() driver.Limits {
	return driver.Limits{Timeout: a.timeout, MaxMemory: uint64(a.maxMemory)}
}

// limitsAfter returns the limits for a file whose loading took some of them.
func (a *app) limitsAfter(in *input) driver.Limits {
	limits := a.limits()
	limits.Spent = in.took
	return limits
}

// unfinished words the error of work on an expression that a limit has stopped,
// and leaves any other as it is.
func unfinished(err error, e typed.Expr, message string) error {
	if why, ok := errors.AsType[*driver.Stopped](err); ok {
		return unreadable{{Class: diag.Undecided, Span: e.At(), Message: fmt.Sprintf("%s: %v", message, why.Cause)}}
	}
	return err
}

// gcPercent trades memory for time: most of what a search makes is soon garbage.
const gcPercent = 200

// configureRuntime makes Go keep to --jobs, and collect garbage harder near
// --max-memory, so that only live data makes a search give up. The rest of the
// limit is for Z3.
func (a *app) configureRuntime() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	if a.jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(a.jobs)
	}
	if a.maxMemory > 0 {
		debug.SetMemoryLimit(int64(min(a.maxMemory/4*3, math.MaxInt64)))
	}
}
