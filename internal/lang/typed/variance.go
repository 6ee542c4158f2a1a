package typed

import (
	"slices"

	"yilsynth/internal/lang/syntax"
)

// A Polarity is the set of ways in which something occurs in a type: left of an
// even number of arrows, of an odd number, or both.
type Polarity uint8

// The polarities. As a variance, Positive is covariant and Both is invariant.
const (
	Positive Polarity = 1 << iota
	Negative
	Both = Positive | Negative
)

// Times returns the polarity of an occurrence q inside a place p.
func (p Polarity) Times(q Polarity) Polarity {
	var result Polarity
	if p&Positive != 0 {
		result |= q
	}
	if p&Negative != 0 {
		result |= q&Positive<<1 | q&Negative>>1
	}
	return result
}

// A Parameter is a *TypeVar, or the *Var of an abstract refinement.
type Parameter interface{ parameter() }

func (*TypeVar) parameter() {}
func (*Var) parameter()     {}

// Parameters returns the type variables of d, and then its predicates.
func (d *Data) Parameters() []Parameter {
	var all []Parameter
	for _, v := range d.TypeVars {
		all = append(all, v)
	}
	for _, v := range d.PredVars {
		all = append(all, v)
	}
	return all
}

// Fields returns the fields of all the constructors of d.
func (d *Data) Fields() []*Type {
	var fields []*Type
	for _, ctor := range d.Ctors {
		fields = append(fields, ctor.Fields...)
	}
	return fields
}

// A Variance gives each parameter of a datatype its polarity in that datatype.
// One that has none does not matter to subtyping.
type Variance map[Parameter]Polarity

// Of returns the variance of the i-th type parameter of d.
func (v Variance) Of(d *Data, i int) Polarity {
	if d.IsTuple() {
		return Positive
	}
	return v[d.TypeVars[i]]
}

// add reports whether p was new.
func (v Variance) add(param Parameter, p Polarity) bool {
	old := v[param]
	v[param] |= p
	return v[param] != old
}

// Close adds to v all that follows from the fields of the datatypes, and returns v.
func (v Variance) Close(datas []*Data) Variance {
	for grew := true; grew; {
		grew = false
		for _, d := range datas {
			own := d.Parameters()
			for _, field := range d.Fields() {
				v.Walk(field, Positive, func(t *Type, p Polarity) {
					v.mentions(t, p, func(param Parameter, _ *Pred, p Polarity) {
						grew = slices.Contains(own, param) && v.add(param, p) || grew
					})
				})
			}
		}
	}
	return v
}

// Walk calls visit on t, which stands at p, and on each type inside it.
func (v Variance) Walk(t *Type, p Polarity, visit func(*Type, Polarity)) {
	visit(t, p)
	for i, arg := range t.Args {
		inner := Positive
		switch {
		case t.Sort.Kind == FuncKind && i == 0:
			inner = Negative
		case t.Sort.Kind == SetKind:
			inner = Both
		case t.Sort.Kind == DataKind:
			inner = v.Of(t.Sort.Data, i)
		}
		v.Walk(arg, p.Times(inner), visit)
	}
}

// mentions calls visit on the variables that t itself mentions, leaving out the
// types inside it. If one is in the argument of a predicate, visit gets that too.
func (v Variance) mentions(t *Type, p Polarity, visit func(Parameter, *Pred, Polarity)) {
	if t.Sort.Kind == VarKind {
		visit(t.Sort.Var, nil, p)
	}
	occurrences(t.Where, p, func(x *Var, p Polarity) { visit(x, nil, p) })
	for i, pred := range t.Preds {
		if pred != nil {
			occurrences(pred.Body, p.Times(v[t.Sort.Data.PredVars[i]]), func(x *Var, p Polarity) { visit(x, pred, p) })
		}
	}
}

// occurrences calls visit on each variable in a formula that stands at p.
func occurrences(e Expr, p Polarity, visit func(*Var, Polarity)) {
	if e == nil || p == 0 {
		return
	}
	children := Children(e)
	places := slices.Repeat([]Polarity{Both}, len(children))
	switch e := e.(type) {
	case *VarRef:
		visit(e.Var, p)
	case *Apply:
		places[0] = Positive
	case *If:
		places[1], places[2] = Positive, Positive
	case *Prim:
		switch e.Op {
		case syntax.And, syntax.Or:
			places[0], places[1] = Positive, Positive
		case syntax.Implies:
			places[0], places[1] = Negative, Positive
		case syntax.Not:
			places[0] = Negative
		}
	}
	for i, child := range children {
		occurrences(child, p.Times(places[i]), visit)
	}
}
