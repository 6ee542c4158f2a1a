package main

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"

	"yilsynth/internal/driver"
)

func (a *app) limits() driver.Limits {
	return driver.Limits{Timeout: a.timeout, MaxMemory: uint64(a.maxMemory)}
}

// limit returns a context that ends at --timeout or --max-memory. Its cause says which.
func (a *app) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	return a.limits().Bound(ctx)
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
