package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"
)

// Limits bound one piece of work: a check, or the search for one goal. Zero
// means no limit.
type Limits struct {
	Timeout   time.Duration
	MaxMemory uint64 // bytes held by the whole process, Z3 included
}

// The cause of a context that [Limits.Bound] ended wraps one of these.
var (
	ErrTimeout = errors.New("out of time")
	ErrMemory  = errors.New("out of memory")
)

// memoryInterval is short enough that the process grows little between two looks.
const memoryInterval = 10 * time.Millisecond

// Bound returns a context that ends when a limit is reached.
func (l Limits) Bound(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go l.watch(ctx, cancel)
	return ctx, func() { cancel(nil) }
}

func (l Limits) watch(ctx context.Context, cancel context.CancelCauseFunc) {
	var deadline, look <-chan time.Time
	if l.Timeout > 0 {
		deadline = time.After(l.Timeout)
	}
	if l.MaxMemory > 0 {
		look = time.Tick(memoryInterval)
	}
	for {
		select {
		case <-ctx.Done():
			return
		case <-deadline:
			cancel(fmt.Errorf("%w after %v", ErrTimeout, l.Timeout))
		case <-look:
			if ResidentMemory() > l.MaxMemory {
				cancel(fmt.Errorf("%w at %s", ErrMemory, humanize.Bytes(l.MaxMemory)))
			}
		}
	}
}

// ResidentMemory returns the bytes that the process holds. Where the system
// does not tell, that is what Go holds, without Z3's share.
func ResidentMemory() uint64 {
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		var size, resident uint64
		if _, err := fmt.Sscan(string(statm), &size, &resident); err == nil {
			return resident * uint64(os.Getpagesize())
		}
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
