package point

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// A bodyRun is one run of the goal's body, holes and all.
type bodyRun struct {
	input *Input
	fill  Filler
	done  bool // the run was cut short, and nothing was wrong until then

	// inside is the local function whose body is being tried, and its arguments.
	inside *typed.Func
	args   []Value
}

// A Filler gives the value of a hole from those of the variables in scope. If
// it returns false the run ends there, and counts as right.
type Filler func(hole *typed.Hole, scope func(*typed.Var) Value) (Value, bool)

// A stub answers the calls of a function that has no body to run.
type stub struct {
	fn     *Function
	answer func(args []Value) Value
}

// Run evaluates the goal's body, and reports whether nothing went wrong: no
// precondition, no termination check, and not the result's type.
func (in *Input) Run(fill Filler) bool {
	w := in.World
	outer := w.run
	defer func() { w.run = outer }()
	s := &bodyRun{input: in, fill: fill}
	w.run, w.fuel = s, fuelPerCheck
	v := w.try(func() Value {
		v := in.fn.runBody(in.frame.clone(), in.Args)
		s.done = s.done || w.sawOpaque
		return v
	})
	return s.done || v.Impossible() || in.Accepts(v)
}

func (fn *Function) compileBody() {
	if fn.body == nil && fn.decl.Body != nil {
		fn.body = func(f *frame) Value { return f.w.fail() }
		fn.body = fn.compile(fn.decl.Body)
	}
}

func (fn *Function) runBody(f *frame, args []Value) Value {
	if f.w.fuel--; f.w.fuel < 0 {
		return f.w.fail()
	}
	for i, param := range fn.params {
		param.bind(args[i], f)
	}
	return f.w.need(fn.nested(fn.body, f).Apply(args[len(fn.decl.Params):]...))
}

// compileScrutinee is compile for a value that is matched to some depth.
func (u *unit) compileScrutinee(e typed.Expr, depth int) code {
	if apply, ok := e.(*typed.Apply); ok && u.predicateOf(apply) < 0 {
		return u.compileProgram(e, depth)
	}
	return u.compile(e)
}

// compileProgram compiles the expressions that no formula has.
func (u *unit) compileProgram(e typed.Expr, depth int) code {
	switch e := e.(type) {
	case *typed.FuncRef:
		return u.compileCall(e.Func, nil, depth)
	case *typed.Apply:
		if ref, ok := e.Fn.(*typed.FuncRef); ok {
			return u.compileCall(ref.Func, e.Args, depth)
		}
		fn, args := u.compile(e.Fn), xslices.Map(e.Args, u.compile)
		return func(f *frame) Value {
			callee, values := fn(f), evaluate(args, f)
			if f.w.stuck {
				return Int(0)
			}
			return f.w.need(callee.Apply(values...))
		}
	case *typed.Let:
		return u.compileLet(e.Var, u.compileScrutinee(e.Value, depthMatched(e.Var, e.Body)), e.Body)
	case *typed.LetFunc:
		return u.compileLet(e.Func.Self, u.compileLocal(e.Func), e.Body)
	case *typed.Lambda:
		return u.compileLocal(e.Func)
	case *typed.Annot:
		x, t := u.compile(e.X), u.rtype(e.Type)
		return func(f *frame) Value {
			if v := x(f); !f.w.stuck && t.check(v, f) {
				return v
			}
			return f.w.fail()
		}
	case *typed.Hole:
		return u.compileHole(e)
	case *typed.Unreachable:
		return func(f *frame) Value { return f.w.fail() }
	}
	// Control effects are beyond this evaluator.
	return func(f *frame) Value { return f.w.halt() }
}

// halt ends a run of the goal's body without fault.
func (w *World) halt() Value {
	if w.run != nil && !w.stuck {
		w.run.done = true
	}
	return w.fail()
}

func depthMatched(v *typed.Var, body typed.Expr) (depth int) {
	if v.Sort.Kind != typed.DataKind {
		return 0
	}
	typed.Walk(body, func(e typed.Expr) bool {
		if match, ok := e.(*typed.Match); ok && typed.Mentions(match.Subject, v) {
			depth = max(depth, matchDepth(match))
		}
		return true
	})
	return depth
}

func (u *unit) compileLet(v *typed.Var, value code, body typed.Expr) code {
	slot, rest := u.slot(v), u.compile(body)
	return func(f *frame) Value {
		f.vars[slot] = value(f)
		return rest(f)
	}
}

func (u *unit) compileHole(e *typed.Hole) code {
	for _, v := range e.Scope {
		u.slot(v)
	}
	return func(f *frame) Value {
		w := f.w
		if w.stuck || w.sawOpaque || w.run == nil || w.run.done {
			return w.fail()
		}
		v, goOn := w.run.fill(e, func(v *typed.Var) Value { return f.vars[u.slots[v]] })
		if !goOn {
			return w.halt()
		}
		return w.need(v)
	}
}

// Curry returns the function that takes arity arguments, one at a time, and
// then calls apply. With no arguments to take, it is apply's result.
func Curry(hash uint64, arity int, apply func([]Value) Value) Value {
	var take func(args []Value) Value
	take = func(args []Value) Value {
		if len(args) == arity {
			return apply(args)
		}
		return Func(MixValues(hash, args), func(arg Value) Value { return take(append(slices.Clip(args), arg)) })
	}
	return take(nil)
}

func (u *unit) compileCall(decl *typed.Func, operands []typed.Expr, depth int) code {
	fn, args := u.Function(decl), xslices.Map(operands, u.compile)
	return func(f *frame) Value {
		w, values := f.w, make([]Value, 0, len(args))
		for _, arg := range args {
			if w.stuck {
				break
			}
			// Test each argument at once, since the run may end at a hole in the next.
			if values = append(values, arg(f)); !w.stuck && w.run != nil && len(values) <= len(fn.params) && !fn.Admits(w, values) {
				return w.fail()
			}
		}
		if w.stuck {
			return Int(0)
		}
		callee := Curry(fn.id, len(fn.params), func(args []Value) Value { return w.dispatch(fn, args, depth) })
		return w.need(callee.Apply(values...))
	}
}

// dispatch makes a call that stands in a body.
func (w *World) dispatch(fn *Function, args []Value, depth int) Value {
	if w.stub.fn == fn {
		return w.stub.answer(args)
	}
	if w.candidate != nil && slices.Contains(fn.goals, fn.decl) {
		if s := w.run; s != nil && s.input.fn == fn && s.input.Decreases(fn, args, ToABound) == 0 {
			return Value{}
		}
		return w.candidate(fn, w, args)
	}
	if s := w.run; s != nil && w.candidate == nil && (fn == s.input.fn || slices.Contains(s.input.fn.decl.Group, fn.decl)) {
		switch {
		case w.real && fn.realism == nil:
			s.done = true // Only the finished function can tell.
			return Value{}
		case s.input.Decreases(fn, args, ToABound) == 0:
			return Value{}
		case fn == s.input.fn:
			return s.input.Recur(args, depth)
		}
	}
	return fn.Call(w, args, depth)
}

// compileLocal compiles a lambda or a local function. One with a declared
// result is known only by its type, as a top-level one is.
func (u *unit) compileLocal(decl *typed.Func) code {
	id, params, result, body := u.newID(), xslices.Map(decl.Params, u.rtype), u.rtype(decl.Result), u.compile(decl.Body)
	self := -1
	if decl.Self != nil {
		self = u.slot(decl.Self)
	}
	hasHoles := typed.Any(decl.Body, func(e typed.Expr) bool {
		_, isHole := e.(*typed.Hole)
		return isHole
	})
	var captured []code // a measure tells the functions that it is given apart by these
	if u.program.Total {
		captured = xslices.Map(typed.Free(&typed.Lambda{Func: decl}), func(ref *typed.VarRef) code { return u.compile(ref) })
	}
	return func(f *frame) Value {
		w, env := f.w, f.clone()
		declared := !decl.Result.Omitted && !w.real
		v := Curry(MixValues(id, evaluate(captured, f)), len(params), func(args []Value) Value {
			return w.try(func() Value {
				g := env.clone()
				if w.fuel--; w.fuel < 0 || !w.admitsLocally(decl, params, args, g) {
					return w.fail()
				}
				if declared {
					return result.invent(g, MixValues(id, args), 0)
				}
				return u.nested(body, g)
			})
		})
		if self >= 0 {
			env.vars[self] = v
		}
		// Half of the points try the body of such a function, and end there.
		if r := w.rng(id); declared && hasHoles && w.run != nil && !w.stuck && r.below(2) == 0 {
			g := env.clone()
			if args := newGenerator(w, id, nil).arguments(params, g); args != nil {
				w.run.inside, w.run.args = decl, args
				if got := body(g); w.stuck || !result.check(got, g) {
					return w.fail()
				}
			}
			return w.halt()
		}
		return w.need(v)
	}
}

func (w *World) admitsLocally(decl *typed.Func, params []*rtype, args []Value, f *frame) bool {
	if s := w.run; s != nil && s.inside == decl && w.decreases(params, s.args, args, OnAnyArgument) == 0 {
		return false
	}
	for i, param := range params {
		if param.bind(args[i], f); !param.plain && !param.check(args[i], f) {
			return false
		}
	}
	return true
}
