package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/solve/driver"
)

func fmtCommand() command {
	return command{
		name:    "fmt",
		args:    "FILE...",
		summary: "Print the canonical layout, or convert Synquid to Yil",
		help: `Lays a Yil file out in the one canonical way, and keeps every comment. A file
with a syntax error is left as it is. With --to yil, prints a .sq file as Yil.`,
		examples: []example{
			{"fmt -w *.yil", "Format files in place."},
			{"fmt --to yil List-Append.sq > append.yil", "Convert a Synquid file."},
		},
		bind: func(flags *pflag.FlagSet) action {
			f := &fmtFlags{}
			flags.BoolVarP(&f.write, "write", "w", false, "rewrite the files in place, and print nothing")
			flags.StringVar(&f.to, "to", "", "convert to `FORMAT`, which must be yil")
			return f.run
		},
	}
}

type fmtFlags struct {
	write bool
	to    string
}

func (f *fmtFlags) run(ctx context.Context, a *app, paths []string) error {
	if format, ok := driver.FormatNamed(f.to); f.to != "" && (!ok || format != driver.Yil) {
		return usageErrorf("--to must be yil, not %q", f.to)
	}
	return a.eachFile(ctx, paths, func(path string) error {
		if err := checkWritable(f.write, path); err != nil {
			return err
		}
		format, err := a.formatOf(path)
		if err != nil {
			return err
		}
		limits := a.limits()
		var src *diag.Source
		src, limits.Spent, err = a.read(ctx, path)
		switch {
		case err != nil:
			return err
		case format == driver.Yil:
			return f.reprint(ctx, a, limits, src, layOut)
		case format == driver.SyGuS:
			return fmt.Errorf("%s is a SyGuS file, which fmt does not read", src.Name)
		case f.to == "":
			return fmt.Errorf("%s is a Synquid file, which fmt can only convert: add --to yil", src.Name)
		case f.write:
			return usageErrorf("-w would put Yil into %s; redirect the output to a .yil file instead", src.Name)
		}
		return f.reprint(ctx, a, limits, src, convert)
	})
}

// A printing makes new text of a source, unless it has errors or ctx ends.
type printing func(context.Context, *diag.Source) (diagnosed[string], error)

func (f *fmtFlags) reprint(ctx context.Context, a *app, limits driver.Limits, src *diag.Source, printer printing) error {
	printed, err := driver.Within(ctx, limits, "formatting "+src.Name, func(ctx context.Context) (diagnosed[string], error) {
		return printer(ctx, src)
	})
	if err = cmp.Or(err, a.report(printed.diagnostics), ctx.Err()); err != nil {
		return err
	}
	// The new text is saved in the same way as the old.
	edited := src.Apply(diag.Edit{Span: diag.Span{Source: src, End: len(src.Text)}, Text: printed.result})
	if f.write {
		return a.rewrite(src, edited)
	}
	return a.printSource(edited)
}

func layOut(ctx context.Context, src *diag.Source) (diagnosed[string], error) {
	file, diagnostics, err := syntax.ParseContext(ctx, src)
	if err != nil || diagnostics.HasErrors() {
		return withDiagnostics("", diagnostics), err
	}
	return withDiagnostics(syntax.Format(file), diagnostics), nil
}

func convert(ctx context.Context, src *diag.Source) (diagnosed[string], error) {
	file, diagnostics, err := synquid.ParseContext(ctx, src)
	if err != nil || diagnostics.HasErrors() {
		return withDiagnostics("", diagnostics), err
	}
	text, more := synquid.ToYil(file)
	return withDiagnostics(text, append(diagnostics, more...)), nil
}
