package syntax

import (
	"math/big"

	"yilsynth/internal/lang/diag"
)

// An Expr is an expression or a formula. Parentheses leave no node: the
// printer puts them where they are needed.
type Expr interface {
	Node
	expr()
}

type (
	// An Ident names a variable, a function, a measure or a predicate.
	Ident struct{ Name }

	// A CtorName names a constructor.
	CtorName struct{ Name }

	// An IntLit is a number. The parser gives only non-negative ones; the
	// printer takes any.
	IntLit struct {
		diag.Span
		Value *big.Int
	}

	// A BoolLit is `true` or `false`.
	BoolLit struct {
		diag.Span
		Value bool
	}

	// A StringLit is text in double quotes. Value has its escapes resolved.
	StringLit struct {
		diag.Span
		Value string
	}

	// A ListLit is `[]` or `[a, b]`.
	ListLit struct {
		diag.Span
		Elems []Expr
	}

	// A Select is `X.Field`.
	Select struct {
		diag.Span
		X     Expr
		Field Name
	}

	// A Quantified is `forall x y in Set. Body`, or the same with `exists`.
	Quantified struct {
		diag.Span
		Exists bool
		Params []*Param
		Set    Expr // nil if the variables range over their types
		Body   Expr
	}

	// Unreachable is `unreachable`, or Synquid's `error`.
	Unreachable struct{ diag.Span }

	// A Hole is `?`, `??` or `?name`. Its span includes the `using` list. The
	// hole of a `func` with no body is Implicit, and its span is empty, at the
	// end of the signature.
	Hole struct {
		diag.Span
		Name     Name
		Using    *Using // nil if there is no list
		Implicit bool
	}

	// A Unary is `-x` or `!x`.
	Unary struct {
		diag.Span
		Op Op
		X  Expr
	}

	// A Binary is `X op Y`.
	Binary struct {
		diag.Span
		Op   Op
		X, Y Expr
	}

	// An Apply is `Fn arg …`, with at least one argument.
	Apply struct {
		diag.Span
		Fn   Expr
		Args []Expr
	}

	// A Tuple is `(a, b)`, with two or more parts.
	Tuple struct {
		diag.Span
		Parts []Expr
	}

	// A SetLit is `{}` or `{a, b}`.
	SetLit struct {
		diag.Span
		Elems []Expr
	}

	// An Annot is `(X: Type)`.
	Annot struct {
		diag.Span
		X    Expr
		Type Type
	}

	// An If is a conditional. Keywords is set for the `then … else` form.
	If struct {
		diag.Span
		Cond, Then, Else Expr
		Keywords         bool
	}

	// A Let is `let Pattern [: Type] = Value in Body`.
	Let struct {
		diag.Span
		Pattern     Pattern
		Type        Type // nil if none
		Value, Body Expr
	}

	// A LetFunc is `let [rec] func … in Body`.
	LetFunc struct {
		diag.Span
		Func *FuncDecl
		Body Expr
	}

	// A Lambda is `\x y. Body`, or `fix Self x y. Body` if Self is present.
	Lambda struct {
		diag.Span
		Self   Name
		Params []*Param
		Body   Expr
	}

	// A Match takes a value apart.
	Match struct {
		diag.Span
		Subject Expr
		Arms    []*Arm
	}

	// A Shift is `shift K. Body`.
	Shift struct {
		diag.Span
		K    Name
		Body Expr
	}

	// A Reset is `reset Body`.
	Reset struct {
		diag.Span
		Body Expr
	}

	// A BadExpr is text that could not be read.
	BadExpr struct{ diag.Span }
)

func (*Ident) expr()       {}
func (*CtorName) expr()    {}
func (*IntLit) expr()      {}
func (*BoolLit) expr()     {}
func (*StringLit) expr()   {}
func (*ListLit) expr()     {}
func (*Select) expr()      {}
func (*Quantified) expr()  {}
func (*Unreachable) expr() {}
func (*Hole) expr()        {}
func (*Unary) expr()       {}
func (*Binary) expr()      {}
func (*Apply) expr()       {}
func (*Tuple) expr()       {}
func (*SetLit) expr()      {}
func (*Annot) expr()       {}
func (*If) expr()          {}
func (*Let) expr()         {}
func (*LetFunc) expr()     {}
func (*Lambda) expr()      {}
func (*Match) expr()       {}
func (*Shift) expr()       {}
func (*Reset) expr()       {}
func (*BadExpr) expr()     {}

// Keyword returns "forall" or "exists".
func (q *Quantified) Keyword() string {
	if q.Exists {
		return "exists"
	}
	return "forall"
}

// An Arm is `Pattern => Body`.
type Arm struct {
	diag.Span
	Pattern Pattern
	Body    Expr
}

// A Using is the list of what a hole may be filled with.
type Using struct {
	diag.Span
	Items []UsingItem
}

// A UsingItem is an operator, or else an Ident, a CtorName, an IntLit (perhaps
// negative), a BoolLit or a StringLit. `-` is read as Sub and allows negation too.
type UsingItem struct {
	diag.Span
	Op   Op
	Atom Expr // nil for an operator
}

// A Pattern is the left side of an arm or a `let`.
type Pattern interface {
	Node
	pattern()
}

type (
	// A WildPattern is `_`.
	WildPattern struct{ diag.Span }

	// A VarPattern binds a name.
	VarPattern struct{ Name }

	// A CtorPattern is `Cons x rest`.
	CtorPattern struct {
		diag.Span
		Name Name
		Args []Pattern
	}

	// A TuplePattern is `(p, q)`, with two or more parts.
	TuplePattern struct {
		diag.Span
		Parts []Pattern
	}

	// A ListPattern is `[]` or `[p, q]`.
	ListPattern struct {
		diag.Span
		Elems []Pattern
	}

	// A LitPattern is an IntLit (perhaps negative), a BoolLit or a StringLit.
	LitPattern struct {
		diag.Span
		Lit Expr
	}
)

func (*WildPattern) pattern()  {}
func (*VarPattern) pattern()   {}
func (*CtorPattern) pattern()  {}
func (*TuplePattern) pattern() {}
func (*ListPattern) pattern()  {}
func (*LitPattern) pattern()   {}
