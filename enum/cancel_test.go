package enum_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"

	"yilsynth/enum"
)

// A watchedContext is cancelled at a chosen look, and measures the work between
// looks in bytes allocated, which no loop of the search can forget to report.
type watchedContext struct {
	context.Context
	looksLeft    int
	last, widest uint64
	cancelledAt  uint64
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func (c *watchedContext) Err() error {
	now := allocated()
	c.last, c.widest = now, max(c.widest, now-c.last)
	if c.looksLeft--; c.looksLeft > 0 {
		return nil
	}
	if c.looksLeft == 0 {
		c.cancelledAt = now
	}
	return context.Canceled
}

// chain repeats a declaration, which may mention its number and the one before.
func chain(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+"\n", i+1, i)
	}
	return text.String()
}

// Each of these has a step that would take years.
var endless = map[string]string{
	"a candidate that recurs twice": `
func f (n: nat): nat = ?
example f 0 = 0
example f 7 = 7
example f 10 = 1
example f 123 = 6
example f 9045 = 18`,
	"a measure that recurs twice": `
measure m (xs: List int) (n: int): int = match xs { Nil => n, Cons _ t => m t n + m t (n + 1) }
func f (xs: List int): (r: int | r > m xs 0) = ?
example f (` + strings.Repeat("Cons 1 (", 60) + "Nil" + strings.Repeat(")", 60) + `) > 0`,
	"a value that shares its parts": `
data Tree = Leaf | Node (l: Tree) (r: Tree)
func full (n: nat): Tree = if n = 0 { Leaf } else { let t = full (n - 1) in Node t t }
func f (t: Tree): int = ?
example f (full 60) = 60`,
	"a real result for such a value": `
data Tree = Leaf | Node (l: Tree) (r: Tree)
func full (n: nat): Tree = if n = 0 { Leaf } else { let t = full (n - 1) in Node t t }
func f (xs: List int) (t: Tree): (r: List int | reverse r = xs) = ? using (full, 45)`,
	"measures that double": "measure m0 (x: int): int = x\n" + chain("measure m%d (x: int): int = m%d x - m%[2]d (x + 1)", 50) +
		"func f (x: int): (int | m50 x) = ?",
	"arguments that double": "measure m0 (x: int): int = x\n" + chain("measure m%d (x: int): int = m%d (x - x)", 50) +
		"func f (x: int): (int | m50 x) = ?",
	"many type variables": "extern func g" + chain(" (x%d: a%d)", 20) + ": (r: int | r > 0)\nfunc f (xs: List bool): (r: int | r > len xs) = ?",
	"a function of many arguments": "extern func g (h: " + strings.Repeat("int -> ", 20) + "nat): nat\n" +
		"func f (h: " + strings.Repeat("int -> ", 20) + "nat): (r: int | r > 0) = g h + ?",
	"an ordinary goal": splitAt,
}

func TestCancellationIsSoonNoticed(t *testing.T) {
	const mostBytes = 16 << 20 // about 20 ms of work
	for name, text := range endless {
		t.Run(name, func(t *testing.T) {
			p, random, goroutines := refused(t, text), rand.New(rand.NewPCG(1, 2)), runtime.NumGoroutine()
			for doublings := range 11 {
				p.Explain = doublings%2 == 1
				looks := 1<<doublings + random.IntN(1<<doublings)
				ctx := &watchedContext{Context: t.Context(), looksLeft: looks, last: allocated()}
				got := enum.Search(ctx, p)
				if got.Stop == enum.Exhausted && ctx.looksLeft > 0 {
					break
				}
				if after := allocated() - ctx.cancelledAt; got.Stop != enum.Cancelled || after > mostBytes || ctx.widest > mostBytes {
					t.Fatalf("cancelled at look %d: stop %v, with %d bytes after it and %d between two looks", looks, got.Stop, after, ctx.widest)
				}
			}
			if left := runtime.NumGoroutine() - goroutines; left > 0 {
				t.Errorf("%d coroutines were left behind", left)
			}
		})
	}
}
