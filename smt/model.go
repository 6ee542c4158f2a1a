package smt

// #include <z3.h>
import "C"

import (
	"math/big"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/logic"
)

// A modelReader copies Z3's model into Go.
//
// Z3 spells a set as a lambda, a chain of stores or a reference to a function,
// and it may be infinite. So a set is not parsed. The reader gathers every
// element that the query or the model mentions, and one that neither does, and
// asks which of them the set holds. No formula can tell that finite set from
// Z3's.
type modelReader struct {
	*mirror
	b        *logic.Builder
	values   map[ast]*logic.Term // the formulas that were read back
	universe map[C.Z3_sort][]ast // the possible elements, by sort
	gathered map[ast]bool
}

// readModel returns the model of the formulas that were just found satisfiable.
func (m *mirror) readModel(b *logic.Builder, formulas []*logic.Term) *logic.Model {
	r := modelReader{mirror: m, b: b, universe: map[C.Z3_sort][]ast{}, gathered: map[ast]bool{}}
	defer func(held int) {
		for _, a := range m.held[held:] {
			C.Z3_dec_ref(m.z, a)
		}
		m.held = m.held[:held]
	}(len(m.held))

	terms := logic.Subterms(formulas...)
	r.gatherElements(terms)
	model := b.NewModel()
	for _, t := range terms {
		byZero := (t.Op == logic.OpDiv || t.Op == logic.OpMod) && model.Eval(t.Args[1]).Int.Sign() == 0
		if t.Op == logic.OpApply || byZero {
			model.Define(t, r.value(r.eval(r.onValues(t, model)), t.Sort))
		}
	}
	return model
}

// onValues returns t with its integer and boolean arguments evaluated in Go,
// because Z3 misjudges some comparisons of sets when it evaluates them.
func (r *modelReader) onValues(t *logic.Term, model *logic.Model) ast {
	if t.IsVar() {
		return r.terms[t]
	}
	args := r.translate(t.Args)
	for i, arg := range t.Args {
		if arg.Sort == logic.Int || arg.Sort == logic.Bool {
			args[i] = r.hold(r.build(model.Eval(arg), nil))
		}
	}
	return r.hold(r.build(t, args))
}

// eval returns the value of a term, with values made up for what the model lacks.
func (r *modelReader) eval(a ast) ast { return r.evaluate(a, true) }

func (r *modelReader) evaluate(a ast, completion C.bool) ast {
	halt.Poll(r.asker)
	var result ast
	if !C.Z3_model_eval(r.z, r.model, a, completion, &result) {
		panic(failure("could not evaluate a term in a model"))
	}
	return r.hold(result)
}

func (r *modelReader) isTrue(a ast) bool { return C.Z3_get_bool_value(r.z, a) == C.Z3_L_TRUE }

// value converts a result of eval.
func (r *modelReader) value(a ast, sort logic.Sort) *logic.Term {
	switch sort {
	case logic.Bool:
		return r.b.Bool(r.isTrue(a))
	case logic.Int:
		return r.b.BigInt(r.integer(a))
	}
	return r.set(a, sort)
}

func (r *modelReader) integer(a ast) *big.Int {
	var small C.int64_t
	if C.Z3_get_numeral_int64(r.z, a, &small) {
		return big.NewInt(int64(small))
	}
	text := C.Z3_get_numeral_string(r.z, a)
	r.must()
	n, ok := new(big.Int).SetString(C.GoString(text), 10)
	if !ok {
		panic(failure("a model holds a number that is not an integer"))
	}
	return n
}

func (r *modelReader) set(a ast, sort logic.Sort) *logic.Term {
	holds := func(elem ast) bool { return r.isTrue(r.eval(r.hold(C.Z3_mk_select(r.z, a, elem)))) }
	var elems []*logic.Term
	if sort.Elem() == logic.Bool {
		for n := range int64(2) {
			if holds(r.bit(n)) {
				elems = append(elems, r.b.Bool(n == 1))
			}
		}
		return r.b.Set(logic.Bool, elems...)
	}
	for _, elem := range r.universe[r.elemSort(sort)] {
		if holds(elem) {
			elems = append(elems, r.value(elem, sort.Elem()))
		}
	}
	return r.b.Set(sort.Elem(), elems...)
}

func (r *modelReader) gatherElements(terms []*logic.Term) {
	for _, t := range terms {
		switch {
		case t.Op == logic.OpMember:
			r.gather(r.eval(r.terms[t.Args[0]]))
		case t.Sort.IsSet():
			r.gather(r.eval(r.terms[t]))
			if t.Op == logic.OpSet {
				for _, elem := range t.Args {
					r.gather(r.eval(r.terms[elem]))
				}
			}
		}
	}
	if ints, ok := r.sorts[logic.Int]; ok && len(r.gathered) > 0 {
		unmentioned := int64(0)
		for r.gathered[r.bit(unmentioned)] {
			unmentioned++
		}
		r.universe[ints] = append(r.universe[ints], r.bit(unmentioned))
	}
}

// gather adds to the universe the values that a mentions.
func (r *modelReader) gather(a ast) {
	if a == nil || r.gathered[a] {
		return
	}
	r.gathered[a] = true
	kind, sort := C.Z3_get_ast_kind(r.z, a), C.Z3_get_sort(r.z, a)
	switch {
	case kind == C.Z3_VAR_AST:
		return
	case kind == C.Z3_QUANTIFIER_AST:
		r.gather(r.hold(C.Z3_get_quantifier_body(r.z, a)))
	case bool(C.Z3_is_as_array(r.z, a)):
		r.gatherTable(C.Z3_get_as_array_func_decl(r.z, a))
	default:
		app := C.Z3_to_app(r.z, a)
		arity := C.Z3_get_app_num_args(r.z, app)
		for i := range arity {
			r.gather(C.Z3_get_app_arg(r.z, app, i))
		}
		if arity > 0 && C.Z3_get_sort_kind(r.z, sort) != C.Z3_ARRAY_SORT {
			return
		}
	}
	r.universe[sort] = append(r.universe[sort], a)
}

func (r *modelReader) gatherTable(f C.Z3_func_decl) {
	table := C.Z3_model_get_func_interp(r.z, r.model, f)
	if table == nil {
		return
	}
	C.Z3_func_interp_inc_ref(r.z, table)
	defer C.Z3_func_interp_dec_ref(r.z, table)
	for i := range C.Z3_func_interp_get_num_entries(r.z, table) {
		entry := C.Z3_func_interp_get_entry(r.z, table, i)
		r.must()
		C.Z3_func_entry_inc_ref(r.z, entry)
		r.gather(C.Z3_func_entry_get_arg(r.z, entry, 0))
		C.Z3_func_entry_dec_ref(r.z, entry)
	}
	r.gather(C.Z3_func_interp_get_else(r.z, table))
}
