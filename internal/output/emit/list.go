package emit

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// listLiteral translates brackets that are not empty.
func (w *writer) listLiteral(e *typed.Construct) code {
	var elems []typed.Expr
	for rest := e; len(rest.Args) > 0; rest = rest.Args[1].(*typed.Construct) {
		elems = append(elems, rest.Args[0])
	}
	d, args := e.Ctor.Data, w.values(elems)
	w.dataName(d)
	typeArgs := w.typeArgs(d.TypeVars, e.Sort.Args)
	if !slices.ContainsFunc(args, func(arg code) bool { return arg.untyped }) {
		typeArgs = ""
	}
	return primary("%s%s(%s)", w.datas[d].fromSlice, typeArgs, list(args))
}

// listHelpers converts between slices and the prelude's list.
func (w *writer) listHelpers(d *typed.Data) {
	l := w.datas[d]
	w.linef(`
		// %[5]s returns the list of the given elements.
		func %[5]s[%[2]s any](elems ...%[2]s) *%[1]s[%[2]s] {
			var list *%[1]s[%[2]s]
			for i := len(elems) - 1; i >= 0; i-- {
				list = &%[1]s[%[2]s]{elems[i], list}
			}
			return list
		}

		// Slice returns the elements of the list.
		func (d *%[1]s[%[2]s]) Slice() []%[2]s {
			var elems []%[2]s
			for ; d != nil; d = d.%[4]s {
				elems = append(elems, d.%[3]s)
			}
			return elems
		}`, l.name, w.typeParams[d.TypeVars[0]], l.fields[0].name, l.fields[1].name, l.fromSlice)
}
