package syntax

import "cmp"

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

// ShortCircuits reports whether op is one of && || =>, whose right side may be skipped.
func (op Op) ShortCircuits() bool { return op.isJunction() || op == Implies }

var (
	mirrors   = [Not + 1]Op{Lt: Gt, Le: Ge, Gt: Lt, Ge: Le}
	opposites = [Not + 1]Op{Eq: Ne, Ne: Eq, Lt: Ge, Le: Gt, Gt: Le, Ge: Lt}
)

// Mirror returns the comparison that holds with the operands swapped, or else op itself.
func (op Op) Mirror() Op { return cmp.Or(mirrors[op], op) }

// Opposite returns the comparison that holds exactly when op does not, or NoOp.
func (op Op) Opposite() Op { return opposites[op] }

// DivMod is Div and Mod on machine words. They are Euclidean: x = q*y + r with
// 0 <= r < |y|. The divisor must not be zero, nor x the least int64.
func DivMod(x, y int64) (q, r int64) {
	switch q, r = x/y, x%y; {
	case r >= 0:
		return q, r
	case y > 0:
		return q - 1, r + y
	}
	return q + 1, r - y
}

func (op Op) isJunction() bool { return op == And || op == Or }

// A level says how tightly an expression holds together. One of a lower level
// than its place demands needs parentheses.
type level int

const (
	levelAny  level = iota // let, if, match, lambda, shift and the quantifiers
	levelTest              // demanded between `if` or `match` and its brace
	levelImplies
	levelOr
	levelAnd
	levelCompare
	levelSum
	levelProduct
	levelPrefix // also reset, and set literals
	levelApply
	levelAtom
)

func (op Op) level() level {
	switch op {
	case Implies:
		return levelImplies
	case Or:
		return levelOr
	case And:
		return levelAnd
	case Add, Sub:
		return levelSum
	case Mul, Div, Mod:
		return levelProduct
	case Neg, Not:
		return levelPrefix
	}
	return levelCompare
}

func levelOf(e Expr) level {
	switch e := e.(type) {
	case *Let, *LetFunc, *If, *Match, *Lambda, *Shift, *Quantified:
		return levelAny
	case *Binary:
		return e.Op.level()
	case *Unary, *Reset, *SetLit:
		return levelPrefix
	case *IntLit:
		if e.Value.Sign() < 0 {
			return levelPrefix
		}
	case *Apply:
		return levelApply
	}
	return levelAtom
}

// operandLevels returns the levels that a binary operator demands of its
// operands.
func (op Op) operandLevels() (left, right level) {
	switch l := op.level(); l {
	case levelImplies:
		return levelCompare, levelImplies
	case levelCompare:
		return l + 1, l + 1
	default:
		return l, l + 1
	}
}

// needsParens reports whether e needs parentheses in a place that demands the
// given level. To the right of `=>` may stand another `=>`, but no `&&` or `||`.
func needsParens(e Expr, demand level) bool {
	l := levelOf(e)
	return l < demand || demand == levelImplies && (l == levelOr || l == levelAnd)
}
