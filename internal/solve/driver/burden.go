package driver

import (
	"slices"

	"yilsynth/internal/lang/syntax"
)

// What an answer asks of its reader, beyond its size.
const (
	// foreignTest is for each comparison or match of the enumerator's after the first. It takes any that fits its
	// samples, where the complete procedure keeps to those of the spec.
	foreignTest = 2
	// awkward is for a conditional that stands in a test, an operand or an argument, or that spells
	// out && or ||, and for a negative divisor.
	awkward = 6
	// needlessRecursion is for a function that calls itself, where the procedure shows that it need not.
	needlessRecursion = 100
)

// burden measures how hard some fillings are to read, given the price of a test.
func burden(fillings []syntax.Expr, perTest int) (total int) {
	count := func(e syntax.Expr, test func(syntax.Node) bool) (n int) {
		syntax.Walk(e, func(node syntax.Node) bool {
			if test(node) {
				n++
			}
			return true
		})
		return n
	}
	tests := 0
	for _, e := range fillings {
		if e == nil {
			continue
		}
		total += syntax.Size(e)
		syntax.Walk(e, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.If:
				tests, total = tests+count(n.Cond, isComparison), total+awkward*count(n.Cond, isBranching)
				if slices.ContainsFunc([]syntax.Expr{n.Then, n.Else}, isTruthValue) {
					total += awkward
				}
			case *syntax.Match:
				tests++
			case *syntax.Apply:
				if slices.ContainsFunc(n.Args, func(arg syntax.Expr) bool { return isBranching(arg) }) {
					total += awkward
				}
			case *syntax.Binary:
				if isBranching(n.X) || isBranching(n.Y) || (n.Op == syntax.Div || n.Op == syntax.Mod) && isNegative(n.Y) {
					total += awkward
				}
			}
			return true
		})
	}
	return total + perTest*max(tests-1, 0)
}

// preferCalls reports whether an answer that calls the spec's measures is to be taken over one that does not.
// A name tells more than what it stands for, so it may be a little longer.
func preferCalls(with, without syntax.Expr) bool {
	return 4*syntax.Size(with) <= 5*syntax.Size(without)
}

func isComparison(n syntax.Node) bool {
	e, ok := n.(*syntax.Binary)
	return ok && e.Op.IsComparison()
}

func isBranching(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.If, *syntax.Match:
		return true
	}
	return false
}

func isNegative(e syntax.Expr) bool {
	if n, ok := e.(*syntax.IntLit); ok {
		return n.Value.Sign() < 0
	}
	sign, ok := e.(*syntax.Unary)
	return ok && sign.Op == syntax.Neg
}

func isTruthValue(e syntax.Expr) bool {
	_, ok := e.(*syntax.BoolLit)
	return ok
}
