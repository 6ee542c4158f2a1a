package write

import (
	"slices"
	"strings"

	"yilsynth/enum/space"
	"yilsynth/internal/lang/syntax"
)

func (w writer) match(b *space.Tree) syntax.Expr {
	m := b.Match
	if inner, ok := w.selecting(b); ok {
		return inner.tree(b.Below[0])
	}
	out := &syntax.Match{Subject: w.term(m.Scrutinee)}
	whole := ""
	if name, ok := out.Subject.(*syntax.Ident); ok {
		whole = name.Text
	}
	others := b.Others
	if w.only != nil {
		others = nil
	}
	for i, ctor := range m.Scrutinee.Op.Result.Data.Ctors {
		if others != nil && b.Below[i].Equal(others) {
			continue
		}
		inner := w.fork()
		pattern, below := inner.pattern(m, i, whole, b.Below[i])
		body := inner.tree(below)
		if ctor.Data.IsTuple() {
			return &syntax.Let{Pattern: pattern, Value: out.Subject, Body: body}
		}
		out.Arms = append(out.Arms, &syntax.Arm{Pattern: pattern, Body: body})
	}
	if others != nil {
		out.Arms = append(out.Arms, &syntax.Arm{Pattern: &syntax.WildPattern{}, Body: w.tree(others)})
	}
	return out
}

// pattern binds the fields of a match's i-th case, for the tree below it. A tuple among them that is
// only taken apart, and at once, gets a pattern too. It returns what is then left of the tree.
func (w writer) pattern(m *space.Match, i int, whole string, below *space.Tree) (syntax.Pattern, *space.Tree) {
	ctor := m.Scrutinee.Op.Result.Data.Ctors[i]
	w.cases[m] = ctor
	fields := make([]syntax.Pattern, len(m.Fields[i]))
	for k, field := range m.Fields[i] {
		switch next := below.Match; {
		case next != nil && next.Scrutinee.Op == field && field.Result.IsTuple() && !w.uses(below.Below[0], field):
			fields[k], below = w.pattern(next, 0, "", below.Below[0])
		case w.Dialect.Wildcards && !w.uses(below, field):
			fields[k] = &syntax.WildPattern{}
		default:
			name := w.nameOf(field, whole)
			w.bound[field], fields[k] = syntax.NewIdent(name), &syntax.VarPattern{Name: syntax.Name{Text: name}}
		}
	}
	if ctor.Data.IsTuple() {
		return &syntax.TuplePattern{Parts: fields}, below
	}
	return &syntax.CtorPattern{Name: syntax.Name{Text: ctor.Name}, Args: fields}, below
}

// nameOf names a field. If they have no names of their own, two subtrees are `l` and `r`, and a tail is `rest`.
func (w writer) nameOf(field *space.Op, whole string) string {
	hint := w.hint(field)
	subtrees := slices.DeleteFunc(slices.Clone(field.Match.Fields[field.Ctor.Index]), func(o *space.Op) bool { return o.Result != field.Match.Scrutinee.Op.Result })
	switch at := slices.Index(subtrees, field); {
	case hint != "" || at < 0:
	case len(subtrees) == 2:
		hint = []string{"l", "r"}[at]
	case len(subtrees) == 1 && field.Index > 0 && !strings.HasSuffix(field.Result.Data.Name, "List"):
		hint = "rest"
	}
	return w.names.ForField(hint, whole, field.Result.Sort)
}

// selecting returns the writer for what is below a match on a record, if that
// can do without the match and write `b.cap` for each field.
func (w writer) selecting(b *space.Tree) (inner writer, ok bool) {
	m := b.Match
	if !w.Dialect.Fields || !w.IsPlainRecord(m.Scrutinee.Op.Result) || m.Scrutinee.Op.Kind == space.CallOp && w.shared[m.Scrutinee] == "" {
		return w, false
	}
	inner, ctor := w.fork(), m.Scrutinee.Op.Result.Data.Ctors[0]
	inner.cases[m] = ctor
	for i, field := range m.Fields[0] {
		if !w.uses(b.Below[0], field) {
			continue
		}
		name := ctor.Fields[i].Self.Name
		if ok = name != "" && ctor.FieldNamed(name) == i && (w.Matches[w.Term(field)] == nil || !w.RefinedInside(field.Result)); !ok {
			break
		}
		inner.bound[field] = &syntax.Select{X: w.term(m.Scrutinee), Field: syntax.Name{Text: name}}
	}
	return inner, ok
}

// hint returns the name that a field has in its declaration, or in the type of
// the tuple that the goal itself gives.
func (w writer) hint(field *space.Op) string {
	if scrutinee := field.Match.Scrutinee; field.Ctor.Data.IsTuple() && scrutinee.Op.Declared != nil && scrutinee.Op.Declared.Sort.IsTuple() {
		return scrutinee.Op.Declared.Args[field.Index].Self.Name
	}
	return field.Ctor.Fields[field.Index].Self.Name
}

// uses reports whether the tree mentions a variable that a match binds.
func (w writer) uses(b *space.Tree, field *space.Op) (found bool) {
	b.Walk(func(e *space.Term) bool {
		if whole := w.matchedAs(e); e.Op.Kind == space.ConstructorOp && whole != nil {
			found = found || whole.Op == field
			return false
		}
		found = found || e.Op == field
		return !found
	})
	return found
}
