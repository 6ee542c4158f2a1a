package core_test

import (
	"fmt"
	"strings"
	"testing"

	"yilsynth/internal/lang/core"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

func TestLower(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{
			"operands are named from left to right",
			"func f (x: int): int = (x + 1) * (x - 1)",
			"f x = let _1 = (+ x 1) in let _2 = (- x 1) in (* _1 _2)",
		},
		{
			"&& becomes an if, and its right side stays inside",
			"func f (x: int): bool = x > 0 && 1 / x = 0",
			"f x = let _1 = (> x 0) in if _1 {let _2 = (/ 1 x) in (= _2 0)} {false}",
		},
		{
			"a call runs before a further argument",
			"func g (x: int): int -> int = ?\nfunc f (x: int): int = g x (x + 1)",
			"f x = let _1 = (g x) in let _2 = (+ x 1) in (_1 @ _2); g x = ?",
		},
		{
			"a constant is a call",
			"func c = 1\nfunc f (x: int): int = x + c",
			"f x = let _1 = (c) in (+ x _1); c = 1",
		},
		{
			"a lambda takes what it captures first",
			`func f (x: int) (unused: int): int = (\y. x + y) 1`,
			"f x unused = (f.λ1 x 1); f.λ1 x y = (+ x y)",
		},
		{
			"a lambda captures what the local functions that it calls do",
			`func f (x: int): int = let rec func go i = if i = 0 { x } else { (\j. go j) 0 } in go 3`,
			"f x = (f.go x 3); f.go x i = let _1 = (= i 0) in if _1 {x} {(f.λ1 x 0)}; f.λ1 x j = (f.go x j)",
		},
	} {
		file, errs := syntax.Parse(diag.NewSource("a.yil", test.source))
		diagtest.NoErrors(t, errs)
		p, errs := infer.Program(file, nil)
		diagtest.NoErrors(t, errs)

		var program core.Program
		program.Func(p.Funcs[len(p.Funcs)-1])
		var funcs []string
		for _, f := range program.Funcs {
			funcs = append(funcs, strings.Join(append([]string{f.Name}, names(f.Params)...), " ")+" = "+show(f.Body))
		}
		if got := strings.Join(funcs, "; "); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.name, got, test.want)
		}
	}
}

func names(vars []*typed.Var) []string {
	var names []string
	for _, v := range vars {
		names = append(names, v.Name)
	}
	return names
}

func show(e core.Expr) string {
	list := func(head string, args []core.Expr) string {
		for _, arg := range args {
			head += " " + show(arg)
		}
		return "(" + head + ")"
	}
	switch e := e.(type) {
	case *core.Var:
		return e.Var.Name
	case *core.Int:
		return e.Value.String()
	case *core.Bool:
		return fmt.Sprint(e.Value)
	case *core.Call:
		return list(e.Func.Name, e.Args)
	case *core.Op:
		return list(e.Op.String(), e.Args)
	case *core.App:
		return list(show(e.Fn)+" @", []core.Expr{e.Arg})
	case *core.If:
		return fmt.Sprintf("if %s {%s} {%s}", show(e.Cond), show(e.Then), show(e.Else))
	case *core.Let:
		return fmt.Sprintf("let %s = %s in %s", e.Var.Name, show(e.Value), show(e.Body))
	}
	return "?"
}
