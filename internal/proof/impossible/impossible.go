// Package impossible looks for an input on which a function's type allows no
// result, so that no program can have it.
//
// It goes through small inputs that meet the preconditions. For most of them the
// interpreter soon finds a result. Each of the others is put to the checker, as
//
//	extern func f (n: nat) (xs: List a): (r: List a | len r = n)
//	func probe: int = match f 1 Nil { Nil => unreachable, Cons _ _ => unreachable }
//
// If that is proved, then the arguments have their types and whatever f returned
// would be a contradiction. So all that is done here is guessing, and functions,
// uninterpreted measures, abstract refinements and type variables mean just what
// they do in any other proof.
package impossible

import (
	"context"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// The work is counted, so a type always gets the same verdict if time allows.
const (
	maxInputs     = 200  // that meet the preconditions
	maxProbes     = 24   // inputs that are put to the checker
	stepsPerInput = 4000 // to look for a result in the interpreter
)

// A Proof says why a function cannot exist.
type Proof struct {
	Params []*typed.Type // those of the function, then those of the arrows in its result
	Input  []typed.Expr  // a value for each

	// Result is the type of the last result, which nothing has on this input. Its
	// own refinement is cut down to the conjuncts that the proof needs.
	Result *typed.Type
	// Parametric is set if a value would do if the function could make up values
	// of its type variables.
	Parametric bool
}

// Prove returns a proof that no function which returns can have the type of f,
// or nil if it finds none. It opens a solver of its own, if it needs one.
// After each input that shows nothing it calls rest, which may hold it up.
func Prove(ctx context.Context, p *typed.Program, f *typed.Func, rest func()) *Proof {
	s := newSearch(p, f)
	defer s.close()
	inputs, probes := 0, 0
	for input := range s.inputs(ctx) {
		if !s.hasResult(ctx, input) {
			if s.refutes(ctx, s.f.Result, input) {
				return s.explain(ctx, input)
			}
			probes++
		}
		if inputs++; inputs == maxInputs || probes == maxProbes {
			break
		}
		rest()
	}
	return nil
}

type search struct {
	program   *typed.Program
	f         *typed.Func // an extern with the type, whose result is no function
	machine   *eval.Machine
	generator *eval.Generator
	samples   *sampler
	z3        *smt.Context // nil until it is needed
}

func newSearch(p *typed.Program, f *typed.Func) *search {
	s := &search{program: p, f: uncurried(f), machine: eval.New(p, nil)}
	s.machine.MaxSteps = stepsPerInput
	s.generator = eval.NewGenerator(s.machine, 1)
	s.generator.Size, s.generator.Reach = 3, 4
	s.samples = newSampler(s.machine, s.f)
	s.samples.texts = p.Strings
	return s
}

func (s *search) close() {
	if s.z3 != nil {
		s.z3.Close()
	}
}

// uncurried returns an extern with the type of f, in which the arrows of the
// result have become parameters.
func uncurried(f *typed.Func) *typed.Func {
	params, result := f.Uncurried()
	return &typed.Func{
		Name: f.Name, NameSpan: f.NameSpan, Span: f.Span, Extern: true, Sort: f.Sort,
		TypeVars: f.TypeVars, PredVars: f.PredVars, Params: params, Result: result,
	}
}

// hasResult reports whether the interpreter finds a result for an input.
func (s *search) hasResult(ctx context.Context, input []sample) bool {
	args := xslices.Map(input, func(arg sample) eval.Value { return arg.value })
	var err error
	s.machine.Metered(func() { _, err = s.generator.Result(ctx, s.f, args) })
	return err == nil
}

// explain returns the proof for an input that has no result.
func (s *search) explain(ctx context.Context, input []sample) *Proof {
	proof := &Proof{Params: s.f.Params, Result: s.f.Result}
	env := eval.Env{}
	for i, arg := range input {
		proof.Input = append(proof.Input, arg.expr)
		env.Bind(s.f.Params[i], arg.value)
	}
	canBeMadeUp := func(t *typed.Type) bool {
		var err error
		s.machine.Metered(func() { _, err = s.generator.Value(ctx, t, env) })
		return err == nil
	}
	proof.Parametric = s.f.TypeVars != nil && canBeMadeUp(s.f.Result)

	// A conflict that shows in the conjuncts themselves is the easier to follow.
	needed := typed.Conjuncts(s.f.Result.Where)
	for i := len(needed) - 1; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(needed), i, i+1)
		weaker := s.f.Result.RefinedBy(fewer)
		if (proof.Parametric || !canBeMadeUp(weaker)) && s.refutes(ctx, weaker, input) {
			needed, proof.Result = fewer, weaker
		}
	}
	return proof
}
