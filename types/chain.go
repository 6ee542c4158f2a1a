package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
	"yilsynth/smt"
)

// Long chains.
//
// The solver takes more than linear time over a long path, and exponential time
// over some chains of bound ifs. So a goal there is first tried on a window of
// the latest few facts. What the window needs to know of the values that flow
// into it is guessed to be the same goal, said of them, and that is proved in
// turn on the window before. Leaving facts out is always sound, and the whole
// path remains to fall back on.

const (
	longPath   = 128 // facts
	manyJoins  = 12
	windowSize = 8
	maxInflow  = 3 // variables that lemmas are guessed for
)

func (p *path) isLong() bool { return p.depth > longPath || p.joins > manyJoins }

// A claim is a goal at a place.
type claim struct {
	at   *path
	goal *logic.Term
}

// provesByWindows reports whether windows prove a goal. Each has the facts of
// base, which is where the function starts, as well.
func (p *prover) provesByWindows(base *path, c claim) bool {
	proved, tried := p.lemmas[c]
	if !tried {
		proved = p.tryWindow(base, c)
		p.lemmas[c] = proved
	}
	return proved
}

func (p *prover) tryWindow(base *path, c claim) bool {
	start := windowStart(base, c.at)
	facts := p.expand(p.factsSince(c.at, start))
	follows := func(lemmas []*logic.Term) bool {
		window := &path{outer: base, depth: base.depth + 1, fact: p.b.And(facts, p.b.And(lemmas...))}
		return p.valid(window, c.goal) == smt.Valid
	}
	if alone := follows(nil); alone || start == base {
		return alone
	}
	guesses := p.guessLemmas(c.goal, facts, p.expand(p.factsSince(start, windowStart(base, start))))
	if !follows(guesses) {
		return false
	}
	var lemmas []*logic.Term
	for _, guess := range guesses {
		if p.provesByWindows(base, claim{start, guess}) {
			if lemmas = append(lemmas, guess); len(lemmas) == len(guesses) || follows(lemmas) {
				return true
			}
		}
	}
	return false
}

// windowStart returns the place before the window that ends with at. Windows
// start at fixed depths, so that different goals share their lemmas.
func windowStart(base, at *path) *path {
	for at.depth > base.depth {
		if at = at.outer; at.depth > base.depth && at.depth%windowSize == 0 {
			return at
		}
	}
	return base
}

// guessLemmas returns what may be needed, to prove a goal from the facts of a
// window, of the variables that it shares with the window before.
func (p *prover) guessLemmas(goal, window, before *logic.Term) []*logic.Term {
	youngestFirst := func(roots ...*logic.Term) []*logic.Term {
		vars := slices.DeleteFunc(logic.Vars(roots...), func(v *logic.Term) bool { return p.is(v, roleVariable) == nil })
		slices.SortFunc(vars, func(x, y *logic.Term) int { return y.ID - x.ID })
		return vars
	}
	subjects, earlier := youngestFirst(goal), logic.Vars(before)
	inflow := slices.DeleteFunc(youngestFirst(window, goal), func(v *logic.Term) bool { return !slices.Contains(earlier, v) })
	var guesses []*logic.Term
	for _, v := range inflow[:min(len(inflow), maxInflow)] {
		sort := p.symbol(v).result
		if len(subjects) > 0 && p.symbol(subjects[0]).result == sort {
			guesses = append(guesses, p.b.Subst(goal, map[*logic.Term]*logic.Term{subjects[0]: v}))
		}
		if sort == typed.Int && !slices.Contains(guesses, p.b.Ge(v, p.b.Int(0))) {
			guesses = append(guesses, p.b.Ge(v, p.b.Int(0)))
		}
	}
	return guesses
}
