package subtype

import (
	"slices"

	"yilsynth/enum/space"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// variables returns the values that can be named at a hole, outermost first.
func (v *vocabulary) variables(h *typed.Hole) []*typed.Var {
	return slices.DeleteFunc(slices.Clone(h.Scope), func(x *typed.Var) bool { return x.Sort.Kind == typed.FuncKind || len(v.polymorphic[x]) > 0 })
}

// writes reports whether a guard at a hole may use an operator.
func (v *vocabulary) writes(h *typed.Hole, op syntax.Op) bool {
	return v.allows(h, op) || slices.Contains(v.Dialect.GuardOperators, op)
}

// An atomizer gathers the conditions that guards at a hole are made of.
type atomizer struct {
	*vocabulary
	hole     *typed.Hole
	operands []typed.Expr
	found    []typed.Expr
	seen     map[string]bool
	names    writer // tells all the variables apart
}

// atoms returns the conditions for a hole, the likeliest first. Some may have preconditions.
func (v *vocabulary) atoms(h *typed.Hole) []typed.Expr {
	a := &atomizer{vocabulary: v, hole: h, seen: map[string]bool{}, names: numbering(h.Scope)}
	for _, x := range v.variables(h) {
		if a.operands = append(a.operands, typed.Ref(x)); x.Sort.Kind == typed.BoolKind {
			a.add(typed.Ref(x))
		}
	}
	variables := len(a.operands)
	for _, head := range v.heads(holeIn(h, typed.Int)) {
		if e := head.leaf; e != nil && head.cost == 1 && !isVariable(e) && !isNumber(e, 1) {
			a.operands = append(a.operands, e)
		}
	}
	a.operands = append(a.operands, v.literals(holeIn(h, typed.Str))...)
	a.addSpecified()
	a.addCalls()
	a.addFormulas()
	if before := len(a.operands); a.addGetters(a.operands[:variables]) > before {
		a.addCalls()
		a.addFormulas()
	}
	return a.found
}

func isVariable(e typed.Expr) bool { _, ok := e.(*typed.VarRef); return ok }

func (a *atomizer) add(e typed.Expr) {
	key := e
	if prim, ok := e.(*typed.Prim); ok && prim.Op.IsComparison() {
		// A comparison is the same atom as its opposite and its mirror image.
		x, y := prim.Args[0], prim.Args[1]
		left, right := a.names.text(x), a.names.text(y)
		switch op := prim.Op; {
		case left == right:
			return
		case op == syntax.Eq || op == syntax.Ne:
			if key = operation(syntax.Eq, x, y); left > right {
				key = operation(syntax.Eq, y, x)
			}
		case op == syntax.Lt || op == syntax.Ge:
			key = operation(syntax.Lt, x, y)
		default:
			key = operation(syntax.Lt, y, x)
		}
	}
	if text := a.names.text(key); !a.seen[text] && len(a.found) < maxAtoms && typed.Any(e, isVariable) {
		a.seen[text], a.found = true, append(a.found, e)
	}
}

// choose visits the ways to give some parameters different operands.
func (a *atomizer) choose(params []*typed.Sort, in space.Instance, chosen []typed.Expr, visit func([]typed.Expr)) {
	if a.Compiler.Poll(); len(chosen) == len(params) {
		visit(chosen)
		return
	}
	for _, e := range a.operands {
		if longer, ok := in.Unify(params[len(chosen)], e.SortOf()); ok && !slices.Contains(chosen, e) && len(a.found) < maxAtoms {
			a.choose(params, longer, append(slices.Clip(chosen), e), visit)
		}
	}
}

// addSpecified adds the comparisons that the goal's own formulas make. Any operand may
// stand for a field in those, and for the variable of a test such as `x % 2 = 0`.
func (a *atomizer) addSpecified() {
	var patterns []typed.Expr
	for _, formula := range a.Hints.Comparisons {
		pattern := rewrite(formula, func(e typed.Expr) typed.Expr {
			if m, ok := e.(*typed.Match); ok && m.Field != "" {
				return typed.Ref(&typed.Var{Sort: m.Sort})
			}
			return nil
		})
		switch {
		case !a.runs(pattern, false):
		case pattern != formula:
			patterns = append(patterns, pattern)
		case !slices.ContainsFunc(typed.Free(formula), func(ref *typed.VarRef) bool { return !slices.Contains(a.hole.Scope, ref.Var) }):
			a.add(formula)
		}
	}
	for _, test := range a.Hints.Tests {
		if a.runs(test.Formula, false) {
			patterns = append(patterns, test.Formula)
		}
	}
	for _, pattern := range patterns {
		a.instantiate(pattern)
	}
}

// addCalls adds the calls that give a boolean. One that only compares is written as an operator, if a guard may be.
func (a *atomizer) addCalls() {
	for _, head := range a.heads(holeIn(a.hole, typed.Bool)) {
		if head.kind != callHead || head.cost > 1 || slices.ContainsFunc(head.params, typed.Bool.Equal) {
			continue
		}
		a.choose(head.params, space.NewInstance(nil), nil, func(args []typed.Expr) {
			call := head.build(args)
			switch op := comparisonOf(call); {
			case op == syntax.NoOp || !a.writes(a.hole, op):
				a.add(call)
			case a.ordered(args[0].SortOf()):
				a.add(operation(op, args...))
			}
		})
	}
}

// comparisonOf returns the operator that a call is, if its type says only that it compares its two arguments.
func comparisonOf(call typed.Expr) syntax.Op {
	ref, ok := call.(*typed.Apply).Fn.(*typed.FuncRef)
	if !ok {
		return syntax.NoOp
	}
	params, result := ref.Func.Uncurried()
	outer, ok := result.Where.(*typed.Prim)
	if !ok || len(params) != 2 || outer.Op != syntax.Eq || !typed.Is(outer.Args[0], result.Self) {
		return syntax.NoOp
	}
	if inner, ok := outer.Args[1].(*typed.Prim); ok && inner.Op.IsComparison() && typed.Is(inner.Args[0], params[0].Self) && typed.Is(inner.Args[1], params[1].Self) {
		return inner.Op
	}
	return syntax.NoOp
}

// addFormulas adds the instances of the file's qualifiers, of the components' preconditions, and of the operators.
func (a *atomizer) addFormulas() {
	for _, q := range a.Program.Qualifiers {
		if a.runs(q.Formula, true) {
			a.instantiate(q.Formula)
		}
	}
	for _, f := range a.functions(a.hole) {
		params, _ := f.Uncurried()
		for _, param := range params {
			for _, formula := range typed.Conjuncts(param.Where) {
				if a.likely(a.hole, f) && a.runs(formula, false) {
					a.instantiate(formula)
				}
			}
		}
	}
	for _, op := range a.comparisons(a.hole) {
		for _, s := range a.sorts {
			if a.ordered(s) {
				a.choose([]*typed.Sort{s, s}, space.NewInstance(nil), nil, func(args []typed.Expr) { a.add(a.variableFirst(op, args)) })
			}
		}
	}
}

// variableFirst returns a comparison as a person would write it: `n > 0`, and not `0 < n`.
func (a *atomizer) variableFirst(op syntax.Op, args []typed.Expr) typed.Expr {
	if !typed.Any(args[0], isVariable) && a.writes(a.hole, op.Mirror()) {
		return operation(op.Mirror(), args[1], args[0])
	}
	return operation(op, args...)
}

// addGetters makes operands of the calls that measure one variable, and returns how many operands there then are.
func (a *atomizer) addGetters(variables []typed.Expr) int {
	for _, head := range a.heads(holeIn(a.hole, typed.Int)) {
		for _, x := range variables {
			if head.kind == callHead && head.cost == 1 && len(head.params) == 1 && head.params[0].Equal(x.SortOf()) {
				if call := head.build([]typed.Expr{x}); x.SortOf().Kind == typed.DataKind || !isArithmetic(call) {
					a.operands = append(a.operands, call)
				}
			}
		}
	}
	return len(a.operands)
}

// isArithmetic reports whether a call is of a function whose result is not described by any measure.
func isArithmetic(call typed.Expr) bool {
	ref, ok := call.(*typed.Apply).Fn.(*typed.FuncRef)
	return !ok || ref.Func.Measure == nil && !ref.Func.Result.AnyFormula(func(e typed.Expr) bool { _, ok := e.(*typed.MeasureCall); return ok })
}

// instantiate adds a formula with operands for its variables.
func (a *atomizer) instantiate(formula typed.Expr) {
	var vars []*typed.Var
	var sorts []*typed.Sort
	var typeVars []*typed.TypeVar
	for _, ref := range typed.Free(formula) {
		if !slices.Contains(vars, ref.Var) {
			vars, sorts = append(vars, ref.Var), append(sorts, ref.Sort)
		}
		if ref.Sort.Kind == typed.VarKind && !slices.Contains(typeVars, ref.Sort.Var) {
			typeVars = append(typeVars, ref.Sort.Var)
		}
	}
	a.choose(sorts, space.NewInstance(typeVars), nil, func(args []typed.Expr) {
		if slices.ContainsFunc(args, func(e typed.Expr) bool { return !a.ordered(e.SortOf()) }) {
			return
		}
		e := rewrite(formula, func(e typed.Expr) typed.Expr {
			if ref, ok := e.(*typed.VarRef); ok {
				return args[slices.Index(vars, ref.Var)]
			}
			return nil
		})
		if prim, ok := e.(*typed.Prim); ok && prim.Op.IsComparison() {
			e = a.variableFirst(prim.Op, prim.Args)
		}
		a.add(e)
	})
}

// runs reports whether a formula is code that a guard may hold. A qualifier brings its own operators and literals.
func (a *atomizer) runs(formula typed.Expr, qualifier bool) bool {
	return !typed.Any(formula, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.VarRef:
			return !a.ordered(e.Sort) && (!qualifier || e.Sort.Kind != typed.VarKind)
		case *typed.Prim:
			return !qualifier && !a.allows(a.hole, e.Op)
		case *typed.IntLit, *typed.BoolLit, *typed.StringLit:
			listed := slices.ContainsFunc(a.literals(holeIn(a.hole, e.SortOf())), func(lit typed.Expr) bool { return typed.SameLiteral(lit, e) })
			return !qualifier && !listed && (a.hole.Using != nil || !a.Dialect.Primitives)
		}
		return true
	})
}

// negation returns the opposite of a condition, or nil if that cannot be written.
func (v *vocabulary) negation(h *typed.Hole, e typed.Expr) typed.Expr {
	if prim, ok := e.(*typed.Prim); ok && prim.Op.IsComparison() {
		if op := prim.Op.Opposite(); v.writes(h, op) {
			return operation(op, prim.Args...)
		} else if v.writes(h, op.Mirror()) {
			return operation(op.Mirror(), prim.Args[1], prim.Args[0])
		}
	}
	if v.writes(h, syntax.Not) {
		return operation(syntax.Not, e)
	}
	return nil
}
