package logic

import (
	"fmt"

	"yilsynth/internal/lang/syntax"
)

// Operate applies an operator of the language, other than = and !=, to integers,
// booleans or sets. One that takes a single operand ignores y.
func (b *Builder) Operate(op syntax.Op, x, y *Term) *Term {
	if op == syntax.Gt || op == syntax.Ge {
		x, y = y, x
	}
	switch set := x.Sort.IsSet(); {
	case set && (op == syntax.Le || op == syntax.Ge):
		return b.Subset(x, y)
	case set && (op == syntax.Lt || op == syntax.Gt):
		return b.And(b.Subset(x, y), b.Ne(x, y))
	case set:
		return setOperators[op](b, x, y)
	case op == syntax.Add:
		return b.Add(x, y)
	case op == syntax.And:
		return b.And(x, y)
	case op == syntax.Or:
		return b.Or(x, y)
	case op == syntax.Not:
		return b.Not(x)
	case op == syntax.Neg:
		return b.Neg(x)
	case operators[op] != nil:
		return operators[op](b, x, y)
	}
	panic(fmt.Sprintf("logic: unknown operator %v", op))
}

type operatorTable map[syntax.Op]func(b *Builder, x, y *Term) *Term

var (
	setOperators = operatorTable{syntax.Add: (*Builder).Union, syntax.Sub: (*Builder).Difference, syntax.Mul: (*Builder).Intersect}
	operators    = operatorTable{
		syntax.Implies: (*Builder).Implies, syntax.In: (*Builder).Member,
		syntax.Lt: (*Builder).Lt, syntax.Gt: (*Builder).Lt, syntax.Le: (*Builder).Le, syntax.Ge: (*Builder).Le,
		syntax.Sub: (*Builder).Sub, syntax.Mul: (*Builder).Mul, syntax.Div: (*Builder).Div, syntax.Mod: (*Builder).Mod,
	}
)
