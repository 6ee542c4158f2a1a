package emit

import (
	"fmt"
	"go/token"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A callee is a function that Go knows by a name.
type callee struct {
	name     string
	fn       *typed.Func
	typeVars []*typed.TypeVar // those that are type parameters in Go
	inst     []*typed.Sort
}

// calleeOf returns the named function that e is, or nil.
func (w *writer) calleeOf(e typed.Expr) *callee {
	switch e := e.(type) {
	case *typed.FuncRef:
		return &callee{w.funcName(e.Func), e.Func, e.Func.TypeVars, e.Inst}
	case *typed.VarRef:
		if l := w.locals[e.Var]; l != nil && l.fn != nil {
			return &callee{name: w.instanceOf(l, e), fn: l.fn}
		}
	case *typed.Lambda:
		if e.Func.Self != nil {
			var c *callee
			w.withLocal(e.Func.Self, &local{fn: e.Func}, func() { c = w.calleeOf(&typed.VarRef{Node: e.Node, Var: e.Func.Self}) })
			return c
		}
	}
	return nil
}

// knownFunc returns the function that calleeOf would, and writes nothing.
func (w *writer) knownFunc(e typed.Expr) *typed.Func {
	switch e := e.(type) {
	case *typed.FuncRef:
		return e.Func
	case *typed.VarRef:
		if l := w.locals[e.Var]; l != nil {
			return l.fn
		}
	case *typed.Lambda:
		if e.Func.Self != nil {
			return e.Func
		}
	}
	return nil
}

// call returns a call with all its arguments. Type arguments are written only
// where Go could not infer them.
func (w *writer) call(c *callee, args []code) code {
	typeArgs := w.typeArgs(c.typeVars, c.inst)
	hidden := func(v *typed.TypeVar) bool {
		return !slices.ContainsFunc(c.fn.Params, func(t *typed.Type) bool { return t.Sort.Mentions(v) })
	}
	if !slices.ContainsFunc(c.typeVars, hidden) && !slices.ContainsFunc(args, func(arg code) bool { return arg.untyped }) {
		typeArgs = ""
	}
	return primary("%s%s(%s)", c.name, typeArgs, list(args))
}

// arguments translates the arguments of a call to f.
func (w *writer) arguments(f *typed.Func, args []typed.Expr) []code {
	return w.inOrder(len(args), func(i int) []code {
		if f.Params[i].Sort.IsTuple() {
			return w.parts(args[i])
		}
		return []code{w.value(args[i])}
	})
}

// parts translates a tuple to one Go value for each of its parts.
func (w *writer) parts(e typed.Expr) []code {
	if tuple, ok := e.(*typed.Construct); ok {
		return w.values(tuple.Args)
	}
	return w.readParts(w.hold(nil, e), len(w.concrete(e.SortOf()).Args))
}

// split returns what e applies, and to what. A name alone is applied to nothing.
func split(e typed.Expr) (typed.Expr, []typed.Expr) {
	if apply, ok := e.(*typed.Apply); ok {
		return apply.Fn, apply.Args
	}
	return e, nil
}

// fullCall translates e if it gives a named function or a measure just its
// arguments, and returns that function. The call may have several results.
func (w *writer) fullCall(e typed.Expr) (code, *typed.Func) {
	if m, ok := e.(*typed.MeasureCall); ok && w.builtinFor(m) == "" {
		c := w.measureCallee(m)
		return w.call(c, w.arguments(c.fn, m.Args)), c.fn
	}
	head, args := split(e)
	if f := w.knownFunc(head); f == nil || len(args) != len(f.Params) {
		return code{}, nil
	}
	c := w.calleeOf(head)
	return w.call(c, w.arguments(c.fn, args)), c.fn
}

// results holds the results of a call to f, which have the sort s there.
func (w *writer) results(hint *typed.Pattern, f *typed.Func, s *typed.Sort, call code) *place {
	if !f.Result.Sort.IsTuple() {
		p := w.variable(nameIn(hint))
		w.declare(call.text, p)
		return p
	}
	p := &place{tuple: s}
	for i := range s.Args {
		p.parts = append(p.parts, w.variable(nameIn(partOf(hint, i))))
	}
	w.declare(call.text, p.parts...)
	return p
}

// oneValue returns the result of a call to f as a single Go value.
func (w *writer) oneValue(f *typed.Func, s *typed.Sort, call code) code {
	if f.Result.Sort.IsTuple() {
		return w.read(w.results(nil, f, s, call))
	}
	return call
}

// application translates a name, a lambda or an application.
func (w *writer) application(e typed.Expr) code {
	if call, f := w.fullCall(e); f != nil {
		return w.oneValue(f, e.SortOf(), call)
	}
	head, args := split(e)
	var fn code
	switch c := w.calleeOf(head); {
	case c == nil && len(args) == 0:
		return w.unnamed(head)
	case c == nil:
		fn = w.value(head)
	case len(args) < len(c.fn.Params):
		given := xslices.Map(args, func(arg typed.Expr) *place { return w.hold(nil, arg) })
		return w.partial(c, given, w.concrete(e.SortOf()))
	default:
		n := len(c.fn.Params)
		fn, args = w.call(c, w.arguments(c.fn, args[:n])), args[n:]
	}
	for _, arg := range args {
		both := w.inOrder(2, func(i int) []code {
			if i == 0 {
				return []code{fn}
			}
			return []code{w.value(arg)}
		})
		fn = primary("%s(%s)", both[0].at(token.HighestPrec), both[1].text)
	}
	return fn
}

// unnamed translates a variable or a lambda that is not a named function.
func (w *writer) unnamed(e typed.Expr) code {
	ref, ok := e.(*typed.VarRef)
	if !ok {
		f := e.(*typed.Lambda).Func
		return w.lambda(f, f.Params, f.Sort)
	}
	if l := w.locals[ref.Var]; l != nil {
		return atom(w.instanceOf(l, ref))
	}
	return w.read(w.vars[ref.Var])
}

// closure returns a function value of sort s. body writes its statements.
func (w *writer) closure(param string, s *typed.Sort, body func(arg *place)) code {
	var arg *place
	lines := w.aside(func() {
		arg = w.variable(param)
		body(arg)
	})
	text := fmt.Sprintf("func(%s %s) %s {\n%s}", arg.text, w.goType(s.Args[0]), w.goType(s.Args[1]), render(lines))
	return code{text: text, prec: token.HighestPrec}
}

// lambda returns f as a function value of sort s that waits for params.
func (w *writer) lambda(f *typed.Func, params []*typed.Type, s *typed.Sort) code {
	return w.closure(params[0].Self.Name, s, func(arg *place) {
		w.bind(params[0], arg)
		if len(params) == 1 {
			w.into(target{}, f.Body)
		} else {
			w.linef("return %s", w.lambda(f, params[1:], s.Args[1]).text)
		}
	})
}

// partial returns a named function that has been given some of its arguments,
// as a function value of sort s.
func (w *writer) partial(c *callee, given []*place, s *typed.Sort) code {
	params := c.fn.Params
	if len(given) == len(params) {
		return w.oneValue(c.fn, s, w.call(c, w.spreadPlaces(c.fn, given)))
	}
	if len(params) == 1 && !params[0].Sort.IsTuple() && !c.fn.Result.Sort.IsTuple() {
		return atom(c.name + w.typeArgs(c.typeVars, c.inst))
	}
	return w.closure(params[len(given)].Self.Name, s, func(arg *place) {
		w.linef("return %s", w.partial(c, append(slices.Clip(given), arg), s.Args[1]).text)
	})
}
