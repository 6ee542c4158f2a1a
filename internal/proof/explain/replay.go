package explain

import (
	"errors"
	"slices"
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// A replay is what a run on some inputs showed, with every refinement tested.
type replay struct {
	outcome outcome
	failure *eval.Error // why it stopped, if it did
	result  eval.Value  // of a wrong run, if that goes on to break the function's own type
	span    diag.Span   // where a wrong run went wrong
}

type outcome int

const (
	inconclusive outcome = iota
	wrong                // it did just what the obligation rules out
	right                // it came to its end
	astray               // it got stuck, but not in a way that the obligation is sure to be to blame for
)

// Limits on runs.
const (
	replaySteps           = 100_000
	testSteps             = 10_000
	maxUnfinished         = 8 // tests that loop or call an extern
	testsOfSize           = 12
	maxTestSize           = 6
	smallReach, wideReach = 2, 30 // of the integers in a test
)

// replay reads the inputs from a model and, if it can, runs the code on them.
func (p *inquiry) replay(o *types.Obligation, model *logic.Model, shapes []*shape) *counterexample {
	found := &counterexample{model: model, shown: map[*logic.Term]bool{}}
	args := []eval.Value{}
	for i, sh := range shapes {
		args = append(args, p.read(model, sh))
		p.show(found, sh, position(i))
	}
	if params, _ := signature(o.Owner); slices.Contains(args, nil) || len(args) != len(params) {
		return found
	}
	found.args, found.replay = args, p.try(o, args, replaySteps)
	if found.outcome == inconclusive && o.About != "" && slices.ContainsFunc(shapes, isData) {
		// The model knows members by their type, and need not put the culprit in.
		found.inputs, found.shown = nil, map[*logic.Term]bool{}
	}
	return found
}

func isData(sh *shape) bool { return sh.Type.Sort.Kind == typed.DataKind }

// signature returns the types of all the arguments that a declaration can be
// given, and of what it then yields.
func signature(o *types.Owner) (inputs []*typed.Type, result *typed.Type) {
	switch {
	case o.Measure != nil:
		return o.Measure.Params, o.Measure.Result
	case o.Func == nil:
		return nil, typed.Plain(typed.Bool)
	}
	return o.Func.Uncurried()
}

// try runs the code that o is about, unless it is in doubt that the arguments
// meet the preconditions.
func (p *inquiry) try(o *types.Obligation, args []eval.Value, steps int64) replay {
	plain, env := p.interpreter(steps), eval.Env{}
	inputs, resultType := signature(o.Owner)
	for i, t := range inputs {
		if ok, err := plain.Satisfies(p.ctx, args[i], t, env); !ok {
			failure, _ := errors.AsType[*eval.Error](err)
			return replay{failure: failure}
		}
		env.Bind(t, args[i])
	}
	run := func(m *eval.Machine) (eval.Value, error) {
		return m.Call(p.ctx, p.runnable(o.Owner), args...)
	}
	breaksType := func(result eval.Value) bool {
		ok, err := plain.Satisfies(p.ctx, result, resultType, env)
		return !ok && err == nil
	}
	if o.Owner.Code == nil {
		return replay{}
	}
	_, err := run(p.monitored(steps))
	failure, _ := errors.AsType[*eval.Error](err)
	span, blamed := p.blames(o, failure)
	switch {
	case err == nil:
		return replay{outcome: right}
	case !blamed && failure != nil && failure.Stuck() && failure.Reason != eval.NoReset:
		return replay{outcome: astray, failure: failure}
	case !blamed:
		return replay{failure: failure}
	}
	result, err := run(plain)
	if err != nil || !breaksType(result) {
		result = nil
	}
	return replay{wrong, failure, result, span}
}

// runnable returns a declaration as a function.
func (e *Explainer) runnable(o *types.Owner) *typed.Func {
	if o.Func != nil {
		return o.Func
	}
	if e.other == nil || e.other.Body != o.Code {
		e.other = &typed.Func{Name: o.Name, NameSpan: o.Span, Body: o.Code}
		e.other.Params, e.other.Result = signature(o)
	}
	return e.other
}

// blames returns the place to report if a run has stopped in just the way that o
// was to rule out. Where several failed obligations lie in the expression that
// the run blames, any of them may be at fault, so the place is that expression.
func (p *inquiry) blames(o *types.Obligation, failure *eval.Error) (span diag.Span, ok bool) {
	if failure == nil || !p.fits(o, failure) {
		return span, false
	}
	if refusesInput(failure) {
		return p.returned(o, failure), true
	}
	for _, other := range p.Obligations {
		if other.Failed && other.Span != o.Span && p.fits(other, failure) {
			return failure.Span, encloses(failure.Span, o.Span) && encloses(failure.Span, other.Span)
		}
	}
	return o.Span, true
}

// refusesInput reports whether a run was refused an argument that it was given.
// That meets the type of the function that was run, so the one that refused it is
// a function that this returned.
func refusesInput(failure *eval.Error) bool {
	return failure.Reason == eval.BrokenType && failure.Func == nil && failure.Span == failure.Formula.At()
}

// returned returns the place of a function that refused an input. A run does not
// tell where that came from, so if there is a choice the place is the whole body.
func (p *inquiry) returned(o *types.Obligation, failure *eval.Error) diag.Span {
	rival := func(other *types.Obligation) bool {
		return other.Failed && other.Owner == o.Owner && other.Span != o.Span && p.fits(other, failure)
	}
	yieldsFunction := func(e typed.Expr) bool {
		_, isCall := e.(*typed.Apply)
		return isCall && e.SortOf().Kind == typed.FuncKind && !encloses(o.Span, e.At())
	}
	if slices.ContainsFunc(p.Obligations, rival) || typed.Any(o.Owner.Code, yieldsFunction) {
		return o.Owner.Code.At()
	}
	return o.Span
}

func (p *inquiry) fits(o *types.Obligation, failure *eval.Error) bool {
	switch failure.Reason {
	case eval.DivideByZero:
		return o.Demand == types.DemandDivisor && operand(failure.Span, o.Owner, 1) == o.Span
	case eval.NoMatch:
		return o.Demand == types.DemandCoverage && operand(failure.Span, o.Owner, 0) == o.Span
	case eval.Unreachable:
		return o.Demand == types.DemandUnreachable && failure.Span == o.Span
	case eval.BrokenType:
		if o.Demand >= types.DemandHidden || o.Clause != nil && o.Clause.Formula != failure.Formula {
			return false
		}
		if refusesInput(failure) {
			return o.About == types.OfArguments && o.Demand == types.DemandResult && o.Subject == o.Owner.Name
		}
		// A function that is passed on is refused its argument wherever it is called.
		return encloses(failure.Span, o.Span) || o.About != "" && encloses(o.Span, failure.Span) ||
			o.About == types.OfArguments && o.Clause != nil && !isNamedArgument(failure, o.Span) && p.couldCall(o, failure.Func)
	}
	return false
}

// operand returns the place of the i-th part of the operator or match at a span.
func operand(span diag.Span, in *types.Owner, i int) (part diag.Span) {
	typed.Walk(in.Code, func(e typed.Expr) bool {
		if parts := typed.Children(e); e.At() == span && i < len(parts) {
			part = parts[i].At()
		}
		return part.Source == nil
	})
	return part
}

// couldCall reports whether f can have been handed the function that o is about.
func (p *inquiry) couldCall(o *types.Obligation, f *typed.Func) bool {
	receiver := p.Program.Scope.Funcs[o.Subject]
	return f == o.Owner.Func || receiver != nil && receiver.Func != nil && slices.Contains(typed.Reachable([]*typed.Func{receiver.Func}), f)
}

// isNamedArgument reports whether a run blames an argument of a top-level function,
// or of one that it returns without having been given the function at passed.
func isNamedArgument(failure *eval.Error, passed diag.Span) bool {
	return failure.Func != nil && typed.Any(failure.Func.Body, func(e typed.Expr) bool {
		call, ok := e.(*typed.Apply)
		if !ok {
			return false
		}
		callee, ok := call.Fn.(*typed.FuncRef)
		i := slices.IndexFunc(call.Args, func(arg typed.Expr) bool { return arg.At() == failure.Span })
		return ok && i >= 0 && (i < len(callee.Func.Params) || !encloses(call.At(), passed))
	})
}

// A record is what came of the runs that bore out no failure.
type record struct {
	passed map[string]bool // the inputs on which all went well
	astray *counterexample // the first on which a run got stuck
}

func (r *record) add(run *counterexample) {
	switch {
	case run.outcome == right:
		r.passed[strings.Join(run.inputs, ", ")] = true
	case run.outcome == astray && r.astray == nil:
		r.astray = run
	}
}

// borneOut returns a later obligation at the place of o that a run has shown false, if none has shown that of o; or nil.
func (p *inquiry) borneOut(o *types.Obligation, found *counterexample) *types.Obligation {
	if found == nil || found.outcome == wrong || found.runs.astray == nil {
		return nil
	}
	for _, other := range p.Obligations[slices.Index(p.Obligations, o)+1:] {
		if other.Failed && other.Span == o.Span && p.fits(other, found.runs.astray.failure) {
			return other
		}
	}
	return nil
}

// fromTests looks among random inputs for some on which the program goes wrong
// in the way that o rules out. A model need not lead to any: it knows a fold by
// its invariant, and a list by the type of its members. It records the other runs.
func (p *inquiry) fromTests(o *types.Obligation, others *record, reach int64) *counterexample {
	params, _ := signature(o.Owner)
	if f := o.Owner.Func; f == nil && len(params) == 0 || f != nil && len(f.PredVars) > 0 {
		return nil
	}
	generator, unfinished := eval.NewGenerator(p.interpreter(testSteps), 1), 0
	for i := range maxTestSize * testsOfSize {
		generator.Size, generator.Reach = 1+i/testsOfSize, reach
		found, env := &counterexample{args: []eval.Value{}}, eval.Env{}
		for j, t := range params {
			arg, err := generator.Value(p.ctx, t, env)
			if err != nil {
				return nil
			}
			env.Bind(t, arg)
			found.args, found.inputs = append(found.args, arg), append(found.inputs, Argument(t, j, eval.Abridged(arg)))
		}
		if found.replay = p.try(o, found.args, testSteps); found.outcome == wrong {
			return found
		}
		others.add(found)
		if found.outcome == inconclusive && (found.failure == nil || !found.failure.Stuck()) {
			if unfinished++; unfinished == maxUnfinished {
				return nil
			}
		}
	}
	return nil
}

func encloses(outer, inner diag.Span) bool {
	return outer.Source == inner.Source && outer.Start <= inner.Start && inner.End <= outer.End
}

// interpreter returns the machine for the program, with a limit on its steps.
func (e *Explainer) interpreter(steps int64) *eval.Machine {
	if e.machine == nil {
		e.machine = eval.New(e.Program, nil)
	}
	e.machine.MaxSteps = steps
	return e.machine
}

// monitored is interpreter for the machine that tests every refinement.
func (e *Explainer) monitored(steps int64) *eval.Machine {
	if e.monitor == nil {
		e.monitor = eval.NewMonitor(e.Program, nil)
	}
	e.monitor.MaxSteps = steps
	return e.monitor
}
