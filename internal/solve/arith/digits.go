package arith

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// Projection writes a digit of a mixed radix as a sum of quotients, such as
// c % 25 / 10 = (c / 5 - c / 25 * 5) / 2. A person takes remainders and then divides.
// So for a term with several divisions, such chains are tried on sample inputs, with
// the spec's numbers, and the solver confirms the shortest that fits or gives another sample.

const (
	mostRadices  = 16
	mostChains   = 4000
	digitSamples = 24
	digitRounds  = 8
	digitSteps   = 2_000_000
)

// inDigits returns t, which is used only where pre holds, with chains for the parts that they make plainer.
func (s *procedure) inDigits(pre, t *logic.Term, own map[*logic.Term]*logic.Term) *logic.Term {
	if t.Sort != logic.Int || own[s.Simplify(t)] != nil || t.IsNonlinear() || pre.IsNonlinear() || !slices.ContainsFunc(logic.Subterms(t), isDivision) {
		return t
	}
	radices := s.radices(s.spec.Post...)
	if !isChain(t) {
		radices = s.radices(append(slices.Clip(s.spec.Post), t)...)
	}
	if !isChain(t) || !all(s.radices(t), func(k *logic.Term) bool { return slices.Contains(radices, k) }) {
		if chain := s.chainFor(pre, t, radices); chain != nil {
			return chain
		}
	}
	if b := s.b; t.Op == logic.OpIte && s.Size(t) < mostChains {
		return b.Ite(t.Args[0], s.inDigits(b.And(pre, t.Args[0]), t.Args[1], own), s.inDigits(b.And(pre, b.Not(t.Args[0])), t.Args[2], own))
	}
	return t
}

func isDivision(t *logic.Term) bool { return t.Op == logic.OpDiv || t.Op == logic.OpMod }

// isChain reports whether t does nothing to a division but divide it.
func isChain(t *logic.Term) bool {
	for isDivision(t) {
		t = t.Args[0]
	}
	return !slices.ContainsFunc(logic.Subterms(t), isDivision)
}

// chainFor returns a chain that equals t where pre holds, and is no longer, or nil.
func (s *procedure) chainFor(pre, t *logic.Term, radices []*logic.Term) *logic.Term {
	solver := s.z3.NewSolver(s.b, smt.Options{Linear: true, Steps: digitSteps})
	defer solver.Close()
	solver.Assert(pre)
	first, result := solver.Model(s.ctx)
	if result != smt.Sat {
		return nil
	}
	bases := logic.Vars(t)
	for _, sub := range logic.Subterms(t) {
		if isDivision(sub) && !slices.ContainsFunc(logic.Subterms(sub.Args[0]), isDivision) && !slices.Contains(bases, sub.Args[0]) {
			bases = append(bases, sub.Args[0])
		}
	}
	bases = slices.DeleteFunc(bases, func(x *logic.Term) bool { return x.Sort != logic.Int || s.isSymbol(x) })
	samples := s.samplesLike(first, pre)
	for range digitRounds {
		chain := s.shortestChain(t, bases, radices, samples)
		if chain == nil {
			break
		}
		sample, result := solver.Model(s.ctx, s.b.Ne(t, chain))
		if result == smt.Unsat {
			return chain
		}
		if result == smt.Unknown {
			break
		}
		samples = append(samples, sample)
	}
	return nil
}

// samplesLike returns an input that meets pre, and others that differ from it in their numbers.
func (s *procedure) samplesLike(first *logic.Model, pre *logic.Term) []*logic.Model {
	random, samples := rand.New(rand.NewPCG(1, 1)), []*logic.Model{first} //nolint:gosec // the same on every run
	for n := range 4 * digitSamples {
		m := s.b.NewModel()
		for _, x := range s.spec.Inputs {
			if x.Sort == logic.Int && !s.isSymbol(x) {
				m.Define(x, s.b.Int(random.Int64N(1<<(5+n%4*6))))
			} else {
				m.Define(x, first.Eval(x))
			}
		}
		if m.Holds(pre) && len(samples) < digitSamples {
			samples = append(samples, m)
		}
	}
	return samples
}

// radices returns the numbers in some terms that are worth dividing by, the greatest first.
func (s *procedure) radices(terms ...*logic.Term) (radices []*logic.Term) {
	for _, sub := range logic.Subterms(terms...) {
		for _, k := range sub.Args {
			counts := sub.Op == logic.OpMul || isDivision(sub) || sub.Op == logic.OpLt
			if counts && k.Op == logic.OpInt && k.Int.Sign() > 0 && k.Int.BitLen() > 1 && !slices.Contains(radices, k) {
				radices = append(radices, k)
			}
		}
	}
	radices = radices[:min(len(radices), mostRadices)]
	slices.SortFunc(radices, func(x, y *logic.Term) int { return y.Int.Cmp(x.Int) })
	return radices
}

// shortestChain returns the first chain, by length, that has the value of t at each sample.
func (s *procedure) shortestChain(t *logic.Term, bases, radices []*logic.Term, samples []*logic.Model) *logic.Term {
	behaviour := func(t *logic.Term) (key []byte) {
		for _, m := range samples {
			key = logic.AppendInt(key, m.Eval(t).Int)
		}
		return key
	}
	b, wanted := s.b, string(behaviour(t))
	chains, seen := slices.Clone(bases), map[string]bool{}
	for i := 0; i < min(len(chains), mostChains) && s.Size(chains[i]) <= s.Size(t); i++ {
		chain, key := chains[i], string(behaviour(chains[i]))
		if key == wanted {
			return chain
		}
		if seen[key] {
			continue
		}
		seen[key] = true
		below := new(big.Int)
		if chain.Op == logic.OpMod {
			below = chain.Args[1].Int
		}
		for _, k := range radices {
			if below.Sign() == 0 || k.Int.Cmp(below) < 0 {
				if chains = append(chains, b.Mod(chain, k)); chain.Op != logic.OpDiv {
					chains = append(chains, b.Div(chain, k))
				}
			}
		}
	}
	return nil
}
