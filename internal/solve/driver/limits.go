package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"
)

// Limits bound one piece of work: loading a file and checking it, or the search
// for one goal. Zero means no limit.
type Limits struct {
	Timeout   time.Duration
	MaxMemory uint64 // bytes held by the whole process, Z3 included

	// Spent is how much of Timeout has gone already. What a caller has spent on
	// loading a file counts against its check, and not against its goals.
	Spent time.Duration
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
	if l.Timeout == 0 && l.MaxMemory == 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	var freeing chan struct{}
	if l.MaxMemory > 0 {
		// What earlier work has left as garbage must not count against this.
		if held := ResidentMemory(); held > l.ceiling() {
			cancel(l.outOfMemory())
			go debug.FreeOSMemory()
		} else if held > l.MaxMemory {
			freeing = make(chan struct{})
			go func() {
				defer close(freeing)
				debug.FreeOSMemory()
			}()
		}
	}
	go l.watch(ctx, cancel, freeing)
	return ctx, func() { cancel(nil) }
}

// ceiling is the limit on memory while garbage is being given back. A process
// that is so far over is not waited for: work that was left behind is growing.
func (l Limits) ceiling() uint64 {
	return max(l.MaxMemory, l.MaxMemory+max(l.MaxMemory/4, 256*humanize.MByte)) // the sum may overflow
}

func (l Limits) outOfMemory() error {
	return fmt.Errorf("%w at %s", ErrMemory, humanize.Bytes(l.MaxMemory))
}

// watch cancels ctx at a limit. If freeing is not nil, memory may reach the
// ceiling until it is closed.
func (l Limits) watch(ctx context.Context, cancel context.CancelCauseFunc, freeing <-chan struct{}) {
	var deadline, look <-chan time.Time
	if l.Timeout > 0 {
		deadline = time.After(l.Timeout - l.Spent)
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
		case <-freeing:
			freeing = nil
		case <-look:
			if held := ResidentMemory(); held > l.ceiling() || held > l.MaxMemory && freeing == nil {
				cancel(l.outOfMemory())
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
