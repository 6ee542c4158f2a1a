package enum

import (
	"maps"
	"math/big"
	"slices"

	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A writer turns a tree into the expression that a person would write. It is
// copied at each binder, and so always knows what is in scope.
type writer struct {
	*task
	only   *branch // if set, the one end that is not written as a hole
	names  namer
	bound  map[*op]string
	shared map[*term]string // calls that a `let` has named
	cases  map[*split]*typed.Ctor
}

func (t *task) write(tree, only *branch) syntax.Expr {
	w := writer{task: t, only: only, names: t.namer(), bound: map[*op]string{}, shared: map[*term]string{}, cases: map[*split]*typed.Ctor{}}
	return w.branch(tree)
}

func (w writer) fork() writer {
	w.names, w.bound, w.shared, w.cases = w.names.fork(), maps.Clone(w.bound), maps.Clone(w.shared), maps.Clone(w.cases)
	return w
}

func ident(name string) syntax.Expr { return &syntax.Ident{Name: syntax.Name{Text: name}} }

func (w writer) branch(b *branch) syntax.Expr {
	if w.only != nil && !b.holds(w.only) {
		return &syntax.Hole{}
	}
	if call := w.repeatedCall(b); call != nil {
		value, inner := w.term(call), w.fork()
		name := inner.names.forCall(call.op, value)
		inner.shared[call] = name
		return &syntax.Let{Pattern: &syntax.VarPattern{Name: syntax.Name{Text: name}}, Value: value, Body: inner.branch(b)}
	}
	switch {
	case b.term != nil:
		return w.term(b.term)
	case b.split != nil:
		return w.match(b)
	case b.guard != nil:
		return w.conditional(b)
	}
	return &syntax.Unreachable{}
}

func (b *branch) holds(end *branch) bool {
	return b == end || slices.ContainsFunc(b.below, func(below *branch) bool { return below.holds(end) })
}

// repeatedCall returns a call that the root of the tree makes and that is made
// again on some path, or nil. It prefers one that holds no other.
func (w writer) repeatedCall(b *branch) *term {
	counts := map[*term]int{}
	b.walk(func(e *term) bool {
		if _, named := w.shared[e]; named {
			return false
		}
		counts[e]++
		return counts[e] == 1 || !w.nameable(e)
	})
	var found *term
	for _, root := range b.own() {
		root.walk(func(e *term) bool {
			if counts[e] > 1 && w.nameable(e) && (found == nil || e.size < found.size || e.size == found.size && e.rank() < found.rank()) {
				found = e
			}
			return counts[e] > 0
		})
	}
	return found
}

// nameable reports whether e is a call that a `let` can share.
func (w writer) nameable(e *term) bool {
	return e.op.kind == callOp && len(e.args) > 0 && !e.open && w.comparison(e) == syntax.NoOp
}

func (w writer) match(b *branch) syntax.Expr {
	m := b.split
	out := &syntax.Match{Subject: w.term(m.subject)}
	whole := ""
	if name, ok := out.Subject.(*syntax.Ident); ok {
		whole = name.Text
	}
	for i, ctor := range m.subject.op.result.Data.Ctors {
		inner := w.fork()
		inner.cases[m] = ctor
		fields := make([]syntax.Pattern, len(m.fields[i]))
		for k, field := range m.fields[i] {
			fields[k] = &syntax.WildPattern{}
			if w.synquid() || w.uses(b.below[i], field) {
				inner.bound[field] = inner.names.forField(w.hint(field), whole, field.result.Sort)
				fields[k] = &syntax.VarPattern{Name: syntax.Name{Text: inner.bound[field]}}
			}
		}
		body := inner.branch(b.below[i])
		if ctor.Data.IsTuple() {
			return &syntax.Let{Pattern: &syntax.TuplePattern{Parts: fields}, Value: out.Subject, Body: body}
		}
		out.Arms = append(out.Arms, &syntax.Arm{Pattern: &syntax.CtorPattern{Name: syntax.Name{Text: ctor.Name}, Args: fields}, Body: body})
	}
	return out
}

// hint returns the name that a field has in its declaration, or in the type of
// the tuple that the goal itself gives.
func (w writer) hint(field *op) string {
	if subject := field.split.subject; field.ctor.Data.IsTuple() && subject.op.declared != nil && subject.op.declared.Sort.IsTuple() {
		return subject.op.declared.Args[field.index].Self.Name
	}
	return field.ctor.Fields[field.index].Self.Name
}

// uses reports whether the tree mentions a variable that a match binds.
func (w writer) uses(b *branch, field *op) (found bool) {
	b.walk(func(e *term) bool {
		if whole := w.matchedAs(e); e.op.kind == constructorOp && whole != nil {
			found = found || whole.op == field
			return false
		}
		found = found || e.op == field
		return !found
	})
	return found
}

func (w writer) term(e *term) syntax.Expr {
	if ctor := w.cases[w.splits[e]]; ctor != nil && len(ctor.Fields) == 0 {
		return construct(ctor, nil)
	}
	if name, ok := w.shared[e]; ok {
		return ident(name)
	}
	switch o := e.op; o.kind {
	case fieldOp, parameterOp:
		return ident(w.bound[o])
	case literalOp:
		return o.literal
	case lambdaOp:
		return w.lambda(o)
	case conditionalOp:
		return &syntax.If{Cond: w.term(e.args[0]), Then: w.term(e.args[1]), Else: w.term(e.args[2])}
	case constructorOp:
		if whole := w.matchedAs(e); whole != nil {
			return w.term(whole)
		}
		return construct(o.ctor, w.terms(e.args))
	case operatorOp:
		if n, ok := w.constant(e); ok {
			return &syntax.IntLit{Value: big.NewInt(n)}
		}
		if len(e.args) == 1 {
			return &syntax.Unary{Op: o.operator, X: w.term(e.args[0])}
		}
		return w.operation(o.operator, e.args, w.allowed)
	}
	args := w.terms(e.args)
	for _, p := range e.op.passed {
		args = slices.Insert(args, p.position, ident(p.name))
	}
	return apply(ident(e.op.name), args)
}

// matchedAs returns the variable that e rebuilds, or nil. Yil's checker, unlike
// Synquid's, knows that a matched variable is as good as its pattern.
func (w writer) matchedAs(e *term) *term {
	if w.synquid() || len(e.args) == 0 {
		return nil
	}
	if i := slices.IndexFunc(w.patterns, func(o *op) bool { return o.stands == e }); i >= 0 {
		return w.task.term(w.matched[i])
	}
	m := e.args[0].op.split
	if m == nil || m.subject.op.kind == callOp || e.op.ctor != e.args[0].op.ctor || e.op.result != m.subject.op.result {
		return nil
	}
	if !slices.EqualFunc(e.args, m.fields[e.op.ctor.Index], func(arg *term, field *op) bool { return arg.op == field }) {
		return nil
	}
	return m.subject
}

// constant returns the value of arithmetic on literals, if any literal may be written.
func (w writer) constant(e *term) (int64, bool) {
	constant := e.op.result.Kind == typed.IntKind && w.hole.Using == nil
	e.walk(func(part *term) bool {
		constant = constant && (part.op.kind == literalOp || part.op.kind == operatorOp)
		return constant
	})
	if !constant {
		return 0, false
	}
	v := (&site{}).value(e)
	return v.Int(), v.Defined()
}

func (w writer) terms(terms []*term) []syntax.Expr {
	exprs := make([]syntax.Expr, len(terms))
	for i, e := range terms {
		exprs[i] = w.term(e)
	}
	return exprs
}

func apply(fn syntax.Expr, args []syntax.Expr) syntax.Expr {
	if len(args) == 0 {
		return fn
	}
	return &syntax.Apply{Fn: fn, Args: args}
}

func construct(ctor *typed.Ctor, fields []syntax.Expr) syntax.Expr {
	if ctor.Data.IsTuple() {
		return &syntax.Tuple{Parts: fields}
	}
	return apply(&syntax.CtorName{Name: syntax.Name{Text: ctor.Name}}, fields)
}

func (w writer) lambda(o *op) syntax.Expr {
	inner := w.fork()
	names := make([]string, len(o.params))
	for i, param := range o.params {
		names[i] = inner.names.forSort(param.result.Sort)
		inner.bound[param] = names[i]
	}
	return lambda(names, inner.term(o.body))
}

func lambda(params []string, body syntax.Expr) syntax.Expr {
	if len(params) == 0 {
		return body
	}
	out := &syntax.Lambda{Body: body}
	for _, name := range params {
		out.Params = append(out.Params, &syntax.Param{Fields: []syntax.Field{{Name: syntax.Name{Text: name}}}})
	}
	return out
}
