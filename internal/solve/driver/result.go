package driver

import (
	"context"
	"errors"
	"slices"

	"yilsynth/internal/lang/diag"
)

// A Status says how a goal, or a whole call, ended. They are in order of
// gravity, and a call has the gravest status of its parts.
type Status int

// The statuses.
const (
	Solved       Status = iota
	Undecided           // the search or the solver gave up
	Timeout             // Limits.Timeout was reached
	Memout              // Limits.MaxMemory was reached
	Unrealizable        // no program can meet the spec
	Failed              // the file has an error of its own, or yil-synth a fault
	Interrupted         // the caller's context ended
)

// String returns the status as --json spells it.
func (s Status) String() string {
	return [...]string{"solved", "undecided", "timeout", "memout", "unrealizable", "error", "interrupted"}[s]
}

// stopped returns the status of work that gave no answer under ctx.
func stopped(ctx context.Context) Status { return statusOfCause(context.Cause(ctx)) }

func statusOfCause(cause error) Status {
	switch {
	case cause == nil:
		return Undecided
	case errors.Is(cause, ErrTimeout):
		return Timeout
	case errors.Is(cause, ErrMemory):
		return Memout
	}
	return Interrupted
}

// statusOf returns the status of a check that reported the diagnostics, where
// gaveUp is that of one that is undecided.
func statusOf(diagnostics diag.List, gaveUp Status) Status {
	status := Solved
	for _, d := range diagnostics {
		if d.Class == diag.Undecided {
			status = max(status, gaveUp)
		} else if d.Class.IsError() {
			status = Failed
		}
	}
	return status
}

// A Result is what came of filling holes.
type Result struct {
	Status      Status
	Goals       []Goal      // in source order
	Edits       []diag.Edit // on the file's source, one for each hole that was filled
	Filled      *File       // the file after the edits; nil for SyGuS
	Response    string      // for SyGuS, the standard response
	Diagnostics diag.List   // their spans are in the source before the edits
	Stats       Stats
}

// Output returns the filled file's text, or the SyGuS response.
func (r *Result) Output() string {
	if r.Filled == nil {
		return r.Response
	}
	return r.Filled.Source.Text
}

// Size returns the size of all the answers together.
func (r *Result) Size() int {
	size := 0
	for _, g := range r.Goals {
		size += g.Size
	}
	return size
}

// A Goal is what came of one function.
type Goal struct {
	Name   string
	Status Status
	Answer string // if it is solved, its body with the holes filled
	Size   int    // the nodes in what was filled in
}

// Gravest returns the class of error that a list counts as, or false if it has
// none. A definite failure outweighs one that more time might mend.
func Gravest(list diag.List) (diag.Class, bool) {
	for _, class := range []diag.Class{diag.Fault, diag.BadInput, diag.Refuted, diag.Undecided} {
		if slices.ContainsFunc(list, func(d diag.Diagnostic) bool { return d.Class == class }) {
			return class, true
		}
	}
	return diag.Info, false
}
