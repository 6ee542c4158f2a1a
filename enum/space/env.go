package space

import (
	"slices"

	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// An Env is a point as a hole sees it: the values of the variables, and
// the test that the hole's value must pass.
type Env struct {
	Input   *point.Input
	Vars    []point.Value
	Accepts func(point.Value) bool
	Final   bool // Accepts is the input's own
	Size    int

	// Recur, if set, runs a recursive call, which is otherwise known by its type.
	Recur func(args []point.Value) point.Value

	values  map[*Term]point.Value
	matched map[*Match]point.Value
	bound   map[*Op]point.Value // the parameters of the lambdas being run
}

// Value evaluates a term. The result is undefined if a precondition fails.
func (env *Env) Value(e *Term) point.Value {
	if e.Open || len(e.Args) == 0 && e.Op.Kind != CallOp {
		return env.Evaluate(e, 0)
	}
	v, known := env.values[e]
	if !known {
		if v = env.Evaluate(e, 0); env.values == nil {
			env.values = map[*Term]point.Value{}
		}
		env.values[e] = v
	}
	return v
}

// Evaluate is Value, not remembered, with constructors known to a depth.
func (env *Env) Evaluate(e *Term, depth int) point.Value {
	args, ok := env.arguments(e)
	if !ok {
		return args[0]
	}
	return e.Op.apply(env, args, depth)
}

// arguments evaluates those of a term. If one is undefined, it comes first.
func (env *Env) arguments(e *Term) ([]point.Value, bool) {
	args := make([]point.Value, len(e.Args))
	for i, arg := range e.Args {
		if args[i] = env.Value(arg); !args[i].Defined() {
			return args[i:], false
		}
	}
	return args, true
}

// Scrutinee returns the value that a match looks at, with its constructor.
func (env *Env) Scrutinee(m *Match) point.Value {
	if m.Scrutinee.Op.Kind == VariableOp {
		return env.Vars[m.Scrutinee.Op.Index].Scrutinee()
	}
	v, known := env.matched[m]
	if !known {
		if v = env.Evaluate(m.Scrutinee, 1).Scrutinee(); env.matched == nil {
			env.matched = map[*Match]point.Value{}
		}
		env.matched[m] = v
	}
	return v
}

// MayCall reports whether a call's arguments are defined and, if it is
// recursive, smaller. It does not invent a result.
func (env *Env) MayCall(call *Term) bool {
	args, ok := env.arguments(call)
	return ok && (call.Op.Orders == nil || call.Op.Orders(env, args) != 0)
}

// Orders returns the orders in which all the recursive calls in e decrease.
func (env *Env) Orders(e *Term) point.Orders {
	orders := point.AnyOrder
	e.Walk(func(part *Term) bool {
		if part.Op.Orders != nil && !part.Open {
			if args, ok := env.arguments(part); ok {
				orders &= part.Op.Orders(env, args)
			}
		}
		return part.Recursive
	})
	return orders
}

// Satisfies reports whether a term meets the goal at a point. What a recursive call
// gives on an example is not known before the function is finished, so there
// the term need only meet the type.
func (env *Env) Satisfies(e *Term) bool {
	return env.passes(env.Value(e), e.Recursive)
}

func (env *Env) passes(v point.Value, recursive bool) bool {
	return v.Impossible() || v.Defined() && (recursive && env.Input.AwaitsRecursion() || env.Accepts(v))
}

// A Path is the way to a branch: some matches, each with the case that is taken,
// and a level, which says how large the conditions tested on it may be.
type Path struct {
	Matches []*Match
	Cases   []*typed.Ctor
	Level   int
}

// Extend returns the path with one more match.
func (path Path) Extend(m *Match, ctor *typed.Ctor) Path {
	return Path{Matches: append(slices.Clip(path.Matches), m), Cases: append(slices.Clip(path.Cases), ctor)}
}

// Key is the same for the same matches in any order.
func (path Path) Key() (key uint64) {
	for _, m := range path.Matches {
		key += point.Mix(1, uint64(m.ID))
	}
	return key
}

// Admits reports whether no match takes another case at a point than on the path.
func (path Path) Admits(env *Env) bool {
	for i, m := range path.Matches {
		if ctor := env.Scrutinee(m).Ctor(); ctor != nil && ctor != path.Cases[i] {
			return false
		}
	}
	return true
}

// Opens reports whether the matched calls may all be made at a point.
func (path Path) Opens(env *Env) bool {
	return !slices.ContainsFunc(path.Matches, func(m *Match) bool { return env.Scrutinee(m).Ctor() == nil && !env.Scrutinee(m).Impossible() })
}

// Fields returns the variables that the matches bind.
func (path Path) Fields() []*Op {
	var fields []*Op
	for i, m := range path.Matches {
		fields = append(fields, m.Fields[path.Cases[i].Index]...)
	}
	return fields
}

// Cost is the size of the scrutinees.
func (path Path) Cost() (cost int) {
	for _, m := range path.Matches {
		cost += m.Scrutinee.Size
	}
	return cost
}
