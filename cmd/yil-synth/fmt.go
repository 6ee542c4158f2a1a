package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"yilsynth/internal/diag"
	"yilsynth/internal/driver"
	"yilsynth/internal/synquid"
	"yilsynth/internal/syntax"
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
		src, format, err := a.read(path)
		switch {
		case err != nil:
			return err
		case format == driver.Yil:
			return f.format(a, src)
		case format == driver.SyGuS:
			return fmt.Errorf("%s is a SyGuS file, which fmt does not read", src.Name)
		case f.to == "":
			return fmt.Errorf("%s is a Synquid file, which fmt can only convert: add --to yil", src.Name)
		case f.write:
			return usageErrorf("-w would put Yil into %s; redirect the output to a .yil file instead", src.Name)
		}
		return convert(a, src)
	})
}

func (f *fmtFlags) format(a *app, src *diag.Source) error {
	file, diagnostics := syntax.Parse(src)
	if err := a.report(diagnostics); err != nil {
		return err
	}
	formatted := replaced(src, syntax.Format(file))
	if f.write {
		return a.rewrite(src, formatted)
	}
	return a.printSource(formatted)
}

// replaced returns new text that is saved in the same way as src.
func replaced(src *diag.Source, text string) *diag.Source {
	return src.Apply(diag.Edit{Span: diag.Span{Source: src, End: len(src.Text)}, Text: text})
}

func convert(a *app, src *diag.Source) error {
	file, diagnostics := synquid.Parse(src)
	if err := a.report(diagnostics); err != nil {
		return err
	}
	text, diagnostics := synquid.ToYil(file)
	if err := a.report(diagnostics); err != nil {
		return err
	}
	return a.printSource(replaced(src, text))
}
