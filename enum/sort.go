package enum

import (
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/typed"
)

// A sort is a simple type, of which a task has one copy.
type sort struct {
	*typed.Sort
	id     bank.Sort
	known  bool  // a variable, a field or a component's result can have it
	ops    []*op // the productions that hold in every view; nil until asked for
	asked  bool
	choice *op   // its conditional
	params []*op // what a lambda of this sort binds
}

func (t *task) sortOf(s *typed.Sort) *sort {
	if i := slices.IndexFunc(t.sorts, func(other *sort) bool { return other.Equal(s) }); i >= 0 {
		return t.sorts[i]
	}
	t.sorts = append(t.sorts, &sort{Sort: s, id: bank.Sort(len(t.sorts))})
	return t.sorts[len(t.sorts)-1]
}

func (s *sort) isRecursive() bool {
	return slices.ContainsFunc(s.Data.Ctors, func(c *typed.Ctor) bool {
		return slices.ContainsFunc(c.Fields, func(field *typed.Type) bool { return field.Sort.Data == s.Data })
	})
}

// maxSortDepth stops the sorts of a nested datatype from growing for ever.
const maxSortDepth = 5

// know marks a sort, and those of its parts, as ones that terms may have.
func (t *task) know(s *typed.Sort) {
	known := t.sortOf(s)
	if known.known || depthOf(s) > maxSortDepth {
		return
	}
	known.known = true
	for _, arg := range s.Args {
		t.know(arg)
	}
	if s.Kind == typed.DataKind {
		for _, ctor := range s.Data.Ctors {
			for _, field := range fieldSorts(ctor, s) {
				t.know(field)
			}
		}
	}
}

func depthOf(s *typed.Sort) int {
	deepest := 0
	for _, arg := range s.Args {
		deepest = max(deepest, depthOf(arg))
	}
	return 1 + deepest
}

func fieldSorts(ctor *typed.Ctor, s *typed.Sort) []*typed.Sort {
	sorts := make([]*typed.Sort, len(ctor.Fields))
	for i, field := range ctor.Fields {
		sorts[i] = field.Sort.Subst(s.Data.TypeVars, s.Args)
	}
	return sorts
}

// uncurry returns the sorts of all a function's arguments, and of its result.
func uncurry(s *typed.Sort) (params []*typed.Sort, result *typed.Sort) {
	for ; s.Kind == typed.FuncKind; s = s.Args[1] {
		params = append(params, s.Args[0])
	}
	return params, s
}

// An instance gives sorts to some of a component's type variables.
type instance struct {
	vars []*typed.TypeVar
	by   []*typed.Sort // nil where not yet chosen
}

func newInstance(vars []*typed.TypeVar) instance {
	return instance{vars, make([]*typed.Sort, len(vars))}
}

// unify returns the instance extended so that the pattern becomes the sort.
func (in instance) unify(pattern, s *typed.Sort) (instance, bool) {
	in.by = slices.Clone(in.by)
	return in, in.match(pattern, s)
}

func (in instance) match(pattern, s *typed.Sort) bool {
	if i := slices.Index(in.vars, pattern.Var); i >= 0 {
		if in.by[i] == nil {
			in.by[i] = s
		}
		return in.by[i].Equal(s) && s.Kind != typed.FuncKind
	}
	return pattern.Kind == s.Kind && pattern.Var == s.Var && pattern.Data == s.Data && slices.EqualFunc(pattern.Args, s.Args, in.match)
}

// fixes reports whether every variable of the pattern has its sort.
func (in instance) fixes(pattern *typed.Sort) bool {
	if i := slices.Index(in.vars, pattern.Var); i >= 0 {
		return in.by[i] != nil
	}
	return !slices.ContainsFunc(pattern.Args, func(arg *typed.Sort) bool { return !in.fixes(arg) })
}

func (in instance) apply(pattern *typed.Sort) *typed.Sort { return pattern.Subst(in.vars, in.by) }

// complete lists the ways to extend an instance so that each of the parameters
// that it leaves open becomes a known sort.
func (t *task) complete(in instance, params []*typed.Sort) []instance {
	// The parameter with the most structure has the fewest ways to match.
	var next *typed.Sort
	for _, param := range params {
		parts, result := uncurry(param)
		for _, part := range append(parts, result) {
			if !in.fixes(part) && (next == nil || depthOf(part) > depthOf(next)) {
				next = part
			}
		}
	}
	if next == nil {
		return []instance{in}
	}
	var all []instance
	for _, s := range t.sorts {
		if longer, ok := in.unify(next, s.Sort); ok && s.known {
			all = append(all, t.complete(longer, params)...)
		}
	}
	return all
}
