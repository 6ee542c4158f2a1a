// Package flat turns Yil's formulas into formulas over integers and booleans alone.
//
// A value of a datatype that is not recursive becomes a tag, which says what its
// constructor is, beside the fields of all its constructors. Those of the other
// constructors are junk: nothing is known or asked of them. Tags, strings and the
// values of type variables are symbols: integers that are compared and never added.
package flat

import (
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A Value is a Yil value as terms. It is never changed.
type Value struct {
	Sort *typed.Sort
	// Term is the value itself or, if it has Fields, its tag. It is nil for a
	// datatype with one constructor.
	Term *logic.Term
	// Fields has an entry for each constructor, which is nil if the value cannot have that one.
	Fields [][]*Value
}

// Scalar returns the value that is just t. Its sort is that of the term.
func Scalar(t *logic.Term) *Value {
	if t.Sort == logic.Bool {
		return &Value{Sort: typed.Bool, Term: t}
	}
	return &Value{Sort: typed.Int, Term: t}
}

// Walk calls visit on v and on each value in it, outermost first.
func (v *Value) Walk(visit func(*Value)) {
	visit(v)
	for _, fields := range v.Fields {
		for _, field := range fields {
			field.Walk(visit)
		}
	}
}

// Terms returns the terms of some values in a row.
func Terms(values ...*Value) (terms []*logic.Term) {
	for _, v := range values {
		v.Walk(func(part *Value) {
			if part.Term != nil {
				terms = append(terms, part.Term)
			}
		})
	}
	return terms
}

// Map returns v with each term changed, in the order of [Terms].
func (v *Value) Map(change func(*logic.Term) *logic.Term) *Value {
	mapped := &Value{Sort: v.Sort}
	if v.Term != nil {
		mapped.Term = change(v.Term)
	}
	for _, fields := range v.Fields {
		if fields != nil {
			fields = append([]*Value{}, xslices.Map(fields, func(field *Value) *Value { return field.Map(change) })...)
		}
		mapped.Fields = append(mapped.Fields, fields)
	}
	return mapped
}

// With returns v with other terms, given in the order of [Terms].
func (v *Value) With(terms []*logic.Term) *Value {
	return v.Map(func(*logic.Term) (next *logic.Term) {
		next, terms = terms[0], terms[1:]
		return next
	})
}

// IsPlain reports whether v is a single term: it has no fields, whatever its constructor.
func (v *Value) IsPlain() bool {
	for _, fields := range v.Fields {
		if len(fields) > 0 {
			return false
		}
	}
	return v.Term != nil
}

// Is returns the formula that v has the constructor with an index.
func (s *Symbols) Is(v *Value, ctor int) *logic.Term {
	if v.Term == nil || v.Fields[ctor] == nil {
		return s.B.Bool(v.Fields[ctor] != nil)
	}
	return s.B.Eq(v.Term, s.Tag(v.Sort.Data.Ctors[ctor]))
}

// Equal returns the formula that two values of one sort are equal, junk aside.
func (s *Symbols) Equal(x, y *Value) *logic.Term {
	var same []*logic.Term
	if x.Term != nil {
		same = append(same, s.B.Eq(x.Term, y.Term))
	}
	for k, fields := range x.Fields {
		if y.Fields[k] == nil {
			continue
		}
		has := s.Is(x, k)
		if y.Term != nil && y.Term.IsValue() {
			has = s.Is(y, k)
		}
		for i, field := range fields {
			same = append(same, s.B.Implies(has, s.Equal(field, y.Fields[k][i])))
		}
	}
	return s.B.And(same...)
}

// choose returns the value that is yes if cond holds, and no if not.
func (s *Symbols) choose(cond *logic.Term, yes, no *Value) *Value {
	chosen := &Value{Sort: yes.Sort}
	if yes.Term != nil {
		chosen.Term = s.B.Ite(cond, yes.Term, no.Term)
	}
	for k, fields := range yes.Fields {
		switch {
		case fields == nil:
			fields = no.Fields[k]
		case no.Fields[k] != nil:
			fields = make([]*Value, len(fields))
			for i := range fields {
				fields[i] = s.choose(cond, yes.Fields[k][i], no.Fields[k][i])
			}
		}
		chosen.Fields = append(chosen.Fields, fields)
	}
	return chosen
}

// Pad returns the terms of v in the shape of a declared value of its sort, with blanks for the junk that v lacks.
func (s *Symbols) Pad(v, shape *Value) (terms []*logic.Term) {
	if v.Term != nil {
		terms = append(terms, v.Term)
	}
	for k, fields := range shape.Fields {
		for i, field := range fields {
			if v.Fields[k] == nil {
				terms = append(terms, xslices.Map(Terms(field), s.Blank)...)
			} else {
				terms = append(terms, s.Pad(v.Fields[k][i], field)...)
			}
		}
	}
	return terms
}
