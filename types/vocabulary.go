package types

import (
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A Theory is the vocabulary in which a program is described to the solver.
//
// Booleans and sets are the solver's own. Every other value is an integer: a
// string, a datatype's value or a type variable's is only ever compared, and the
// finitely many values that one query speaks of fit into the integers in any
// total order. Constructors, fields and measures are uninterpreted functions,
// one for each instance of their type variables, so that values of different
// sorts never meet. What they mean is said by ground axioms: see axioms.go.
type Theory struct {
	b        *logic.Builder
	sorts    map[sortKey]*typed.Sort
	lists    map[sortList]*sortList
	declared map[symbolKey]*logic.Func
	symbols  map[*logic.Func]*Symbol
	measures map[*typed.Measure]*measureFacts
	spoken   typed.Spoken                   // in the latest unit
	added    map[*typed.Var][]typed.Expr    // more conjuncts for some result types: see Lemma-Add
	opened   map[*typed.Func]*typed.Measure // nil unless a unit is being tried again: see Lemma-Open
	datas    *dataFacts
	formals  map[formalKey]*logic.Term

	Flipped     map[*logic.Term]bool // the comparisons that were written with the greater side first
	placeholder *logic.Term          // stands for an argument that is left open
}

func newTheory(p *typed.Program) *Theory {
	th := &Theory{
		b:        logic.NewBuilder(),
		sorts:    map[sortKey]*typed.Sort{},
		lists:    map[sortList]*sortList{},
		declared: map[symbolKey]*logic.Func{},
		symbols:  map[*logic.Func]*Symbol{},
		measures: map[*typed.Measure]*measureFacts{},
		Flipped:  map[*logic.Term]bool{},
		datas:    analyseDatas(p),
		formals:  map[formalKey]*logic.Term{},
	}
	th.placeholder = th.Variable("", typed.Int)
	return th
}

// A Role says what one of the solver's uninterpreted functions stands for.
type Role int

const (
	RoleRigid       Role = iota // an abstract refinement
	RoleVariable                // any one value
	RoleConstructor             // builds a value of sort
	RoleField                   // takes the field index out of a value that ctor built
	RoleTag                     // the index of a value's constructor
	roleSize                    // the number of constructors in a value
	roleWellFormed              // holds of the values that keep their datatypes' invariants
	roleFits                    // holds of the values that have the type of a measure's parameter
	RoleMeasure                 // a measure
	roleUnknown                 // a refinement that is to be inferred
	roleTyped                   // a boolean that says that a value has its type's arguments
	RoleString                  // a literal
	RoleForall                  // a quantifier over sort
	RoleSkolem                  // a value of which the body of that quantifier is false, if there is any
	RoleClosure                 // a lambda of sort
	roleRecursive               // a local function that calls itself, of what it captures
	RoleApply                   // gives a function of sort one argument
	roleTotality                // how many arguments a function of sort takes with no effect, and ends
)

// A symbolKey identifies a function that is declared only once.
type symbolKey struct {
	Role    Role
	Sort    *typed.Sort // the datatype concerned
	ctor    *typed.Ctor
	Measure *typed.Measure
	inst    *sortList // of the measure
	index   int
	text    string      // of a literal
	shape   *logic.Term // of a binder
	fn      *typed.Func
}

// A Symbol describes an uninterpreted function or a variable.
type Symbol struct {
	symbolKey
	Result  *typed.Sort
	Name    string     // a variable's, if the user gave it one
	Call    typed.Expr // the call that a variable is the result of, if any
	unknown *unknown
	value   *Value // of roleTyped
}

// FieldName returns the name of the field that s takes out, if it has one.
func (s *Symbol) FieldName() string {
	if s.Role != RoleField {
		return ""
	}
	return s.ctor.Fields[s.index].Self.Name
}

// Ctor returns that of a constructor or a field, and the index of the field.
func (s *Symbol) Ctor() (*typed.Ctor, int) { return s.ctor, s.index }

// Text returns that of a string.
func (s *Symbol) Text() string { return s.text }

// Inst returns the sorts that a measure's type variables stand for.
func (s *Symbol) Inst() []*typed.Sort { return s.inst.slice() }

// Symbol returns what the head of t stands for, or nil if it is an operator.
func (th *Theory) Symbol(t *logic.Term) *Symbol {
	if t.Op != logic.OpApply {
		return nil
	}
	return th.symbols[t.Func]
}

// Is returns the symbol at the head of t if it has the role r, or else nil.
func (th *Theory) Is(t *logic.Term, r Role) *Symbol {
	if s := th.Symbol(t); s != nil && s.Role == r {
		return s
	}
	return nil
}

// declare applies to args the one function that has the key.
func (th *Theory) declare(key symbolKey, name string, result *typed.Sort, args ...*logic.Term) *logic.Term {
	f, ok := th.declared[key]
	if !ok {
		params := make([]logic.Sort, len(args))
		for i, arg := range args {
			params[i] = arg.Sort
		}
		f = th.b.Func(name, params, logicSort(result))
		th.declared[key] = f
		th.symbols[f] = &Symbol{symbolKey: key, Result: result}
	}
	return th.b.Apply(f, args...)
}

// Variable returns a new variable. The name may be empty.
func (th *Theory) Variable(name string, sort *typed.Sort) *logic.Term {
	label := name
	if label == "" {
		label = "v"
	}
	t := th.b.Var(label, logicSort(sort))
	th.symbols[t.Func] = &Symbol{symbolKey: symbolKey{Role: RoleVariable}, Result: sort, Name: name}
	return t
}

// now returns a number greater than the ID of every variable made so far, and
// less than that of every later one.
func (th *Theory) now() int { return th.b.Func("", nil, logic.Bool).ID }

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

// Construct returns the value of a datatype that ctor builds from fields.
func (th *Theory) Construct(sort *typed.Sort, ctor *typed.Ctor, fields []*logic.Term) *logic.Term {
	name := ctor.Name
	if name == "" {
		name = "tuple"
	}
	return th.declare(symbolKey{Role: RoleConstructor, Sort: sort, ctor: ctor}, name, sort, fields...)
}

// field returns the i-th field of t, which is unspecified unless ctor built t.
func (th *Theory) field(t *logic.Term, sort *typed.Sort, ctor *typed.Ctor, i int) *logic.Term {
	if s := th.Is(t, RoleConstructor); s != nil && s.ctor == ctor {
		return t.Args[i]
	}
	return th.opaqueField(t, sort, ctor, i)
}

func (th *Theory) opaqueField(t *logic.Term, sort *typed.Sort, ctor *typed.Ctor, i int) *logic.Term {
	key := symbolKey{Role: RoleField, Sort: sort, ctor: ctor, index: i}
	return th.declare(key, ctor.Name+"."+ctor.Fields[i].Self.Name, th.fieldSort(sort, ctor, i), t)
}

func (th *Theory) fieldSort(sort *typed.Sort, ctor *typed.Ctor, i int) *typed.Sort {
	return th.resolve(ctor.Fields[i].Sort, scope{}.withSorts(sort.Data.TypeVars, sort.Args))
}

// BuiltBy returns the formula that ctor built t.
func (th *Theory) BuiltBy(t *logic.Term, sort *typed.Sort, ctor *typed.Ctor) *logic.Term {
	if len(sort.Data.Ctors) == 1 {
		return th.b.True()
	}
	if s := th.Is(t, RoleConstructor); s != nil {
		return th.b.Bool(s.ctor == ctor)
	}
	return th.b.Eq(th.Tag(t, sort), th.b.Int(int64(ctor.Index)))
}

func (th *Theory) Tag(t *logic.Term, sort *typed.Sort) *logic.Term {
	return th.declare(symbolKey{Role: RoleTag, Sort: sort}, sort.Data.Name+".tag", typed.Int, t)
}

func (th *Theory) size(t *logic.Term, sort *typed.Sort) *logic.Term {
	return th.declare(symbolKey{Role: roleSize, Sort: sort}, sort.Data.Name+".size", typed.Int, t)
}

// wellFormed returns the formula that t keeps the invariants of the datatypes
// in it. Every value that a program computes does, but a formula may speak of
// `Node` applied to anything, and must learn nothing from that.
func (th *Theory) wellFormed(t *logic.Term, sort *typed.Sort) *logic.Term {
	if sort.Kind != typed.DataKind && sort.Kind != typed.SetKind || th.datas.Free(sort) {
		return th.b.True()
	}
	if sort.Kind == typed.SetKind {
		return th.wellFormedSet(t, sort)
	}
	if sort.IsTuple() {
		parts := make([]*logic.Term, len(sort.Args))
		for i, part := range sort.Args {
			parts[i] = th.wellFormed(th.field(t, sort, sort.Data.Ctors[0], i), part)
		}
		return th.b.And(parts...)
	}
	return th.declare(symbolKey{Role: roleWellFormed, Sort: sort}, sort.Data.Name+".ok", typed.Bool, t)
}

// wellFormedSet returns a formula that implies that every member of t is well formed.
func (th *Theory) wellFormedSet(t *logic.Term, sort *typed.Sort) *logic.Term {
	switch t.Op {
	case logic.OpSet:
		return th.b.And(xslices.Map(t.Args, func(member *logic.Term) *logic.Term { return th.wellFormed(member, sort.Args[0]) })...)
	case logic.OpUnion:
		return th.b.And(xslices.Map(t.Args, func(set *logic.Term) *logic.Term { return th.wellFormed(set, sort) })...)
	case logic.OpDifference, logic.OpIntersect:
		return th.wellFormed(t.Args[0], sort)
	}
	return th.declare(symbolKey{Role: roleWellFormed, Sort: sort}, "Set.ok", typed.Bool, t)
}

// equal returns x = y, field by field where both are visibly constructed.
func (th *Theory) equal(x, y *logic.Term) *logic.Term {
	left, right := th.Is(x, RoleConstructor), th.Is(y, RoleConstructor)
	switch {
	case th.Is(x, RoleString) != nil && th.Is(y, RoleString) != nil:
		return th.b.Bool(x == y)
	case x == y || left == nil || right == nil || !left.Sort.IsTuple() && left.ctor == right.ctor:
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
