package emit

import (
	"cmp"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// asFunc returns a measure as the function that computes it. If code calls it, that
// is its Code, whose tail calls become a loop as any function's do.
func (g *generator) asFunc(m *typed.Measure) *typed.Func {
	if g.used.run[m] && m.Code.Measure == m {
		return m.Code
	}
	return &typed.Func{Name: m.Name, NameSpan: m.NameSpan, TypeVars: m.TypeVars, Params: m.Params, Result: m.Result, Body: m.Body}
}

func (g *generator) measureName(m *typed.Measure) string {
	name := g.measures[m]
	return g.need(name, func() string {
		w := g.newWriter(subject{m.Name, m.NameSpan}, m.TypeVars)
		w.inMeasure = true
		return specComment(name+" computes", m.Signature()) + "func " + name + w.typeParamList(m.TypeVars) + w.function(g.asFunc(m))
	})
}

// measureCallee returns the Go function that computes a call of a measure.
func (w *writer) measureCallee(e *typed.MeasureCall) *callee {
	m := e.Measure
	f := funcFor(m)
	if f == nil {
		return &callee{w.measureName(m), w.asFunc(m), m.TypeVars, e.Inst}
	}
	// The function has type variables of its own. Any type will do for one that its sort does not mention.
	inst := slices.Repeat([]*typed.Sort{typed.Bool}, len(f.TypeVars))
	var match func(general, special *typed.Sort)
	match = func(general, special *typed.Sort) {
		if i := slices.Index(f.TypeVars, general.Var); i >= 0 {
			inst[i] = special
		}
		for i, arg := range general.Args {
			match(arg, special.Args[i])
		}
	}
	match(f.Sort, typed.Curried(xslices.Map(e.Args, typed.Expr.SortOf), e.Sort))
	name := w.funcName(f)
	// A precondition may call a function on what breaks the function's own, where it need not end. So
	// that is tested too, unless the test would lead back to this one.
	isOwner := func(member *typed.Measure) bool { return member.NameSpan == w.owner.span }
	if m.Reflects != nil && !w.inMeasure && !slices.ContainsFunc(m.Group, isOwner) {
		name = cmp.Or(w.funcs[f].public, name)
	}
	return &callee{name, f, f.TypeVars, inst}
}

// builtinFor returns the built-in function or the helper that computes the
// prelude's min, max or abs with no generic comparison, or "".
func (w *writer) builtinFor(e *typed.MeasureCall) string {
	name, kind := e.Measure.Name, w.concrete(e.Sort).Kind
	switch {
	case e.Measure.Origin != typed.Prelude:
	case name == "abs":
		return "yilAbs"
	case name != "min" && name != "max":
	case kind == typed.StringKind, kind == typed.IntKind && w.Int64:
		return name
	case kind == typed.IntKind:
		return "yil" + exported(name)
	}
	return ""
}

func (w *writer) measureCall(e *typed.MeasureCall) code {
	name := w.builtinFor(e)
	if name == "" {
		return w.application(e)
	}
	args := w.values(e.Args)
	call := primary("%s(%s)", name, list(args))
	if name == e.Measure.Name && args[0].untyped && args[1].untyped {
		return constant(call.text) // as Go's own min and max of constants are
	}
	return call
}

// quantified translates a quantifier over a set. A list is not made into one first.
func (w *writer) quantified(e *typed.Quantified) code {
	var members code
	if call, ok := e.Set.(*typed.MeasureCall); ok && call.Measure.Origin == typed.Prelude && call.Measure.Name == "elems" {
		members = primary("%s.Slice()", w.operand(call.Args[0]))
	} else {
		members = w.value(e.Set)
	}
	holds := w.closure(e.Var.Name, typed.FuncSort(e.Var.Sort, typed.Bool), func(member *place) {
		w.vars[e.Var] = member
		w.into(target{}, e.Body)
	})
	if e.Exists {
		return primary("slices.ContainsFunc(%s, %s)", members.text, holds.text)
	}
	return primary("yilAll(%s, %s)", members.text, holds.text)
}
