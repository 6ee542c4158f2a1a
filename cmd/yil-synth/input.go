package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
)

// stdinPath is the argument that stands for standard input.
const stdinPath = "-"

// oneFile returns the only argument.
func oneFile(args []string) (string, error) {
	switch len(args) {
	case 0:
		return "", usageErrorf("name a file, or - for standard input")
	case 1:
		return args[0], nil
	}
	return "", usageErrorf("this takes one file, not %d: %s", len(args), strings.Join(args, " "))
}

// An input is a file that has been loaded.
type input struct {
	*driver.File
	took time.Duration // which counts against the time for checking it
}

// formatOf returns the format that --from or else the path gives.
func (a *app) formatOf(path string) (driver.Format, error) {
	if a.from == "" {
		format, _ := driver.FormatOf(path)
		return format, nil
	}
	format, ok := driver.FormatNamed(a.from)
	if !ok {
		return format, usageErrorf("--from must be yil, sq or sl, not %q", a.from)
	}
	return format, nil
}

// read returns the text of a file, and how much of --timeout it took. Its error
// has not been shown, and is an unreadable if it comes with a position.
func (a *app) read(ctx context.Context, path string) (*diag.Source, time.Duration, error) {
	name, limits := path, a.limits()
	if path == stdinPath {
		name = "<stdin>"
	}
	typing := path == stdinPath && a.keyboard
	if typing {
		limits.Timeout = 0
	}
	began := time.Now()
	src, err := driver.Within(ctx, limits, "reading "+name, func(context.Context) (*diag.Source, error) { return a.decode(path, name) })
	if typing {
		return src, 0, err
	}
	return src, time.Since(began), err
}

func (a *app) decode(path, name string) (*diag.Source, error) {
	var data []byte
	var err error
	if path == stdinPath {
		data, err = driver.ReadAll(a.stdin)
	} else {
		data, err = driver.ReadFile(path)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	src, diagnostics := diag.Decode(name, data)
	if diagnostics.HasErrors() {
		return nil, unreadable(diagnostics)
	}
	return src, nil
}

// open reads and resolves a file, and leaves its diagnostics to the caller.
func (a *app) open(ctx context.Context, path string) (*input, error) {
	format, err := a.formatOf(path)
	if err != nil {
		return nil, err
	}
	limits := a.limits()
	var src *diag.Source
	if src, limits.Spent, err = a.read(ctx, path); err != nil {
		return nil, err
	}
	began := time.Now()
	file, err := driver.LoadWithin(ctx, limits, src, format, nil)
	if err != nil {
		return nil, err
	}
	return &input{file, limits.Spent + time.Since(began)}, nil
}

// openProgram is open for a command that has no use for a SyGuS file.
func (a *app) openProgram(ctx context.Context, path string) (*input, error) {
	file, err := a.open(ctx, path)
	if err == nil && file.Format == driver.SyGuS {
		return nil, fmt.Errorf("%s is a SyGuS problem, not a program; `%s FILE` solves it", file.Source.Name, program)
	}
	return file, err
}

// load returns a program that has no error of syntax, names or simple types.
func (a *app) load(ctx context.Context, path string) (*input, error) {
	file, err := a.openProgram(ctx, path)
	if err != nil {
		return nil, err
	}
	if err := a.report(file.Diagnostics); err != nil {
		return nil, err
	}
	return file, nil
}

// expression reads the argument of -e in the scope of a file.
func (a *app) expression(ctx context.Context, file *driver.File, text string) (typed.Expr, error) {
	src, diagnostics := diag.Decode("-e", []byte(text))
	if diagnostics.HasErrors() {
		return nil, unreadable(diagnostics)
	}
	read, err := driver.Within(ctx, a.limits(), "reading -e", func(context.Context) (diagnosed[typed.Expr], error) {
		return withDiagnostics(file.Expression(src)), nil
	})
	if err != nil {
		return nil, err
	}
	return read.result, a.report(read.diagnostics)
}

// A diagnosed is a result with what is to be said about it. Work under a limit
// returns one, since it must not print: it may outlive its call.
type diagnosed[T any] struct {
	result      T
	diagnostics diag.List
}

func withDiagnostics[T any](result T, diagnostics diag.List) diagnosed[T] {
	return diagnosed[T]{result, diagnostics}
}
