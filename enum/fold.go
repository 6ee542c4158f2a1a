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
	c, goal := s.scopeAt(body)
	goalParams, _ := point.Flatten(s.Func.Params, s.Func.Result)
	for _, f := range funcs {
		subject, ok := foldOf(f)
		if !ok || f == s.Func || f.Hidden || slices.Contains(s.Barred, f) {
			continue
		}
		callee := signature(f)
		for i, param := range goalParams {
			in, fits := newInstance(f.TypeVars).unify(callee.result, goal)
			named := slices.IndexFunc(c.scope, func(v variable) bool { return v.decl == param.Self })
			if fits && named >= 0 && in.match(callee.params[subject], param.Sort) && !slices.Contains(in.by, nil) {
				call := foldCall{s, body.hole, c, f, in, subject, c.scope[named].name, s.goal.Fold(s.compiler.Function(f), in.by, i)}
				s.jobs.add(handicap, func(j *job) { call.plan().run(j) })
			}
		}
	}
}

// A foldCall is a body that passes one of the goal's parameters to a fold.
type foldCall struct {
	strategy
	hole *typed.Hole
	surroundings
	callee   *typed.Func
	instance instance
	subject  int
	passed   string
	fold     *point.Fold
}

func (c foldCall) plan() *plan {
	p := &plan{strategy: c.strategy}
	params, _ := point.Flatten(c.callee.Params, c.callee.Result)
	for i, param := range params {
		if i != c.subject {
			p.tasks = append(p.tasks, c.argument(i, param))
		}
	}
	p.assemble = func(parts []syntax.Expr) []syntax.Expr {
		args := make([]syntax.Expr, len(parts))
		var locals []*syntax.FuncDecl
		for i, t := range p.tasks {
			args[i] = lambda(t.binders, parts[i])
			if fn, ok := args[i].(*syntax.Lambda); ok && len(t.binders) > 0 && mentions(fn, t.components[0].name) {
				name := t.components[0].name
				locals = append(locals, &syntax.FuncDecl{Rec: true, Name: syntax.Name{Text: name}, Params: fn.Params, Body: fn.Body})
				args[i] = ident(name)
			}
		}
		body := apply(ident(c.callee.Name), slices.Insert(args, c.subject, ident(c.passed)))
		for _, local := range locals {
			body = &syntax.LetFunc{Func: local, Body: body}
		}
		return []syntax.Expr{lambda(c.binders, body)}
	}
	return p
}

// argument returns the task for one argument of the fold. A function may call itself.
func (c foldCall) argument(i int, param *typed.Type) *task {
	inner, names := surroundings{scope: slices.Clip(c.scope)}, c.newNamer()
	for _, v := range c.scope {
		names.local[v.name] = true
	}
	params, result := point.Flatten(nil, param)
	for _, param := range params {
		sort := c.instance.apply(param.Sort)
		name := names.forDeclared(param.Self.Name, sort)
		inner.scope, inner.binders = append(inner.scope, variable{name: name, sort: sort}), append(inner.binders, name)
	}
	var self []component
	if len(params) > 0 {
		step := component{name: names.take("step")}
		step.params, step.result = uncurry(c.instance.apply(param.Sort))
		self = append(self, recursion(step, nil))
	}
	t := c.newTask(c.hole, inner, c.instance.apply(result.Sort), self)
	t.locate = func(outer *point.Input) *site {
		input := c.fold.Argument(outer, i)
		if input == nil {
			return nil
		}
		s := &site{input: input, accepts: input.Accepts}
		for _, v := range c.scope {
			s.vars = append(s.vars, outer.Variable(v.decl))
		}
		s.vars = append(s.vars, input.Args...)
		return s
	}
	return t
}

func mentions(e syntax.Expr, name string) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		id, ok := n.(*syntax.Ident)
		found = found || ok && id.Text == name
		return !found
	})
	return found
}
