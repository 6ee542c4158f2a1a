package emit

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A local is a local function, or a polymorphic value. Go has no generic
// closures, so it is written once for each instance that is used.
type local struct {
	fn        *typed.Func // nil for a value
	let       *typed.Let
	instances []instance
	writing   bool
}

type instance struct {
	name  string
	sorts []*typed.Sort
}

// instanceOf returns the name of the instance of l that ref uses.
func (w *writer) instanceOf(l *local, ref *typed.VarRef) string {
	sorts := xslices.Map(ref.Inst, w.concrete)
	for _, in := range l.instances {
		if slices.EqualFunc(in.sorts, sorts, (*typed.Sort).Equal) {
			return in.name
		}
	}
	if l.writing {
		w.refuse(w.owner, ref.Span, "the local function `"+ref.Var.Name+"` calls itself at another type")
		return l.instances[0].name
	}
	name := w.names.permanent(unexported(ref.Var.Name))
	l.instances = append(l.instances, instance{name, sorts})
	return name
}

// withLocal writes the scope of a local, and then puts before it the instances that it used.
func (w *writer) withLocal(v *typed.Var, l *local, scope func()) {
	w.locals[v] = l
	start := len(w.lines)
	scope()
	l.writing = true
	lines := xslices.Map(l.instances, func(in instance) line { return line{text: w.define(l, in)} })
	w.lines = slices.Insert(w.lines, start, lines...)
}

func (w *writer) define(l *local, in instance) string {
	var typeVars []*typed.TypeVar
	if l.fn != nil {
		typeVars = l.fn.TypeVars
	} else {
		typeVars = l.let.TypeVars
	}
	for i, v := range typeVars {
		w.instance[v] = in.sorts[i]
		defer delete(w.instance, v)
	}
	switch {
	case l.fn == nil:
		var value code
		lines := w.aside(func() { value = w.value(l.let.Value) })
		goType := w.goType(l.let.Var.Sort)
		if len(lines) == 0 {
			return in.name + " := " + w.typedAs(value, l.let.Var.Sort).text
		}
		return "var " + in.name + " " + goType + "\n{\n" + render(lines) + in.name + " = " + value.text + "\n}"
	case l.fn.Group == nil:
		return in.name + " := func" + w.function(l.fn)
	}
	var signature string
	w.names.block(func() { signature, _ = w.signature(l.fn) })
	return "var " + in.name + " func" + signature + "\n" + in.name + " = func" + w.function(l.fn)
}
