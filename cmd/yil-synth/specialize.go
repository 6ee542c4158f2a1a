package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"yilsynth/internal/diag"
	"yilsynth/internal/driver"
	"yilsynth/internal/syntax"
	"yilsynth/internal/tdpe"
	"yilsynth/internal/typed"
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

	ctx, cancel := a.limit(ctx)
	defer cancel()
	if err := a.report(file.CheckArguments(ctx, e)); err != nil {
		return err
	}
	residual, err := tdpe.Specialize(ctx, e, s.options)
	if stop, ok := errors.AsType[*tdpe.Error](err); ok {
		return a.report(diag.List{stop.Diagnostic})
	}
	if errors.Is(err, driver.ErrTimeout) || errors.Is(err, driver.ErrMemory) {
		return a.report(diag.List{{Class: diag.Undecided, Span: e.At(), Message: fmt.Sprintf("this is not specialized yet: %v", err)}})
	}
	if err != nil {
		return err
	}

	// Like any answer, it is read back before it is shown.
	text := syntax.Layout(residual)
	if _, faults := file.Expression(diag.NewSource("<residual>", text)); faults.HasErrors() {
		return a.report(append(diag.List{{Class: diag.Fault, Span: e.At(), Message: "the residual program of this does not check"}}, faults...))
	}
	return a.print(text)
}

// filledExpression reads an expression in the scope of a file, whose holes are
// filled first if the expression reaches one. What goes wrong elsewhere in the
// file is then of no concern.
func (a *app) filledExpression(ctx context.Context, path, text string) (*driver.File, typed.Expr, error) {
	file, err := a.load(path)
	if err != nil {
		return nil, nil, err
	}
	e, err := a.expression(file, text)
	if err != nil || !reachesHole(e) {
		return file, e, err
	}
	result := a.search(func(opts driver.Options) *driver.Result { return driver.NewSession().Synthesize(ctx, file, opts) })
	a.showStats(result.Stats)
	if result.Filled != nil {
		file = result.Filled
		e, err = a.expression(file, text)
	}
	if err = cmp.Or(ctx.Err(), err); err == nil && reachesHole(e) {
		err = a.report(result.Diagnostics)
	}
	return file, e, err
}

func reachesHole(e typed.Expr) (found bool) {
	seen := map[*typed.Func]bool{}
	var reaches func(*typed.Func) bool
	reaches = func(f *typed.Func) bool {
		if seen[f] {
			return false
		}
		seen[f] = true
		return len(f.Holes) > 0 || slices.ContainsFunc(f.Calls, reaches)
	}
	typed.Walk(e, func(e typed.Expr) bool {
		if ref, ok := e.(*typed.FuncRef); ok && reaches(ref.Func) {
			found = true
		}
		return !found
	})
	return found
}
