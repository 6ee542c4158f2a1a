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
		return counts[e] == 1
	})
	var found *term
	for _, root := range b.own() {
		root.walk(func(e *term) bool {
			if counts[e] > 1 && e.op.kind == callOp && len(e.args) > 0 && !e.open && w.comparison(e) == syntax.NoOp && (found == nil || e.size < found.size || e.size == found.size && e.rank() < found.rank()) {
				found = e
			}
			return counts[e] > 0
		})
	}
	return found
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

const shortBranch = 10

// conditional writes an `if` with its smaller branch first, where it can, and
// writes one that only chooses between truth values as a formula.
func (w writer) conditional(b *branch) syntax.Expr {
	guard, yes, no := slices.Clone(b.guard), b.below[0], b.below[1]
	if lit := &guard[0]; len(guard) == 1 {
		flips := opposite(w.comparison(lit.term))
		swap := lit.negated
		if w.writes(flips) || w.writes(mirror(flips)) {
			swap = no.size() < yes.size() || no.size() == yes.size() && lit.negated
		}
		// Equality reads better than its opposite, unless a long branch would then come first.
		if sign := w.comparison(lit.term); (sign == syntax.Eq || sign == syntax.Ne) && w.writes(syntax.Eq) && max(yes.size(), no.size()) < shortBranch {
			swap = (sign == syntax.Ne) != lit.negated
		}
		if swap {
			lit.negated, yes, no = !lit.negated, no, yes
		}
	}
	connective := syntax.And
	if len(guard) > 1 && w.allowed(syntax.Or) && !slices.ContainsFunc(guard, func(lit literal) bool { return !lit.negated }) {
		for i := range guard {
			guard[i].negated = false
		}
		connective, yes, no = syntax.Or, no, yes
	}
	cond := w.literal(guard[0])
	for _, lit := range guard[1:] {
		cond = &syntax.Binary{Op: connective, X: cond, Y: w.literal(lit)}
	}
	out := &syntax.If{Cond: cond, Then: w.branch(yes), Else: w.branch(no)}
	if yes.term == nil || no.term == nil || !isFormula(out.Then) || !isFormula(out.Else) {
		return out
	}
	switch {
	case isBool(out.Then, true) && isBool(out.Else, false):
		return cond
	case isBool(out.Then, true) && w.allowed(syntax.Or):
		return &syntax.Binary{Op: syntax.Or, X: cond, Y: out.Else}
	case isBool(out.Else, false) && w.allowed(syntax.And):
		return &syntax.Binary{Op: syntax.And, X: cond, Y: out.Then}
	case isBool(out.Then, false) && len(guard) == 1 && w.negatable(guard[0].term):
		cond = w.literal(literal{guard[0].term, !guard[0].negated})
		if isBool(out.Else, true) {
			return cond
		}
		if w.allowed(syntax.And) {
			return &syntax.Binary{Op: syntax.And, X: cond, Y: out.Else}
		}
	}
	return out
}

func isFormula(e syntax.Expr) bool {
	_, isLet := e.(*syntax.Let)
	return !isLet
}

func isBool(e syntax.Expr, value bool) bool {
	lit, ok := e.(*syntax.BoolLit)
	return ok && lit.Value == value
}

func (w writer) literal(lit literal) syntax.Expr {
	comparison := w.comparison(lit.term)
	if lit.negated {
		comparison = opposite(comparison)
	}
	switch {
	case w.writes(comparison) || w.writes(mirror(comparison)):
		return w.operation(comparison, lit.term.args, w.writes)
	case lit.negated:
		return &syntax.Unary{Op: syntax.Not, X: w.term(lit.term)}
	}
	return w.term(lit.term)
}

// operation writes a binary operator, with a literal on the side where people
// put it.
func (w writer) operation(operator syntax.Op, args []*term, writes func(syntax.Op) bool) syntax.Expr {
	x, y := args[0], args[1]
	var swap bool
	constant := func(e *term) bool { return len(e.args) == 0 && e.op.kind >= literalOp }
	call := func(e *term) bool { return e.op.kind == callOp && w.shared[e] == "" }
	switch {
	case operator.IsComparison():
		swap = writes(mirror(operator)) && (!writes(operator) || constant(x) && !constant(y))
	case operator == syntax.Mul:
		swap = constant(y) || len(y.args) == 0 && call(x)
	case operator == syntax.Add:
		swap = constant(x) && !call(y) || len(y.args) == 0 && call(x)
	case operator == syntax.And || operator == syntax.Or:
		swap = x.recursive && !y.recursive
	}
	if x.size == y.size && x.rank() > y.rank() && !swap && y.hasVariable() && commutes(operator) {
		swap = true
	}
	if swap {
		operator, x, y = mirror(operator), y, x
	}
	return &syntax.Binary{Op: operator, X: w.term(x), Y: w.term(y)}
}

// rank is lower for a term whose variables and literals come earlier.
func (e *term) rank() (rank int) {
	e.walk(func(part *term) bool {
		if part.op.kind <= literalOp {
			rank += part.op.id
		}
		return true
	})
	return rank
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
