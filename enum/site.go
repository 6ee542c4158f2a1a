package enum

import "yilsynth/internal/point"

// A site is one point of a task: the values of the variables at the hole, and
// the test that the hole's value must pass.
type site struct {
	input   *point.Input
	vars    []point.Value
	accepts func(point.Value) bool
	final   bool // accepts is the input's own
	size    int

	// recur, if set, runs a recursive call, which is otherwise known by its type.
	recur func(args []point.Value) point.Value

	values  map[*term]point.Value
	matched map[*split]point.Value
	bound   map[*op]point.Value // the parameters of the lambdas being run
}

// value evaluates a term. The result is undefined if a precondition fails.
func (s *site) value(e *term) point.Value {
	if e.open || len(e.args) == 0 && e.op.kind != callOp {
		return s.evaluate(e, 0)
	}
	v, known := s.values[e]
	if !known {
		if v = s.evaluate(e, 0); s.values == nil {
			s.values = map[*term]point.Value{}
		}
		s.values[e] = v
	}
	return v
}

func (s *site) evaluate(e *term, depth int) point.Value {
	args, ok := s.arguments(e)
	if !ok {
		return args[0]
	}
	return e.op.apply(s, args, depth)
}

// arguments evaluates those of a term. If one is undefined, it comes first.
func (s *site) arguments(e *term) ([]point.Value, bool) {
	args := make([]point.Value, len(e.args))
	for i, arg := range e.args {
		if args[i] = s.value(arg); !args[i].Defined() {
			return args[i:], false
		}
	}
	return args, true
}

// opened returns the value that a match looks at, with its constructor.
func (s *site) opened(m *split) point.Value {
	if m.subject.op.kind == variableOp {
		return s.vars[m.subject.op.index].Opened()
	}
	v, known := s.matched[m]
	if !known {
		if v = s.evaluate(m.subject, 1).Opened(); s.matched == nil {
			s.matched = map[*split]point.Value{}
		}
		s.matched[m] = v
	}
	return v
}

// mayCall reports whether a call's arguments are defined and, if it is
// recursive, smaller. It does not invent a result.
func (s *site) mayCall(call *term) bool {
	args, ok := s.arguments(call)
	return ok && (call.op.orders == nil || call.op.orders(s, args) != 0)
}

// orders returns the orders in which all the recursive calls in e decrease.
func (s *site) orders(e *term) point.Orders {
	orders := point.AnyOrder
	e.walk(func(part *term) bool {
		if part.op.orders != nil && !part.open {
			if args, ok := s.arguments(part); ok {
				orders &= part.op.orders(s, args)
			}
		}
		return part.recursive
	})
	return orders
}
