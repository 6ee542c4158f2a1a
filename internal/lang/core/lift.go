package core

import (
	"strconv"

	"yilsynth/internal/lang/typed"
)

// lift moves a lambda or a local function to the top level, and returns the
// value that stands in its place: the new function applied to what it captures.
func (l *lowerer) lift(source *typed.Func) *Call {
	name := source.Name
	if name == "" {
		l.lambdas++
		name = "λ" + strconv.Itoa(l.lambdas)
	}
	f := &Func{Name: l.owner + "." + name, Params: l.captured(source), Source: source}
	closure := &Call{Span: source.Span, Func: f}
	for _, v := range f.Params {
		closure.Args = append(closure.Args, &Var{source.Span, v})
	}
	if source.Self != nil {
		l.program.locals[source.Self] = closure
	}
	l.define(f)
	return closure
}

// captured returns the free variables of f, in the order of their first use.
// A local function that f mentions stands for what that one captures.
func (l *lowerer) captured(f *typed.Func) []*typed.Var {
	var free []*typed.Var
	seen := map[*typed.Var]bool{}
	use := func(v *typed.Var) {
		if !seen[v] {
			seen[v] = true
			free = append(free, v)
		}
	}
	bindFunc(f, seen)
	typed.Walk(f.Body, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.VarRef:
			if local, ok := l.program.locals[e.Var]; !ok {
				use(e.Var)
			} else {
				for _, arg := range local.Args {
					use(arg.(*Var).Var)
				}
			}
		case *typed.Let:
			seen[e.Var] = true
		case *typed.LetFunc:
			bindFunc(e.Func, seen)
		case *typed.Lambda:
			bindFunc(e.Func, seen)
		case *typed.Shift:
			seen[e.K] = true
		case *typed.Match:
			for _, arm := range e.Arms {
				bindPattern(arm.Pattern, seen)
			}
		}
		return true
	})
	return free
}

func bindFunc(f *typed.Func, bound map[*typed.Var]bool) {
	bound[f.Self] = true
	for _, param := range f.Params {
		bindParam(param, bound)
	}
}

func bindParam(t *typed.Type, bound map[*typed.Var]bool) {
	bound[t.Self] = true
	if t.Sort.IsTuple() {
		for _, part := range t.Args {
			bindParam(part, bound)
		}
	}
}

func bindPattern(p *typed.Pattern, bound map[*typed.Var]bool) {
	bound[p.Var] = true
	for _, arg := range p.Args {
		bindPattern(arg, bound)
	}
}
