package driver

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
)

func TestErrorsOfALoadAreBounded(t *testing.T) {
	got := loadText(t, "a.yil", strings.Repeat("example unknown\n", 5000)).Diagnostics
	if last := got[len(got)-1]; len(got) != 1001 || last.Span.String() != "a.yil:1001:9" || !strings.HasPrefix(last.Message, "too many errors") {
		t.Errorf("got %d errors, and last %v: %s", len(got), last.Span, last.Message)
	}
}

// BenchmarkLoad also reports the memory that a loaded file holds, for each byte of its text.
func BenchmarkLoad(b *testing.B) {
	var text strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&text, "func f%d (x: int): int = x + %d\n", i, i)
	}
	src := diag.NewSource("a.yil", text.String())
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	var file *File
	for b.Loop() {
		file = Load(src, Yil, nil)
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.HeapAlloc)/float64(len(file.Source.Text)), "held/byte")
}
