package infer

import (
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// mentions is what a body refers to. It is found before the body is inferred,
// because it decides the order of inference and whether answer types are needed.
type mentions struct {
	calls   []*typed.Func // in the order of their first mentions
	control bool          // there is a shift or a reset

	scope *typed.Scope
	seen  map[*typed.Func]bool
	bound map[string]int // how many local binders have each name
	stack []string
}

func mentionsOf(scope *typed.Scope, params []*syntax.Param, body syntax.Expr) *mentions {
	m := &mentions{scope: scope, seen: map[*typed.Func]bool{}, bound: map[string]int{}}
	m.function("", params, body)
	m.seen, m.bound = nil, nil
	return m
}

// needsAnswers reports whether the body can be given a sort only with answer types.
func (m *mentions) needsAnswers() bool {
	return m.control || slices.ContainsFunc(m.calls, func(f *typed.Func) bool { return f.Answers })
}

func (m *mentions) bind(name string) {
	m.bound[name]++
	m.stack = append(m.stack, name)
}

// unbind ends the scope of all but the first n binders.
func (m *mentions) unbind(n int) {
	for _, name := range m.stack[n:] {
		m.bound[name]--
	}
	m.stack = m.stack[:n]
}

// bindFields binds what inferrer.bindField does.
func (m *mentions) bindFields(fields []syntax.Field) {
	for _, field := range fields {
		if !namesItsValue(field.Type) {
			m.bindType(field.Type)
		}
		m.bind(field.Name.Text)
	}
}

func (m *mentions) bindType(t syntax.Type) {
	switch t := t.(type) {
	case *syntax.RefinedType:
		m.bindFields(t.Fields)
	case *syntax.TupleType:
		for _, part := range t.Parts {
			m.bindType(part)
		}
	}
}

func (m *mentions) bindPattern(p syntax.Pattern) {
	syntax.Walk(p, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.VarPattern); ok {
			m.bind(v.Text)
		}
		return true
	})
}

func (m *mentions) function(self string, params []*syntax.Param, body syntax.Expr) {
	defer m.unbind(len(m.stack))
	m.bind(self)
	for _, p := range params {
		m.bindFields(p.Fields)
	}
	m.expr(body)
}

func (m *mentions) all(es ...syntax.Expr) {
	for _, e := range es {
		m.expr(e)
	}
}

func (m *mentions) expr(e syntax.Expr) {
	outer := len(m.stack)
	switch e := e.(type) {
	case *syntax.Ident:
		if d := m.scope.Funcs[e.Text]; d != nil && d.Func != nil && m.bound[e.Text] == 0 && !m.seen[d.Func] {
			m.seen[d.Func] = true
			m.calls = append(m.calls, d.Func)
		}
	case *syntax.Unary:
		m.expr(e.X)
	case *syntax.Binary:
		m.all(e.X, e.Y)
	case *syntax.Apply:
		m.expr(e.Fn)
		m.all(e.Args...)
	case *syntax.Tuple:
		m.all(e.Parts...)
	case *syntax.ListLit:
		m.all(e.Elems...)
	case *syntax.Select:
		m.expr(e.X)
	case *syntax.Annot:
		m.expr(e.X)
	case *syntax.If:
		m.all(e.Cond, e.Then, e.Else)
	case *syntax.Let:
		if decl := letAsFunc(e, m.scope.Dialect); decl != nil {
			m.letFunc(decl, e.Body)
			break
		}
		m.expr(e.Value)
		m.bindPattern(e.Pattern)
		m.expr(e.Body)
	case *syntax.LetFunc:
		m.letFunc(e.Func, e.Body)
	case *syntax.Lambda:
		m.function(e.Self.Text, e.Params, e.Body)
	case *syntax.Match:
		m.expr(e.Subject)
		for _, arm := range e.Arms {
			m.bindPattern(arm.Pattern)
			m.expr(arm.Body)
			m.unbind(outer)
		}
	case *syntax.Shift:
		m.control = true
		m.function(e.K.Text, nil, e.Body)
	case *syntax.Reset:
		m.control = true
		m.expr(e.Body)
	}
	m.unbind(outer)
}

func (m *mentions) letFunc(decl *syntax.FuncDecl, body syntax.Expr) {
	self := ""
	if decl.Rec {
		self = decl.Name.Text
	}
	m.function(self, decl.Params, decl.Body)
	m.function(decl.Name.Text, nil, body)
}
