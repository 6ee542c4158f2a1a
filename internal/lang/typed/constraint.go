package typed

import "slices"

// Constraints holds the datatypes for which it is not enough to apply a
// constructor to get a value: they have invariants, or no value at all.
type Constraints map[*Data]bool

// ConstraintsOf returns those among a program's datatypes.
func ConstraintsOf(datas []*Data) Constraints {
	c, inhabited := Constraints{}, inhabitedDatas(datas)
	constrains := func(field *Type) bool { return field.Refined() || !c.Free(field.Sort) }
	for grew := true; grew; {
		grew = false
		for _, data := range datas {
			if !c[data] && (!inhabited[data] || slices.ContainsFunc(data.Fields(), constrains)) {
				c[data], grew = true, true
			}
		}
	}
	return c
}

// Free reports whether every term of the sort s is a value that a program could have made.
func (c Constraints) Free(s *Sort) bool { return !s.Any(func(s *Sort) bool { return c[s.Data] }) }

// inhabitedDatas returns the datatypes that have a finite value, refinements
// aside, whenever their type arguments do.
func inhabitedDatas(datas []*Data) map[*Data]bool {
	inhabited := map[*Data]bool{}
	waits := func(field *Type) bool {
		return field.Sort.Any(func(s *Sort) bool {
			return s.Kind == DataKind && !s.IsTuple() && !inhabited[s.Data]
		})

	}
	buildable := func(ctor *Ctor) bool { return !slices.ContainsFunc(ctor.Fields, waits) }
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
