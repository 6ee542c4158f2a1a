// Package eval runs programs. It holds the values, an interpreter for
// expressions and formulas, a test of a value against a refinement type, a
// monitor that makes such tests all through a run, a generator of random
// values, and a tracer that takes the core's small steps.
//
// Nothing here recurs on the depth of a value or of the running program's
// calls, so both are bounded by memory alone.
package eval

import (
	"context"

	"yilsynth/internal/lang/typed"
)

// A Value is an Int, a Bool, a Str, a *Data, a *Set or a *Func. Values never change.
// Use Equal to compare two: == tells only that they are the same object.
type Value interface {
	// String returns the value in Yil syntax. That can be exponentially longer
	// than the run that made it, so a message uses Abridged, and output uses Print.
	String() string
	value()
}

// A Bool is true or false.
type Bool bool

// A Str is a string.
type Str string

// A Data is a constructor with its fields, or a tuple with its parts.
type Data struct {
	Ctor   *typed.Ctor
	Fields []Value
}

// A Func is a function value: a closure, a continuation or a Go function,
// with the arguments that it has been given so far.
type Func struct {
	proc     *proc
	captured []Value
	args     []Value

	continuation *continuation
	native       func(context.Context, Value) (Value, error)
}

// NewFunc returns the function of one argument that apply computes. It may
// use the machine that calls it.
func NewFunc(apply func(ctx context.Context, arg Value) (Value, error)) *Func {
	return &Func{native: apply}
}

func (Int) value()   {}
func (Bool) value()  {}
func (Str) value()   {}
func (*Data) value() {}
func (*Set) value()  {}
func (*Func) value() {}

// An Env gives values to variables. The value of an abstract refinement is a
// function.
type Env map[*typed.Var]Value

// Bind gives v to the variable of t and, if t is a tuple, its parts to theirs.
func (env Env) Bind(t *typed.Type, v Value) {
	eachBinding(t, v, func(x *typed.Var, v Value) { env[x] = v })
}

func eachBinding(t *typed.Type, v Value, bind func(*typed.Var, Value)) {
	bind(t.Self, v)
	if tuple, ok := v.(*Data); ok && t.Sort.IsTuple() {
		for i, part := range t.Args {
			eachBinding(part, tuple.Fields[i], bind)
		}
	}
}

// Literal returns the value of an IntLit, a BoolLit or a StringLit.
func Literal(e typed.Expr) Value {
	switch e := e.(type) {
	case *typed.IntLit:
		return BigInt(e.Value)
	case *typed.BoolLit:
		return Bool(e.Value)
	}
	return Str(e.(*typed.StringLit).Value)
}
