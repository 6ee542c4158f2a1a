package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// A scope says what variables and type variables stand for. It never changes:
// binding gives a new one. The zero scope is empty.
type scope struct {
	vars  *binding
	types *typeBinding
}

// A binding is a variable's meaning: a value, a predicate or a local function.
type binding struct {
	variable  *typed.Var
	value     value
	predicate predicate
	local     *local  // something polymorphic, or a function whose type is inferred
	recursion *member // set where a local function's own name is bound inside it

	outer *binding
	depth int
	found map[*typed.Var]*binding // remembers lookups that passed through here
}

type typeBinding struct {
	vars  []*typed.TypeVar
	sorts []*typed.Sort
	types []*rtype // nil if the variables' values are opaque
	outer *typeBinding
}

func (sc scope) with(b *binding) scope {
	if b.outer = sc.vars; b.outer != nil {
		b.depth = b.outer.depth + 1
	}
	sc.vars = b
	return sc
}

func (sc scope) withValue(v *typed.Var, val value) scope {
	return sc.with(&binding{variable: v, value: val})
}

// withSorts binds type variables to resolved sorts. Their values stay opaque,
// as they are inside a polymorphic function.
func (sc scope) withSorts(vars []*typed.TypeVar, sorts []*typed.Sort) scope {
	if len(vars) > 0 {
		sc.types = &typeBinding{vars: vars, sorts: sorts, outer: sc.types}
	}
	return sc
}

// withTypes binds type variables to refinement types.
func (sc scope) withTypes(vars []*typed.TypeVar, types []*rtype) scope {
	if len(vars) == 0 {
		return sc
	}
	sorts := make([]*typed.Sort, len(types))
	for i, t := range types {
		sorts[i] = t.sort
	}
	sc.types = &typeBinding{vars, sorts, types, sc.types}
	return sc
}

func (sc scope) withPredicates(vars []*typed.Var, predicates []predicate) scope {
	for i, v := range vars {
		sc = sc.with(&binding{variable: v, predicate: predicates[i]})
	}
	return sc
}

// lookupStride is the distance between the bindings that remember lookups,
// which keeps a long chain of lets from costing quadratic time.
const lookupStride = 64

// lookup returns the binding of v, or nil.
func (sc scope) lookup(v *typed.Var) *binding {
	var memo, result *binding
	for b := sc.vars; b != nil && result == nil; b = b.outer {
		switch {
		case b.variable == v:
			result = b
		case b.depth%lookupStride == lookupStride-1:
			if result = b.found[v]; result == nil && memo == nil {
				memo = b
			}
		}
	}
	if memo != nil {
		if memo.found == nil {
			memo.found = map[*typed.Var]*binding{}
		}
		memo.found[v] = result
	}
	return result
}

// typeArgument returns what v stands for: nothing, a sort, or a type as well.
func (sc scope) typeArgument(v *typed.TypeVar) (*typed.Sort, *rtype) {
	for b := sc.types; b != nil; b = b.outer {
		if i := slices.Index(b.vars, v); i >= 0 {
			if b.types == nil {
				return b.sorts[i], nil
			}
			return b.sorts[i], b.types[i]
		}
	}
	return nil, nil
}

// A value is what an expression evaluates to, symbolically. What its type says
// of the value itself is among the facts; typ is kept for what it says of the
// values inside, or of a function's calls. In a formula only term is set.
type value struct {
	term   *logic.Term
	typ    *rtype
	ctor   *typed.Ctor // set, with the fields, for a tuple or after a match
	fields []value
}

func terms(values []value) []*logic.Term {
	result := make([]*logic.Term, len(values))
	for i, v := range values {
		result[i] = v.term
	}
	return result
}

// bind gives v to the variable of t and, if t is a tuple, its parts to theirs.
func (th *theory) bind(sc scope, t *typed.Type, v value) scope {
	sc = sc.withValue(t.Self, v)
	if t.Sort.IsTuple() {
		for i, part := range th.parts(v, th.resolve(t.Sort, sc)) {
			sc = th.bind(sc, t.Args[i], part)
		}
	}
	return sc
}

func (th *theory) bindAll(sc scope, types []*typed.Type, values []value) scope {
	for i, v := range values {
		sc = th.bind(sc, types[i], v)
	}
	return sc
}

// parts returns the parts of a tuple.
func (th *theory) parts(tuple value, sort *typed.Sort) []value {
	if tuple.ctor != nil {
		return tuple.fields
	}
	parts := make([]value, len(sort.Args))
	for i := range parts {
		parts[i].term = th.field(tuple.term, sort, sort.Data.Ctors[0], i)
	}
	return parts
}
