package smt

// #include <stdlib.h>
// #include <z3.h>
import "C"

import (
	"math/big"
	"unsafe"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/logic"
)

// Sets become arrays to Bool. Z3 has given wrong answers for arrays whose
// index sort is finite, so a set of booleans becomes a subset of {0, 1}.

func (m *mirror) sort(s logic.Sort) C.Z3_sort {
	z, ok := m.sorts[s]
	if ok {
		return z
	}
	switch s {
	case logic.Int:
		z = C.Z3_mk_int_sort(m.z)
	case logic.Bool:
		z = C.Z3_mk_bool_sort(m.z)
	default:
		z = C.Z3_mk_set_sort(m.z, m.elemSort(s))
	}
	m.must()
	m.hold(C.Z3_sort_to_ast(m.z, z))
	m.sorts[s] = z
	return z
}

func (m *mirror) elemSort(set logic.Sort) C.Z3_sort {
	if set.Elem() == logic.Bool {
		return m.sort(logic.Int)
	}
	return m.sort(set.Elem())
}

func (m *mirror) function(f *logic.Func) C.Z3_func_decl {
	decl, ok := m.funcs[f]
	if ok {
		return decl
	}
	params := make([]C.Z3_sort, len(f.Params))
	for i, param := range f.Params {
		params[i] = m.sort(param)
	}
	// Z3 never frees a name that is a string.
	name := C.Z3_mk_int_symbol(m.z, C.int(f.ID))
	decl = C.Z3_mk_func_decl(m.z, name, C.uint(len(params)), unsafe.SliceData(params), m.sort(f.Result))
	m.must()
	m.hold(C.Z3_func_decl_to_ast(m.z, decl))
	m.funcs[f] = decl
	return decl
}

func (m *mirror) translate(terms []*logic.Term) []ast {
	asts := make([]ast, len(terms))
	for i, t := range terms {
		a, ok := m.terms[t]
		if !ok {
			args := m.translate(t.Args)
			halt.Poll(m.asker)
			a = m.hold(m.build(t, args))
			m.terms[t] = a
		}
		asts[i] = a
	}
	return asts
}

// build returns t, whose arguments are translated, for the caller to hold.
func (m *mirror) build(t *logic.Term, args []ast) ast {
	z, n, all := m.z, C.uint(len(args)), unsafe.SliceData(args)
	switch t.Op {
	case logic.OpTrue:
		return C.Z3_mk_true(z)
	case logic.OpFalse:
		return C.Z3_mk_false(z)
	case logic.OpInt:
		return m.number(t.Int)
	case logic.OpApply:
		if t.Sort == logic.SetOf(logic.Bool) {
			return m.withinBits(m.hold(C.Z3_mk_app(z, m.function(t.Func), n, all)))
		}
		return C.Z3_mk_app(z, m.function(t.Func), n, all)
	case logic.OpNot:
		return C.Z3_mk_not(z, args[0])
	case logic.OpAnd:
		return C.Z3_mk_and(z, n, all)
	case logic.OpOr:
		return C.Z3_mk_or(z, n, all)
	case logic.OpIte:
		return C.Z3_mk_ite(z, args[0], args[1], args[2])
	case logic.OpEq:
		return C.Z3_mk_eq(z, args[0], args[1])
	case logic.OpLe:
		return C.Z3_mk_le(z, args[0], args[1])
	case logic.OpLt:
		return C.Z3_mk_lt(z, args[0], args[1])
	case logic.OpAdd:
		return C.Z3_mk_add(z, n, all)
	case logic.OpSub:
		return C.Z3_mk_sub(z, n, all)
	case logic.OpNeg:
		return C.Z3_mk_unary_minus(z, args[0])
	case logic.OpMul:
		return C.Z3_mk_mul(z, n, all)
	case logic.OpDiv:
		return C.Z3_mk_div(z, args[0], args[1])
	case logic.OpMod:
		return C.Z3_mk_mod(z, args[0], args[1])
	case logic.OpSet:
		set := C.Z3_mk_empty_set(z, m.elemSort(t.Sort))
		for _, elem := range args {
			set = C.Z3_mk_set_add(z, m.hold(set), m.element(elem, t.Sort.Elem()))
		}
		return set
	case logic.OpUnion:
		return C.Z3_mk_set_union(z, n, all)
	case logic.OpIntersect:
		return C.Z3_mk_set_intersect(z, n, all)
	case logic.OpDifference:
		return C.Z3_mk_set_difference(z, args[0], args[1])
	case logic.OpMember:
		return C.Z3_mk_set_member(z, m.element(args[0], t.Args[0].Sort), args[1])
	case logic.OpSubset:
		return C.Z3_mk_set_subset(z, args[0], args[1])
	}
	panic(failure(t.String() + " has no form in Z3"))
}

func (m *mirror) number(n *big.Int) ast {
	if n.IsInt64() {
		return C.Z3_mk_int64(m.z, C.int64_t(n.Int64()), m.sort(logic.Int))
	}
	text := C.CString(n.String())
	defer C.free(unsafe.Pointer(text))
	return C.Z3_mk_numeral(m.z, text, m.sort(logic.Int))
}

func (m *mirror) bit(n int64) ast { return m.hold(m.number(big.NewInt(n))) }

// element returns a in the form in which sets hold it.
func (m *mirror) element(a ast, sort logic.Sort) ast {
	if sort != logic.Bool {
		return a
	}
	return m.hold(C.Z3_mk_ite(m.z, a, m.bit(1), m.bit(0)))
}

// withinBits returns the part of a set of integers that lies in {0, 1}.
func (m *mirror) withinBits(set ast) ast {
	part := C.Z3_mk_empty_set(m.z, m.sort(logic.Int))
	for n := range int64(2) {
		m.hold(part)
		bit := m.bit(n)
		part = C.Z3_mk_store(m.z, part, bit, m.hold(C.Z3_mk_select(m.z, set, bit)))
	}
	return part
}
