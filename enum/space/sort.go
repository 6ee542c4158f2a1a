package space

import (
	"iter"
	"slices"

	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/bank"
)

// A Sort is a simple type, of which a grammar has one copy.
type Sort struct {
	*typed.Sort
	ID      bank.Sort
	known   bool  // a variable, a field or a component's result can have it
	ops     []*Op // the productions that hold on every path; nil until asked for
	asked   bool
	outside map[*typed.Func][]*Op // the calls that only a translation makes
	choice  *Op                   // its conditional
	params  []*Op                 // what a lambda of this sort binds
}

// SortOf returns the grammar's copy of a sort.
func (g *Grammar) SortOf(s *typed.Sort) *Sort {
	g.Compiler.Poll()
	if i := slices.IndexFunc(g.sorts, func(other *Sort) bool { return other.Equal(s) }); i >= 0 {
		return g.sorts[i]
	}
	g.sorts = append(g.sorts, &Sort{Sort: s, ID: bank.Sort(len(g.sorts))})
	return g.sorts[len(g.sorts)-1]
}

// IsRecursive reports whether a constructor of the datatype holds it again.
func (s *Sort) IsRecursive() bool {
	return slices.ContainsFunc(s.Data.Ctors, func(c *typed.Ctor) bool {
		return slices.ContainsFunc(c.Fields, func(field *typed.Type) bool { return field.Sort.Data == s.Data })
	})
}

// know marks a sort, and those of its parts, as ones that terms may have.
func (g *Grammar) know(s *typed.Sort) {
	known := g.SortOf(s)
	if known.known || DepthOf(s) > maxSortDepth {
		return
	}
	known.known = true
	for _, arg := range s.Args {
		g.know(arg)
	}
	if s.Kind == typed.DataKind {
		for _, ctor := range s.Data.Ctors {
			for _, field := range ctor.FieldSorts(s) {
				g.know(field)
			}
		}
	}
}

// DepthOf counts the levels of a sort and its arguments.
func DepthOf(s *typed.Sort) int {
	deepest := 0
	for _, arg := range s.Args {
		deepest = max(deepest, DepthOf(arg))
	}
	return 1 + deepest
}

// Uncurry returns the sorts of all a function's arguments, and of its result.
func Uncurry(s *typed.Sort) (params []*typed.Sort, result *typed.Sort) {
	for ; s.Kind == typed.FuncKind; s = s.Args[1] {
		params = append(params, s.Args[0])
	}
	return params, s
}

// An Instance gives sorts to some of a component's type variables.
type Instance struct {
	vars []*typed.TypeVar
	By   []*typed.Sort // nil where not yet chosen
}

// NewInstance returns the instance that gives no variable a sort yet.
func NewInstance(vars []*typed.TypeVar) Instance {
	return Instance{vars, make([]*typed.Sort, len(vars))}
}

// Unify returns the instance extended so that the pattern becomes the sort.
func (in Instance) Unify(pattern, s *typed.Sort) (Instance, bool) {
	in.By = slices.Clone(in.By)
	return in, in.Match(pattern, s)
}

// Match is Unify, but changes the instance itself.
func (in Instance) Match(pattern, s *typed.Sort) bool {
	if i := slices.Index(in.vars, pattern.Var); i >= 0 {
		if in.By[i] == nil {
			in.By[i] = s
		}
		return in.By[i].Equal(s) && s.Kind != typed.FuncKind
	}
	return pattern.Kind == s.Kind && pattern.Var == s.Var && pattern.Data == s.Data && slices.EqualFunc(pattern.Args, s.Args, in.Match)
}

// fixes reports whether every variable of the pattern has its sort.
func (in Instance) fixes(pattern *typed.Sort) bool {
	if i := slices.Index(in.vars, pattern.Var); i >= 0 {
		return in.By[i] != nil
	}
	return !slices.ContainsFunc(pattern.Args, func(arg *typed.Sort) bool { return !in.fixes(arg) })
}

// Apply returns the pattern at this instance.
func (in Instance) Apply(pattern *typed.Sort) *typed.Sort { return pattern.Subst(in.vars, in.By) }

// Complete lists the ways to extend the instance so that each of the parameters
// that it leaves open becomes one of some sorts. It calls poll at each step.
func (in Instance) Complete(params []*typed.Sort, sorts iter.Seq[*typed.Sort], poll func()) []Instance {
	poll()
	// The parameter with the most structure has the fewest ways to match.
	var next *typed.Sort
	for _, param := range params {
		parts, result := Uncurry(param)
		for _, part := range append(parts, result) {
			if !in.fixes(part) && (next == nil || DepthOf(part) > DepthOf(next)) {
				next = part
			}
		}
	}
	if next == nil {
		return []Instance{in}
	}
	var all []Instance
	for s := range sorts {
		if longer, ok := in.Unify(next, s); ok {
			all = append(all, longer.Complete(params, sorts, poll)...)
		}
	}
	return all
}

// complete is Complete with the known sorts.
func (g *Grammar) complete(in Instance, params []*typed.Sort) []Instance {
	return in.Complete(params, func(yield func(*typed.Sort) bool) {
		for _, s := range g.sorts {
			if s.known && !yield(s.Sort) {
				return
			}
		}
	}, g.Compiler.Poll)
}

// Matchable reports whether a match on a value of the sort can be written.
func (s *Sort) Matchable() bool {
	return s.Kind == typed.DataKind && !slices.ContainsFunc(s.Data.Ctors, func(c *typed.Ctor) bool { return c.Hidden })
}

// IsPlainRecord reports whether a match on a value of the sort tells the checker
// no more than taking out its fields does.
func (g *Grammar) IsPlainRecord(s *Sort) bool {
	return !s.IsTuple() && len(s.Data.Ctors) == 1 && !s.IsRecursive() && (s.Data.Parameters() == nil || !g.RefinedInside(s))
}

// RefinedInside reports whether some type refines what is inside a value of the sort,
// so that a matched variable may have a better type than its value alone.
func (g *Grammar) RefinedInside(s *Sort) bool {
	return s.AnyDeep(func(part *typed.Sort) bool { return g.observer.SeesContents(part.Data) })
}
