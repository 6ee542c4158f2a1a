package eval

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// A Reason says why evaluation stopped without a value.
type Reason int

// The reasons.
const (
	// These five are the stuck states, which a checked program never reaches.
	DivideByZero Reason = iota
	NoMatch
	Unreachable
	NoReset
	BrokenType // a value lacks a type that is written for it; only a monitor finds this

	Extern        // an extern was called
	Uninterpreted // a measure with no body was called
	Unfinished    // a hole was reached, or a function whose body has an error
	Unbound       // a formula's variable was given no value
	Unspecified   // the logic does not say what a formula's value is; only a monitor finds this

	StepLimit
	MemoryLimit
)

// An Error is the end of an evaluation that gave no value. Cancellation is not
// one: it is reported as the context's own cause.
type Error struct {
	Reason  Reason
	Span    diag.Span
	Name    string // of the extern, measure, function or variable, if one is to blame
	Message string

	// The rest is set for a BrokenType. Span is then the expression that gave the
	// value, or Formula if the value came from outside the program. Name is the
	// function or constructor whose type is broken, if it has a name.
	Value   Value       // the one that Formula is false of, which may be a part of the expression's
	Formula typed.Expr  // one conjunct of a refinement
	Type    *typed.Type // the one that Formula refines; its Self stands for Value
	Func    *typed.Func // the top-level function that holds Span; nil if none does
}

func (e *Error) Error() string { return e.Message }

// Stuck reports whether the program did what its types should have ruled out.
func (e *Error) Stuck() bool { return e.Reason <= BrokenType }

// Diagnostic returns the error as a message for the user.
func (e *Error) Diagnostic() diag.Diagnostic {
	class := diag.BadInput
	switch e.Reason {
	case DivideByZero, NoMatch, Unreachable, BrokenType:
		class = diag.Refuted
	case StepLimit, MemoryLimit:
		class = diag.Undecided
	}
	return diag.Diagnostic{Class: class, Span: e.Span, Message: e.Message}
}

// failure returns the error for a reason whose message needs at most a name.
func failure(reason Reason, span diag.Span, name string) *Error {
	e := &Error{Reason: reason, Span: span, Name: name}
	switch reason {
	case DivideByZero:
		e.Message = "division by zero"
	case NoMatch:
		e.Message = "no case of this `match` fits the value"
		if name != "" {
			e.Message = "the value has no field `" + name + "`"
		}
	case Unreachable:
		e.Message = "the program reached `unreachable`"
	case NoReset:
		e.Message = "this `shift` has no `reset` around it"
	case Extern:
		e.Message = "cannot run `" + name + "`: it is an extern, and has no body"
	case Uninterpreted:
		e.Message = "cannot evaluate the measure `" + name + "`: it has no body"
	case Unfinished:
		e.Message = "cannot run a hole: fill it first"
		if name != "" {
			e.Message = "cannot run `" + name + "`: its body has an error"
		}
	case Unbound:
		e.Message = "`" + name + "` has no value"
	case Unspecified:
		e.Message = "this formula's value is not specified"
	}
	return e
}
