package types

import (
	"maps"
	"slices"

	"yilsynth/internal/lang/typed"
)

// What externs keep behind a datatype decides its variance: see typed.Variances.
// A constructor must not be a way round that.

// requireUnclaimed is the part of Ty-Con for a parameter that only externs use.
// The fields prove nothing about it, and may be those of any other value. So
// what externs take out of the new value is known by its sort alone. And if the
// new value may be a copy of one of another type, they may put nothing in.
// Both go for a reference too, if such a copy could take a handle along.
func (u *unit) requireUnclaimed(e *typed.Construct, t *Type, sc scope) {
	data, why := e.Ctor.Data, Blame{Demand: DemandHidden, Subject: e.Ctor.Data.Name, Span: e.Span}
	if !u.datas.Opaque(data) {
		return
	}
	for i, param := range data.Parameters() {
		out := u.datas.Externs[param]&typed.Positive != 0
		in := u.datas.Externs[param]&typed.Negative != 0 && u.datas.opened[data]
		if u.datas.Fields[param] != 0 {
			in = in && slices.ContainsFunc(e.Ctor.Fields, mayHoldHandle)
			out = in
		}
		if i >= len(t.Args) {
			holds := u.Apply(t.Preds[i-len(t.Args)], u.PredicateArguments(data.PredVars[i-len(t.Args)], t))
			if out {
				u.prove(holds, why, nil, nil)
			}
			if in {
				u.entail(holds, u.b.False(), why)
			}
			continue
		}
		if out && e.Sort.Args[i].Polymorphic() {
			u.prove(u.b.False(), why, nil, nil) // the caller may refine a type variable
		} else if out {
			u.subtype(u.plain(e.Sort.Args[i], sc), t.Args[i], why)
			if u.datas.Externs[param]&typed.Negative != 0 { // and another with the same fields may be read
				u.subtype(t.Args[i], u.plain(e.Sort.Args[i], sc), why)
			}
		}
		if in {
			u.aside(func() {
				u.fresh(t.Args[i], "")
				u.prove(u.b.False(), why, nil, nil)
			})
		}
	}
}

// mayHoldHandle reports whether part of a field could go unchanged into a value of another type.
func mayHoldHandle(field *typed.Type) bool {
	return field.Sort.Any(func(s *typed.Sort) bool { return !s.Polymorphic() })
}

// openedDatas tells, of each datatype that externs know more of, whether the
// program could build a second copy of a value: an extern makes some, or a pattern
// in code, or in a measure that code calls, takes the fields out of one.
func openedDatas(p *typed.Program) map[*typed.Data]bool {
	opened := maps.Clone(p.Variances.Made)
	if len(p.Variances.Externs) == 0 {
		return opened
	}
	var note func(pattern *typed.Pattern)
	note = func(pattern *typed.Pattern) {
		for _, arg := range pattern.Args {
			if (arg.Var == nil || arg.Var.Name != "") && p.Variances.Opaque(pattern.Ctor.Data) {
				opened[pattern.Ctor.Data] = true
			}
			note(arg)
		}
	}
	run := map[*typed.Measure]bool{}
	var visit func(e typed.Expr) bool
	visit = func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.Match:
			for _, arm := range e.Arms {
				note(arm.Pattern)
			}
		case *typed.MeasureCall:
			if !run[e.Measure] {
				run[e.Measure] = true
				typed.Walk(e.Measure.Body, visit)
			}
		}
		return true
	}
	for _, f := range p.Funcs {
		typed.Walk(f.Body, visit)
	}
	return opened
}
