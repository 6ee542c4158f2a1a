package types

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"yilsynth/internal/diag"
	"yilsynth/internal/eval"
	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// A replay is what running a counterexample showed.
type replay int

const (
	inconclusive replay = iota
	wrong               // it got stuck, or its result breaks its type
	right
)

// Limits on runs.
const (
	replaySteps   = 30_000
	testSteps     = 3_000
	maxUnfinished = 8 // tests that loop or call an extern
	testsOfSize   = 12
	maxTestSize   = 6
)

// replay reads the inputs from a model and, if it can, runs the function on them.
func (p *prover) replay(o *obligation, model *logic.Model, shapes []*shape) *counterexample {
	found := &counterexample{model: model, shown: map[*logic.Term]bool{}}
	args := []eval.Value{}
	for _, sh := range shapes {
		args = append(args, p.read(model, sh))
		p.show(found, sh)
	}
	f := o.owner.fn
	if f == nil || slices.Contains(args, nil) || len(args) != len(inputTypes(f)) {
		return found
	}
	found.args = args
	found.replay, found.result, _ = p.try(f, args, replaySteps)
	// A run tests no precondition, so it clears one only if it shows that the
	// model has some call's result wrong.
	if found.replay == right && o.demand != demandResult && o.demand < demandDivisor && !p.holdsOfRealCalls(o, found) {
		found.replay = inconclusive
	}
	if found.replay == inconclusive && o.about != "" && slices.ContainsFunc(shapes, isData) {
		// The model knows members by their type, and need not put the culprit in.
		found.inputs, found.shown = nil, map[*logic.Term]bool{}
	}
	return found
}

func isData(sh *shape) bool { return sh.typ.sort.Kind == typed.DataKind }

// inputTypes returns the types of all the arguments that f can be given.
func inputTypes(f *typed.Func) []*typed.Type {
	types := slices.Clip(f.Params)
	for t := f.Result; t.Sort.Kind == typed.FuncKind; t = t.Args[1] {
		types = append(types, t.Args[0])
	}
	return types
}

// finalResult returns the type of what f yields once it has all its inputs.
func finalResult(f *typed.Func) *typed.Type {
	t := f.Result
	for t.Sort.Kind == typed.FuncKind {
		t = t.Args[1]
	}
	return t
}

func inputEnv(f *typed.Func, args []eval.Value) eval.Env {
	env := eval.Env{}
	for i, t := range inputTypes(f) {
		env.Bind(t, args[i])
	}
	return env
}

// try runs f. If that goes wrong it also returns the result that breaks its
// type, or why it got stuck.
func (c *checker) try(f *typed.Func, args []eval.Value, steps int64) (replay, eval.Value, *eval.Error) {
	machine := c.interpreter(steps)
	result, err := machine.Call(c.ctx, f, args...)
	if failure := (*eval.Error)(nil); errors.As(err, &failure) && failure.Stuck() && failure.Reason != eval.NoReset {
		return wrong, nil, failure
	}
	if err != nil {
		return inconclusive, nil, nil
	}
	switch ok, err := machine.Satisfies(c.ctx, result, finalResult(f), inputEnv(f, args)); {
	case err != nil:
		return inconclusive, nil, nil
	case !ok:
		return wrong, result, nil
	}
	return right, nil, nil
}

// holdsOfRealCalls reports whether the goal of o is true once the calls in it
// have the results that they really have.
func (p *prover) holdsOfRealCalls(o *obligation, found *counterexample) bool {
	actual := map[*logic.Term]*logic.Term{}
	for _, v := range logic.Vars(o.goal) {
		if call := p.symbol(v).call; call != nil {
			switch result, _ := p.interpreter(replaySteps).EvalIn(p.ctx, call, inputEnv(o.owner.fn, found.args)); result := result.(type) {
			case eval.Int:
				actual[v] = p.b.BigInt(result.Big())
			case eval.Bool:
				actual[v] = p.b.Bool(bool(result))
			default:
				return false
			}
		}
	}
	return found.model.Holds(p.b.Subst(p.expand(o.goal), actual))
}

// fromTests looks among random inputs for some on which the program goes wrong
// in the way that o rules out. A model need not lead to any: it knows a fold by
// its invariant, and a list by the type of its members.
func (p *prover) fromTests(o *obligation) *counterexample {
	f := o.owner.fn
	if f == nil || len(f.PredVars) > 0 {
		return nil
	}
	alone := !slices.ContainsFunc(p.obligations, func(other *obligation) bool {
		return other.failed && other.owner == o.owner && other.span != o.span
	})
	types := inputTypes(f)
	generator, unfinished := eval.NewGenerator(p.interpreter(testSteps), 1), 0
	for i := range maxTestSize * testsOfSize {
		generator.Size = 1 + i/testsOfSize
		found, env := &counterexample{args: []eval.Value{}}, eval.Env{}
		for _, t := range types {
			arg, err := generator.Value(p.ctx, t, env)
			if err != nil {
				return nil
			}
			env.Bind(t, arg)
			found.args, found.inputs = append(found.args, arg), append(found.inputs, inputName(t)+" = "+arg.String())
		}
		var stuck *eval.Error
		found.replay, found.result, stuck = p.try(f, found.args, testSteps)
		if found.replay == inconclusive {
			if unfinished++; unfinished == maxUnfinished {
				return nil
			}
		}
		if found.replay == wrong && (stuck == nil && alone || stuck != nil && encloses(stuck.Span, o.span)) {
			return found
		}
	}
	return nil
}

// inputName returns the name of a parameter, or those of its parts.
func inputName(t *typed.Type) string {
	if t.Self.Name != "" || !t.Sort.IsTuple() {
		return cmp.Or(t.Self.Name, "_")
	}
	names := make([]string, len(t.Args))
	for i, part := range t.Args {
		names[i] = inputName(part)
	}
	return "(" + strings.Join(names, ", ") + ")"
}

func encloses(outer, inner diag.Span) bool {
	return outer.Source == inner.Source && outer.Start <= inner.Start && inner.End <= outer.End
}

// interpreter returns the machine for the program, with a limit on its steps.
func (c *checker) interpreter(steps int64) *eval.Machine {
	if c.machine == nil {
		c.machine = eval.New(c.program, nil)
	}
	c.machine.MaxSteps = steps
	return c.machine
}
