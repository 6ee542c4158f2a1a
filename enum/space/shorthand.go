package space

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A shorthand is an op that stands for a whole term, and costs less. Two kinds
// of term are far commoner in programs than their size suggests:
//
//   - a matched value written as its pattern. The two are equal, but only the
//     pattern's type says what the match has shown of the elements;
//   - a recursive call that steps some parameters down and passes on the rest.

func (g *Grammar) abbreviate(e *Term) *Op {
	if e.Shorthand == nil {
		e.Shorthand = g.newOp(Op{
			Kind: ShorthandOp, Result: e.Op.Result, Cost: min(e.Size, shorthandCost), Expansion: e,
			apply: func(env *Env, _ []point.Value, _ int) point.Value { return env.Value(e) },
		})
	}
	return e.Shorthand
}

// shorthands returns those of a path.
func (g *Grammar) shorthands(path Path) []*Op {
	ops := slices.Clone(g.Patterns)
	for i, m := range path.Matches {
		if ctor, sort := path.Cases[i], m.Scrutinee.Op.Result; g.observer.SeesContents(ctor.Data) && sort.IsRecursive() && len(ctor.Fields) > 1 {
			fields := xslices.Map(m.Fields[ctor.Index], func(field *Op) *Term { return g.Term(field) })
			ops = append(ops, g.abbreviate(g.construction(ctor, sort, fields)))
		}
	}
	for _, call := range g.Steps(path) {
		ops = append(ops, g.abbreviate(call))
	}
	return ops
}

func (g *Grammar) construction(ctor *typed.Ctor, s *Sort, fields []*Term) *Term {
	ops := g.Productions(s)
	return g.Term(ops[slices.IndexFunc(ops, func(o *Op) bool { return o.Ctor == ctor })], fields...)
}

// Steps returns the recursive calls in which each argument is the parameter
// itself, one step down from it, or a running sum.
func (g *Grammar) Steps(path Path) []*Term {
	ops := g.Productions(g.SortOf(g.ownResult()))
	self := slices.IndexFunc(ops, func(o *Op) bool { return o.Own != nil })
	if self < 0 {
		return nil
	}
	var params []*Term
	for _, name := range ops[self].Own {
		i := slices.IndexFunc(g.Variables, func(o *Op) bool { return o.Name == name })
		if i < 0 {
			return nil
		}
		params = append(params, g.Term(g.Variables[i]))
	}
	calls := [][]*Term{nil}
	for _, param := range params {
		var longer [][]*Term
		for _, arg := range g.stepsDown(path, param.Op) {
			for _, call := range calls {
				longer = append(longer, append(slices.Clip(call), arg))
			}
		}
		calls = longer[:min(len(longer), 1+maxSteps)]
	}
	calls = append(calls, g.accumulating(path, params, calls[1:])...)
	for i, param := range params {
		if g.countsDown(param.Op) {
			for _, arg := range append(g.rules.Arithmetic.leaps(g, param, params), g.stepsUp(param)...) {
				calls = append(calls, slices.Replace(slices.Clone(params), i, i+1, arg))
			}
		}
	}
	var terms []*Term
	for _, args := range calls[1:] {
		terms = append(terms, g.Term(ops[self], args...))
	}
	return terms
}

// accumulating returns the arguments of some calls with an integer field added to a parameter that
// they pass on, or taken from it. That is how a recursion keeps track of a sum in the spec.
func (g *Grammar) accumulating(path Path, params []*Term, calls [][]*Term) (more [][]*Term) {
	for _, call := range calls {
		for i, param := range params {
			integer := param.Op.Result
			if !g.Hints.Accumulates || integer.Kind != typed.IntKind || call[i] != param {
				continue
			}
			for _, field := range path.Fields() {
				for _, operator := range []syntax.Op{syntax.Add, syntax.Sub} {
					if field.Result == integer && g.Allowed(operator) && len(more) < maxSteps/2 {
						more = append(more, slices.Replace(slices.Clone(call), i, i+1, g.Term(g.operator(operator, integer, integer, integer), param, g.Term(field))))
					}
				}
			}
		}
	}
	return more
}

func (g *Grammar) countsDown(param *Op) bool {
	return param.Result.Kind == typed.IntKind && g.rules.Descent != point.OnData
}

func (g *Grammar) ownResult() *typed.Sort {
	if len(g.Components) > 0 && g.Components[0].Template.Own != nil {
		return g.Components[0].Result
	}
	return g.Result.Sort
}

// stepsDown returns a parameter, and then the terms that are just below it.
func (g *Grammar) stepsDown(path Path, param *Op) []*Term {
	whole := g.Term(param)
	terms := []*Term{whole}
	for _, field := range path.Fields() {
		if field.Match.Scrutinee == whole && field.Result == param.Result {
			terms = append(terms, g.Term(field))
		}
	}
	if i := slices.Index(g.Matched, param); i >= 0 {
		terms = append(terms, slices.DeleteFunc(slices.Clone(g.Patterns[i].Expansion.Args), func(e *Term) bool { return e.Op.Result != param.Result })...)
	}
	if g.countsDown(param) {
		terms = append(terms, g.byOne(syntax.Sub, whole)...)
	}
	return terms
}

// stepsUp returns the term that is just above an integer parameter, if recursion may go that way.
func (g *Grammar) stepsUp(param *Term) []*Term {
	if g.rules.Descent != point.ToABound {
		return nil
	}
	return g.byOne(syntax.Add, param)
}

// byOne returns e + 1 or e - 1, or nothing if that cannot be written.
func (g *Grammar) byOne(operator syntax.Op, e *Term) []*Term {
	if one, integer := g.literal("1"), e.Op.Result; one != nil && g.Allowed(operator) {
		return []*Term{g.Term(g.operator(operator, integer, integer, integer), e, g.Term(one))}
	}
	return nil
}
