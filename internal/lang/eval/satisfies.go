package eval

import (
	"context"
	"slices"

	"yilsynth/internal/lang/typed"
)

// A scope is a persistent chain of bindings that ends in an Env. A type's
// arguments are written in one scope and used in another, that of a
// constructor's fields, so they travel as closures.
type scope struct {
	outer *scope
	env   Env

	name  *typed.Var // bound to value
	value Value

	instance *closedType // a datatype, whose type variables and predicates are bound to its arguments
}

// A closedType is a type with the scope that it was written in.
type closedType struct {
	*typed.Type
	scope *scope
}

func (s *scope) with(x *typed.Var, v Value) *scope { return &scope{outer: s, name: x, value: v} }

// bind is Env.Bind for a scope.
func (s *scope) bind(t *typed.Type, v Value) *scope {
	eachBinding(t, v, func(x *typed.Var, v Value) { s = s.with(x, v) })
	return s
}

// bound returns the value that `with` or an Env has given to x, or nil.
func (s *scope) bound(x *typed.Var) Value {
	for ; s != nil; s = s.outer {
		if s.name == x {
			return s.value
		}
		if v, ok := s.env[x]; ok {
			return v
		}
	}
	return nil
}

// lookup returns the value of x, or nil.
func (m *Machine) lookup(s *scope, x *typed.Var) Value {
	for ; s != nil; s = s.outer {
		if s.name == x {
			return s.value
		}
		if v, ok := s.env[x]; ok {
			return v
		}
		if t := s.instance; t != nil {
			if i := slices.Index(t.Sort.Data.PredVars, x); i >= 0 {
				return m.predicate(t.Preds[i], x.Sort, 0, t.scope)
			}
		}
	}
	return nil
}

// predicate returns pred, which has had its first given arguments, as a
// function of the sort that remains. A nil pred is always true.
func (m *Machine) predicate(pred *typed.Pred, sort *typed.Sort, given int, s *scope) Value {
	if sort.Kind != typed.FuncKind && pred == nil {
		return Bool(true)
	} else if sort.Kind != typed.FuncKind {
		v, _ := m.evalIn(context.Background(), pred.Body, s) // nil if it has no value
		return v
	}
	return NewFunc(func(ctx context.Context, arg Value) (Value, error) {
		s := s
		if pred != nil {
			s = s.with(pred.Params[given], arg)
		}
		switch rest := sort.Args[1]; {
		case rest.Kind == typed.FuncKind:
			return m.predicate(pred, rest, given+1, s), nil
		case pred == nil:
			return Bool(true), nil
		}
		return m.evalIn(ctx, pred.Body, s)
	})
}

// argument returns what t stands for, if it is a datatype's type variable.
func (t closedType) argument() (closedType, bool) {
	if t.Sort.Kind != typed.VarKind {
		return closedType{}, false
	}
	for s := t.scope; s != nil; s = s.outer {
		if data := s.instance; data != nil {
			if i := slices.Index(data.Sort.Data.TypeVars, t.Sort.Var); i >= 0 {
				return data.arg(i), true
			}
		}
	}
	return closedType{}, false
}

// arg returns a type argument. A bare variable is looked through at once, so
// that the elements of a long list are not a chain of lookups away from their type.
func (t closedType) arg(i int) closedType {
	arg := closedType{t.Args[i], t.scope}
	if arg.Where == nil {
		if outer, ok := arg.argument(); ok {
			return outer
		}
	}
	return arg
}

// fields returns the types of the fields of one of t's constructors, and the
// scope of the first.
func (t closedType) fields(ctor *typed.Ctor) ([]*typed.Type, *scope) {
	if t.Sort.IsTuple() {
		return t.Args, t.scope
	}
	if outer := t.sameInstance(); outer != nil {
		return ctor.Fields, outer
	}
	return ctor.Fields, &scope{instance: &t}
}

// sameInstance returns the scope of the datatype that t is a field of, if t
// only passes on that datatype's own arguments, as the tail of a list does.
func (t closedType) sameInstance() *scope {
	s, data := t.scope, t.Sort.Data
	for s.outer != nil {
		s = s.outer
	}
	if s.instance == nil || s.instance.Sort.Data != data || len(data.PredVars) > 0 {
		return nil
	}
	for i, arg := range t.Args {
		if arg.Where != nil || arg.Sort.Var != data.TypeVars[i] {
			return nil
		}
	}
	return s
}

// A claim is that a value has a type.
type claim struct {
	value Value
	closedType
}

// Satisfies reports whether v has the type t, whose free variables env gives
// values to. It looks at every refinement: of v, of its fields and of its type
// arguments. Of a function it can tell nothing, and takes it on trust.
func (m *Machine) Satisfies(ctx context.Context, v Value, t *typed.Type, env Env) (bool, error) {
	return m.satisfies(ctx, claim{v, closedType{t, &scope{env: env}}})
}

func (m *Machine) satisfies(ctx context.Context, whole claim) (bool, error) {
	defer m.begin()()
	// A refinement may count on those of the parts, so it waits for them.
	type job struct {
		claim
		opened bool
	}
	where := &proc{span: whole.Span}
	for todo := []job{{claim: whole}}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if next.opened {
			if ok, err := m.holds(ctx, next.Where, next.scope.bind(next.Type, next.value)); !ok {
				return false, err
			}
			continue
		}
		if err := m.spend(ctx, 1, where); err != nil {
			return false, err
		}
		if next.Where != nil {
			todo = append(todo, job{next.claim, true})
		}
		for _, part := range slices.Backward(next.parts()) {
			todo = append(todo, job{claim: part})
		}
	}
	return true, nil
}

// parts returns what c claims besides its own refinement.
func (c claim) parts() []claim {
	if arg, ok := c.argument(); ok {
		return []claim{{c.value, arg}}
	}
	var parts []claim
	switch c.Sort.Kind {
	case typed.SetKind:
		for _, elem := range c.value.(*Set).elems {
			parts = append(parts, claim{elem, c.arg(0)})
		}
	case typed.DataKind:
		data := c.value.(*Data)
		fields, s := c.fields(data.Ctor)
		for i, field := range fields {
			parts = append(parts, claim{data.Fields[i], closedType{field, s}})
			s = s.bind(field, data.Fields[i])
		}
	}
	return parts
}
