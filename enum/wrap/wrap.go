// Package wrap writes a function inside a constructor, as in `State (\s. ...)`.
//
// A lambda in a term has no match in it. But where the goal's result is nothing more than a
// function in a wrapper, the lambda's body can be a task of its own, with all of case analysis.
package wrap

import (
	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/enum/write"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// handicap lets an answer go first that matches outside the lambda, and so only once.
const handicap = 3

// Strategy suits a whole body whose datatype has one constructor, with a function for its one field.
type Strategy struct{ cover.Policy }

// Name implements [engine.Strategy].
func (Strategy) Name() string { return "wrapped function" }

// Start implements [engine.Strategy].
func (s Strategy) Start(g *engine.Goal, b engine.Budget) {
	if g.Body() == nil {
		return
	}
	around, result := space.ScopeAt(g, g.Body())
	if result.Kind != typed.DataKind || len(result.Data.Ctors) != 1 {
		return
	}
	if ctor := result.Data.Ctors[0]; !ctor.Hidden && len(ctor.Fields) == 1 && ctor.Fields[0].Sort.Kind == typed.FuncKind {
		b.Go(s.Handicap+handicap, func(j *engine.Job) { s.plan(g, around, result).Run(j) })
	}
}

func (s Strategy) plan(g *engine.Goal, around space.Scope, wrapper *typed.Sort) *cover.Plan {
	ctor, inner, names := wrapper.Data.Ctors[0], space.Scope{Vars: around.Vars}, space.NewNamer(g, around.Vars)
	declared, _ := ctor.Fields[0].Uncurried()
	result := ctor.FieldSorts(wrapper)[0]
	var params []string
	for _, param := range declared {
		name := names.ForDeclared(param.Self.Name, result.Args[0])
		inner.Vars, params = append(inner.Vars, space.Variable{Name: name, Sort: result.Args[0]}), append(params, name)
		result = result.Args[1]
	}
	t := s.NewTask(space.NewGrammar(g, s.Rules, g.Body().Expr, inner, result, s.Rules.SelfCall(g, s.Rules, around)))
	t.Locate = func(outer *point.Input) *space.Env {
		call := outer.Wrapped()
		if call == nil {
			return nil
		}
		env := &space.Env{Input: outer, Accepts: call.Accepts}
		for _, v := range around.Vars {
			env.Vars = append(env.Vars, outer.Variable(v.Decl))
		}
		env.Vars = append(env.Vars, call.Args...)
		return env
	}
	return &cover.Plan{Goal: g, Policy: s.Policy, Tasks: []*cover.Task{t}, Assemble: func(parts []syntax.Expr) []syntax.Expr {
		return []syntax.Expr{write.Lambda(around.Binders, write.Construct(ctor, []syntax.Expr{write.Lambda(params, parts[0])}))}
	}}
}
