package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// A theory is the vocabulary in which a program is described to the solver.
//
// Booleans and sets are the solver's own. Every other value is an integer: a
// datatype's value, or a type variable's, is only ever compared, and the
// finitely many values that one query speaks of fit into the integers in any
// total order. Constructors, fields and measures are uninterpreted functions,
// one for each instance of their type variables, so that values of different
// sorts never meet. What they mean is said by ground axioms: see axioms.go.
type theory struct {
	b        *logic.Builder
	sorts    map[sortKey]*typed.Sort
	lists    map[sortList]*sortList
	declared map[symbolKey]*logic.Func
	symbols  map[*logic.Func]*symbol
	measures map[*typed.Measure]*measureFacts
	datas    *dataFacts

	flipped     map[*logic.Term]bool // see flip
	placeholder *logic.Term          // stands for an argument that is left open
}

func newTheory(p *typed.Program) *theory {
	th := &theory{
		b:        logic.NewBuilder(),
		sorts:    map[sortKey]*typed.Sort{},
		lists:    map[sortList]*sortList{},
		declared: map[symbolKey]*logic.Func{},
		symbols:  map[*logic.Func]*symbol{},
		measures: map[*typed.Measure]*measureFacts{},
		flipped:  map[*logic.Term]bool{},
		datas:    analyseDatas(p.Datas),
	}
	th.placeholder = th.variable("", typed.Int)
	return th
}

// A role says what one of the solver's uninterpreted functions stands for.
type role int

const (
	roleRigid       role = iota // an abstract refinement, or something else that has no axioms
	roleVariable                // any one value
	roleConstructor             // builds a value of sort
	roleField                   // takes the field index out of a value that ctor built
	roleTag                     // the index of a value's constructor
	roleSize                    // the number of constructors in a value
	roleWellFormed              // holds of the values that keep their datatypes' invariants
	roleFits                    // holds of the values that have the type of a measure's parameter
	roleMeasure                 // a measure
	roleUnknown                 // a refinement that is to be inferred
	roleTyped                   // a boolean that says that a value has its type's arguments
)

// A symbolKey identifies a function that is declared only once.
type symbolKey struct {
	role    role
	sort    *typed.Sort // the datatype concerned
	ctor    *typed.Ctor
	measure *typed.Measure
	inst    *sortList // of the measure
	index   int
}

// A symbol describes an uninterpreted function or a variable.
type symbol struct {
	symbolKey
	result  *typed.Sort
	name    string     // a variable's, if the user gave it one
	call    typed.Expr // the call that a variable is the result of, if any
	unknown *unknown
	value   *value // of roleTyped
}

// symbol returns what the head of t stands for, or nil if it is an operator.
func (th *theory) symbol(t *logic.Term) *symbol {
	if t.Op != logic.OpApply {
		return nil
	}
	return th.symbols[t.Func]
}

// is returns the symbol at the head of t if it has the role r, or else nil.
func (th *theory) is(t *logic.Term, r role) *symbol {
	if s := th.symbol(t); s != nil && s.role == r {
		return s
	}
	return nil
}

// declare applies to args the one function that has the key.
func (th *theory) declare(key symbolKey, name string, result *typed.Sort, args ...*logic.Term) *logic.Term {
	f, ok := th.declared[key]
	if !ok {
		params := make([]logic.Sort, len(args))
		for i, arg := range args {
			params[i] = arg.Sort
		}
		f = th.b.Func(name, params, logicSort(result))
		th.declared[key] = f
		th.symbols[f] = &symbol{symbolKey: key, result: result}
	}
	return th.b.Apply(f, args...)
}

// variable returns a new variable. The name may be empty.
func (th *theory) variable(name string, sort *typed.Sort) *logic.Term {
	label := name
	if label == "" {
		label = "v"
	}
	t := th.b.Var(label, logicSort(sort))
	th.symbols[t.Func] = &symbol{symbolKey: symbolKey{role: roleVariable}, result: sort, name: name}
	return t
}

// now returns a number greater than the ID of every variable made so far, and
// less than that of every later one.
func (th *theory) now() int { return th.b.Func("", nil, logic.Bool).ID }

func logicSort(s *typed.Sort) logic.Sort {
	switch s.Kind {
	case typed.BoolKind:
		return logic.Bool
	case typed.SetKind:
		return logic.SetOf(logic.Int)
	}
	return logic.Int
}

func logicSorts(sorts []*typed.Sort) []logic.Sort {
	result := make([]logic.Sort, len(sorts))
	for i, s := range sorts {
		result[i] = logicSort(s)
	}
	return result
}

// construct returns the value of a datatype that ctor builds from fields.
func (th *theory) construct(sort *typed.Sort, ctor *typed.Ctor, fields []*logic.Term) *logic.Term {
	name := ctor.Name
	if name == "" {
		name = "tuple"
	}
	return th.declare(symbolKey{role: roleConstructor, sort: sort, ctor: ctor}, name, sort, fields...)
}

// field returns the i-th field of t, which is unspecified unless ctor built t.
func (th *theory) field(t *logic.Term, sort *typed.Sort, ctor *typed.Ctor, i int) *logic.Term {
	if s := th.is(t, roleConstructor); s != nil && s.ctor == ctor {
		return t.Args[i]
	}
	return th.opaqueField(t, sort, ctor, i)
}

func (th *theory) opaqueField(t *logic.Term, sort *typed.Sort, ctor *typed.Ctor, i int) *logic.Term {
	key := symbolKey{role: roleField, sort: sort, ctor: ctor, index: i}
	return th.declare(key, ctor.Name+"."+ctor.Fields[i].Self.Name, th.fieldSort(sort, ctor, i), t)
}

func (th *theory) fieldSort(sort *typed.Sort, ctor *typed.Ctor, i int) *typed.Sort {
	return th.resolve(ctor.Fields[i].Sort, scope{}.withSorts(sort.Data.TypeVars, sort.Args))
}

// builtBy returns the formula that ctor built t.
func (th *theory) builtBy(t *logic.Term, sort *typed.Sort, ctor *typed.Ctor) *logic.Term {
	if len(sort.Data.Ctors) == 1 {
		return th.b.True()
	}
	if s := th.is(t, roleConstructor); s != nil {
		return th.b.Bool(s.ctor == ctor)
	}
	return th.b.Eq(th.tag(t, sort), th.b.Int(int64(ctor.Index)))
}

func (th *theory) tag(t *logic.Term, sort *typed.Sort) *logic.Term {
	return th.declare(symbolKey{role: roleTag, sort: sort}, sort.Data.Name+".tag", typed.Int, t)
}

func (th *theory) size(t *logic.Term, sort *typed.Sort) *logic.Term {
	return th.declare(symbolKey{role: roleSize, sort: sort}, sort.Data.Name+".size", typed.Int, t)
}

// wellFormed returns the formula that t keeps the invariants of the datatypes
// in it. Every value that a program computes does, but a formula may speak of
// `Node` applied to anything, and must learn nothing from that.
func (th *theory) wellFormed(t *logic.Term, sort *typed.Sort) *logic.Term {
	if sort.Kind != typed.DataKind || th.datas.free(sort) {
		return th.b.True()
	}
	if sort.IsTuple() {
		parts := make([]*logic.Term, len(sort.Args))
		for i, part := range sort.Args {
			parts[i] = th.wellFormed(th.field(t, sort, sort.Data.Ctors[0], i), part)
		}
		return th.b.And(parts...)
	}
	return th.declare(symbolKey{role: roleWellFormed, sort: sort}, sort.Data.Name+".ok", typed.Bool, t)
}

// equal returns x = y, field by field where both are visibly constructed.
func (th *theory) equal(x, y *logic.Term) *logic.Term {
	left, right := th.is(x, roleConstructor), th.is(y, roleConstructor)
	switch {
	case x == y || left == nil || right == nil || !left.sort.IsTuple() && left.ctor == right.ctor:
		return th.b.Eq(x, y)
	case left.ctor != right.ctor:
		return th.b.False()
	}
	parts := make([]*logic.Term, len(x.Args))
	for i := range parts {
		parts[i] = th.equal(x.Args[i], y.Args[i])
	}
	return th.b.And(parts...)
}

// A sortList is an interned list of interned sorts. Nil is the empty list.
type sortList struct {
	head *typed.Sort
	tail *sortList
}

func (l *sortList) slice() []*typed.Sort {
	var sorts []*typed.Sort
	for ; l != nil; l = l.tail {
		sorts = append(sorts, l.head)
	}
	return sorts
}

type sortKey struct {
	kind     typed.Kind
	variable *typed.TypeVar
	data     *typed.Data
	args     *sortList
}

func (th *theory) list(sorts []*typed.Sort) *sortList {
	var list *sortList
	for _, s := range slices.Backward(sorts) {
		key := sortList{s, list}
		if list = th.lists[key]; list == nil {
			list = &sortList{key.head, key.tail}
			th.lists[key] = list
		}
	}
	return list
}

// resolve returns s with the type variables that sc binds replaced. Resolved
// sorts are equal only if they are the same pointer.
func (th *theory) resolve(s *typed.Sort, sc scope) *typed.Sort {
	switch s.Kind {
	case typed.IntKind:
		return typed.Int
	case typed.BoolKind:
		return typed.Bool
	case typed.VarKind:
		if sort, _ := sc.typeArgument(s.Var); sort != nil {
			return sort
		}
	}
	args := th.resolveAll(s.Args, sc)
	key := sortKey{s.Kind, s.Var, s.Data, th.list(args)}
	sort, ok := th.sorts[key]
	if !ok {
		sort = &typed.Sort{Kind: s.Kind, Var: s.Var, Data: s.Data, Args: args}
		th.sorts[key] = sort
	}
	return sort
}

func (th *theory) resolveAll(sorts []*typed.Sort, sc scope) []*typed.Sort {
	resolved := make([]*typed.Sort, len(sorts))
	for i, s := range sorts {
		resolved[i] = th.resolve(s, sc)
	}
	return resolved
}

// A sortMatch gives sorts to type variables.
type sortMatch struct {
	vars  []*typed.TypeVar
	sorts []*typed.Sort
}

// match extends m so that pattern becomes the resolved sort s, if it can.
func (m sortMatch) match(pattern, s *typed.Sort) (sortMatch, bool) {
	if pattern.Kind == typed.VarKind {
		if i := slices.Index(m.vars, pattern.Var); i >= 0 {
			return m, m.sorts[i] == s
		}
		return sortMatch{append(slices.Clip(m.vars), pattern.Var), append(slices.Clip(m.sorts), s)}, true
	}
	ok := pattern.Kind == s.Kind && pattern.Data == s.Data
	for i := 0; ok && i < len(pattern.Args); i++ {
		m, ok = m.match(pattern.Args[i], s.Args[i])
	}
	return m, ok
}

func (m sortMatch) scope() scope { return scope{}.withSorts(m.vars, m.sorts) }

// anySort reports whether test holds of s or of a sort inside it.
func anySort(s *typed.Sort, test func(*typed.Sort) bool) bool {
	return test(s) || slices.ContainsFunc(s.Args, func(arg *typed.Sort) bool { return anySort(arg, test) })
}

// mentions reports whether the type variable v occurs in s.
func mentions(s *typed.Sort, v *typed.TypeVar) bool {
	return anySort(s, func(s *typed.Sort) bool { return s.Var == v })
}
