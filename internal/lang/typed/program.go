// Package typed is a program after names and simple types are resolved: what
// package infer produces, and what the checker, the search, the interpreter
// and the back ends read. Every name is a pointer to its one declaration, so
// nothing can be captured. A tree is never changed once infer returns it.
package typed

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

// A Program is a file with everything that it imports and the prelude. Each
// list is in source order: the prelude, then imports, then the file itself.
type Program struct {
	File       *syntax.File
	Datas      []*Data    // without tuples
	Measures   []*Measure // of the prelude's, only those that the rest reaches, and the few that every proof knows
	Funcs      []*Func
	Examples   []*Example
	Laws       []*Law
	Qualifiers []*Qualifier
	Mutual     [][]*Func // Synquid's `mutual` lists
	Strings    []string  // every string literal, in order and once each
	Total      bool      // some variable is Total

	Variances *Variances

	Scope *Scope // what the file's top-level names mean
	Links []Link // every resolved name in the file itself, in no order
}

// Predicates returns the abstract refinements that the datatypes and functions of p declare.
func (p *Program) Predicates() map[*Var]bool {
	set := map[*Var]bool{}
	for _, d := range p.Datas {
		for _, v := range d.PredVars {
			set[v] = true
		}
	}
	for _, f := range p.Funcs {
		for _, v := range f.PredVars {
			set[v] = true
		}
	}
	return set
}

// An Origin says where a declaration comes from.
type Origin int

// The origins.
const (
	Own Origin = iota
	Imported
	Prelude
)

// A Var is a variable. Its identity is its address; Name is for people, and is
// empty where the source gave none.
type Var struct {
	Name string
	Span diag.Span
	Sort *Sort
	// Total is set on a function parameter that a formula may come to call. What
	// is passed for it must end, and have no effect.
	Total bool
}

// A Func is a top-level function, a local one, or a lambda.
//
// Lambdas that directly form the body of a top-level function are folded into
// Params, so `func f: int -> int = \x. e` has one parameter.
type Func struct {
	Name     string // empty for a lambda
	NameSpan diag.Span
	Span     diag.Span
	Origin   Origin
	Decl     *Decl // of a top-level function; nil otherwise
	Self     *Var  // what a local function or a `fix` is called by; nil otherwise

	TypeVars  []*TypeVar // those it is polymorphic in
	PredVars  []*Var     // abstract refinements; each has a function sort that ends in bool
	Params    []*Type    // the parameter is each type's Self
	Result    *Type
	Sort      *Sort // of the function as a value
	Decreases []Expr
	Body      Expr // nil for an extern, for printing, and where Broken

	// Measure is its definition as formulas see it, or nil if none reaches it. That
	// has the same parameters, and no body while the function has holes.
	Measure *Measure

	Extern  bool
	Prints  bool    // print_int or print_bool
	Control bool    // its body holds a shift or a reset
	Broken  bool    // its body has an error that was reported; the signature is sound to use
	Hidden  bool    // another declaration shadows its name in the file, or its signature has an error
	Answers bool    // its Sort says which of its arrows may shift; otherwise they shift only if an argument does
	Holes   []*Hole // of a top-level function, in source order
	Calls   []*Func // the top-level functions that a top-level body mentions
	Group   []*Func // its recursive group, itself included; nil if it is not recursive
}

// Uncurried returns the types of all the arguments that f can be given, those of
// a result that is a function included, and the type of what it then yields.
func (f *Func) Uncurried() (params []*Type, result *Type) {
	more, result := f.Result.Uncurried()
	return append(slices.Clip(f.Params), more...), result
}

// IsDependent reports whether the type of the result speaks of a parameter, or of a part of one.
func (f *Func) IsDependent() bool {
	params, result := f.Uncurried()
	return slices.ContainsFunc(params, func(param *Type) bool { return result.Mentions(param.appendVars(nil)...) })
}

// Effect says how f itself does more than compute a result, as in "prints"; or returns "".
func (f *Func) Effect() string {
	switch {
	case f.Prints:
		return "prints"
	case f.Extern:
		return "is an extern"
	case f.Control:
		return "uses `shift` or `reset`"
	}
	return ""
}

// Reachable returns funcs and all that they call, directly or not.
func Reachable(funcs []*Func) []*Func {
	var all []*Func
	seen := map[*Func]bool{}
	add := func(funcs []*Func) {
		for _, f := range funcs {
			if !seen[f] {
				seen[f] = true
				all = append(all, f)
			}
		}
	}
	add(funcs)
	for i := 0; i < len(all); i++ {
		add(all[i].Calls)
	}
	return all
}

// A Measure is a function that formulas can call.
type Measure struct {
	Name     string
	NameSpan diag.Span
	Span     diag.Span
	Origin   Origin

	TypeVars  []*TypeVar
	Params    []*Type
	Result    *Type
	Decreases []Expr
	Body      Expr       // nil if uninterpreted
	Group     []*Measure // its recursive group, itself included; nil if it is not recursive

	Reflects *Func // the function that it is the definition of; nil if it is declared as a measure
	// Code is the measure as a function, or nil if it cannot run. That is the prelude's
	// function of the same name, or else has the measure's own parameters and body,
	// and is not among the program's Funcs.
	Code *Func

	Termination bool // Synquid's `termination measure`
}

// IsLate reports whether m is a reflection that no formula of the program reaches, and that was made for a proof.
func (m *Measure) IsLate() bool { return m.Reflects != nil && m.Reflects.Measure != m }

// Sort returns that of the measure as a function.
func (m *Measure) Sort() *Sort {
	return Curried(xslices.Map(m.Params, func(t *Type) *Sort { return t.Sort }), m.Result.Sort)
}

// A Data is a datatype. Tuples are datatypes too: see Tuple.
type Data struct {
	Name     string // empty for a tuple
	NameSpan diag.Span
	Span     diag.Span
	Origin   Origin
	TypeVars []*TypeVar
	PredVars []*Var
	Ctors    []*Ctor
}

// IsTuple reports whether d is the datatype of tuples of some length.
func (d *Data) IsTuple() bool { return d.Name == "" }

// IsList reports whether d is the prelude's list, which brackets make.
func (d *Data) IsList() bool { return d != nil && d.Origin == Prelude && d.Name == "List" }

// A Ctor is a constructor. Each field's Self is in scope in the later fields.
type Ctor struct {
	Name   string // empty for a tuple
	Span   diag.Span
	Data   *Data
	Index  int // in Data.Ctors
	Fields []*Type
	Hidden bool // another declaration shadows its name in the file
}

// FieldNamed returns the index of the last field that has a name, or -1.
func (c *Ctor) FieldNamed(name string) int {
	at := len(c.Fields) - 1
	for at >= 0 && c.Fields[at].Self.Name != name {
		at--
	}
	return at
}

// FieldSorts returns the sorts of the fields that c has in a value of the sort s.
func (c *Ctor) FieldSorts(s *Sort) []*Sort {
	return xslices.Map(c.Fields, func(field *Type) *Sort { return field.Sort.Subst(s.Data.TypeVars, s.Args) })
}

// An Example is a closed boolean expression that must be true.
type Example struct {
	Span   diag.Span
	Origin Origin
	Expr   Expr
	Calls  []*Func // the top-level functions that it mentions
}

// A Qualifier is a formula from Synquid's `qualifier`. Its Vars range over
// what is in scope, and their sorts may hold type variables.
type Qualifier struct {
	Vars    []*Var
	Formula Expr
}

// IsMember reports whether f is the prelude's `member`, a call of which is written `x in xs`.
func (f *Func) IsMember() bool { return f != nil && f.Origin == Prelude && f.Name == "member" }
