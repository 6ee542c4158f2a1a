package generate

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"
	"sync"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// Library is the text of what every program may use.
//
//go:embed library.yil
var Library string

// twinText holds what the interpreter sees in place of the library's externs
// and their datatype.
//
//go:embed twin.yil
var twinText string

// A library is the prelude and library.yil, in the generator's terms.
type library struct {
	declarations []*declaration
	functions    []variable
	measures     []*measure
	datatypes    []*datatype // List is the first

	byData map[*typed.Data]*datatype
}

var theLibrary = sync.OnceValue(func() *library {
	l := &library{byData: map[*typed.Data]*datatype{}}
	p, twins := mustRead(Library), map[string]string{}
	twin := mustRead(twinText)
	for _, d := range twin.Datas {
		twins[d.Name] = d.Span.Text()
	}
	for _, f := range twin.Funcs {
		twins[f.Name] = f.Span.Text()
	}
	declare := func(origin typed.Origin, span diag.Span, names ...string) *declaration {
		d := &declaration{names: names, text: span.Text(), twin: cmp.Or(twins[names[0]], span.Text())}
		if origin == typed.Own {
			l.declarations = append(l.declarations, d)
		}
		return d
	}
	for _, data := range p.Datas {
		d := l.datatype(data, twins[data.Name] != "" && data.Origin == typed.Own)
		names := []string{d.name}
		for _, c := range d.ctors {
			if names = append(names, c.name); !d.hidden {
				l.functions = append(l.functions, variable{scheme: d.scheme, name: c.name, typ: curried(c.fields, d.self()), feature: "library"})
			}
		}
		declare(data.Origin, data.Span, names...)
	}
	for _, m := range p.Measures {
		if m.Reflects == nil && !strings.HasSuffix(m.Name, "'") {
			l.measure(m, p.Scope.Funcs[m.Name] != nil)
			declare(m.Origin, m.Span, m.Name)
		}
	}
	for _, f := range p.Funcs {
		names := []string{f.Name}
		if f.Extern && f.Name != "tick" {
			names = append(names, "Ref")
		}
		declare(f.Origin, f.Span, names...).unspeakable = !l.speakable(f)
		// The generator's formulas cannot name the parts of a parameter.
		if f.Name != Observer && !takesTuple(f.Params) {
			l.function(f, p.Scope.Measures[f.Name] != nil)
		}
	}
	for _, name := range []string{"Heap", "heap", "allocate"} {
		l.declarations = append(l.declarations, &declaration{names: []string{"Ref"}, twin: twins[name]})
	}
	for _, name := range []string{"Clock", "clock"} {
		l.declarations = append(l.declarations, &declaration{names: []string{name}, twin: twins[name]})
	}
	l.datatypes[0].size = "len"
	return l
})

// anyArgument is the feature of passing any term where a total function is wanted, which is often refused.
const anyArgument = "any function for a total one"

func takesTuple(params []*typed.Type) bool {
	return slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.IsTuple() })
}

func takesTotal(params []*typed.Type) bool {
	return slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Self.Total })
}

// measure offers m to formulas, and to code if it runs and no function has its name.
func (l *library) measure(from *typed.Measure, isFunction bool) {
	result, set := from.Result, from.Result.Sort.Kind == typed.SetKind
	if set {
		result = result.Args[0]
	}
	m := &measure{scheme: l.scheme(from.TypeVars, nil), name: from.Name, params: l.types(from.Params), result: l.typ(result), set: set}
	m.runs, l.measures = from.Code != nil || isFunction, append(l.measures, m)
	inCode := "measure in code"
	if takesTotal(from.Params) {
		m.feature, inCode = "total", anyArgument
	} else if from.Origin == typed.Prelude && !slices.Contains([]string{"len", "elems", "fst", "snd"}, m.name) {
		m.feature = "prelude"
	}
	if from.Code != nil && !isFunction {
		l.functions = append(l.functions, variable{scheme: m.scheme, name: m.name, typ: curried(m.params, m.result), feature: inCode})
	}
}

// function offers f to code, and to formulas if it can have a reflection and no measure has its name.
func (l *library) function(f *typed.Func, isMeasure bool) {
	x := variable{scheme: l.scheme(f.TypeVars, f.PredVars), name: f.Name, typ: curried(l.types(f.Params), l.typ(f.Result)), feature: "library"}
	if f.Extern {
		x.feature = "extern"
	} else if takesTotal(f.Params) {
		x.feature = anyArgument
	}
	l.functions = append(l.functions, x)
	if !isMeasure && !slices.ContainsFunc(typed.Reachable([]*typed.Func{f}), func(f *typed.Func) bool { return f.Effect() != "" || !l.speakable(f) }) {
		l.measures = append(l.measures, reflection(&x, len(f.Params)))
	}
}

func (l *library) speakable(f *typed.Func) bool {
	return speakable(l.scheme(nil, f.PredVars), l.types(f.Params))
}

func mustRead(text string) *typed.Program {
	file, syntaxErrors := syntax.Parse(diag.NewSource("library.yil", text))
	p, typeErrors := infer.Program(file, nil)
	if list := append(syntaxErrors, typeErrors...); list.HasErrors() {
		panic("generate: " + list[0].Span.String() + ": " + list[0].Message)
	}
	return p
}

func (l *library) datatype(data *typed.Data, hidden bool) *datatype {
	d := &datatype{scheme: l.scheme(data.TypeVars, data.PredVars), name: data.Name, hidden: hidden}
	l.byData[data], l.datatypes = d, append(l.datatypes, d)
	for _, ctor := range data.Ctors {
		d.ctors = append(d.ctors, constructor{ctor.Name, l.types(ctor.Fields)})
	}
	d.classify()
	return d
}

func (l *library) scheme(typeVars []*typed.TypeVar, predVars []*typed.Var) (sc scheme) {
	for _, v := range typeVars {
		sc.typeVars = append(sc.typeVars, nameOf(v))
	}
	for _, p := range predVars {
		sc.predVars = append(sc.predVars, predVar{p.Name, l.typ(typed.Plain(p.Sort)).spine()})
	}
	return sc
}

func nameOf(v *typed.TypeVar) string {
	if v.Comparable {
		return "c_" + v.Name
	}
	return "a_" + v.Name
}

func (l *library) types(types []*typed.Type) []*typ {
	converted := make([]*typ, len(types))
	for i, t := range types {
		converted[i] = l.typ(t)
	}
	return converted
}

func (l *library) typ(from *typed.Type) *typ {
	t := &typ{args: l.types(from.Args), binder: from.Self.Name, data: l.byData[from.Sort.Data]}
	switch t.kind = map[typed.Kind]kind{typed.BoolKind: boolKind, typed.StringKind: stringKind, typed.DataKind: dataKind, typed.FuncKind: funcKind}[from.Sort.Kind]; {
	case from.Sort.Kind == typed.VarKind:
		t.kind, t.name = varKind, nameOf(from.Sort.Var)
	case from.Sort.IsTuple():
		t.kind = tupleKind
	}
	for _, conjunct := range typed.Conjuncts(from.Where) {
		// What a predicate inside a larger formula stands for is left to the checker.
		if isCall := func(e typed.Expr) bool { _, ok := e.(*typed.Apply); return ok }; !isCall(conjunct) && typed.Any(conjunct, isCall) {
			continue
		}
		if typed.Any(conjunct, func(e typed.Expr) bool { _, ok := e.(*typed.Quantified); return ok }) {
			continue // its variable could capture one of ours
		}
		text := formulaOver(conjunct, from.Self)
		if prim, ok := conjunct.(*typed.Prim); ok && (prim.Op == syntax.Or || prim.Op == syntax.Implies) {
			text = "(" + text + ")"
		}
		t.where = append(t.where, text)
	}
	for _, pred := range from.Preds {
		if t.preds = append(t.preds, "true"); pred != nil {
			t.preds[len(t.preds)-1] = formulaOver(pred.Body, pred.Params...)
		}
	}
	return t
}

// formulaOver prints a formula with v for the last of the variables, and u for one before it.
func formulaOver(formula typed.Expr, vars ...*typed.Var) string {
	for i, x := range vars {
		defer func(name string) { x.Name = name }(x.Name)
		x.Name = []string{"v", "u"}[len(vars)-1-i]
	}
	return typed.String(formula)
}
