package generate

import (
	"fmt"
	"slices"
	"strings"
)

type kind int

const (
	intKind kind = iota
	boolKind
	stringKind
	varKind
	dataKind
	tupleKind
	funcKind
)

// A typ is a refinement type whose formulas are Yil text. It never changes.
type typ struct {
	kind   kind
	name   string // of a type variable; one that starts with c can be compared
	data   *datatype
	args   []*typ   // type arguments, a tuple's parts, or a parameter and a result
	preds  []string // a formula over v, or u and v, for each predicate of data
	where  []string // conjuncts over v
	alias  string   // another name for the whole, if it has one
	binder string   // what later parameters, parts or fields call the value
}

func integer(where ...string) *typ { return &typ{kind: intKind, where: where} }
func boolean() *typ                { return &typ{kind: boolKind} }
func typeVar(name string) *typ     { return &typ{kind: varKind, name: name} }
func arrow(from, to *typ) *typ     { return &typ{kind: funcKind, args: []*typ{from, to}} }

func curried(params []*typ, result *typ) *typ {
	for _, param := range slices.Backward(params) {
		result = arrow(param, result)
	}
	return result
}

// spine returns the parameters of t, of which there are none unless it is a function.
func (t *typ) spine() (params []*typ) {
	for ; t.kind == funcKind; t = t.args[1] {
		params = append(params, t.args[0])
	}
	return params
}

// after returns what is left of a function's type after n parameters.
func (t *typ) after(n int) *typ {
	for range n {
		t = t.args[1]
	}
	return t
}

func (t *typ) clone() *typ {
	c := *t
	c.args, c.preds, c.where = slices.Clone(t.args), slices.Clone(t.preds), slices.Clone(t.where)
	c.alias = ""
	return &c
}

// such returns t with these conjuncts in place of its own.
func (t *typ) such(where ...string) *typ {
	c := *t
	c.where, c.alias = where, ""
	return &c
}

func (t *typ) called(binder string) *typ {
	c := *t
	c.binder = binder
	return &c
}

// plain returns t without any refinement.
func (t *typ) plain() *typ {
	p := &typ{kind: t.kind, name: t.name, data: t.data, preds: slices.Repeat([]string{"true"}, len(t.preds))}
	for _, arg := range t.args {
		p.args = append(p.args, arg.plain())
	}
	return p
}

func (t *typ) isPlain() bool {
	return !t.has(func(t *typ) bool { return len(t.where) > 0 || t.hasPreds() })
}

func (t *typ) hasPreds() bool {
	return slices.ContainsFunc(t.preds, func(p string) bool { return p != "true" })
}

func (t *typ) nodes() int {
	n := 1
	for _, arg := range t.args {
		n += arg.nodes()
	}
	return n
}

// has reports whether t, or a type inside it, passes a test.
func (t *typ) has(test func(*typ) bool) bool {
	return test(t) || slices.ContainsFunc(t.args, func(arg *typ) bool { return arg.has(test) })
}

// mentions reports whether a formula of t speaks of a name.
func (t *typ) mentions(name string) bool {
	in := func(formula string) bool { return slices.Contains(words(formula), name) }
	return name != "" && t.has(func(t *typ) bool { return slices.ContainsFunc(t.where, in) || slices.ContainsFunc(t.preds, in) })
}

// holdsFunction reports whether a value of t may, as far as its sort shows.
func (t *typ) holdsFunction() bool {
	return t.has(func(t *typ) bool { return t.kind == funcKind || t.kind == dataKind && t.data.opaque })
}

func (t *typ) comparable() bool {
	return !t.holdsFunction() && !t.has(func(t *typ) bool { return t.kind == varKind && t.name[0] != 'c' })
}

// concrete reports whether the values of t can be written out.
func (t *typ) concrete() bool {
	return t.comparable() && !t.has(func(t *typ) bool { return t.kind == varKind })
}

func (t *typ) sameSort(u *typ) bool {
	return t.kind == u.kind && t.name == u.name && t.data == u.data && slices.EqualFunc(t.args, u.args, (*typ).sameSort)
}

// An instance says what some type variables, predicates and values stand for.
type instance struct {
	types  map[string]*typ
	preds  map[string]string
	values map[string]string
}

func (t *typ) at(in instance) *typ {
	c := t.clone()
	for i, arg := range c.args {
		c.args[i] = arg.at(in)
	}
	for i, pred := range c.preds {
		c.preds[i] = in.formula(pred)
	}
	for i, conjunct := range c.where {
		c.where[i] = in.formula(conjunct)
	}
	c.where = slices.DeleteFunc(c.where, func(conjunct string) bool { return conjunct == "true" })
	if by := in.types[t.name]; by != nil {
		return by.such(slices.Concat(by.where, c.where)...).called(t.binder)
	}
	return c
}

// given returns t where the value of param is the given variable or number.
func (t *typ) given(param *typ, value string) *typ {
	if !t.mentions(param.binder) {
		return t
	}
	return t.at(instance{values: map[string]string{param.binder: value}})
}

func (in instance) formula(text string) string {
	text = substitute(text, in.values)
	if inner, ok := negated(text); ok && in.preds[words(inner)[0]] != "" {
		return negation(in.formula(inner))
	}
	call := strings.Fields(text)
	if body := in.preds[call[0]]; body != "" {
		return substitute(body, map[string]string{"u": call[1], "v": call[len(call)-1]})
	}
	return text
}

// String returns the type in Yil, in a form that can be an argument.
func (t *typ) String() string {
	switch {
	case t.alias != "":
		return t.alias
	case t.kind == intKind && slices.Equal(t.where, []string{"v >= 0"}):
		return "nat"
	case len(t.where) > 0:
		return t.declaring("v")
	case t.kind == intKind:
		return "int"
	case t.kind == boolKind:
		return "bool"
	case t.kind == stringKind:
		return "string"
	case t.kind == varKind:
		return t.name
	case t.kind == tupleKind && t.args[1].mentions(t.args[0].binder):
		return fmt.Sprintf("(%s: %s, _: %s)", t.args[0].binder, t.args[0], t.args[1])
	case t.kind == tupleKind:
		return "(" + join(t.args, ", ", (*typ).String) + ")"
	case t.kind == funcKind && t.args[1].mentions(t.args[0].binder):
		return fmt.Sprintf("(%s -> %s)", t.args[0].declaring(t.args[0].binder), t.args[1])
	case t.kind == funcKind:
		return fmt.Sprintf("(%s -> %s)", t.args[0], t.args[1])
	}
	text := t.data.name
	for _, arg := range t.args {
		text += " " + arg.String()
	}
	for i, pred := range t.preds {
		if t.hasPreds() {
			text += fmt.Sprintf(` [\%s. %s]`, t.data.predVars[i].parameters(), pred)
		}
	}
	if text == t.data.name {
		return text
	}
	return "(" + text + ")"
}

// declaring returns t as the type of a named parameter or field.
func (t *typ) declaring(name string) string {
	if len(t.where) == 0 || t.alias != "" {
		return fmt.Sprintf("(%s: %s)", name, t)
	}
	return fmt.Sprintf("(%s: %s | %s)", name, t.such(), said(strings.Join(t.where, " && "), name))
}

// A predVar is an abstract refinement of one or two values.
type predVar struct {
	name   string
	params []*typ
}

func (p predVar) parameters() string { return []string{"v", "u v"}[len(p.params)-1] }

func (p predVar) String() string {
	return fmt.Sprintf(" [%s: %s]", p.name, curried(p.params, boolean()))
}

// A scheme is what a function, a value or a datatype is polymorphic in.
type scheme struct {
	typeVars []string
	predVars []predVar
}

// match extends in so that pattern has the sort of t, and reports whether it can.
func (sc scheme) match(pattern, t *typ, in instance) bool {
	for _, conjunct := range pattern.where {
		if name, _, _ := strings.Cut(conjunct, " v"); len(t.where) > 0 && sc.abstracts(name) {
			in.preds[name] = t.where[0]
		}
	}
	if slices.Contains(sc.typeVars, pattern.name) {
		if known := in.types[pattern.name]; known != nil {
			return known.sameSort(t)
		}
		in.types[pattern.name] = t
		return t.comparable() || !pattern.comparable()
	}
	if pattern.kind != t.kind || pattern.name != t.name || pattern.data != t.data {
		return false
	}
	for i, pred := range pattern.preds {
		if name, _, _ := strings.Cut(pred, " "); sc.abstracts(name) {
			in.preds[name] = t.preds[i]
		}
	}
	if len(t.args) == 2 && t.args[1].mentions(t.args[0].binder) {
		t = t.plain() // a type argument cannot speak of the binder
	}
	return slices.EqualFunc(pattern.args, t.args, func(p, arg *typ) bool { return sc.match(p, arg, in) })
}

func (sc scheme) abstracts(name string) bool {
	return slices.ContainsFunc(sc.predVars, func(p predVar) bool { return p.name == name })
}

func newInstance() instance { return instance{types: map[string]*typ{}, preds: map[string]string{}} }

func join[T any](items []T, separator string, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}
