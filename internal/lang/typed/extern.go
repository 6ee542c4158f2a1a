package typed

import (
	"maps"
	"slices"

	"yilsynth/internal/lang/syntax"
)

// Externs and variance.
//
// A datatype's fields need not show all that its values hold. `Cell a` may be a
// number that stands for something in a table of the externs:
//
//	extern func load (c: Cell a): a            // takes an a out: covariant
//	extern func store (c: Cell a) (x: a): int  // puts one in: contravariant
//
// So where an extern is given a datatype, it may move values between that and
// any other place of the same type in its signature. For a hidden parameter,
// which no field uses, that is all there is to go by, and it always counts. Only
// a parameter that no value ever enters or leaves, such as a unit, stays free.
//
// Where the fields do use the parameter, `store` has the very signature of a
// function that only looks, such as `count`. There it counts only if the
// datatype and the signature leave room for it: see mayStore.

// Variances says how subtyping treats the parameters of a program's datatypes.
type Variances struct {
	Variance          // all things considered
	Fields   Variance // by the fields alone, which are all that a measure sees
	Externs  Variance // what externs may take out, or put in, past the fields
	Holds    Variance // what a value may contain, be it in a field or not

	Made map[*Data]bool // some extern hands out values of it
	Pure bool           // no extern has an effect
}

// VariancesOf works out the variances of the datatypes of p.
func VariancesOf(p *Program) *Variances {
	fields := Variance{}.Close(p.Datas)
	v := &Variances{Variance: maps.Clone(fields), Fields: fields, Externs: Variance{}, Holds: maps.Clone(fields), Made: map[*Data]bool{}}
	v.Pure = p.File.Dialect == syntax.Synquid
	a := &externAnalysis{
		Variances: v, given: maps.Clone(fields),
		read: map[Parameter]bool{}, told: map[Parameter]bool{},
	}
	a.grew = slices.ContainsFunc(p.Datas, func(d *Data) bool { return d.Origin != Prelude && d.Parameters() != nil })
	for a.grew {
		a.grew = false
		for _, d := range p.Datas {
			for _, param := range d.Parameters() {
				if a.given[param] = v.Variance[param]; a.open(param) {
					a.given[param] = Both
				}
			}
		}
		for _, f := range p.Funcs {
			if f.Extern {
				a.extern(f)
			}
		}
		if a.grew {
			v.Close(p.Datas)
		}
	}
	for param, moves := range v.Externs {
		if moves == Negative && fields[param] == 0 {
			v.Holds.add(param, Negative)
		} else {
			v.Holds.add(param, Positive)
		}
	}
	if len(v.Externs) > 0 {
		v.Holds.Close(p.Datas)
	}
	return v
}

// Opaque reports whether externs know more of a value of d than its fields show.
func (v *Variances) Opaque(d *Data) bool {
	return len(v.Externs) > 0 && slices.ContainsFunc(d.Parameters(), func(param Parameter) bool { return v.Externs[param] != 0 })
}

// IsStore reports whether externs move values of some parameter of d that is invariant.
func (v *Variances) IsStore(d *Data) bool {
	return slices.ContainsFunc(d.Parameters(), func(param Parameter) bool { return v.Externs[param] != 0 && v.Variance[param] == Both })
}

type externAnalysis struct {
	*Variances
	given Variance           // of what an extern is given
	read  map[Parameter]bool // some extern returns what may have come from there
	told  map[Parameter]bool // some extern tells the refinements there apart
	grew  bool
}

// open reports whether values of a parameter may go either way, in what an extern is given.
func (a *externAnalysis) open(param Parameter) bool { return a.Fields[param] == 0 && a.told[param] }

func (a *externAnalysis) extern(f *Func) {
	places := a.places(f)
	_, result := f.Uncurried()
	for _, at := range places {
		d := at.Sort.Data
		if d == nil || d.Origin == Prelude {
			continue
		}
		a.Made[d] = a.Made[d] || at.polarity&Positive != 0
		for i, param := range d.Parameters() {
			moves, generic := a.moves(places, at, i)
			hidden, isType := a.Fields[param] == 0, i < len(at.Args)
			if at.polarity&Positive != 0 && hidden && isType && consumes(places, at.Args[i].Sort) {
				a.Holds.add(param, Negative)
			}
			varies := generic || isType && at.Args[i].Sort.Polymorphic()
			refined := isType && at.Args[i].Refined() || !isType && !generic && at.Preds[i-len(at.Args)] != nil
			if refined || varies && moves != 0 || hidden && generic && a.linked(places, at, i) {
				a.mark(a.told, param)
			}
			if at.polarity&Negative == 0 {
				continue
			}
			if moves&Positive != 0 && (varies || isType && refined) {
				a.mark(a.read, param)
			}
			switch {
			case hidden && generic:
				a.note(param, moves)
			case hidden && a.told[param]:
				a.note(param, Both) // the argument says something, and not which way
			case !hidden && a.mayStore(at, i, generic, result):
				if !generic { // it need not be given a value in order to have one
					if moves &= Negative; a.read[param] {
						moves = Negative
					}
				}
				a.note(param, moves&^a.Fields[param])
			}
		}
	}
}

func (a *externAnalysis) mark(set map[Parameter]bool, param Parameter) {
	a.grew, set[param] = a.grew || !set[param], true
}

func (a *externAnalysis) note(param Parameter, p Polarity) {
	if p != 0 && a.Externs.add(param, p) {
		a.add(param, p)
		a.grew = true
	}
}

// moves returns the ways in which the other places of a signature let values
// pass for the i-th parameter of the datatype at one. The argument there is generic
// if it is only one of the extern's own variables.
func (a *externAnalysis) moves(places []*place, at *place, i int) (moves Polarity, generic bool) {
	d := at.Sort.Data
	var sort *Sort
	if i < len(at.Args) {
		sort, generic = at.Args[i].Sort, at.variable(i) != nil
	} else if pred := at.Preds[i-len(at.Args)]; pred.PassedOn() != nil {
		for _, other := range places {
			a.given.mentions(other.Type, other.polarity, func(x Parameter, in *Pred, p Polarity) {
				if x == pred.PassedOn() && in != pred {
					moves |= p
				}
			})
		}
		return moves, true
	} else {
		for _, s := range d.PredVars[i-len(at.Args)].Sort.Params() {
			sort = s.Subst(d.TypeVars, at.Sort.Args)
		}
	}
	// Two values of a container are compared or combined, not poured into each other.
	container := a.Fields[d.Parameters()[i]] != 0 && !isCell(d, i)
	// The fields hold the parameter's own values, unless another argument brings the same sort there.
	foreign := func(part *place, s *Sort) bool {
		if part == nil || part.index != inField {
			return part == nil || part.index != i
		}
		return slices.ContainsFunc(at.Args, func(arg *Type) bool { return (i >= len(at.Args) || arg != at.Args[i]) && arg.Sort.Any(s.Equal) })
	}
	for _, other := range places {
		if sort == nil || !sort.Any(other.Sort.Equal) || container && other.inside(func(p *place) bool { return p.Sort.Data == d }) {
			continue
		}
		if foreign(other.under(at), other.Sort) {
			moves |= other.polarity
		}
	}
	return moves, generic
}

// linked reports whether an extern is given two datatypes that hide the same
// variable, as one that joins a source to a sink is.
func (a *externAnalysis) linked(places []*place, at *place, i int) bool {
	return at.polarity&Negative != 0 && slices.ContainsFunc(places, func(other *place) bool {
		d := other.Sort.Data
		if d == nil || d.IsTuple() || d == at.Sort.Data || other.polarity&Negative == 0 || other.under(at) != nil || at.under(other) != nil {
			return false
		}
		for j, param := range d.Parameters() {
			if a.Fields[param] == 0 && other.variable(j) == at.variable(i) {
				return true
			}
		}
		return false
	})
}

// variable returns the argument of t's i-th parameter if that is only a variable, and otherwise nil.
func (t *Type) variable(i int) Parameter {
	if i < len(t.Args) {
		if arg := t.Args[i]; arg.Sort.Kind == VarKind && arg.Where == nil {
			return arg.Sort.Var
		}
	} else if v := t.Preds[i-len(t.Args)].PassedOn(); v != nil {
		return v
	}
	return nil
}

// PassedOn returns r if p is `[r]`, and otherwise nil.
func (p *Pred) PassedOn() *Var {
	if p == nil {
		return nil
	}
	head, args := p.Body, []Expr(nil)
	if call, ok := head.(*Apply); ok {
		head, args = call.Fn, call.Args
	}
	if ref, ok := head.(*VarRef); ok && slices.EqualFunc(args, p.Params, Is) {
		return ref.Var
	}
	return nil
}

// consumes reports whether an extern is given a function that takes a sort.
func consumes(places []*place, s *Sort) bool {
	return slices.ContainsFunc(places, func(at *place) bool {
		return at.input && at.Sort.Kind == FuncKind && at.Args[0].Sort.Any(s.Equal)
	})
}

// mayStore reports whether an extern with the given result may keep values behind
// the datatype at a place, for its i-th parameter, which the fields use.
//
// A recursive datatype is just what its fields are. So is any, if the result
// accounts for the call: that is a new value of the datatype or of what holds it,
// or is described in terms of the argument. Otherwise a cell may be a reference.
// The rest are taken to be only if the result is no answer about their contents,
// and some extern reads those.
func (a *externAnalysis) mayStore(at *place, i int, generic bool, result *Type) bool {
	d := at.Sort.Data
	recursive := slices.ContainsFunc(d.Fields(), func(field *Type) bool { return field.Sort.holds(d) })
	if a.Pure || recursive || result.Sort.holds(d) || at.accounted {
		return false
	}
	returned := func(arg *Type) bool { return arg.Sort.Kind == VarKind && result.Sort.Any(arg.Sort.Equal) }
	answers := result.Sort.Kind == BoolKind && !isRecord(d, i) || slices.ContainsFunc(at.Args, returned)
	return isCell(d, i) || generic && !answers && a.read[d.Parameters()[i]]
}

// isRecord reports whether d has one constructor, one of whose fields is of its
// i-th parameter, or is refined by that if it is a predicate.
func isRecord(d *Data, i int) bool {
	return len(d.Ctors) == 1 && slices.ContainsFunc(d.Fields(), func(field *Type) bool { return field.isOf(d.Parameters()[i]) })
}

func (t *Type) isOf(param Parameter) (found bool) {
	occurrences(t.Where, Positive, func(v *Var, _ Polarity) { found = found || v == param })
	return found || t.Sort.Var == param
}

// isCell reports whether d is such a record, and no other field is like that or has a type variable in it.
func isCell(d *Data, i int) bool {
	plain := func(field *Type) bool { return !field.Sort.Polymorphic() && !field.isOf(d.Parameters()[i]) }
	return isRecord(d, i) && len(slices.DeleteFunc(d.Fields(), plain)) == 1
}

func (s *Sort) holds(d *Data) bool { return s.Any(func(s *Sort) bool { return s.Data == d }) }
