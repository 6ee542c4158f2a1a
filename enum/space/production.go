package space

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// Productions returns the heads that a term of a sort can have on any path.
// They are found only when a sort is first asked for, so a component whose
// result cannot lead to the goal is never tried.
func (g *Grammar) Productions(s *Sort) []*Op {
	if s.asked {
		return s.ops
	}
	s.asked = true
	for _, o := range slices.Concat(g.Literals, g.Variables) {
		if o.Result == s {
			s.ops = append(s.ops, o)
		}
	}
	if s.Kind == typed.DataKind {
		for _, ctor := range s.Data.Ctors {
			if !ctor.Hidden {
				s.ops = append(s.ops, g.constructor(ctor, s))
			}
		}
	}
	s.ops = append(s.ops, g.operatorsOf(s)...)
	for _, c := range g.Components {
		s.ops = append(s.ops, g.instances(c, s)...)
	}
	return s.ops
}

func (g *Grammar) constructor(decl *typed.Ctor, s *Sort) *Op {
	ctor := g.Compiler.Constructor(decl)
	o := Op{
		Kind: ConstructorOp, Ctor: decl, Args: xslices.Map(decl.FieldSorts(s.Sort), g.SortOf), Result: s,
		apply: func(env *Env, args []point.Value, _ int) point.Value { return ctor.Build(env.Input.World, args) },
	}
	if ctor.Refined() {
		o.admits = func(env *Env, prefix []point.Value) bool { return ctor.Admits(env.Input.World, prefix) }
	}
	return g.newOp(o)
}

// instances returns the ways to call a component for a result of a sort.
func (g *Grammar) instances(c Component, s *Sort) []*Op {
	in, ok := NewInstance(c.typeVars).Unify(c.Result, s.Sort)
	if !ok {
		return nil
	}
	var ops []*Op
	for _, in := range g.complete(in, c.Params) {
		o := c.Template
		o.Kind, o.Name, o.Result = CallOp, c.Name, s
		for _, param := range c.Params {
			o.Args = append(o.Args, g.SortOf(in.Apply(param)))
		}
		if o.Operator != syntax.NoOp && !g.comparable(o.Args[0]) {
			continue
		}
		if slices.ContainsFunc(o.Args, func(arg *Sort) bool { return !arg.known && arg.Kind != typed.FuncKind }) && (!s.known || !g.plausible(in, nil)) {
			continue
		}
		if orders, apply := o.Orders, o.apply; orders != nil {
			o.apply = func(env *Env, args []point.Value, depth int) point.Value {
				if orders(env, args)&g.Orders == 0 {
					return point.Value{}
				}
				return apply(env, args, depth)
			}
		}
		ops = append(ops, g.newOp(o))
	}
	return ops
}

// comparable reports whether comparing two values of a sort can tell the
// checker anything that the goal cares about.
func (g *Grammar) comparable(s *Sort) bool {
	switch s.Kind {
	case typed.IntKind, typed.StringKind:
		return true
	case typed.VarKind:
		return s.Var.Comparable || g.Hints.Examples || g.Hints.ComparesElements || g.Dialect.ComparesAll
	case typed.DataKind:
		return slices.ContainsFunc(g.Hints.Equated, s.Equal)
	}
	return false
}

// ordered reports whether it may matter which of two comparable values comes first.
func (g *Grammar) ordered(s *Sort) bool {
	switch s.Kind {
	case typed.StringKind:
		return g.Hints.OrdersStrings || g.Hints.Examples
	case typed.DataKind:
		return g.Hints.OrdersData() || g.Hole.Using != nil
	}
	return true
}

func (g *Grammar) operatorsOf(s *Sort) []*Op {
	var ops []*Op
	add := func(operator syntax.Op, args ...*Sort) {
		if g.Allowed(operator) {
			ops = append(ops, g.operator(operator, s, args...))
		}
	}
	switch s.Kind {
	case typed.IntKind:
		return g.rules.Arithmetic.operations(g, s)
	case typed.BoolKind:
		for _, operand := range g.sorts {
			if !operand.known || !g.comparable(operand) {
				continue
			}
			for _, operator := range []syntax.Op{syntax.Eq, syntax.Le, syntax.Lt, syntax.Ne, syntax.Ge, syntax.Gt} {
				if operator != syntax.Eq && operator != syntax.Ne && !g.ordered(operand) {
					continue
				}
				if (operator != syntax.Ge && operator != syntax.Gt) || !g.Allowed(operator.Mirror()) {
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
func (g *Grammar) operator(operator syntax.Op, result *Sort, args ...*Sort) *Op {
	if i := slices.IndexFunc(g.Ops, func(o *Op) bool {
		return o.Kind == OperatorOp && o.Operator == operator && slices.Equal(o.Args, args)
	}); i >= 0 {
		return g.Ops[i]
	}
	o := Op{
		Kind: OperatorOp, Operator: operator, Args: args, Result: result,
		apply: func(_ *Env, args []point.Value, _ int) point.Value { return point.Operate(operator, args) },
	}
	if mentioned := g.Hints.Operators; g.Hole.Using == nil {
		switch {
		case operator == syntax.Mul && !mentioned[syntax.Mul] && !g.Hints.Examples,
			(operator == syntax.Div || operator == syntax.Mod) && !mentioned[syntax.Div] && !mentioned[syntax.Mod]:
			o.Cost = unmentionedCost
		}
	}
	return g.newOp(o)
}

func (g *Grammar) conditional(s *Sort) *Op {
	if s.choice == nil {
		s.choice = g.newOp(Op{
			Kind: ConditionalOp, Args: []*Sort{g.SortOf(typed.Bool), s, s}, Result: s,
			apply: func(_ *Env, args []point.Value, _ int) point.Value {
				if args[0].True() {
					return args[1]
				}
				return args[2]
			},
		})
	}
	return s.choice
}

// Commutes reports whether the operands may be swapped.
func Commutes(operator syntax.Op) bool {
	return slices.Contains([]syntax.Op{syntax.Add, syntax.Mul, syntax.Eq, syntax.Ne, syntax.And, syntax.Or}, operator)
}
