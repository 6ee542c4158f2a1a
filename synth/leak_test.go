package synth_test

import (
	"errors"
	"flag"
	"runtime"
	"runtime/debug"
	"testing"

	"yilsynth/internal/driver"
	"yilsynth/smt"
	"yilsynth/synth"
)

var leakCalls = flag.Int("calls", 100, "how many calls TestNoLeak makes")

type usage struct {
	z3, resident uint64
	goroutines   int
}

func measure() usage {
	debug.FreeOSMemory()
	return usage{smt.Memory(), driver.ResidentMemory(), runtime.NumGoroutine()}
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

	// One context that is not closed holds megabytes, and the allocators keep some slack.
	if after.z3 > before.z3+4<<20 || after.resident > before.resident+128<<20 || after.goroutines > before.goroutines+8 {
		t.Error("the calls leak")
	}
}
