package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/output/tdpe"
	"yilsynth/internal/solve/driver"
)

func specializeCommand() command {
	return command{
		name:    "specialize",
		args:    "FILE -e EXPR",
		summary: "Print the residual program of an expression",
		help: `Does all the work in EXPR that does not depend on arguments yet to come, and
prints what is left as one Yil expression, for use in the scope of FILE.
Arithmetic on known values is folded, known data is matched away, and recursion
on known arguments is unfolded. If EXPR reaches a hole, the file's holes are
filled first.`,
		examples: []example{
			{"specialize power.yil -e 'power 3'", "Print the cube of x, with no recursion."},
			{"specialize power.yil --by-name -e 'power 3'", "Print the long normal form, with no lets."},
		},
		bind: func(flags *pflag.FlagSet) action {
			s := &specializeFlags{}
			flags.StringArrayVarP(&s.texts, "eval", "e", nil, "specialize `EXPR`")
			flags.BoolVar(&s.options.ByName, "by-name", false, "pass arguments unevaluated, which may drop or repeat a call")
			flags.IntVar(&s.options.MaxUnfoldings, "max-unfoldings", tdpe.DefaultMaxUnfoldings, "give up after unfolding `N` calls")
			return s.run
		},
	}
}

type specializeFlags struct {
	texts   []string
	options tdpe.Options
}

func (s *specializeFlags) run(ctx context.Context, a *app, args []string) error {
	path, err := oneFile(args)
	switch {
	case err != nil:
		return err
	case len(s.texts) != 1:
		return usageErrorf("say what to specialize with one -e EXPR, such as -e 'power 3'")
	case s.options.MaxUnfoldings < 1:
		return usageErrorf("--max-unfoldings must be at least 1, not %d", s.options.MaxUnfoldings)
	}
	file, e, err := a.filledExpression(ctx, path, s.texts[0])
	if err != nil {
		return err
	}

	residual, err := driver.Within(ctx, a.limits(), "specializing -e", func(ctx context.Context) (diagnosed[string], error) {
		return s.residual(ctx, file, e)
	})
	if err = cmp.Or(unfinished(err, e, "this is not specialized yet"), a.report(residual.diagnostics)); err != nil {
		return err
	}
	return a.print(residual.result)
}

// residual returns the text of the residual program.
func (s *specializeFlags) residual(ctx context.Context, file *driver.File, e typed.Expr) (diagnosed[string], error) {
	if diagnostics := file.CheckArguments(ctx, e); diagnostics.HasErrors() {
		return withDiagnostics("", diagnostics), nil
	}
	s.options.Scope = file.Program.Scope
	residual, err := tdpe.Specialize(ctx, e, s.options)
	if stop, ok := errors.AsType[*tdpe.Error](err); ok {
		return withDiagnostics("", diag.List{stop.Diagnostic}), nil
	}
	if err != nil {
		return diagnosed[string]{}, err
	}

	// Like any answer, it is read back before it is shown.
	text := syntax.Layout(residual)
	if _, faults := file.Expression(diag.NewSource("<residual>", text)); faults.HasErrors() {
		fault := diag.Diagnostic{Class: diag.Fault, Span: e.At(), Message: "the residual program of this does not check"}
		return withDiagnostics("", append(diag.List{fault}, faults...)), nil
	}
	return withDiagnostics(text, nil), nil
}

// filledExpression reads an expression in the scope of a file, whose holes are
// filled first if the expression reaches one. What goes wrong elsewhere in the
// file is then of no concern.
func (a *app) filledExpression(ctx context.Context, path, text string) (*driver.File, typed.Expr, error) {
	in, err := a.load(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	file := in.File
	e, err := a.expression(ctx, file, text)
	if err != nil || !reachesHole(e) {
		return file, e, err
	}
	result := a.search(in, func(opts driver.Options) *driver.Result { return driver.NewSession().Synthesize(ctx, file, opts) })
	a.showStats(result.Stats)
	if result.Filled != nil {
		file = result.Filled
		e, err = a.expression(ctx, file, text)
	}
	if err = cmp.Or(ctx.Err(), err); err == nil && reachesHole(e) {
		err = a.report(result.Diagnostics)
	}
	return file, e, err
}

func reachesHole(e typed.Expr) bool {
	return slices.ContainsFunc(typed.Reachable(typed.Calls(e)), func(f *typed.Func) bool { return len(f.Holes) > 0 })
}
