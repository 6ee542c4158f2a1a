package engine

import (
	"slices"

	"yilsynth/enum/spec"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A view is another Goal of the same search. It has its own hints and points, and
// shares the judge, the answer and the counts.

// view returns one of f, whose points the compiler makes.
func (g *Goal) view(f, stated *typed.Func, c *point.Compiler) *Goal {
	v := &Goal{
		Problem: g.Problem, pursuit: g.pursuit, Parent: g.Parent, Dialect: g.Dialect, Laws: g.Laws, Reading: g.Reading,
		Stated: stated, Compiler: c, globals: g.globals,
	}
	v.Func, v.Holes, v.Components = f, holesOf(f), g.offered
	if f != g.Func {
		v.Peers, v.Only = nil, nil
	}
	v.read(spec.ReadWithLaws(g.Program, f, stated, g.Laws))
	return v
}

// Restated returns the view in which the goal's type also says what the laws do of one
// call, or nil if they say nothing of that kind.
func (g *Goal) Restated() *Goal {
	if r := g.Reading; r.Promises == nil && r.Cases == nil && r.Steps == nil {
		return nil
	}
	return g.restatedBy(g.Compiler.Fork([]*typed.Func{g.Func}))
}

func (g *Goal) restatedBy(c *point.Compiler) *Goal {
	stated, demands := g.Reading.Stated(g.Func), slices.Concat(g.Reading.Cases, g.Reading.Steps)
	_, result := stated.Uncurried()
	c.Function(g.Func).Restate(result, demands)
	v := g.view(g.Func, stated, c)
	v.Hints.Demands = demands != nil
	return v
}

// WithRealResults returns the view of a goal, restated or not, in which calls give real values.
func (g *Goal) WithRealResults(r point.Realism) *Goal {
	c := g.Compiler.WithRealResults(r)
	if g.Stated != g.Func {
		return g.restatedBy(c)
	}
	return g.view(g.Func, g.Func, c)
}

// Team returns a view of the goal and one of each partner, in which claims about them
// can be tested. Each has the type that it is declared with.
func (g *Goal) Team() []*Goal {
	members := append([]*typed.Func{g.Func}, g.Partners...)
	c := g.Compiler.Fork(members)
	return xslices.Map(members, func(f *typed.Func) *Goal { return g.view(f, f, c) })
}

// Speaks reports whether anything but the laws says what the answer should be.
// So it is taken to where only one of its holes is asked for.
func (g *Goal) Speaks() bool {
	_, result := g.Func.Uncurried()
	return g.Hints.Examples || g.Only != nil && len(g.Holes) > 1 || result.Sort.AnyDeep(hasInvariant) ||
		result.Refined() && (len(g.Partners) == 0 || result.AnyFormula(func(e typed.Expr) bool { return mentionsAny(e, g.Func) }))
}

func hasInvariant(s *typed.Sort) bool {
	return s.Data != nil && slices.ContainsFunc(s.Data.Fields(), (*typed.Type).Refined)
}

// mentionsAny reports whether e is one of the parameters of f.
func mentionsAny(e typed.Expr, f *typed.Func) bool {
	params, _ := f.Uncurried()
	return slices.ContainsFunc(params, func(t *typed.Type) bool {
		return typed.Is(e, t.Self) || slices.ContainsFunc(t.Args, func(part *typed.Type) bool { return typed.Is(e, part.Self) })
	})
}

// leavesLaws reports whether some law would still wait after these fillings.
func (g *Goal) leavesLaws(fillings []syntax.Expr) bool {
	return g.Laws != nil && fillings != nil && (len(fillings) < g.allHoles || slices.Contains(fillings, nil))
}

// patience returns the work for which an answer that leaves laws waiting is held.
func (g *Goal) patience() int {
	_, result := g.Reading.Stated(g.Func).Uncurried()
	if g.Only != nil || g.Reading.Steps != nil || result.AnyFormula(func(e typed.Expr) bool { return mentionsAny(e, g.Func) }) {
		return aloneWork
	}
	return guessWork
}
