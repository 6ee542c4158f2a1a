package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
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
	value     Value
	predicate Predicate
	local     *local  // something polymorphic, or a function whose type is inferred
	recursion *Member // set where a local function's own name is bound inside it

	outer *binding
	depth int
	found map[*typed.Var]*binding // remembers lookups that passed through here
}

type typeBinding struct {
	vars  []*typed.TypeVar
	sorts []*typed.Sort
	types []*Type // nil if the variables' values are opaque
	outer *typeBinding
}

func (sc scope) with(b *binding) scope {
	if b.outer = sc.vars; b.outer != nil {
		b.depth = b.outer.depth + 1
	}
	sc.vars = b
	return sc
}

func (sc scope) withValue(v *typed.Var, val Value) scope {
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
func (sc scope) withTypes(vars []*typed.TypeVar, types []*Type) scope {
	if len(vars) == 0 {
		return sc
	}
	sorts := make([]*typed.Sort, len(types))
	for i, t := range types {
		sorts[i] = t.Sort
	}
	sc.types = &typeBinding{vars, sorts, types, sc.types}
	return sc
}

func (sc scope) withPredicates(vars []*typed.Var, predicates []Predicate) scope {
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
func (sc scope) typeArgument(v *typed.TypeVar) (*typed.Sort, *Type) {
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

// A Value is what an expression evaluates to, symbolically. What its type says
// of the value itself is among the facts; typ is kept for what it says of the
// values inside, or of a function's calls. In a formula only term is set.
type Value struct {
	Term   *logic.Term
	Type   *Type
	Ctor   *typed.Ctor // set, with the fields, for a tuple or after a match
	Fields []Value
}

func Terms(values []Value) []*logic.Term {
	result := make([]*logic.Term, len(values))
	for i, v := range values {
		result[i] = v.Term
	}
	return result
}

// bind gives v to the variable of t and, if t is a tuple, its parts to theirs.
func (th *Theory) bind(sc scope, t *typed.Type, v Value) scope {
	sc = sc.withValue(t.Self, v)
	if t.Sort.IsTuple() {
		for i, part := range th.parts(v, th.resolve(t.Sort, sc)) {
			sc = th.bind(sc, t.Args[i], part)
		}
	}
	return sc
}

func (th *Theory) bindAll(sc scope, types []*typed.Type, values []Value) scope {
	for i, v := range values {
		sc = th.bind(sc, types[i], v)
	}
	return sc
}

// parts returns the parts of a tuple.
func (th *Theory) parts(tuple Value, sort *typed.Sort) []Value {
	if tuple.Ctor != nil {
		return tuple.Fields
	}
	parts := make([]Value, len(sort.Args))
	for i := range parts {
		parts[i].Term = th.field(tuple.Term, sort, sort.Data.Ctors[0], i)
	}
	return parts
}
