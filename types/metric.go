package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A metric gives an integer for a function's arguments, or nil if they are too
// few. The scope is that of the function's signature.
type metric func(args []Value, sc scope) *logic.Term

// metrics returns what m may decrease: its `decreases` terms if it has any, and
// else its integer arguments, and the sizes and integer measures of its data.
func (u *unit) metrics(m *Member) []metric {
	var direct, measured []metric
	for _, e := range m.Decreases {
		direct = append(direct, func(args []Value, sc scope) *logic.Term {
			if len(args) < len(m.params) {
				return nil
			}
			return u.magnitude(u.formula(e, u.bindAll(sc, m.params, args)), e.SortOf(), sc)
		})
	}
	if len(direct) > 0 {
		return direct
	}
	var add func(sort *typed.Sort, place []int)
	add = func(sort *typed.Sort, place []int) {
		switch {
		case sort.IsTuple():
			for i, part := range sort.Args {
				add(part, append(slices.Clip(place), i))
			}
		case sort.Kind == typed.IntKind || sort.Kind == typed.DataKind:
			direct = append(direct, metricAt(place, func(v Value, sc scope) *logic.Term { return u.magnitude(v.Term, sort, sc) }))
			for _, measure := range u.measuresOver[sort.Data] {
				if u.factsOf(measure).trusted && u.appliesTo(measure, sort) {
					measured = append(measured, u.measureAt(place, measure))
				}
			}
		}
	}
	for i, param := range m.params {
		add(param.Sort, []int{i})
	}
	return append(direct, measured...)
}

// synquidMetrics returns the metrics that Synquid knows, one for each argument
// that has one.
func (u *unit) synquidMetrics(m *Member) []metric {
	var metrics []metric
	for i, param := range m.params {
		if param.Sort.Kind == typed.IntKind {
			metrics = append(metrics, metricAt([]int{i}, func(v Value, _ scope) *logic.Term { return v.Term }))
		}
		for _, measure := range u.measuresOver[param.Sort.Data] {
			if measure.Termination && u.appliesTo(measure, param.Sort) {
				metrics = append(metrics, u.measureAt([]int{i}, measure))
				break
			}
		}
	}
	return metrics
}

func (u *unit) appliesTo(m *typed.Measure, sort *typed.Sort) bool {
	match, ok := SortMatch{}.Match(m.Params[0].Sort, u.resolve(sort, scope{}))
	return ok && len(match.vars) == len(m.TypeVars)
}

// magnitude returns the size of data, and a number as it is.
func (u *unit) magnitude(t *logic.Term, sort *typed.Sort, sc scope) *logic.Term {
	switch sort.Kind {
	case typed.DataKind:
		return u.size(t, u.resolve(sort, sc))
	case typed.IntKind, typed.BoolKind:
		return u.ordinal(t)
	}
	return u.b.Int(0) // the order of any other sort need not be well founded
}

func (u *unit) measureAt(place []int, m *typed.Measure) metric {
	return metricAt(place, func(v Value, _ scope) *logic.Term {
		t, _ := u.MeasureOf(m, Atom{v.Term, v.Type.Sort})
		return t
	})
}

// metricAt returns the metric of one argument, or of a part of a tuple there.
func metricAt(place []int, of func(Value, scope) *logic.Term) metric {
	return func(args []Value, sc scope) *logic.Term {
		if place[0] >= len(args) {
			return nil
		}
		v := args[place[0]]
		for _, i := range place[1:] {
			v = v.Fields[i]
		}
		return of(v, sc)
	}
}

// smallerThan is the formula that one value has fewer constructors than another
// of its sort.
type smallerThan struct {
	typed.Node
	part  *typed.Var
	whole Value
}

// bounded returns the type of a field of whole. If that is a container of more
// such values, as the children of a tree are, it says that each is smaller.
func (u *unit) bounded(field *Type, whole Value) *Type {
	for i, arg := range field.Args {
		data := field.Sort.Data
		if arg.Sort != whole.Type.Sort || field.Sort.Kind != typed.DataKind || u.datas.Fields.Of(data, i) != typed.Positive || u.datas.unsized[data] {
			continue
		}
		self := typed.Plain(arg.Sort)
		member, container := *arg, *field
		member.Clauses = append(slices.Clip(arg.Clauses), Clause{Formula: &smallerThan{part: self.Self, whole: whole}, Of: self})
		container.Args = slices.Clone(field.Args)
		container.Args[i] = &member
		field = &container
	}
	return field
}

// integerMeasures lists, for each datatype, the measures from it to int.
func integerMeasures(measures []*typed.Measure) map[*typed.Data][]*typed.Measure {
	over := map[*typed.Data][]*typed.Measure{}
	for _, m := range measures {
		if len(m.Params) == 1 && m.Params[0].Sort.Kind == typed.DataKind && m.Result.Sort.Kind == typed.IntKind {
			data := m.Params[0].Sort.Data
			over[data] = append(over[data], m)
		}
	}
	return over
}
