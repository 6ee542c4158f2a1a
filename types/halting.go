package types

import (
	"yilsynth/internal/lang/typed"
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
	for _, o := range u.Owners {
		if u.halts[o.Func] = halts; o.Func.Broken || u.stopped() {
			u.halts[o.Func] = unsettled
		}
	}
	for _, g := range u.Groups {
		for _, c := range g.Calls {
			if f := c.owner.Func; !g.proved && u.halts[f] == halts {
				u.halts[f] = unsettled
			}
		}
		if g.Stuck != nil && !u.stopped() {
			u.halts[g.Stuck.owner.Func] = mayLoop
		}
	}
}

// spreadHalting completes the verdicts on funcs: a function terminates only if
// all that it calls does.
func (c *checker) spreadHalting(funcs []*typed.Func) {
	reached := typed.Reachable(funcs)
	callers := typed.Callers(reached)
	knots := findKnots(c.program)
	var doubtful []*typed.Func
	for _, f := range reached {
		if c.halts[f] == unexamined {
			c.examine(groupOf(f))
		}
	}
	for _, f := range reached {
		if knots[f] != nil {
			c.halts[f] = mayLoop
		}
		if c.halts[f] != halts {
			doubtful = append(doubtful, f)
		}
	}
	for ; len(doubtful) > 0; doubtful = doubtful[1:] {
		callee := doubtful[0]
		for _, f := range callers[callee] {
			if c.halts[f] >= c.halts[callee] {
				continue
			}
			c.halts[f], doubtful = c.halts[callee], append(doubtful, f)
			if verdict, checked := c.report.Funcs[f]; checked && c.halts[f] == mayLoop {
				verdict.Loops = callee
				c.report.Funcs[f] = verdict
			}
		}
	}
	for f, verdict := range c.report.Funcs {
		verdict.Terminates, verdict.Knots = c.halts[f] == halts, knots[f]
		c.report.Funcs[f] = verdict
	}
}

// examine finds out only whether a group terminates, taking its types on trust.
func (c *checker) examine(funcs []*typed.Func) {
	u := c.walk(funcs)
	u.Obligations = nil
	p, _ := u.settle()
	p.reset()
	u.recordHalting()
	if u.stopped() {
		u.stopAt(u.Owners[0])
	}
}
