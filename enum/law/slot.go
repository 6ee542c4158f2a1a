package law

import (
	"slices"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// A slot is a hole of a goal, with the tree that is being written for it. Its points
// only tell terms and conditions apart: the claims judge them.
type slot struct {
	*cover.Task
	root    *space.Tree
	choices map[pathKey]*choices
}

type pathKey struct{ matches, cases uint64 }

// A choices is what can be written under some matches.
type choices struct {
	path       space.Path
	points     guard.Set
	bank       *space.Bank
	terms      map[int][]*space.Term // by size
	conditions []*space.Term
	guarded    bool // whether those are known yet
	scrutinees []*space.Term
}

// newSlot returns nil if the job must stop.
func newSlot(j *engine.Job, policy cover.Policy, g *engine.Goal, h *engine.Hole) *slot {
	// A peer has no body to run, and the examples are among the claims.
	policy.Rules.Functions = slices.DeleteFunc(slices.Clone(policy.Rules.Functions), func(f *typed.Func) bool { return slices.Contains(g.Peers, f) })
	policy.Sampling.Examples = nil
	t := policy.NewTask(space.GrammarAt(g, policy.Rules, h))
	// Any value will do for a hole on the way.
	t.Locate = func(input *point.Input) (at *space.Env) {
		input.Run(func(hole *typed.Hole, scope func(*typed.Var) point.Value) (point.Value, bool) {
			if hole == h.Expr {
				if at = t.EnvAt(input, scope); g.Laws == nil {
					at.Recur = anyResult(g, input)
				}
				return point.Value{}, false
			}
			return g.Compiler.Sample(input.World, hole.Sort, uint64(hole.Start)), true
		})
		return at
	}
	if t.Start(j) && len(t.Envs) == 0 {
		t.Unconstrain(j)
	}
	if j.Stopped() {
		return nil
	}
	return &slot{Task: t, root: &space.Tree{}, choices: map[pathKey]*choices{}}
}

// anyResult answers recursive calls at random. A goal with no laws is run because no result can be invented from its type.
func anyResult(g *engine.Goal, input *point.Input) func([]point.Value) point.Value {
	_, result := g.Func.Uncurried()
	return func(args []point.Value) point.Value {
		return g.Compiler.Sample(input.World, result.Sort, point.MixValues(0, args))
	}
}

// choicesOn returns those of a path. If no point takes the path, the place at which a claim has come to it will do.
func (s *slot) choicesOn(j *engine.Job, path space.Path, reached *space.Env) *choices {
	key := pathKey{matches: path.Key()}
	for i, ctor := range path.Cases {
		key.cases += point.Mix(uint64(path.Matches[i].ID), uint64(ctor.Index))
	}
	if known, ok := s.choices[key]; ok {
		return known
	}
	path.Level = cover.WideLevel
	c := &choices{path: path, points: s.taking(path, s.All()), terms: map[int][]*space.Term{}}
	sample := s.EnvsAt(s.Spread(c.points, 2*cover.BankPoints))
	if len(sample) == 0 && reached != nil {
		sample = []*space.Env{{Input: reached.Input, Vars: reached.Vars}}
	}
	c.bank = s.NewBank(path, sample, 0, j.Tick)
	c.scrutinees = s.scrutinees(c)
	s.choices[key] = c
	return c
}

// taking returns the points that take a path.
func (s *slot) taking(path space.Path, points guard.Set) guard.Set {
	return s.Where(points, func(env *space.Env) bool { return path.Admits(env) && path.Opens(env) })
}

// scrutinees returns what may be matched next: a variable, or a call on variables whose
// result is not recursive data.
func (s *slot) scrutinees(c *choices) (terms []*space.Term) {
	for _, o := range slices.Concat(s.Variables, c.path.Fields()) {
		if o.Result.Matchable() && !slices.Contains(s.Matched, o) {
			terms = append(terms, s.Term(o))
		}
	}
	for _, sort := range s.Scrutinable {
		for size := 2; size <= maxScrutinee && sort.Matchable() && !sort.IsRecursive(); size++ {
			for _, e := range s.termsOf(c, sort, size) {
				if e.Op.Kind == space.CallOp && e.HasVariable() && !slices.ContainsFunc(e.Args, func(arg *space.Term) bool { return arg.Size > 1 && !e.Recursive }) {
					terms = append(terms, e)
				}
			}
		}
	}
	return slices.DeleteFunc(terms, func(e *space.Term) bool { return slices.Contains(c.path.Matches, s.Match(e)) })
}

// termsOf returns the terms of a sort and size that have a value at some point.
func (s *slot) termsOf(c *choices, sort *space.Sort, size int) (terms []*space.Term) {
	for _, entry := range c.bank.Terms(sort.ID, size) {
		if len(entry.Values) == 0 || slices.ContainsFunc(entry.Values, point.Value.Defined) {
			terms = append(terms, s.Adopt(entry.Op, entry.Args))
		}
	}
	return terms
}

// answers returns the terms of a size that can end a branch.
func (s *slot) answers(c *choices, size int) []*space.Term {
	terms, known := c.terms[size]
	if !known {
		terms = s.termsOf(c, s.Result, size)
		c.terms[size] = terms
	}
	return terms
}

// guards returns the conditions of a path.
func (s *slot) guards(j *engine.Job, c *choices) []*space.Term {
	if !c.guarded {
		c.conditions, c.guarded = s.Conditions(j, c.path, c.points), true
	}
	return c.conditions
}
