package main

import (
	"context"
	"io"

	"yilsynth/internal/base/xslices"

	"github.com/spf13/pflag"
)

const program = "yil-synth"

// A command describes one thing that yil-synth does.
type command struct {
	name     string // empty for the default command
	args     string // what follows the name in the usage line
	summary  string // one line, with no full stop
	help     string // paragraphs, wrapped at 78 columns
	examples []example
	json     bool // it has a --json form

	// bind declares the command's own flags, and returns the action that reads them.
	bind func(flags *pflag.FlagSet) action
}

// An example is a command line, without the program's name, and what it does.
type example struct{ args, does string }

// An action runs a command on the arguments that are left after the flags.
// Its error gives the exit code: see [app.exitCode].
type action func(ctx context.Context, a *app, args []string) error

// invocation returns the words that start the command.
func (c command) invocation() string {
	if c.name == "" {
		return program
	}
	return program + " " + c.name
}

// ownFlags returns the flags that only this command has.
func (c command) ownFlags() *pflag.FlagSet {
	flags := newFlagSet()
	c.bind(flags)
	return flags
}

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet(program, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	return flags
}

// findCommand returns the subcommand with the given name.
func findCommand(name string) (command, bool) {
	for _, c := range commands() {
		if c.name == name {
			return c, true
		}
	}
	return command{}, false
}

// commandNames returns the names of the subcommands.
func commandNames() []string {
	return xslices.Map(commands(), func(c command) string { return c.name })
}
