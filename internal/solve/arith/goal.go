package arith

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
	"yilsynth/smt"
)

// A goal is what is left of a spec after some outputs have their values.
type goal struct {
	pre     *logic.Term
	post    []*logic.Term
	outputs []*logic.Term // those without a value
	values  []*logic.Term // of every output that it had at first, over the inputs and those outputs
}

func (s *procedure) wholeGoal() *goal {
	return s.newGoal(part{s.spec.Pre, s.b.And(s.spec.Post...), s.spec.Outputs})
}

// newGoal does what needs no solver: it finds the real precondition, and takes
// the spec at its word where it defines an output.
func (s *procedure) newGoal(p part) *goal {
	g := &goal{pre: p.pre, post: logic.Conjuncts(p.post), outputs: slices.Clone(p.outputs), values: slices.Clone(p.outputs)}
	s.liftPremises(g)
	for i := 0; i < len(g.post); i++ {
		if y, value := s.definition(g.post[i]); y != nil {
			s.assign(g, map[*logic.Term]*logic.Term{y: value})
			i = -1
		}
	}
	return g
}

// liftPremises moves to the precondition a premise that all of post shares.
func (s *procedure) liftPremises(g *goal) {
	for len(g.post) > 0 && g.post[0].Op == logic.OpOr {
		i := slices.IndexFunc(g.post[0].Args, func(excuse *logic.Term) bool {
			return !s.hasOutput(excuse) && !slices.ContainsFunc(g.post, func(p *logic.Term) bool {
				return p.Op != logic.OpOr || !slices.Contains(p.Args, excuse)
			})
		})
		// A premise may be what keeps a divisor from zero.
		if i < 0 || slices.ContainsFunc(g.post, (*logic.Term).IsNonlinear) {
			return
		}
		excuse := g.post[0].Args[i]
		g.pre = s.b.And(g.pre, s.b.Not(excuse))
		g.post = logic.Conjuncts(s.b.Subst(s.b.And(g.post...), map[*logic.Term]*logic.Term{excuse: s.b.False()}))
	}
}

// definition returns an output and its value, if p has the form y = value.
func (s *procedure) definition(p *logic.Term) (y, value *logic.Term) {
	if p.Op != logic.OpEq {
		return nil, nil
	}
	for i, y := range p.Args {
		if value := p.Args[1-i]; y.IsVar() && s.hasOutput(y) && !slices.Contains(logic.Vars(value), y) {
			return y, value
		}
	}
	return nil, nil
}

func (s *procedure) assign(g *goal, values map[*logic.Term]*logic.Term) {
	g.outputs = slices.DeleteFunc(g.outputs, func(y *logic.Term) bool { return values[y] != nil })
	g.post = logic.Conjuncts(s.b.Subst(s.b.And(g.post...), values))
	for i, value := range g.values {
		g.values[i] = s.b.Subst(value, values)
	}
}

// fixExtremes makes an output the greatest of its lower bounds, or the least of
// its upper ones, if it can be nothing else or nothing else is asked of it. That
// takes a line for each bound, where a branch for each would test all the others.
func (s *procedure) fixExtremes(g *goal) {
	solver := s.newSolver(g.pre, s.b.And(g.post...))
	defer solver.Close()
	for _, y := range slices.Clone(g.outputs) {
		for _, sign := range []int{1, -1} {
			var bounds, loose, others []*logic.Term
			for _, p := range g.post {
				if bound, slack := s.boundOn(y, sign, p); bound != nil {
					bounds, loose = append(bounds, bound), append(loose, s.NonNegative(slack.Offset(-1)))
				} else {
					others = append(others, p)
				}
			}
			if len(bounds) < 2 {
				continue
			}
			// The extreme meets its bounds and equals one. The solver is slow to see that.
			others = slices.DeleteFunc(others, func(p *logic.Term) bool { return s.holdsAtEach(p, y, bounds) })
			enough := len(bounds) > 2 && !slices.Contains(logic.Vars(others...), y)
			if !enough && solver.Check(s.ctx, loose...) != smt.Unsat {
				continue
			}
			g.post = others
			s.assign(g, map[*logic.Term]*logic.Term{y: s.extreme(bounds, sign)})
			break
		}
	}
}

// boundOn returns the term over the inputs that p makes a lower (sign 1) or an
// upper (sign -1) bound of y, if there is one, and y's distance from it.
func (s *procedure) boundOn(y *logic.Term, sign int, p *logic.Term) (*logic.Term, linear.Sum) {
	slack, ok := s.Slack(p)
	if !ok {
		return nil, slack
	}
	outputs, rest := s.split(slack)
	if k := outputs.Coef(y); len(outputs.Parts) == 1 && linear.IsUnit(k) && k.Sign() == sign {
		return s.Term(rest.Times(k).Negated()), slack
	}
	return nil, slack
}

// holdsAtEach reports whether p is plainly true whichever of the values y has.
func (s *procedure) holdsAtEach(p, y *logic.Term, values []*logic.Term) bool {
	return !slices.ContainsFunc(values, func(v *logic.Term) bool {
		return !s.Simplify(s.b.Subst(p, map[*logic.Term]*logic.Term{y: v})).IsTrue()
	})
}

// extreme returns the greatest (sign 1) or the least (sign -1) of some terms.
// It names each partial result twice: so it is a chain if let can share them,
// and otherwise a balanced tournament.
func (s *procedure) extreme(terms []*logic.Term, sign int) *logic.Term {
	if len(terms) == 1 {
		return terms[0]
	}
	cut := len(terms) - 1
	if s.spec.NoSharing {
		cut = len(terms) / 2
	}
	x, y := s.extreme(terms[:cut], sign), s.extreme(terms[cut:], sign)
	if sign > 0 {
		return s.b.Ite(s.b.Ge(x, y), x, y)
	}
	return s.b.Ite(s.b.Le(x, y), x, y)
}

// A part is some outputs and all that the spec says of them.
type part struct {
	pre, post *logic.Term
	outputs   []*logic.Term
}

// independentParts separates outputs that no conjunct relates. The conjuncts
// that have no output make the first part.
func (s *procedure) independentParts(g *goal) []part {
	group := map[*logic.Term]int{}
	for i, y := range g.outputs {
		group[y] = i + 1
	}
	owner := make([]*logic.Term, len(g.post))
	for i, p := range g.post {
		for _, y := range slices.DeleteFunc(logic.Vars(p), func(x *logic.Term) bool { return !s.hasOutput(x) }) {
			if owner[i] == nil {
				owner[i] = y
			}
			from, to := group[y], group[owner[i]]
			for z := range group {
				if group[z] == from {
					group[z] = to
				}
			}
		}
	}
	var parts []part
	for n := range len(g.outputs) + 1 {
		var post []*logic.Term
		for i, p := range g.post {
			if group[owner[i]] == n {
				post = append(post, p)
			}
		}
		outputs := slices.DeleteFunc(slices.Clone(g.outputs), func(y *logic.Term) bool { return group[y] != n })
		if len(post)+len(outputs) > 0 {
			parts = append(parts, part{g.pre, s.b.And(post...), outputs})
		}
	}
	return parts
}
