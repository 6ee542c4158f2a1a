package guard_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/solve/guard"
)

const points = 200

func where(test func(point int) bool) (s guard.Set) {
	for point := range points {
		if test(point) {
			s.Add(point)
		}
	}
	return s
}

// bits has an atom for each of a point's low bits.
func bits(n int) (atoms []guard.Atom) {
	for bit := range n {
		atoms = append(atoms, guard.Atom{Holds: where(func(p int) bool { return p>>bit&1 == 1 }), Cost: 3, Negatable: true})
	}
	return atoms
}

func TestExplainFindsTheWeakestGuard(t *testing.T) {
	good := where(func(p int) bool { return p&5 == 1 || p == 4 })
	got, ok := guard.Explain(bits(6), guard.First(points), good, 9)
	slices.SortFunc(got, func(a, b guard.Literal) int { return a.Atom - b.Atom })
	if want := (guard.Guard{{Atom: 0}, {Atom: 2, Negated: true}}); !ok || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestExplainFailsOnAMixedCell(t *testing.T) {
	if got, ok := guard.Explain(bits(2), guard.First(points), where(func(p int) bool { return p < 100 }), 0); ok {
		t.Errorf("got %v, but no atom tells 0 from 100", got)
	}
}

func TestLearnOpensAMatchBeforeItsFieldsAreTested(t *testing.T) {
	low := where(func(p int) bool { return p < 50 })
	high := guard.First(points).Minus(low)
	odd := guard.Atom{Holds: bits(1)[0].Holds.And(high), Fails: low, Cost: 3, Needs: 1}
	tree := guard.Learn(&guard.Problem{
		Atoms:  []guard.Atom{odd},
		Splits: []guard.Split{{Cases: []guard.Set{low, high, {}}, Cost: 3}},
		Leaves: []guard.Leaf{
			{Right: odd.Holds, Cost: 1, Guard: guard.Guard{{}}, Under: 1},
			{Right: guard.First(points).Minus(odd.Holds), Cost: 1},
		},
	}, guard.First(points))
	var kinds []guard.Kind
	for _, branch := range tree.Branches {
		kinds = append(kinds, branch.Kind)
	}
	if want := []guard.Kind{guard.Answer, guard.If, guard.Dead}; tree.Kind != guard.Match || !slices.Equal(kinds, want) {
		t.Errorf("the root is %v over %v, want a match over %v", tree.Kind, kinds, want)
	}
}

// Whatever function of the atoms says which leaf is right, the tree obeys it.
func TestLearnSendsEachPointToARightLeaf(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table := rapid.SliceOfN(rapid.IntRange(0, 3), 16, 16).Draw(t, "table")
		p := &guard.Problem{Atoms: bits(4), Conjunctions: rapid.Bool().Draw(t, "conjunctions")}
		for left := guard.First(points); !left.Empty(); {
			focus := slices.Collect(left.All())[0]
			right := where(func(point int) bool { return table[point%16] == table[focus%16] })
			g, ok := guard.Explain(p.Atoms, left, right, focus)
			if !ok {
				t.Fatalf("no guard at %d", focus)
			}
			p.Leaves, left = append(p.Leaves, guard.Leaf{Right: right, Cost: 1, Guard: g}), left.Minus(g.Select(p.Atoms, left))
		}
		tree := guard.Learn(p, guard.First(points))
		for point := range points {
			at := tree
			for at.Kind == guard.If {
				side := 1
				if at.Guard.Select(p.Atoms, guard.First(points)).Has(point) {
					side = 0
				}
				at = at.Branches[side]
			}
			if at.Kind != guard.Answer || !p.Leaves[at.Index].Right.Has(point) {
				t.Fatalf("point %d comes to %+v", point, at)
			}
		}
	})
}
