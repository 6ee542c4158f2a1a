package cover

import (
	"cmp"
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// A Task is the search for one expression, and the points that it must be right at.
type Task struct {
	*space.Grammar
	policy Policy

	// Locate returns the environment that an input leads to, or nil if it leads elsewhere.
	Locate func(*point.Input) *space.Env

	Envs          []*space.Env
	unconstrained bool // see Unconstrain
	drawn         int  // how many of the goal's inputs have been looked at
	leaves        []*leaf
	barred        map[*space.Term][][]*space.Match // the matches under which a term could not be proved
	doubt         float64                          // grows each time a tree is refuted

	// replan, if set, makes the task's plan afresh under another policy.
	replan    func(Policy) *Plan
	restarted [causes]bool
}

// NewTask returns a task with no points yet. The caller sets Locate.
func (p Policy) NewTask(terms *space.Grammar) *Task {
	terms.Orders = p.orders
	return &Task{Grammar: terms, policy: p, barred: map[*space.Term][][]*space.Match{}}
}

// Start gives the task its first points.
func (t *Task) Start(j *engine.Job) bool {
	examples := t.policy.Sampling.Examples
	for _, example := range examples[:min(len(examples), guard.MaxPoints/2)] {
		t.Add(t.Locate(example))
	}
	wanted, limit := len(t.Envs)+firstPoints, j.Work()+firstWork
	return t.Draw(j, FirstDraws, func(env *space.Env) bool {
		return t.Add(env) && len(t.Envs) < wanted && (j.Work() < limit || len(t.Envs) < firstPoints/4)
	})
}

// Add takes in a point, if there is one, and reports whether there is room for more.
func (t *Task) Add(env *space.Env) bool {
	if env != nil && len(t.Envs) < guard.MaxPoints {
		if env.Size = env.Input.Size(); env.Input.IsExample() {
			env.Size += exampleSize
		}
		t.Envs = append(t.Envs, env)
	}
	return len(t.Envs) < guard.MaxPoints
}

// Draw offers new points to visit, until it returns false or count inputs are
// used up. It returns false if the job must stop.
func (t *Task) Draw(j *engine.Job, count int, visit func(*space.Env) bool) bool {
	for ; count > 0 && j.Tick(drawWork); count-- {
		t.drawn++
		input := t.Input(t.drawn - 1)
		if depth := t.policy.Sampling.opaqueBelow; depth > 0 && t.drawn%2 == 0 {
			input = t.Compiled.Invent(uint64(t.drawn), depth)
		}
		if input != nil {
			if env := t.Locate(input); env != nil && !visit(env) {
				break
			}
		}
	}
	return !j.Stopped()
}

// All returns the set of the task's points.
func (t *Task) All() guard.Set { return guard.First(len(t.Envs)) }

// Where returns the points that pass a test.
func (t *Task) Where(points guard.Set, test func(*space.Env) bool) guard.Set {
	var passed guard.Set
	for i := range points.All() {
		if t.Compiler.Poll(); test(t.Envs[i]) {
			passed.Add(i)
		}
	}
	return passed
}

// bySize lists points, the largest first.
func (t *Task) bySize(points guard.Set) []int {
	return slices.SortedStableFunc(points.All(), func(a, b int) int { return cmp.Compare(t.Envs[b].Size, t.Envs[a].Size) })
}

// Spread picks at most count points, from the largest evenly down to the smallest.
func (t *Task) Spread(points guard.Set, count int) []int {
	order := t.bySize(points)
	picked := make([]int, min(count, len(order)))
	for i := range picked {
		picked[i] = order[i*(len(order)-1)/max(1, len(picked)-1)]
	}
	return picked
}

// EnvsAt returns the environments of some points.
func (t *Task) EnvsAt(points []int) []*space.Env {
	return xslices.Map(points, func(at int) *space.Env { return t.Envs[at] })
}

// TruthOf evaluates a boolean term at the points.
func (t *Task) TruthOf(e *space.Term, points guard.Set) space.Truth {
	t.Compiler.Poll()
	for i := range points.Minus(e.Truth.Known).All() {
		switch v := t.Envs[i].Evaluate(e, 0); {
		case !v.Defined() && !v.Impossible():
			e.Truth.Fails.Add(i)
		case v.Defined() && v.True():
			e.Truth.Holds.Add(i)
		}
	}
	e.Truth.Known = e.Truth.Known.Or(points)
	return e.Truth
}

// Unconstrain gives the task made-up points, at which every value is right. It is for
// a hole that no run of the body comes to, such as one in a lambda that is only
// passed on. The judge alone can then tell the terms apart.
func (t *Task) Unconstrain(j *engine.Job) {
	t.Locate = func(input *point.Input) *space.Env {
		env := t.EnvAt(input, func(v *typed.Var) point.Value {
			return t.Compiler.Sample(input.World, v.Sort, uint64(slices.Index(t.Hole.Scope, v)))
		})
		env.Accepts = func(point.Value) bool { return true }
		return env
	}
	t.unconstrained, t.drawn = true, 0
	t.Start(j)
}
