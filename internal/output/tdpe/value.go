package tdpe

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// A value is what the evaluator computes with: a scalar, *data, a *closure, a
// *continuation, a *thunk or, for something unknown, a *node.
type value interface{ isValue() }

// A scalar is a known integer, boolean or string.
type scalar struct{ eval.Value }

// A shared is a value that is reified once, in the block where it was made,
// so that using it in many places does not copy its code.
type shared struct {
	home   *block
	code   *node
	serial int // tells it from the other values of the attempt
}

// A data is a known constructor, whose fields may be unknown.
type data struct {
	shared
	ctor   *typed.Ctor
	fields []value
}

// A closure is a known function with fewer arguments than it takes.
type closure struct {
	shared
	fn   *typed.Func
	env  env
	args []value

	caller *activation // of its own recursive group, if it was mentioned in one
}

// A continuation is what a shift took: frames, and after them perhaps exit, a
// continuation of the residual program.
type continuation struct {
	shared
	frames *frame
	exit   *node
	sort   *typed.Sort
}

// A thunk is an argument passed by name.
type thunk struct {
	home  *block
	expr  typed.Expr
	env   env
	value value // once it has been forced
}

func (scalar) isValue()        {}
func (*data) isValue()         {}
func (*closure) isValue()      {}
func (*continuation) isValue() {}
func (*thunk) isValue()        {}
func (*node) isValue()         {}

// here returns the shared part of a value that is being made now.
func (s *specializer) here() shared {
	s.serials++
	return shared{home: s.block, serial: s.serials}
}

// An env is what an expression is evaluated in. It is persistent.
type env struct {
	vars   *binding
	types  *instance
	caller *activation // the innermost one of a top-level function
}

type binding struct {
	outer    *binding
	name     *typed.Var
	value    value
	typeVars []*typed.TypeVar // those that it is polymorphic in
}

// An instance gives sorts to type variables.
type instance struct {
	vars  []*typed.TypeVar
	sorts []*typed.Sort
}

// bind adds a variable, and offers its name to the residual program.
func (e env) bind(name *typed.Var, v value, typeVars []*typed.TypeVar) env {
	if n, ok := v.(*node); ok && n.name == "" {
		n.name = name.Name
	}
	e.vars = &binding{e.vars, name, v, typeVars}
	return e
}

func (e env) sort(s *typed.Sort) *typed.Sort {
	if e.types == nil {
		return s
	}
	return s.Subst(e.types.vars, e.types.sorts)
}

// instantiate adds type variables, with sorts that were written in another env.
func (e env) instantiate(vars []*typed.TypeVar, sorts []*typed.Sort, in env) env {
	if len(sorts) == 0 {
		return e
	}
	inst := &instance{slices.Clip(vars), xslices.Map(sorts, in.sort)}
	if e.types != nil {
		for i, v := range e.types.vars {
			if !slices.Contains(vars, v) {
				inst.vars, inst.sorts = append(inst.vars, v), append(inst.sorts, e.types.sorts[i])
			}
		}
	}
	e.types = inst
	return e
}

func (e env) lookup(ref *typed.VarRef) value {
	b := e.vars
	for b.name != ref.Var {
		b = b.outer
	}
	if len(ref.Inst) > 0 {
		switch v := b.value.(type) {
		case *closure:
			return &closure{shared{home: v.home, serial: v.serial}, v.fn, v.env.instantiate(b.typeVars, ref.Inst, e), v.args, v.caller}
		case *thunk:
			return &thunk{home: v.home, expr: v.expr, env: v.env.instantiate(b.typeVars, ref.Inst, e)}
		}
	}
	return b.value
}

// nameOf returns what a function is called in the source.
func nameOf(f *typed.Func) string {
	if f.Self != nil {
		return f.Self.Name
	}
	return f.Name
}

// sortPart returns an argument of a sort of the given kind. A nil sort is one
// that is not known, which only ever means less η-expansion.
func sortPart(s *typed.Sort, kind typed.Kind, i int) *typed.Sort {
	if s == nil || s.Kind != kind {
		return nil
	}
	return s.Args[i]
}

func domain(s *typed.Sort) *typed.Sort   { return sortPart(s, typed.FuncKind, 0) }
func codomain(s *typed.Sort) *typed.Sort { return sortPart(s, typed.FuncKind, 1) }

// resultAfter returns the sort of a function once it has had n arguments.
func resultAfter(s *typed.Sort, n int) *typed.Sort {
	for range n {
		s = codomain(s)
	}
	return s
}
