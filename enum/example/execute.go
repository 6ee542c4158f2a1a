package example

import (
	"slices"

	"yilsynth/enum/cover"
	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// A executor searches for a tree that runs the examples right. Whenever one comes
// to a blank, each term, condition and match is tried there in turn.
type executor struct {
	*cover.Task
	job      *engine.Job
	plan     *cover.Plan
	examples []*point.Input
	root     *space.Tree
	blanks   map[*space.Tree]blank
	choices  map[pathKey]*choices

	stopped *space.Tree // the blank at which the last run ended
	at      *space.Env  // and where
	depth   int
}

// A blank is a branch that is not written yet.
type blank struct {
	path   space.Path
	points guard.Set
	guards int // above it
	least  int // no smaller term meets the type here, so only the excess counts
}

// A choices is what can be written under some matches, by size.
type choices struct {
	bank       *space.Bank
	points     guard.Set
	conditions []*space.Term
	terms      map[int][]*space.Term
}

type pathKey struct{ matches, cases uint64 }

// extend fills the blanks in every way whose sizes sum to room. It returns
// false once the search is over.
func (x *executor) extend(room int) bool {
	if !x.job.Tick(len(x.examples)) {
		return false
	}
	x.stopped, x.at = nil, nil
	failed := slices.ContainsFunc(x.examples, func(in *point.Input) bool { return !in.Accepts(x.run(in)) })
	at := x.stopped
	if failed && at == nil {
		return true
	}
	if !failed {
		x.root.Ends(nil, func(end *space.Tree, _ []*space.Match) {
			if _, isBlank := x.blanks[end]; isBlank {
				at = end
			}
		})
	}
	if at == nil {
		x.plan.Trees = []*space.Tree{x.root}
		return room > 0 || slices.ContainsFunc(x.Envs, func(env *space.Env) bool { return !x.root.Satisfies(env) }) || x.plan.Try(x.job)
	}
	b := x.blanks[at]
	delete(x.blanks, at)
	defer func() { *at, x.blanks[at] = space.Tree{}, b }()
	return x.tryTerms(at, b, room) && (!failed || x.tryMatches(at, b, room) && x.tryGuards(at, b, room))
}

func (x *executor) tryTerms(at *space.Tree, b blank, room int) bool {
	here, probes, smallest := x.choicesAt(b), x.EnvsAt(x.Spread(b.points, probes)), 1
	if len(x.blanks) == 0 {
		smallest = room
	}
	reached := x.at
	for size := smallest; size <= min(room-len(x.blanks), x.largest(at, b)); size++ {
		for _, e := range x.termsOf(here, b.least+size) {
			if x.Stats.Candidates++; (reached == nil || mayGive(reached, e, reached.Input.Expected)) && !slices.ContainsFunc(probes, func(env *space.Env) bool { return !env.Satisfies(e) }) {
				if *at = (space.Tree{Term: e}); !x.extend(room - size) {
					return false
				}
			}
			if !x.job.Tick(1) {
				return false
			}
		}
	}
	return true
}

// largest bounds the terms at a blank. A body that is one term has no recursion
// to follow, and a base case is short.
func (x *executor) largest(at *space.Tree, b blank) int {
	switch {
	case at == x.root && b.least == 0:
		return 0
	case len(x.Steps(b.path)) == 0:
		return maxBaseCaseSize
	}
	return maxSize
}

// mayGive reports whether a term can have the expected value, if one is known,
// as far as can be told without running a recursive call.
func mayGive(env *space.Env, e *space.Term, expected point.Value) bool {
	switch {
	case !expected.Defined():
		return true
	case !e.Recursive:
		return env.Evaluate(e, 0).Hash() == expected.Hash()
	case e.Op.Kind != space.ConstructorOp:
		return true
	}
	for i, arg := range e.Args {
		if e.Op.Ctor != expected.Ctor() || !mayGive(env, arg, expected.Field(i)) {
			return false
		}
	}
	return true
}

func (x *executor) tryMatches(at *space.Tree, b blank, room int) bool {
	for _, o := range slices.Concat(x.Variables, b.path.Fields()) {
		if !o.Result.Matchable() || b.guards > 0 {
			continue
		}
		m := x.Match(x.Term(o))
		if slices.Contains(b.path.Matches, m) {
			continue
		}
		var below []blank
		for _, ctor := range o.Result.Data.Ctors {
			path := b.path.Extend(m, ctor)
			below = append(below, blank{path: path, points: x.Where(b.points, path.Admits)})
		}
		if !x.fork(at, space.Tree{Match: m}, below, room-m.Cost()) {
			return false
		}
	}
	return true
}

func (x *executor) tryGuards(at *space.Tree, b blank, room int) bool {
	if b.guards == maxGuards || room < 2 {
		return true
	}
	c := x.Cutting(x.choicesAt(b).conditions, b.points)
	for i, e := range c.Terms {
		yes := b.points.And(c.Atoms[i].Holds)
		below := []blank{{b.path, yes, b.guards + 1, b.least}, {b.path, b.points.Minus(yes), b.guards + 1, b.least}}
		if !x.fork(at, space.Tree{Guard: []space.Literal{{Term: e}}}, below, room+1-e.Size) {
			return false
		}
	}
	return true
}

// fork puts a test at a blank, with new blanks below it, and goes on.
func (x *executor) fork(at *space.Tree, test space.Tree, below []blank, room int) bool {
	for _, b := range below {
		test.Below = append(test.Below, &space.Tree{})
		if !b.points.Empty() {
			x.blanks[test.Below[len(test.Below)-1]] = b
		}
	}
	*at = test
	goOn := room < len(x.blanks) || x.extend(room)
	for _, b := range test.Below {
		delete(x.blanks, b)
	}
	return goOn
}

func (x *executor) choicesAt(b blank) *choices {
	key := pathKey{matches: b.path.Key()}
	for i, ctor := range b.path.Cases {
		key.cases += point.Mix(uint64(b.path.Matches[i].ID), uint64(ctor.Index))
	}
	if known, ok := x.choices[key]; ok {
		return known
	}
	path := b.path
	path.Level = cover.WideLevel
	s := &choices{points: x.Where(x.All(), path.Admits), terms: map[int][]*space.Term{}}
	s.conditions = x.Conditions(x.job, path, s.points)
	s.bank = x.NewBank(path, x.EnvsAt(x.Spread(s.points, cover.BankPoints)), 1, x.job.Tick)
	x.choices[key] = s
	return s
}

func (x *executor) termsOf(s *choices, size int) []*space.Term {
	terms, known := s.terms[size]
	if !known {
		for _, entry := range s.bank.Terms(x.Result.ID, size) {
			terms = append(terms, x.Adopt(entry.Op, entry.Args))
		}
		s.terms[size] = terms
	}
	return terms
}

// run evaluates the tree on an input. The result is undefined if it fails, or
// comes to a blank.
func (x *executor) run(input *point.Input) point.Value {
	if input == nil || x.depth > maxDepth || x.stopped != nil || !x.job.Spend(runWork) {
		return point.Value{}
	}
	x.depth++
	defer func() { x.depth-- }()
	x.Compiler.Poll()
	env := x.EnvAt(input, input.Variable)
	env.Recur = func(args []point.Value) point.Value { return x.run(input.Called(args)) }
	end, _ := x.root.Reach(env)
	if end == nil {
		return point.Value{}
	}
	if end.Term != nil {
		return env.Value(end.Term)
	}
	if _, isBlank := x.blanks[end]; isBlank {
		x.stopped, x.at = end, env
	}
	return point.Value{}
}
