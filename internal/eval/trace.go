package eval

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"yilsynth/internal/core"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// Trace is Eval by the core's small steps. It writes the term to w, and then a
// line for each step: the rules that it used, and the term after it.
func (m *Machine) Trace(ctx context.Context, e typed.Expr, w io.Writer) (Value, error) {
	var program core.Program
	stepper := NewStepper(program.Lower(e), m.out)
	var rules []Rule
	for count := (meter{}); ; {
		names := strings.Join(mapSlice(rules, func(r Rule) string { return string(r) }), ", ")
		if _, err := fmt.Fprintf(w, "%-20s %s\n", names, TermString(stepper.Term())); err != nil {
			return nil, err
		}
		if stepper.Done() {
			return ValueOf(stepper.Term()), nil
		}
		count.steps++
		err := count.poll(ctx, m.Limits, "", e.At())
		if err == nil {
			rules, err = stepper.Step(ctx)
		}
		if err != nil {
			return nil, err
		}
	}
}

// TermString returns a core term on one line, in Yil's notation.
func TermString(e core.Expr) string { return syntax.ExprString(termSyntax(e)) }

func termSyntax(e core.Expr) syntax.Expr {
	switch e := e.(type) {
	case *core.Var:
		return &syntax.Ident{Name: varName(e.Var)}
	case *core.Int:
		return &syntax.IntLit{Value: e.Value}
	case *core.Bool:
		return &syntax.BoolLit{Value: e.Value}
	case *core.Data:
		if e.Ctor.Data.IsTuple() {
			return &syntax.Tuple{Parts: mapSlice(e.Fields, termSyntax)}
		}
		return applySyntax(&syntax.CtorName{Name: syntax.Name{Text: e.Ctor.Name}}, e.Fields...)
	case *core.Call:
		return applySyntax(&syntax.Ident{Name: syntax.Name{Text: e.Func.Name}}, e.Args...)
	case *core.App:
		return applySyntax(termSyntax(e.Fn), e.Arg)
	case *core.Op:
		if len(e.Args) == 1 {
			return &syntax.Unary{Op: e.Op, X: termSyntax(e.Args[0])}
		}
		return &syntax.Binary{Op: e.Op, X: termSyntax(e.Args[0]), Y: termSyntax(e.Args[1])}
	case *core.If:
		return &syntax.If{Cond: termSyntax(e.Cond), Then: termSyntax(e.Then), Else: termSyntax(e.Else), Keywords: true}
	case *core.Let:
		return &syntax.Let{Pattern: &syntax.VarPattern{Name: varName(e.Var)}, Value: termSyntax(e.Value), Body: termSyntax(e.Body)}
	case *core.Match:
		return &syntax.Match{Subject: termSyntax(e.Subject), Arms: mapSlice(e.Arms, func(arm core.Arm) *syntax.Arm {
			return &syntax.Arm{Pattern: patternSyntax(arm.Pattern), Body: termSyntax(arm.Body)}
		})}
	case *core.Shift:
		return &syntax.Shift{K: varName(e.K), Body: termSyntax(e.Body)}
	case *core.Reset:
		return &syntax.Reset{Body: termSyntax(e.Body)}
	case *core.Unreachable:
		return &syntax.Unreachable{}
	}
	return &syntax.Hole{}
}

func applySyntax(fn syntax.Expr, args ...core.Expr) syntax.Expr {
	if len(args) == 0 {
		return fn
	}
	return &syntax.Apply{Fn: fn, Args: mapSlice(args, termSyntax)}
}

func patternSyntax(p *typed.Pattern) syntax.Pattern {
	switch {
	case p.Ctor == nil:
		return &syntax.VarPattern{Name: varName(p.Var)}
	case p.Ctor.Data.IsTuple():
		return &syntax.TuplePattern{Parts: mapSlice(p.Args, patternSyntax)}
	}
	return &syntax.CtorPattern{Name: syntax.Name{Text: p.Ctor.Name}, Args: mapSlice(p.Args, patternSyntax)}
}

func varName(v *typed.Var) syntax.Name { return syntax.Name{Text: cmp.Or(v.Name, "_")} }
