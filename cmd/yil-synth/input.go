package main

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"yilsynth/internal/diag"
	"yilsynth/internal/driver"
	"yilsynth/internal/typed"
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

// read returns the text of a file, and its format. Its error has not been
// shown, and is an unreadable if it comes with a position.
func (a *app) read(path string) (*diag.Source, driver.Format, error) {
	format, _ := driver.FormatOf(path)
	if a.from != "" {
		var ok bool
		if format, ok = driver.FormatNamed(a.from); !ok {
			return nil, format, usageErrorf("--from must be yil, sq or sl, not %q", a.from)
		}
	}

	var data []byte
	var err error
	if path == stdinPath {
		path = "<stdin>"
		data, err = driver.ReadAll(a.stdin)
	} else {
		data, err = driver.ReadFile(path)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return nil, format, fmt.Errorf("cannot read %s: %w", path, err)
	}
	src, diagnostics := diag.Decode(path, data)
	if diagnostics.HasErrors() {
		return nil, format, unreadable(diagnostics)
	}
	return src, format, nil
}

// open reads and resolves a file, and leaves its diagnostics to the caller.
func (a *app) open(path string) (*driver.File, error) {
	src, format, err := a.read(path)
	if err != nil {
		return nil, err
	}
	return driver.Load(src, format, nil), nil
}

// openProgram is open for a command that has no use for a SyGuS file.
func (a *app) openProgram(path string) (*driver.File, error) {
	file, err := a.open(path)
	if err == nil && file.Format == driver.SyGuS {
		return nil, fmt.Errorf("%s is a SyGuS problem, not a program; `%s FILE` solves it", file.Source.Name, program)
	}
	return file, err
}

// load returns a program that has no error of syntax, names or simple types.
func (a *app) load(path string) (*driver.File, error) {
	file, err := a.openProgram(path)
	if err != nil {
		return nil, err
	}
	if err := a.report(file.Diagnostics); err != nil {
		return nil, err
	}
	return file, nil
}

// expression reads the argument of -e in the scope of a file.
func (a *app) expression(file *driver.File, text string) (typed.Expr, error) {
	src, diagnostics := diag.Decode("-e", []byte(text))
	if diagnostics.HasErrors() {
		return nil, unreadable(diagnostics)
	}
	e, diagnostics := file.Expression(src)
	if diagnostics.HasErrors() {
		return nil, unreadable(diagnostics)
	}
	return e, a.report(diagnostics)
}
