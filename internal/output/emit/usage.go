package emit

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A usage is what a file and its imports make use of. It is known before anything
// is named, so that the rest of the prelude leaves no trace in the output.
type usage struct {
	funcs    map[*typed.Func]bool
	datas    map[*typed.Data]bool
	measures []*typed.Measure        // in the program's order, without those that a function stands for
	run      map[*typed.Measure]bool // the measures that code calls
	selected map[selection]bool
	strings  bool
}

// A selection is a field that is read with a dot.
type selection struct {
	data  *typed.Data
	field string
}

// alwaysNamed lists the declarations of the prelude that take their Go names even
// if they are unused. A change to it renames variables in files that users have generated.
var alwaysNamed = []string{"List", "succ", "pred", "iszero", "not", "fst", "snd", "print_bool", "print_int"}

func usageOf(p *typed.Program) *usage {
	u := &usage{
		funcs: map[*typed.Func]bool{}, datas: map[*typed.Data]bool{},
		run: map[*typed.Measure]bool{}, selected: map[selection]bool{},
	}
	for _, d := range p.Datas {
		if d.Origin != typed.Prelude || slices.Contains(alwaysNamed, d.Name) {
			u.addSort(sortOf(d))
		}
	}
	for _, m := range p.Measures {
		u.addMeasure(m)
	}
	for _, f := range p.Funcs {
		if f.Origin != typed.Prelude || slices.Contains(alwaysNamed, f.Name) {
			u.addFunc(f)
		}
	}
	slices.SortStableFunc(u.measures, func(a, b *typed.Measure) int { return slices.Index(p.Measures, a) - slices.Index(p.Measures, b) })
	return u
}

// funcFor returns the top-level function that is called in place of a measure, or nil.
func funcFor(m *typed.Measure) *typed.Func {
	if m.Reflects != nil {
		return m.Reflects
	}
	if m.Code != nil && m.Code.Measure != m && !slices.Contains(alwaysNamed, m.Name) {
		return m.Code
	}
	return nil
}

func (u *usage) addFunc(f *typed.Func) {
	if !u.funcs[f] {
		u.funcs[f] = true
		u.addSort(f.Sort)
		f.Inspect(u.add)
		u.addCode(f.Body)
	}
}

func (u *usage) addMeasure(m *typed.Measure) {
	if f := funcFor(m); f != nil {
		u.addFunc(f)
	} else if !slices.Contains(u.measures, m) {
		u.measures = append(u.measures, m)
		u.addSort(m.Sort())
		m.Inspect(u.add)
	}
}

func (u *usage) addCode(body typed.Expr) {
	typed.Walk(body, func(e typed.Expr) bool {
		if call, ok := e.(*typed.MeasureCall); ok && !u.run[call.Measure] && funcFor(call.Measure) == nil {
			u.run[call.Measure] = true
			u.addCode(call.Measure.Body)
		}
		return true
	})
}

func (u *usage) add(e typed.Expr) {
	u.addSort(e.SortOf())
	switch e := e.(type) {
	case *typed.FuncRef:
		u.addFunc(e.Func)
	case *typed.MeasureCall:
		u.addMeasure(e.Measure)
	case *typed.Match:
		if e.Field != "" {
			u.selected[selection{e.Subject.SortOf().Data, e.Field}] = true
		}
	}
}

func (u *usage) addSort(s *typed.Sort) {
	u.strings = u.strings || s.Kind == typed.StringKind
	for _, arg := range s.Args {
		u.addSort(arg)
	}
	if s.Data == nil || u.datas[s.Data] {
		return
	}
	u.datas[s.Data] = true
	for _, field := range s.Data.Fields() {
		u.addSort(field.Sort)
		field.Inspect(u.add)
	}
}
