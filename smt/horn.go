package smt

// #include <stdlib.h>
// #include <z3.h>
import "C"

import (
	"context"
	"unsafe"

	"yilsynth/internal/lang/logic"
)

// Invariants asks Z3's engine for Horn clauses to define the uninterpreted
// predicates of some clauses, so that the clauses hold for all values of their
// variables. Each head is a predicate applied to distinct variables. With Sat,
// the result has a formula over those variables for each head, which the caller
// should check. Unsat means that no predicates will do.
func (c *Context) Invariants(ctx context.Context, b *logic.Builder, opts Options, clauses, heads []*logic.Term) ([]*logic.Term, Result) {
	opts.horn, opts.Linear = true, false
	s := c.NewSolver(b, opts)
	defer s.Close()
	var bodies []*logic.Term
	result := s.ask(ctx, clauses, nil, func(r Result) {
		if r == Sat {
			bodies = s.mirror.readDefinitions(b, heads)
		}
	})
	return bodies, result
}

func (m *mirror) makeHornSolver() {
	name := C.CString("horn")
	defer C.free(unsafe.Pointer(name))
	tactic := C.Z3_mk_tactic(m.z, name)
	m.must()
	C.Z3_tactic_inc_ref(m.z, tactic)
	defer C.Z3_tactic_dec_ref(m.z, tactic)
	m.solver = C.Z3_mk_solver_from_tactic(m.z, tactic)
	m.must()
	C.Z3_solver_inc_ref(m.z, m.solver)
}

// forAll translates formulas with their variables bound.
func (m *mirror) forAll(formulas []*logic.Term) []ast {
	closed := m.translate(formulas)
	for i, p := range formulas {
		var bound []C.Z3_app
		for _, x := range m.translate(logic.Vars(p)) {
			bound = append(bound, C.Z3_to_app(m.z, x))
		}
		if bound != nil {
			closed[i] = m.hold(C.Z3_mk_forall_const(m.z, 0, C.uint(len(bound)), &bound[0], 0, nil, closed[i]))
		}
	}
	return closed
}

func (m *mirror) readDefinitions(b *logic.Builder, heads []*logic.Term) []*logic.Term {
	r := modelReader{mirror: m, b: b, values: map[ast]*logic.Term{}}
	bodies := make([]*logic.Term, len(heads))
	for i, head := range m.translate(heads) {
		for _, x := range heads[i].Args {
			r.values[m.terms[x]] = x
		}
		bodies[i] = r.formula(r.evaluate(head, false))
	}
	return bodies
}

// formula reads back a term of linear arithmetic over the variables in r.values.
func (r *modelReader) formula(a ast) *logic.Term {
	if r.values[a] != nil {
		return r.values[a]
	}
	switch C.Z3_get_ast_kind(r.z, a) {
	case C.Z3_NUMERAL_AST:
		r.values[a] = r.b.BigInt(r.integer(a))
	case C.Z3_APP_AST:
		app := C.Z3_to_app(r.z, a)
		var args []*logic.Term
		for i := range C.Z3_get_app_num_args(r.z, app) {
			args = append(args, r.formula(C.Z3_get_app_arg(r.z, app, i)))
		}
		r.values[a] = r.operation(C.Z3_get_decl_kind(r.z, C.Z3_get_app_decl(r.z, app)), args)
	}
	if r.values[a] == nil {
		panic(failure("an invariant lies outside linear arithmetic"))
	}
	return r.values[a]
}

func (r *modelReader) operation(kind C.Z3_decl_kind, args []*logic.Term) *logic.Term {
	b := r.b
	switch kind {
	case C.Z3_OP_TRUE, C.Z3_OP_AND:
		return b.And(args...)
	case C.Z3_OP_FALSE, C.Z3_OP_OR:
		return b.Or(args...)
	case C.Z3_OP_NOT:
		return b.Not(args[0])
	case C.Z3_OP_ITE:
		return b.Ite(args[0], args[1], args[2])
	case C.Z3_OP_ADD:
		return b.Add(args...)
	case C.Z3_OP_UMINUS:
		return b.Neg(args[0])
	}
	binary := map[C.Z3_decl_kind]func(x, y *logic.Term) *logic.Term{
		C.Z3_OP_EQ: b.Eq, C.Z3_OP_IMPLIES: b.Implies, C.Z3_OP_LE: b.Le, C.Z3_OP_GE: b.Ge, C.Z3_OP_LT: b.Lt, C.Z3_OP_GT: b.Gt,
		C.Z3_OP_SUB: b.Sub, C.Z3_OP_MUL: b.Mul, C.Z3_OP_IDIV: b.Div, C.Z3_OP_MOD: b.Mod,
	}[kind]
	if binary == nil || len(args) != 2 {
		return nil
	}
	return binary(args[0], args[1])
}
