package emit

import (
	"fmt"
	"go/token"
	"math/big"
	"slices"
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

func (w *writer) number(e *typed.IntLit) code {
	switch fits := e.Value.IsInt64(); {
	case w.Int64 && !fits:
		w.refuse(w.owner, e.Span, "this number does not fit in an int64", diag.Note{Label: "hint", Text: "leave out --int64"})
	case !fits:
		return atom(fmt.Sprintf("yilInt(%q)", e.Value.String()))
	case !w.Int64:
		return atom(fmt.Sprintf("big.NewInt(%d)", e.Value))
	}
	return constant(e.Value.String())
}

func (w *writer) zero() code { return w.number(&typed.IntLit{Value: new(big.Int)}) }

// helperFor returns the helper that computes an operator on numbers, or on sets.
func helperFor(op syntax.Op, sets bool) string {
	if sets {
		return map[syntax.Op]string{
			syntax.Add: "yilUnion", syntax.Sub: "yilDifference", syntax.Mul: "yilIntersection",
			syntax.Le: "yilSubset", syntax.Eq: "yilSameSet", syntax.Ne: "!yilSameSet",
		}[op]
	}
	return map[syntax.Op]string{
		syntax.Add: "yilAdd", syntax.Sub: "yilSub", syntax.Mul: "yilMul",
		syntax.Div: "yilDiv", syntax.Mod: "yilMod", syntax.Neg: "yilNeg",
	}[op]
}

func (w *writer) operator(e *typed.Prim) code {
	if e.Op.ShortCircuits() {
		return w.logical(e)
	}
	args, s := w.values(e.Args), w.concrete(e.Args[0].SortOf())
	switch {
	case e.Op == syntax.Not:
		return args[0].not()
	case e.Op == syntax.In:
		return primary("yilIn(%s, %s)", w.typedAs(args[0], s).text, args[1].text)
	case e.Op.IsComparison() && s.Kind != typed.SetKind:
		return w.comparison(e.Op, s, args[0], args[1])
	}
	return primary("%s(%s)", helperFor(e.Op, s.Kind == typed.SetKind), list(args))
}

// goComparisons holds Go's operator for each comparison.
var goComparisons = map[syntax.Op]token.Token{
	syntax.Eq: token.EQL, syntax.Ne: token.NEQ, syntax.Lt: token.LSS, syntax.Le: token.LEQ, syntax.Gt: token.GTR, syntax.Ge: token.GEQ,
}

func (w *writer) comparison(op syntax.Op, s *typed.Sort, x, y code) code {
	equality := op == syntax.Eq || op == syntax.Ne
	switch {
	case s.Kind == typed.IntKind && w.Int64, s.Kind == typed.BoolKind && equality, s.Kind == typed.StringKind:
	case s.Kind == typed.IntKind && y.text == w.zero().text:
		x, y = primary("%s.Sign()", x.text), constant("0")
	case s.Kind == typed.IntKind:
		x, y = primary("%s.Cmp(%s)", x.text, y.text), constant("0")
	default:
		x, y = primary("yilCompare(%s, %s)", w.typedAs(x, s).text, w.typedAs(y, s).text), constant("0")
	}
	same, opposite := goComparisons[op], goComparisons[op.Opposite()]
	prec := same.Precedence()
	left, right := x.at(prec+1), y.at(prec+1)
	c := code{text: fmt.Sprintf("%s %s %s", left, same, right), opposite: fmt.Sprintf("%s %s %s", left, opposite, right), prec: prec}
	// go vet suspects x == 1 && x == 2, and x != 1 || x != 2.
	if equality && y.untyped {
		c.against = left
	} else if equality && x.untyped {
		c.against = right
	}
	return c
}

// settles translates the left side of &&, || or =>. It returns the condition
// under which the right side is skipped, and the result in that case.
func (w *writer) settles(e *typed.Prim) (cond code, result bool) {
	if cond = w.value(e.Args[0]); e.Op != syntax.Or {
		cond = cond.not()
	}
	return cond, e.Op != syntax.And
}

// logical translates &&, || and =>. If the right side needs statements, or go
// vet would object to the two sides together, the operator becomes an if.
func (w *writer) logical(e *typed.Prim) code {
	op, x := token.LOR, w.value(e.Args[0])
	switch e.Op {
	case syntax.And:
		op = token.LAND
	case syntax.Implies:
		x = x.not()
	}
	// The right side's names stay taken, so that none of them is the result's.
	start := len(w.lines)
	y := w.value(e.Args[1])
	lines := slices.Clone(w.lines[start:])
	w.lines = w.lines[:start]
	prec := op.Precedence()
	left, right := x.vetKeys(op), y.vetKeys(op)
	if len(lines) == 0 && !slices.ContainsFunc(right, func(key string) bool { return slices.Contains(left, key) }) {
		return code{text: fmt.Sprintf("%s %s %s", x.at(prec), op, y.at(prec)), prec: prec, operands: append(left, right...)}
	}
	result := atom(w.names.fresh("ok"))
	w.linef("%s := %s", result.text, x.text)
	if op == token.LAND {
		w.linef("if %s {", result.text)
	} else {
		w.linef("if !%s {", result.text)
	}
	w.lines = append(w.lines, lines...)
	w.linef("%s = %s\n}", result.text, y.text)
	return result
}

// vetKeys returns what go vet does not let another operand of op repeat: each
// operand itself, and what it compares with a constant in the suspect way.
func (c code) vetKeys(op token.Token) []string {
	if c.prec == op.Precedence() {
		return c.operands
	}
	suspect := token.EQL
	if op == token.LOR {
		suspect = token.NEQ
	}
	if c.against != "" && strings.Contains(c.text, suspect.String()) {
		return []string{c.text, "compared " + c.against}
	}
	return []string{c.text}
}
