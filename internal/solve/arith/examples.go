package arith

import (
	"context"
	"fmt"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
	"yilsynth/smt"
)

// examples are the `example` lines that call a task's function, as formulas in
// which each of its outputs is an uninterpreted function of the inputs.
type examples struct {
	*task
	funcs    []*logic.Func // by output
	sources  []*typed.Example
	formulas []*logic.Term
	unread   bool // some other example depends on the function
}

func (t *task) readExamples() *examples {
	ex := &examples{task: t}
	params := xslices.Map(t.spec.Inputs, func(x *logic.Term) logic.Sort { return x.Sort })
	for _, y := range t.spec.Outputs {
		ex.funcs = append(ex.funcs, t.B.Func(t.Func.Name, params, y.Sort))
	}
	t.Apply = func(f *typed.Func, args []*flat.Value) *flat.Value {
		if f != t.Func || len(args) != len(t.Args) || f.TypeVars != nil || t.Inexact {
			return nil
		}
		var terms []*logic.Term
		for i, arg := range args {
			terms = append(terms, t.Pad(arg, t.Args[i])...)
		}
		return t.result.With(ex.at(terms))
	}
	for _, e := range t.program.Examples {
		if !slices.Contains(typed.Reachable(e.Calls), t.Func) {
			continue
		}
		if v := t.Term(e.Expr); v != nil && !t.Inexact {
			ex.sources, ex.formulas = append(ex.sources, e), append(ex.formulas, v)
		} else {
			ex.unread = true
		}
	}
	return ex
}

// at returns the outputs at some arguments.
func (ex *examples) at(args []*logic.Term) []*logic.Term {
	return xslices.Map(ex.funcs, func(f *logic.Func) *logic.Term { return ex.B.Apply(f, args...) })
}

// calls returns each different list of arguments in some formulas.
func (ex *examples) calls(formulas ...*logic.Term) [][]*logic.Term {
	var calls [][]*logic.Term
	for _, t := range logic.Subterms(formulas...) {
		if t.Op == logic.OpApply && !slices.ContainsFunc(calls, func(args []*logic.Term) bool { return slices.Equal(args, t.Args) }) {
			calls = append(calls, t.Args)
		}
	}
	return calls
}

// instead returns a function that replaces each call by these terms over the inputs.
func (ex *examples) instead(terms []*logic.Term) func(*logic.Term) *logic.Term {
	return ex.B.Rewriter(func(t *logic.Term) *logic.Term {
		if t.Op != logic.OpApply {
			return t
		}
		return ex.B.Subst(terms[slices.Index(ex.funcs, t.Func)], logic.Pairs(ex.spec.Inputs, t.Args))
	})
}

// holdOf reports whether an answer makes every example true.
func (ex *examples) holdOf(answer []*logic.Term) bool {
	return ex.instead(answer)(ex.B.And(ex.formulas...)).IsTrue()
}

// demands returns conjuncts that, added to the spec, make the examples true.
// If there are none, the outcome says why.
func (ex *examples) demands(ctx context.Context, z3 *smt.Context) ([]*logic.Term, Outcome) {
	b := ex.B
	// Each conjunct of the type, said of every call that an example makes.
	promises := make([]*logic.Term, len(ex.spec.Post))
	calls := ex.calls(ex.formulas...)
	for i, p := range ex.spec.Post {
		var instances []*logic.Term
		for _, args := range calls {
			by := logic.Pairs(slices.Concat(ex.spec.Inputs, ex.spec.Outputs), slices.Concat(args, ex.at(args)))
			instances = append(instances, b.Subst(b.Implies(ex.spec.Pre, p), by))
		}
		promises[i] = b.And(instances...)
	}
	solver := z3.NewSolver(b, smt.Options{})
	defer solver.Close()
	for _, args := range calls {
		solver.Assert(b.Subst(ex.Ranges(ex.spec.Outputs), logic.Pairs(ex.spec.Outputs, ex.at(args))))
	}
	all := slices.Concat(ex.formulas, promises)
	model, result := solver.Model(ctx, all...)
	if result == smt.Unsat {
		if conflict := smallestConflict(ctx, solver, all); conflict != nil {
			return nil, Outcome{Status: Impossible, Diagnostic: ex.contradiction(conflict)}
		}
	}
	if result != smt.Sat {
		return nil, ex.undecided(solver.Reason())
	}

	var demands []*logic.Term
	where := func(args []*logic.Term, p *logic.Term) {
		var there []*logic.Term
		for _, param := range ex.Args {
			there = append(there, ex.Equal(param, param.With(args).Map(model.Eval)))
			args = args[len(flat.Terms(param)):]
		}
		demands = append(demands, b.Implies(b.And(there...), p))
	}
	for _, p := range logic.Conjuncts(b.And(ex.formulas...)) {
		if own := ex.calls(p); len(own) == 1 {
			where(own[0], ex.instead(ex.spec.Outputs)(p))
			continue
		}
		// An example that relates several calls is met in the way that the model does it.
		for _, args := range ex.calls(p) {
			where(args, ex.Equal(ex.result, ex.result.With(ex.at(args)).Map(model.Eval)))
		}
	}
	return demands, Outcome{}
}

// contradiction describes a conflict among the examples and then the conjuncts.
func (ex *examples) contradiction(conflict []int) diag.Diagnostic {
	var notes []diag.Note
	var conjuncts []int
	for _, i := range conflict {
		if i >= len(ex.sources) {
			conjuncts = append(conjuncts, i-len(ex.sources))
			continue
		}
		e := ex.sources[i]
		notes = append(notes, diag.Note{Label: "example", Text: typed.String(e.Expr), Span: e.Span})
	}
	d := diag.Diagnostic{Class: diag.Refuted, Span: ex.Func.NameSpan, Notes: append(notes, ex.needs(conjuncts)...)}
	if len(notes) > 0 {
		d.Span = notes[len(notes)-1].Span
	}
	switch {
	case len(notes) == 1 && len(conjuncts) == 0:
		d.Message = "this example is false whatever `%s` returns"
	case len(notes) == 1:
		d.Message = "this example contradicts " + ex.source(conjuncts) + " of `%s`"
	case len(conjuncts) == 0:
		d.Message = "these examples of `%s` contradict each other"
	default:
		d.Message = "together, these examples contradict " + ex.source(conjuncts) + " of `%s`"
	}
	d.Message = fmt.Sprintf(d.Message, ex.Func.Name)
	return d
}
