package enum

import (
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// A fold is a function whose result satisfies an invariant of the caller's
// choice, provided that a function argument preserves it:
//
//	foldr [p: List a -> b -> bool] (step: …) (seed: b | p Nil seed) (xs: List a): (r: b | p xs r)
//
// No small term for step is right without the right p, so such a call is built
// from the top. The invariant is the goal itself, as a predicate on the result
// and on the parameter that is passed for xs. That fixes the type of each other
// argument, and makes it a task of its own.

// foldOf reports whether f is a fold, and which parameter its invariant is about.
func foldOf(f *typed.Func) (subject int, ok bool) {
	params, result := point.Flatten(f.Params, f.Result)
	call, ok := result.Where.(*typed.Apply)
	if !ok || len(f.PredVars) != 1 || len(call.Args) != 2 || result.Sort.Kind != typed.VarKind || !point.Mentions(call.Fn, f.PredVars[0]) {
		return 0, false
	}
	first, ok := call.Args[0].(*typed.VarRef)
	if !ok || !slices.ContainsFunc(params, func(t *typed.Type) bool { return t.Sort.Kind == typed.FuncKind }) {
		return 0, false
	}
	subject = slices.IndexFunc(params, func(t *typed.Type) bool { return t.Self == first.Var })
	return subject, subject >= 0
}

// foldHandicap lets plain recursion go first, unless the hole asks for the fold.
const foldHandicap = 1

// startFolds starts a plan for each fold, over each parameter that fits it.
func (s strategy) startFolds(handicap float64, body *place) {
	funcs := s.functions
	if body.hole.Using != nil {
		funcs, handicap = body.hole.Using.Funcs, handicap-foldHandicap
	} else {
		handicap += foldHandicap
	}
	around, goal := s.scopeAt(body)
	for _, f := range funcs {
		for _, v := range around.scope {
			if call, ok := s.foldOver(f, v.decl, goal); ok && !f.Hidden && !slices.Contains(s.Barred, f) {
				s.jobs.add(handicap, func(j *job) { call.wholeBody(body.hole, around, v.name).run(j) })
			}
		}
	}
}

// A foldCall is a body that passes one of the goal's parameters to a fold.
type foldCall struct {
	strategy
	callee   *typed.Func
	params   []*typed.Type
	instance instance
	subject  int
	fold     *point.Fold
}

func (s strategy) foldOver(f *typed.Func, passed *typed.Var, goal *typed.Sort) (foldCall, bool) {
	own, _ := point.Flatten(s.Func.Params, s.Func.Result)
	index := slices.IndexFunc(own, func(t *typed.Type) bool { return t.Self == passed })
	subject, ok := foldOf(f)
	if !ok || f == s.Func || index < 0 {
		return foldCall{}, false
	}
	params, result := point.Flatten(f.Params, f.Result)
	in, ok := newInstance(f.TypeVars).unify(result.Sort, goal)
	if !ok || !in.match(params[subject].Sort, passed.Sort) || slices.Contains(in.by, nil) {
		return foldCall{}, false
	}
	return foldCall{s, f, params, in, subject, s.goal.Fold(s.compiler.Function(f), in.by, index)}, true
}

// wholeBody returns the plan that writes the call and all its arguments.
func (c foldCall) wholeBody(hole *typed.Hole, around surroundings, passed string) *plan {
	p := &plan{strategy: c.strategy}
	for i := range c.params {
		if i != c.subject {
			p.tasks = append(p.tasks, c.argument(i, hole, around.scope, nil))
		}
	}
	p.assemble = func(parts []syntax.Expr) []syntax.Expr {
		args := make([]syntax.Expr, len(parts))
		var locals []*syntax.LetFunc
		for i, t := range p.tasks {
			args[i] = t.function(parts[i])
			if local, ok := args[i].(*syntax.LetFunc); ok {
				locals, args[i] = append(locals, local), local.Body
			}
		}
		body := apply(ident(c.callee.Name), slices.Insert(args, c.subject, ident(passed)))
		for _, local := range locals {
			body = &syntax.LetFunc{Func: local.Func, Body: body}
		}
		return []syntax.Expr{lambda(around.binders, body)}
	}
	return p
}

// startSketchedFold starts a plan if the body is such a call, and each hole is
// an argument of it or the body of one. It reports whether it did.
func (s strategy) startSketchedFold(handicap float64) bool {
	body, ok := s.Func.Body.(*typed.Apply)
	if !ok {
		return false
	}
	callee, ok := body.Fn.(*typed.FuncRef)
	if !ok {
		return false
	}
	subject, ok := foldOf(callee.Func)
	if !ok || subject >= len(body.Args) {
		return false
	}
	passed, ok := body.Args[subject].(*typed.VarRef)
	if !ok {
		return false
	}
	call, ok := s.foldOver(callee.Func, passed.Var, body.Sort)
	if !ok || len(body.Args) != len(call.params) {
		return false
	}
	p := &plan{strategy: s}
	for i, arg := range body.Args {
		var written []*typed.Type
		if fn, ok := arg.(*typed.Lambda); ok {
			written, arg = fn.Func.Params, fn.Func.Body
		}
		if hole, ok := arg.(*typed.Hole); ok {
			around, _ := s.scopeAt(&place{hole: hole})
			p.tasks = append(p.tasks, call.argument(i, hole, around.scope, written))
		}
	}
	p.assemble = func(parts []syntax.Expr) []syntax.Expr {
		for i, t := range p.tasks {
			parts[i] = t.function(parts[i])
		}
		return parts
	}
	if len(p.tasks) == len(s.Func.Holes) {
		s.jobs.add(handicap, p.run)
	}
	return len(p.tasks) == len(s.Func.Holes)
}

// argument returns the task for one argument of the fold. If it is a function,
// its first parameters may be written already; if none is, it may call itself.
func (c foldCall) argument(i int, hole *typed.Hole, scope []variable, written []*typed.Type) *task {
	inner, names := surroundings{scope: slices.Clip(scope)}, c.newNamer()
	for _, v := range scope {
		names.local[v.name] = true
	}
	params, result := point.Flatten(nil, c.params[i])
	for _, param := range params[min(len(written), len(params)):] {
		sort := c.instance.apply(param.Sort)
		name := names.forDeclared(param.Self.Name, sort)
		inner.scope, inner.binders = append(inner.scope, variable{name: name, sort: sort}), append(inner.binders, name)
	}
	var self []component
	if len(params) > 0 && written == nil {
		step := component{name: names.take("step")}
		step.params, step.result = uncurry(c.instance.apply(c.params[i].Sort))
		self = append(self, c.recursion(step, nil, inner.binders))
	}
	t := c.newTask(hole, inner, c.instance.apply(result.Sort), self)
	t.locate = func(outer *point.Input) *site {
		input := c.fold.Argument(outer, i)
		if input == nil {
			return nil
		}
		s := t.siteAt(input, func(v *typed.Var) point.Value {
			if at := slices.IndexFunc(written, func(t *typed.Type) bool { return t.Self == v }); at >= 0 {
				return input.Args[at]
			}
			return outer.Variable(v)
		})
		s.accepts = input.Accepts
		return s
	}
	return t
}

// function returns an argument of a fold with its body: a lambda, or a local
// function if it calls itself.
func (t *task) function(body syntax.Expr) syntax.Expr {
	fn := lambda(t.binders, body)
	if len(t.binders) == 0 || len(t.components) == 0 || t.components[0].template.orders == nil || !mentions(body, t.components[0].name) {
		return fn
	}
	name := t.components[0].name
	return &syntax.LetFunc{Func: &syntax.FuncDecl{Rec: true, Name: syntax.Name{Text: name}, Params: fn.(*syntax.Lambda).Params, Body: body}, Body: ident(name)}
}

func mentions(e syntax.Expr, name string) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		id, ok := n.(*syntax.Ident)
		found = found || ok && id.Text == name
		return !found
	})
	return found
}
