package types_test

import (
	"strings"
	"testing"

	"yilsynth/internal/diag"
	"yilsynth/internal/diag/diagtest"
	"yilsynth/internal/infer"
	"yilsynth/internal/synquid"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
	"yilsynth/smt"
	"yilsynth/types"
)

func open(t testing.TB) *smt.Context {
	z := smt.Open()
	t.Cleanup(z.Close)
	return z
}

func resolve(t testing.TB, src *diag.Source) *typed.Program {
	t.Helper()
	parse := syntax.Parse
	if strings.HasSuffix(src.Name, ".sq") {
		parse = synquid.Parse
	}
	file, errs := parse(src)
	diagtest.NoErrors(t, errs)
	p, errs := infer.Program(file, nil)
	diagtest.NoErrors(t, errs)
	return p
}

func TestFiles(t *testing.T) {
	z := open(t)
	diagtest.Run(t, "testdata/*.*", func(t *testing.T, src *diag.Source) diag.List {
		return types.Check(t.Context(), z, resolve(t, src), types.Options{Values: true, Holes: true, Lint: true}).Diagnostics
	})
}
