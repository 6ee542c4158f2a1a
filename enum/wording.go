package enum

import (
	"slices"

	"yilsynth/internal/syntax"
)

// This file chooses among the ways to write one condition or operation.

// Branches below this size may come in either order.
const shortBranch = 10

// conditional writes an `if` with its smaller branch first, where it can, and
// writes one that only chooses between truth values as a formula.
func (w writer) conditional(b *branch) syntax.Expr {
	guard, yes, no := slices.Clone(b.guard), b.below[0], b.below[1]
	if lit := &guard[0]; len(guard) == 1 {
		flips := opposite(w.comparison(lit.term))
		swap := lit.negated
		if w.writes(flips) || w.writes(mirror(flips)) {
			swap = no.size() < yes.size() || no.size() == yes.size() && lit.negated
		}
		// Equality reads better than its opposite, unless a long branch would then come first.
		if sign := w.comparison(lit.term); (sign == syntax.Eq || sign == syntax.Ne) && w.writes(syntax.Eq) && max(yes.size(), no.size()) < shortBranch {
			swap = (sign == syntax.Ne) != lit.negated
		}
		if swap {
			lit.negated, yes, no = !lit.negated, no, yes
		}
	}
	connective := syntax.And
	if len(guard) > 1 && w.allowed(syntax.Or) && !slices.ContainsFunc(guard, func(lit literal) bool { return !lit.negated }) {
		for i := range guard {
			guard[i].negated = false
		}
		connective, yes, no = syntax.Or, no, yes
	}
	cond := w.literal(guard[0])
	for _, lit := range guard[1:] {
		cond = &syntax.Binary{Op: connective, X: cond, Y: w.literal(lit)}
	}
	out := &syntax.If{Cond: cond, Then: w.branch(yes), Else: w.branch(no)}
	if yes.term == nil || no.term == nil || !isFormula(out.Then) || !isFormula(out.Else) {
		return out
	}
	switch {
	case isBool(out.Then, true) && isBool(out.Else, false):
		return cond
	case isBool(out.Then, true) && w.allowed(syntax.Or):
		return &syntax.Binary{Op: syntax.Or, X: cond, Y: out.Else}
	case isBool(out.Else, false) && w.allowed(syntax.And):
		return &syntax.Binary{Op: syntax.And, X: cond, Y: out.Then}
	case isBool(out.Then, false) && len(guard) == 1 && w.negatable(guard[0].term):
		cond = w.literal(literal{guard[0].term, !guard[0].negated})
		if isBool(out.Else, true) {
			return cond
		}
		if w.allowed(syntax.And) {
			return &syntax.Binary{Op: syntax.And, X: cond, Y: out.Else}
		}
	}
	return out
}

func isFormula(e syntax.Expr) bool {
	_, isLet := e.(*syntax.Let)
	return !isLet
}

func isBool(e syntax.Expr, value bool) bool {
	lit, ok := e.(*syntax.BoolLit)
	return ok && lit.Value == value
}

func (w writer) literal(lit literal) syntax.Expr {
	comparison := w.comparison(lit.term)
	if lit.negated {
		comparison = opposite(comparison)
	}
	switch {
	case w.writes(comparison) || w.writes(mirror(comparison)):
		return w.operation(comparison, lit.term.args, w.writes)
	case lit.negated:
		return &syntax.Unary{Op: syntax.Not, X: w.term(lit.term)}
	}
	return w.term(lit.term)
}

// operation writes a binary operator, with a literal on the side where people
// put it.
func (w writer) operation(operator syntax.Op, args []*term, writes func(syntax.Op) bool) syntax.Expr {
	x, y := args[0], args[1]
	var swap bool
	constant := func(e *term) bool { return len(e.args) == 0 && e.op.kind >= literalOp }
	call := func(e *term) bool { return e.op.kind == callOp && w.shared[e] == "" }
	switch {
	case operator.IsComparison():
		swap = writes(mirror(operator)) && (!writes(operator) || constant(x) && !constant(y))
	case operator == syntax.Mul:
		swap = constant(y) || len(y.args) == 0 && call(x)
	case operator == syntax.Add:
		swap = constant(x) && !call(y) || len(y.args) == 0 && call(x)
	case operator == syntax.And || operator == syntax.Or:
		swap = x.recursive && !y.recursive
	}
	if x.size == y.size && x.rank() > y.rank() && !swap && y.hasVariable() && commutes(operator) {
		swap = true
	}
	if swap {
		operator, x, y = mirror(operator), y, x
	}
	return &syntax.Binary{Op: operator, X: w.term(x), Y: w.term(y)}
}

// rank is lower for a term whose variables and literals come earlier.
func (e *term) rank() (rank int) {
	e.walk(func(part *term) bool {
		if part.op.kind <= literalOp {
			rank += part.op.id
		}
		return true
	})
	return rank
}
