package enum

import (
	"math"
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// This file fills the holes of a partial program.
//
// A hole is last if no hole is evaluated after it. Whether a value is right
// for such a hole can be told by running the rest of the body, so each last
// hole is a task of its own. The other holes have no such test. For each in
// turn every term is guessed that breaks nothing on the way to the next hole.

// A guess is a term for a hole that is not last.
type guess struct {
	place *place
	task  *task
	term  *term
}

// handicap puts off a condition that recurs. A plain one that decides as much
// reads better, and is quicker to run.
func (g guess) handicap() float64 {
	if g.place.condition && g.term.recursive {
		return 5
	}
	return 0
}

func (s strategy) startSketch(handicap float64, places []*place) {
	var early, last []*place
	for _, p := range places {
		switch {
		case !p.last:
			early = append(early, p)
		case s.Only == nil || s.Only == p.hole:
			last = append(last, p)
		}
	}
	s.jobs.add(handicap, func(j *job) { s.guess(j, nil, early, last) })
}

// guessSites is how many sites tell guesses apart. A condition may hold at few.
const guessSites = 64

// guess enumerates terms for the first of the early holes, and starts a job to
// go on from each. With none left, it searches for the last holes.
func (s strategy) guess(j *job, guesses []guess, early, last []*place) {
	if len(early) == 0 {
		s.planFor(guesses, last).run(j)
		return
	}
	t := s.taskFor(early[0], guesses)
	if !t.start(j) {
		return
	}
	if len(t.sites) == 0 && early[0].deferred {
		t.goBlind(j)
	}
	sample := t.sitesAt(t.spread(t.all(), guessSites))
	b, handicap, rank := t.newBank(view{}, sample, len(sample), j.tick), j.handicap, 0
	defer b.release()
	b.branching = !s.synquid()
	for size, idle := 1, 0; idle < maxIdleSizes && !b.Stopped() && len(sample) > 0; size++ {
		idle++
		s.result.Size = max(s.result.Size, size)
		for _, entry := range b.Terms(t.goalSort.id, size) {
			idle = 0
			s.result.Candidates++
			more := append(slices.Clip(guesses), guess{early[0], t, t.adopt(entry.Op, entry.Args)})
			if t.survives(j, more) {
				rank++
				s.jobs.add(handicap+math.Log2(float64(rank))+more[len(guesses)].handicap(), func(j *job) { s.guess(j, more, early[1:], last) })
			}
		}
	}
}

// survives reports whether the body, with the guesses, goes wrong at no site.
// A condition must also come out both ways, or a branch would be dead.
func (t *task) survives(j *job, guesses []guess) bool {
	newest := guesses[len(guesses)-1]
	if newest.place.condition {
		if holds := t.truthOf(newest.term, t.all()).holds; holds.Empty() || holds == t.all() {
			return false
		}
	}
	return !slices.ContainsFunc(t.sites, func(s *site) bool {
		return !j.tick(callWork) || !s.input.Run(filler(s.input, guesses, nil))
	})
}

// filler evaluates the guesses, and leaves the other holes to rest.
func filler(input *point.Input, guesses []guess, rest point.Filler) point.Filler {
	return func(hole *typed.Hole, scope func(*typed.Var) point.Value) (point.Value, bool) {
		if i := slices.IndexFunc(guesses, func(g guess) bool { return g.place.hole == hole }); i >= 0 {
			return guesses[i].task.siteAt(input, scope).value(guesses[i].term), true
		}
		if rest == nil {
			return point.Value{}, false
		}
		return rest(hole, scope)
	}
}

func (s strategy) planFor(guesses []guess, last []*place) *plan {
	p := &plan{strategy: s}
	for _, place := range last {
		t := s.taskFor(place, guesses)
		t.again = func(rival strategy, handicap float64) {
			s.jobs.add(handicap, func(j *job) { rival.planFor(guesses, last).run(j) })
		}
		p.tasks = append(p.tasks, t)
	}
	p.assemble = func(parts []syntax.Expr) []syntax.Expr {
		fillings := make([]syntax.Expr, len(s.Func.Holes))
		for _, g := range guesses {
			fillings[slices.Index(s.Func.Holes, g.place.hole)] = g.task.write(&branch{term: g.term}, nil)
		}
		for i, place := range last {
			fillings[slices.Index(s.Func.Holes, place.hole)] = lambda(p.tasks[i].binders, parts[i])
		}
		return fillings
	}
	return p
}

// surroundings are what a task knows of the program around its hole.
type surroundings struct {
	scope   []variable
	binders []string // the last of scope, which the filling itself binds
}

// scopeAt returns the variables that a filling can use, and the sort that its
// body must have. A function in tail position is written as a lambda.
func (s strategy) scopeAt(p *place) (c surroundings, goal *typed.Sort) {
	names := s.newNamer()
	for _, v := range p.hole.Scope {
		if v.Name != "" && !slices.Contains(s.Func.PredVars, v) {
			c.scope, names.local[v.Name] = append(c.scope, variable{v.Name, v.Sort, v}), true
		}
	}
	if !p.tail {
		return c, p.hole.Sort
	}
	params, result := point.Flatten(nil, s.Func.Result)
	for _, param := range params {
		name := names.forDeclared(param.Self.Name, param.Sort)
		c.scope, c.binders = append(c.scope, variable{name, param.Sort, param.Self}), append(c.binders, name)
	}
	return c, result.Sort
}

// ownRecursion returns the goal as a component, unless it is a constant or a
// name that the call needs is hidden.
func (s strategy) ownRecursion(c surroundings) []component {
	self := signature(s.Func)
	if s.avoidsRecursion || len(self.params) == 0 || slices.ContainsFunc(c.scope, func(v variable) bool { return v.name == self.name }) {
		return nil
	}
	params, _ := point.Flatten(s.Func.Params, s.Func.Result)
	names := make([]string, len(params))
	for i, param := range params {
		if at := slices.IndexFunc(c.scope, func(v variable) bool { return v.decl == param.Self }); at >= 0 {
			names[i] = c.scope[at].name
		} else if param.Sort.Kind == typed.FuncKind {
			return nil
		}
	}
	return []component{s.recursion(self, s.goal, names)}
}

func (s strategy) taskFor(p *place, guesses []guess) *task {
	c, goal := s.scopeAt(p)
	t := s.newTask(p.hole, c, goal, s.ownRecursion(c))
	for _, arm := range p.arms {
		if subject, pattern := t.variable(arm.subject), t.patternTerm(arm.pattern); subject != nil && pattern != nil {
			t.matched, t.patterns = append(t.matched, subject), append(t.patterns, t.shorthand(pattern))
		}
	}
	t.locate = func(input *point.Input) *site {
		var at *site
		input.Run(filler(input, guesses, func(hole *typed.Hole, scope func(*typed.Var) point.Value) (point.Value, bool) {
			if hole == p.hole {
				at = t.siteAt(input, scope)
			}
			return point.Value{}, false
		}))
		switch {
		case at == nil:
		case p.tail:
			at.accepts, at.final = input.Accepts, !s.spec.examples
		default:
			at.accepts = func(v point.Value) bool {
				return input.Run(filler(input, guesses, func(hole *typed.Hole, _ func(*typed.Var) point.Value) (point.Value, bool) {
					return v, hole == p.hole
				}))
			}
		}
		return at
	}
	return t
}

// variable returns the op for a variable, or nil if it cannot be named.
func (t *task) variable(decl *typed.Var) *op {
	if i := slices.IndexFunc(t.scope, func(v variable) bool { return v.decl == decl }); i >= 0 {
		return t.variables[i]
	}
	return nil
}

// patternTerm returns a pattern as a term, or nil if a part cannot be named.
func (t *task) patternTerm(p *typed.Pattern) *term {
	if p.Ctor == nil {
		if o := t.variable(p.Var); o != nil {
			return t.term(o)
		}
		return nil
	}
	fields := make([]*term, len(p.Args))
	for i, arg := range p.Args {
		if fields[i] = t.patternTerm(arg); fields[i] == nil {
			return nil
		}
	}
	if p.Ctor.Hidden {
		return nil
	}
	return t.construction(p.Ctor, t.sortOf(p.Sort), fields)
}

func (t *task) siteAt(input *point.Input, scope func(*typed.Var) point.Value) *site {
	s := &site{input: input, vars: make([]point.Value, 0, len(t.scope))}
	for _, v := range t.scope[:len(t.scope)-len(t.binders)] {
		s.vars = append(s.vars, scope(v.decl))
	}
	s.vars = append(s.vars, input.Args[len(input.Args)-len(t.binders):]...)
	return s
}

// goBlind gives the task made-up sites, at which every value is right. It is for
// a hole that no run of the body comes to, such as one in a lambda that is only
// passed on. The judge alone can then tell the terms apart.
func (t *task) goBlind(j *job) {
	t.locate = func(input *point.Input) *site {
		s := t.siteAt(input, func(v *typed.Var) point.Value {
			return t.compiler.Sample(input.World, v.Sort, uint64(slices.Index(t.hole.Scope, v)))
		})
		s.accepts = func(point.Value) bool { return true }
		return s
	}
	t.blind, t.drawn = true, 0
	t.start(j)
}
