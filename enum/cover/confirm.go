package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/solve/point"
)

// Where calls give real results, a tree is right at its points only if its recursive calls give
// what was assumed of them. So it is run, and the innermost call that goes wrong becomes a point:
//
//   - If it breaks the goal's type, the assumption is refuted. At the new point the recursive
//     calls give what the tree does, which the type allows too.
//   - If only an example fails, the type cannot say which call is to blame. Then the assumption
//     stands, and a call that gave something else becomes an example of it.

// A trial is the run of a tree.
type trial struct {
	*Task
	tree     *space.Tree
	typeOnly bool       // any result of the goal's type is right, which is cheaper to tell than a smallest one
	calls    int        // that it may still make
	fault    *space.Env // the point that has come of it, if any
}

// A madeCall is a recursive call in a trial.
type madeCall struct {
	args   []point.Value
	result point.Value
}

// passesTests reports whether the trees are worth the judge's time. If not, it has added points that refute them.
func (p *Plan) passesTests(j *engine.Job) bool {
	if p.Compiler.GivesRealResults() && p.Body() != nil {
		return p.confirm(j)
	}
	return !slices.ContainsFunc(p.Tasks, (*Task).doubtful) || !p.refute(j, nil, refutingDraws/2)
}

// confirm adds points at which running the tree goes wrong, and reports whether there were none.
func (p *Plan) confirm(j *engine.Job) bool {
	t := p.Tasks[0]
	inputs := xslices.Map(t.EnvsAt(t.bySize(t.All())), func(env *space.Env) *point.Input { return env.Input })
	slices.Reverse(inputs)
	for seed := range uint64(confirmingDraws) { // a run assumes nothing, so these may be large
		inputs = append(inputs, t.Compiled.Draw(seed+uint64(len(t.Envs))<<16, t.Hints.Literals, nil))
	}
	before := len(t.Envs)
	for i, input := range inputs {
		run := trial{Task: t, tree: p.Trees[0], typeOnly: i >= before, calls: maxTrialCalls}
		if run.of(input); !j.Tick(1) || run.fault != nil && (!t.Add(run.fault) || len(t.Envs) == before+refutingPoints) {
			break
		}
	}
	return len(t.Envs) == before
}

// of returns the tree's result for an input, or the undefined value once there is a fault.
func (r *trial) of(input *point.Input) point.Value {
	if r.calls--; input == nil || r.fault != nil || r.calls < 0 {
		return point.Value{}
	}
	var calls []madeCall
	env := r.Locate(input)
	env.Recur = func(args []point.Value) point.Value {
		calls = append(calls, madeCall{slices.Clone(args), r.of(input.Called(args))})
		return calls[len(calls)-1].result
	}
	result := r.tree.Value(env)
	switch {
	case r.fault != nil || r.calls < 0:
		return point.Value{}
	case result.Impossible() || r.typeOnly && result.Defined() && input.HasType(result) || input.Accepts(result):
		return result
	case result.Defined() && input.IsExample() && input.HasType(result):
		r.fault = r.insist(input, calls)
	default:
		r.fault = r.concede(input)
	}
	return point.Value{}
}

// concede returns the point at which each recursive call gives what the tree does, unless that goes wrong there too.
func (r *trial) concede(input *point.Input) *space.Env {
	env, known := r.Locate(input), map[uint64]point.Value{}
	env.Recur = func(args []point.Value) point.Value {
		key := point.MixValues(0, args)
		if _, ok := known[key]; !ok {
			again := trial{Task: r.Task, tree: r.tree, typeOnly: r.typeOnly, calls: maxTrialCalls}
			if known[key] = again.of(input.Called(args)); !known[key].Defined() {
				known[key] = input.Recur(args, 0)
			}
		}
		return known[key]
	}
	return env
}

// insist returns the example that the first call to differ from what was assumed must not, or nil.
func (r *trial) insist(input *point.Input, calls []madeCall) *space.Env {
	for _, c := range calls {
		isKnown := func(env *space.Env) bool {
			return env.Input.IsExample() && point.MixValues(0, env.Input.Args) == point.MixValues(0, c.args)
		}
		if assumed := input.Recur(c.args, 0); assumed.Defined() && assumed.Hash() != c.result.Hash() && !slices.ContainsFunc(r.Envs, isKnown) {
			return r.Locate(input.Called(c.args).Expecting(assumed))
		}
	}
	return nil
}
