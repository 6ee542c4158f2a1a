package tdpe_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/output/tdpe"
)

// TestTheorems checks, on random well-typed terms, that specializing ends, and
// that the output keeps the type, is in normal form, and means the same: in a
// random context it prints the same lines and gives the same value.
func TestTheorems(t *testing.T) {
	p := evaltest.Program(t, evaltest.Library)
	for _, mode := range []struct {
		name            string
		byName, control bool
	}{{"by-name", true, false}, {"by-value", false, false}, {"control", false, true}} {
		for _, fragment := range []struct {
			name string
			evaltest.Language
		}{
			{"calculus", evaltest.Language{}},
			{"data", evaltest.Language{Data: true, Printing: !mode.byName}},
			{"recursion", evaltest.Language{Data: true, Printing: !mode.byName, Recursion: true}},
		} {
			fragment.Control = mode.control
			t.Run(mode.name+"/"+fragment.name, func(t *testing.T) {
				evaltest.Check(t, 150, func(t *rapid.T) { checkTheorems(t, p, fragment.Language, mode.byName) })
			})
		}
	}
}

func checkTheorems(t *rapid.T, p *typed.Program, language evaltest.Language, byName bool) {
	g := &evaltest.Terms{T: t, Language: language}
	typ := g.Function()
	source := g.Lambda(typ, 3)
	t.Log("source:", source)

	// The reset makes inference give answer types to the arrows of the annotation.
	annotated := func(term string) typed.Expr {
		e := evaltest.Expr(t, p, fmt.Sprintf("let _ = reset 0 in (%s: %v)", term, typ))
		return typed.Children(e)[1]
	}
	residual, err := tdpe.Specialize(t.Context(), annotated(source), tdpe.Options{ByName: byName})
	if limit := new(tdpe.Error); errors.As(err, &limit) && language.Recursion && strings.Contains(limit.Message, "over the limit") {
		t.Skip(err)
	}
	if err != nil {
		t.Fatalf("it did not end: %v", err)
	}
	output := syntax.ExprString(residual)
	t.Log("output:", output)

	checkNormal(t, annotated(output), byName, language)

	// The context may print and shift wherever the mode can tell, whatever the term does.
	g.Printing = !byName
	for range 2 {
		observer := g.Observer(typ)
		t.Log("observer:", observer)
		want := observe(t, p, observer, source)
		if got := observe(t, p, observer, output); got != want {
			t.Fatalf("the output gives %q and the source %q", got, want)
		}
	}
}

func observe(t *rapid.T, p *typed.Program, observer, term string) string {
	var out strings.Builder
	m := eval.New(p, &out)
	m.MaxSteps = 100_000
	v, err := m.Eval(t.Context(), evaltest.Expr(t, p, fmt.Sprintf("reset (%s (%s))", observer, term)))
	evaltest.SkipAtLimit(t, err)
	return out.String() + v.String()
}

// checkNormal fails unless no part of e can be reduced. In the bare calculus e
// must also be η-long, and have the lets that its mode calls for.
func checkNormal(t *rapid.T, e typed.Expr, byName bool, language evaltest.Language) {
	bound := binders{}
	typed.Walk(e, func(e typed.Expr) bool {
		bound.note(e)
		if isRedex(e) || bound.callsLambda(e) {
			t.Fatalf("not normal: %s", e.At().Text())
		}
		if !language.Data && (byName && !isLongByName(e) || !byName && !bound.isLongByValue(e)) {
			t.Fatalf("not in long normal form: %s", e.At().Text())
		}
		return true
	})
}

// A binders tells what has bound the local functions and the continuations.
type binders map[*typed.Var]typed.Expr

func (b binders) note(e typed.Expr) {
	switch e := e.(type) {
	case *typed.LetFunc:
		if e.Func.Group == nil {
			b[e.Func.Self] = e
		}
	case *typed.Shift:
		b[e.K] = e
	}
}

func (b binders) of(e typed.Expr) typed.Expr {
	if ref, ok := e.(*typed.VarRef); ok {
		return b[ref.Var]
	}
	return nil
}

// callsLambda reports whether e is a β-redex behind a let.
func (b binders) callsLambda(e typed.Expr) bool {
	call, ok := e.(*typed.Apply)
	return ok && is[*typed.LetFunc](b.of(call.Fn))
}

func isRedex(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Apply:
		return is[*typed.Lambda](e.Fn)
	case *typed.Let:
		return is[*typed.VarRef](e.Value) || isLiteral(e.Value)
	case *typed.Prim:
		return isLiteral(e.Args[0]) && isLiteral(e.Args[len(e.Args)-1])
	case *typed.If:
		return isLiteral(e.Cond)
	case *typed.Match:
		built, ok := e.Subject.(*typed.Construct)
		return ok && !built.Ctor.Data.IsTuple()
	case *typed.Reset:
		return is[*typed.Shift](e.Body) || !mayShift(e.Body)
	}
	return false
}

func mayShift(e typed.Expr) (found bool) {
	typed.Walk(e, func(e typed.Expr) bool {
		found = found || is[*typed.Apply](e) || is[*typed.Shift](e)
		return !is[*typed.Lambda](e)
	})
	return found
}

// isLongByName is one level of
//
//	normal ::= \x. normal | x normal …   (the second only at a base type)
func isLongByName(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Lambda:
		return isExpanded(e.Func.Body)
	case *typed.Apply:
		return is[*typed.VarRef](e.Fn) && all(e.Args, isExpanded)
	}
	return is[*typed.VarRef](e) || is[*typed.Annot](e) || isLiteral(e)
}

// isLongByValue is one level of the same, where every argument is a value, so
// that lets give the order of all unknown calls. A lambda that is used twice may
// have a name, and what cannot shift, a reset or a continuation's call, needs no let.
func (b binders) isLongByValue(e typed.Expr) bool {
	isValue := func(e typed.Expr) bool {
		if call, ok := e.(*typed.Apply); ok {
			return is[*typed.Shift](b.of(call.Fn))
		}
		return isExpanded(e) && !is[*typed.Let](e) && !is[*typed.Shift](e) || is[*typed.LetFunc](b.of(e))
	}
	switch e := e.(type) {
	case *typed.Lambda:
		return isExpanded(e.Func.Body) || isValue(e.Func.Body)
	case *typed.Apply:
		return all(e.Args, isValue)
	}
	return true
}

func isExpanded(e typed.Expr) bool {
	return e.SortOf().Kind != typed.FuncKind || !is[*typed.VarRef](e) && !is[*typed.Apply](e)
}

func isLiteral(e typed.Expr) bool { return is[*typed.IntLit](e) || is[*typed.BoolLit](e) }

func is[E typed.Expr](e typed.Expr) bool {
	_, ok := e.(E)
	return ok
}

func all(es []typed.Expr, holds func(typed.Expr) bool) bool {
	for _, e := range es {
		if !holds(e) {
			return false
		}
	}
	return true
}
