package sygus

import (
	"slices"

	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/grammar"
	"yilsynth/internal/solve/guard"
)

// If a grammar has a conditional at its start, and each instance is about one
// point, no single term need be right everywhere. Small terms that are right at
// some points become the leaves of a tree, and small formulas its tests.

type treeLearner struct {
	meter
	*space
	test   bank.Sort    // the nonterminal of conditions
	demand [][]*program // the instances at each point
	loaded int
	size   int // of the largest leaves and tests in use
}

// learnTree is the strategy of joining small terms by conditionals.
func (g *group) learnTree(stage int) (bool, error) {
	if len(g.funcs) > 1 {
		return false, nil
	}
	l := &treeLearner{meter: meter{group: g, effort: 4 * firstEffort << (2 * stage)}, size: 3 + stage}
	var conditions *grammar.Rule
	start := g.funcs[0].start
	l.space = g.newSpace(g.funcs[0], func(rule *grammar.Rule, p *grammar.Production) bool {
		if start == nil {
			start = rule // the first that is offered
		}
		if rule == start && p.Name == "ite" && p.Args[1] == start && p.Args[2] == start {
			conditions = p.Args[0]
			return true
		}
		// The tree does the work of connectives.
		return rule == conditions && rule != start && slices.Contains([]string{"and", "or", "not"}, p.Name) &&
			!slices.ContainsFunc(p.Args, func(arg *grammar.Rule) bool { return arg != rule })
	})
	if conditions == nil {
		return false, nil
	}
	l.test = bank.Sort(slices.Index(l.rules, conditions))
	defer func(kept int) { g.instances = g.instances[:kept] }(len(g.instances))
	for l.chargeRound() {
		if !l.load() {
			return len(l.points) > guard.MaxPoints && stage < lastStage, nil
		}
		l.restart(l.tick)
		tree := l.learn()
		for ; tree == nil; tree = l.learn() {
			if l.size++; l.Stopped() || l.size > largestEnumerated {
				return l.effort <= 0 && stage < lastStage, nil
			}
		}
		if g.propose(solution{l.f: tree}) != refuted {
			return false, nil
		}
	}
	return stage < lastStage, nil
}

// load takes in the new instances, and reports whether a tree can meet them.
func (l *treeLearner) load() bool {
	for _, in := range l.instances[l.loaded:] {
		calls := l.calls(in.formula)
		if len(calls) != 1 || calls[0] != in.places[0] {
			return false
		}
		if l.addPoint(calls[0]); len(l.points) > len(l.demand) {
			l.demand = append(l.demand, nil)
		}
		point := l.indices[calls[0]]
		l.demand[point] = append(l.demand[point], compile(in.formula, calls))
	}
	l.loaded = len(l.instances)
	return len(l.points) <= guard.MaxPoints
}

// distinct returns, of the terms of a sort up to the current size, the smallest
// for each set of points at which a property holds.
func (l *treeLearner) distinct(sort bank.Sort, holds func(point int, value []word) bool) (terms []*term, sets []guard.Set) {
	seen := map[guard.Set]bool{}
	for size := 1; size <= l.size; size++ {
		for _, t := range l.Terms(sort, size) {
			var set guard.Set
			for point := range t.Values {
				if holds(point, t.Values[point:point+1]) {
					set.Add(point)
				}
			}
			if !seen[set] {
				seen[set], terms, sets = true, append(terms, t), append(sets, set)
			}
		}
	}
	return terms, sets
}

// learn returns a tree that is right at all the points, or nil.
func (l *treeLearner) learn() *grammar.Expr {
	terms, rights := l.distinct(0, func(point int, value []word) bool {
		return !slices.ContainsFunc(l.demand[point], func(p *program) bool { return p.run(value, nil) != yes })
	})
	all := guard.First(len(l.points))
	var covered guard.Set
	for _, right := range rights {
		covered = covered.Or(right)
	}
	if len(terms) == 0 || covered != all {
		return nil
	}
	var problem guard.Problem
	tests, truths := l.distinct(l.test, func(_ int, value []word) bool { return value[0] == yes })
	for i, t := range tests {
		problem.Atoms = append(problem.Atoms, guard.Atom{Holds: truths[i], Cost: t.Size})
	}
	var leaves []*term
	for left := all; !left.Empty(); {
		focus := slices.Collect(left.All())[0]
		cell, best := guard.Cell(problem.Atoms, left, focus), -1
		for i, right := range rights {
			if cell.Within(right) && (best < 0 || right.And(left).Len() > rights[best].And(left).Len()) {
				best = i
			}
		}
		const effortPerAtom = 8
		if l.effort -= effortPerAtom * len(problem.Atoms); best < 0 || !l.tick(1) {
			return nil
		}
		cube, _ := guard.Explain(problem.Atoms, left, rights[best], focus)
		problem.Leaves = append(problem.Leaves, guard.Leaf{Right: rights[best], Cost: terms[best].Size, Guard: cube})
		leaves, left = append(leaves, terms[best]), left.Minus(cube.Select(problem.Atoms, left))
	}
	if leaves == nil {
		return l.derivation(terms[0].Op, terms[0].Args)
	}
	const effortPerLeaf = 2000
	l.effort -= effortPerLeaf * len(leaves)
	return l.write(guard.Learn(&problem, all), leaves, tests)
}

func (l *treeLearner) write(tree *guard.Tree, leaves, tests []*term) *grammar.Expr {
	if tree == nil {
		return nil
	}
	if tree.Kind != guard.If {
		return l.derivation(leaves[tree.Index].Op, leaves[tree.Index].Args)
	}
	literal := tree.Guard[0]
	then, otherwise := l.write(tree.Branches[0], leaves, tests), l.write(tree.Branches[1], leaves, tests)
	if literal.Negated {
		then, otherwise = otherwise, then
	}
	return grammar.Apply("ite", l.derivation(tests[literal.Atom].Op, tests[literal.Atom].Args), then, otherwise)
}
