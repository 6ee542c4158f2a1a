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
	shorthandOp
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
	own    []string                 // a call of the task's own function: the names of the parameters for args
	stands *term                    // shorthandOp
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
	short     *op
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
	if e := t.ops[head.ID].stands; e != nil {
		return e
	}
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
	o := t.ops[head.ID]
	return o.orders != nil || o.stands != nil && o.stands.recursive || slices.ContainsFunc(args, func(arg *entry) bool { return t.recursive(arg.Op, arg.Args) })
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
}

func (t *task) split(subject *term) *split {
	if m, ok := t.splits[subject]; ok {
		return m
	}
	m := &split{id: len(t.splits), subject: subject}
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
