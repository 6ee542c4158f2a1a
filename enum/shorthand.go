package enum

import (
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A shorthand is an op that stands for a whole term, and costs less. Two kinds
// of term are far commoner in programs than their size suggests:
//
//   - a matched value written as its pattern. The two are equal, but only the
//     pattern's type says what the match has shown of the elements;
//   - a recursive call that steps some parameters down and passes on the rest.

const (
	shorthandCost = 2
	maxSteps      = 12 // recursive calls that get a shorthand in one view
)

func (t *task) shorthand(e *term) *op {
	if e.short == nil {
		e.short = t.newOp(op{
			kind: shorthandOp, result: e.op.result, cost: min(e.size, shorthandCost), stands: e,
			apply: func(s *site, _ []point.Value, _ int) point.Value { return s.value(e) },
		})
	}
	return e.short
}

// shorthands returns those of a view.
func (t *task) shorthands(v view) []*op {
	ops := slices.Clone(t.patterns)
	for i, m := range v.matches {
		if ctor, sort := v.cases[i], m.subject.op.result; t.observer.SeesContents(ctor.Data) && sort.isRecursive() && len(ctor.Fields) > 1 {
			var fields []*term
			for _, field := range m.fields[ctor.Index] {
				fields = append(fields, t.term(field))
			}
			ops = append(ops, t.shorthand(t.construction(ctor, sort, fields)))
		}
	}
	for _, call := range t.steps(v) {
		ops = append(ops, t.shorthand(call))
	}
	return ops
}

func (t *task) construction(ctor *typed.Ctor, s *sort, fields []*term) *term {
	ops := t.productions(s)
	return t.term(ops[slices.IndexFunc(ops, func(o *op) bool { return o.ctor == ctor })], fields...)
}

// steps returns the recursive calls in which each argument is the parameter
// itself or one step down from it.
func (t *task) steps(v view) []*term {
	ops := t.productions(t.sortOf(t.ownResult()))
	self := slices.IndexFunc(ops, func(o *op) bool { return o.own != nil })
	if self < 0 {
		return nil
	}
	var params []*term
	for _, name := range ops[self].own {
		i := slices.IndexFunc(t.variables, func(o *op) bool { return o.name == name })
		if i < 0 {
			return nil
		}
		params = append(params, t.term(t.variables[i]))
	}
	calls := [][]*term{nil}
	for _, param := range params {
		var longer [][]*term
		for _, arg := range t.stepsDown(v, param.op) {
			for _, call := range calls {
				longer = append(longer, append(slices.Clip(call), arg))
			}
		}
		calls = longer[:min(len(longer), 1+maxSteps)]
	}
	for i, param := range params {
		for _, arg := range t.leaps(param, params) {
			calls = append(calls, slices.Replace(slices.Clone(params), i, i+1, arg))
		}
	}
	var terms []*term
	for _, args := range calls[1:] {
		terms = append(terms, t.term(ops[self], args...))
	}
	return terms
}

// leaps returns the longer ways down from an integer: to take away the other
// parameter, or to divide as the specification does.
func (t *task) leaps(param *term, params []*term) (terms []*term) {
	integer := param.op.result
	if integer.Kind != typed.IntKind || t.wary || t.counts {
		return nil
	}
	for _, other := range params {
		if other != param && other.op.result == integer && len(params) == 2 && t.allowed(syntax.Sub) {
			terms = append(terms, t.term(t.operator(syntax.Sub, integer, integer, integer), param, other))
		}
	}
	for _, divisor := range t.spec.divisors {
		if by := t.translate(divisor, nil, false); by != nil && t.allowed(syntax.Div) {
			terms = append(terms, t.term(t.operator(syntax.Div, integer, integer, integer), param, by))
		}
	}
	return terms
}

func (t *task) ownResult() *typed.Sort {
	if len(t.components) > 0 && t.components[0].template.own != nil {
		return t.components[0].result
	}
	return t.goalSort.Sort
}

// stepsDown returns a parameter, and then the terms that are just below it.
func (t *task) stepsDown(v view, param *op) []*term {
	whole := t.term(param)
	terms := []*term{whole}
	for _, field := range v.fields() {
		if field.split.subject == whole && field.result == param.result {
			terms = append(terms, t.term(field))
		}
	}
	if i := slices.Index(t.matched, param); i >= 0 {
		terms = append(terms, slices.DeleteFunc(slices.Clone(t.patterns[i].stands.args), func(e *term) bool { return e.op.result != param.result })...)
	}
	one := slices.IndexFunc(t.literals, func(o *op) bool { return o.name == "1" })
	if param.result.Kind == typed.IntKind && one >= 0 && t.allowed(syntax.Sub) && !t.wary {
		terms = append(terms, t.term(t.operator(syntax.Sub, param.result, param.result, param.result), whole, t.term(t.literals[one])))
	}
	return terms
}
