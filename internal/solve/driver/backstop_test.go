package driver

import (
	"bytes"
	"context"
	"errors"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// A snag holds up the first work that polls its context from within a function,
// whatever becomes of that context.
type snag struct {
	within   string
	armed    func() bool   // optional
	stuck    chan struct{} // closed when it has caught something
	released chan struct{}
	caught   atomic.Pointer[time.Time]
	release  func()
}

func newSnag(t *testing.T, s *Session, within string) *snag {
	n := &snag{within: within, stuck: make(chan struct{}), released: make(chan struct{})}
	n.release = sync.OnceFunc(func() { close(n.released) })
	s.instrument = func(ctx context.Context) context.Context { return polled{ctx, n.poll} }
	t.Cleanup(n.release)
	return n
}

func (n *snag) poll() {
	if n.caught.Load() == nil && (n.armed == nil || n.armed()) && calledFrom(n.within) && n.caught.CompareAndSwap(nil, new(time.Now())) {
		close(n.stuck)
		<-n.released
	}
}

func calledFrom(function string) bool {
	var callers [256]uintptr
	return slices.ContainsFunc(callers[:runtime.Callers(0, callers[:])], func(pc uintptr) bool {
		return strings.HasSuffix(runtime.FuncForPC(pc).Name(), function)
	})
}

func TestInterruptLeavesStuckWorkBehind(t *testing.T) {
	for _, c := range []struct{ within, name, text, goals string }{
		{"types.Check", "a.yil", rightProgram + easyGoal, "succ interrupted"},
		{"smt.(*mirror).translate", "a.yil", rightProgram + easyGoal, "succ interrupted"},
		{"enum.Search", "a.yil", listGoal, "replicate interrupted"},
		{"arith.Solve", "a.yil", listGoal + easyGoal + "func no: bool = ?", "replicate solved: .*\nsucc interrupted\nno interrupted"},
		{"sygus.Solve", "a.sl", byGrammar, ""},
	} {
		t.Run(c.within, func(t *testing.T) {
			t.Parallel()
			file, s := loadText(t, c.name, c.text), newSession(t)
			snag := newSnag(t, s, c.within)
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				<-snag.stuck
				cancel()
			}()
			result := s.Synthesize(ctx, file, Options{Jobs: 2})
			if result.Status != Interrupted || !regexp.MustCompile("^"+c.goals+"$").MatchString(summary(result)) {
				t.Errorf("got %v\n%s", result.Status, summary(result))
			}
			// The session serves while the work is stuck, and while it wakes.
			for range 2 {
				if result := s.Synthesize(t.Context(), file, patient); result.Status != Solved {
					t.Errorf("afterwards got %v\n%s", result.Status, rendered(t, result.Diagnostics))
				}
				snag.release()
			}
		})
	}
}

func TestLaterGoalsFollowAStuckOne(t *testing.T) {
	const (
		same  = "func same (x: int): (int | x) = ?\n"
		flip  = "func flip (x: int): (int | 0 - x) = ?\n"
		first = "func first (xs: List a | len xs > 0): (x: a | x in elems xs) = ?\n"
	)
	for _, c := range []struct{ within, text, goals, says string }{
		{"(*judge).check", first + same + flip + "example flip (same 0) = 0", "first solved: .*\nsame timeout\nflip solved: .*", "no answer for `same`: out of time"},
		{"enum.Search", same + flip, "same timeout\nflip solved: .*", "no answer for `same`: out of time"},
		// A function that the check did not get to is no component.
		{"types.Check", "func lie (b: bool): (bool | !b) = b\nfunc a (b: bool): (bool | !b) = ? using (lie)\n" + flip,
			"a (undecided|timeout)\nflip solved: .*", "gave up checking a.yil: out of time"},
	} {
		t.Run(c.within, func(t *testing.T) {
			t.Parallel()
			s := newSession(t)
			snag := newSnag(t, s, c.within)
			progress := new(Progress)
			snag.armed = func() bool {
				goal, _, _ := progress.Snapshot()
				return goal == "same" || c.within != "(*judge).check"
			}
			// The stuck work wakes as the next begins, for the race detector to watch.
			snagging := s.instrument
			s.instrument = func(ctx context.Context) context.Context {
				if caught := snag.caught.Load(); caught != nil && time.Since(*caught) > grace {
					snag.release()
				}
				return snagging(ctx)
			}
			result := s.Synthesize(t.Context(), loadText(t, "a.yil", c.text), Options{Limits: Limits{Timeout: 3 * time.Second}, Jobs: 1, Progress: progress})
			goals, says := summary(result), rendered(t, result.Diagnostics)
			if result.Status != Timeout || !regexp.MustCompile("^"+c.goals+"$").MatchString(goals) || !strings.Contains(says, c.says) {
				t.Errorf("got %v\n%s\n%s", result.Status, goals, says)
			}
		})
	}
}

func TestWithinLeavesWorkBehind(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	debug.FreeOSMemory()
	for want, c := range map[Status]struct {
		ctx    context.Context
		limits Limits
	}{
		Timeout:     {t.Context(), Limits{Timeout: time.Hour, Spent: time.Hour}},
		Memout:      {t.Context(), Limits{MaxMemory: ResidentMemory() + 16<<20}},
		Interrupted: {cancelled, Limits{}},
	} {
		var over atomic.Bool
		_, err := Within(c.ctx, c.limits, "hoarding", func(context.Context) (hoard [][]byte, _ error) {
			for ; !over.Load(); time.Sleep(10 * time.Millisecond) {
				hoard = append(hoard, bytes.Repeat([]byte{1}, 1<<20))
			}
			return hoard, nil
		})
		over.Store(true)
		if why, ok := errors.AsType[*Stopped](err); !ok || why.Status() != want {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
