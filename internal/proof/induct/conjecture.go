package induct

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/types"
)

// A conjecture says that a claim follows from some hypotheses, for all values of
// its variables. Those are the workshop's own, numbered by their first use, so two
// conjectures that differ only in names have the same formula.
type conjecture struct {
	vars    []*logic.Term
	hyps    []*logic.Term
	claim   *logic.Term
	formula *logic.Term
	needs   int // how many of the hypotheses, the first, are only there as preconditions

	origins []*logic.Term // the variables that it was made from, one for one
}

// A slot identifies one of the workshop's variables.
type slot struct {
	sort  *typed.Sort
	index int
}

// firstWitness is the index of the first variable that stands for a witness of a quantifier.
const firstWitness = 1000

func (w *workshop) variable(sort *typed.Sort, index int) *logic.Term {
	key := slot{sort, index}
	if w.variables[key] == nil {
		w.variables[key] = w.th.Variable("", sort)
		w.slots[w.variables[key]] = key
	}
	return w.variables[key]
}

// fresh returns a variable of a sort that is not among some.
func (w *workshop) fresh(sort *typed.Sort, taken []*logic.Term) *logic.Term {
	index := 0
	for slices.Contains(taken, w.variable(sort, index)) {
		index++
	}
	return w.variable(sort, index)
}

func (w *workshop) isVariable(t *logic.Term) bool {
	return t.IsVar() && w.th.Is(t, types.RoleVariable) != nil
}

func (w *workshop) isWitness(t *logic.Term) bool { return w.slots[t].index >= firstWitness }

func (w *workshop) variablesIn(terms ...*logic.Term) []*logic.Term {
	return slices.DeleteFunc(logic.Vars(terms...), func(t *logic.Term) bool { return !w.isVariable(t) })
}

// isCall reports whether t applies a measure or a function.
func (w *workshop) isCall(t *logic.Term) bool {
	s := w.th.Symbol(t)
	return s != nil && (s.Role == types.RoleMeasure || s.Role == types.RoleApply)
}

// isRecursive reports whether t is a call of a recursive measure.
func (w *workshop) isRecursive(t *logic.Term) bool {
	s := w.th.Is(t, types.RoleMeasure)
	return s != nil && s.Measure.Group != nil
}

// sortOf returns the sort of t, or nil if that is a set which does not show it.
func (w *workshop) sortOf(t *logic.Term) *typed.Sort {
	switch {
	case !t.Sort.IsSet() || t.Op == logic.OpApply:
		return w.th.SortOf(t)
	case t.Op == logic.OpSet && len(t.Args) > 0:
		return w.th.Resolve(typed.SetSort(w.sortOf(t.Args[0])))
	}
	for _, arg := range t.Args {
		if sort := w.sortOf(arg); sort != nil && arg.Sort.IsSet() {
			return sort
		}
	}
	return nil
}

// conjecture returns the one that a formula always holds.
func (w *workshop) conjecture(formula *logic.Term) *conjecture {
	w.graphs.Work += egraph.Size(formula)
	hyps, claim := w.eliminate(w.sequent(formula))
	c := &conjecture{origins: w.variablesIn(append([]*logic.Term{claim}, hyps...)...)}
	for _, origin := range c.origins {
		c.vars = append(c.vars, w.fresh(w.sortOf(origin), c.vars))
	}
	by := logic.Pairs(c.origins, c.vars)
	c.hyps, c.claim = w.substAll(hyps, by), w.b.Subst(claim, by)
	c.formula = w.implication(c.hyps, c.claim)
	return c
}

func (w *workshop) implication(hyps []*logic.Term, claim *logic.Term) *logic.Term {
	return w.b.Implies(w.b.And(hyps...), claim)
}

func (w *workshop) substAll(terms []*logic.Term, by map[*logic.Term]*logic.Term) []*logic.Term {
	result := make([]*logic.Term, len(terms))
	for i, t := range terms {
		result[i] = w.b.Subst(t, by)
	}
	return result
}

// sequent takes an implication apart.
func (w *workshop) sequent(formula *logic.Term) (hyps []*logic.Term, claim *logic.Term) {
	for claim = formula; claim.Op == logic.OpOr; claim = claim.Args[len(claim.Args)-1] {
		for _, other := range claim.Args[:len(claim.Args)-1] {
			hyps = append(hyps, w.b.Not(other))
		}
	}
	if claim.Op == logic.OpNot && claim.Args[0].Op == logic.OpAnd { // facts that are to contradict each other
		facts := logic.Conjuncts(claim.Args[0])
		hyps, claim = append(hyps, facts[:len(facts)-1]...), w.b.Not(facts[len(facts)-1])
	}
	return logic.Conjuncts(w.b.And(hyps...)), claim
}

// eliminate does away with each hypothesis that says what a variable is.
func (w *workshop) eliminate(hyps []*logic.Term, claim *logic.Term) ([]*logic.Term, *logic.Term) {
	for i := 0; i < len(hyps); i++ {
		if by := w.definitionIn(hyps[i]); by != nil {
			hyps, claim, i = logic.Conjuncts(w.b.And(w.substAll(hyps, by)...)), w.b.Subst(claim, by), -1
		}
	}
	return hyps, claim
}

func (w *workshop) definitionIn(hyp *logic.Term) map[*logic.Term]*logic.Term {
	switch {
	case w.isVariable(hyp):
		return map[*logic.Term]*logic.Term{hyp: w.b.True()}
	case hyp.Op == logic.OpNot && w.isVariable(hyp.Args[0]):
		return map[*logic.Term]*logic.Term{hyp.Args[0]: w.b.False()}
	case hyp.Op != logic.OpEq:
		return nil
	}
	x, y := hyp.Args[0], hyp.Args[1]
	if w.isVariable(y) && (!w.isVariable(x) || y.ID > x.ID) { // the older name is the likelier to be the user's
		x, y = y, x
	}
	if !w.isVariable(x) || slices.Contains(logic.Vars(y), x) {
		return nil
	}
	return map[*logic.Term]*logic.Term{x: y}
}

// relevant returns the hypotheses that variables tie to a claim.
func (w *workshop) relevant(hyps []*logic.Term, claim *logic.Term) []*logic.Term {
	tied, kept := w.variablesIn(claim), map[*logic.Term]bool{}
	if len(tied) == 0 {
		return hyps
	}
	for grew := true; grew; {
		grew = false
		for _, hyp := range hyps {
			vars := w.variablesIn(hyp)
			if !kept[hyp] && (len(vars) == 0 || slices.ContainsFunc(vars, func(v *logic.Term) bool { return slices.Contains(tied, v) })) {
				kept[hyp], tied, grew = true, append(tied, vars...), true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(hyps), func(hyp *logic.Term) bool { return !kept[hyp] })
}
