package typed

import (
	"math/big"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// An Expr is an expression or a formula.
type Expr interface {
	At() diag.Span
	SortOf() *Sort
}

// A Node is what every expression has: a place and a simple type.
type Node struct {
	diag.Span
	Sort *Sort
}

// SortOf returns the expression's simple type.
func (n Node) SortOf() *Sort { return n.Sort }

type (
	// An IntLit is a number. A minus sign before a number is part of it.
	IntLit struct {
		Node
		Value *big.Int
	}

	// A BoolLit is true or false.
	BoolLit struct {
		Node
		Value bool
	}

	// A VarRef is a variable, a local function or an abstract refinement. Inst
	// instantiates the TypeVars of the Let or the local Func that binds it.
	VarRef struct {
		Node
		Var  *Var
		Inst []*Sort
	}

	// A FuncRef is a top-level function. Inst has a sort for each of its
	// TypeVars, in a recursive call too.
	FuncRef struct {
		Node
		Func *Func
		Inst []*Sort
	}

	// A Construct is a constructor with all its fields, or a tuple. Its sort
	// gives the type arguments. A constructor that lacks fields is wrapped in
	// a Lambda.
	Construct struct {
		Node
		Ctor *Ctor
		Args []Expr
	}

	// A MeasureCall is a measure with all its arguments. In a formula the
	// prelude's `fst` and `snd` are non-recursive measures, and `not` is `!`.
	MeasureCall struct {
		Node
		Measure *Measure
		Inst    []*Sort
		Args    []Expr
	}

	// An Apply gives a function one or more arguments, perhaps fewer or more
	// than it has parameters. Fn is never itself an Apply.
	Apply struct {
		Node
		Fn   Expr
		Args []Expr
	}

	// A Prim is an operator with its one or two operands.
	Prim struct {
		Node
		Op   syntax.Op
		Args []Expr
	}

	// A SetLit is a set of the listed elements.
	SetLit struct {
		Node
		Elems []Expr
	}

	// An If is a conditional.
	If struct {
		Node
		Cond, Then, Else Expr
	}

	// A Let binds a variable. A `let` with any other pattern is a Match with
	// one arm, a `let` with a type has an Annot as its Value, and a `let` of a
	// lambda is a LetFunc.
	Let struct {
		Node
		Var         *Var
		TypeVars    []*TypeVar // those that Var is polymorphic in
		Value, Body Expr
	}

	// A LetFunc binds Func.Self in Body and, if it is recursive, in Func itself.
	LetFunc struct {
		Node
		Func *Func
		Body Expr
	}

	// A Lambda is an anonymous function, or a `fix` if Func.Self is set.
	Lambda struct {
		Node
		Func *Func
	}

	// A Match tries its arms in order.
	Match struct {
		Node
		Subject Expr
		Arms    []*Arm
	}

	// An Annot claims that X has a type.
	Annot struct {
		Node
		X    Expr
		Type *Type
	}

	// A Shift binds K to the continuation up to the nearest Reset.
	Shift struct {
		Node
		K    *Var
		Body Expr
	}

	// A Reset delimits continuations.
	Reset struct {
		Node
		Body Expr
	}

	// Unreachable claims that the facts here contradict each other.
	Unreachable struct{ Node }

	// A Hole is an expression that is yet to be written.
	Hole struct {
		Node
		Syntax *syntax.Hole
		Scope  []*Var // the variables that can be named here, outermost first
		Using  *Using // nil if there is no list
	}
)

// An Arm is one case of a Match.
type Arm struct {
	Span    diag.Span
	Pattern *Pattern
	Body    Expr
}

// A Pattern is a constructor with a pattern for each field, or else a
// variable. `_` is a variable with no name.
type Pattern struct {
	Node
	Var  *Var
	Ctor *Ctor
	Args []*Pattern
}

// A Using lists the only functions, operators and literals that may fill a hole.
type Using struct {
	Funcs []*Func
	Ops   []syntax.Op
	Ints  []*big.Int
	Bools []bool
}
