package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"yilsynth/internal/tools/atomicfile"
	"yilsynth/internal/tools/bench"
	"yilsynth/specs"
)

func benchCommand() command {
	return command{
		name:    "bench",
		args:    "[PATH...]",
		summary: "Run many specs, and compare the times with other tools'",
		help: `Runs every .yil, .sq and .sl file at the given files and folders, or with none
the built-in suite. Each spec runs in a process of its own, so a crash or a
hang is one row of the table.

Here --timeout and --max-memory bound each spec's whole process, and --jobs is
how many run at a time: one, unless you ask for more. --json prints a line for
each spec and tool.

The exit code is 0 whatever the rows say, unless a --fail flag asks otherwise.`,
		examples: []example{
			{"bench", "Run the built-in suite."},
			{"bench suite --runs 3 --out results.jsonl", "Store medians of three runs; if interrupted, run it again to resume."},
			{"bench suite --peer cvc5='cvc5 {}' --html report.html", "Time cvc5 on the same files, and plot both."},
			{"bench suite --baseline results.jsonl --fail-on-regression", "Fail if a spec has become slower, or is no longer solved."},
			{"bench --merge shard-*.jsonl", "Report on the result files of several shards."},
		},
		json: true,
		bind: func(flags *pflag.FlagSet) action {
			b := &benchFlags{set: flags}
			flags.IntVar(&b.runs, "runs", 1, "run each spec `N` times and take the median")
			flags.StringVar(&b.out, "out", "", "append each result to `FILE`, and skip those that it holds")
			flags.StringVar(&b.shard, "shard", "", "run only part `I/N` of the suite")
			flags.StringArrayVar(&b.peers, "peer", nil, "also time `NAME=COMMAND`, where {} is the file; may be repeated")
			flags.StringArrayVar(&b.baselines, "baseline", nil, "compare with the results or table of times in `[NAME=]FILE`; may be repeated")
			flags.BoolVar(&b.failOnRegression, "fail-on-regression", false, "exit 1 if a spec does worse than in a baseline")
			flags.Float64Var(&b.slowdown, "slowdown", 1.5, "the `FACTOR` of time above which a spec has regressed")
			flags.BoolVar(&b.failUnsolved, "fail-unsolved", false, "exit 3 if a spec is not solved")
			flags.BoolVar(&b.merge, "merge", false, "run nothing: the paths are result files")
			flags.BoolVar(&b.csv, "csv", false, "print the results as CSV")
			flags.StringVar(&b.html, "html", "", "write a page with plots and answers to `FILE`")
			flags.StringVar(&b.svg, "svg", "", "write the cactus plot alone to `FILE`")
			return b.run
		},
	}
}

type benchFlags struct {
	set *pflag.FlagSet

	runs                           int
	out, shard, html, svg          string
	peers, baselines               []string
	slowdown                       float64
	failOnRegression, failUnsolved bool
	merge, csv                     bool
}

// A baseline is the rows of one --baseline file.
type baseline struct {
	title, path string
	rows        []bench.Result
}

func (b *benchFlags) run(ctx context.Context, a *app, paths []string) error {
	if err := b.validate(a, paths); err != nil {
		return err
	}
	baselines, err := b.readBaselines()
	if err != nil {
		return err
	}
	var results []bench.Result
	if b.merge {
		results, err = bench.Merge(paths...)
	} else {
		results, err = b.measure(ctx, a, paths)
	}
	if err != nil && len(results) == 0 {
		return err
	}

	// A run that was cut short still reports what it has.
	report := bench.NewReport(results)
	for _, base := range baselines {
		if report.AddBaseline(base.title, base.rows) == 0 && len(results) > 0 {
			err = errors.Join(err, fmt.Errorf("%s names none of these specs: its first is %q", base.path, base.rows[0].Name))
		}
	}
	err = errors.Join(err, b.print(a, results, report), writeReport(b.html, report.WritePage), writeReport(b.svg, report.WriteCactus))
	if err != nil {
		return err
	}
	return b.judge(a, report)
}

// validate finds mistakes before the run, which may take hours.
func (b *benchFlags) validate(a *app, paths []string) error {
	switch {
	case b.runs < 1:
		return usageErrorf("--runs must be at least 1")
	case b.slowdown < 1 || math.IsNaN(b.slowdown):
		return usageErrorf("--slowdown must be at least 1")
	case b.csv && a.json:
		return usageErrorf("choose one of --csv and --json")
	case b.failOnRegression && len(b.baselines) == 0:
		return usageErrorf("--fail-on-regression needs a --baseline")
	case b.merge && len(paths) == 0:
		return usageErrorf("--merge needs result files")
	case a.from != "":
		return usageErrorf("bench knows a file's format by its extension, and takes no --from")
	}
	for _, name := range []string{"runs", "out", "shard", "peer"} {
		if b.merge && b.set.Changed(name) {
			return usageErrorf("--merge runs nothing, so it takes no --%s (to store what it merges, redirect --json)", name)
		}
	}
	inputs := append(slices.Clone(paths), b.out)
	for _, text := range b.baselines {
		_, path := splitBaseline(text)
		inputs = append(inputs, path)
	}
	return cmp.Or(checkReport("--html", b.html, inputs), checkReport("--svg", b.svg, inputs))
}

// checkReport refuses a path that a report cannot or must not be written to.
func checkReport(flag, path string, inputs []string) error {
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no such folder", path)
	}
	return checkOutput(flag, path, inputs...)
}

// splitBaseline reads [NAME=]FILE. A file whose name holds = needs no NAME.
func splitBaseline(text string) (title, path string) {
	title, path, named := strings.Cut(text, "=")
	if _, err := os.Stat(text); err == nil || !named {
		return strings.TrimSuffix(filepath.Base(text), filepath.Ext(text)), text
	}
	return title, path
}

func (b *benchFlags) readBaselines() ([]baseline, error) {
	var baselines []baseline
	for _, text := range b.baselines {
		title, path := splitBaseline(text)
		rows, err := bench.ReadBaseline(path, title)
		if err != nil {
			return nil, err
		}
		baselines = append(baselines, baseline{title, path, rows})
	}
	return baselines, nil
}

// measure runs the specs at paths, or the built-in suite.
func (b *benchFlags) measure(ctx context.Context, a *app, paths []string) (results []bench.Result, err error) {
	runner, err := b.runner(a)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		dir, mkdirErr := os.MkdirTemp("", "yil-synth-specs-")
		if mkdirErr != nil {
			return nil, mkdirErr
		}
		defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
		if err := os.CopyFS(dir, specs.FS); err != nil {
			return nil, err
		}
		paths = []string{dir}
	}
	suite, err := bench.Find(paths...)
	if err != nil {
		return nil, err
	}
	if b.set.Changed("shard") {
		shard, err := bench.ParseShard(b.shard)
		if err != nil {
			return nil, usageError(err.Error())
		}
		suite = shard.Of(suite)
	}
	if b.out != "" {
		if runner.Journal, err = bench.OpenJournal(b.out); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, runner.Journal.Close()) }()
	}
	if a.terminal {
		defer a.logf("\r\x1b[K")
	}
	return runner.Run(ctx, suite)
}

func (b *benchFlags) runner(a *app) (*bench.Runner, error) {
	jobs := 1 // specs that run side by side disturb each other's times
	if b.set.Changed("jobs") {
		jobs = a.jobs
	}
	executable, err := os.Executable()
	if err != nil {
		return nil, err
	}
	self, err := bench.Synthesizer(executable, max(1, runtime.GOMAXPROCS(0)/jobs))
	if err != nil {
		return nil, err
	}
	tools := []bench.Tool{self}
	for _, text := range b.peers {
		peer, err := bench.ParsePeer(text)
		if err != nil {
			return nil, usageError(err.Error())
		}
		if slices.ContainsFunc(tools, func(t bench.Tool) bool { return t.Name() == peer.Name() }) {
			return nil, usageErrorf("two tools are named %q", peer.Name())
		}
		tools = append(tools, peer)
	}
	return &bench.Runner{
		Tools: tools, Jobs: jobs, Runs: b.runs,
		Limits:  bench.Limits{Timeout: a.timeout, MaxMemory: int64(min(a.maxMemory, math.MaxInt64/2))},
		Observe: func(p bench.Progress) { b.showProgress(a, p) },
	}, nil
}

func (b *benchFlags) showProgress(a *app, p bench.Progress) {
	if p.Resumed > 0 && p.Done == p.Resumed {
		a.logf("%s holds %d of the %d results already\n", b.out, p.Resumed, p.Total)
	}
	if a.terminal {
		width, _, err := term.GetSize(int(os.Stderr.Fd()))
		if err != nil || width == 0 {
			width = 80
		}
		a.logf("\r%s\x1b[K", p.Bar(width-1))
	}
}

func (b *benchFlags) print(a *app, results []bench.Result, report *bench.Report) error {
	switch {
	case a.json:
		return bench.WriteResults(a.stdout, results...)
	case b.csv:
		return bench.WriteCSV(a.stdout, results)
	}
	return report.WriteTable(a.stdout)
}

// writeReport writes one form of the report to a file, if a path was given.
func writeReport(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var text bytes.Buffer
	if err := write(&text); err != nil {
		return err
	}
	return atomicfile.Write(path, text.Bytes())
}

// judge gives the exit code that the --fail flags ask for.
func (b *benchFlags) judge(a *app, report *bench.Report) error {
	if regressions := report.Regressions(b.slowdown); b.failOnRegression && len(regressions) > 0 {
		for _, line := range regressions {
			a.logf("regression: %s\n", line)
		}
		return exitRefuted
	}
	if unsolved := report.Unsolved(); b.failUnsolved && len(unsolved) > 0 {
		for _, name := range unsolved {
			a.logf("not solved: %q\n", name)
		}
		return exitUndecided
	}
	return nil
}
