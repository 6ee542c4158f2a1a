package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"yilsynth/internal/formats/sygus"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/driver"
)

func synthesizeCommand() command {
	return command{
		args:    "FILE",
		summary: "Fill the holes of a program from its refinement types, and prove it",
		help: `Fills every hole (?) in FILE and prints the whole file, changed only at the
holes. Each answer is proved before it is shown; a goal that is not solved
stays a hole. FILE is Yil (.yil), Synquid (.sq) or SyGuS (.sl), or - for
standard input. For SyGuS the output is the standard response.`,
		examples: []example{
			{"max2.yil", "Print the file with its holes filled."},
			{"-w --timeout 10s lists.yil", "Fill them in place, with ten seconds for each goal."},
			{"--from sl - < problem.sl", "Solve a SyGuS problem from standard input."},
		},
		json: true,
		bind: func(flags *pflag.FlagSet) action {
			write := flags.BoolP("write", "w", false, "rewrite the file in place, and print nothing")
			return explained(flags, func(ctx context.Context, a *app, args []string) error { return a.synthesize(ctx, args, *write) })
		},
	}
}

func (a *app) synthesize(ctx context.Context, args []string, write bool) error {
	if err := mistakenCommand(args); err != nil {
		return err
	}
	path, err := oneFile(args)
	if err = cmp.Or(err, checkWritable(write, path)); err != nil {
		return err
	}
	session := driver.NewSession() // Z3 opens while the file is read, and ends with the process
	file, err := a.open(ctx, path)
	if err != nil {
		if _, stopped := errors.AsType[*driver.Stopped](err); stopped && !a.json && ctx.Err() == nil {
			if format, _ := a.formatOf(path); format == driver.SyGuS {
				err = cmp.Or(a.print(sygus.NoResponse), err)
			}
		}
		return a.giveUp(err)
	}
	if write && file.Format == driver.SyGuS {
		return usageErrorf("-w has nothing to rewrite in a SyGuS file; redirect the response instead")
	}

	result := a.search(file, func(opts driver.Options) *driver.Result { return session.Synthesize(ctx, file.File, opts) })
	if result.Status == driver.Interrupted && len(result.Edits) == 0 {
		return a.interrupted(ctx, newReply(result), result.Stats)
	}
	var delivery error
	switch {
	case write && result.Filled != nil && result.Status != driver.Interrupted:
		delivery = a.rewrite(file.Source, result.Filled.Source)
	case a.json:
	case result.Response != "":
		delivery = a.print(result.Response)
	case result.Filled != nil && (result.Status == driver.Solved || len(result.Edits) > 0):
		delivery = a.printSource(result.Filled.Source)
	}
	verdict := a.conclude(newReply(result), result.Diagnostics, result.Stats)
	return cmp.Or(ctx.Err(), delivery, verdict)
}

// mistakenCommand explains arguments that look like a misspelt command, and
// greets a call with none.
func mistakenCommand(args []string) error {
	if len(args) == 0 {
		return usageErrorf("name a file to fill, such as `%s max2.yil`, or a command: %s", program, strings.Join(commandNames(), ", "))
	}
	_, err := os.Stat(args[0])
	noFile := err != nil && filepath.Ext(args[0]) == "" && args[0] != stdinPath
	if len(args) == 1 && !noFile {
		return nil
	}
	if _, ok := findCommand(args[0]); ok {
		return usageErrorf("the command `%s` must come before its flags", args[0])
	}
	if near := diag.Suggest(args[0], commandNames()); near != "" {
		return usageErrorf("there is no command %q; did you mean `%s`?", args[0], near)
	}
	return nil
}

// search runs a call of the driver with the common flags and a status line.
func (a *app) search(file *input, call func(driver.Options) *driver.Result) *driver.Result {
	opts := driver.Options{Limits: a.limitsAfter(file), Jobs: a.jobs, Progress: new(driver.Progress)}
	defer a.showAccount(file, &opts)()
	defer a.showStatus(opts.Progress)()
	return call(opts)
}

// prove returns a program with its holes filled, if all of it is proved.
func (a *app) prove(ctx context.Context, path string) (*driver.File, error) {
	session := driver.NewSession()
	file, err := a.openProgram(ctx, path)
	if err != nil {
		return nil, err
	}
	result := a.search(file, func(opts driver.Options) *driver.Result { return session.Synthesize(ctx, file.File, opts) })
	verdict := a.report(result.Diagnostics)
	a.showStats(result.Stats)
	if err := cmp.Or(ctx.Err(), verdict); err != nil {
		return nil, err
	}
	for _, f := range result.Filled.Program.Funcs {
		if len(f.Holes) > 0 {
			return nil, unreadable{{
				Class: diag.BadInput, Span: f.Holes[0].Span,
				Message: fmt.Sprintf("the imported function `%s` has an open hole", f.Name),
				Notes:   []diag.Note{{Label: "hint", Text: fmt.Sprintf("fill it first, with `%s -w` on its own file", program)}},
			}}
		}
	}
	return result.Filled, nil
}
