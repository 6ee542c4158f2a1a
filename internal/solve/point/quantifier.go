package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A quantifier is tried on the members of its set, or on its range if that is short.
// Otherwise it is tried on the values in sight, and taken to be settled by those.

const maxRange = 64

// A scan is a variable, and the values that it is to be given in turn.
type scan struct {
	slot   int
	values func(*frame) []Value
}

func (u *unit) compileQuantified(e *typed.Quantified) code {
	over, body := u.scan(e), u.compile(e.Body)
	return func(f *frame) Value {
		for _, v := range over.values(f) {
			u.work++
			u.Poll()
			if f.vars[over.slot] = v; body(f).True() == e.Exists || f.w.stuck {
				return Bool(e.Exists)
			}
		}
		return Bool(!e.Exists)
	}
}

func (u *unit) scan(e *typed.Quantified) scan {
	if e.Set != nil {
		set := u.compile(e.Set)
		return scan{u.slot(e.Var), func(f *frame) []Value { return f.w.membersOf(set(f)) }}
	}
	domain := eval.DomainOf(e)
	terms := xslices.Map(domain.Terms(), u.compile)
	return scan{u.slot(e.Var), func(f *frame) []Value {
		values := evaluate(terms, f)
		switch {
		case domain.All != nil:
			return values
		case domain.Low != nil:
			return between(values[0].n, values[1].n)
		}
		return f.w.inSight(e.Var.Sort, values)
	}}
}

func (w *World) membersOf(set Value) (members []Value) {
	for i, v := range w.elements {
		if set.n>>i&1 != 0 {
			members = append(members, v)
		}
	}
	return members
}

// between returns the integers from low to high, or those nearest to either.
func between(low, high int64) (values []Value) {
	for n := low; n <= high; n++ {
		if n == low+maxRange/2 {
			n = max(n, high-maxRange/2)
		}
		values = append(values, Int(n))
	}
	return values
}

// inSight returns the values of a sort that are in the input or in some others, and a few that are not.
func (w *World) inSight(sort *typed.Sort, seen []Value) []Value {
	values := slices.Clip(w.inputs)
	if sort.Kind == typed.DataKind {
		values = slices.Clip(w.samples[sort.Data])
	}
	for i := 0; i < len(seen) && i < maxRange; i++ {
		v := seen[i]
		if !v.Defined() {
			continue
		}
		if v.obj == scalar && sort.Kind != typed.DataKind || v.obj.data != nil && v.obj.data == sort.Data {
			values = appendNew(values, []Value{v})
		}
		seen = appendNew(slices.Clip(seen), slices.Concat(v.obj.fields, slices.Concat(v.obj.holds...)))
	}
	switch sort.Kind {
	case typed.IntKind:
		for _, v := range values {
			values = appendNew(values, []Value{Int(v.n - 1), Int(v.n + 1)})
		}
		return appendNew(values, []Value{Int(0)})
	case typed.StringKind:
		return appendNew(values, w.strings)
	case typed.VarKind:
		return appendNew(values, []Value{Int(far - 1)})
	}
	return values
}

// instances returns the way to assume e piece by piece, if it is a `forall` or a
// measure that stands for one; and otherwise nil. The equations in those pieces then
// fix the measures of an opaque value, which no guessing would get all right.
func (u *unit) instances(e typed.Expr, underBinder bool) func(*solver, *frame) {
	switch e := e.(type) {
	case *typed.Quantified:
		if !e.Exists {
			over, body := u.scan(e), u.conjunctsUnder(e.Body, true)
			return func(sv *solver, f *frame) {
				for _, v := range over.values(f) {
					f.vars[over.slot] = v
					before := sv.violations
					if sv.assume(body, f); sv.observing && sv.violations > before {
						sv.misplaced = append(sv.misplaced, v)
					}
				}
			}
		}
	case *typed.Prim:
		if underBinder && e.Op == syntax.Implies {
			return u.eitherOf(e.Args[0], e.Args[1], nil)
		}
	case *typed.If:
		if underBinder {
			return u.eitherOf(e.Cond, e.Then, e.Else)
		}
	case *typed.MeasureCall:
		if e.Measure.Group == nil && slices.ContainsFunc(typed.Conjuncts(e.Measure.Body), isQuantified) {
			return u.measure(e.Measure).assumed(xslices.Map(e.Args, u.compile))
		}
	}
	return nil
}

func isQuantified(e typed.Expr) bool {
	_, ok := e.(*typed.Quantified)
	return ok
}

func (u *unit) eitherOf(cond, yes, no typed.Expr) func(*solver, *frame) {
	test, branches := u.compile(cond), map[bool][]conjunct{true: u.conjunctsUnder(yes, true), false: u.conjunctsUnder(no, true)}
	return func(sv *solver, f *frame) { sv.assume(branches[test(f).True()], f) }
}

func (m *measure) assumed(args []code) func(*solver, *frame) {
	body := m.conjuncts(m.decl.Body)
	return func(sv *solver, f *frame) {
		g := m.enter(f.w, rigid)
		defer m.leave(g)
		for i, param := range m.params {
			param.bind(args[i](f), g)
		}
		sv.assume(body, g)
	}
}
