package typed

import (
	"math/big"
	"slices"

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

	// A StringLit is a string.
	StringLit struct {
		Node
		Value string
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
		Ctor   *Ctor
		Args   []Expr
		Listed bool // it is written in brackets, as is the rest of its list
	}

	// A MeasureCall is a measure with all its arguments; one that lacks some is
	// wrapped in a Lambda. A formula calls a function through [Func.Measure], and
	// in it `not` is `!`. In code the measure has [Measure.Code].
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

	// A Quantified says that Body holds of all values of Var, or of some. A
	// refinement of the variable's type is a part of Body.
	Quantified struct {
		Node
		Exists bool
		Var    *Var
		Set    Expr // nil if Var ranges over its whole sort
		Body   Expr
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

	// A Match tries its arms in order. `Subject.Field` is one too, with an arm for
	// each constructor that has the field.
	Match struct {
		Node
		Subject Expr
		Arms    []*Arm
		Field   string // empty for a `match`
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
// variable. `_` is a variable with no name, and so is a literal, which has Lit too.
type Pattern struct {
	Node
	Var    *Var
	Lit    Expr // if not nil, the one value that fits
	Ctor   *Ctor
	Args   []*Pattern
	Listed bool // as in a Construct
}

// HasLiteral reports whether p is a literal or has one in it.
func (p *Pattern) HasLiteral() bool {
	return p.Lit != nil || slices.ContainsFunc(p.Args, (*Pattern).HasLiteral)
}

// A Using lists the only functions, operators and literals that may fill a hole.
type Using struct {
	Funcs    []*Func
	Measures []*Measure
	Strings  []string
	Ops      []syntax.Op
	Ints     []*big.Int
	Bools    []bool
}

// AsCode returns the call of the measure's Code that computes e.
func (e *MeasureCall) AsCode() Expr {
	code := e.Measure.Code
	fn := &FuncRef{Node: Node{e.Span, code.Sort.Subst(code.TypeVars, e.Inst)}, Func: code, Inst: e.Inst}
	if len(e.Args) == 0 {
		return fn
	}
	return &Apply{Node: e.Node, Fn: fn, Args: e.Args}
}

// SameLiteral reports whether two literals of one sort are equal.
func SameLiteral(a, b Expr) bool {
	switch a := a.(type) {
	case *IntLit:
		return a.Value.Cmp(b.(*IntLit).Value) == 0
	case *BoolLit:
		return a.Value == b.(*BoolLit).Value
	}
	return a.(*StringLit).Value == b.(*StringLit).Value
}
