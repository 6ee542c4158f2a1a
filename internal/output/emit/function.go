package emit

import (
	"cmp"
	"fmt"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A function that is called by its name takes all its parameters at once. A
// tuple among them is spread over several, and so is a tuple result.

// spread returns the sorts of the Go values that pass a parameter or a result.
func spread(s *typed.Sort) []*typed.Sort {
	if s.IsTuple() {
		return s.Args
	}
	return []*typed.Sort{s}
}

// funcName returns the name that emitted code calls f by, and sees that it is declared.
func (g *generator) funcName(f *typed.Func) string {
	return g.need(g.funcs[f].inner, func() string { return g.funcDecl(f) })
}

func specComment(intro, spec string) string { return fmt.Sprintf("// %s\n//\n//\t%s\n", intro, spec) }

func (g *generator) funcDecl(f *typed.Func) string {
	w, names := g.newWriter(subject{f.Name, f.NameSpan}, f.TypeVars), g.funcs[f]
	head := "func " + names.inner + w.typeParamList(f.TypeVars)
	switch {
	case f.Extern:
		return w.extern(f, head)
	case f.Prints:
		signature, params := w.signature(f)
		return fmt.Sprintf("%s%s%s {\nyilPrint(%s)\nreturn %s\n}", specComment(names.inner+" is", f.Signature()), head, signature, params[0].text, w.zero().text)
	case f.Body == nil:
		g.refuse(w.owner, f.NameSpan, "it has errors")
		return ""
	case names.public == "":
		return specComment(names.inner+" is", f.Signature()) + head + w.function(f)
	}
	doc := specComment(names.public+" is proved to have the type", f.Signature())
	var notes string
	if names.public != names.inner {
		notes = "// It panics if an argument breaks its type.\n"
	}
	if notes += w.uncheckedNote(f.Params, f.Result); notes != "" {
		doc += "//\n" + strings.TrimSuffix(notes, "\n") + "\n"
	}
	if names.public == names.inner {
		return doc + head + w.function(f)
	}
	return fmt.Sprintf("%s%s\n\n// %s is %s without the checks.\n%s%s", doc, w.guarded(f), names.inner, names.public, head, w.function(f))
}

// extern declares a function that the user supplies: a variable to assign to,
// or, as a variable cannot be generic, a function to write.
func (w *writer) extern(f *typed.Func, head string) string {
	names := w.funcs[f]
	signature, params := w.signature(f)
	if len(f.TypeVars) > 0 {
		return specComment("Another file of this package must declare", head+signature) + "//\n" +
			specComment("The proofs trust it to have the type", f.Signature())
	}
	call := primary("%s(%s)", names.public, list(w.spreadPlaces(f, params)))
	return specComment(names.public+" must be set before it is called. The proofs trust it to have the type", f.Signature()) +
		fmt.Sprintf("var %s func%s\n\n%s%[2]s {\nif %[1]s == nil {\npanic(%[4]q)\n}\nreturn %s\n}",
			names.public, signature, head, w.Package+"."+names.public+" is not set: it supplies the extern "+f.Name, call.text)
}

// guarded returns the exported function that checks f's arguments and calls it.
func (w *writer) guarded(f *typed.Func) string {
	name, signature := w.funcs[f].public, ""
	lines := w.aside(func() {
		var params []*place
		signature, params = w.signature(f)
		for i, t := range f.Params {
			params[i] = w.guard(name, t, params[i], incoming)
		}
		own := &callee{name: w.funcs[f].inner, fn: f, typeVars: f.TypeVars}
		for _, v := range f.TypeVars {
			own.inst = append(own.inst, typed.VarSort(v))
		}
		call := w.call(own, w.spreadPlaces(f, params))
		if w.mustGuard(f.Result, outgoing) {
			result := w.guard(name, f.Result, w.results(nil, f, f.Result.Sort, call), outgoing)
			call.text = list(w.spreadPlace(f.Result.Sort, result))
		}
		w.linef("return %s", call.text)
	})
	return fmt.Sprintf("func %s%s%s {\n%s}", name, w.typeParamList(f.TypeVars), signature, render(lines))
}

// signature returns the Go parameters and results of f, and the place of each
// of its own parameters.
func (w *writer) signature(f *typed.Func) (string, []*place) {
	var params []string
	var places []*place
	param := func(t *typed.Type, otherwise string) *place {
		p := w.variable(cmp.Or(t.Self.Name, otherwise))
		params = append(params, p.text+" "+w.goType(t.Sort))
		return p
	}
	for _, t := range f.Params {
		if !t.Sort.IsTuple() {
			places = append(places, param(t, ""))
			continue
		}
		p := &place{tuple: t.Sort}
		for i, part := range t.Args {
			p.parts = append(p.parts, param(part, fmt.Sprint(t.Self.Name, i+1)))
		}
		places = append(places, p)
	}
	results := xslices.Map(spread(f.Result.Sort), w.goType)
	result := strings.Join(results, ", ")
	if len(results) > 1 {
		result = "(" + result + ")"
	}
	return fmt.Sprintf("(%s) %s", strings.Join(params, ", "), result), places
}

// spreadPlace returns the Go values that pass p where the sort s is declared.
func (w *writer) spreadPlace(s *typed.Sort, p *place) []code {
	if s.IsTuple() {
		return w.readParts(p, len(s.Args))
	}
	return []code{w.read(p)}
}

func (w *writer) spreadPlaces(f *typed.Func, places []*place) []code {
	var codes []code
	for i, p := range places {
		codes = append(codes, w.spreadPlace(f.Params[i].Sort, p)...)
	}
	return codes
}

// bind makes p the value of a type's variable, and its parts those of a tuple's parts.
func (w *writer) bind(t *typed.Type, p *place) {
	w.vars[t.Self] = p
	if t.Sort.IsTuple() {
		for i, part := range t.Args {
			w.bind(part, p.part(i))
		}
	}
}

// function returns the signature and the body of a function that has a name.
func (w *writer) function(f *typed.Func) string {
	var signature string
	lines := w.aside(func() {
		var params []*place
		signature, params = w.signature(f)
		to := target{spread: f.Result.Sort.IsTuple()}
		if !hasTailCall(f, f.Body) {
			for i, t := range f.Params {
				w.bind(t, params[i])
			}
			w.into(to, f.Body)
			return
		}
		to.loop = &loop{fn: f, params: w.spreadPlaces(f, params)}
		w.linef("for {")
		for i, t := range f.Params {
			if makesClosure(f.Body) {
				params[i] = w.snapshot(params[i])
			}
			w.bind(t, params[i])
		}
		w.into(to, f.Body)
		if last := len(w.lines) - 1; w.lines[last].text == "continue" {
			w.lines = w.lines[:last]
		}
		w.linef("}")
	})
	return signature + " {\n" + render(lines) + "}"
}
