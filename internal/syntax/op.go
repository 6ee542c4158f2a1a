package syntax

// An Op is an operator. On sets, Add, Sub and Mul are union, difference and
// intersection, and Le is subset.
type Op int

// The operators, loosest first.
const (
	NoOp Op = iota
	Implies
	Or
	And
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	In
	Add
	Sub
	Mul
	Div
	Mod
	Neg
	Not
)

var opSigns = [...]string{
	Implies: "=>", Or: "||", And: "&&", Eq: "=", Ne: "!=", Lt: "<", Le: "<=", Gt: ">", Ge: ">=", In: "in",
	Add: "+", Sub: "-", Mul: "*", Div: "/", Mod: "%", Neg: "-", Not: "!",
}

// String returns the operator as Yil writes it.
func (op Op) String() string { return opSigns[op] }

// IsComparison reports whether op is one of = != < <= > >=.
func (op Op) IsComparison() bool { return Eq <= op && op <= Ge }
