package synth_test

import (
	"errors"
	"flag"
	"runtime"
	"testing"

	"yilsynth/smt"
	"yilsynth/synth"
)

var leakCalls = flag.Int("calls", 100, "how many calls TestNoLeak makes")

// A usage is what is still allocated. The resident size would be no measure of
// it: C's allocator keeps a free block for each thread that has opened Z3.
type usage struct {
	z3, heap   uint64
	goroutines int
}

func measure() usage {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return usage{smt.Memory(), stats.HeapAlloc, runtime.NumGoroutine()}
}

func TestNoLeak(t *testing.T) {
	solvable := parse(t, "a.yil", replicate)
	wrong := parse(t, "b.yil", "func tail (x: a) (xs: List a): (r: List a | elems r = elems xs + {x}) = xs")
	call := func(times int) {
		for range times / 2 {
			if _, err := solvable.Synthesize(t.Context(), synth.Options{}); err != nil {
				t.Fatal(err)
			}
			if _, err := wrong.Check(t.Context(), synth.Options{}); !errors.Is(err, synth.ErrRefuted) {
				t.Fatal(err)
			}
		}
	}
	call(20)
	before := measure()
	call(*leakCalls)
	after := measure()
	t.Logf("over %d calls: %+v became %+v", *leakCalls, before, after)

	// One context that is not closed holds 17 MB. Z3's count lags by some kilobytes a thread.
	if after.z3 > before.z3+4<<20 || after.heap > before.heap+1<<20 || after.goroutines > before.goroutines+8 {
		t.Error("the calls leak")
	}
}
