// Package core is the A-normal core of Yil, and the lowering to it.
//
//	P ::= func(f, x̄, e) …
//	v ::= x | n | true | false | "s" | C v̄ | f v̄   (fewer arguments than f takes)
//	e ::= v | op v̄ | v v | if v then e else e | let x = e in e
//	    | match v { p => e, … } | shift k. e | reset e
//
// Every operand is a value, so `let` alone fixes the order of evaluation, and
// every function is at the top level: a lambda is lifted out, and takes the
// variables that it captures as its first parameters.
package core

import (
	"math/big"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A Func is a closed, top-level function.
type Func struct {
	Name   string       // a lifted function is named after the one that it stood in
	Params []*typed.Var // what it captured, then its own; none for a constant
	Body   Expr         // nil where Source has none
	Source *typed.Func
}

// An Expr is a core expression. Its span is that of the source it came from.
type Expr interface{ At() diag.Span }

// The forms of a value. See IsValue.
type (
	// A Var is a variable.
	Var struct {
		diag.Span
		Var *typed.Var
	}

	// An Int is a number.
	Int struct {
		diag.Span
		Value *big.Int
	}

	// A Bool is true or false.
	Bool struct {
		diag.Span
		Value bool
	}

	// A String is a string.
	String struct {
		diag.Span
		Value string
	}

	// A Data is a constructor, or a tuple, with a value for each field.
	Data struct {
		diag.Span
		Ctor   *typed.Ctor
		Fields []Expr
	}

	// A Call is f v̄. It is a value while it has fewer arguments than Func has
	// parameters, and never has more.
	Call struct {
		diag.Span
		Func *Func
		Args []Expr
	}
)

// The forms that take a step. Their operands are values.
type (
	// An Op is a saturated operator. It is never && || or =>, which become ifs.
	Op struct {
		diag.Span
		Op   syntax.Op
		Args []Expr
	}

	// An App gives a function one more argument.
	App struct {
		diag.Span
		Fn, Arg Expr
	}

	// An If branches on a value.
	If struct {
		diag.Span
		Cond, Then, Else Expr
	}

	// A Let evaluates Value, and then Body with Var bound to the result.
	Let struct {
		diag.Span
		Var         *typed.Var
		Value, Body Expr
	}

	// A Match takes the first arm whose pattern fits the value Subject.
	Match struct {
		diag.Span
		Subject Expr
		Arms    []Arm
		Field   string // set if it is written `Subject.Field`
	}

	// A Shift binds K to the continuation up to the nearest Reset.
	Shift struct {
		diag.Span
		K    *typed.Var
		Body Expr
	}

	// A Reset delimits continuations.
	Reset struct {
		diag.Span
		Body Expr
	}

	// Unreachable is a place that a checked program never gets to.
	Unreachable struct{ diag.Span }

	// A Hole is an expression that is yet to be written.
	Hole struct{ diag.Span }
)

// An Arm is one case of a Match.
type Arm struct {
	Pattern *typed.Pattern
	Body    Expr
}

// IsValue reports whether e has no step to take.
func IsValue(e Expr) bool {
	switch e := e.(type) {
	case *Var, *Int, *Bool, *String, *Data:
		return true
	case *Call:
		return len(e.Args) < len(e.Func.Params)
	}
	return false
}
