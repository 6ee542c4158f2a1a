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
// into it is guessed to be the same goal, said of them, perhaps with an
// offset, and that is proved in turn on the window before. Leaving facts out is
// always sound, and the whole path remains to fall back on.

const (
	longPath   = 128 // facts
	manyJoins  = 12
	windowSize = 8
	maxShifts  = 24
	maxInflow  = 3 // variables that lemmas are guessed for
)

func (p *path) isLong() bool { return p.depth > longPath || p.joins > manyJoins }

// A claim is a goal at a place.
type claim struct {
	at   *path
	goal *logic.Term
}

// provesByWindows reports whether windows prove a goal. Each has the facts of
// base, which is where the function starts, as well. The two kinds of lemma are
// not mixed, which keeps their number linear.
func (p *prover) provesByWindows(base *path, c claim) bool {
	return p.byRepetition(base, c) || p.byOffsets(base, c)
}

// A window is a goal with the latest facts before it.
type window struct {
	*prover
	base, start *path
	facts, goal *logic.Term
}

func (w window) with(lemmas ...*logic.Term) *path {
	return &path{outer: w.base, depth: w.base.depth + 1, fact: w.b.And(w.facts, w.b.And(lemmas...))}
}

func (w window) follows(lemmas ...*logic.Term) bool {
	return w.valid(w.with(lemmas...), w.goal) == smt.Valid
}

func (p *prover) newWindow(base *path, c claim) window {
	start := windowStart(base, c.at)
	return window{p, base, start, p.expand(p.factsSince(c.at, start)), c.goal}
}

// byRepetition proves a goal from lemmas that say the same of earlier values.
func (p *prover) byRepetition(base *path, c claim) (proved bool) {
	if proved, tried := p.lemmas[c]; tried {
		return proved
	}
	defer func() { p.lemmas[c] = proved }()
	w := p.newWindow(base, c)
	if alone := w.follows(); alone || w.start == base {
		return alone
	}
	guesses := w.guessLemmas(w.variables())
	if !w.follows(guesses...) {
		return false
	}
	var lemmas []*logic.Term
	for _, guess := range guesses {
		if p.byRepetition(base, claim{w.start, guess}) {
			if lemmas = append(lemmas, guess); len(lemmas) == len(guesses) || w.follows(lemmas...) {
				return true
			}
		}
	}
	return false
}

// byOffsets proves a goal from lemmas that say the same of an earlier value
// plus a number.
func (p *prover) byOffsets(base *path, c claim) bool {
	for !c.goal.IsTrue() {
		w := p.newWindow(base, c)
		if w.start == base {
			return w.follows()
		}
		subject, inflow := w.variables()
		if subject == nil || len(inflow) == 0 {
			return false
		}
		if c = (claim{w.start, w.shiftedLemma(subject, inflow[0])}); c.goal == nil {
			return false
		}
	}
	return true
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

// variables returns the youngest variable of the goal, if it has one, and the
// youngest few that the window shares with the facts before it.
func (w window) variables() (subject *logic.Term, inflow []*logic.Term) {
	youngestFirst := func(roots ...*logic.Term) []*logic.Term {
		vars := slices.DeleteFunc(logic.Vars(roots...), func(v *logic.Term) bool { return w.is(v, roleVariable) == nil })
		slices.SortFunc(vars, func(x, y *logic.Term) int { return y.ID - x.ID })
		return vars
	}
	if vars := youngestFirst(w.goal); len(vars) > 0 {
		subject = vars[0]
	}
	earlier := logic.Vars(w.expand(w.factsSince(w.start, windowStart(w.base, w.start))))
	inflow = slices.DeleteFunc(youngestFirst(w.facts, w.goal), func(v *logic.Term) bool { return !slices.Contains(earlier, v) })
	return subject, inflow[:min(len(inflow), maxInflow)]
}

// saidOf returns the goal with t in place of its subject.
func (w window) saidOf(subject, t *logic.Term) *logic.Term {
	return w.b.Subst(w.goal, map[*logic.Term]*logic.Term{subject: t})
}

// guessLemmas returns what the window may need to know of its inflow.
func (w window) guessLemmas(subject *logic.Term, inflow []*logic.Term) []*logic.Term {
	var guesses []*logic.Term
	for _, v := range inflow {
		sort := w.symbol(v).result
		if subject != nil && w.symbol(subject).result == sort {
			guesses = append(guesses, w.saidOf(subject, v))
		}
		if sort == typed.Int && !slices.Contains(guesses, w.b.Ge(v, w.b.Int(0))) {
			guesses = append(guesses, w.b.Ge(v, w.b.Int(0)))
		}
	}
	return guesses
}

// shiftedLemma looks for a number d such that the goal, said of v + d, is all
// that the window needs. Each counterexample suggests the next d. It returns
// that lemma, or nil.
func (w window) shiftedLemma(subject, v *logic.Term) *logic.Term {
	if w.symbol(subject).result != typed.Int || w.symbol(v).result != typed.Int {
		return nil
	}
	lemma := w.b.True()
	for range maxShifts {
		model, result, _ := w.refute(w.with(lemma), w.goal)
		switch result {
		case smt.Unsat:
			return lemma
		case smt.Unknown:
			return nil
		}
		lemma = w.saidOf(subject, w.b.Add(v, model.Eval(w.b.Sub(subject, v))))
	}
	return nil
}
