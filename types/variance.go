package types

import (
	"slices"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A polarity is the set of ways in which something occurs in a type. As the
// variance of a parameter, positive alone is covariant, both is invariant, and
// neither means that the parameter does not matter.
type polarity uint8

const (
	positive polarity = 1 << iota
	negative
	both = positive | negative
)

// times returns the polarity of an occurrence q inside a place p.
func (p polarity) times(q polarity) polarity {
	var result polarity
	if p&positive != 0 {
		result |= q
	}
	if p&negative != 0 {
		result |= q&positive<<1 | q&negative>>1
	}
	return result
}

// dataFacts is what follows from the declarations of the datatypes alone.
type dataFacts struct {
	typeVars map[*typed.TypeVar]polarity
	predVars map[*typed.Var]polarity
	// constrained holds the datatypes for which it is not enough to apply a
	// constructor to get a value: they have invariants, or no value at all.
	constrained map[*typed.Data]bool
	// opaque holds the datatypes with a function somewhere inside.
	opaque map[*typed.Data]bool
	grew   bool
}

func analyseDatas(datas []*typed.Data) *dataFacts {
	d := &dataFacts{
		typeVars:    map[*typed.TypeVar]polarity{},
		predVars:    map[*typed.Var]polarity{},
		constrained: map[*typed.Data]bool{},
		opaque:      map[*typed.Data]bool{},
	}
	inhabited := inhabitedDatas(datas)
	for _, data := range datas {
		d.constrained[data] = !inhabited[data]
	}
	for d.grew = true; d.grew; {
		d.grew = false
		for _, data := range datas {
			for _, field := range fieldsOf(data) {
				d.occursIn(field, positive)
				if !d.constrained[data] && (refined(field) || !d.free(field.Sort)) {
					d.constrained[data], d.grew = true, true
				}
				if !d.opaque[data] && anySort(field.Sort, func(s *typed.Sort) bool { return s.Kind == typed.FuncKind || d.opaque[s.Data] }) {
					d.opaque[data], d.grew = true, true
				}
			}
		}
	}
	return d
}

func fieldsOf(data *typed.Data) []*typed.Type {
	var fields []*typed.Type
	for _, ctor := range data.Ctors {
		fields = append(fields, ctor.Fields...)
	}
	return fields
}

// inhabitedDatas returns the datatypes that have a finite value, refinements
// aside, whenever their type arguments do.
func inhabitedDatas(datas []*typed.Data) map[*typed.Data]bool {
	inhabited := map[*typed.Data]bool{}
	waits := func(field *typed.Type) bool {
		return anySort(field.Sort, func(s *typed.Sort) bool {
			return s.Kind == typed.DataKind && !s.IsTuple() && !inhabited[s.Data]
		})
	}
	buildable := func(ctor *typed.Ctor) bool { return !slices.ContainsFunc(ctor.Fields, waits) }
	for grew := true; grew; {
		grew = false
		for _, data := range datas {
			if !inhabited[data] && slices.ContainsFunc(data.Ctors, buildable) {
				inhabited[data], grew = true, true
			}
		}
	}
	return inhabited
}

// free reports whether every term of the sort s is a value that a program
// could have made.
func (d *dataFacts) free(s *typed.Sort) bool {
	return !anySort(s, func(s *typed.Sort) bool { return d.constrained[s.Data] })
}

// variance returns that of a datatype's i-th type parameter.
func (d *dataFacts) variance(data *typed.Data, i int) polarity {
	if data.IsTuple() {
		return positive
	}
	return d.typeVars[data.TypeVars[i]]
}

func record[K comparable](d *dataFacts, in map[K]polarity, key K, p polarity) {
	if in[key]|p != in[key] {
		in[key] |= p
		d.grew = true
	}
}

// occursIn records the occurrences in t, which stands at p in a field.
func (d *dataFacts) occursIn(t *typed.Type, p polarity) {
	d.occursInFormula(t.Where, p)
	switch t.Sort.Kind {
	case typed.VarKind:
		record(d, d.typeVars, t.Sort.Var, p)
	case typed.FuncKind:
		d.occursIn(t.Args[0], p.times(negative))
		d.occursIn(t.Args[1], p)
	case typed.SetKind:
		d.occursIn(t.Args[0], both)
	case typed.DataKind:
		data := t.Sort.Data
		for i, arg := range t.Args {
			d.occursIn(arg, p.times(d.variance(data, i)))
		}
		for i, pred := range t.Preds {
			if pred != nil {
				d.occursInFormula(pred.Body, p.times(d.predVars[data.PredVars[i]]))
			}
		}
	}
}

func (d *dataFacts) occursInFormula(e typed.Expr, p polarity) {
	if e == nil || p == 0 {
		return
	}
	children := typed.Children(e)
	places := slices.Repeat([]polarity{both}, len(children))
	switch e := e.(type) {
	case *typed.VarRef:
		record(d, d.predVars, e.Var, p)
	case *typed.Apply:
		places[0] = positive
	case *typed.If:
		places[1], places[2] = positive, positive
	case *typed.Prim:
		switch e.Op {
		case syntax.And, syntax.Or:
			places[0], places[1] = positive, positive
		case syntax.Implies:
			places[0], places[1] = negative, positive
		case syntax.Not:
			places[0] = negative
		}
	}
	for i, child := range children {
		d.occursInFormula(child, p.times(places[i]))
	}
}
