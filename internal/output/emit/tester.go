package emit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/lang/typed"
)

// A tester writes the statements that test a first-order value against a type.
type tester struct {
	*generator
	w *writer // nil if only mustTest is called

	// failure returns the statement for a value that fails. If it is nil, that is `return false`.
	failure func(what string) string

	// data is set within the test of a datatype. Its constructors have checked
	// all that does not depend on its arguments, so only the rest is tested.
	data *typed.Data
}

func (c tester) known() []*typed.Var {
	if c.data == nil {
		return nil
	}
	return c.data.PredVars
}

// wanted reports whether a formula is to be tested.
func (c tester) wanted(formula typed.Expr) bool {
	return c.computable(formula, c.known()) && (c.data == nil || c.usesPredicate(formula))
}

func (c tester) mustTest(t *typed.Type) bool {
	switch {
	case t.Sort.Kind == typed.FuncKind:
		return false
	case slices.ContainsFunc(typed.Conjuncts(t.Where), c.wanted):
		return true
	case t.Sort.Kind == typed.VarKind:
		return c.data != nil
	case t.Sort.IsTuple():
		return slices.ContainsFunc(t.Args, c.mustTest)
	}
	return t.Sort.Kind == typed.DataKind && c.mustTestInside(t)
}

// mustTestInside reports whether a value of a datatype must be tested against
// its type's arguments. A predicate that is left out, or that cannot be
// computed, is taken to be true.
func (c tester) mustTestInside(t *typed.Type) bool {
	unknown := func(p *typed.Pred) bool { return p != nil && !c.computable(p.Body, c.known()) }
	if !c.trueAdmitsAll(t.Sort.Data, map[*typed.Data]bool{}) {
		return !slices.ContainsFunc(t.Preds, unknown)
	}
	return slices.ContainsFunc(t.Args, c.mustTest) || slices.ContainsFunc(t.Preds, func(p *typed.Pred) bool { return p != nil && c.wanted(p.Body) })
}

// trueAdmitsAll reports whether every value of d has the type whose predicates
// are all true, because its fields only ever demand that they hold.
func (g *generator) trueAdmitsAll(d *typed.Data, seen map[*typed.Data]bool) bool {
	if len(d.PredVars) == 0 || seen[d] {
		return true
	}
	seen[d] = true
	admits := true
	for _, field := range d.Fields() {
		field.Formulas(func(formula typed.Expr) {
			for _, part := range typed.Conjuncts(formula) {
				_, plain := part.(*typed.VarRef)
				_, applied := part.(*typed.Apply)
				admits = admits && (plain || applied || !g.usesPredicate(part))
			}
		})
		admits = admits && !field.Sort.Any(func(s *typed.Sort) bool { return s.Kind == typed.DataKind && !g.trueAdmitsAll(s.Data, seen) })
	}
	return admits
}

func (c tester) require(cond code, what func() string) {
	if c.failure != nil {
		c.w.linef("if %s {\n%s\n}", cond.not().text, c.failure(what()))
		return
	}
	c.w.lines = append(c.w.lines, line{text: fmt.Sprintf("if %s {\nreturn false\n}", cond.not().text), unless: &cond})
}

func (c tester) test(t *typed.Type, p *place) {
	w := c.w
	w.bind(t, p)
	describe := func() string {
		return cmp.Or(t.Self.Name, "a value") + " has the type " + withoutRefinement(t).String()
	}
	switch {
	case t.Sort.IsTuple():
		for i, part := range t.Args {
			c.test(part, p.part(i))
		}
	case t.Sort.Kind == typed.VarKind && c.data != nil:
		c.require(primary("%s(%s)", w.typeTests[t.Sort.Var], w.read(p).text), describe)
	case t.Sort.Kind == typed.DataKind && c.mustTestInside(t):
		c.require(c.inside(t, p), describe)
	}
	c.refinement(t)
}

func withoutRefinement(t *typed.Type) *typed.Type {
	plain := *t
	plain.Where = nil
	return &plain
}

func (c tester) refinement(t *typed.Type) {
	for _, formula := range typed.Conjuncts(t.Where) {
		if c.wanted(formula) {
			c.require(c.w.value(formula), func() string { return typed.String(formula) })
		}
	}
}

// returnTrue ends a function that returns whether its tests passed.
func (w *writer) returnTrue() {
	if last := len(w.lines) - 1; last >= 0 && w.lines[last].unless != nil {
		w.lines[last] = line{text: "return " + w.lines[last].unless.text}
		return
	}
	w.linef("return true")
}

// inside returns the call that tests a datatype's value against its type's arguments.
func (c tester) inside(t *typed.Type, p *place) code {
	w, d := c.w, t.Sort.Data
	c.failure = nil
	args := []code{w.read(p)}
	for _, arg := range t.Args {
		if c.data != nil && arg.Sort.Kind == typed.VarKind && !slices.ContainsFunc(typed.Conjuncts(arg.Where), c.wanted) {
			args = append(args, atom(w.typeTests[arg.Sort.Var]))
			continue
		}
		args = append(args, w.closure(arg.Self.Name, typed.FuncSort(arg.Sort, typed.Bool), func(v *place) {
			c.test(arg, v)
			w.returnTrue()
		}))
	}
	for i, pred := range t.Preds {
		if pred != nil && !c.computable(pred.Body, c.known()) {
			pred = nil
		}
		args = append(args, w.predicate(pred, 0, d.PredVars[i].Sort.Subst(d.TypeVars, t.Sort.Args)))
	}
	return primary("%s%s(%s)", w.dataTest(d), w.typeArgs(d.TypeVars, t.Sort.Args), list(args))
}

// predicate returns a predicate of sort s that has been given some of its
// arguments. A nil one is always true.
func (w *writer) predicate(pred *typed.Pred, given int, s *typed.Sort) code {
	switch {
	case s.Kind != typed.FuncKind && pred == nil:
		return constant("true")
	case s.Kind != typed.FuncKind:
		return w.value(pred.Body)
	}
	name := ""
	if pred != nil {
		name = pred.Params[given].Name
	}
	return w.closure(name, s, func(arg *place) {
		if pred != nil {
			w.vars[pred.Params[given]] = arg
		}
		w.linef("return %s", w.predicate(pred, given+1, s.Args[1]).text)
	})
}

// dataTest returns the name of the function that tests a value of d against a
// predicate for each of its arguments, and sees that it is declared.
func (g *generator) dataTest(d *typed.Data) string {
	name := g.datas[d].test
	return g.need(name, func() string {
		w := g.newWriter(subject{d.Name, d.NameSpan}, d.TypeVars)
		self := w.variable("d")
		params := []string{self.text + " " + w.goType(sortOf(d))}
		w.typeTests = map[*typed.TypeVar]string{}
		for _, v := range d.TypeVars {
			w.typeTests[v] = w.variable("is_" + v.Name).text
			params = append(params, fmt.Sprintf("%s func(%s) bool", w.typeTests[v], w.typeParams[v]))
		}
		for _, v := range d.PredVars {
			w.vars[v] = w.variable(v.Name)
			params = append(params, w.vars[v].text+" "+w.goType(v.Sort))
		}
		w.linef("// %s reports whether a value has the type with these refinements of its arguments.", name)
		w.linef("func %s%s(%s) bool {", name, w.typeParamList(d.TypeVars), strings.Join(params, ", "))
		w.forEachCtor(d, self, func(ctor *typed.Ctor) {
			for i, field := range ctor.Fields {
				tester{generator: g, w: w, data: d}.test(field, w.fieldOf(self, ctor, i))
			}
			w.returnTrue()
		})
		return render(w.lines) + "}"
	})
}
