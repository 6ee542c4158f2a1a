package grammar

import (
	"iter"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
)

// Fitting is parsing up to equality. A term has many spellings (spell.go), each
// an operator with terms for its arguments, and a rule derives the term if one
// of its productions has that operator and derives those arguments. Spellings
// come in tiers, the most natural first, and the first tier that works decides.
// The search is not complete: failure does not show that no derivation exists.

// mostDetours bounds how often one Fit goes past a term's own spelling.
const mostDetours = 20_000

// A Fitter finds derivations. Equal subterms get the same Expr.
type Fitter struct {
	*linear.Algebra
	b       *logic.Builder
	leaves  []*logic.Term // of the grammar in use
	known   map[question]*Expr
	failed  []question // those known as nil, in order
	detours int
	firsts  map[*logic.Term]int
}

type question struct {
	rule *Rule
	term *logic.Term
}

// A spelling is an operator whose value on args equals some term.
type spelling struct {
	name string
	args []*logic.Term
}

// NewFitter returns a fitter for the terms of b.
func NewFitter(b *logic.Builder) *Fitter {
	return &Fitter{Algebra: linear.New(b), b: b, known: map[question]*Expr{}, firsts: map[*logic.Term]int{}}
}

// Fit returns a derivation from the rule of a term that equals t, or nil.
func (f *Fitter) Fit(rule *Rule, t *logic.Term) *Expr {
	f.leaves, f.detours = nil, 0
	for _, r := range Reachable(rule) {
		for _, p := range r.Productions {
			if p.Leaf != nil {
				f.leaves = append(f.leaves, p.Leaf)
			}
		}
	}
	defer f.forgetFailures(0)
	return f.fit(rule, t)
}

func (f *Fitter) fit(rule *Rule, t *logic.Term) *Expr {
	q := question{rule, t}
	e, ok := f.known[q]
	if ok || rule.Sort != t.Sort {
		return e
	}
	// While it is open, the question counts as failed, which cuts cycles. So
	// if it succeeds, the failures on the way may have been premature.
	mark := len(f.failed)
	f.known[q], f.failed = nil, append(f.failed, q)
	if e = f.derive(rule, t); e != nil {
		f.forgetFailures(mark)
		f.known[q] = e
	}
	return e
}

func (f *Fitter) forgetFailures(mark int) {
	for _, q := range f.failed[mark:] {
		delete(f.known, q)
	}
	f.failed = f.failed[:mark]
}

func (f *Fitter) derive(rule *Rule, t *logic.Term) *Expr {
	if i := slices.IndexFunc(rule.Productions, func(p *Production) bool { return p.Leaf == t }); i >= 0 {
		return &Expr{Name: rule.Productions[i].Name, Leaf: t, Size: 1}
	}
	if rule.AnyConstant && t.IsValue() {
		return &Expr{Name: t.String(), Leaf: t, Size: 1}
	}
	for tier := range f.spellings(t) {
		var best *Expr
		for _, s := range tier {
			for e := range f.matches(rule, s) {
				if best == nil || e.Size < best.Size {
					best = e
				}
			}
		}
		if best != nil {
			return best
		}
		if f.detours++; f.detours > mostDetours {
			break
		}
	}
	return nil
}

// matches yields a derivation for each production that can take a spelling.
func (f *Fitter) matches(rule *Rule, s spelling) iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		for _, p := range rule.Productions {
			if p.Name != s.name || len(p.Args) != len(s.args) {
				continue
			}
			var args []*Expr
			for i, arg := range s.args {
				e := f.fit(p.Args[i], arg)
				if e == nil {
					break
				}
				args = append(args, e)
			}
			if len(args) == len(s.args) && !yield(Apply(p.Name, args...)) {
				return
			}
		}
	}
}
