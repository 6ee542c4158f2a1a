package automate

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
	"yilsynth/types"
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

// A chain is the tactic, with what it has tried.
type chain struct {
	*types.Prover
	b     *logic.Builder
	tried map[types.Claim]bool // memo of byRepetition
}

// Lemmas returns the tactic for long paths. The two kinds of lemma are not
// mixed, which keeps their number linear.
func (*Guide) Lemmas(p *types.Prover) types.Tactic {
	ch := &chain{p, p.Builder(), map[types.Claim]bool{}}
	return func(base *types.Path, c types.Claim) bool {
		return (c.At.Depth > longPath || c.At.Joins > manyJoins) && (ch.byRepetition(base, c) || ch.byOffsets(base, c))
	}
}

// A window is a goal with the latest facts before it, and those of base, which
// is where the function starts.
type window struct {
	*chain
	view        types.Window
	base, start *types.Path
	goal        *logic.Term
}

func (p *chain) newWindow(base *types.Path, c types.Claim) window {
	start := windowStart(base, c.At)
	return window{p, p.Window(base, start, c), base, start, c.Goal}
}

// byRepetition proves a goal from lemmas that say the same of earlier values.
func (p *chain) byRepetition(base *types.Path, c types.Claim) (proved bool) {
	if proved, tried := p.tried[c]; tried {
		return proved
	}
	defer func() { p.tried[c] = proved }()
	w := p.newWindow(base, c)
	if alone := w.view.Follows(); alone || w.start == base {
		return alone
	}
	guesses := w.guessLemmas(w.variables())
	if !w.view.Follows(guesses...) {
		return false
	}
	var lemmas []*logic.Term
	for _, guess := range guesses {
		if p.byRepetition(base, types.Claim{At: w.start, Goal: guess}) {
			if lemmas = append(lemmas, guess); len(lemmas) == len(guesses) || w.view.Follows(lemmas...) {
				return true
			}
		}
	}
	return false
}

// byOffsets proves a goal from lemmas that say the same of an earlier value
// plus a number.
func (p *chain) byOffsets(base *types.Path, c types.Claim) bool {
	for !c.Goal.IsTrue() {
		w := p.newWindow(base, c)
		if w.start == base {
			return w.view.Follows()
		}
		subject, inflow := w.variables()
		if subject == nil || len(inflow) == 0 {
			return false
		}
		if c = (types.Claim{At: w.start, Goal: w.shiftedLemma(subject, inflow[0])}); c.Goal == nil {
			return false
		}
	}
	return true
}

// windowStart returns the place before the window that ends with at. Windows
// start at fixed depths, so that different goals share their lemmas.
func windowStart(base, at *types.Path) *types.Path {
	for at.Depth > base.Depth {
		if at = at.Outer; at.Depth > base.Depth && at.Depth%windowSize == 0 {
			return at
		}
	}
	return base
}

// variables returns the youngest variable of the goal, if it has one, and the
// youngest few that the window shares with the facts before it.
func (w window) variables() (subject *logic.Term, inflow []*logic.Term) {
	youngestFirst := func(roots ...*logic.Term) []*logic.Term {
		vars := slices.DeleteFunc(logic.Vars(roots...), func(v *logic.Term) bool { return w.Is(v, types.RoleVariable) == nil })
		slices.SortFunc(vars, func(x, y *logic.Term) int { return y.ID - x.ID })
		return vars
	}
	if vars := youngestFirst(w.goal); len(vars) > 0 {
		subject = vars[0]
	}
	earlier := logic.Vars(w.Expand(w.FactsSince(w.start, windowStart(w.base, w.start))))
	inflow = slices.DeleteFunc(youngestFirst(w.view.Facts(), w.goal), func(v *logic.Term) bool { return !slices.Contains(earlier, v) })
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
		sort := w.Symbol(v).Result
		if subject != nil && w.Symbol(subject).Result == sort {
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
	if w.Symbol(subject).Result != typed.Int || w.Symbol(v).Result != typed.Int {
		return nil
	}
	lemma := w.b.True()
	for range maxShifts {
		model, result := w.view.Refute(lemma)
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
