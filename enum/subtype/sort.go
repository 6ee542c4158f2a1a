package subtype

import (
	"slices"

	"yilsynth/enum/space"
	"yilsynth/internal/lang/typed"
)

// maxSortDepth ends the sorts of a nested datatype.
const maxSortDepth = 4

// gatherSorts finds those that the values at some holes may have.
func (v *vocabulary) gatherSorts(holes []*typed.Hole) {
	for _, h := range holes {
		v.know(h.Sort)
		for _, x := range h.Scope {
			if len(v.polymorphic[x]) == 0 {
				v.know(x.Sort)
			}
		}
	}
	// A component's result counts too, at those instances that make no new kind of container.
	isElement := func(s *typed.Sort) bool {
		return s.Kind != typed.DataKind || slices.ContainsFunc(v.sorts, func(whole *typed.Sort) bool { return slices.ContainsFunc(whole.Args, s.Equal) })
	}
	var results []*typed.Sort
	for _, h := range holes {
		for _, c := range v.callees(h) {
			params, result := space.Uncurry(c.sort)
			for _, in := range v.instances(space.NewInstance(c.typeVars), params) {
				if !slices.ContainsFunc(in.By, func(s *typed.Sort) bool { return !isElement(s) }) {
					results = append(results, in.Apply(result))
				}
			}
		}
	}
	for _, s := range append(results, typed.Bool) {
		v.know(s)
	}
}

func (v *vocabulary) knows(s *typed.Sort) bool { return slices.ContainsFunc(v.sorts, s.Equal) }

// know adds a sort, and those of its parts.
func (v *vocabulary) know(s *typed.Sort) {
	if v.Compiler.Poll(); v.knows(s) || s.Kind == typed.SetKind || s.Kind != typed.FuncKind && space.DepthOf(s) > maxSortDepth {
		return
	}
	if s.Kind != typed.FuncKind {
		v.sorts = append(v.sorts, s)
	}
	for _, arg := range s.Args {
		v.know(arg)
	}
	if s.Kind == typed.DataKind {
		for _, ctor := range s.Data.Ctors {
			for _, field := range ctor.FieldSorts(s) {
				v.know(field)
			}
		}
	}
}

// instances lists the ways to give each type variable a sort, so that each parameter that was open has a known one.
func (v *vocabulary) instances(in space.Instance, params []*typed.Sort) []space.Instance {
	all := in.Complete(params, slices.Values(v.sorts), v.Compiler.Poll)
	return slices.DeleteFunc(all, func(in space.Instance) bool { return slices.Contains(in.By, nil) })
}

// canCompare reports whether each type variable that is compared has a sort that can be.
func (v *vocabulary) canCompare(vars []*typed.TypeVar, sorts []*typed.Sort) bool {
	for i, x := range vars {
		if x.Comparable && (sorts[i].HoldsFunction() || sorts[i].Any(func(s *typed.Sort) bool { return s.Kind == typed.VarKind && !v.ordered(s) })) {
			return false
		}
	}
	return true
}

// ordered reports whether an answer may compare two values of a sort with `<`.
func (v *vocabulary) ordered(s *typed.Sort) bool {
	return s.Kind == typed.IntKind || s.Kind == typed.StringKind || s.Kind == typed.VarKind && (s.Var.Comparable || v.Dialect.ComparesAll)
}
