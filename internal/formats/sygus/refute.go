package sygus

import (
	"math/rand/v2"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/smt"
)

// refute is the strategy of showing that no functions at all can meet the
// instances, whatever their grammars.
func (g *group) refute(stage int) (bool, error) {
	if g.feasible {
		return false, nil
	}
	solver := g.z3.NewSolver(g.b, smt.Options{})
	defer solver.Close()
	formulas := make([]*logic.Term, len(g.instances))
	spans := map[*logic.Term]diag.Span{}
	for i, in := range g.instances {
		formulas[i], spans[in.formula] = in.formula, in.span
	}
	// Conflicts tend to show where arguments coincide, so add the clauses at some small values.
	const mostInstances = 2000
	random := rand.New(rand.NewPCG(3, 4))
	for round := 0; round < 8<<(2*stage) && len(formulas) < mostInstances; round++ {
		for _, c := range g.clauses {
			values := map[*logic.Term]*logic.Term{}
			for _, x := range g.vars(c.formula) {
				n := random.Int64N(int64(1+round/2)) - int64(round/6)
				if values[x] = g.b.Int(n); x.Sort == logic.Bool {
					values[x] = g.b.Bool(n%2 != 0)
				}
			}
			if p := g.b.Subst(c.formula, values); !p.IsTrue() && spans[p].Source == nil {
				formulas, spans[p] = append(formulas, p), c.span
			}
		}
	}
	if solver.Check(g.ctx, formulas...) != smt.Unsat {
		return stage < lastStage, nil
	}
	core, _ := solver.MinimalCore(g.ctx, formulas...)
	conflict := xslices.Map(core, func(p *logic.Term) diag.Span { return spans[p] })
	var notes []diag.Note
	if calls := g.calls(core...); len(calls) > 0 {
		const mostShown = 8
		text := ""
		for _, call := range calls[:min(len(calls), mostShown)] {
			text += " " + call.String()
		}
		if len(calls) > mostShown {
			text += " …"
		}
		notes = []diag.Note{{Label: "no values for", Text: text[1:]}}
	}
	return false, g.impossible(notes, conflict)
}
