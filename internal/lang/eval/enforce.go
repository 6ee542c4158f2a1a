package eval

import (
	"context"
	"errors"
	"slices"

	"yilsynth/internal/lang/typed"
)

// A visit is a value that is being tested against a contract. A refinement may
// count on those of the parts, so they go first.
type visit struct {
	value    Value
	contract *contract

	begun   bool          // contract.first has been seen to
	next    int           // the part to test next
	fields  []*typed.Type // of data
	setting setting       // of the next field
}

// enforce tests v against c. It returns v with a guard on each function in it
// that c says something of.
func (m *Machine) enforce(ctx context.Context, v Value, c *contract, at site) (Value, error) {
	if c == nil {
		return v, nil
	}
	running := &proc{}
	if len(m.frames) > 0 && m.frames[len(m.frames)-1].proc != nil {
		running = m.frames[len(m.frames)-1].proc
	}
	for todo := append(make([]visit, 0, 4), visit{value: v, contract: c}); ; {
		top := &todo[len(todo)-1]
		if part, c := m.nextPart(top); c != nil {
			todo = append(todo, visit{value: part, contract: c})
			continue
		}
		if err := m.spend(ctx, 1, running); err != nil {
			return nil, err
		}
		if err := m.testConjuncts(ctx, top.value, top.contract, at); err != nil {
			return nil, err
		}
		v = guarded(top.value, top.contract, at)
		if todo = todo[:len(todo)-1]; len(todo) == 0 {
			return v, nil
		}
		todo[len(todo)-1].keep(v)
	}
}

// nextPart returns the next thing to test before the conjuncts of v's contract.
// The contract is nil if there is none.
func (m *Machine) nextPart(v *visit) (Value, *contract) {
	c := v.contract
	if !v.begun {
		if v.begun = true; c.first != nil {
			return v.value, c.first
		}
	}
	if !c.inside {
		return nil, nil
	}
	switch value := v.value.(type) {
	case *Set:
		if v.next < len(value.elems) && c != invariants {
			v.next++
			return value.elems[v.next-1], c.args[0]
		}
	case *Data:
		if v.next == 0 {
			v.fields, v.setting = c.fields(value.Ctor)
		}
		for v.next < len(v.fields) {
			t, part := v.fields[v.next], value.Fields[v.next]
			field := m.fieldOf(c, t, v.setting)
			v.next, v.setting = v.next+1, v.setting.bind(t, part)
			if field != nil {
				return part, field
			}
		}
	}
	return nil, nil
}

// keep puts what came of the last part in its place.
func (v *visit) keep(part Value) {
	data, ok := v.value.(*Data)
	switch {
	case v.next == 0:
		v.value = part
	case ok && data.Fields[v.next-1] != part:
		data = &Data{Ctor: data.Ctor, Fields: slices.Clone(data.Fields)}
		data.Fields[v.next-1], v.value = part, data
	}
}

func (m *Machine) testConjuncts(ctx context.Context, v Value, c *contract, at site) error {
	if c.conjuncts == nil {
		return nil
	}
	s := c.scope.bind(c.typ, v)
	for _, formula := range c.conjuncts {
		switch ok, err := m.holds(ctx, formula, s); {
		case endsRun(err):
			return err
		case err != nil:
			m.monitor.doubts++
		case !ok:
			return at.broken(v, c.typ, formula)
		}
	}
	return nil
}

// endsRun reports whether err says more than that a formula has no value.
func endsRun(err error) bool {
	if err == nil {
		return false
	}
	var e *Error
	return !errors.As(err, &e) || e.Reason == StepLimit || e.Reason == MemoryLimit
}

// A guard stands for a function, and tests its calls. It has a frame like any
// other function, so a continuation takes the test of the result with it, and a
// shift that drops the result drops the test.
//
// Whoever calls it is to blame for an argument that breaks the contract. For a
// result, or an argument that only the function itself refuses, the blame goes
// to the site where the function was given the type.
type guard struct {
	contract *contract
	site     site
}

var guardCode = []instr{
	{opcode: opCaptured}, {opcode: opLocal, n: 1}, {opcode: opTestPassed},
	{opcode: opCall, n: 1}, {opcode: opTestReturned}, {opcode: opReturn},
}

// guarded returns v, behind a guard if it is a function whose calls c speaks of.
func guarded(v Value, c *contract, at site) Value {
	fn, ok := v.(*Func)
	if !ok || !c.inside || c == invariants && fn.native == nil {
		return v
	}
	at.role, at.claimed = asFunction, at.claims()
	p := &proc{arity: 1, code: guardCode, guard: &guard{c, at}}
	if fn.proc != nil {
		// A recursion that passes a function on must not pile up guards.
		if g := fn.proc.guard; g != nil && g.contract.same(c) {
			return v
		}
		p.name, p.span = fn.proc.name, fn.proc.span
	}
	return &Func{proc: p, captured: []Value{fn}}
}

// same reports whether two contracts of functions are sure to ask for the same.
func (c *contract) same(d *contract) bool {
	if c.typ != d.typ || c.instance != d.instance {
		return false
	}
	return !c.typ.AnyFormula(func(e typed.Expr) bool {
		ref, ok := e.(*typed.VarRef)
		return ok && c.scope.bound(ref.Var) != d.scope.bound(ref.Var)
	})
}
