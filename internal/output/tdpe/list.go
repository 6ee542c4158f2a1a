package tdpe

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// Brackets make the prelude's list whatever the file calls Nil and Cons, so
// the residual program uses them where those are hidden.

func needsBrackets(d *typed.Data) bool {
	return d.IsList() && slices.ContainsFunc(d.Ctors, func(ctor *typed.Ctor) bool { return ctor.Hidden })
}

// reifyList returns a list in brackets, which `append` joins to a tail that is
// unknown. It returns nil if that cannot be written, or if Cons will do.
func (s *specializer) reifyList(d *data, sort *typed.Sort) *node {
	var elems []value
	var tail value = d
	for cell, known := d, true; known && len(cell.fields) > 0; cell, known = tail.(*data) {
		s.tick()
		elems, tail = append(elems, cell.fields[0]), s.force(cell.fields[1])
	}
	rest, open := tail.(*node)
	join := s.Scope.Measures["append"]
	if open && (!d.ctor.Hidden || join == nil || join.Origin != typed.Prelude) {
		return nil
	}
	list := &node{form: listForm, sort: sort}
	for _, elem := range elems {
		list.operands = append(list.operands, s.reify(elem, sortPart(sort, typed.DataKind, 0)))
	}
	if s.emit(list); !open {
		return list
	}
	fn := &node{form: globalForm, global: join.Measure.Code, name: join.Measure.Name}
	return s.emit(&node{form: callForm, sort: sort, operands: []*node{fn, list, rest}})
}

// listPattern returns a pattern in brackets, or nil if it takes lists of any length.
func (p *printer) listPattern(pat *pattern) syntax.Pattern {
	var elems []*pattern
	for ; len(pat.args) > 0; pat = pat.args[1] {
		elems = append(elems, pat.args[0])
	}
	if pat.ctor == nil {
		return nil
	}
	list := &syntax.ListPattern{}
	for _, elem := range elems {
		list.Elems = append(list.Elems, p.pattern(elem))
	}
	return list
}
