package write

import (
	"slices"

	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
)

// This file chooses among the ways to write one condition or operation.

// Branches below this size may come in either order.
const shortBranch = 10

// conditional writes an `if` with its smaller branch first, where it can, and
// writes one that only chooses between truth values as a formula.
func (w writer) conditional(b *space.Tree) syntax.Expr {
	guard, yes, no := slices.Clone(b.Guard), b.Below[0], b.Below[1]
	if lit := &guard[0]; len(guard) == 1 {
		flips := w.Comparison(lit.Term).Opposite()
		swap := lit.Negated
		if w.Writes(flips) || w.Writes(flips.Mirror()) {
			swap = no.Size() < yes.Size() || no.Size() == yes.Size() && lit.Negated
		}
		// Equality reads better than its opposite, unless a long branch would then come first.
		if sign := w.Comparison(lit.Term); (sign == syntax.Eq || sign == syntax.Ne) && w.Writes(syntax.Eq) && max(yes.Size(), no.Size()) < shortBranch {
			swap = (sign == syntax.Ne) != lit.Negated
		}
		if swap {
			lit.Negated, yes, no = !lit.Negated, no, yes
		}
	}
	connective := syntax.And
	if len(guard) > 1 && w.Allowed(syntax.Or) && !slices.ContainsFunc(guard, func(lit space.Literal) bool { return !lit.Negated }) {
		for i := range guard {
			guard[i].Negated = false
		}
		connective, yes, no = syntax.Or, no, yes
	}
	out := &syntax.If{Cond: w.junction(connective, guard), Then: w.tree(yes), Else: w.tree(no)}
	formula := w.formula(out.Cond, out.Then, out.Else)
	if opposite := w.opposite(connective, guard); formula == nil && opposite != nil {
		formula = w.formula(opposite, out.Else, out.Then)
	}
	if formula == nil {
		return out
	}
	return w.recurringLast(formula)
}

// recurringLast puts the calls of the goal last in a chain of && or of ||, so that it stops as early as it can.
// A chain in which a part has another call, or divides, may need its order and is left alone.
func (w writer) recurringLast(e syntax.Expr) syntax.Expr {
	chain, ok := e.(*syntax.Binary)
	if !ok || chain.Op != syntax.And && chain.Op != syntax.Or {
		return e
	}
	var plain, recurring []syntax.Expr
	for rest := e; rest != nil; {
		part := rest
		if link, ok := rest.(*syntax.Binary); ok && link.Op == chain.Op {
			rest, part = link.X, link.Y
		} else {
			rest = nil
		}
		switch {
		case syntax.Mentions(part, w.Func.Name):
			recurring = slices.Insert(recurring, 0, part)
		case mayFail(part):
			return e
		default:
			plain = slices.Insert(plain, 0, part)
		}
	}
	parts := slices.Concat(plain, recurring)
	for _, part := range parts[1:] {
		parts[0] = &syntax.Binary{Op: chain.Op, X: parts[0], Y: part}
	}
	return parts[0]
}

func mayFail(e syntax.Expr) (may bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		_, isCall := n.(*syntax.Apply)
		operation, ok := n.(*syntax.Binary)
		may = may || isCall || ok && (operation.Op == syntax.Div || operation.Op == syntax.Mod)
		return !may
	})
	return may
}

func (w writer) junction(connective syntax.Op, literals []space.Literal) syntax.Expr {
	joined := w.literal(literals[0])
	for _, lit := range literals[1:] {
		joined = &syntax.Binary{Op: connective, X: joined, Y: w.literal(lit)}
	}
	return joined
}

// opposite returns the negation of a junction, or nil if it cannot be written.
func (w writer) opposite(connective syntax.Op, literals []space.Literal) syntax.Expr {
	dual := map[syntax.Op]syntax.Op{syntax.And: syntax.Or, syntax.Or: syntax.And}[connective]
	if len(literals) > 1 && !w.Allowed(dual) || slices.ContainsFunc(literals, func(lit space.Literal) bool { return !lit.Negated && !w.Negatable(lit.Term) }) {
		return nil
	}
	return w.junction(dual, xslices.Map(literals, func(lit space.Literal) space.Literal { return space.Literal{Term: lit.Term, Negated: !lit.Negated} }))
}

// formula returns an `if` that chooses between truth values as one, or nil.
func (w writer) formula(cond, yes, no syntax.Expr) syntax.Expr {
	switch {
	case !isFormula(yes) || !isFormula(no):
		return nil
	case isBool(yes, true) && isBool(no, false):
		return cond
	case isBool(yes, true) && w.Allowed(syntax.Or):
		return join(syntax.Or, cond, no)
	case isBool(no, false) && w.Allowed(syntax.And):
		return join(syntax.And, cond, yes)
	}
	return nil
}

// join groups to the left, which needs no parentheses.
func join(connective syntax.Op, x, y syntax.Expr) syntax.Expr {
	if rest, ok := y.(*syntax.Binary); ok && rest.Op == connective {
		x, y = join(connective, x, rest.X), rest.Y
	}
	return &syntax.Binary{Op: connective, X: x, Y: y}
}

func isFormula(e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Let, *syntax.If, *syntax.Match, *syntax.Hole, *syntax.Unreachable:
		return false
	}
	return true
}

func isBool(e syntax.Expr, value bool) bool {
	lit, ok := e.(*syntax.BoolLit)
	return ok && lit.Value == value
}

func (w writer) literal(lit space.Literal) syntax.Expr {
	comparison := w.Comparison(lit.Term)
	if lit.Negated {
		comparison = comparison.Opposite()
	}
	switch {
	case w.Writes(comparison) || w.Writes(comparison.Mirror()):
		return w.operation(comparison, lit.Term.Args, w.Writes)
	case lit.Negated:
		return &syntax.Unary{Op: syntax.Not, X: w.term(lit.Term)}
	}
	return w.term(lit.Term)
}

// operation writes a binary operator, with a literal on the side where people
// put it.
func (w writer) operation(operator syntax.Op, args []*space.Term, writes func(syntax.Op) bool) syntax.Expr {
	x, y := args[0], args[1]
	var swap bool
	constant := func(e *space.Term) bool { return len(e.Args) == 0 && e.Op.Kind >= space.LiteralOp }
	call := func(e *space.Term) bool { return e.Op.Kind == space.CallOp && w.shared[e] == "" }
	switch {
	case operator.IsComparison():
		swap = writes(operator.Mirror()) && (!writes(operator) || constant(x) && !constant(y))
	case operator == syntax.Mul:
		swap = constant(y) || len(y.Args) == 0 && call(x)
	case operator == syntax.Add:
		swap = constant(x) && !call(y) || len(y.Args) == 0 && call(x)
	case operator == syntax.And || operator == syntax.Or:
		swap = x.Recursive && !y.Recursive
	}
	if x.Size == y.Size && rank(x) > rank(y) && !swap && y.HasVariable() && space.Commutes(operator) {
		swap = true
	}
	if swap {
		operator, x, y = operator.Mirror(), y, x
	}
	return &syntax.Binary{Op: operator, X: w.term(x), Y: w.term(y)}
}

// rank is lower for a term whose variables and literals come earlier.
func rank(e *space.Term) (rank int) {
	e.Walk(func(part *space.Term) bool {
		if part.Op.Kind <= space.LiteralOp {
			rank += part.Op.ID
		}
		return true
	})
	return rank
}
