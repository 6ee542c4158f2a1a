package soundness

import (
	"fmt"
	"io"
	"strings"

	"yilsynth/internal/core"
	"yilsynth/internal/diag"
	"yilsynth/internal/eval"
	"yilsynth/internal/typed"
)

// A pendingCall is a call that has begun and has not yet become a value.
type pendingCall struct {
	depth int // how many lets it stands on the right side of
	f     *core.Func
	env   eval.Env
}

// stepThrough repeats a run in small steps, and returns the term after each.
// At each step every call that begins must have arguments of its parameters'
// types, and every call that ends a result of its result type: those of lambdas
// and local functions too. The last term must be the run's result.
func (t tester) stepThrough(f *typed.Func, r run) ([]core.Expr, error) {
	const maxTerms = 2000
	var program core.Program
	call := &core.Call{Func: program.Func(f)}
	for _, arg := range r.args {
		call.Args = append(call.Args, literal(arg))
	}
	stepper := eval.NewStepper(call, io.Discard)
	var terms []core.Expr
	var pending []pendingCall
	for len(terms) < maxTerms {
		var err error
		if pending, err = t.monitor(stepper.Term(), pending); err == nil && !stepper.Done() {
			_, err = stepper.Step(t.ctx)
			terms = append(terms, stepper.Term())
		} else if err == nil {
			if last := eval.ValueOf(stepper.Term()); f.Result.Sort.Kind == typed.FuncKind || eval.Equal(last, r.result) {
				break
			}
			err = violation("the interpreter gives another result: " + r.result.String())
		}
		if err != nil {
			return terms, fmt.Errorf("%s %s, at small step %d: %w", f.Name, parenthesized(r.args), len(terms), err)
		}
	}
	return terms, nil
}

// monitor looks at the place in term that steps next, and returns the calls
// that are pending after it.
func (t tester) monitor(term core.Expr, pending []pendingCall) ([]pendingCall, error) {
	depth := 0
	for let, ok := term.(*core.Let); ok; let, ok = term.(*core.Let) {
		term, depth = let.Value, depth+1
	}
	// A type may speak of what has no value here, such as an abstract refinement.
	has := func(e core.Expr, want *typed.Type, call pendingCall) error {
		if ok, err := t.machine.Satisfies(t.ctx, eval.ValueOf(e), want, call.env); err == nil && !ok {
			return violation(fmt.Sprintf("in a call of %s, %s is not of the type %s", call.f.Name, eval.ValueOf(e), want))
		}
		return nil
	}
	for core.IsValue(term) && len(pending) > 0 && pending[len(pending)-1].depth == depth {
		call := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if err := has(term, call.f.Source.Result, call); err != nil {
			return nil, err
		}
	}
	next, ok := term.(*core.Call)
	if !ok || core.IsValue(next) || next.Func.Source == nil { // a continuation has no source
		return pending, nil
	}
	call := pendingCall{depth, next.Func, eval.Env{}}
	params := next.Func.Source.Params
	captured := len(next.Args) - len(params)
	for i, arg := range next.Args[:captured] {
		call.env[next.Func.Params[i]] = eval.ValueOf(arg)
	}
	for i, arg := range next.Args[captured:] {
		if err := has(arg, params[i], call); err != nil {
			return nil, err
		}
		call.env.Bind(params[i], eval.ValueOf(arg))
	}
	return append(pending, call), nil
}

// literal returns a value without functions as a core term.
func literal(v eval.Value) core.Expr {
	switch v := v.(type) {
	case eval.Int:
		return &core.Int{Value: v.Big()}
	case eval.Bool:
		return &core.Bool{Value: bool(v)}
	}
	data := &core.Data{Ctor: v.(*eval.Data).Ctor}
	for _, field := range v.(*eval.Data).Fields {
		data.Fields = append(data.Fields, literal(field))
	}
	return data
}

// recheckTerms tests preservation as the theorem states it: the checker itself
// must give the terms of a run the result type. That can be asked only of
// programs that need no inference, which is incomplete.
func (f *fuzzer) recheckTerms(program, result string, target *typed.Func, r run, terms []core.Expr) {
	var params strings.Builder
	for i, param := range target.Params {
		fmt.Fprintf(&params, " (%s: %s | %[1]s = (%[3]s))", param.Self.Name, param.Sort, r.args[i])
	}
	terms = terms[:min(len(terms), quickOrLong(10, 40))]
	for i, term := range terms {
		program += fmt.Sprintf("func step%d%s: %s = %s\n", i+1, params.String(), result, printer{}.source(term))
	}
	p := mustLoad(f.t, program)
	if list := f.check(p, p.Funcs[len(p.Funcs)-len(terms):]...); has(list, diag.Refuted) {
		f.t.Fatalf("%s: a term loses its type in a small step:\n%s\n%s", unsound, program, rendered(list))
	}
}

// A printer writes first-order core terms over integers and booleans as Yil.
// It numbers the variables that it meets.
type printer map[*typed.Var]int

func (p printer) source(e core.Expr) string {
	switch e := e.(type) {
	case *core.Var:
		if p[e.Var] == 0 {
			p[e.Var] = len(p) + 1
		}
		return fmt.Sprint("v", p[e.Var])
	case *core.Op:
		if len(e.Args) == 1 {
			return fmt.Sprintf("(%s %s)", e.Op, p.source(e.Args[0]))
		}
		return fmt.Sprintf("(%s %s %s)", p.source(e.Args[0]), e.Op, p.source(e.Args[1]))
	case *core.Call:
		text := e.Func.Source.Name
		for _, arg := range e.Args {
			text += " " + p.source(arg)
		}
		return "(" + text + ")"
	case *core.If:
		return fmt.Sprintf("(if %s { %s } else { %s })", p.source(e.Cond), p.source(e.Then), p.source(e.Else))
	case *core.Let:
		return fmt.Sprintf("(let %s = %s in %s)", p.source(&core.Var{Var: e.Var}), p.source(e.Value), p.source(e.Body))
	case *core.Unreachable:
		return "unreachable"
	}
	return "(" + eval.ValueOf(e).String() + ")"
}
