package infer

import (
	"slices"
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// `b.cap` is a match on b, with an arm for each constructor that has the field.
// The sort of b tells which datatype's field it is. Where that sort is not known
// yet and the name does not settle it, the choice waits.

// A selection is a field whose datatype is yet to be chosen.
type selection struct {
	match *typed.Match
	name  syntax.Name
	scope *typed.Scope
	unit  *unit
}

func (c *inferrer) selection(e *syntax.Select) typed.Expr {
	x := &typed.Match{Subject: c.infer(e.X), Field: e.Field.Text}
	x.Node = typed.Node{Span: e.Span, Sort: c.fresh()}
	s := selection{x, e.Field, c.at.scope, c.unit}
	if c.unsolved(c.find(x.Subject.SortOf())) != nil && len(datasWithField(s.scope, x.Field)) > 1 {
		c.pending.selections = append(c.pending.selections, s)
	} else {
		c.resolveField(s)
	}
	return x
}

// resolveFields resolves the selections that can wait no longer, since the unknowns
// beyond a level are about to be generalized or settled.
func (c *inferrer) resolveFields(level int) {
	current := c.unit
	var waiting []selection
	for _, s := range c.pending.selections {
		if u := c.unsolved(c.find(s.match.Subject.SortOf())); u == nil || u.level > level {
			c.unit = s.unit
			c.resolveField(s)
			continue
		}
		c.variables(s.match.Sort, func(u *unknown) {
			if !u.rigid {
				u.level = min(u.level, level)
			}
		})
		waiting = append(waiting, s)
	}
	c.unit, c.pending.selections = current, waiting
}

func (c *inferrer) resolveField(s selection) {
	x := s.match
	data := c.dataOf(s)
	if data == nil {
		return
	}
	if u := c.units[s.scope.Types[data.Name]]; u != nil {
		u.users = append(u.users, c.unit)
	}
	for _, ctor := range data.Ctors {
		at := ctor.FieldNamed(x.Field)
		if at < 0 {
			continue
		}
		fields, whole := c.instantiateCtor(x.Span, ctor)
		c.require(x.Subject.At(), x.Subject.SortOf(), expect{sort: whole})
		want := expect{sort: x.Sort}
		if len(x.Arms) == 0 {
			c.link(s.name.Span, ctor.Fields[at].Self.Span)
		} else {
			want.why, want.name, want.span = "the field must have one type in all the constructors of `%s`", data.Name, ctor.Fields[at].Span
		}
		c.require(s.name.Span, fields[at], want)
		pattern := &typed.Pattern{Node: typed.Node{Span: x.Span, Sort: whole}, Ctor: ctor}
		for _, sort := range fields {
			pattern.Args = append(pattern.Args, &typed.Pattern{Node: typed.Node{Span: x.Span, Sort: sort}, Var: &typed.Var{Span: x.Span, Sort: sort}})
		}
		field := pattern.Args[at].Var
		field.Name = x.Field
		x.Arms = append(x.Arms, &typed.Arm{Span: x.Span, Pattern: pattern, Body: &typed.VarRef{Node: pattern.Args[at].Node, Var: field}})
	}
}

// dataOf returns the datatype that has the field, or nil after an error.
func (c *inferrer) dataOf(s selection) *typed.Data {
	sort, name := c.find(s.match.Subject.SortOf()), s.name.Text
	if _, failed := s.match.Subject.(*typed.Unreachable); failed && c.unit.failed {
		return nil
	}
	if c.unsolved(sort) != nil {
		return c.dataByField(s)
	}
	var names []string
	if sort.Kind == typed.DataKind {
		for _, field := range sort.Data.Fields() {
			if field.Self.Name != "" && !slices.Contains(names, field.Self.Name) {
				names = append(names, field.Self.Name)
			}
		}
	}
	if slices.Contains(names, name) {
		return sort.Data
	}
	r := c.errorf(s.name.Span, "`%s` has no field `%s`", c.showOne(sort), name)
	switch near := diag.Suggest(name, names); {
	case near != "":
		r.hint("did you mean `" + near + "`?")
	case s.scope.Funcs[name] != nil || s.scope.Measures[name] != nil:
		r.hint("`" + name + "` is a function, and stands before its argument")
	case sort.IsTuple():
		r.hint("a tuple has no fields; use `fst` and `snd`, or `let (a, b) = p in`")
	case sort.Kind == typed.FuncKind:
		r.hint("a field binds tighter than a call; that of a call's result is `(f x)." + name + "`")
	case names != nil:
		r.note("fields", strings.Join(names, ", "), sort.Data.NameSpan)
	case sort.Kind == typed.DataKind:
		r.hint("a field gets its name where the datatype is declared, as in `Box (" + name + ": int)`")
	}
	return nil
}

// dataByField is dataOf where only the field's name can tell. The file's own datatypes come before the prelude's.
func (c *inferrer) dataByField(s selection) *typed.Data {
	datas := datasWithField(s.scope, s.name.Text)
	if own := slices.DeleteFunc(slices.Clone(datas), func(d *typed.Data) bool { return d.Origin == typed.Prelude }); len(own) > 0 {
		datas = own
	}
	switch {
	case len(datas) == 1:
		return datas[0]
	case len(datas) > 1:
		c.errorf(s.name.Span, "both `%s` and `%s` have a field `%s`", datas[0].Name, datas[1].Name, s.name.Text).
			hint("give the value before the dot a type")
	case c.unit.failed || s.scope.Partial:
		c.unit.failed = true
	default:
		c.errorf(s.name.Span, "no datatype has a field `%s`", s.name.Text)
	}
	return nil
}

// datasWithField returns those of a scope, by name.
func datasWithField(scope *typed.Scope, field string) (datas []*typed.Data) {
	has := func(ctor *typed.Ctor) bool { return ctor.FieldNamed(field) >= 0 }
	for _, d := range scope.Types {
		if d.Data != nil && !d.Unusable && slices.ContainsFunc(d.Data.Ctors, has) {
			datas = append(datas, d.Data)
		}
	}
	slices.SortFunc(datas, func(a, b *typed.Data) int { return strings.Compare(a.Name, b.Name) })
	return datas
}

// hintField tells one who calls a field, as in `cap b`, how it is written.
func (c *inferrer) hintField(r *report, name string, args []syntax.Expr) {
	if r == nil || len(c.errors) > maxSuggestions {
		return
	}
	for _, data := range datasWithField(c.at.scope, name) {
		if data.Origin == typed.Prelude {
			continue
		}
		written := &syntax.Select{X: syntax.NewIdent(strings.ToLower(string([]rune(data.Name)[:1]))), Field: syntax.Name{Text: name}}
		if len(args) > 0 {
			written.X = args[0]
		}
		r.hint("`" + name + "` is a field of `" + data.Name + "`: write `" + syntax.ExprString(written) + "`")
		return
	}
}
