package explain

import (
	"slices"
	"strings"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
	"yilsynth/types"
)

// explainRecursion reports the call that keeps g from being proved to terminate.
func (p *inquiry) explainRecursion(g *types.Group) {
	c := g.Stuck
	class, subject := diag.Warning, "`"+c.From.Name+"`"
	var notes []diag.Note
	if m := p.Owners[0].Measure; g.Measures && m.Reflects == nil {
		class, subject = diag.Refuted, "the measure "+subject
	} else if g.Measures {
		class, notes = diag.Refuted, []diag.Note{{Label: "note", Text: "it must be, since a formula may come to call `" + m.Name + "`"}}
	}
	switch {
	case g.GaveUp != "":
		notes = append(notes, diag.Note{Label: "why", Text: g.GaveUp})
		if g.Measures || p.Strict {
			class = diag.Undecided
		}
	case len(c.Args) == 0:
		notes = append(notes, diag.Note{Label: "needs", Text: "a call with a smaller argument, but here `" + c.To.Name + "` is only mentioned"})
	case len(c.From.Decreases) > 0:
		var terms []string
		for _, e := range c.From.Decreases {
			terms = append(terms, typed.String(e))
		}
		notes = append(notes, diag.Note{
			Label: "needs", Span: c.From.Decreases[0].At(),
			Text: "(" + strings.Join(terms, ", ") + ") to decrease in this call, and to stay at or above zero",
		})
	default:
		notes = append(notes,
			diag.Note{Label: "needs", Text: "a smaller argument in this call: a part of a data value, or an integer that stays at or above zero"},
			p.adviseOrder(g))
	}
	p.add(class, c.Span, subject+" is not proved to terminate", notes...)
}

// adviseOrder returns a hint for a group that is not proved to terminate. If it
// can, it names `decreases` terms with which the proof goes through.
func (p *inquiry) adviseOrder(g *types.Group) diag.Note {
	from, to := g.Stuck.From, g.Stuck.To
	text := "if something else gets smaller, name it with `decreases (…)`"
	if gap := p.closingGap(g); gap != nil {
		term := p.newPrinter().formula(gap)
		text = "`" + term + "` gets smaller; say so with `decreases (" + term + ")`"
	} else if from != to && slices.Equal(types.Terms(g.Stuck.Args), types.Terms(from.Entry)) {
		text = "if `" + to.Name + "` is the one that makes something smaller, give `" + from.Name +
			"` the order `decreases (…, 1)` and `" + to.Name + "` the order `decreases (…, 0)`"
	}
	if from.IsFix {
		text += ", on a `let rec func` in place of the `fix`"
	}
	return diag.Note{Label: "hint", Text: text}
}

// closingGap returns the distance between the sides of some comparison that
// every call in g makes smaller, as `n - i` for a loop that counts up; or nil.
func (p *inquiry) closingGap(g *types.Group) *logic.Term {
	if len(g.Members) > 1 || !p.Values {
		return nil
	}
	entry := types.Terms(g.Members[0].Entry)
	for _, fact := range logic.Conjuncts(p.FactsSince(g.Stuck.At, nil)) {
		gap := p.gap(fact)
		if gap == nil || !p.speaksOnlyOf(gap, entry) {
			continue
		}
		fails := func(c *types.Call) bool {
			if len(c.Args) < len(entry) {
				return true
			}
			by := map[*logic.Term]*logic.Term{}
			for i, param := range entry {
				by[param] = c.Args[i].Term
			}
			return p.Valid(c.At, p.Smaller(gap, p.b.Subst(gap, by))) != smt.Valid
		}
		if !slices.ContainsFunc(g.Calls, fails) {
			return gap
		}
	}
	return nil
}

// gap returns the greater side of a comparison less the smaller, or nil if fact
// is no comparison.
func (p *inquiry) gap(fact *logic.Term) *logic.Term {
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
	return p.b.Sub(high, low)
}

// speaksOnlyOf reports whether a function with these parameters could have t in
// its signature: each variable is one of them, or has a name and is older.
func (p *inquiry) speaksOnlyOf(t *logic.Term, params []*logic.Term) bool {
	return !slices.ContainsFunc(logic.Vars(t), func(v *logic.Term) bool {
		s := p.Is(v, types.RoleVariable)
		if s == nil || s.Name == "" || s.Result.Kind != typed.IntKind && s.Result.Kind != typed.DataKind {
			return true
		}
		return !slices.Contains(params, v) && slices.ContainsFunc(params, func(param *logic.Term) bool { return param.ID < v.ID })
	})
}
