package emit

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/lang/typed"
)

// A layout is how a datatype is held in Go: as a pointer to one struct with
// the fields of all its constructors. The first constructor without fields is
// nil, and if more than one other is left, a tag tells them apart.
//
// The fields are not exported. Go code builds values with constructors that
// check the fields' refinements, so every value keeps its type's invariant, and
// no function has to check it again.
type layout struct {
	name      string
	test      string      // the function that tests a value against refined type arguments
	fromSlice string      // for the prelude's list
	null      *typed.Ctor // may be nil
	tagged    bool
	fields    []structField
	ctors     []ctorLayout
}

type structField struct {
	name   string
	source string // its name in Yil
	sort   *typed.Sort
}

type ctorLayout struct {
	build  string // the exported constructor
	match  string // the method that tests for it, and gives its fields
	fields []string
}

func (g *generator) layOut(d *typed.Data) *layout {
	l := &layout{name: g.globals.permanent(exported(d.Name))}
	l.test = "yilIs" + l.name
	if d.IsList() {
		l.fromSlice = g.globals.permanent(l.name + "Of")
	}
	members := newNamer(nil)
	members.permanent("tag")
	stored := 0
	for _, ctor := range d.Ctors {
		if l.null == nil && len(ctor.Fields) == 0 {
			l.null = ctor
		} else {
			stored++
		}
		c := ctorLayout{build: g.globals.permanent("New" + exported(ctor.Name)), match: "As" + exported(ctor.Name)}
		if len(ctor.Fields) == 0 {
			c.match = "Is" + exported(ctor.Name)
		}
		c.match = members.permanent(c.match)
		for _, field := range ctor.Fields {
			// Constructors share a field of the same name and sort. One that a dot reads is shared even if Go renames it.
			name, selected := unexported(field.Self.Name), g.used.selected[selection{d, field.Self.Name}]
			at := slices.IndexFunc(l.fields, func(f structField) bool {
				return (f.name == name || selected && f.source == field.Self.Name) && f.sort.Equal(field.Sort)
			})
			if at < 0 || slices.Contains(c.fields, l.fields[at].name) {
				at, l.fields = len(l.fields), append(l.fields, structField{members.permanent(name), field.Self.Name, field.Sort})
			}
			c.fields = append(c.fields, l.fields[at].name)
		}
		l.ctors = append(l.ctors, c)
	}
	l.tagged = stored > 1
	return l
}

// dataName returns the name of a datatype's struct, and sees that it is declared.
func (g *generator) dataName(d *typed.Data) string {
	return g.need(g.datas[d].name, func() string { return g.dataDecl(d) })
}

// construct returns a constructor applied to its fields.
func (w *writer) construct(ctor *typed.Ctor, s *typed.Sort, args []code) code {
	if s.IsTuple() {
		return primary("%s{%s}", w.goType(s), list(args))
	}
	l := w.datas[ctor.Data]
	if ctor == l.null {
		return constant("nil")
	}
	var fields []string
	if l.tagged {
		fields = append(fields, "tag: "+strconv.Itoa(ctor.Index))
	}
	for i, arg := range args {
		fields = append(fields, l.ctors[ctor.Index].fields[i]+": "+arg.text)
	}
	return code{text: fmt.Sprintf("&%s{%s}", w.structType(s), strings.Join(fields, ", ")), prec: token.UnaryPrec}
}

// ctorTests returns the conditions under which p was built with ctor.
func (w *writer) ctorTests(ctor *typed.Ctor, p *place) []string {
	if ctor.Data.IsTuple() || len(ctor.Data.Ctors) == 1 {
		return nil
	}
	l := w.datas[ctor.Data]
	if ctor == l.null {
		return []string{p.use() + " == nil"}
	}
	var tests []string
	if l.null != nil {
		tests = append(tests, p.use()+" != nil")
	}
	if l.tagged {
		tests = append(tests, fmt.Sprintf("%s.tag == %d", p.use(), ctor.Index))
	}
	return tests
}

// fieldOf returns a field of a value that was built with ctor.
func (w *writer) fieldOf(p *place, ctor *typed.Ctor, i int) *place {
	if ctor.Data.IsTuple() {
		return p.part(i)
	}
	return p.field(w.datas[ctor.Data].ctors[ctor.Index].fields[i])
}

// forEachCtor writes a case for each constructor of the value at p. Each case must return.
func (w *writer) forEachCtor(d *typed.Data, p *place, write func(*typed.Ctor)) {
	if len(d.Ctors) == 0 {
		w.linef("panic(yilBroken)")
	}
	for i, ctor := range d.Ctors {
		if i == len(d.Ctors)-1 {
			w.names.block(func() { write(ctor) })
			break
		}
		w.linef("if %s {", strings.Join(w.ctorTests(ctor, p), " && "))
		w.names.block(func() { write(ctor) })
		w.linef("}")
	}
}

func sortOf(d *typed.Data) *typed.Sort {
	s := typed.DataSort(d)
	for _, v := range d.TypeVars {
		s.Args = append(s.Args, typed.VarSort(v))
	}
	return s
}

func (g *generator) dataDecl(d *typed.Data) string {
	w, l := g.newWriter(subject{d.Name, d.NameSpan}, d.TypeVars), g.datas[d]
	w.linef("// %s is the datatype\n//\n//\t%s\n//", l.name, d.Declaration())
	w.linef("// Its values come from its constructors, and never change.")
	if l.null != nil {
		w.linef("// A nil pointer is %s.", l.null.Name)
	}
	w.linef("type %s%s struct {", l.name, w.typeParamList(d.TypeVars))
	if l.tagged {
		w.linef("tag int // the constructor's number, from 0")
	}
	for _, f := range l.fields {
		w.linef("%s %s", f.name, w.goType(f.sort))
	}
	w.linef("}")
	for _, ctor := range d.Ctors {
		w.names.block(func() { w.constructor(ctor) })
	}
	w.names.permanent("order")
	self := w.variable("d")
	receiver := fmt.Sprintf("func (%s %s)", self.text, w.goType(sortOf(d)))
	for _, ctor := range d.Ctors {
		w.names.block(func() { w.matcher(receiver, self, ctor) })
	}
	if !sortOf(d).HoldsFunction() {
		w.compareMethod(receiver, self, d)
	}
	w.stringMethod(receiver, self, d)
	if d.IsList() {
		w.listHelpers(d)
	}
	return render(w.lines)
}

// constructor writes the exported function that builds a value.
func (w *writer) constructor(ctor *typed.Ctor) {
	d, s := ctor.Data, sortOf(ctor.Data)
	name := w.datas[d].ctors[ctor.Index].build
	w.linef("\n// %s builds a value with %s.", name, ctor.Name)
	if slices.ContainsFunc(ctor.Fields, func(t *typed.Type) bool { return w.mustGuard(t, incoming) }) {
		w.linef("// It panics if a field breaks its refinement.")
	}
	w.linef("%s", w.uncheckedNote(ctor.Fields, nil))
	var params []string
	var places []*place
	for _, t := range ctor.Fields {
		p := w.variable(t.Self.Name)
		params, places = append(params, p.text+" "+w.goType(t.Sort)), append(places, p)
	}
	w.linef("func %s%s(%s) %s {", name, w.typeParamList(d.TypeVars), strings.Join(params, ", "), w.goType(s))
	var args []code
	for i, t := range ctor.Fields {
		args = append(args, w.read(w.guard(name, t, places[i], incoming)))
	}
	w.linef("return %s\n}", w.construct(ctor, s, args).text)
}

// matcher writes the method that takes a value apart.
func (w *writer) matcher(receiver string, self *place, ctor *typed.Ctor) {
	name := w.datas[ctor.Data].ctors[ctor.Index].match
	test := cmp.Or(strings.Join(w.ctorTests(ctor, self), " && "), "true")
	if len(ctor.Fields) == 0 {
		w.linef("\n// %s reports whether the value is %s.\n%s %[1]s() bool { return %[4]s }", name, ctor.Name, receiver, test)
		return
	}
	var results, fields []string
	for i, t := range ctor.Fields {
		results = append(results, w.variable(t.Self.Name).text+" "+w.goType(t.Sort))
		fields = append(fields, w.fieldOf(self, ctor, i).text)
	}
	if len(ctor.Data.Ctors) == 1 {
		w.linef("\n// %s returns the value's fields.\n%s %[1]s() (%[3]s) {", name, receiver, strings.Join(results, ", "))
		w.linef("return %s\n}", strings.Join(fields, ", "))
		return
	}
	w.linef("\n// %s returns the value's fields, if it was built with %s.", name, ctor.Name)
	w.linef("%s %s() (%s, %s bool) {", receiver, name, strings.Join(results, ", "), w.variable("ok").text)
	w.linef("if %s {\nreturn %s, true\n}\nreturn\n}", test, strings.Join(fields, ", "))
}

func (w *writer) compareMethod(receiver string, self *place, d *typed.Data) {
	other := w.variable("e")
	w.linef("\n// Compare orders values by their constructors, and then by their fields.")
	w.linef("%s Compare(%s %s) int {", receiver, other.text, w.goType(sortOf(d)))
	if len(d.Ctors) == 0 {
		w.linef("return 0")
	}
	// Each case can assume that neither value has an earlier constructor.
	for i, ctor := range d.Ctors {
		last := i == len(d.Ctors)-1
		if !last {
			first, second := strings.Join(w.ctorTests(ctor, self), " && "), strings.Join(w.ctorTests(ctor, other), " && ")
			w.linef("if %s {\nif !(%s) {\nreturn -1\n}", first, second)
		}
		for j := range ctor.Fields {
			w.linef("%s", compareStep(w.fieldOf(self, ctor, j).text, w.fieldOf(other, ctor, j).text, j == len(ctor.Fields)-1))
		}
		if len(ctor.Fields) == 0 {
			w.linef("return 0")
		}
		if !last {
			w.linef("}\nif %s {\nreturn 1\n}", strings.Join(w.ctorTests(ctor, other), " && "))
		}
	}
	w.linef("}")
}

func (w *writer) stringMethod(receiver string, self *place, d *typed.Data) {
	w.linef("\n// String returns the value as Yil writes it.\n%s String() string { return yilString(%s) }", receiver, self.text)
	w.linef("\n%s yilParts() (string, []any) {", receiver)
	w.forEachCtor(d, self, func(ctor *typed.Ctor) {
		var fields []string
		for i := range ctor.Fields {
			fields = append(fields, w.fieldOf(self, ctor, i).text)
		}
		w.linef("return %q, []any{%s}", ctor.Name, strings.Join(fields, ", "))
	})
	w.linef("}")
}
