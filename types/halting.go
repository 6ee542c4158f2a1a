package types

import (
	"strings"

	"yilsynth/internal/diag"
	"yilsynth/internal/typed"
)

// halting is what is known of the termination of a top-level function.
type halting int

const (
	unexamined halting = iota
	halts
	unsettled // an error that is reported anyway stood in the way
	mayLoop
)

// recordHalting notes whether the unit's own recursion terminates.
func (u *unit) recordHalting() {
	for _, o := range u.owners {
		if u.halts[o.fn] = halts; o.fn.Broken || u.stopped() {
			u.halts[o.fn] = unsettled
		}
	}
	for _, g := range u.groups {
		for _, c := range g.calls {
			if f := c.owner.fn; !g.proved && u.halts[f] == halts {
				u.halts[f] = unsettled
			}
		}
		if g.stuck != nil && !u.stopped() {
			u.halts[g.stuck.owner.fn] = mayLoop
		}
	}
}

// spreadHalting completes the verdicts on funcs: a function terminates only if
// all that it calls does.
func (c *checker) spreadHalting(funcs []*typed.Func) {
	callers := map[*typed.Func][]*typed.Func{}
	reached := reachable(funcs)
	var doubtful []*typed.Func
	for _, f := range reached {
		if c.halts[f] == unexamined {
			c.examine(groupOf(f))
		}
		if c.halts[f] != halts {
			doubtful = append(doubtful, f)
		}
		for _, callee := range f.Calls {
			callers[callee] = append(callers[callee], f)
		}
	}
	for ; len(doubtful) > 0; doubtful = doubtful[1:] {
		callee := doubtful[0]
		for _, f := range callers[callee] {
			if c.halts[f] >= c.halts[callee] {
				continue
			}
			c.halts[f], doubtful = c.halts[callee], append(doubtful, f)
			if _, checked := c.report.Funcs[f]; checked && c.halts[f] == mayLoop {
				c.add(diag.Warning, mention(f, callee), "`"+f.Name+"` is not proved to terminate, because `"+callee.Name+"` is not")
			}
		}
	}
	for f, verdict := range c.report.Funcs {
		verdict.Terminates = c.halts[f] == halts
		c.report.Funcs[f] = verdict
	}
}

// examine finds out only whether a group terminates, taking its types on trust.
func (c *checker) examine(funcs []*typed.Func) {
	u := c.walk(funcs)
	u.obligations = nil
	p, _ := u.settle()
	p.reset()
	u.recordHalting()
	if u.stopped() {
		u.outOfTime(funcs[0].NameSpan, funcs[0].Name)
	}
}

// reachable returns funcs and all that they call, directly or not.
func reachable(funcs []*typed.Func) []*typed.Func {
	var all []*typed.Func
	seen := map[*typed.Func]bool{}
	add := func(funcs []*typed.Func) {
		for _, f := range funcs {
			if !seen[f] {
				seen[f] = true
				all = append(all, f)
			}
		}
	}
	add(funcs)
	for i := 0; i < len(all); i++ {
		add(all[i].Calls)
	}
	return all
}

// mention returns the first place where f names callee.
func mention(f, callee *typed.Func) diag.Span {
	span := f.NameSpan
	typed.Any(f.Body, func(e typed.Expr) bool {
		ref, ok := e.(*typed.FuncRef)
		if ok = ok && ref.Func == callee; ok {
			span = ref.Span
		}
		return ok
	})
	return span
}

// explainRecursion reports the call that keeps g from being proved to terminate.
func (p *prover) explainRecursion(g *group) {
	c := g.stuck
	class, subject := diag.Warning, "`"+c.from.name+"`"
	if g.measures {
		class, subject = diag.Refuted, "the measure "+subject
	}
	var notes []diag.Note
	switch {
	case g.gaveUp != "":
		notes = append(notes, diag.Note{Label: "why", Text: g.gaveUp})
		if g.measures || p.opts.Strict {
			class = diag.Undecided
		}
	case len(c.args) == 0:
		notes = append(notes, diag.Note{Label: "needs", Text: "a call with a smaller argument, but here `" + c.to.name + "` is only mentioned"})
	case len(c.from.decreases) > 0:
		var terms []string
		for _, e := range c.from.decreases {
			terms = append(terms, sourceText(e))
		}
		notes = append(notes, diag.Note{
			Label: "needs", Span: c.from.decreases[0].At(),
			Text: "(" + strings.Join(terms, ", ") + ") to decrease in this call, and to stay at or above zero",
		})
	default:
		notes = append(notes,
			diag.Note{Label: "needs", Text: "a smaller argument in this call: a part of a data value, or an integer that stays at or above zero"},
			p.adviseOrder(g))
	}
	p.add(class, c.span, subject+" is not proved to terminate", notes...)
}
