package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"yilsynth/internal/diag"
)

// An exitCode is the status with which the process ends. As an error it means
// that the reason has been shown already.
type exitCode int

const (
	exitProved      exitCode = 0
	exitRefuted     exitCode = 1
	exitBadInput    exitCode = 2
	exitUndecided   exitCode = 3
	exitFault       exitCode = 4
	exitInterrupted exitCode = 130
)

func (c exitCode) Error() string { return "exit status " + strconv.Itoa(int(c)) }

// An exitMeaning explains an exit code in the help and in the manual page.
type exitMeaning struct {
	code    exitCode
	meaning string
}

func exitMeanings() []exitMeaning {
	return []exitMeaning{
		{exitProved, "done, and proved"},
		{exitRefuted, "refuted: the program breaks its types, or no program can meet them"},
		{exitBadInput, "bad input: usage, an unreadable file, syntax, a name, a simple type"},
		{exitUndecided, "undecided: time, memory or the solver gave out"},
		{exitFault, "a fault in yil-synth itself"},
		{exitInterrupted, "interrupted"},
	}
}

// A usageError is a mistake in the command line. It is shown with a pointer to --help.
type usageError string

func (e usageError) Error() string { return string(e) }

func usageErrorf(format string, args ...any) error {
	return usageError(fmt.Sprintf(format, args...))
}

// failure returns the exit code for the gravest of the diagnostics, or nil if
// none is an error.
func failure(list diag.List) error {
	for _, grade := range []struct {
		class diag.Class
		code  exitCode
	}{
		{diag.Fault, exitFault},
		{diag.BadInput, exitBadInput},
		{diag.Refuted, exitRefuted},
		{diag.Undecided, exitUndecided},
	} {
		for _, d := range list {
			if d.Class == grade.class {
				return grade.code
			}
		}
	}
	return nil
}

// exitCode turns the error of a command into the exit code, and shows it unless
// it is an exitCode itself. Any other error counts as bad input.
func (a *app) exitCode(ctx context.Context, c command, err error) exitCode {
	var code exitCode
	var usage usageError
	switch {
	case err == nil:
		return exitProved
	case ctx.Err() != nil:
		a.logf("%s: interrupted\n", program)
		return exitInterrupted
	case errors.As(err, &code):
		return code
	case errors.As(err, &usage):
		a.logf("%s: %v\nRun `%s --help` for usage.\n", program, err, c.invocation())
	default:
		a.logf("%s: %v\n", program, err)
	}
	return exitBadInput
}
