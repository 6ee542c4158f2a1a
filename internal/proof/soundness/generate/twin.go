package generate

import (
	"context"
	"errors"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// Implement gives a new machine for a twin what Yil cannot say: a `tick` and cells that really change.
func Implement(ctx context.Context, m *eval.Machine, twin *typed.Program) error {
	return errors.Join(implementClock(ctx, m, twin), implementHeap(ctx, m, twin))
}

func implementClock(ctx context.Context, m *eval.Machine, twin *typed.Program) error {
	declared := twin.Scope.Funcs["clock"]
	if declared == nil {
		return nil
	}
	clock, err := m.Call(ctx, declared.Func)
	if err != nil {
		return err
	}
	var now int64
	clock.(*eval.Data).Fields[0] = eval.NewFunc(func(context.Context, eval.Value) (eval.Value, error) {
		now++
		return eval.NewInt(now), nil
	})
	return nil
}

func implementHeap(ctx context.Context, m *eval.Machine, twin *typed.Program) error {
	funcs := twin.Scope.Funcs
	if funcs["heap"] == nil {
		return nil
	}
	m.Externs = map[*typed.Func]*typed.Func{funcs["ref"].Func: funcs["allocate"].Func}
	heap, err := m.Call(ctx, funcs["heap"].Func) // a constant is computed once, so this is the one that runs will see
	if err != nil {
		return err
	}
	heap.(*eval.Data).Fields[0] = eval.NewFunc(func(_ context.Context, held eval.Value) (eval.Value, error) {
		read := eval.NewFunc(func(context.Context, eval.Value) (eval.Value, error) { return held, nil })
		write := eval.NewFunc(func(_ context.Context, v eval.Value) (eval.Value, error) {
			held = v
			return eval.NewInt(0), nil
		})
		return &eval.Data{Ctor: twin.Scope.Ctors["Ref"].Ctor, Fields: []eval.Value{read, write}}, nil
	})
	return nil
}
