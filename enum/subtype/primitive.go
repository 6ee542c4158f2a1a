package subtype

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// literals returns those of a hole's sort that it may hold.
func (v *vocabulary) literals(h *typed.Hole) (all []typed.Expr) {
	using := h.Using
	if using == nil {
		if using = (&typed.Using{}); v.Dialect.Primitives {
			using.Bools, using.Strings = []bool{true, false}, v.Hints.Strings[:min(len(v.Hints.Strings), maxLiterals)]
			for _, n := range v.numbers() {
				using.Ints = append(using.Ints, number(n).Value)
			}
		}
	}
	switch h.Sort.Kind {
	case typed.IntKind:
		for _, n := range using.Ints {
			all = append(all, &typed.IntLit{Node: nodeOf(typed.Int), Value: n})
		}
	case typed.BoolKind:
		for _, b := range using.Bools {
			all = append(all, &typed.BoolLit{Node: nodeOf(typed.Bool), Value: b})
		}
	case typed.StringKind:
		for _, text := range using.Strings {
			all = append(all, &typed.StringLit{Node: nodeOf(typed.Str), Value: text})
		}
	default:
	}
	return all
}

// numbers returns 0, 1, the first few that the specification mentions, and -1.
func (v *vocabulary) numbers() []int64 {
	numbers := []int64{0, 1}
	for _, n := range v.Hints.Literals {
		if len(numbers) < 2+maxLiterals && !slices.Contains(numbers, n) {
			numbers = append(numbers, n)
		}
	}
	if !slices.Contains(numbers, -1) {
		numbers = append(numbers, -1)
	}
	return numbers
}

// primitives returns the heads for a hole that are literals and operators.
func (v *vocabulary) primitives(h *typed.Hole) (all []head) {
	literals := v.literals(h)
	for _, e := range literals {
		if _, isInt := e.(*typed.IntLit); isInt && h.Using == nil && !isNumber(e, 0) {
			all = append(all, leafHead(e, literalCost))
		} else {
			all = append(all, leafHead(e, 1))
		}
	}
	arithmetic := operatorCost
	if h.Using == nil && !v.Hints.Calculates && !v.Hints.CountsDown && !v.Hints.Operators[syntax.Add] {
		arithmetic += unlikelyCost
	}
	binary := arithmetic
	if result := v.self.Result.Sort; h.Using == nil && result.Kind == typed.DataKind && !result.IsTuple() {
		binary += sumCost
	}
	add := func(op syntax.Op, cost int, params ...*typed.Sort) {
		if v.allows(h, op) {
			all = append(all, head{params: params, cost: cost, build: func(args []typed.Expr) typed.Expr { return operation(op, args...) }})
		}
	}
	switch h.Sort.Kind {
	case typed.IntKind:
		for _, op := range []syntax.Op{syntax.Add, syntax.Sub} {
			if v.allows(h, op) && slices.ContainsFunc(literals, func(e typed.Expr) bool { return isNumber(e, 1) }) {
				all = append(all, head{params: []*typed.Sort{typed.Int}, cost: arithmetic, build: func(args []typed.Expr) typed.Expr {
					return operation(op, args[0], number(1))
				}})
			}
			add(op, binary, typed.Int, typed.Int)
		}
		for _, op := range []syntax.Op{syntax.Mul, syntax.Div, syntax.Mod} {
			if h.Using != nil || v.Hints.Operators[op] {
				add(op, binary, typed.Int, typed.Int)
			}
		}
		if !slices.ContainsFunc(literals, func(e typed.Expr) bool { return isNumber(e, 0) }) {
			add(syntax.Neg, arithmetic, typed.Int)
		}
	case typed.BoolKind:
		add(syntax.Not, operatorCost, typed.Bool)
		add(syntax.And, 1, typed.Bool, typed.Bool)
		add(syntax.Or, 1, typed.Bool, typed.Bool)
		for _, s := range v.sorts {
			for _, op := range v.comparisons(h) {
				if v.ordered(s) {
					add(op, 1, s, s)
				}
			}
		}
	default:
	}
	return all
}

// comparisons returns the operators that a hole allows, without those that only mirror another.
func (v *vocabulary) comparisons(h *typed.Hole) []syntax.Op {
	return slices.DeleteFunc([]syntax.Op{syntax.Eq, syntax.Lt, syntax.Le, syntax.Ne, syntax.Gt, syntax.Ge}, func(op syntax.Op) bool {
		return !v.allows(h, op) || op > op.Mirror() && v.allows(h, op.Mirror())
	})
}

func isNumber(e typed.Expr, n int64) bool {
	lit, ok := e.(*typed.IntLit)
	return ok && lit.Value.IsInt64() && lit.Value.Int64() == n
}

// isPointless reports whether some operation of the search's own in e gives what a smaller term does.
// If anyNumber is set, that includes arithmetic on literals.
func isPointless(e typed.Expr, anyNumber bool) bool {
	return typed.Any(e, func(e typed.Expr) bool {
		prim, ok := e.(*typed.Prim)
		if !ok || prim.Source != nil {
			return false
		}
		x, y := prim.Args[0], prim.Args[len(prim.Args)-1]
		if inner, ok := x.(*typed.Prim); ok && len(prim.Args) == 1 {
			return inner.Op == prim.Op
		}
		if anyNumber && !slices.ContainsFunc(prim.Args, func(e typed.Expr) bool { _, ok := e.(*typed.IntLit); return !ok }) {
			return true
		}
		_, fixedLeft := x.(*typed.BoolLit)
		_, fixedRight := y.(*typed.BoolLit)
		ref, ok := x.(*typed.VarRef)
		switch same := ok && len(prim.Args) == 2 && typed.Is(y, ref.Var); prim.Op {
		case syntax.Add:
			return isNumber(x, 0) || isNumber(y, 0)
		case syntax.Sub:
			return isNumber(y, 0) || same
		case syntax.Mul:
			return isNumber(x, 0) || isNumber(y, 0) || isNumber(x, 1) || isNumber(y, 1)
		case syntax.Div, syntax.Mod:
			return isNumber(x, 0) || isNumber(y, 1) || same
		default:
			return fixedLeft || fixedRight || same
		}
	})
}
