package subtype

import (
	"maps"
	"slices"
	"strconv"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A writer turns the trees that the search builds into syntax. The zero writer
// calls each variable by the name that it was declared with, which may be ambiguous.
type writer struct {
	namer    *space.Namer
	names    map[*typed.Var]string
	selected map[*typed.Var]syntax.Expr // the fields that are written as `b.cap`
	dialect  engine.Dialect
	omits    func(typed.Expr) bool // what is to be written as a hole
}

// write returns a filling for each of the goal's holes. If only is set, every other leaf is a hole.
func (s *search) write(filled fillings, only typed.Expr) []syntax.Expr {
	written := make([]syntax.Expr, len(s.Func.Holes))
	for i, h := range s.Func.Holes {
		e, binders := filled[h], []*typed.Var(nil)
		if s.self != s.Func {
			body := s.self.Body.(*typed.Hole)
			e, binders = filled[body], body.Scope[len(h.Scope):]
		}
		if e == nil {
			continue
		}
		namer := space.NewNamer(s.Goal, xslices.Map(h.Scope, func(x *typed.Var) space.Variable { return space.Variable{Name: x.Name} }))
		w := writer{namer: &namer, dialect: s.Dialect, omits: func(e typed.Expr) bool { return only != nil && s.leaves[e] && e != only }}
		written[i] = w.lambda(binders, e)
	}
	return written
}

// numbering returns a writer that tells the variables of a scope apart.
func numbering(scope []*typed.Var) writer {
	w := writer{names: map[*typed.Var]string{}}
	for i, x := range scope {
		w.names[x] = "#" + strconv.Itoa(i)
	}
	return w
}

func (w writer) text(e typed.Expr) string { return syntax.ExprString(w.expr(e)) }

// binding returns the writer for where some more variables are in scope.
func (w writer) binding(vars ...*typed.Var) writer {
	if w.namer == nil {
		return w
	}
	names := map[*typed.Var]string{}
	maps.Copy(names, w.names)
	w.namer, w.names = new(w.namer.Fork()), names
	for _, x := range vars {
		w.names[x] = w.namer.ForDeclared(x.Name, x.Sort)
	}
	return w
}

func (w writer) name(x *typed.Var) string {
	if name, ok := w.names[x]; ok {
		return name
	}
	return x.Name
}

func (w writer) lambda(params []*typed.Var, body typed.Expr) syntax.Expr {
	inner := w.binding(params...)
	return write.Lambda(xslices.Map(params, inner.name), inner.expr(body))
}

func (w writer) expr(e typed.Expr) syntax.Expr {
	if w.omits != nil && w.omits(e) {
		return &syntax.Hole{}
	}
	switch e := e.(type) {
	case *typed.IntLit:
		return &syntax.IntLit{Value: e.Value}
	case *typed.BoolLit:
		return &syntax.BoolLit{Value: e.Value}
	case *typed.StringLit:
		return &syntax.StringLit{Value: e.Value}
	case *typed.VarRef:
		if field := w.selected[e.Var]; field != nil {
			return field
		}
		return syntax.NewIdent(w.name(e.Var))
	case *typed.FuncRef:
		return syntax.NewIdent(e.Func.Name)
	case *typed.Construct:
		return write.Construct(e.Ctor, xslices.Map(e.Args, w.expr))
	case *typed.Apply:
		if ref, ok := e.Fn.(*typed.FuncRef); ok {
			return write.Call(ref.Func, xslices.Map(e.Args, w.expr))
		}
		return syntax.NewApply(w.expr(e.Fn), xslices.Map(e.Args, w.expr)...)
	case *typed.Prim:
		return syntax.NewOperation(e.Op, xslices.Map(e.Args, w.expr))
	case *typed.If:
		return &syntax.If{Cond: w.expr(e.Cond), Then: w.expr(e.Then), Else: w.expr(e.Else)}
	case *typed.Lambda:
		return w.lambda(xslices.Map(e.Func.Params, func(t *typed.Type) *typed.Var { return t.Self }), e.Func.Body)
	case *typed.Let:
		inner := w.binding(e.Var)
		return &syntax.Let{Pattern: inner.pattern(e.Var), Value: w.expr(e.Value), Body: inner.expr(e.Body)}
	case *typed.Match:
		return w.match(e)
	case *typed.Unreachable:
		return &syntax.Unreachable{}
	}
	return &syntax.Hole{}
}

func (w writer) pattern(x *typed.Var) syntax.Pattern {
	return &syntax.VarPattern{Name: syntax.Name{Text: w.name(x)}}
}

// selecting returns the writer for the arm of a match on a record, if that can do without the match.
func (w writer) selecting(e *typed.Match) (inner writer, ok bool) {
	sort, arm := e.Subject.SortOf(), e.Arms[0]
	if !w.dialect.Fields || !isVariable(e.Subject) || !isRecord(sort) || sort.IsTuple() || sort.Data.Parameters() != nil {
		return w, false
	}
	inner = w
	inner.selected = map[*typed.Var]syntax.Expr{}
	maps.Copy(inner.selected, w.selected)
	for i, p := range arm.Pattern.Args {
		name := p.Var.Name
		matched := typed.Any(arm.Body, func(e typed.Expr) bool { m, ok := e.(*typed.Match); return ok && typed.Is(m.Subject, p.Var) })
		if typed.Mentions(arm.Body, p.Var) && (name == "" || arm.Pattern.Ctor.FieldNamed(name) != i || matched && !isRecord(p.Sort)) {
			return w, false
		}
		inner.selected[p.Var] = &syntax.Select{X: w.expr(e.Subject), Field: syntax.Name{Text: name}}
	}
	return inner, true
}

func (w writer) match(e *typed.Match) syntax.Expr {
	if inner, ok := w.selecting(e); ok {
		return inner.expr(e.Arms[0].Body)
	}
	out := &syntax.Match{Subject: w.expr(e.Subject)}
	for _, arm := range e.Arms {
		fields := xslices.Map(arm.Pattern.Args, func(p *typed.Pattern) *typed.Var { return p.Var })
		unused := func(x *typed.Var) bool { return w.dialect.Wildcards && !typed.Mentions(arm.Body, x) }
		inner := w.binding(slices.DeleteFunc(slices.Clone(fields), unused)...)
		pattern := syntax.NewPattern(arm.Pattern.Ctor.Name, xslices.Map(fields, func(x *typed.Var) syntax.Pattern {
			if unused(x) {
				return &syntax.WildPattern{}
			}
			return inner.pattern(x)
		}))
		if arm.Pattern.Sort.IsTuple() {
			return &syntax.Let{Pattern: pattern, Value: out.Subject, Body: inner.expr(arm.Body)}
		}
		out.Arms = append(out.Arms, &syntax.Arm{Pattern: pattern, Body: inner.expr(arm.Body)})
	}
	return out
}
