package eval

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A contract is what a monitor has to test in order to know that a value has a
// type. The nil contract asks for nothing.
//
// A constructor's fields are tested when it is applied, with nothing known of
// the datatype's parameters. So the contract of a datatype asks only for what
// its arguments add, and `List int` or a search tree costs nothing to pass on.
type contract struct {
	typ *typed.Type
	setting
	first     *contract    // if not nil, one that is tested before this
	conjuncts []typed.Expr // of typ's own refinement

	inside bool        // there is something to test in the value's parts or calls
	args   []*contract // of a datatype
	preds  *scope      // gives a function to each predicate of a datatype whose argument is known
}

// invariants is the contract of a value that the program has not built: each
// constructor in it has fields of the right types.
var invariants = &contract{inside: true}

// A setting gives a meaning to the variables of a type.
type setting struct {
	scope    *scope
	instance *contract // if the type is written in a field, that of the datatype
}

func (s setting) bind(t *typed.Type, v Value) setting { return setting{s.scope.bind(t, v), s.instance} }

// A conjunct is a part of a refinement, with the abstract refinements in it.
type conjunct struct {
	formula    typed.Expr
	predicates []*typed.Var
}

func (mon *monitor) split(formula typed.Expr) []conjunct {
	conjuncts, ok := mon.conjuncts[formula]
	if ok || formula == nil {
		return conjuncts
	}
	for _, part := range typed.Conjuncts(formula) {
		c := conjunct{formula: part}
		typed.Walk(part, func(e typed.Expr) bool {
			if ref, ok := e.(*typed.VarRef); ok && mon.predicates[ref.Var] {
				c.predicates = append(c.predicates, ref.Var)
			}
			return true
		})
		conjuncts = append(conjuncts, c)
	}
	mon.conjuncts[formula] = conjuncts
	return conjuncts
}

// worthTesting reports whether c can be evaluated in s, and was not when the
// value was built.
func (s setting) worthTesting(c conjunct) bool {
	unknown := func(p *typed.Var) bool { return s.scope.bound(p) == nil }
	return (s.instance == nil || c.predicates != nil) && !slices.ContainsFunc(c.predicates, unknown)
}

// contract returns that of t in s.
func (m *Machine) contract(t *typed.Type, s setting) *contract {
	c := contract{typ: t, setting: s}
	for _, part := range m.monitor.split(t.Where) {
		if s.worthTesting(part) {
			c.conjuncts = append(c.conjuncts, part.formula)
		}
	}
	switch {
	case t.Sort.Kind == typed.VarKind && s.instance != nil:
		if i := slices.Index(s.instance.typ.Sort.Data.TypeVars, t.Sort.Var); i >= 0 {
			c.first = s.instance.args[i]
		}
	case t.Sort.Kind == typed.FuncKind || t.Sort.IsTuple():
		c.inside = slices.ContainsFunc(t.Args, func(arg *typed.Type) bool { return m.contract(arg, s) != nil })
	case t.Sort.Kind == typed.DataKind || t.Sort.Kind == typed.SetKind:
		m.instantiate(&c)
	}
	if c.conjuncts == nil && !c.inside {
		return c.first
	}
	kept := c // so that a contract which asks for nothing is not allocated
	return &kept
}

// instantiate works out the arguments of a datatype's contract.
func (m *Machine) instantiate(c *contract) {
	c.args = make([]*contract, len(c.typ.Args))
	for i, arg := range c.typ.Args {
		c.args[i] = m.contract(arg, c.setting)
		c.inside = c.inside || c.args[i] != nil
	}
	for i, pred := range c.typ.Preds {
		x := c.typ.Sort.Data.PredVars[i]
		if fn := m.knownPredicate(pred, x.Sort, c.setting); fn != nil {
			c.preds, c.inside = c.preds.with(x, fn), true
		}
	}
}

// knownPredicate returns pred as a function, or nil if it is not worth testing.
// One that is left out may have been inferred, so it is not taken to be true.
func (m *Machine) knownPredicate(pred *typed.Pred, sort *typed.Sort, s setting) Value {
	if pred == nil || sort.Kind != typed.FuncKind {
		return nil
	}
	if !slices.ContainsFunc(m.monitor.split(pred.Body), s.worthTesting) {
		return nil
	}
	if other := pred.PassedOn(); other != nil {
		return s.scope.bound(other)
	}
	return m.predicate(pred, sort, 0, s.scope)
}

// fields returns the types of the fields of one of c's constructors, and the
// setting of the first.
func (c *contract) fields(ctor *typed.Ctor) ([]*typed.Type, setting) {
	switch {
	case c == invariants:
		return ctor.Fields, setting{}
	case c.typ.Sort.IsTuple():
		return c.typ.Args, c.setting
	}
	return ctor.Fields, setting{c.preds, c}
}

// fieldOf returns the contract for a field of the type t in a value under c.
func (m *Machine) fieldOf(c *contract, t *typed.Type, s setting) *contract {
	field := m.contract(t, s)
	switch {
	case c != invariants:
		return field
	case field == nil:
		return invariants
	}
	field.first = invariants
	return field
}

// parameterOf returns the contract for the arguments of a function under c.
func (m *Machine) parameterOf(c *contract) *contract {
	if c == invariants {
		return nil
	}
	return m.contract(c.typ.Args[0], c.setting)
}

// resultOf returns the contract for what a function under c makes of arg.
func (m *Machine) resultOf(c *contract, arg Value) *contract {
	if c == invariants {
		return c
	}
	return m.contract(c.typ.Args[1], c.bind(c.typ.Args[0], arg))
}
