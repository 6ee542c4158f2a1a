package emit

import (
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/lang/typed"
)

// The proof assumes the types of whatever Go code hands in, and promises those
// of whatever it hands out. So only incoming values are tested. A function
// cannot be tested when it is passed: it is wrapped, and then its arguments go
// the other way than it did, and its results the same way.

// A direction is the way in which a value crosses between Go and proved code.
type direction bool

const (
	incoming direction = true
	outgoing direction = false
)

func (g *generator) needsGuard(f *typed.Func) bool {
	return g.mustGuard(f.Result, outgoing) || slices.ContainsFunc(f.Params, func(t *typed.Type) bool { return g.mustGuard(t, incoming) })
}

// mustGuard reports whether guard would write anything.
func (g *generator) mustGuard(t *typed.Type, way direction) bool {
	switch {
	case t.Sort.Kind == typed.FuncKind:
		return g.mustGuard(t.Args[0], !way) || g.mustGuard(t.Args[1], way)
	case t.Sort.IsTuple() && slices.ContainsFunc(t.Args, func(part *typed.Type) bool { return g.mustGuard(part, way) }):
		return true
	}
	return way == incoming && tester{generator: g}.mustTest(t)
}

// guard writes the checks of a value that crosses at the exported function
// called name, and returns the value to go on with.
func (w *writer) guard(name string, t *typed.Type, p *place, way direction) *place {
	check := tester{generator: w.generator, w: w, failure: func(what string) string {
		return fmt.Sprintf("panic(%q)", w.Package+"."+name+": precondition failed: "+what)
	}}
	switch {
	case !w.mustGuard(t, way):
	case t.Sort.Kind == typed.FuncKind:
		fn, wrapped := p, w.variable("checked_"+t.Self.Name)
		w.declare(w.closure(t.Args[0].Self.Name, t.Sort, func(arg *place) {
			arg = w.guard(name, t.Args[0], arg, !way)
			result := w.variable(t.Args[1].Self.Name)
			w.declare(fmt.Sprintf("%s(%s)", fn.use(), w.read(arg).text), result)
			w.linef("return %s", w.read(w.guard(name, t.Args[1], result, way)).text)
		}).text, wrapped)
		p = wrapped
	case t.Sort.IsTuple():
		tuple := &place{tuple: t.Sort}
		for i, part := range t.Args {
			tuple.parts = append(tuple.parts, w.guard(name, part, p.part(i), way))
		}
		if p = tuple; way == incoming {
			w.bind(t, p)
			check.refinement(t)
		}
	default:
		check.test(t, p)
	}
	w.bind(t, p)
	return p
}

// uncheckedNote returns a comment that lists what the proof assumes of the
// arguments and no check can test, or "".
func (w *writer) uncheckedNote(params []*typed.Type, result *typed.Type) string {
	var assumed []string
	var visit func(t *typed.Type, way direction, inData, untestable bool)
	visit = func(t *typed.Type, way direction, inData, untestable bool) {
		isFunc, isData := t.Sort.Kind == typed.FuncKind, t.Sort.Kind == typed.DataKind && !t.Sort.IsTuple()
		for i, arg := range t.Args {
			visit(arg, way != direction(isFunc && i == 0), inData || isData, untestable || isFunc && inData)
		}
		if isFunc && t.Self.Total && way == incoming {
			assumed = append(assumed, "//\t"+t.Self.Name+" always returns, has no effect, and gives equal results for equal arguments")
		}
		formulas := typed.Conjuncts(t.Where)
		for _, pred := range t.Preds {
			if pred != nil {
				formulas = append(formulas, pred.Body)
			}
		}
		for _, formula := range formulas {
			if way == incoming && (untestable || !w.computable(formula, nil)) {
				assumed = append(assumed, "//\t"+typed.String(formula))
			}
		}
	}
	for _, t := range params {
		visit(t, incoming, false, false)
	}
	if result != nil {
		visit(result, outgoing, false, false)
	}
	if len(assumed) == 0 {
		return ""
	}
	return "// It cannot check, and assumes:\n//\n" + strings.Join(assumed, "\n")
}
