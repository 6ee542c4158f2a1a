package emit

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

const (
	seed           = 1
	callsPerFunc   = 40
	stepsPerCall   = 20_000
	longestOutcome = 10_000
)

func load(t testing.TB, src *diag.Source) *typed.Program {
	t.Helper()
	file, errs := syntax.Parse(src)
	diagtest.NoErrors(t, errs)
	p, errs := infer.Program(file, nil)
	diagtest.NoErrors(t, errs)
	return p
}

// An oracle says what the calls to one program must do: what the interpreter
// does, or panic if the interpreter finds that an argument breaks its type.
type oracle struct {
	ctx     context.Context
	machine *eval.Machine
	random  *eval.Generator
	printed strings.Builder
}

func newOracle(ctx context.Context, p *typed.Program) *oracle {
	o := &oracle{ctx: ctx}
	o.machine = eval.New(p, &o.printed)
	o.machine.MaxSteps = stepsPerCall
	o.random = eval.NewGenerator(o.machine, seed)
	return o
}

// allParams returns the parameters of f, and of the functions that it returns.
func allParams(f *typed.Func) []*typed.Type {
	params := slices.Clone(f.Params)
	for t := f.Result; t.Sort.Kind == typed.FuncKind; t = t.Args[1] {
		params = append(params, t.Args[0])
	}
	return params
}

// draw returns arguments for f. If careless, the last ignores its refinements.
func (o *oracle) draw(f *typed.Func, careless bool) ([]eval.Value, bool) {
	whole := *f
	if whole.Params = allParams(f); careless && len(whole.Params) > 0 {
		last := &whole.Params[len(whole.Params)-1]
		if !(*last).Sort.Any(func(s *typed.Sort) bool { return s.Kind == typed.FuncKind || s.Data != nil && len(s.Data.PredVars) > 0 }) {
			*last = typed.Plain((*last).Sort)
		}
	}
	args, _, err := o.random.Args(o.ctx, &whole)
	return args, err == nil
}

// expect returns a call with its outcome, unless the interpreter cannot tell.
func (o *oracle) expect(f *typed.Func, args []eval.Value, careless bool) (call, bool) {
	c, spies := newCall(o.machine, f, args)
	env := eval.Env{}
	for i, t := range allParams(f) {
		if ok, err := o.machine.Satisfies(o.ctx, spies[i], t, env); careless && !ok {
			c.want = refusedCall
			return c, err == nil
		}
		env.Bind(t, spies[i])
	}
	o.printed.Reset()
	result, err := o.machine.Call(o.ctx, f, spies...)
	if err != nil {
		return c, false
	}
	c.want = o.printed.String() + "=> " + result.String() + "\n"
	return c, len(c.want) < longestOutcome && !strings.Contains(c.want, "<function")
}

// addWithCalls adds a program to the module, with random calls to each function.
func (m *module) addWithCalls(name string, p *typed.Program) {
	m.add(name, p)
	o := newOracle(m.t.Context(), p)
	for _, f := range callable(p) {
		before := len(m.calls)
		for i := range callsPerFunc {
			careless := i%4 == 1
			o.random.Huge = i%4 == 0
			args, ok := o.draw(f, careless)
			if !ok {
				continue
			}
			if c, ok := o.expect(f, args, careless); ok {
				native := c
				c.Package, native.Package, native.mayOverflow = name+"_big", name+"_int64", true
				m.calls = append(m.calls, c, native)
			}
		}
		if len(m.calls) == before {
			m.t.Errorf("%s: found no call of %s to make", name, f.Name)
		}
	}
}

// addEdges calls each operator on the numbers around the limits of int64, where
// it must panic exactly if the result does not fit.
func (m *module) addEdges(name string, p *typed.Program) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -3037000500, -1 << 31, -7, -2, -1, 0, 1, 2, 7, 1 << 31, 3037000499, 3037000500, 1 << 32, 1 << 62, math.MaxInt64}
	o := newOracle(m.t.Context(), p)
	for _, f := range callable(p) {
		for _, x := range edges {
			for _, y := range edges {
				args := []eval.Value{eval.NewInt(x), eval.NewInt(y)}
				c, _ := o.expect(f, args, true)
				result, _ := o.machine.Call(o.ctx, f, args...)
				if n, ok := result.(eval.Int); ok && !n.Big().IsInt64() {
					c.want = overflowCall
				}
				c.Package = name + "_int64"
				m.calls = append(m.calls, c)
			}
		}
	}
}

func TestProgramsAgreeWithTheInterpreter(t *testing.T) {
	t.Parallel()
	m := newModule(t)
	paths, _ := filepath.Glob("testdata/programs/*.yil")
	for _, path := range paths {
		name, p := PackageFor(path), load(t, diagtest.Load(t, path))
		m.addWithCalls(name, p)
		if name == "arithmetic" {
			m.addEdges(name, p)
		}
	}
	m.run()
	m.goTool("vet", "./...")
}
