package bench

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// scripts returns specs that are shell scripts, so that each says how the tool
// that is given it behaves.
func scripts(t *testing.T, texts map[string]string) []Spec {
	dir := t.TempDir()
	for name, text := range texts {
		writeFile(t, filepath.Join(dir, name+".yil"), text)
	}
	return must(Find(dir))
}

func shellRunner() *Runner {
	return &Runner{Tools: []Tool{must(ParsePeer("sh=sh {}"))}, Limits: Limits{Timeout: time.Minute}, Jobs: 2, Runs: 1}
}

type outcome struct {
	script  string
	status  Status
	message string
}

func runOutcomes(t *testing.T, runner *Runner, outcomes map[string]outcome) []Result {
	t.Helper()
	texts := map[string]string{}
	for name, o := range outcomes {
		texts[name] = o.script
	}
	results := must(runner.Run(t.Context(), scripts(t, texts)))
	if len(results) != len(outcomes) {
		t.Fatalf("got %d results, want %d", len(results), len(outcomes))
	}
	for _, r := range results {
		if want := outcomes[r.Name]; r.Status != want.status || r.Message != want.message {
			t.Errorf("%s: got %s %q, want %s %q", r.Name, r.Status, r.Message, want.status, want.message)
		}
	}
	return results
}

func TestRepliesOfTheSynthesizer(t *testing.T) {
	runner := shellRunner()
	runner.Tools = []Tool{must(Synthesizer(writeFile(t, "tool", "#!/bin/sh\nfor spec; do :; done; . \"$spec\"\n"), 1))}
	results := runOutcomes(t, runner, map[string]outcome{
		"answer": {`echo '{"status":"solved","goals":[{"name":"f","answer":"x"}],"size":1,"z3":"4",
			"stats":{"candidates":2,"solver_queries":3,"memo_hits":4}}'`, Solved, ""},
		"crash":    {`echo boom >&2; kill -s KILL $$`, Error, "signal: killed: boom"},
		"garbage":  {`echo hello`, Error, "exit status 0: hello"},
		"two-face": {`echo '{"status":"solved"}'; echo oops >&2; exit 4`, Error, "exit status 4: oops"},
		"refuted": {`echo '{"status":"unrealizable","diagnostics":[{"severity":"warning","message":"w"},
			{"severity":"error","message":"no way"}]}'; exit 1`, Unrealizable, "no way"},
	})
	r := results[0]
	if r.Answer != "f = x" || r.Size != 1 || r.Candidates != 2 || r.SolverQueries != 3 || r.MemoHits != 4 || r.Z3 != "4" || r.Seconds <= 0 || r.PeakBytes < 1e5 {
		t.Errorf("got %+v", r)
	}
}

func TestRepliesOfAPeer(t *testing.T) {
	runOutcomes(t, shellRunner(), map[string]outcome{
		"quiet":                  {"", Solved, ""},
		"loud":                   {"head -c 20000000 /dev/zero", Solved, ""},
		"infeasible":             {"echo infeasible", Unrealizable, ""},
		"fail":                   {"echo fail", Undecided, "it replied fail"},
		"exit":                   {"echo bad >&2; exit 3", Error, "exit status 3: bad"},
		`-a 'b"; exit 1 $(exit)`: {"", Solved, ""},
	})
}

func TestTimeLimit(t *testing.T) {
	runner := shellRunner()
	runner.Limits.Timeout = 100 * time.Millisecond
	runOutcomes(t, runner, map[string]outcome{"hang": {"trap '' TERM INT; sleep 600", Timeout, "it took more than 100ms"}})
}

func TestMemoryLimitCoversChildren(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory is watched through /proc")
	}
	runner := shellRunner()
	runner.Limits.MaxMemory = 30e6
	const hog = `awk 'BEGIN { s = "x"; while (length(s) < 5e7) s = s s; system("sleep 600") }' & wait`
	runOutcomes(t, runner, map[string]outcome{"hog": {hog, Memout, "it took more than 30 MB"}})
}

func TestRunsTakeTheMedianAndStopAtAFailure(t *testing.T) {
	runner := shellRunner()
	runner.Runs = 3
	results := runOutcomes(t, runner, map[string]outcome{
		"steady":  {"", Solved, ""},
		"twitchy": {`echo >> "$0.log"; test $(wc -l < "$0.log") != 2`, Error, "exit status 1"},
	})
	if r := results[0]; len(r.Runs) != 3 || r.Seconds != slices.Sorted(slices.Values(r.Runs))[1] {
		t.Errorf("got %+v", r)
	}
}

func TestResume(t *testing.T) {
	specs := scripts(t, map[string]string{"a": "", "b": "", "c": ""})
	path := filepath.Join(t.TempDir(), "out")
	runner := shellRunner()
	runner.Jobs = 1
	// run interrupts itself after stopAt results, and says how many were resumed.
	run := func(stopAt int) (resumed int, err error) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		runner.Journal = must(OpenJournal(path))
		runner.Observe = func(p Progress) {
			if resumed = p.Resumed; p.Done == stopAt {
				cancel()
			}
		}
		_, err = runner.Run(ctx, specs)
		return resumed, errors.Join(err, runner.Journal.Close())
	}
	if _, err := run(1); !errors.Is(err, context.Canceled) {
		t.Fatalf("an interrupted run gave %v", err)
	}
	for _, step := range []struct {
		change  func()
		resumed int
	}{
		{func() {}, 1},
		{func() {}, 3},
		{func() { writeFile(t, specs[0].Path, "true") }, 2},
		{func() { runner.Limits.Timeout *= 2 }, 0},
	} {
		step.change()
		if got := must(run(-1)); got != step.resumed {
			t.Errorf("resumed %d results, want %d", got, step.resumed)
		}
	}
	if got := strings.Count(string(must(os.ReadFile(path))), "\n"); got != 7 {
		t.Errorf("the journal has %d lines, want 7", got)
	}
}

// The children hold a pipe open, so its end shows that they have all gone.
func TestNoChildOutlivesTheRunner(t *testing.T) {
	const variable = "BENCH_TEST_SCRIPT"
	if script := os.Getenv(variable); script != "" {
		cmd := exec.Command("/bin/sh", "-c", script)
		cmd.ExtraFiles = []*os.File{os.Stdout}
		must(supervise(t.Context(), cmd, Limits{}))
		return
	}
	for script, kill := range map[string]bool{"sleep 60 & echo >&3; wait": true, "sleep 60 & echo >&3": false} {
		runner := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		runner.Env = append(os.Environ(), variable+"="+script)
		pipe := must(runner.StdoutPipe()).(*os.File)
		if err := errors.Join(runner.Start(), pipe.SetReadDeadline(time.Now().Add(30*time.Second))); err != nil {
			t.Fatal(err)
		}
		must(pipe.Read(make([]byte, 1)))
		if kill {
			if err := runner.Process.Kill(); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := io.ReadAll(pipe); err != nil {
			t.Errorf("%s: a child is still there: %v", script, err)
		}
		if err := runner.Wait(); (err != nil) != kill {
			t.Errorf("%s: the runner ended with %v", script, err)
		}
	}
}
