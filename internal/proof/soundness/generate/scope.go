package generate

import (
	"fmt"
	"slices"
)

// A variable is anything that a term can mention: a local, a function, a
// constructor, a measure, or the start of a recursive call.
type variable struct {
	scheme
	name     string // or, if compound is set, an expression
	typ      *typ
	compound bool
	feature  string // that a program must have to use it
	callable bool   // it is a function parameter that a formula may call
	uses     int
}

// isValue reports whether a formula can speak of x.
func (x *variable) isValue() bool { return !x.compound && len(x.typeVars) == 0 }

// A scope is the place where a term is wanted. It is passed by value and never
// changes, so a place can be gone back to.
type scope struct {
	scheme // the type variables and predicates of the functions around it
	knowledge
	vars   []*variable
	size   int  // about how many productions the term may take
	answer *typ // of the nearest reset, if there is one
	caller *typ // in an entry, the answer type under which its lambdas will be called
	direct bool // the term has no reset of its own
	closed bool // the term may add nothing to the top level

	testable bool // a formula must have a value, which asCode can compute
}

// part returns the scope for one of n subterms.
func (s scope) part(n int) scope {
	s.size = min(s.size-1, s.size/n)
	return s
}

func (s scope) leaf() scope {
	s.size = min(s.size, 0)
	return s
}

func (s scope) knowing(formulas ...string) scope {
	for _, formula := range formulas {
		s.knowledge = s.with(formula)
	}
	return s
}

func (s scope) add(x *variable) scope {
	s.vars = append(slices.Clip(s.vars), x)
	return s
}

// nextName depends only on the depth, so that neighbours share their names.
func (s scope) nextName() string { return fmt.Sprint("x", len(s.vars)) }

// reserving keeps the next name from being given to a variable.
func (s scope) reserving() scope { return s.add(&variable{name: "0", typ: integer(), compound: true}) }

// bind adds a variable of the type t, and returns it.
func (s scope) bind(t *typ) (scope, *variable) {
	x := &variable{name: s.nextName(), typ: t.called("")}
	return s.add(x).holding(x.name, t), x
}

// bindAll binds each type in the scope of those before it. The last may be a
// result, and is returned in place of being bound.
func (s scope) bindAll(types []*typ, last *typ) (scope, []*variable, *typ) {
	types = append(slices.Clone(types), last)
	vars := make([]*variable, len(types)-1)
	for i := range vars {
		s, vars[i] = s.bind(types[i])
		for j := i + 1; j < len(types); j++ {
			types[j] = types[j].given(types[i], vars[i].name)
		}
	}
	return s, vars, types[len(vars)]
}

// enter binds the first n parameters of a function, and returns what is left of its type.
func (s scope) enter(t *typ, n int) (scope, []*variable, *typ) {
	return s.bindAll(t.spine()[:n], t.after(n))
}

// holding adds what follows from a name's having the type t.
func (s scope) holding(name string, t *typ) scope {
	for _, conjunct := range t.where {
		s = s.knowing(said(conjunct, name))
	}
	if t.kind == dataKind && t.data.size != "" {
		s = s.knowing(t.data.size + " " + name + " >= 0")
	}
	return s
}

// meets reports whether the conjuncts of t are known to hold of a variable or a number.
func (s scope) meets(value string, t *typ) bool {
	return !slices.ContainsFunc(t.where, func(conjunct string) bool { return !s.proves(said(conjunct, value)) })
}

// fits reports whether x is known to have the type want.
func (s scope) fits(x *variable, want *typ) bool {
	if !x.isValue() {
		return len(x.typeVars) == 0 && s.subtype(x.typ, want)
	}
	return x.typ.sameSort(want) && s.meets(x.name, want) && s.subtypeInside(x.typ, want)
}

// subtype reports whether each value of have is known to be one of want.
func (s scope) subtype(have, want *typ) bool {
	if !have.sameSort(want) {
		return false
	}
	inner, x := s.bind(have)
	return inner.meets(x.name, want) && s.subtypeInside(have, want)
}

func (s scope) subtypeInside(have, want *typ) bool {
	switch have.kind {
	case funcKind:
		inner, x := s.bind(want.args[0])
		return s.subtype(want.args[0], have.args[0]) &&
			inner.subtype(have.args[1].given(have.args[0], x.name), want.args[1].given(want.args[0], x.name))
	case tupleKind:
		inner, x := s.bind(have.args[0])
		return s.subtype(have.args[0], want.args[0]) &&
			inner.subtype(have.args[1].given(have.args[0], x.name), want.args[1].given(want.args[0], x.name))
	}
	return slices.Equal(have.preds, want.preds) && slices.EqualFunc(have.args, want.args, func(h, w *typ) bool {
		return s.subtype(h, w) && (!have.data.opaque || s.subtype(w, h))
	})
}

// values returns the variables that a formula can speak of, and whose types pass a test.
func (s scope) values(test func(*typ) bool) []*variable {
	return filter(s.vars, func(x *variable) bool { return x.isValue() && test(x.typ) })
}

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}
