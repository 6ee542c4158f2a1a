package infer

import (
	"context"
	"slices"

	"yilsynth/internal/lang/typed"
)

// Late holds the reflections that have been made after a program was read, of functions that no formula of it reaches.
type Late map[*typed.Func]*typed.Decl

// Reflect makes those that f lacks, and all that it calls, and leaves p as it is. Each is read from the
// function's own text in the function's own scope. It returns the functions that have such a reflection
// among f and those; or nil, if one has a hole or an error, or if a formula could not call it.
func (late Late) Reflect(p *typed.Program, f *typed.Func) []*typed.Func {
	reached := typed.Reachable([]*typed.Func{f})
	if slices.ContainsFunc(reached, func(g *typed.Func) bool { return objectionTo(g) != "" || g.Body == nil || len(g.Holes) > 0 }) {
		return nil
	}
	// The prelude has a few names that are measures too.
	reached = slices.DeleteFunc(reached, func(g *typed.Func) bool { return g.Measure != nil || g.Decl.Home.Measures[g.Name] != nil })
	var made []*typed.Decl
	for _, g := range reached {
		if late[g] == nil {
			late[g] = newReflection(g.Decl)
			made = append(made, late[g])
		}
	}
	if len(made) > 0 && !late.inferrer(p).lateMeasures(made...) {
		for _, d := range made {
			delete(late, d.Measure.Reflects)
		}
		return nil
	}
	return reached
}

func (late Late) inferrer(p *typed.Program) *inferrer {
	c := newInferrer(context.Background(), &typed.Program{File: p.File, Datas: p.Datas, Total: p.Total || len(late) > 0})
	c.late = late
	return c
}

// lateMeasures infers some measures that no other mentions, and reports whether they are free of errors.
func (c *inferrer) lateMeasures(decls ...*typed.Decl) bool {
	u := &unit{}
	c.enableControl(false)
	c.sortsOnly = true
	for _, d := range decls {
		c.units[d] = u
		c.measureSorts(d)
	}
	c.sortsOnly = false
	for _, d := range decls {
		c.measureBody(c.measures[d.Measure])
	}
	if c.settle(decls[0].Span); !u.failed {
		c.measureGroups(decls)
		c.finishReflections(decls)
	}
	clear(c.units)
	clear(c.measures)
	return !u.failed
}
