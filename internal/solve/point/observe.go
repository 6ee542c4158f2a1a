package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// An Observer hashes what some signatures can tell about a value. To them, two
// lists of one length may well be the same, and then the search needs only one.
type Observer struct {
	measures map[*typed.Data][]*measure
	exposed  map[*typed.Data]bool // some formula sees more of it than its measures
	contents map[*typed.Data]bool // some type refines its arguments
	seen     map[*typed.Measure]bool
	datas    map[*typed.Data]bool
	compiler *Compiler
}

// Observer returns the observer for the signatures of these functions.
func (c *Compiler) Observer(funcs []*typed.Func) *Observer {
	o := &Observer{
		measures: map[*typed.Data][]*measure{}, exposed: map[*typed.Data]bool{}, contents: map[*typed.Data]bool{},
		seen: map[*typed.Measure]bool{}, datas: map[*typed.Data]bool{}, compiler: c,
	}
	for _, f := range funcs {
		for _, t := range append(slices.Clip(f.Params), f.Result) {
			o.readType(t)
		}
		if m := f.Measure; m != nil && m.Body != nil {
			o.readCall(m, m.Sort().Params())
		}
		for _, e := range f.Decreases {
			o.readFormula(e, nil)
		}
	}
	return o
}

func (o *Observer) readType(t *typed.Type) {
	refined := slices.ContainsFunc(t.Args, (*typed.Type).Refined)
	for _, arg := range t.Args {
		o.readType(arg)
	}
	for _, pred := range t.Preds {
		if pred != nil {
			refined = true
			o.readFormula(pred.Body, nil)
		}
	}
	o.readFormula(t.Where, nil)
	data := t.Sort.Data
	if data == nil {
		return
	}
	o.contents[data] = o.contents[data] || refined
	if !o.datas[data] {
		o.datas[data] = true
		for _, m := range o.compiler.metricsOf(data) {
			o.readMeasure(m.decl)
		}
		for _, field := range data.Fields() {
			o.readType(field)
		}
	}
}

// readFormula notes each use of data. The structural match is the one at the
// top of a measure's body, which tells no more than that measure does.
func (o *Observer) readFormula(formula, structural typed.Expr) {
	typed.Walk(formula, func(e typed.Expr) bool {
		var operands []typed.Expr
		switch e := e.(type) {
		case *typed.MeasureCall:
			o.readCall(e.Measure, xslices.Map(e.Args, typed.Expr.SortOf))
		case *typed.Match:
			if e != structural || matchDepth(e) > 1 {
				operands = []typed.Expr{e.Subject}
			}
		case *typed.Prim, *typed.SetLit, *typed.Apply:
			operands = typed.Children(e)
		}
		for _, operand := range operands {
			o.expose(operand.SortOf())
		}
		return true
	})
}

func (o *Observer) readCall(m *typed.Measure, args []*typed.Sort) {
	if o.readMeasure(m); m.Body == nil || len(args) > 1 && m.Group != nil {
		for _, sort := range args {
			o.expose(sort)
		}
	}
}

func (o *Observer) expose(sort *typed.Sort) {
	if sort.Kind == typed.DataKind {
		o.exposed[sort.Data] = true
	}
}

func (o *Observer) readMeasure(decl *typed.Measure) {
	if o.seen[decl] {
		return
	}
	o.seen[decl] = true
	if m := o.compiler.measure(decl); m.memo >= 0 {
		data := decl.Params[0].Sort.Data
		o.measures[data] = append(o.measures[data], m)
		o.readFormula(decl.Body, decl.Body)
	} else {
		o.readFormula(decl.Body, nil)
	}
}

// SeesContents reports whether some type refines the arguments of a datatype.
func (o *Observer) SeesContents(data *typed.Data) bool { return o.contents[data] }

func (o *Observer) seesContents(sort *typed.Sort) bool {
	for data, seen := range o.contents {
		if seen && reaches(sort, data, map[*typed.Data]bool{}) {
			return true
		}
	}
	return false
}

// Observe returns the hash of a defined value.
func (o *Observer) Observe(w *World, v Value) uint64 {
	o.compiler.Poll()
	data := v.obj.data
	if data == nil || w.real || o.exposed[data] {
		return v.Exact()
	}
	hash := uint64(1)
	if ctor := v.obj.ctor; ctor != nil && len(data.Ctors) == 1 || len(o.measures[data]) == 0 && ctor != nil && !o.contents[data] && len(data.TypeVars) == 0 {
		hash += uint64(ctor.Index)
		for _, field := range v.obj.fields {
			hash = Mix(hash, o.Observe(w, field))
		}
		return hash
	}
	for _, m := range o.measures[data] {
		hash = Mix(hash, w.try(func() Value { return m.apply(w, []Value{v}, nil) }).Hash())
	}
	for i, held := range v.obj.holds {
		for _, element := range held {
			if o.contents[data] || element.obj != scalar && o.contents[element.obj.data] {
				hash += Mix(uint64(i), o.Observe(w, element))
			}
		}
	}
	for i, tuples := range v.obj.relates {
		hash += MixValues(uint64(i), tuples)
	}
	return hash
}
