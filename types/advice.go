package types

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// adviseOrder returns a hint for a group that is not proved to terminate. If it
// can, it names `decreases` terms with which the proof goes through.
func (p *prover) adviseOrder(g *group) diag.Note {
	from, to := g.stuck.from, g.stuck.to
	text := "if something else gets smaller, name it with `decreases (…)`"
	if gap := p.closingGap(g); gap != nil {
		term := p.newPrinter().formula(gap)
		text = "`" + term + "` gets smaller; say so with `decreases (" + term + ")`"
	} else if from != to && slices.Equal(terms(g.stuck.args), terms(from.entry)) {
		text = "if `" + to.name + "` is the one that makes something smaller, give `" + from.name +
			"` the order `decreases (…, 1)` and `" + to.name + "` the order `decreases (…, 0)`"
	}
	if from.isFix {
		text += ", on a `let rec func` in place of the `fix`"
	}
	return diag.Note{Label: "hint", Text: text}
}

// closingGap returns the distance between the sides of some comparison that
// every call in g makes smaller, as `n - i` for a loop that counts up; or nil.
func (p *prover) closingGap(g *group) *logic.Term {
	if len(g.members) > 1 || !p.opts.Values {
		return nil
	}
	entry := terms(g.members[0].entry)
	for _, fact := range logic.Conjuncts(p.factsSince(g.stuck.at, nil)) {
		gap := p.gap(fact)
		if gap == nil || !p.speaksOnlyOf(gap, entry) {
			continue
		}
		fails := func(c *call) bool {
			if len(c.args) < len(entry) {
				return true
			}
			by := map[*logic.Term]*logic.Term{}
			for i, param := range entry {
				by[param] = c.args[i].term
			}
			return !p.follows(c, p.smaller(change{gap, p.b.Subst(gap, by)}))
		}
		if !slices.ContainsFunc(g.calls, fails) {
			return gap
		}
	}
	return nil
}

// gap returns the greater side of a comparison less the smaller, or nil if fact
// is no comparison.
func (th *theory) gap(fact *logic.Term) *logic.Term {
	denied := fact.Op == logic.OpNot
	if denied {
		fact = fact.Args[0]
	}
	if fact.Op != logic.OpLe && fact.Op != logic.OpLt {
		return nil
	}
	low, high := fact.Args[0], fact.Args[1]
	if denied {
		low, high = high, low
	}
	return th.b.Sub(high, low)
}

// speaksOnlyOf reports whether a function with these parameters could have t in
// its signature: each variable is one of them, or has a name and is older.
func (th *theory) speaksOnlyOf(t *logic.Term, params []*logic.Term) bool {
	return !slices.ContainsFunc(logic.Vars(t), func(v *logic.Term) bool {
		s := th.is(v, roleVariable)
		if s == nil || s.name == "" || s.result.Kind != typed.IntKind && s.result.Kind != typed.DataKind {
			return true
		}
		return !slices.Contains(params, v) && slices.ContainsFunc(params, func(param *logic.Term) bool { return param.ID < v.ID })
	})
}
