package sygus

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// A hornClause says that its head holds if its premises and its condition do.
type hornClause struct {
	premises  []*logic.Term // calls
	condition *logic.Term   // has no call
	head      *logic.Term   // a call, or false
}

// hornClauses returns the group's clauses as Horn clauses, or nil if one is not.
func (g *group) hornClauses() []hornClause {
	var horn []hornClause
	for _, p := range g.formulas() {
		literals := []*logic.Term{p}
		if p.Op == logic.OpOr {
			literals = p.Args
		}
		c := hornClause{condition: g.b.True(), head: g.b.False()}
		for _, l := range literals {
			switch calls := g.calls(l); {
			case len(calls) == 0:
				c.condition = g.b.And(c.condition, g.b.Not(l))
			case len(calls) > 1 || len(calls[0].Args) == 0 || calls[0].Sort != logic.Bool:
				return nil
			case l == g.b.Not(calls[0]):
				c.premises = append(c.premises, calls[0])
			case l == calls[0] && c.head.IsFalse():
				c.head = l
			default:
				return nil
			}
		}
		horn = append(horn, c)
	}
	return horn
}

// invariants returns the strategy for Horn clauses, which is what inv-constraint
// gives. It finds the strongest conjunction of likely facts that the clauses
// preserve (facts.go). If that does not prove what is needed, Z3's own engine
// looks for the rest, and may lean on those facts. Loops with two phases, on
// which that engine seldom ends, get a try of their own.
func (g *group) invariants() strategy {
	var horn []hornClause
	var facts answer
	return func(stage int) (bool, error) {
		if stage == 0 {
			if horn = g.hornClauses(); horn == nil {
				return false, nil
			}
			if facts = g.inductiveFacts(horn, nil); facts == nil {
				return false, nil
			}
			if g.proves(facts) {
				g.offer(g.weaken(facts))
				return g.best == nil, nil
			}
		}
		if stage == 1 {
			if g.splitPhases(horn); g.best != nil {
				return false, nil
			}
		}
		again, err := g.strengthen(horn, facts, stage)
		return again || stage == 0, err
	}
}

// splitPhases looks for facts that differ on the two sides of one comparison.
func (g *group) splitPhases(horn []hornClause) {
	const mostTests = 16
	tried := map[*logic.Term]bool{}
	for _, f := range g.funcs {
		for _, test := range g.guesses(f, horn) {
			slack, ok := g.algebra.Slack(test)
			if !ok {
				continue
			}
			if test = g.algebra.NonNegative(slack); tried[test] || len(tried) >= 2*mostTests {
				continue
			}
			tried[test], tried[g.algebra.NonNegative(slack.Negated().Offset(-1))] = true, true
			if facts := g.inductiveFacts(horn, answer{f: test}); facts != nil && g.proves(facts) {
				g.offer(g.weaken(facts))
				return
			}
		}
	}
}

func (g *group) strengthen(horn []hornClause, facts answer, stage int) (bool, error) {
	b := g.b
	var clauses, heads []*logic.Term
	known := g.inliner(facts)
	for _, c := range horn {
		premises := b.And(c.premises...)
		clauses = append(clauses, b.Implies(b.And(premises, known(premises), c.condition), c.head))
	}
	for _, f := range g.funcs {
		heads = append(heads, b.Apply(f.Func, f.params...))
	}
	const firstSteps, stages = 200_000, 5
	bodies, result := g.z3.Invariants(g.ctx, b, smt.Options{Steps: firstSteps << (2 * stage), Timeout: smt.DefaultTimeout << stage}, clauses, heads)
	switch result {
	case smt.Unknown:
		return stage+1 < stages, nil
	case smt.Unsat:
		return false, g.impossible(nil, xslices.Map(g.clauses, func(c constraint) diag.Span { return c.span }))
	}
	a := answer{}
	for i, f := range g.funcs {
		a[f] = b.And(g.algebra.Simplify(bodies[i]), facts[f])
	}
	if g.proves(a) {
		g.offer(g.weaken(a))
	}
	return false, nil
}

func (g *group) proves(a answer) bool {
	claim := g.inliner(a)(g.b.And(g.formulas()...))
	solver := g.newSolver(claim)
	defer solver.Close()
	return solver.Valid(g.ctx, claim) == smt.Valid
}

// weaken drops from a right answer the conjuncts that it does not need. It tries
// the long ones first, and many at a time before few.
func (g *group) weaken(a answer) answer {
	for _, f := range g.funcs {
		kept := logic.Conjuncts(a[f])
		slices.SortStableFunc(kept, func(p, q *logic.Term) int { return g.algebra.Size(q) - g.algebra.Size(p) })
		for width := max(1, len(kept)/2); width > 0; width /= 2 {
			for i := 0; i < len(kept); {
				fewer := slices.Concat(kept[:i], kept[min(i+width, len(kept)):])
				if a[f] = g.b.And(fewer...); g.proves(a) {
					kept = fewer
				} else {
					i += width
				}
			}
		}
		slices.Reverse(kept)
		a[f] = g.b.And(kept...)
	}
	return a
}
