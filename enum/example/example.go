// Package example finds functions whose examples say more than their types.
//
// What a recursive call gives on an example is known only by running the whole
// function. Three strategies get around that: ByType leaves the examples to the
// judge, ByFitting does without recursion, and ByExecution writes the function
// while it runs.
package example

import (
	"cmp"
	"slices"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

const (
	maxSize         = 24  // of a program; the search is exponential, and gets no further in a minute
	maxBaseCaseSize = 4   // a base case is short
	maxDepth        = 200 // of the recursion; examples are small
	maxGuards       = 2   // on one path; more would fit any few examples
	points          = 32  // the points need only keep terms to the type
	probes          = 3   // those at which a term is tested before the examples are run, which is dearer
	runWork         = 5   // for each call that is run
	repairHandicap  = -1  // a tree that meets the type is likelier than a new one
)

func suits(g *engine.Goal) bool { return g.Body() != nil && len(g.Examples) > 0 }

// ByType covers random points alone. If the result fails an example, it is repaired.
type ByType struct{ cover.Policy }

// Name implements [engine.Strategy].
func (ByType) Name() string { return "examples by type" }

// Start implements [engine.Strategy].
func (s ByType) Start(g *engine.Goal, b engine.Budget) {
	if suits(g) {
		s.Sampling.Examples, s.Repair = nil, startRepair
		s.Fill(g, b)
	}
}

// ByFitting covers the examples as points, which pin down a program that does not recur.
type ByFitting struct{ cover.Policy }

// Name implements [engine.Strategy].
func (ByFitting) Name() string { return "examples by fitting" }

// Start implements [engine.Strategy].
func (s ByFitting) Start(g *engine.Goal, b engine.Budget) {
	if suits(g) {
		s.Rules.SelfCall, s.Confidence = space.NoRecursion, engine.Tentative
		s.Fill(g, b)
	}
}

// ByExecution runs the examples on a program with blanks, and fills each blank that
// one comes to. The points still see to it that a term meets the type.
type ByExecution struct{ cover.Policy }

// Name implements [engine.Strategy].
func (ByExecution) Name() string { return "examples by execution" }

// Start implements [engine.Strategy].
func (s ByExecution) Start(g *engine.Goal, b engine.Budget) {
	if suits(g) {
		b.Go(s.Handicap, func(j *engine.Job) { s.search(g, j) })
	}
}

func newExecutor(p *cover.Plan, j *engine.Job) *executor {
	x := &executor{Task: p.Tasks[0], job: j, plan: p, root: &space.Tree{}, blanks: map[*space.Tree]blank{}, choices: map[pathKey]*choices{}}
	x.examples = slices.Clone(p.Examples)
	slices.SortStableFunc(x.examples, func(a, b *point.Input) int { return cmp.Compare(a.Size(), b.Size()) })
	return x
}

func (s ByExecution) search(g *engine.Goal, j *engine.Job) {
	x := newExecutor(s.PlanFor(g, nil, g.Holes), j)
	if !x.Draw(j, cover.FirstDraws, func(env *space.Env) bool { return x.Add(env) && len(x.Envs) < points }) || len(x.Envs) == 0 {
		return
	}
	x.blanks[x.root] = blank{points: x.All()}
	for size := 1; size <= maxSize && g.Improves(size); size++ {
		if !x.extend(size) {
			return
		}
	}
	g.Settle()
}

// startRepair keeps the tests of a tree that meets the type but fails an
// example, and starts a job that writes its ends again.
func startRepair(j *engine.Job, p *cover.Plan) {
	tree, q := p.Trees[0], &cover.Plan{Goal: p.Goal, Policy: p.Policy, Tasks: p.Tasks, Assemble: p.Assemble}
	q.Policy.Repair = nil
	j.Go(j.Handicap+repairHandicap, func(j *engine.Job) {
		x := newExecutor(q, j)
		x.blankOut(x.root, tree, space.Path{}, x.All())
		for size := len(x.blanks); size <= maxSize && x.extend(size); size++ {
		}
	})
}

func (x *executor) blankOut(at, model *space.Tree, path space.Path, points guard.Set) {
	*at = space.Tree{Guard: model.Guard, Match: model.Match}
	if model.Term != nil && !points.Empty() {
		x.blanks[at] = blank{path: path, points: points, least: model.Term.Size - 1}
	}
	for i, below := range model.Below {
		at.Below = append(at.Below, &space.Tree{})
		inner, reaching := x.descend(model, i, path, points)
		x.blankOut(at.Below[i], below, inner, reaching)
	}
}

// descend returns the path of a tree's i-th branch, and which of the points go there.
func (x *executor) descend(b *space.Tree, i int, path space.Path, points guard.Set) (space.Path, guard.Set) {
	if b.Match != nil {
		path = path.Extend(b.Match, b.Match.Scrutinee.Op.Result.Data.Ctors[i])
	}
	return path, x.Reaching(b, b.Below[i], points)
}
