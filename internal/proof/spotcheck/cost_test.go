//go:build unix

package spotcheck_test

import (
	"io/fs"
	"runtime"
	"syscall"
	"testing"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/spotcheck"
	"yilsynth/internal/solve/driver"
	"yilsynth/specs"
)

// cpuTime returns what the process spends on work, its garbage included.
func cpuTime(b *testing.B, work func()) time.Duration {
	now := func() time.Duration {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			b.Fatal(err)
		}
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	runtime.GC()
	start := now()
	work()
	return now() - start
}

// BenchmarkShareOfSynthesis solves each of specs/, and then repeats the spot
// checks of its answers alone. It reports their share of the CPU time, and of
// how many goals at least one run finished.
func BenchmarkShareOfSynthesis(b *testing.B) {
	names, err := fs.Glob(specs.FS, "*/*.yil")
	if err != nil {
		b.Fatal(err)
	}
	var whole, part time.Duration
	var goals, finished, runs float64
	for b.Loop() {
		for _, name := range names {
			text, err := fs.ReadFile(specs.FS, name)
			if err != nil {
				b.Fatal(err)
			}
			var result *driver.Result
			whole += cpuTime(b, func() {
				session := driver.NewSession()
				defer session.Close()
				result = session.Synthesize(b.Context(), driver.Load(diag.NewSource(name, string(text)), driver.Yil, nil), driver.Options{})
			})
			if result.Status != driver.Solved {
				b.Fatalf("%s: %v", name, result.Status)
			}
			p := result.Filled.Program
			part += cpuTime(b, func() {
				for _, goal := range result.Goals {
					report := spotcheck.Run(b.Context(), p, p.Scope.Funcs[goal.Name].Func, func(*typed.Func) bool { return true })
					goals, finished, runs = goals+1, finished+float64(min(report.Finished, 1)), runs+float64(report.Finished)
				}
			})
		}
	}
	b.ReportMetric(100*part.Seconds()/whole.Seconds(), "%-of-cpu")
	b.ReportMetric(part.Seconds()*1000/goals, "ms/goal")
	b.ReportMetric(100*finished/goals, "%-of-goals-run")
	b.ReportMetric(runs/goals, "runs/goal")
}
