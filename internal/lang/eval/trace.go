package eval

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/core"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// Trace is Eval by the core's small steps. It writes the term to w, and then a
// line for each step: the rules that it used, and the term after it.
func (m *Machine) Trace(ctx context.Context, e typed.Expr, w io.Writer) (Value, error) {
	var program core.Program
	stepper := NewStepper(program.Lower(e), m.out)
	var rules []Rule
	for count := (meter{}); ; {
		names := strings.Join(xslices.Map(rules, func(r Rule) string { return string(r) }), ", ")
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
	case *core.String:
		return &syntax.StringLit{Value: e.Value}
	case *core.Data:
		return syntax.NewConstruct(e.Ctor.Name, xslices.Map(e.Fields, termSyntax))
	case *core.Call:
		return syntax.NewApply(syntax.NewIdent(e.Func.Name), xslices.Map(e.Args, termSyntax)...)
	case *core.App:
		return syntax.NewApply(termSyntax(e.Fn), termSyntax(e.Arg))
	case *core.Op:
		return syntax.NewOperation(e.Op, xslices.Map(e.Args, termSyntax))
	case *core.If:
		return &syntax.If{Cond: termSyntax(e.Cond), Then: termSyntax(e.Then), Else: termSyntax(e.Else), Keywords: true}
	case *core.Let:
		return &syntax.Let{Pattern: &syntax.VarPattern{Name: varName(e.Var)}, Value: termSyntax(e.Value), Body: termSyntax(e.Body)}
	case *core.Match:
		if e.Field != "" {
			return &syntax.Select{X: termSyntax(e.Subject), Field: syntax.Name{Text: e.Field}}
		}
		return &syntax.Match{Subject: termSyntax(e.Subject), Arms: xslices.Map(e.Arms, func(arm core.Arm) *syntax.Arm {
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

func patternSyntax(p *typed.Pattern) syntax.Pattern {
	if p.Lit != nil {
		return &syntax.LitPattern{Lit: typed.Syntax(p.Lit)}
	}
	if p.Ctor == nil {
		return &syntax.VarPattern{Name: varName(p.Var)}
	}
	return syntax.NewPattern(p.Ctor.Name, xslices.Map(p.Args, patternSyntax))
}

func varName(v *typed.Var) syntax.Name { return syntax.Name{Text: cmp.Or(v.Name, "_")} }
