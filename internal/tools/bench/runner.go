package bench

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// A Runner times tools on specs.
type Runner struct {
	Tools   []Tool
	Limits  Limits
	Jobs    int      // how many processes run at a time; at least 1
	Runs    int      // how often each tool runs on each spec; at least 1
	Journal *Journal // optional
	// Observe, if set, is called at the start and after each result, by one
	// goroutine at a time.
	Observe func(Progress)
}

// A task is one tool on one spec.
type task struct {
	spec  Spec
	tool  Tool
	setup string
}

// Run returns a result for each spec and tool, in order of name. Whatever a
// tool does is a result. If ctx is cancelled or the journal cannot be written,
// Run returns the error together with the results so far.
func (r *Runner) Run(ctx context.Context, specs []Spec) ([]Result, error) {
	results, tasks := r.plan(specs)
	progress := Progress{Total: len(results) + len(tasks), Resumed: len(results)}
	for _, result := range results {
		progress.count(result)
	}
	r.observe(progress)

	var mu sync.Mutex
	workers, running := errgroup.WithContext(ctx)
	workers.SetLimit(r.Jobs)
	for _, t := range tasks {
		workers.Go(func() error {
			result := r.measure(running, t)
			if running.Err() != nil {
				return running.Err() // a run that we cut short says nothing about the tool
			}
			mu.Lock()
			defer mu.Unlock()
			results = append(results, result)
			progress.count(result)
			r.observe(progress)
			if r.Journal == nil {
				return nil
			}
			return WriteResults(r.Journal.file, result)
		})
	}
	err := workers.Wait()
	return latest(results), err
}

func (r *Runner) observe(p Progress) {
	if r.Observe != nil {
		r.Observe(p)
	}
}

// plan divides the work into what the journal has already and what is left.
// The tools take turns on each spec, so that a drift in the machine's speed
// touches them alike.
func (r *Runner) plan(specs []Spec) (done []Result, left []task) {
	var earlier map[string]Result
	if r.Journal != nil {
		earlier = r.Journal.earlier
	}
	for _, spec := range specs {
		text := specText(spec)
		for _, tool := range r.Tools {
			digest := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q %d %d", spec.Name, text, tool.Name(), tool.identity(), r.Limits, r.Runs))
			setup := fmt.Sprintf("%x", digest[:8])
			if result, ok := earlier[setup]; ok {
				done = append(done, result)
			} else {
				left = append(left, task{spec, tool, setup})
			}
		}
	}
	return done, left
}

// specText returns the spec's bytes, or nil if it is not a readable file;
// that is for the tools to report.
func specText(spec Spec) []byte {
	if info, err := os.Stat(spec.Path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	text, _ := os.ReadFile(spec.Path)
	return text
}

// measure runs a task Runs times and takes medians. The first run that
// decides nothing is the result, and the rest are not made.
func (r *Runner) measure(ctx context.Context, t task) Result {
	var result Result
	var wall, cpu []float64
	var peak int64
	for range r.Runs {
		result = r.runOnce(ctx, t)
		if !result.Status.Decided() {
			break
		}
		wall, cpu, peak = append(wall, result.Seconds), append(cpu, result.CPUSeconds), max(peak, result.PeakBytes)
	}
	if len(wall) > 1 && result.Status.Decided() {
		result.Runs, result.Seconds, result.CPUSeconds, result.PeakBytes = wall, median(wall), median(cpu), peak
	}
	result.Format, result.Name, result.Tool, result.Setup = Format, t.spec.Name, t.tool.Name(), t.setup
	return result
}

func (r *Runner) runOnce(ctx context.Context, t task) Result {
	if ctx.Err() != nil {
		return Result{}
	}
	cmd, killAt := t.tool.command(t.spec, r.Limits)
	e, err := supervise(ctx, cmd, killAt)
	if err != nil {
		return Result{Status: Error, Message: err.Error()}
	}
	// An answer counts only if it came within the limits, whoever gave it.
	result := t.tool.read(e)
	late := r.Limits.Timeout > 0 && e.wall > r.Limits.Timeout
	large := r.Limits.MaxMemory > 0 && e.peakBytes > r.Limits.MaxMemory
	switch {
	case e.killed == Memout || large && result.Status.Decided():
		result.Status, result.Message = Memout, "it took more than "+megabytes(r.Limits.MaxMemory)+" MB"
	case e.killed == Timeout || late && result.Status.Decided():
		result.Status, result.Message = Timeout, "it took more than "+r.Limits.Timeout.String()
	}
	result.Seconds = inSeconds(e.wall)
	result.CPUSeconds = inSeconds(e.state.UserTime() + e.state.SystemTime())
	result.PeakBytes = e.peakBytes
	return result
}

func inSeconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
