package induct

import (
	"cmp"
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/internal/proof/phrase"
	"yilsynth/types"
)

// pose returns the conjecture that an obligation holds, with those of its facts that
// matter and that Yil can say. It returns nil if that is false, or no matter for lemmas.
// What types say of the members of values is left out if it can be.
func (w *workshop) pose(o *types.Obligation) *conjecture {
	p := w.prover
	facts, claim := p.Expand(p.FactsSince(o.At, nil)), egraph.Plain(w.th, p.Expand(o.Goal))
	if claim.IsTrue() || w.isUnsayable(claim) {
		return nil
	}
	calls := map[*logic.Term]*logic.Term{}
	hide := w.b.Rewriter(func(t *logic.Term) *logic.Term { return w.hideOwnCall(t, calls) })
	facts, claim = hide(facts), hide(claim)
	for _, facts := range slices.Compact([]*logic.Term{facts, w.b.Rewriter(w.spellMembers)(facts)}) {
		sayable := slices.DeleteFunc(logic.Conjuncts(egraph.Plain(w.th, w.b.Rewriter(w.spellAddition)(facts))), w.isUnsayable)
		hyps, claim := w.eliminate(w.sequent(w.implication(sayable, claim)))
		c := w.conjecture(w.implication(w.relevant(w.withoutResultFacts(hyps), claim), claim))
		if terms := logic.Subterms(c.formula); len(terms) > maxPosed || !slices.ContainsFunc(terms, w.isCall) {
			return nil
		}
		if refuted, _ := w.test(c, allSamples); !refuted {
			c.origins = w.substAll(c.origins, calls)
			return c
		}
	}
	return nil
}

// withoutResultFacts leaves out the hypotheses that only repeat the result types of measures, which any proof has.
func (w *workshop) withoutResultFacts(hyps []*logic.Term) []*logic.Term {
	var known []*logic.Term
	for _, t := range logic.Subterms(hyps...) {
		if s := w.th.Is(t, types.RoleMeasure); s != nil && s.Measure.Body != nil {
			known = append(known, logic.Conjuncts(egraph.Plain(w.th, w.th.ResultFact(t)))...)
		}
	}
	return slices.DeleteFunc(hyps, func(hyp *logic.Term) bool { return slices.Contains(known, hyp) })
}

// hideOwnCall returns a variable for the call of a measure that is still being checked, and so is known
// only by the facts. It notes the call that each stands for. Any other term it returns as it is.
func (w *workshop) hideOwnCall(t *logic.Term, calls map[*logic.Term]*logic.Term) *logic.Term {
	s := w.th.Is(t, types.RoleMeasure)
	if s == nil || w.th.Trusts(s.Measure) {
		return t
	}
	v := w.th.Variable("", s.Result)
	calls[v] = w.b.Subst(t, calls)
	return v
}

// spellAddition returns the body of a fact that has been added to a signature, and any other term as it is.
func (w *workshop) spellAddition(t *logic.Term) *logic.Term {
	if s := w.th.Is(t, types.RoleMeasure); s != nil && w.written[s.Measure] != nil && s.Measure.Group == nil {
		if d := w.graphs.Definition(t); d.Body != nil && d.Subject < 0 {
			return d.Body
		}
	}
	return t
}

// spellMembers returns a quantifier for the fact that a value has its type's argument, and any other term as it is.
func (w *workshop) spellMembers(t *logic.Term) *logic.Term {
	v := w.th.Typed(t)
	if v == nil || len(v.Type.Args) != 1 {
		return t
	}
	of := v.Type.Args[0]
	for _, m := range w.program.Measures {
		if set, sort := w.th.MeasureOf(m, types.Atom{Term: v.Term, Sort: v.Type.Sort}); set != nil && len(m.TypeVars) == 1 && sort.Kind == typed.SetKind && sort.Args[0] == of.Sort {
			return w.th.Forall(of.Sort, func(x *logic.Term) *logic.Term {
				known := logic.Conjuncts(egraph.Plain(w.th, w.prover.Expand(w.th.Facts(of, types.Value{Term: x}))))
				return w.b.Implies(w.th.Operator(syntax.In, x, set), w.b.And(slices.DeleteFunc(known, w.isUnsayable)...))
			})
		}
	}
	return t
}

// maxPosed bounds the terms in an obligation that induction is tried on.
const maxPosed = 600

var sayable = []types.Role{
	types.RoleVariable, types.RoleConstructor, types.RoleField, types.RoleTag, types.RoleMeasure,
	types.RoleString, types.RoleForall, types.RoleClosure, types.RoleApply,
}

func (w *workshop) isUnsayable(formula *logic.Term) bool {
	return slices.ContainsFunc(logic.Subterms(formula), func(t *logic.Term) bool {
		s := w.th.Symbol(t)
		return t.Op == logic.OpApply && (s == nil || !slices.Contains(sayable, s.Role))
	})
}

// maxGiven bounds the facts that are shown of a stuck goal.
const maxGiven = 4

// describe returns notes that show a leaf of a conjecture's proof, in the user's names.
// A call outside its precondition is a likelier cause, and is shown instead.
func (w *workshop) describe(c *conjecture, l *leaf) (notes []diag.Note) {
	n := w.newNamer()
	for i, v := range c.vars {
		if s := w.th.Symbol(c.origins[i]); s.Name != "" {
			n.names[v], n.taken[s.Name] = s.Name, true
		} else if s.Call != nil {
			n.names[v] = "(" + typed.String(s.Call) + ")"
		} else if s.Role == types.RoleMeasure {
			n.names[v] = "(" + (&phrase.Printer{Theory: w.th, Name: func(v *logic.Term) string { return cmp.Or(w.th.Symbol(v).Name, "_") }}).String(c.origins[i]) + ")"
		}
	}
	printer := &phrase.Printer{Theory: w.th, Name: n.name}
	for _, call := range logic.Subterms(c.claim) {
		if w.th.Is(call, types.RoleMeasure) == nil {
			continue
		}
		need := egraph.Plain(w.th, w.graphs.Definition(call).Precondition)
		if w.where(w.b.And(append(slices.Clip(c.hyps), w.b.Not(need))...), true).count() > w.where(w.b.And(w.b.Not(need), c.claim), true).count() {
			return []diag.Note{{Label: "why", Text: "nothing is known of `" + printer.String(call) + "` unless " + printer.String(need)}}
		}
	}
	if l == nil {
		return nil
	}
	speller := l.g.Speller()
	note := func(label string, formulas []*logic.Term) {
		if formulas = slices.DeleteFunc(slices.Compact(formulas), (*logic.Term).IsValue); len(formulas) > 0 {
			notes = append(notes, diag.Note{Label: label, Text: strings.Join(xslices.Map(formulas[:min(len(formulas), maxGiven)], printer.String), ", ")})
		}
	}
	note("in the case", slices.Clone(l.cases))
	var either []*logic.Term
	for _, literal := range l.g.Literals(l.facts[0]) {
		if part := w.b.Eq(speller.Normal(literal.Atom), w.b.Bool(!literal.Holds)); !slices.Contains(l.cases, w.b.Not(part)) {
			either = append(either, part)
		}
	}
	note("stuck at", []*logic.Term{w.b.Or(either...)})
	given := xslices.Map(l.facts[1:1+len(c.hyps)], speller.Normal)
	for _, in := range l.instances {
		if in.inductive {
			given = append(given, in.fact)
		}
	}
	note("given", given)
	if w.prover.Owners[0].Law != nil {
		notes = append(notes, diag.Note{Label: "hint", Text: "add a law above this one from which that follows"})
	}
	return notes
}
