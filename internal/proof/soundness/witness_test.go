package soundness

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
)

// A violation is a run that a checked program may not have. Any other error of
// a run, such as a call of an extern, shows nothing either way.
type violation struct{ error }

func (v violation) Unwrap() error { return v.error }

func isViolation(err error) bool { return errors.As(err, new(violation)) }

// A run that takes maxSteps on small arguments is taken never to end.
const (
	maxSteps  = 5000
	smallSize = 7
)

// A tester runs functions on random arguments that meet their preconditions.
// It uses no solver and no part of the checker.
type tester struct {
	ctx     context.Context
	machine *eval.Machine
	seed    uint64
	random  *eval.Generator // of the run at hand

	mayLoop   bool // unless it is set, a run that reaches the limit of steps is only long
	mayEscape bool // a shift need not find a reset
}

func newTester(ctx context.Context, machine *eval.Machine, seed uint64) tester {
	machine.MaxSteps = maxSteps
	return tester{ctx: ctx, machine: machine, seed: seed, mayLoop: true}
}

// A run is one call that gave a result. Its number decides its arguments.
type run struct {
	number int
	args   []eval.Value
}

// runs calls f on up to n sets of arguments, and stops at the first violation.
func (t tester) runs(f *typed.Func, n int) ([]run, error) {
	var runs []run
	var barren [smallSize]bool // the sizes at which the generator gave up, which is slow
	for i := range n {
		if barren[i%smallSize] {
			continue
		}
		switch args, err := t.call(f, i); {
		case isViolation(err):
			return runs, err
		case err == nil:
			runs = append(runs, run{i, args})
		case args == nil:
			barren[i%smallSize] = true
		}
	}
	return runs, nil
}

// call makes the run with a given number, and returns its arguments if it has found any.
func (t tester) call(f *typed.Func, number int) ([]eval.Value, error) {
	t.random = eval.NewGenerator(t.machine, t.seed<<16+uint64(number))
	t.random.Size = 1 + number%smallSize
	args, env, err := t.random.Args(t.ctx, f)
	if err != nil {
		return nil, err
	}
	result, err := t.machine.Call(t.ctx, f, t.guarded(args, f.Params, env)...)
	if err = t.verdict(err, args); err == nil {
		err = t.conforms(result, f.Result, env)
	}
	if err != nil {
		err = fmt.Errorf("%s %s: %w", f.Name, parenthesized(args), err)
	}
	return args, err
}

func parenthesized(values []eval.Value) string {
	var words []string
	for _, v := range values {
		words = append(words, "("+v.String()+")")
	}
	return strings.Join(words, " ")
}

// verdict turns the errors of a call that types rule out into violations.
func (t tester) verdict(err error, args []eval.Value) error {
	var failure *eval.Error
	switch {
	case !errors.As(err, &failure), failure.Reason == eval.NoReset && t.mayEscape:
		return err
	case failure.Stuck():
		return violation{fmt.Errorf("it gets stuck at %s: %w", failure.Span.Text(), failure)}
	case failure.Reason == eval.StepLimit && t.mayLoop && small(args):
		return violation{errors.New("it does not end")}
	}
	return err
}

func small(values []eval.Value) bool {
	return !slices.ContainsFunc(values, func(v eval.Value) bool {
		switch v := v.(type) {
		case eval.Int:
			return v.Big().CmpAbs(big.NewInt(smallSize)) > 0
		case *eval.Data:
			return !small(v.Fields)
		}
		return false
	})
}

// conforms tests a value against its type. A function is tried on a few arguments.
func (t tester) conforms(v eval.Value, want *typed.Type, env eval.Env) error {
	if !hasSort(v, want.Sort) {
		return violation{fmt.Errorf("%s is not of the sort %s", v, want.Sort)}
	}
	if want.Sort.Kind != typed.FuncKind {
		ok, err := t.machine.Satisfies(t.ctx, v, want, env)
		if err == nil && !ok {
			return violation{fmt.Errorf("%s is not of the type %s", v, want)}
		}
		return err
	}
	tries := 3
	if want.Args[1].Sort.Kind == typed.FuncKind {
		tries = 1
	}
	for range tries {
		arg, err := t.random.Value(t.ctx, want.Args[0], env)
		if err != nil {
			return err
		}
		result, err := t.machine.Apply(t.ctx, v, arg)
		if err = t.verdict(err, nil); err == nil {
			err = t.conforms(result, want.Args[1], extended(env, want.Args[0], arg))
		}
		if err != nil {
			return fmt.Errorf("applied to %s, %w", arg, err)
		}
	}
	return nil
}

// hasSort looks at the outermost form of v, and into a tuple.
func hasSort(v eval.Value, s *typed.Sort) bool {
	kind := typed.FuncKind
	switch v := v.(type) {
	case eval.Int:
		kind = typed.IntKind
	case eval.Bool:
		kind = typed.BoolKind
	case eval.Str:
		kind = typed.StringKind
	case *eval.Data:
		return s.Kind == typed.VarKind || s.Data == v.Ctor.Data && (!s.IsTuple() || slices.EqualFunc(v.Fields, s.Args, hasSort))
	}
	return s.Kind == typed.VarKind || s.Kind == kind
}

func extended(env eval.Env, t *typed.Type, v eval.Value) eval.Env {
	inner := eval.Env{}
	maps.Copy(inner, env)
	inner.Bind(t, v)
	return inner
}

func (t tester) guarded(args []eval.Value, params []*typed.Type, env eval.Env) []eval.Value {
	guarded := make([]eval.Value, len(args))
	for i, arg := range args {
		guarded[i] = t.guard(arg, params[i], env)
	}
	return guarded
}

// guard makes a function that is passed to the program object to arguments
// outside its type.
func (t tester) guard(v eval.Value, arrow *typed.Type, env eval.Env) eval.Value {
	if arrow.Sort.Kind != typed.FuncKind {
		return v
	}
	return eval.NewFunc(func(ctx context.Context, arg eval.Value) (eval.Value, error) {
		if err := t.conforms(arg, arrow.Args[0], env); err != nil {
			return nil, err
		}
		result, err := t.machine.Apply(ctx, v, arg)
		return t.guard(result, arrow.Args[1], extended(env, arrow.Args[0], arg)), err
	})
}

// runnable returns a copy of a file's program in which each extern whose type
// says what its result equals has that term as its body.
func runnable(file *driver.File) *typed.Program {
	if !slices.ContainsFunc(file.Program.Funcs, func(f *typed.Func) bool { return f.Extern }) {
		return file.Program
	}
	p := driver.Load(file.Source, file.Format, nil).Program
	for _, f := range p.Funcs {
		if !f.Extern {
			continue
		}
		params, result := slices.Clone(f.Params), f.Result
		for ; result.Sort.Kind == typed.FuncKind; result = result.Args[1] {
			params = append(params, result.Args[0])
		}
		if term := exactly(result); term != nil {
			f.Params, f.Result, f.Body, f.Extern = params, result, term, false
		}
	}
	return p
}

// exactly returns the term that the values of t equal, or nil.
func exactly(t *typed.Type) typed.Expr {
	isSelf := func(e typed.Expr) bool {
		ref, ok := e.(*typed.VarRef)
		return ok && ref.Var == t.Self
	}
	prim, isPrim := t.Where.(*typed.Prim)
	switch {
	case isPrim && prim.Op == syntax.Eq && isSelf(prim.Args[0]):
		return prim.Args[1]
	case isSelf(t.Where), isPrim && prim.Op == syntax.Not && isSelf(prim.Args[0]):
		return &typed.BoolLit{Node: typed.Node{Sort: typed.Bool}, Value: !isPrim}
	}
	return nil
}
