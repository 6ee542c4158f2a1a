// Package logic holds quantifier-free formulas over integers, booleans, finite
// sets and uninterpreted functions.
//
// Terms are hash-consed by a [Builder]: two terms of one builder have the same
// structure exactly when they are the same pointer. There are no binders, so
// substitution cannot capture. A value is just a term with no unknown in it,
// and evaluation is substitution followed by the constructors' own folding.
package logic

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
)

// An Op is the outermost form of a term.
type Op uint8

// The forms. Others, such as > and implication, are built from these.
const (
	OpTrue Op = iota
	OpFalse
	OpInt   // the number Int
	OpApply // Func applied to Args; a variable if there are none
	OpNot
	OpAnd // two or more Args
	OpOr  // two or more Args
	OpIte
	OpEq // at any sort
	OpLe
	OpLt
	OpAdd // two or more Args
	OpSub
	OpNeg
	OpMul
	OpDiv // Euclidean; by zero it is some unknown function of the dividend
	OpMod // likewise
	OpSet // the set of the Args
	OpUnion
	OpIntersect
	OpDifference
	OpMember // Args are the element and the set
	OpSubset
)

// A Term is an expression or, if its sort is Bool, a formula. It must not be
// changed.
type Term struct {
	Op   Op
	Sort Sort
	Args []*Term
	Func *Func    // of OpApply
	Int  *big.Int // of OpInt
	ID   int      // counts the builder's terms from 0; greater than those of Args

	value     bool
	nonlinear bool
}

// IsNonlinear reports whether IsNonlinearOp holds of the term or of a part of it.
func (t *Term) IsNonlinear() bool { return t.nonlinear }

// IsNonlinearOp reports whether the term's own operator multiplies two unknowns,
// or divides by one or by zero.
func (t *Term) IsNonlinearOp() bool {
	return t.MayDivideByZero() || t.Op == OpMul && !t.Args[0].value && !t.Args[1].value
}

// MayDivideByZero reports whether the term's own operator divides by an unknown or by zero.
func (t *Term) MayDivideByZero() bool {
	return (t.Op == OpDiv || t.Op == OpMod) && (!t.Args[1].value || t.Args[1].Int.Sign() == 0)
}

// IsVar reports whether t is a variable.
func (t *Term) IsVar() bool { return t.Op == OpApply && len(t.Args) == 0 }

// IsValue reports whether t is a literal or a set of values. Two
// values are equal only if they are the same term.
func (t *Term) IsValue() bool { return t.value }

// IsTrue reports whether t is the literal true.
func (t *Term) IsTrue() bool { return t.Op == OpTrue }

// IsFalse reports whether t is the literal false.
func (t *Term) IsFalse() bool { return t.Op == OpFalse }

// A Func is an uninterpreted function. Its identity is its address; Name is
// for people and need not be unique.
type Func struct {
	Name   string
	Params []Sort
	Result Sort
	ID     int // counts the builder's functions and variables from 0
}

// A Builder makes terms. Terms of different builders must not be mixed, and a
// builder belongs to one goroutine at a time. Its constructors fold constants,
// and panic on operands of the wrong sort, which is a fault of the caller.
type Builder struct {
	terms   map[string]*Term
	funcs   int
	key     []byte
	yes, no *Term
}

// NewBuilder returns a builder with no variables or functions.
func NewBuilder() *Builder {
	b := &Builder{terms: map[string]*Term{}}
	b.yes = b.intern(Term{Op: OpTrue, Sort: Bool, value: true})
	b.no = b.intern(Term{Op: OpFalse, Sort: Bool, value: true})
	return b
}

// Func returns a new function, different from all others.
func (b *Builder) Func(name string, params []Sort, result Sort) *Func {
	b.funcs++
	return &Func{Name: name, Params: params, Result: result, ID: b.funcs - 1}
}

// Var returns a new variable, different from all others.
func (b *Builder) Var(name string, sort Sort) *Term { return b.Apply(b.Func(name, nil, sort)) }

// Apply returns f applied to all its arguments.
func (b *Builder) Apply(f *Func, args ...*Term) *Term {
	if len(args) != len(f.Params) {
		panic(fmt.Sprintf("logic: %s takes %d arguments, not %d", f.Name, len(f.Params), len(args)))
	}
	for i, arg := range args {
		expect(f.Params[i], arg)
	}
	return b.intern(Term{Op: OpApply, Sort: f.Result, Func: f}, args...)
}

func (b *Builder) node(op Op, sort Sort, args ...*Term) *Term {
	return b.intern(Term{Op: op, Sort: sort}, args...)
}

// intern returns the one term that has t's head and these arguments.
func (b *Builder) intern(t Term, args ...*Term) *Term {
	key := append(b.key[:0], byte(t.Op))
	if t.Op == OpSet {
		key = binary.AppendUvarint(append(key, byte(t.Sort.base)), uint64(t.Sort.depth))
	}
	if t.Func != nil {
		key = binary.AppendUvarint(key, uint64(t.Func.ID))
	}
	if t.Int != nil {
		key = AppendInt(key, t.Int)
	}
	for _, arg := range args {
		key = binary.AppendUvarint(key, uint64(arg.ID))
	}
	b.key = key
	if old, ok := b.terms[string(key)]; ok {
		return old
	}
	fresh := new(Term)
	*fresh = t
	fresh.ID, fresh.Args = len(b.terms), append([]*Term(nil), args...)
	fresh.nonlinear = fresh.IsNonlinearOp() || slices.ContainsFunc(args, (*Term).IsNonlinear)
	b.terms[string(key)] = fresh
	return fresh
}

// AppendInt appends to a key some bytes that identify n and show where they end.
func AppendInt(key []byte, n *big.Int) []byte {
	words := n.Bits()
	key = binary.AppendVarint(key, int64(n.Sign()*len(words)))
	for _, word := range words {
		key = binary.AppendUvarint(key, uint64(word))
	}
	return key
}

func expect(sort Sort, terms ...*Term) {
	for _, t := range terms {
		if t.Sort != sort {
			panic(fmt.Sprintf("logic: %v has sort %v, not %v", t, t.Sort, sort))
		}
	}
}
