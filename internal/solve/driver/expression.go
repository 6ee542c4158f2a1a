package driver

import (
	"context"
	"fmt"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// Expression reads a closed Yil expression in the scope of the file, which must
// have a Program. The expression is nil if there are errors.
func (f *File) Expression(src *diag.Source) (typed.Expr, diag.List) {
	parsed, diagnostics := syntax.ParseExpr(src)
	if diagnostics.HasErrors() {
		return nil, diagnostics
	}
	e, diagnostics := infer.Expr(f.Program, parsed)
	if diagnostics.HasErrors() {
		return nil, diagnostics
	}
	return e, diagnostics
}

// argumentSteps bounds the work of finding out what one argument is.
const argumentSteps = 1_000_000

// CheckArguments reports the first argument in a closed expression that breaks
// the type of its parameter: what is proved of a function says nothing of such
// a call. It goes by values and not by types, so it raises no false alarm, and
// it looks only at the calls that are sure to happen.
func (f *File) CheckArguments(ctx context.Context, e typed.Expr) diag.List {
	machine := eval.New(f.Program, nil)
	machine.MaxSteps = argumentSteps
	var diagnostics diag.List
	typed.Walk(e, func(e typed.Expr) bool {
		if diagnostics != nil {
			return false
		}
		switch e := e.(type) {
		case *typed.Apply:
			if callee, ok := e.Fn.(*typed.FuncRef); ok {
				diagnostics = checkCall(ctx, machine, callee.Func.Name, callee.Func.Params, e.Args)
			}
			return true
		case *typed.Construct:
			return true
		case *typed.Prim:
			return !e.Op.ShortCircuits()
		}
		return false
	})
	return diagnostics
}

func checkCall(ctx context.Context, machine *eval.Machine, name string, params []*typed.Type, args []typed.Expr) (diagnostics diag.List) {
	env := eval.Env{}
	for i, param := range params[:min(len(params), len(args))] {
		value, err := machine.Eval(ctx, args[i])
		if err != nil {
			return nil // the real run will say what is wrong
		}
		if ok, err := machine.Satisfies(ctx, value, param, env); err == nil && !ok {
			diagnostics.Add(diag.Refuted, args[i].At(), fmt.Sprintf("this argument breaks the type of `%s`", name),
				diag.Note{Label: "needs", Text: param.String(), Span: param.Span},
				diag.Note{Label: "given", Text: eval.Abridged(value)})
			return diagnostics
		}
		env.Bind(param, value)
	}
	return nil
}
