package typed

import "slices"

// A place is a type in an extern's signature, or in the fields of a datatype
// there, which the extern can get at as well. What it is given is negative.
type place struct {
	*Type
	polarity Polarity
	input    bool   // it is in a parameter
	outer    *place // nil for a whole parameter or result
	index    int    // which argument of outer it is, or inField

	// accounted says that the result tells what the extern does with this, or with
	// what holds it: it is a new value of that sort, or is described in its terms.
	accounted bool
}

const inField = -1

// under returns the outermost part of q that p is in, or nil if p is not inside q.
func (p *place) under(q *place) *place {
	for p != nil && p.outer != q {
		p = p.outer
	}
	return p
}

// inside reports whether test holds of p or of a place around it.
func (p *place) inside(test func(*place) bool) bool {
	return p != nil && (test(p) || p.outer.inside(test))
}

// places lists those of an extern's signature. A datatype is unfolded where it
// first occurs, and elsewhere its arguments stand for its fields. So the members
// of a list have two places, which is right: there may be two of them.
func (a *externAnalysis) places(f *Func) (all []*place) {
	params, result := f.Uncurried()
	var unfolded []*place
	var add func(at *place)
	add = func(at *place) {
		all = append(all, at)
		at.accounted = at.accounted || result.Sort.Any(at.Sort.Equal) || result.Mentions(at.Self)
		part := func(t *Type, p Polarity, index int) {
			if p != 0 {
				add(&place{t, at.polarity.Times(p), at.input, at, index, at.accounted})
			}
		}
		d := at.Sort.Data
		switch {
		case at.Sort.Kind == FuncKind:
			part(at.Args[0], Negative, 0)
			part(at.Args[1], Positive, 1)
			if at.Args[1].Sort.Kind == DataKind {
				part(at.Args[1], Positive, 1) // of another call
			}
		case d == nil || d.IsTuple():
			for i, arg := range at.Args {
				part(arg, Positive, i)
			}
		default:
			unfold := !slices.ContainsFunc(unfolded, at.resembles)
			if unfold {
				unfolded = append(unfolded, at)
				for _, field := range d.Fields() {
					if !field.Sort.IsBase() {
						part(a.fieldOf(at.Type, field), Positive, inField)
					}
				}
			}
			for i, param := range d.TypeVars {
				p := a.Externs[param]
				if !unfold {
					p |= a.Variance[param]
				}
				if at.input && a.open(param) {
					p = Both
				}
				part(at.Args[i], p, i)
			}
		}
	}
	for _, t := range params {
		add(&place{Type: t, polarity: Negative, input: true})
	}
	add(&place{Type: result, polarity: Positive})
	return all
}

// resembles reports whether the fields at q tell all that those at p would. It
// has few classes, so unfolding ends even where a datatype's arguments keep growing.
func (p *place) resembles(q *place) bool {
	arguments := func(s, t *Type) bool {
		return s.Sort.Var == t.Sort.Var && s.Sort.Polymorphic() == t.Sort.Polymorphic() && s.Refined() == t.Refined()
	}
	predicates := func(r, s *Pred) bool { return (r == nil) == (s == nil) && r.PassedOn() == s.PassedOn() }
	return p.Sort.Data == q.Sort.Data && p.polarity == q.polarity && p.input == q.input && p.accounted == q.accounted &&
		slices.EqualFunc(p.Args, q.Args, arguments) && slices.EqualFunc(p.Preds, q.Preds, predicates)
}

// fieldOf returns the type that a field has in a value of the type t. Its
// formulas keep the variables of the declaration.
func (a *externAnalysis) fieldOf(t, field *Type) *Type {
	d := t.Sort.Data
	if i := slices.Index(d.TypeVars, field.Sort.Var); i >= 0 {
		arg := *t.Args[i]
		if arg.Where == nil {
			arg.Where = field.Where
		}
		return &arg
	}
	result := *field
	result.Sort = field.Sort.Subst(d.TypeVars, t.Sort.Args)
	result.Args, result.Preds = slices.Clone(field.Args), slices.Clone(field.Preds)
	for i, arg := range field.Args {
		result.Args[i] = a.fieldOf(t, arg)
	}
	for i, p := range field.Preds {
		if j := slices.Index(d.PredVars, p.PassedOn()); j >= 0 {
			// A hidden predicate gets a copy, so that the other fields count as another mention.
			if result.Preds[i] = t.Preds[j]; t.Preds[j] != nil && a.Fields[field.Sort.Data.PredVars[i]] == 0 {
				result.Preds[i] = new(*t.Preds[j])
			}
		}
	}
	return &result
}
