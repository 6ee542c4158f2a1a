// Package fold writes a call of a fold, with each argument as a task of its own.
//
// A fold is a function whose result satisfies an invariant of the caller's
// choice, provided that a function argument preserves it:
//
//	foldr [p: List a -> b -> bool] (step: …) (seed: b | p Nil seed) (xs: List a): (r: b | p xs r)
//
// No small term for step is right without the right p, so such a call is built
// from the top. The invariant is the goal itself, as a predicate on the result
// and on the parameter that is passed for xs. That fixes the type of each other
// argument, and makes it a task of its own.
package fold

import (
	"slices"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// Handicap lets plain recursion go first, unless the hole asks for the fold.
const Handicap = 1

// Strategy tries each fold, over each parameter that fits it, as a whole body.
type Strategy struct{ cover.Policy }

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "fold" }

// Start implements [engine.Strategy].
func (s Strategy) Start(g *engine.Goal, b engine.Budget) {
	body, funcs, handicap := g.Body(), s.Rules.Functions, s.Handicap
	if body == nil {
		return
	}
	if body.Expr.Using != nil {
		funcs, handicap = body.Expr.Using.Funcs, handicap-Handicap
	} else {
		handicap += Handicap
	}
	around, result := space.ScopeAt(g, body)
	for _, f := range funcs {
		for _, v := range around.Vars {
			if c, ok := foldOver(g, s.Policy, f, v.Decl, result); ok && !f.Hidden && !slices.Contains(g.Barred, f) {
				b.Go(handicap, func(j *engine.Job) { c.wholeBody(body.Expr, around, v.Name).Run(j) })
			}
		}
	}
}

// A call is a body that passes one of the goal's parameters to a fold.
type call struct {
	goal     *engine.Goal
	policy   cover.Policy
	callee   *typed.Func
	params   []*typed.Type
	instance space.Instance
	folded   int
	fold     *point.Fold
}

func foldOver(g *engine.Goal, p cover.Policy, f *typed.Func, passed *typed.Var, wanted *typed.Sort) (call, bool) {
	own, _ := g.Func.Uncurried()
	index := slices.IndexFunc(own, func(t *typed.Type) bool { return t.Self == passed })
	folded, ok := space.FoldOf(f)
	if !ok || f == g.Func || index < 0 {
		return call{}, false
	}
	params, result := f.Uncurried()
	in, ok := space.NewInstance(f.TypeVars).Unify(result.Sort, wanted)
	if !ok || !in.Match(params[folded].Sort, passed.Sort) || slices.Contains(in.By, nil) {
		return call{}, false
	}
	return call{g, p, f, params, in, folded, g.Compiled.Fold(g.Compiler.Function(f), in.By, index)}, true
}

// wholeBody returns the plan that writes the call and all its arguments.
func (c call) wholeBody(hole *typed.Hole, around space.Scope, passed string) *cover.Plan {
	p := &cover.Plan{Goal: c.goal, Policy: c.policy}
	for i := range c.params {
		if i != c.folded {
			p.Tasks = append(p.Tasks, c.argument(i, hole, around.Vars, nil))
		}
	}
	p.Assemble = func(parts []syntax.Expr) []syntax.Expr {
		args := make([]syntax.Expr, len(parts))
		var locals []*syntax.LetFunc
		for i, t := range p.Tasks {
			args[i] = asFunction(t, parts[i])
			if local, ok := args[i].(*syntax.LetFunc); ok {
				locals, args[i] = append(locals, local), local.Body
			}
		}
		body := syntax.NewApply(syntax.NewIdent(c.callee.Name), slices.Insert(args, c.folded, syntax.NewIdent(passed))...)
		for _, local := range locals {
			body = &syntax.LetFunc{Func: local.Func, Body: body}
		}
		return []syntax.Expr{write.Lambda(around.Binders, body)}
	}
	return p
}

// StartSketched starts a plan if the body is a call of a fold, and each hole is
// an argument of it or the body of one. It reports whether it did.
func StartSketched(g *engine.Goal, b engine.Budget, policy cover.Policy) bool {
	body, ok := g.Func.Body.(*typed.Apply)
	if !ok {
		return false
	}
	callee, ok := body.Fn.(*typed.FuncRef)
	if !ok {
		return false
	}
	folded, ok := space.FoldOf(callee.Func)
	if !ok || folded >= len(body.Args) {
		return false
	}
	passed, ok := body.Args[folded].(*typed.VarRef)
	if !ok {
		return false
	}
	c, ok := foldOver(g, policy, callee.Func, passed.Var, body.Sort)
	if !ok || len(body.Args) != len(c.params) {
		return false
	}
	p := &cover.Plan{Goal: g, Policy: policy}
	for i, arg := range body.Args {
		var written []*typed.Type
		if fn, ok := arg.(*typed.Lambda); ok {
			written, arg = fn.Func.Params, fn.Func.Body
		}
		if hole, ok := arg.(*typed.Hole); ok {
			around, _ := space.ScopeAt(g, &engine.Hole{Expr: hole})
			p.Tasks = append(p.Tasks, c.argument(i, hole, around.Vars, written))
		}
	}
	p.Assemble = func(parts []syntax.Expr) []syntax.Expr {
		for i, t := range p.Tasks {
			parts[i] = asFunction(t, parts[i])
		}
		return parts
	}
	if len(p.Tasks) == len(g.Func.Holes) {
		b.Go(policy.Handicap, p.Run)
	}
	return len(p.Tasks) == len(g.Func.Holes)
}

// argument returns the task for one argument of the fold. If it is a function,
// its first parameters may be written already; if none is, it may call itself.
func (c call) argument(i int, hole *typed.Hole, scope []space.Variable, written []*typed.Type) *cover.Task {
	inner, names := space.Scope{Vars: slices.Clip(scope)}, space.NewNamer(c.goal, scope)
	params, result := c.params[i].Uncurried()
	for _, param := range params[min(len(written), len(params)):] {
		sort := c.instance.Apply(param.Sort)
		name := names.ForDeclared(param.Self.Name, sort)
		inner.Vars, inner.Binders = append(inner.Vars, space.Variable{Name: name, Sort: sort}), append(inner.Binders, name)
	}
	var self []space.Component
	if len(params) > 0 && written == nil {
		step := space.Component{Name: names.Take("step")}
		step.Params, step.Result = space.Uncurry(c.instance.Apply(c.params[i].Sort))
		self = append(self, c.policy.Rules.Recursion(step, nil, inner.Binders))
	}
	t := c.policy.NewTask(space.NewGrammar(c.goal, c.policy.Rules, hole, inner, c.instance.Apply(result.Sort), self))
	t.Locate = func(outer *point.Input) *space.Env {
		input := c.fold.Argument(outer, i)
		if input == nil {
			return nil
		}
		env := t.EnvAt(input, func(v *typed.Var) point.Value {
			if at := slices.IndexFunc(written, func(t *typed.Type) bool { return t.Self == v }); at >= 0 {
				return input.Args[at]
			}
			return outer.Variable(v)
		})
		env.Accepts = input.Accepts
		return env
	}
	return t
}

// asFunction returns an argument of a fold with its body: a lambda, or a local
// function if it calls itself.
func asFunction(t *cover.Task, body syntax.Expr) syntax.Expr {
	fn := write.Lambda(t.Binders, body)
	if len(t.Binders) == 0 || len(t.Components) == 0 || t.Components[0].Template.Orders == nil || !syntax.Mentions(body, t.Components[0].Name) {
		return fn
	}
	name := t.Components[0].Name
	return &syntax.LetFunc{Func: &syntax.FuncDecl{Rec: true, Name: syntax.Name{Text: name}, Params: fn.(*syntax.Lambda).Params, Body: body}, Body: syntax.NewIdent(name)}
}
