// Package evaltest helps to test what runs Yil programs: it loads them from
// text, and draws random well-typed ones.
package evaltest

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A T is a *testing.T, a *testing.B or a *rapid.T.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Program reads a program that must have no errors.
func Program(t T, text string) *typed.Program {
	t.Helper()
	file, errs := syntax.Parse(diag.NewSource("test.yil", text))
	noErrors(t, errs)
	p, errs := infer.Program(file, nil)
	noErrors(t, errs)
	return p
}

// Expr reads an expression that must have no errors in the scope of p.
func Expr(t T, p *typed.Program, text string) typed.Expr {
	t.Helper()
	parsed, errs := syntax.ParseExpr(diag.NewSource("-e", text))
	noErrors(t, errs)
	e, errs := infer.Expr(p, parsed)
	noErrors(t, errs)
	return e
}

func noErrors(t T, errs diag.List) {
	t.Helper()
	if errs.HasErrors() {
		t.Fatalf("%s", diagtest.Text(errs))
	}
}
