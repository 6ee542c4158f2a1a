package sygus

import (
	"context"
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/arith"
	"yilsynth/internal/solve/grammar"
	"yilsynth/internal/solve/linear"
	"yilsynth/smt"
)

// A group is some functions and all the clauses that mention them. Groups are
// solved one by one.
type group struct {
	*Problem
	ctx     context.Context
	z3      *smt.Context
	algebra *linear.Algebra
	funcs   []*function
	clauses []constraint

	best       solution   // nil until one is found
	feasible   bool       // some functions meet the clauses, if perhaps not the grammars
	instances  []instance // the counterexamples so far
	samples    []*logic.Model
	candidates int
	largest    int // the greatest size that the enumerator has reached
}

// An answer has a term over the parameters for each of some functions.
type answer map[*function]*logic.Term

// function returns the function to synthesize that t applies, or nil.
func (p *Problem) function(t *logic.Term) *function { return p.byFunc[t.Func] }

// calls returns the applications of functions to synthesize, inner ones first.
func (p *Problem) calls(formulas ...*logic.Term) []*logic.Term {
	return slices.DeleteFunc(logic.Subterms(formulas...), func(t *logic.Term) bool { return p.function(t) == nil })
}

// vars returns the universal variables in some formulas.
func (p *Problem) vars(formulas ...*logic.Term) []*logic.Term {
	return slices.DeleteFunc(logic.Vars(formulas...), func(x *logic.Term) bool { return p.function(x) != nil })
}

// inliner returns a function that replaces calls by the bodies in an answer.
func (p *Problem) inliner(a answer) func(*logic.Term) *logic.Term {
	return p.b.Rewriter(func(t *logic.Term) *logic.Term {
		if f := p.function(t); f != nil {
			return p.b.Subst(a[f], logic.Pairs(f.params, t.Args))
		}
		return t
	})
}

// groups cuts the problem into groups. The first has the clauses that mention
// no function, if there are any.
func (p *Problem) groups(ctx context.Context, z3 *smt.Context) []*group {
	algebra := linear.New(p.b)
	all := []*group{{}}
	owner := map[*function]*group{}
	for _, f := range p.funcs {
		owner[f] = &group{funcs: []*function{f}}
		all = append(all, owner[f])
	}
	for _, c := range p.clauses() {
		g := all[0]
		for i, call := range p.calls(c.formula) {
			other := owner[p.function(call)]
			if i == 0 || other == g {
				g = other
				continue
			}
			for _, f := range other.funcs {
				owner[f] = g
			}
			g.funcs, g.clauses = append(g.funcs, other.funcs...), append(g.clauses, other.clauses...)
			other.funcs, other.clauses = nil, nil
		}
		g.clauses = append(g.clauses, c)
	}
	for _, g := range all {
		g.Problem, g.ctx, g.z3, g.algebra = p, ctx, z3, algebra
		slices.SortFunc(g.funcs, func(f, h *function) int { return f.ID - h.ID })
	}
	return slices.DeleteFunc(all, func(g *group) bool { return len(g.funcs)+len(g.clauses) == 0 })
}

func (g *group) formulas() []*logic.Term {
	return xslices.Map(g.clauses, func(c constraint) *logic.Term { return c.formula })
}

func (g *group) names() string {
	names := xslices.Map(g.funcs, func(f *function) string { return "`" + f.Name + "`" })
	return strings.Join(names, ", ")
}

// newSolver returns a solver for the caller to close.
func (g *group) newSolver(like ...*logic.Term) *smt.Solver {
	return g.z3.NewSolver(g.b, arith.OptionsFor(like...))
}

// checkClosed decides clauses that mention no function.
func (g *group) checkClosed() error {
	solver := g.newSolver(g.formulas()...)
	defer solver.Close()
	var undecided error
	for _, c := range g.clauses {
		switch model, result := solver.Model(g.ctx, g.b.Not(c.formula)); result {
		case smt.Sat:
			d := diag.Diagnostic{Class: diag.Refuted, Span: c.span, Message: "this constraint can be false, whatever the functions are"}
			d.Notes = valuesNote("counterexample", g.vars(c.formula), model)
			return impossibility{d}
		case smt.Unknown:
			undecided = gaveUp(solver.Reason())
		}
	}
	return undecided
}

func valuesNote(label string, vars []*logic.Term, model *logic.Model) []diag.Note {
	var values []string
	for _, x := range vars {
		value := model.Eval(x).String()
		if x.Sort == logic.Int {
			value = model.Eval(x).Int.String()
		}
		values = append(values, x.Func.Name+" = "+value)
	}
	if values == nil {
		return nil
	}
	return []diag.Note{{Label: label, Text: strings.Join(values, ", ")}}
}

// impossible returns the error for a conflict among the clauses at some places.
func (g *group) impossible(notes []diag.Note, conflict []diag.Span) error {
	slices.SortFunc(conflict, func(x, y diag.Span) int { return x.Start - y.Start })
	label := "needs"
	for _, span := range slices.Compact(conflict) {
		const longest = 72
		text := []rune(strings.Join(strings.Fields(span.Text()), " "))
		if len(text) > longest {
			text = append(text[:longest-1], '…')
		}
		notes, label = append(notes, diag.Note{Label: label, Text: string(text), Span: span}), "and"
	}
	return impossibility{diag.Diagnostic{
		Class: diag.Refuted, Span: g.funcs[0].span, Notes: notes,
		Message: "no definition of " + g.names() + " can meet the constraints",
	}}
}

// largestAnswer bounds, in nodes, an answer that is written out in full.
const largestAnswer = 40_000

// offer takes a right answer as the solution, if the grammars can spell it.
func (g *group) offer(a answer) {
	found := solution{}
	g.feasible = true
	for _, f := range g.funcs {
		start := f.start
		if start == nil {
			start = grammar.Standard(xslices.Map(f.params, grammar.Leaf), true, func(string) bool { return true })[f.Result]
		}
		e := grammar.NewFitter(g.b).Fit(start, g.algebra.Simplify(a[f]))
		if e == nil || f.start != nil && e.Size > largestAnswer {
			return
		}
		found[f] = e
	}
	g.best = found
}

func (g *group) hasGrammar() bool {
	return slices.ContainsFunc(g.funcs, func(f *function) bool { return f.start != nil })
}
