package enum

import (
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// productions returns the heads that a term of a sort can have in any view.
// They are found only when a sort is first asked for, so a component whose
// result cannot lead to the goal is never tried.
func (t *task) productions(s *sort) []*op {
	if s.asked {
		return s.ops
	}
	s.asked = true
	for _, o := range slices.Concat(t.literals, t.variables) {
		if o.result == s {
			s.ops = append(s.ops, o)
		}
	}
	if s.Kind == typed.DataKind {
		for _, ctor := range s.Data.Ctors {
			if !ctor.Hidden {
				s.ops = append(s.ops, t.constructor(ctor, s))
			}
		}
	}
	s.ops = append(s.ops, t.operatorsOf(s)...)
	for _, c := range t.components {
		s.ops = append(s.ops, t.instances(c, s)...)
	}
	return s.ops
}

func (t *task) sortsOf(sorts []*typed.Sort) []*sort {
	interned := make([]*sort, len(sorts))
	for i, s := range sorts {
		interned[i] = t.sortOf(s)
	}
	return interned
}

func (t *task) constructor(decl *typed.Ctor, s *sort) *op {
	ctor := t.compiler.Constructor(decl)
	o := op{
		kind: constructorOp, ctor: decl, args: t.sortsOf(fieldSorts(decl, s.Sort)), result: s,
		apply: func(s *site, args []point.Value, _ int) point.Value { return ctor.Build(s.input.World, args) },
	}
	if ctor.Refined() {
		o.admits = func(s *site, prefix []point.Value) bool { return ctor.Admits(s.input.World, prefix) }
	}
	return t.newOp(o)
}

// instances returns the ways to call a component for a result of a sort.
func (t *task) instances(c component, s *sort) []*op {
	in, ok := newInstance(c.typeVars).unify(c.result, s.Sort)
	if !ok {
		return nil
	}
	var ops []*op
	for _, in := range t.complete(in, c.params) {
		o := c.template
		o.kind, o.name, o.result = callOp, c.name, s
		for _, param := range c.params {
			o.args = append(o.args, t.sortOf(in.apply(param)))
		}
		if o.operator != syntax.NoOp && !t.comparable(o.args[0]) {
			continue
		}
		if slices.ContainsFunc(o.args, func(arg *sort) bool { return !arg.known && arg.Kind != typed.FuncKind }) && (!s.known || !t.plausible(in, nil)) {
			continue
		}
		if orders, apply := o.orders, o.apply; orders != nil {
			o.apply = func(s *site, args []point.Value, depth int) point.Value {
				if orders(s, args)&t.orders == 0 {
					return point.Value{}
				}
				return apply(s, args, depth)
			}
		}
		ops = append(ops, t.newOp(o))
	}
	return ops
}

// comparable reports whether comparing two values of a sort can tell the
// checker anything that the goal cares about.
func (t *task) comparable(s *sort) bool {
	switch s.Kind {
	case typed.IntKind:
		return true
	case typed.VarKind:
		return s.Var.Comparable || t.spec.examples || t.synquid()
	case typed.DataKind:
		return slices.ContainsFunc(t.spec.equated, s.Equal)
	}
	return false
}

func (t *task) operatorsOf(s *sort) []*op {
	var ops []*op
	add := func(operator syntax.Op, args ...*sort) {
		if t.allowed(operator) || operator == syntax.Neg && t.allowed(syntax.Sub) {
			ops = append(ops, t.operator(operator, s, args...))
		}
	}
	switch s.Kind {
	case typed.IntKind:
		if t.counts && t.hole.Using == nil {
			if !t.spec.calculates {
				return nil
			}
			return []*op{t.step(syntax.Sub), t.step(syntax.Add)}
		}
		for _, operator := range []syntax.Op{syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod} {
			add(operator, s, s)
		}
		add(syntax.Neg, s)
	case typed.BoolKind:
		for _, operand := range t.sorts {
			if !operand.known || !t.comparable(operand) {
				continue
			}
			for _, operator := range []syntax.Op{syntax.Eq, syntax.Le, syntax.Lt, syntax.Ne, syntax.Ge, syntax.Gt} {
				if (operator != syntax.Ge && operator != syntax.Gt) || !t.allowed(mirror(operator)) {
					add(operator, operand, operand)
				}
			}
		}
		add(syntax.Not, s)
		for _, operator := range []syntax.Op{syntax.And, syntax.Or, syntax.Implies, syntax.Eq, syntax.Ne} {
			add(operator, s, s)
		}
	}
	return ops
}

// operator returns the one op for an operator on these sorts. Arithmetic that
// the specification does not mention is rarely the way to meet it.
func (t *task) operator(operator syntax.Op, result *sort, args ...*sort) *op {
	if i := slices.IndexFunc(t.ops, func(o *op) bool {
		return o.kind == operatorOp && o.operator == operator && slices.Equal(o.args, args)
	}); i >= 0 {
		return t.ops[i]
	}
	o := op{
		kind: operatorOp, operator: operator, args: args, result: result,
		apply: func(_ *site, args []point.Value, _ int) point.Value { return point.Operate(operator, args) },
	}
	if mentioned := t.spec.operators; t.hole.Using == nil {
		switch {
		case operator == syntax.Mul && !mentioned[syntax.Mul] && !t.spec.examples,
			(operator == syntax.Div || operator == syntax.Mod) && !mentioned[syntax.Div] && !mentioned[syntax.Mod]:
			o.cost = 3
		}
	}
	return t.newOp(o)
}

// step returns the op that adds one to its argument, or takes one from it.
func (t *task) step(operator syntax.Op) *op {
	integer, one := t.sortOf(typed.Int), t.term(t.intLiteral(1, 1))
	return t.newOp(op{
		kind: operatorOp, args: []*sort{integer}, result: integer, cost: 2,
		alias: func(args []*term) *term { return t.term(t.operator(operator, integer, integer, integer), args[0], one) },
		apply: func(_ *site, args []point.Value, _ int) point.Value {
			return point.Operate(operator, []point.Value{args[0], point.Int(1)})
		},
	})
}

func (t *task) conditional(s *sort) *op {
	if s.choice == nil {
		s.choice = t.newOp(op{
			kind: conditionalOp, args: []*sort{t.sortOf(typed.Bool), s, s}, result: s,
			apply: func(_ *site, args []point.Value, _ int) point.Value {
				if args[0].True() {
					return args[1]
				}
				return args[2]
			},
		})
	}
	return s.choice
}

// mirror returns the comparison that holds with the operands swapped.
func mirror(comparison syntax.Op) syntax.Op {
	switch comparison {
	case syntax.Lt:
		return syntax.Gt
	case syntax.Le:
		return syntax.Ge
	case syntax.Gt:
		return syntax.Lt
	case syntax.Ge:
		return syntax.Le
	}
	return comparison
}

// opposite returns the comparison that holds exactly when this one does not.
func opposite(comparison syntax.Op) syntax.Op {
	switch comparison {
	case syntax.Eq:
		return syntax.Ne
	case syntax.Ne:
		return syntax.Eq
	case syntax.Lt:
		return syntax.Ge
	case syntax.Le:
		return syntax.Gt
	case syntax.Gt:
		return syntax.Le
	case syntax.Ge:
		return syntax.Lt
	}
	return syntax.NoOp
}

func commutes(operator syntax.Op) bool {
	switch operator {
	case syntax.Add, syntax.Mul, syntax.Eq, syntax.Ne, syntax.And, syntax.Or:
		return true
	}
	return false
}
