package smt

// #include <stdlib.h>
// #include <z3.h>
import "C"

import (
	"slices"
	"time"
	"unsafe"

	"yilsynth/internal/lang/logic"
)

type ast = C.Z3_ast

// A mirror is a Solver's image in one engine: a Z3 solver, and the terms
// translated so far.
type mirror struct {
	*engine
	settings settings
	solver   C.Z3_solver
	model    C.Z3_model // while one is being read
	sorts    map[logic.Sort]C.Z3_sort
	funcs    map[*logic.Func]C.Z3_func_decl
	terms    map[*logic.Term]ast
	held     []ast // one entry for each reference taken

	asserted []ast
	scopes   []int // where in asserted each of Z3's scopes starts
}

// settings are those of one Z3 solver.
type settings struct {
	steps    uint32
	seed     int
	simplex  bool // use the older of Z3's two solvers for arithmetic
	horn     bool
	opaque   bool          // treat a product of unknowns as one more unknown
	patience time.Duration // if not 0, a watchdog sooner than the solver's own
}

func newMirror(e *engine, opts settings) *mirror {
	m := &mirror{
		engine: e, settings: opts,
		sorts: map[logic.Sort]C.Z3_sort{},
		funcs: map[*logic.Func]C.Z3_func_decl{},
		terms: map[*logic.Term]ast{},
	}
	if opts.horn {
		m.makeHornSolver()
	} else {
		// The simple solver skips the tactics that cost Z3_mk_solver 10 ms a query.
		m.solver = C.Z3_mk_simple_solver(e.z)
		e.must()
		C.Z3_solver_inc_ref(e.z, m.solver)
	}
	e.mirrors[m] = true

	params := C.Z3_mk_params(e.z)
	e.must()
	C.Z3_params_inc_ref(e.z, params)
	defer C.Z3_params_dec_ref(e.z, params)
	C.Z3_params_set_bool(e.z, params, m.symbol("ctrl_c"), false) // Go cannot live with Z3's SIGINT handler
	C.Z3_params_set_uint(e.z, params, m.symbol("rlimit"), C.uint(opts.steps))
	if opts.seed != 0 {
		C.Z3_params_set_uint(e.z, params, m.symbol("random_seed"), C.uint(opts.seed))
	}
	if opts.simplex {
		const simplex = 2
		C.Z3_params_set_uint(e.z, params, m.symbol("arith.solver"), simplex)
		C.Z3_params_set_uint(e.z, params, m.symbol("relevancy"), 0)
	}
	if opts.opaque {
		C.Z3_params_set_bool(e.z, params, m.symbol("arith.nl"), false)
	}
	if opts.horn {
		// These transformations leave quantifiers in the answer.
		for _, name := range []string{"xform.inline_eager", "xform.inline_linear", "xform.slice"} {
			C.Z3_params_set_bool(e.z, params, m.symbol(name), false)
		}
	}
	C.Z3_solver_set_params(e.z, m.solver, params)
	e.must()
	return m
}

func (m *mirror) symbol(name string) C.Z3_symbol {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.Z3_mk_string_symbol(m.z, text)
}

// hold keeps what Z3 has just returned, which the next call might free.
func (m *mirror) hold(a ast) ast {
	m.must()
	C.Z3_inc_ref(m.z, a)
	m.held = append(m.held, a)
	return a
}

func (m *mirror) release() {
	m.dropModel()
	C.Z3_solver_dec_ref(m.z, m.solver)
	for _, a := range slices.Backward(m.held) {
		C.Z3_dec_ref(m.z, a)
	}
	delete(m.mirrors, m)
}

// sync makes Z3's assertions exactly want. What it shares with the last query
// gets a scope of its own, since the next query is likely to share it too.
func (m *mirror) sync(want []ast) {
	shared := 0
	for shared < min(len(want), len(m.asserted)) && want[shared] == m.asserted[shared] {
		shared++
	}
	depth := len(m.scopes)
	for len(m.asserted) > shared {
		depth--
		m.asserted = m.asserted[:m.scopes[depth]]
	}
	if depth < len(m.scopes) {
		C.Z3_solver_pop(m.z, m.solver, C.uint(len(m.scopes)-depth))
		m.must()
		m.scopes = m.scopes[:depth]
	}
	for _, end := range []int{shared, len(want)} {
		if end == len(m.asserted) {
			continue
		}
		C.Z3_solver_push(m.z, m.solver)
		m.must()
		m.scopes = append(m.scopes, len(m.asserted))
		for _, a := range want[len(m.asserted):end] {
			C.Z3_solver_assert(m.z, m.solver, a)
			m.must()
			m.asserted = append(m.asserted, a)
		}
	}
}

func (m *mirror) check(assumptions []ast) Result {
	answer := C.Z3_solver_check_assumptions(m.z, m.solver, C.uint(len(assumptions)), unsafe.SliceData(assumptions))
	m.must()
	switch answer {
	case C.Z3_L_TRUE:
		return Sat
	case C.Z3_L_FALSE:
		return Unsat
	}
	return Unknown
}

// fetchModel keeps the model of what was just found satisfiable.
func (m *mirror) fetchModel() {
	model := C.Z3_solver_get_model(m.z, m.solver)
	m.must()
	C.Z3_model_inc_ref(m.z, model)
	m.model = model
}

func (m *mirror) dropModel() {
	if m.model != nil {
		C.Z3_model_dec_ref(m.z, m.model)
		m.model = nil
	}
}

func (m *mirror) reasonUnknown() string {
	reason := C.Z3_solver_get_reason_unknown(m.z, m.solver)
	m.must()
	switch text := C.GoString(reason); text {
	case "canceled", "max. resource limit exceeded", "(resource limits reached)", "unknown":
		return "the limit on steps for one query ran out"
	case "(incomplete (theory arithmetic))":
		return "the arithmetic is not linear"
	default:
		return "Z3 gave up: " + text
	}
}

// core returns those of the assumptions that the last refutation used.
func (m *mirror) core(assumptions []*logic.Term) []*logic.Term {
	vector := C.Z3_solver_get_unsat_core(m.z, m.solver)
	m.must()
	C.Z3_ast_vector_inc_ref(m.z, vector)
	defer C.Z3_ast_vector_dec_ref(m.z, vector)
	used := map[ast]bool{}
	for i := range C.Z3_ast_vector_size(m.z, vector) {
		used[C.Z3_ast_vector_get(m.z, vector, i)] = true
	}
	return slices.DeleteFunc(slices.Clone(assumptions), func(p *logic.Term) bool { return !used[m.terms[p]] })
}
