package lsp

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"yilsynth/smt"
)

// largeFile is 1,000 lines of functions that differ and call one another. The
// one in the middle has a line that depends on n.
func largeFile(n int) string {
	var text strings.Builder
	text.WriteString("func f0 (x: int): nat = 0\n")
	for i := 1; i <= 100; i++ {
		extra := i
		if i == 50 {
			extra = n
		}
		fmt.Fprintf(&text, `
func f%[1]d (x: int): (r: nat | r >= x + %[1]d) =
  let y = f%[2]d (x - 1) in
  if x < 0 { y + %[1]d } else { x + y + %[1]d + %[3]d }

func pad%[1]d (xs: List int): (r: List int | len r = len xs + 1) =
  match xs {
    Nil => Cons (f%[1]d 0) Nil,
    Cons y ys => Cons y (pad%[1]d ys)
  }
`, i, i-1, extra)
	}
	return text.String()
}

// memory returns the live heap and Z3's memory, in megabytes.
func memory() (heap, z3 float64) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6, float64(smt.Memory()) / 1e6
}

func BenchmarkEdit(b *testing.B) {
	e := edit(b, "")
	edits := 0
	change := func() {
		edits++
		// A line comes and goes at the top too, so that everything moves. Only
		// the proofs find the error at the end, so seeing it shows they are done.
		e.change(strings.Repeat("\n", edits%2) + largeFile(edits) + wrong)
		published := await(e, protocol.MethodTextDocumentPublishDiagnostics, func(p *protocol.PublishDiagnosticsParams) bool {
			return p.Version == protocol.NewOptional(e.version) && len(p.Diagnostics) > 0
		})
		if len(published.Diagnostics) != 1 {
			b.Fatalf("got %s", encode(published))
		}
	}
	change()
	heap, z3 := memory()
	for b.Loop() {
		change()
	}
	heapAfter, z3After := memory()
	b.ReportMetric(heapAfter-heap, "heap-growth-MB")
	b.ReportMetric(z3After-z3, "z3-growth-MB")
}

func BenchmarkFill(b *testing.B) {
	for _, c := range [][2]string{
		{"max", "func max (x: int) (y: int): (m: int | m >= x && m >= y && (m = x || m = y)) = ?"},
		{"replicate", "func replicate (n: nat) (x: a): (r: List a | len r = n) = ?"},
		{"append", "func append (xs: List a) (ys: List a): (r: List a | len r = len xs + len ys && elems r = elems xs + elems ys) = ?"},
		{"in 1,000 lines", largeFile(0) + "func larger (x: int) (y: int): (m: int | m >= x && m >= y) = ?"},
	} {
		b.Run(c[0], func(b *testing.B) {
			e := edit(b, c[1])
			fill := func() {
				e.choose("Fill this hole", "?")
				e.change(c[1])
				for len(e.notices) > 0 {
					<-e.notices
				}
			}
			fill()
			for b.Loop() {
				fill()
			}
		})
	}
}
