// Package write turns a tree of terms into the expression that a person would write.
package write

import (
	"maps"
	"math/big"
	"slices"

	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A writer is copied at each binder, and so always knows what is in scope.
type writer struct {
	*space.Grammar
	only   *space.Tree // if set, the one end that is not written as a hole
	names  space.Namer
	bound  map[*space.Op]syntax.Expr
	shared map[*space.Term]string // calls that a `let` has named
	cases  map[*space.Match]*typed.Ctor
}

// Tree writes a program. If only is set, every other end of it is a hole.
func Tree(g *space.Grammar, tree, only *space.Tree) syntax.Expr {
	w := writer{Grammar: g, only: only, names: g.NewNamer(), bound: map[*space.Op]syntax.Expr{}, shared: map[*space.Term]string{}, cases: map[*space.Match]*typed.Ctor{}}
	return w.tree(tree)
}

func (w writer) fork() writer {
	w.names, w.bound, w.shared, w.cases = w.names.Fork(), maps.Clone(w.bound), maps.Clone(w.shared), maps.Clone(w.cases)
	return w
}

func (w writer) tree(b *space.Tree) syntax.Expr {
	if b.Open || w.only != nil && !b.Contains(w.only) {
		return &syntax.Hole{}
	}
	if call := w.repeatedCall(b); call != nil {
		value, inner := w.term(call), w.fork()
		name := inner.names.ForCall(call.Op, value)
		inner.shared[call] = name
		return &syntax.Let{Pattern: &syntax.VarPattern{Name: syntax.Name{Text: name}}, Value: value, Body: inner.tree(b)}
	}
	switch {
	case b.Term != nil:
		return w.term(b.Term)
	case b.Match != nil:
		return w.match(b)
	case b.Guard != nil:
		return w.conditional(b)
	}
	return &syntax.Unreachable{}
}

// repeatedCall returns a call that the root of the tree makes and that is made
// again on some path, or nil. It prefers one that holds no other.
func (w writer) repeatedCall(b *space.Tree) *space.Term {
	counts := map[*space.Term]int{}
	b.Walk(func(e *space.Term) bool {
		if _, named := w.shared[e]; named {
			return false
		}
		counts[e]++
		return counts[e] == 1 || !w.nameable(e)
	})
	var found *space.Term
	for _, root := range b.Own() {
		root.Walk(func(e *space.Term) bool {
			if counts[e] > 1 && w.nameable(e) && (found == nil || e.Size < found.Size || e.Size == found.Size && rank(e) < rank(found)) {
				found = e
			}
			return counts[e] > 0
		})
	}
	return found
}

// nameable reports whether e is a call that a `let` can share.
func (w writer) nameable(e *space.Term) bool {
	return e.Op.Kind == space.CallOp && len(e.Args) > 0 && !e.Open && w.Comparison(e) == syntax.NoOp
}

func (w writer) term(e *space.Term) syntax.Expr {
	if ctor := w.cases[w.Matches[e]]; ctor != nil && len(ctor.Fields) == 0 {
		return syntax.NewConstruct(ctor.Name, nil)
	}
	if name, ok := w.shared[e]; ok {
		return syntax.NewIdent(name)
	}
	switch o := e.Op; o.Kind {
	case space.FieldOp, space.ParameterOp:
		return w.bound[o]
	case space.LiteralOp:
		return o.Literal
	case space.LambdaOp:
		return w.lambda(o)
	case space.ConditionalOp:
		return &syntax.If{Cond: w.term(e.Args[0]), Then: w.term(e.Args[1]), Else: w.term(e.Args[2])}
	case space.ConstructorOp:
		if whole := w.matchedAs(e); whole != nil {
			return w.term(whole)
		}
		return Construct(o.Ctor, xslices.Map(e.Args, w.term))
	case space.OperatorOp:
		if n, ok := w.constant(e); ok {
			return &syntax.IntLit{Value: big.NewInt(n)}
		}
		if len(e.Args) == 1 {
			return &syntax.Unary{Op: o.Operator, X: w.term(e.Args[0])}
		}
		return w.operation(o.Operator, e.Args, w.Allowed)
	}
	args := xslices.Map(e.Args, w.term)
	for _, p := range e.Op.Passed {
		args = slices.Insert(args, p.Position, syntax.NewIdent(p.Name))
	}
	if e.Op.Callee != nil {
		return Call(e.Op.Callee, args)
	}
	if e.Op.Name == "" {
		return syntax.NewApply(args[0], args[1:]...)
	}
	return syntax.NewApply(syntax.NewIdent(e.Op.Name), args...)
}

// Call returns a call of a top-level function. That of the prelude's `member` is written with `in`.
func Call(f *typed.Func, args []syntax.Expr) syntax.Expr {
	if f.IsMember() && len(args) == len(f.Params) {
		return syntax.NewOperation(syntax.In, args)
	}
	return syntax.NewApply(syntax.NewIdent(f.Name), args...)
}

// Construct returns a data value. A list of the prelude's whose elements all show is written in brackets.
func Construct(ctor *typed.Ctor, fields []syntax.Expr) syntax.Expr {
	if ctor.Data.IsList() && len(fields) > 0 {
		switch rest := fields[1].(type) {
		case *syntax.CtorName:
			return &syntax.ListLit{Elems: fields[:1]}
		case *syntax.ListLit:
			return &syntax.ListLit{Elems: slices.Concat(fields[:1], rest.Elems)}
		}
	}
	return syntax.NewConstruct(ctor.Name, fields)
}

// matchedAs returns the variable that e rebuilds, if it will do as well, or nil.
func (w writer) matchedAs(e *space.Term) *space.Term {
	if !w.Dialect.MatchRefines || len(e.Args) == 0 {
		return nil
	}
	if i := slices.IndexFunc(w.Patterns, func(o *space.Op) bool { return o.Expansion == e }); i >= 0 {
		return w.Term(w.Matched[i])
	}
	m := e.Args[0].Op.Match
	if m == nil || m.Scrutinee.Op.Kind == space.CallOp || e.Op.Ctor != e.Args[0].Op.Ctor || e.Op.Result != m.Scrutinee.Op.Result {
		return nil
	}
	if !slices.EqualFunc(e.Args, m.Fields[e.Op.Ctor.Index], func(arg *space.Term, field *space.Op) bool { return arg.Op == field }) {
		return nil
	}
	return m.Scrutinee
}

// constant returns the value of arithmetic on literals, if any literal may be written.
func (w writer) constant(e *space.Term) (int64, bool) {
	constant := e.Op.Result.Kind == typed.IntKind && w.Hole.Using == nil
	e.Walk(func(part *space.Term) bool {
		constant = constant && (part.Op.Kind == space.LiteralOp || part.Op.Kind == space.OperatorOp)
		return constant
	})
	if !constant {
		return 0, false
	}
	v := (&space.Env{}).Value(e)
	return v.Int(), v.Defined()
}

func (w writer) lambda(o *space.Op) syntax.Expr {
	inner := w.fork()
	names := make([]string, len(o.Params))
	for i, param := range o.Params {
		names[i] = inner.names.ForSort(param.Result.Sort)
		inner.bound[param] = syntax.NewIdent(names[i])
	}
	return Lambda(names, inner.term(o.Body))
}

// Lambda returns a function, or the body itself if there are no parameters.
func Lambda(params []string, body syntax.Expr) syntax.Expr {
	if len(params) == 0 {
		return body
	}
	out := &syntax.Lambda{Body: body}
	for _, name := range params {
		out.Params = append(out.Params, &syntax.Param{Fields: []syntax.Field{{Name: syntax.Name{Text: name}}}})
	}
	return out
}
