package infer

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// typ resolves a type. The result is new in all its parts, so the caller may
// name its Self and add to its refinement.
func (c *inferrer) typ(t syntax.Type) *typed.Type {
	halt.Poll(c.ctx)
	outer := c.at.env
	defer func() { c.at.env = outer }()
	switch t := t.(type) {
	case *syntax.NamedType:
		return c.namedType(t)
	case *syntax.VarType:
		return c.varType(t.Name)
	case *syntax.TupleType:
		parts := make([]*typed.Type, len(t.Parts))
		for i, part := range t.Parts {
			parts[i] = c.typ(part)
			c.bindNames(part, parts[i])
		}
		return c.tupleType(t.Span, parts)
	case *syntax.RefinedType:
		fields := t.Fields
		if len(fields) == 1 && fields[0].Type == nil {
			fields = []syntax.Field{{Name: fields[0].Name, Type: &syntax.NamedType{Span: t.Span, Name: syntax.Name{Text: "int"}}}}
		}
		return c.param(&syntax.Param{Span: t.Span, Fields: fields, Where: t.Where})
	case *syntax.ExactType:
		return c.exactType(t)
	case *syntax.ArrowType:
		from := c.typ(t.From)
		c.bindNames(t.From, from)
		to := c.typ(t.To)
		return newType(t.Span, c.arrow(from.Sort, to.Sort), from, to)
	}
	return c.invalidType(diag.Span{})
}

func newType(span diag.Span, s *typed.Sort, args ...*typed.Type) *typed.Type {
	return &typed.Type{Span: span, Sort: s, Self: &typed.Var{Span: span, Sort: s}, Args: args}
}

// invalidType stands in for a type that has an error.
func (c *inferrer) invalidType(span diag.Span) *typed.Type {
	c.unit.failed = true
	return c.omittedType(span, c.fresh())
}

func sortsOf(types []*typed.Type) []*typed.Sort {
	sorts := make([]*typed.Sort, len(types))
	for i, t := range types {
		sorts[i] = t.Sort
	}
	return sorts
}

func (c *inferrer) tupleType(span diag.Span, parts []*typed.Type) *typed.Type {
	for _, part := range parts {
		c.standsFor(part.Span, "a tuple", nil, part.Sort)
	}
	return newType(span, typed.DataSort(typed.Tuple(len(parts)), sortsOf(parts)...), parts...)
}

// param resolves a parameter and leaves its names in scope.
func (c *inferrer) param(p *syntax.Param) *typed.Type {
	parts := make([]*typed.Type, len(p.Fields))
	omitted := true
	for i, field := range p.Fields {
		if field.Type == nil {
			parts[i] = c.omittedType(field.Name.Span, c.fresh())
		} else {
			parts[i], omitted = c.typ(field.Type), false
		}
		rename(parts[i].Self, field.Name)
		c.bindField(field, parts[i])
	}
	c.distinctFields(p.Fields)
	t := parts[0]
	if len(parts) > 1 {
		t = c.tupleType(p.Span, parts)
		t.Omitted = omitted
	}
	t.Span = p.Span
	if p.Where != nil && c.refinable(t) {
		refine(t, c.formula(p.Where, expect{sort: typed.Bool, why: "a refinement is a condition"}))
	}
	return t
}

func (c *inferrer) distinctFields(fields []syntax.Field) {
	for i, field := range fields {
		same := func(f syntax.Field) bool { return f.Name.Text == field.Name.Text }
		if field.Name.Text != "_" && slices.ContainsFunc(fields[:i], same) {
			c.errorf(field.Name.Span, "`%s` is bound twice in this tuple", field.Name.Text)
		}
	}
}

// refinable reports whether the formula that refines t is to be read.
func (c *inferrer) refinable(t *typed.Type) bool {
	if t.Sort.Kind == typed.FuncKind {
		c.errorf(t.Span, "a function type cannot have a refinement").hint("refine its parameter or its result")
		return false
	}
	return !c.sortsOnly
}

func refine(t *typed.Type, formula typed.Expr) {
	if t.Where != nil {
		formula = prim(formula.At(), syntax.And, typed.Bool, t.Where, formula)
	}
	t.Where, t.Omitted = formula, false
}

// exactType resolves (T | term) to the values of T that equal the term.
func (c *inferrer) exactType(e *syntax.ExactType) *typed.Type {
	t := c.typ(e.Base)
	t.Span = e.Span
	if c.refinable(t) {
		term := c.formula(e.Term, expect{sort: t.Sort, why: "`(T | term)` is the value that equals the term; for a condition, name the value: `(v: T | …)`"})
		self := &typed.VarRef{Node: typed.Node{Span: term.At(), Sort: t.Sort}, Var: t.Self}
		// The type says which value this is, and compares nothing: `fst` may
		// return a function.
		refine(t, prim(term.At(), syntax.Eq, typed.Bool, self, term))
	}
	return t
}

// bindNames brings into scope the names that a type gives to its value and to
// the parts of a tuple. t is what the type resolved to.
func (c *inferrer) bindNames(written syntax.Type, t *typed.Type) {
	switch written := written.(type) {
	case *syntax.RefinedType:
		if len(written.Fields) == 1 {
			c.bindField(written.Fields[0], t)
			return
		}
		for i, field := range written.Fields {
			c.bindField(field, t.Args[i])
		}
	case *syntax.TupleType:
		for i, part := range written.Parts {
			c.bindNames(part, t.Args[i])
		}
	}
}

func (c *inferrer) bindField(field syntax.Field, t *typed.Type) {
	if !namesItsValue(field.Type) {
		c.bindNames(field.Type, t)
	}
	c.bind(field.Name.Text, &env{variable: t.Self, declared: true})
}

// namesItsValue reports whether t is like (v: int | v > 0). As the type of a
// field it gives the value a second name, which ends with t.
func namesItsValue(t syntax.Type) bool {
	refined, ok := t.(*syntax.RefinedType)
	return ok && len(refined.Fields) == 1
}

func (c *inferrer) varType(name syntax.Name) *typed.Type {
	vars := c.at.typeVars
	arg := vars.lookup(name.Text)
	if arg == nil {
		switch vars.mode {
		case closedVars:
			c.errorf(name.Span, "unknown type variable `%s`", name.Text).hint("list it after the name of the type that is being declared")
			return c.invalidType(name.Span)
		case rigidVars:
			u := c.newUnknown(name.Text)
			u.rigid = true
			arg = &typeArg{sort: u.cell, span: name.Span}
			vars.declared = append(vars.declared, u.cell.Var)
		case flexibleVars:
			arg = &typeArg{sort: c.fresh(), span: name.Span}
		}
		vars.bind(name.Text, arg)
	}
	if arg.syntax != nil {
		return c.aliasArg(arg)
	}
	c.link(name.Span, arg.span)
	if u := c.unknowns[arg.sort.Var]; u != nil && !u.rigid {
		t := c.omittedType(name.Span, arg.sort)
		t.Omitted = false
		return t
	}
	return newType(name.Span, arg.sort)
}

func (c *inferrer) namedType(t *syntax.NamedType) *typed.Type {
	name := t.Name.Text
	if d := c.at.scope.Types[name]; d != nil {
		switch {
		case !c.use(t.Name, d):
			return c.invalidType(t.Span)
		case d.Data != nil:
			return c.dataType(t, d.Data)
		}
		return c.expandAlias(t, d)
	}
	first, _ := utf8.DecodeRuneInString(name)
	switch {
	case name == "int" && c.arity(t, 0, 0):
		return newType(t.Span, typed.Int)
	case name == "bool" && c.arity(t, 0, 0):
		return newType(t.Span, typed.Bool)
	case name == "Set" && c.arity(t, 1, 0):
		return c.setType(t)
	case name == "int" || name == "bool" || name == "Set":
	case c.at.scope.Dialect == syntax.Synquid && !unicode.IsUpper(first):
		return c.varType(t.Name)
	case name == "string":
		if c.arity(t, 0, 0) {
			return newType(t.Span, typed.Str)
		}
	default:
		r := c.unknownName("type", t.Name, c.at.scope.Types, "int", "bool", "string", "Set")
		if k := c.at.scope.Ctors[name]; k != nil && k.Ctor != nil {
			r.hint("`" + name + "` is a constructor of the type `" + k.Ctor.Data.Name + "`")
		}
	}
	return c.invalidType(t.Span)
}

// arity checks the numbers of a type's arguments. Predicates may be left out.
func (c *inferrer) arity(t *syntax.NamedType, types, preds int) bool {
	switch {
	case len(t.Args) != types:
		c.wrongCount(t.Span, t.Name.Text, types, "type argument", len(t.Args))
	case len(t.Preds) > preds:
		c.wrongCount(t.Span, t.Name.Text, preds, "predicate", len(t.Preds))
	default:
		return true
	}
	return false
}

func (c *inferrer) setType(t *syntax.NamedType) *typed.Type {
	if !c.at.sets {
		c.errorf(t.Span, "a set exists only in formulas").hint("only a measure or a predicate can take or give one; a program can use a list")
		return c.invalidType(t.Span)
	}
	elem := c.typ(t.Args[0])
	return newType(t.Span, c.setOf(t.Span, elem.Sort), elem)
}

func (c *inferrer) setOf(span diag.Span, elem *typed.Sort) *typed.Sort {
	c.standsFor(span, "a set", nil, elem)
	c.compare(span, elem)
	return typed.SetSort(elem)
}

func (c *inferrer) dataType(t *syntax.NamedType, d *typed.Data) *typed.Type {
	if !c.arity(t, len(d.TypeVars), len(d.PredVars)) {
		return c.invalidType(t.Span)
	}
	var args []*typed.Type
	for i, written := range t.Args {
		arg := c.typ(written)
		c.standsFor(written.At(), d.Name, d.TypeVars[i], arg.Sort)
		args = append(args, arg)
	}
	result := newType(t.Span, typed.DataSort(d, sortsOf(args)...), args...)
	result.Preds = make([]*typed.Pred, len(d.PredVars))
	if c.sortsOnly {
		return result
	}
	for i, written := range t.Preds {
		result.Preds[i] = c.pred(written, c.subst(d.PredVars[i].Sort, d.TypeVars, result.Sort.Args))
	}
	return result
}
