package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/guard"
)

// What a legible guard pays, beyond its size, for what its reader must work out.
const (
	foreignCost  = 3 // a comparison that the spec does not make
	choiceCost   = 6 // one with a conditional in it
	literalCost  = 2 // each part that it is pieced together from
	negationCost = 1
)

// gatherAtoms lists each comparison once, as the spec spells it if it does.
func (br *brancher) gatherAtoms(p part) {
	seen, extra := map[*logic.Term]bool{}, 0
	add := func(test, normal, negated *logic.Term, cost int) {
		if !seen[normal] && !normal.IsValue() {
			if extra > 0 && slices.ContainsFunc(logic.Subterms(test), func(t *logic.Term) bool { return t.Op == logic.OpIte }) {
				cost += choiceCost
			}
			seen[normal], seen[negated] = true, true
			br.tests = append(br.tests, test)
			br.atoms = append(br.atoms, guard.Atom{Cost: cost + extra, Negatable: true})
		}
	}
	var equations []*logic.Term
	consider := func(t *logic.Term) {
		// A test that divides by a variable may not be moved ahead of what guards it.
		if t.Sort != logic.Bool || br.hasOutput(t) || t.Op == logic.OpNot || slices.ContainsFunc(logic.Subterms(t), (*logic.Term).MayDivideByZero) {
			return
		}
		slack, isInequality := br.Slack(t)
		switch gap, isEquation := br.Gap(t); {
		case isInequality:
			add(t, br.NonNegative(slack), br.NonNegative(slack.Negated().Offset(-1)), br.Size(t))
		case isEquation:
			// Half of an equation that the spec states, such as m >= 4 for m = 4, would puzzle a reader.
			if !br.spec.Legible || extra > 0 && !seen[br.Zero(gap)] && !slices.ContainsFunc(t.Args, br.isSymbol) {
				equations = append(equations, t)
			}
			add(t, br.Zero(gap), t, br.Size(t))
		case t.IsVar():
			add(t, t, t, 1)
		case br.spec.Legible && extra == 0:
			add(t, t, t, br.Size(t)*3/4)
		}
	}
	for _, t := range br.ownConditions(p) {
		consider(t)
	}
	if br.own = len(br.atoms); br.spec.Legible {
		extra = foreignCost
	}
	formulas := []*logic.Term{br.Simplify(p.post)}
	for _, l := range br.leaves {
		formulas = append(formulas, l.right)
	}
	for _, t := range logic.Subterms(formulas...) {
		consider(t)
	}
	for _, t := range br.thresholds(p) {
		consider(t)
	}
	for _, t := range equations {
		for _, half := range []*logic.Term{br.b.Le(t.Args[0], t.Args[1]), br.b.Ge(t.Args[0], t.Args[1])} {
			slack, _ := br.Slack(half)
			add(half, br.NonNegative(slack), br.NonNegative(slack.Negated().Offset(-1)), br.Size(t)+1)
		}
	}
}

// thresholds returns, for a legible answer, the comparisons of each input with each number of the spec, if they are few.
func (s *procedure) thresholds(p part) (tests []*logic.Term) {
	const most = 24
	var numbers, inputs []*logic.Term
	for _, t := range logic.Subterms(p.post) {
		switch {
		case t.Sort != logic.Int || s.isSymbol(t):
		case t.IsVar() && !s.hasOutput(t):
			inputs = append(inputs, t)
		case t.IsValue() && t.Int.BitLen() < 32: // the codes of symbols are longer
			numbers = append(numbers, t)
		}
	}
	if !s.spec.Legible || len(inputs)*len(numbers) > most {
		return nil
	}
	for _, x := range inputs {
		for _, n := range numbers {
			tests = append(tests, s.b.Lt(x, n), s.b.Le(x, n))
		}
	}
	return tests
}

// ownConditions returns, for a legible answer, all that the spec says of the inputs alone, parts first.
func (s *procedure) ownConditions(p part) (conditions []*logic.Term) {
	if !s.spec.Legible {
		return nil
	}
	return slices.DeleteFunc(logic.Subterms(p.post), func(t *logic.Term) bool { return t.Sort != logic.Bool || s.hasOutput(t) || t.IsValue() })
}

// wholeCondition returns the cheapest condition of the spec's own that holds at the points
// in must and at none in wrong, or nil. With few points, its parts would each look better.
func (br *brancher) wholeCondition(must, wrong guard.Set) (best guard.Guard) {
	for i := range br.own {
		for _, negated := range []bool{false, true} {
			cube := guard.Guard{{Atom: i, Negated: negated}}
			if cube.Select(br.atoms, must.Or(wrong)) == must && (best == nil || cube.Cost(br.atoms) < best.Cost(br.atoms)) {
				best = cube
			}
		}
	}
	return best
}

// surcharge returns what a literal adds to the cost of a guard, beyond its size.
func (br *brancher) surcharge(l guard.Literal) int {
	if !br.spec.Legible {
		return 0
	}
	test := br.tests[l.Atom]
	cost := literalCost + br.atoms[l.Atom].Cost - br.Size(test)
	if l.Negated && test.Op != logic.OpLe && test.Op != logic.OpLt {
		cost += negationCost
	}
	return cost
}
