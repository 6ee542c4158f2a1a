package flat

import (
	"maps"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// mostVariables bounds the width of the values, which can be exponential in the depth of their sorts.
const mostVariables = 2000

// Input returns a value of new variables that the answer is given, or nil if the sort cannot be flattened.
func (tr *Translator) Input(s *typed.Sort) *Value {
	v := tr.Declare(s)
	if v != nil {
		for _, x := range Terms(v) {
			tr.inputs[x] = true
		}
	}
	return v
}

// Declare returns a value of new variables, or nil if the sort cannot be flattened.
func (tr *Translator) Declare(s *typed.Sort) *Value { return tr.declare(s, false) }

// declare makes a symbol of a list or a tree only if it is a field, since then the
// function is about the record. One that stands alone is there to be taken apart.
func (tr *Translator) declare(s *typed.Sort, isField bool) *Value {
	if tr.declared++; tr.declared > mostVariables {
		return nil
	}
	switch {
	case s.Kind == typed.IntKind || s.Kind == typed.BoolKind || s.Kind == typed.StringKind || s.Kind == typed.VarKind:
		return tr.variable(s)
	case s.Kind != typed.DataKind || len(s.Data.PredVars) > 0 || len(s.Data.Ctors) == 0 || !s.IsTuple() && tr.program.Variances.Opaque(s.Data):
		return nil
	case isRecursive(s.Data):
		if !isField || s.HoldsFunction() {
			return nil
		}
		tr.Inexact = true
		return tr.variable(s)
	}
	v := &Value{Sort: s}
	if len(s.Data.Ctors) > 1 {
		v = tr.variable(s)
	}
	for _, ctor := range s.Data.Ctors {
		fields := []*Value{}
		for _, sort := range ctor.FieldSorts(s) {
			field := tr.declare(sort, isField || !s.IsTuple() && s.Data.Origin != typed.Prelude)
			if field == nil {
				return nil
			}
			fields = append(fields, field)
		}
		v.Fields = append(v.Fields, fields)
	}
	return v
}

func (tr *Translator) variable(s *typed.Sort) *Value {
	if s.Kind == typed.BoolKind {
		return Scalar(tr.B.Var("x", logic.Bool))
	}
	x := tr.B.Var("x", logic.Int)
	if s.Kind != typed.IntKind {
		tr.sorts[x] = s
	}
	return &Value{Sort: s, Term: x}
}

func isRecursive(d *typed.Data) bool {
	return slices.ContainsFunc(d.Fields(), func(field *typed.Type) bool {
		return field.Sort.AnyDeep(func(s *typed.Sort) bool { return s.Data == d })
	})
}

// A Fact is one conjunct of a refinement, said of a certain value.
type Fact struct {
	Source typed.Expr
	Span   diag.Span   // of that, or of the field whose type has it from another file
	Term   *logic.Term // nil if it cannot be translated
}

// typeArguments says, for each type variable of a datatype, what is known of a value at it.
type typeArguments map[*typed.TypeVar]func(*Value) []Fact

// Facts gives v to the names of a type and of its parts, and returns all that the type
// says of it: by its refinements, those of its arguments, and the invariants of datatypes.
func (tr *Translator) Facts(t *typed.Type, v *Value) []Fact { return tr.facts(t, v, nil) }

func (tr *Translator) facts(t *typed.Type, v *Value, outer typeArguments) (facts []Fact) {
	tr.Env[t.Self] = v
	switch {
	case t.Sort.IsTuple():
		for i, part := range t.Args {
			facts = append(facts, tr.facts(part, v.Fields[0][i], outer)...)
		}
	case t.Sort.Kind == typed.VarKind && outer[t.Sort.Var] != nil:
		facts = outer[t.Sort.Var](v)
	case t.Sort.Kind == typed.DataKind && v.Fields != nil:
		facts = tr.invariants(t, v, outer)
	}
	for _, e := range typed.Conjuncts(t.Where) {
		facts = append(facts, Fact{e, e.At(), tr.Term(e)})
	}
	return facts
}

// invariants returns what is known of the fields of v. One datatype may lie within
// itself, as in `Pair (Pair int)`, so the names of its fields are bound in a copy of Env.
func (tr *Translator) invariants(t *typed.Type, v *Value, outer typeArguments) (facts []Fact) {
	env, data := tr.Env, t.Sort.Data
	aside := func(find func() []Fact) []Fact {
		defer func(before map[*typed.Var]*Value) { tr.Env = before }(tr.Env)
		tr.Env = maps.Clone(env)
		return find()
	}
	arguments := typeArguments{}
	for i, arg := range t.Args {
		arguments[data.TypeVars[i]] = func(v *Value) []Fact { return aside(func() []Fact { return tr.facts(arg, v, outer) }) }
	}
	return aside(func() []Fact {
		for k, ctor := range data.Ctors {
			for i, field := range v.Fields[k] {
				for _, fact := range tr.facts(ctor.Fields[i], field, arguments) {
					if at := ctor.Fields[i].Self.Span; data.Origin != typed.Prelude && at.Source == ctor.Span.Source && fact.Span.Source != at.Source {
						fact.Span = at
					}
					if fact.Term != nil {
						fact.Term = tr.B.Implies(tr.Is(v, k), fact.Term)
					}
					facts = append(facts, fact)
				}
			}
		}
		return facts
	})
}

// Formulas returns the terms of some facts, or false if one has none.
func Formulas(facts []Fact) (terms []*logic.Term, ok bool) {
	for _, fact := range facts {
		terms = append(terms, fact.Term)
	}
	return terms, !slices.Contains(terms, nil)
}

// bind gives v to the names of a type and of its parts.
func (tr *Translator) bind(t *typed.Type, v *Value) {
	tr.Env[t.Self] = v
	if t.Sort.IsTuple() {
		for i, part := range t.Args {
			tr.bind(part, v.Fields[0][i])
		}
	}
}

// Present calls visit on each value in v that has no fields, with the formula that it is no junk.
func (s *Symbols) Present(v *Value, where *logic.Term, visit func(part *Value, where *logic.Term)) {
	if v.Fields == nil {
		visit(v, where)
	}
	for k, fields := range v.Fields {
		for _, field := range fields {
			s.Present(field, s.B.And(where, s.Is(v, k)), visit)
		}
	}
}
