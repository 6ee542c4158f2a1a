package eval

import (
	"context"
	"maps"
	"slices"

	"yilsynth/internal/lang/typed"
)

// Result returns a value that a call of f might have, going by its type alone.
//
// The caller may have refined f's type variables in any way that the arguments
// allow, so the result holds only such values of a variable as the arguments do.
// It may likewise have chosen f's abstract refinements, so there is no value for
// a result type that mentions one.
func (g *Generator) Result(ctx context.Context, f *typed.Func, args []Value) (Value, error) {
	if f.Result.Mentions(f.PredVars...) {
		return nil, ErrNoValue
	}
	results := *g
	results.given = map[*typed.TypeVar][]Value{}
	s := &scope{}
	for i, param := range f.Params {
		if err := results.receive(ctx, claim{args[i], closedType{param, s}}); err != nil {
			return nil, err
		}
		s = s.bind(param, args[i])
	}
	v, err := results.whole(ctx, closedType{f.Result, s})
	return v, notTheCallers(err)
}

// receive notes the values of type variables that are in an argument, and makes
// room for a result that is as large.
func (g *Generator) receive(ctx context.Context, arg claim) error {
	g.given = maps.Clone(g.given) // a partial application may be called again
	for v, values := range g.given {
		g.given[v] = slices.Clip(values)
	}
	for todo := []claim{arg}; len(todo) > 0; {
		next := todo[len(todo)-1]
		parts := next.parts()
		todo = append(todo[:len(todo)-1], parts...)
		if err := g.machine.spendIfMetered(ctx, next.Span); err != nil {
			return err
		}
		switch {
		case next.Sort.Kind == typed.VarKind && parts == nil:
			g.given[next.Sort.Var] = append(g.given[next.Sort.Var], next.value)
		case next.Sort.Kind == typed.DataKind && parts != nil:
			g.Size++
		}
	}
	return nil
}

// notTheCallers is for a draw that a running program waits for. A formula that
// has no value must not look like a fault in that program.
func notTheCallers(err error) error {
	if err != nil && !endsRun(err) {
		return ErrNoValue
	}
	return err
}
