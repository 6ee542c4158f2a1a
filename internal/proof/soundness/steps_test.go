package soundness

import (
	"fmt"
	"io"
	"strings"

	"yilsynth/internal/lang/core"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/typed"
)

// recheckSteps tests preservation as the theorem states it: the checker itself
// must give the result type to the first terms of a run in small steps. That can
// be asked only of programs that need no inference, which is incomplete.
func (f *fuzzer) recheckSteps(s *subject) {
	main := function(s.checked.Program, "main")
	runs, _ := f.tester(s).runs(main, smallSize)
	if len(runs) == 0 {
		return
	}
	var program core.Program
	var params strings.Builder
	call := &core.Call{Func: program.Func(main)}
	for i, arg := range runs[len(runs)-1].args {
		call.Args = append(call.Args, literal(arg))
		fmt.Fprintf(&params, " (%s: %s | %[1]s = (%[3]s))", main.Params[i].Self.Name, main.Params[i].Sort, arg)
	}
	text, steps := s.Checked.Main, 0
	for stepper := eval.NewStepper(call, io.Discard); !stepper.Done() && steps < quickOrLong(5, 20); steps++ {
		if _, err := stepper.Step(f.t.Context()); err != nil {
			f.t.Fatalf("%s: at program %d the checker accepts\n%s\nbut in small steps: %v", unsound, f.number, s, err)
		}
		text += fmt.Sprintf("func step%d%s: %s = %s\n", steps, params.String(), main.Result, printer{}.source(stepper.Term()))
	}
	p := mustLoad(f.t, text)
	if list := f.check(p, p.Funcs[len(p.Funcs)-steps:]...); has(list, diag.Refuted) {
		f.t.Fatalf("%s: a term of program %d loses its type in a small step:\n%s\n%s", unsound, f.number, text, rendered(list))
	}
}

func literal(v eval.Value) core.Expr {
	if n, ok := v.(eval.Int); ok {
		return &core.Int{Value: n.Big()}
	}
	return &core.Bool{Value: bool(v.(eval.Bool))}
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
