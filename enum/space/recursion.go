package space

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// NoRecursion is the policy under which the goal does not call itself.
func NoRecursion(*engine.Goal, Rules, Scope) []Component { return nil }

// OwnRecursion offers the goal as a component that passes its function parameters on,
// unless it is a constant or a name that the call needs is hidden.
func OwnRecursion(g *engine.Goal, r Rules, c Scope) []Component {
	self := signature(g.Func)
	if len(self.Params) == 0 || slices.ContainsFunc(c.Vars, func(v Variable) bool { return v.Name == self.Name }) {
		return nil
	}
	params, _ := g.Func.Uncurried()
	names := make([]string, len(params))
	for i, param := range params {
		if at := slices.IndexFunc(c.Vars, func(v Variable) bool { return v.Decl == param.Self }); at >= 0 {
			names[i] = c.Vars[at].Name
		} else if param.Sort.Kind == typed.FuncKind {
			return nil
		}
	}
	return []Component{r.Recursion(self, g.Compiled, names)}
}

// AnyRecursion is OwnRecursion, and also lets a call change the functions that it passes.
func AnyRecursion(g *engine.Goal, r Rules, c Scope) []Component {
	own := OwnRecursion(g, r, c)
	if own == nil || own[0].Template.Passed == nil {
		return own
	}
	self := signature(g.Func)
	self.typeVars = nil
	self.Template.Orders = func(env *Env, args []point.Value) point.Orders {
		return env.Input.Decreases(g.Compiled, args, r.Descent)
	}
	self.Template.apply = func(env *Env, args []point.Value, depth int) point.Value {
		if env.Recur != nil {
			return env.Recur(slices.Clone(args))
		}
		return g.Compiled.Call(env.Input.World, args, depth)
	}
	return append(own, self)
}

// Recursion returns the component by which a grammar's own function is called.
// Any function among its parameters is passed on unchanged, by its name.
func (r Rules) Recursion(c Component, fn *point.Function, names []string) Component {
	params := c.Params
	c.typeVars, c.Params = nil, nil
	for i, param := range params {
		if param.Kind != typed.FuncKind {
			c.Params, c.Template.Own = append(c.Params, param), append(c.Template.Own, names[i])
		} else {
			c.Template.Passed = append(c.Template.Passed, passing{i, names[i]})
		}
	}
	passed := c.Template.Passed
	all := func(env *Env, args []point.Value) []point.Value {
		for _, p := range passed {
			args = slices.Insert(slices.Clip(args), p.Position, env.Input.Args[p.Position])
		}
		return args
	}
	c.Template.Orders = func(env *Env, args []point.Value) point.Orders {
		return env.Input.Decreases(fn, all(env, args), r.Descent)
	}
	if fn != nil && passed == nil {
		c.Template.admits = func(env *Env, prefix []point.Value) bool { return fn.Admits(env.Input.World, prefix) }
	}
	c.Template.apply = func(env *Env, args []point.Value, depth int) point.Value {
		if env.Recur != nil {
			return env.Recur(all(env, args))
		}
		return env.Input.Recur(all(env, args), depth)
	}
	return c
}

// A passing is an argument that every call gives in the same way.
type passing struct {
	Position int
	Name     string
}
