package arith

import (
	"context"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// An answer reads better if it calls a measure of the spec than if it repeats that
// measure's body. So the spec is solved a second time, with each such call on the
// inputs as one more input, which the precondition defines.

// A call is a measure applied to terms over the inputs.
type call struct {
	measure *typed.Measure
	args    value
	input   *logic.Term // what stands for it
	value   *logic.Term
}

// nameCall returns the input that stands for a call, or v if the answer cannot make that call.
func (t *task) nameCall(m *typed.Measure, args []value, v value) value {
	flat := slices.Concat(args...)
	isInput := func(x *logic.Term) bool { return slices.Contains(t.spec.Inputs, x) }
	if !slices.Contains(t.callable, m) || len(v) != 1 || len(flat) != len(args) || !all(logic.Vars(flat...), isInput) {
		return v
	}
	at := slices.IndexFunc(t.calls, func(c call) bool { return c.measure == m && slices.Equal(c.args, flat) })
	if at < 0 {
		at, t.calls = len(t.calls), append(t.calls, call{m, flat, t.b.Var(m.Name, v[0].Sort), v[0]})
		t.spec.Inputs = append(t.spec.Inputs, t.calls[at].input)
	}
	return value{t.calls[at].input}
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// WithCalls is [Solve] for an answer that calls some of the given measures. It
// returns nil if it finds none. It heeds neither the examples nor the measures'
// preconditions, so the checker may well refuse the answer.
func WithCalls(ctx context.Context, z3 *smt.Context, p *typed.Program, f *typed.Func, hole *typed.Hole, callable []*typed.Measure) syntax.Expr {
	t := newTask(p, f, hole, callable)
	if t == nil || t.calls == nil {
		return nil
	}
	if result := Synthesize(ctx, z3, t.b, t.spec); result.Status == Solved {
		return t.write(result.Terms)
	}
	return nil
}
