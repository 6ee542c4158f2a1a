package synquid

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/lang/syntax"
)

// Synquid checks a smaller language than it parses. An `if`, a `match`, a `let`
// or an `error` may stand only in tail position. Patterns are flat, binders are
// named and shadow nothing, calls are saturated, and && and || evaluate both
// sides. A restrictor rewrites an answer into that language.
//
// It works in continuation-passing style: term(e, k) hands k an application
// term with the value of e, and puts whatever branching e needs around k's
// result. So `f (if c then a else b)` becomes `if c then f a else f b`.

// copyLimit bounds the branches that moving conditionals outward may create.
// Past it they stay where they are, which we read but Synquid does not.
const copyLimit = 2000

type restrictor struct {
	*globals
	owner  *syntax.FuncDecl
	source string
	locals map[string]int // the variables in scope in the output, with their arities
	copies int
}

// A renaming maps the answer's variables to what stands for them in the output.
type renaming map[string]syntax.Expr

func (r renaming) with(name string, e syntax.Expr) renaming {
	extended := renaming{}
	maps.Copy(extended, r)
	extended[name] = e
	return extended
}

// A continuation builds the rest of the output around a term. Nil is tail position.
type continuation func(syntax.Expr) syntax.Expr

func (k continuation) fill(e syntax.Expr) syntax.Expr {
	if k == nil {
		return e
	}
	return k(e)
}

func ident(name string) *syntax.Ident { return &syntax.Ident{Name: syntax.Name{Text: name}} }

func (r *restrictor) term(e syntax.Expr, env renaming, k continuation) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Ident:
		if renamed := env[e.Text]; renamed != nil {
			return k.fill(renamed)
		}
	case *syntax.Unreachable:
		return e
	case *syntax.Annot:
		return r.term(e.X, env, k)
	case *syntax.ListLit:
		return r.term(consed(e.Elems, syntax.NewConstruct), env, k)
	case *syntax.Unary:
		return r.term(e.X, env, func(x syntax.Expr) syntax.Expr { return k.fill(&syntax.Unary{Op: e.Op, X: x}) })
	case *syntax.Binary:
		if guarded := r.shortCircuit(e); guarded != nil {
			return r.term(guarded, env, k)
		}
		return r.terms([]syntax.Expr{e.X, e.Y}, nil, env, func(xy []syntax.Expr) syntax.Expr {
			return k.fill(&syntax.Binary{Op: e.Op, X: xy[0], Y: xy[1]})
		})
	case *syntax.Apply:
		return r.terms(append([]syntax.Expr{e.Fn}, e.Args...), nil, env, func(parts []syntax.Expr) syntax.Expr {
			return k.fill(r.saturate(parts[0], parts[1:]))
		})
	case *syntax.Lambda:
		if e.Self.Text != "" {
			f := &syntax.FuncDecl{Rec: true, Name: e.Self, Params: e.Params, Body: e.Body}
			return r.term(&syntax.LetFunc{Func: f, Body: ident(e.Self.Text)}, env, k)
		}
		return k.fill(r.lambda(e.Params, nil, e.Body, env))
	case *syntax.If:
		return r.conditional(e, env, k)
	case *syntax.Match:
		return r.match(e, env, k)
	case *syntax.Let:
		return r.let(e, env, k)
	case *syntax.LetFunc:
		return r.bind(e.Func.Name.Text, len(e.Func.Params), func(f *syntax.Ident) syntax.Expr {
			inner := env.with(e.Func.Name.Text, f)
			return letIn(f, r.lambda(e.Func.Params, nil, e.Func.Body, inner), r.term(e.Body, inner, k))
		})
	}
	return k.fill(e)
}

// consed spells a list in brackets with Cons and Nil, as an expression or a pattern.
func consed[N syntax.Node](elems []N, construct func(ctor string, fields []N) N) N {
	list := construct("Nil", nil)
	for _, elem := range slices.Backward(elems) {
		list = construct("Cons", []N{elem, list})
	}
	return list
}

// terms restricts the expressions in todo from left to right.
func (r *restrictor) terms(todo, done []syntax.Expr, env renaming, k func([]syntax.Expr) syntax.Expr) syntax.Expr {
	if len(todo) == 0 {
		return k(done)
	}
	return r.term(todo[0], env, func(e syntax.Expr) syntax.Expr {
		return r.terms(todo[1:], append(slices.Clip(done), e), env, k)
	})
}

// mayCopy reports whether k may be used in each of so many branches.
func (r *restrictor) mayCopy(k continuation, branches int) bool {
	if k != nil && branches > 1 {
		r.copies += branches - 1
		return r.copies <= copyLimit
	}
	return true
}

func (r *restrictor) conditional(e *syntax.If, env renaming, k continuation) syntax.Expr {
	if !r.mayCopy(k, 2) {
		return k(r.conditional(e, env, nil))
	}
	return r.term(e.Cond, env, func(cond syntax.Expr) syntax.Expr {
		switch known, ok := cond.(*syntax.BoolLit); {
		case ok && known.Value:
			return r.term(e.Then, env, k)
		case ok:
			return r.term(e.Else, env, k)
		}
		return &syntax.If{Cond: cond, Then: r.term(e.Then, env, k), Else: r.term(e.Else, env, k)}
	})
}

// shortCircuit returns `a && b` and the like as a conditional, if b may be
// well typed only because of a. Otherwise it returns nil.
func (r *restrictor) shortCircuit(e *syntax.Binary) syntax.Expr {
	if !e.Op.ShortCircuits() || !syntax.Any(e.Y, r.isPartial) {
		return nil
	}
	if e.Op == syntax.Or {
		return &syntax.If{Cond: e.X, Then: &syntax.BoolLit{Value: true}, Else: e.Y}
	}
	return &syntax.If{Cond: e.X, Then: e.Y, Else: &syntax.BoolLit{Value: e.Op == syntax.Implies}}
}

// isPartial reports whether n may need facts from its surroundings: a
// precondition, or the decrease of a recursive call.
func (r *restrictor) isPartial(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Unreachable, *syntax.Match:
		return true
	case *syntax.ListLit:
		return r.ctors["Cons"] == nil || r.mayRefuse(r.ctors["Cons"].Fields)
	case *syntax.Apply:
		switch fn := n.Fn.(type) {
		case *syntax.CtorName:
			return r.ctors[fn.Text] == nil || r.mayRefuse(r.ctors[fn.Text].Fields)
		case *syntax.Ident:
			f := r.funcs[fn.Text]
			return f == nil || f == r.owner && !r.recursesOnData() || r.mayRefuse(r.params(f.Result))
		}
		return true
	}
	return false
}

// recursesOnData reports whether the owner has no integer parameter, so that
// a recursive call decreases thanks to a match and not to a comparison.
func (r *restrictor) recursesOnData() bool {
	return !slices.ContainsFunc(r.params(r.owner.Result), func(t syntax.Type) bool {
		if field, ok := namedParam(t); ok {
			t = field.Type
		}
		named, ok := t.(*syntax.NamedType)
		return ok && named.Name.Text == "int"
	})
}

// saturate applies fn to args, under a lambda for each argument that is missing.
func (r *restrictor) saturate(fn syntax.Expr, args []syntax.Expr) syntax.Expr {
	arity := 0
	switch fn := fn.(type) {
	case *syntax.CtorName:
		if c := r.ctors[fn.Text]; c != nil {
			arity = len(c.Fields)
		}
	case *syntax.Ident:
		if n, local := r.locals[fn.Text]; local {
			arity = n
		} else if f := r.funcs[fn.Text]; f != nil {
			arity = len(r.params(f.Result))
		}
	case *syntax.Apply:
		return r.saturate(fn.Fn, slices.Concat(fn.Args, args))
	}
	if len(args) >= arity {
		return &syntax.Apply{Fn: fn, Args: args}
	}
	return r.bind("_", 0, func(x *syntax.Ident) syntax.Expr {
		return &syntax.Lambda{Params: []*syntax.Param{bareParam(x.Name)}, Body: r.saturate(fn, append(slices.Clip(args), x))}
	})
}

// lambda restricts a function, given the types of its first parameters.
func (r *restrictor) lambda(params []*syntax.Param, types []syntax.Type, body syntax.Expr, env renaming) syntax.Expr {
	if len(params) == 0 {
		if inner, ok := body.(*syntax.Lambda); ok && inner.Self.Text == "" {
			return r.lambda(inner.Params, types, inner.Body, env)
		}
		return r.term(body, env, nil)
	}
	name := params[0].Fields[0].Name.Text
	return r.bind(name, r.arityAt(types, 0), func(x *syntax.Ident) syntax.Expr {
		rest := r.lambda(params[1:], types[min(1, len(types)):], body, env.with(name, x))
		return &syntax.Lambda{Params: []*syntax.Param{bareParam(x.Name)}, Body: rest}
	})
}

func (r *restrictor) let(e *syntax.Let, env renaming, k continuation) syntax.Expr {
	name := "_"
	switch pattern := e.Pattern.(type) {
	case *syntax.VarPattern:
		name = pattern.Text
	case *syntax.CtorPattern, *syntax.ListPattern, *syntax.LitPattern:
		return r.match(&syntax.Match{Subject: e.Value, Arms: []*syntax.Arm{{Pattern: pattern, Body: e.Body}}}, env, k)
	}
	return r.term(e.Value, env, func(value syntax.Expr) syntax.Expr {
		return r.share(name, value, func(x syntax.Expr) syntax.Expr { return r.term(e.Body, env.with(name, x), k) })
	})
}

// share hands body a variable with the given value, and binds one if need be.
func (r *restrictor) share(name string, value syntax.Expr, body continuation) syntax.Expr {
	arity := 0
	for inner, ok := value.(*syntax.Lambda); ok; inner, ok = inner.Body.(*syntax.Lambda) {
		arity++
	}
	if v, ok := value.(*syntax.Ident); ok {
		if _, local := r.locals[v.Text]; local {
			return body(v)
		}
	}
	return r.bind(name, arity, func(x *syntax.Ident) syntax.Expr { return letIn(x, value, body(x)) })
}

func letIn(x *syntax.Ident, value, body syntax.Expr) syntax.Expr {
	return &syntax.Let{Pattern: &syntax.VarPattern{Name: x.Name}, Value: value, Body: body}
}

// bind brings a variable into scope while body runs. It has the wished-for
// name if Synquid allows that name and it shadows nothing.
func (r *restrictor) bind(wish string, arity int, body func(*syntax.Ident) syntax.Expr) syntax.Expr {
	inUse := func(name string) bool {
		_, local := r.locals[name]
		return local || r.funcs[name] != nil || isKeyword(name)
	}
	name := wish
	if name == "" || name[0] == '_' || inUse(name) {
		base := strings.TrimRight(wish, "0123456789")
		if base == "" || base[0] == '_' {
			base = "x"
		}
		// Synquid substitutes without avoiding capture, so take no name that the file holds.
		for i, taken := 1, true; taken; i++ {
			name = base + strconv.Itoa(i)
			taken = inUse(name) || strings.Contains(r.source, name)
		}
	}
	r.locals[name] = arity
	defer delete(r.locals, name)
	return body(ident(name))
}
