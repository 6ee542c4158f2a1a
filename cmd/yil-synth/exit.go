package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/solve/driver"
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

// An unreadable is an error in the input that is yet to be shown, as diagnostics.
type unreadable diag.List

func (u unreadable) Error() string { return u[0].Message }

// err returns the code as an error, or nil for success.
func (c exitCode) err() error {
	if c == exitProved {
		return nil
	}
	return c
}

// graver returns the code that a run with both results ends with. A definite
// failure outweighs one that more time might mend.
func graver(a, b exitCode) exitCode {
	order := []exitCode{exitProved, exitUndecided, exitRefuted, exitBadInput, exitFault, exitInterrupted}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// failure returns the exit code for the gravest of the diagnostics, or nil if
// none is an error.
func failure(list diag.List) error {
	class, failed := driver.Gravest(list)
	if !failed {
		return nil
	}
	return map[diag.Class]exitCode{
		diag.BadInput: exitBadInput, diag.Refuted: exitRefuted, diag.Undecided: exitUndecided, diag.Fault: exitFault,
	}[class]
}

// exitCode turns the error of a command into the exit code, and shows it.
func (a *app) exitCode(ctx context.Context, c command, err error) exitCode {
	if err != nil && ctx.Err() != nil {
		a.logf("%s: interrupted\n", program)
		return exitInterrupted
	}
	code := a.explain(err)
	if _, ok := errors.AsType[usageError](err); ok {
		a.logf("Run `%s --help` for usage.\n", c.invocation())
	}
	return code
}

// explain shows an error, unless it is an exitCode, and returns its code. Any
// other error counts as bad input.
func (a *app) explain(err error) exitCode {
	if err == nil {
		return exitProved
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	if why, ok := errors.AsType[*driver.Stopped](err); ok {
		return a.explain(a.report(why.Diagnostics()))
	}
	if list, ok := errors.AsType[unreadable](err); ok {
		return a.explain(a.report(diag.List(list)))
	}
	a.logf("%s: %v\n", program, err)
	return exitBadInput
}
