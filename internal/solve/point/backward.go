package point

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// This file reads the goal backwards, for what it demands of the arguments of
// the term that is to meet it. Most candidates then fail before they are built.

// AdmitsField reports whether the last of some first fields could be that of a
// right result with this constructor.
func (in *Input) AdmitsField(decl *typed.Ctor, prefix []Value) bool {
	goal := in.result
	if last := len(prefix) - 1; decl.Data.IsTuple() && in.onlyResult().Ctor() == decl && prefix[last].obj == scalar {
		return in.only.Field(last).n == prefix[last].n
	}
	if goal.sort.Data != decl.Data || !goal.refinesParts() {
		return true
	}
	admitted := true
	goal.assemble(decl, in.frame, func(i int, field *rtype, f *frame) Value {
		if field.bind(prefix[i], f); i < len(prefix)-1 {
			return prefix[i]
		}
		admitted = in.World.accepts(func() bool { return field.check(prefix[i], f) })
		return Value{}
	})
	return admitted
}

// onlyResult returns the one right result, if several tries all find the same.
func (in *Input) onlyResult() Value {
	const tries = 6
	if !in.sought {
		in.sought, in.only = true, in.result.invent(in.frame, 0, 0)
		for key := uint64(1); key < tries && in.only.Defined(); key++ {
			if in.result.invent(in.frame, key, 0).n != in.only.n {
				in.only = Value{}
			}
		}
	}
	return in.only
}

func (s *rtype) refinesParts() bool {
	return slices.ContainsFunc(s.args, func(arg *rtype) bool { return !arg.plain }) ||
		slices.ContainsFunc(s.preds, func(pred *predicate) bool { return pred != nil })
}

// Elements is a set of the values that a goal's type variables stand for.
type Elements uint64

// RequiredElements returns the elements that every right result holds, because a set
// that it is measured by must equal one that has them. No term can make such
// an element, so its arguments must bring them all.
func (in *Input) RequiredElements() (required Elements) {
	for _, c := range in.result.conjuncts {
		for _, eq := range c.equations {
			sort := eq.call.Sort
			if sort.Kind == typed.SetKind && sort.Args[0].Kind == typed.VarKind && !typed.Mentions(eq.other, in.result.variable) &&
				!in.result.sort.IsTuple() && typed.Mentions(eq.call, in.result.variable) && len(eq.call.Args) == 1 {
				required |= Elements(in.World.try(func() Value { return eq.value(in.frame) }).n)
			}
		}
	}
	if slices.ContainsFunc(in.Args, Value.isFunction) {
		return 0
	}
	return required
}

// ElementsOf returns the elements that a value is or may hold.
func (w *World) ElementsOf(v Value) Elements {
	if v.obj == scalar {
		if i := indexOf(w.elements, v); i >= 0 {
			return 1 << i
		}
		return 0
	}
	if v.isFunction() {
		return ^Elements(0)
	}
	if !v.obj.counted {
		for _, held := range v.obj.holds {
			for _, element := range held {
				if element.obj == scalar {
					v.obj.elements |= Elements(w.bit(element))
				} else {
					v.obj.elements |= w.ElementsOf(element)
				}
			}
		}
		v.obj.counted = true
	}
	return v.obj.elements
}
