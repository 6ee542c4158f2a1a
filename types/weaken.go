package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// weaken solves the unknowns that cut cycles, by predicate abstraction (Rondon,
// Kawaguchi and Jhala, "Liquid Types", 2008). Each starts as the conjunction of
// all its candidates, and loses those that some rule does not imply until every
// rule holds. One model refutes many candidates at once.
func (p *Prover) weaken(rich bool) {
	p.Doubt = ""
	for _, k := range p.cuts {
		k.reached, k.candidates = false, p.candidates(k, rich)
	}
	var tasks []*task
	for _, k := range p.cuts {
		for _, r := range k.rules {
			tasks = append(tasks, &task{unknown: k, rule: r, reads: p.dependencies(r), stale: true})
		}
	}
	p.forgetSolutions()
	p.reset()
	for again := true; again; {
		again = false
		for _, t := range tasks {
			if !t.stale {
				continue
			}
			if t.stale = false; !p.weakenBy(t.unknown, t.rule) {
				continue
			}
			p.forgetSolutions()
			p.reset()
			for _, other := range tasks {
				if p.deep || other.reads[t.unknown] { // a deep prover also reads the types of members
					other.stale, again = true, true
				}
			}
		}
	}
}

// A task is a rule of an unknown that cuts a cycle.
type task struct {
	unknown *unknown
	rule    rule
	reads   map[*unknown]bool // the unknowns that its facts depend on
	stale   bool              // one of those has changed since it last held
}

// dependencies returns the unknowns whose solutions are spelt out in the facts
// of a rule, and in its arguments.
func (u *unit) dependencies(r rule) map[*unknown]bool {
	found := map[*unknown]bool{}
	var add func(r rule, since *Path)
	add = func(r rule, since *Path) {
		u.eachUnknown(r, since, func(k *unknown) {
			if found[k] {
				return
			}
			if found[k] = true; !k.cut {
				for _, r := range k.rules {
					add(r, k.at)
				}
			}
		})
	}
	add(r, nil)
	return found
}

// weakenBy makes r hold of k, and reports whether that changed k.
func (p *Prover) weakenBy(k *unknown, r rule) bool {
	applies := k.reached
	by := p.actuals(k, r.args)
	instance := p.b.Rewriter(func(t *logic.Term) *logic.Term {
		if arg, ok := by[t]; ok {
			return arg
		}
		return t
	})
	goals := map[*logic.Term]*logic.Term{}
	for _, candidate := range k.candidates {
		goals[candidate] = p.Expand(instance(candidate))
	}
	kept := slices.DeleteFunc(slices.Clone(k.candidates), func(c *logic.Term) bool { return goals[c].IsFalse() })
	for len(kept) > 0 {
		all := make([]*logic.Term, len(kept))
		for i, candidate := range kept {
			all[i] = goals[candidate]
		}
		model, result, faithful := p.Refute(r.at, p.b.And(all...))
		if result == smt.Unsat {
			break
		}
		applies = true
		if faithful {
			kept = slices.DeleteFunc(kept, func(c *logic.Term) bool { return !model.Holds(goals[c]) })
		}
		if len(kept) == len(all) {
			kept = slices.DeleteFunc(kept, func(c *logic.Term) bool { return !p.implied(r.at, goals[c]) })
			break
		}
	}
	if !applies && p.Valid(r.at, p.b.False()) == smt.Valid {
		return false
	}
	changed := !k.reached || len(kept) < len(k.candidates)
	k.reached, k.candidates = true, kept
	return changed
}

// implied asks about one candidate, where no model tells them apart.
func (p *Prover) implied(at *Path, goal *logic.Term) bool {
	verdict := p.Valid(at, goal)
	if verdict == smt.Undecided {
		p.Doubt = p.solver.Reason()
	}
	return verdict == smt.Valid
}
