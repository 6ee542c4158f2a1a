package enum

import (
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// An opKind is the form of a term's head.
type opKind int

const (
	variableOp  opKind = iota // a variable in scope at the hole
	fieldOp                   // a variable that a match binds
	parameterOp               // a variable that a lambda binds
	literalOp
	operatorOp
	constructorOp
	callOp
	lambdaOp
	conditionalOp // only where no tree can be learnt: in a lambda, or in a guess
)

// An op is the head of a term, at one instance of its type.
type op struct {
	id     int
	kind   opKind
	args   []*sort
	result *sort
	cost   int

	// apply gives the result at a site, with its constructors known to depth.
	apply func(s *site, args []point.Value, depth int) point.Value
	// admits, if set, tests the last of some first arguments.
	admits func(s *site, prefix []point.Value) bool

	name     string      // of a variable or a function
	declared *typed.Type // callOp: the callee's result, if it is a top-level function
	literal  syntax.Expr // literalOp
	operator syntax.Op   // operatorOp, or a callOp that is known to be that comparison
	ctor     *typed.Ctor // constructorOp, fieldOp
	split    *split      // fieldOp
	index    int         // variableOp, fieldOp
	params   []*op       // lambdaOp
	body     *term       // lambdaOp

	passed []passing                // callOp: the arguments that are not among args
	alias  func(args []*term) *term // if set, the op is short for the term that this gives

	// orders is set on a recursive call, and tells how it decreases.
	orders func(s *site, args []point.Value) point.Orders
}

func (t *task) newOp(o op) *op {
	o.id, o.cost = len(t.ops), max(o.cost, 1)
	t.ops = append(t.ops, &o)
	return &o
}

// A term is an expression without matches. A task has one copy of each.
type term struct {
	id   int
	op   *op
	args []*term
	size int

	open      bool // it mentions a lambda's parameter, so its value is not remembered
	recursive bool
	truth     truth
}

// truth is where a boolean term is known to hold and to fail.
type truth struct{ holds, fails, known guard.Set }

func (t *task) term(head *op, args ...*term) *term {
	key := point.Mix(0, uint64(head.id))
	for _, arg := range args {
		key = point.Mix(key, uint64(arg.id))
	}
	if known, ok := t.terms[key]; ok {
		return known
	}
	e := &term{id: len(t.terms), op: head, args: slices.Clone(args), size: head.cost}
	e.open, e.recursive = head.kind == parameterOp, head.orders != nil || head.kind == lambdaOp && head.body.recursive
	for _, arg := range args {
		e.size, e.open, e.recursive = e.size+arg.size, e.open || arg.open, e.recursive || arg.recursive
	}
	t.terms[key] = e
	return e
}

// An entry is a term of a bank, which knows only that bank's few points.
type entry = bank.Term[point.Value]

// adopt returns the term for an application in a bank.
func (t *task) adopt(head *bank.Op[point.Value], args []*entry) *term {
	terms := make([]*term, len(args))
	for i, arg := range args {
		terms[i] = t.adopt(arg.Op, arg.Args)
	}
	if alias := t.ops[head.ID].alias; alias != nil {
		return alias(terms)
	}
	return t.term(t.ops[head.ID], terms...)
}

// recursive reports whether an application in a bank makes a recursive call.
func (t *task) recursive(head *bank.Op[point.Value], args []*entry) bool {
	return t.ops[head.ID].orders != nil || slices.ContainsFunc(args, func(arg *entry) bool { return t.recursive(arg.Op, arg.Args) })
}

// walk visits e and, where visit returns true, its parts and a lambda's body.
func (e *term) walk(visit func(*term) bool) {
	if !visit(e) {
		return
	}
	for _, arg := range e.args {
		arg.walk(visit)
	}
	if e.op.kind == lambdaOp {
		e.op.body.walk(visit)
	}
}

// fingerprint identifies a term across tasks for one hole.
func (e *term) fingerprint() uint64 {
	hash := point.Mix(uint64(e.op.kind), uint64(e.op.index)<<8+uint64(e.op.operator))
	for _, c := range []byte(e.op.name) {
		hash = point.Mix(hash, uint64(c))
	}
	if e.op.kind == fieldOp {
		hash = point.Mix(hash, e.op.split.subject.fingerprint())
	}
	if e.op.ctor != nil {
		hash = point.Mix(hash, uint64(e.op.ctor.Index))
	}
	for _, arg := range e.args {
		hash = point.Mix(hash, arg.fingerprint())
	}
	return hash
}

func (e *term) hasVariable() bool {
	return e.op.kind <= parameterOp || slices.ContainsFunc(e.args, (*term).hasVariable)
}

// A split is a match on a term.
type split struct {
	id      int
	subject *term
	fields  [][]*op // for each constructor
	rebuilt map[*typed.Ctor]*op
}

func (t *task) split(subject *term) *split {
	if m, ok := t.splits[subject]; ok {
		return m
	}
	m := &split{id: len(t.splits), subject: subject, rebuilt: map[*typed.Ctor]*op{}}
	t.splits[subject] = m
	data := subject.op.result.Sort
	for _, ctor := range data.Data.Ctors {
		var fields []*op
		for i, field := range fieldSorts(ctor, data) {
			fields = append(fields, t.newOp(op{
				kind: fieldOp, result: t.sortOf(field), split: m, ctor: ctor, index: i,
				apply: func(s *site, _ []point.Value, _ int) point.Value {
					if v := s.opened(m); v.Ctor() == ctor {
						return v.Field(i)
					} else if v.Impossible() {
						return v
					}
					return point.Value{}
				},
			}))
		}
		m.fields = append(m.fields, fields)
	}
	return m
}

// rebuilt returns a matched value written as its pattern. The two are equal,
// but only the pattern's type says what the match has shown of the elements. It
// costs little more than a variable.
func (t *task) rebuilt(m *split, ctor *typed.Ctor) *op {
	if m.rebuilt[ctor] == nil {
		var fields []*term
		for _, field := range m.fields[ctor.Index] {
			fields = append(fields, t.term(field))
		}
		m.rebuilt[ctor] = t.shorthand(t.construction(ctor, m.subject.op.result, fields))
	}
	return m.rebuilt[ctor]
}

func (t *task) construction(ctor *typed.Ctor, s *sort, fields []*term) *term {
	ops := t.productions(s)
	return t.term(ops[slices.IndexFunc(ops, func(o *op) bool { return o.ctor == ctor })], fields...)
}

func (t *task) shorthand(pattern *term) *op {
	return t.newOp(op{
		kind: fieldOp, result: pattern.op.result, cost: 2, alias: func([]*term) *term { return pattern },
		apply: func(s *site, _ []point.Value, _ int) point.Value { return s.value(pattern) },
	})
}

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
