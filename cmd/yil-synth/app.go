package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/pprof"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/driver"
)

// An app is one run of the program: its streams and its common flags.
type app struct {
	options
	stdin          io.Reader
	stdout, stderr io.Writer

	terminal bool // standard error is a terminal, which may show progress
	keyboard bool // standard input is a terminal, and the time spent typing is not limited
	color    bool // standard error may be coloured
}

func newApp(stdin io.Reader, stdout io.Writer, stderr *os.File) *app {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	a.terminal = term.IsTerminal(int(stderr.Fd())) && os.Getenv("TERM") != "dumb"
	a.color = a.terminal && os.Getenv("NO_COLOR") == ""
	if file, ok := stdin.(*os.File); ok {
		a.keyboard = term.IsTerminal(int(file.Fd()))
	}
	return a
}

// main runs a command line.
func (a *app) main(ctx context.Context, args []string) exitCode {
	c, args := splitCommand(args)
	return a.exitCode(ctx, c, a.run(ctx, c, args))
}

// splitCommand finds the subcommand's name, which may follow common flags, and
// returns the command and the other arguments.
func splitCommand(args []string) (command, []string) {
	common := new(options).flags()
	explainFlag(common) // a command that lacks it refuses it later
	common.SetInterspersed(false)
	if common.Parse(args) == nil && common.NArg() > 0 && common.ArgsLenAtDash() < 0 {
		if c, ok := findCommand(common.Arg(0)); ok {
			at := len(args) - common.NArg()
			return c, slices.Delete(slices.Clone(args), at, at+1)
		}
	}
	return synthesizeCommand(), args
}

func (a *app) run(ctx context.Context, c command, args []string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = a.fault(driver.AsPanic(cause))
		}
	}()
	flags := newFlagSet()
	act := c.bind(flags)
	flags.AddFlagSet(a.flags())
	if err := flags.Parse(args); err != nil {
		return flagError(flags, err)
	}
	switch {
	case a.help:
		return a.print(helpText(c))
	case a.version:
		return a.print(versionText())
	case a.json && !c.json:
		return usageErrorf("`%s` has no --json form", c.invocation())
	}
	if err := a.settle(); err != nil {
		return err
	}
	if err := checkOutput("--cpuprofile", a.cpuProfile, flags.Args()...); err != nil {
		return err
	}
	a.configureRuntime()
	return a.profile(func() error { return act(ctx, a, flags.Args()) })
}

// flagError words an error of the flag parser, with a suggestion for a misspelt flag.
func flagError(flags *pflag.FlagSet, err error) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		var names []string
		flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if near := diag.Suggest(unknown.GetSpecifiedName(), names); near != "" {
			return usageErrorf("%v; did you mean --%s?", err, near)
		}
	}
	var invalid *pflag.InvalidValueError
	if errors.As(err, &invalid) && invalid.GetFlag().Value.Type() == "duration" {
		return usageErrorf("--%s needs a time with its unit, such as 30s or 2m, not %q", invalid.GetFlag().Name, invalid.GetValue())
	}
	return usageError(err.Error())
}

// profile runs work, under the CPU profiler if --cpuprofile asks for it.
func (a *app) profile(work func() error) (err error) {
	if a.cpuProfile == "" {
		return work()
	}
	file, err := os.Create(a.cpuProfile)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := pprof.StartCPUProfile(file); err != nil {
		return err
	}
	defer pprof.StopCPUProfile()
	return work()
}

// fault reports a panic.
func (a *app) fault(cause *driver.Panic) error {
	a.logf("%s: internal error: %v\n", program, cause)
	if a.debug {
		a.logf("%s", cause.Stack)
	} else {
		a.logf("This is a fault in %s, not in your file. Run again with --debug for a stack trace.\n", program)
	}
	return exitFault
}

// print writes a result to standard output, ending it with a newline if it has none.
func (a *app) print(text string) error {
	if !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	_, err := io.WriteString(a.stdout, text)
	return err
}

// logf writes to standard error. If that fails there is nowhere left to say so.
func (a *app) logf(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, format, args...)
}

// report shows diagnostics, and returns the exit code that they call for, or
// nil if none is an error.
func (a *app) report(list diag.List) error {
	_ = diag.Render(a.stderr, list, a.color) // as for logf
	return failure(list)
}
