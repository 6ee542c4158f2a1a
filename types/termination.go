package types

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
	"yilsynth/smt"
)

// Termination.
//
// A group of functions terminates if there is a sequence of metrics that every
// recursive call decreases lexicographically. The sequence is found greedily: a
// metric that no remaining call increases can always come next, after which a
// call matters only in the cases in which it leaves that metric unchanged.
//
// The facts at a call include the result types of the calls before it. That is
// sound by induction on the order that is found.

// A group is functions, or measures, that call each other.
type group struct {
	members  []*member
	calls    []*call
	measures bool

	proved bool
	steps  []step // what the solver has confirmed of its calls
	stuck  *call  // a call that is not proved to decrease
	gaveUp string // why the solver did, if it did
	form   SynquidForm
}

// A step is something that is proved of a metric at a call.
type step struct {
	call *call
	goal *logic.Term
}

// A member is one function of a group.
type member struct {
	group     *group
	index     int
	name      string
	isFix     bool // it has no place for `decreases` terms
	params    []*typed.Type
	decreases []typed.Expr
	scope     scope      // in which its parameters' types were written
	entry     []value    // its arguments, in its own body
	own       *signature // of a local function
}

// A call is a mention of a member inside its group.
type call struct {
	from, to *member
	at       *path
	args     []value // perhaps fewer than to has parameters
	scope    scope   // of the callee, instantiated
	span     diag.Span
	owner    *owner
}

func (u *unit) newGroup() *group {
	g := &group{}
	u.groups = append(u.groups, g)
	return g
}

func (g *group) add(sig *signature, decreases []typed.Expr) *member {
	m := &member{group: g, index: len(g.members), name: sig.name, isFix: sig.isFix, params: sig.params, decreases: decreases, scope: sig.scope}
	g.members = append(g.members, m)
	return m
}

// recur notes a recursive call, at the place where its arguments are known.
func (u *unit) recur(to *member, args []value, sc scope, span diag.Span) {
	from := to
	if u.current != nil && u.current.group == to.group {
		from = u.current
	}
	to.group.calls = append(to.group.calls, &call{from, to, u.at, args, sc, span, u.owner})
}

// isFieldOf reports whether patterns have taken part out of whole.
func (u *unit) isFieldOf(part, whole *logic.Term) bool {
	for t := u.parents[part]; t != nil; t = u.parents[t] {
		if t == whole {
			return true
		}
	}
	return false
}

// maxOrders bounds the ways of choosing one metric for each member of a group.
const maxOrders = 256

// alignments returns ways to choose one metric for each member, so that the
// choices can be compared across calls.
func (u *unit) alignments(g *group) [][]metric {
	own := make([][]metric, len(g.members))
	ways := 1
	for i, m := range g.members {
		own[i] = u.metrics(m)
		ways = min(ways*len(own[i]), maxOrders+1)
	}
	var all [][]metric
	if ways > maxOrders {
		for n := range slices.MinFunc(own, func(x, y []metric) int { return len(x) - len(y) }) {
			choice := make([]metric, len(own))
			for i := range own {
				choice[i] = own[i][n]
			}
			all = append(all, choice)
		}
		return all
	}
	for way := range ways {
		choice := make([]metric, len(own))
		for i := range own {
			choice[i], way = own[i][way%len(own[i])], way/len(own[i])
		}
		all = append(all, choice)
	}
	return all
}

// A change is what a call does to a metric. Both terms are nil if the call
// lacks an argument that the metric needs.
type change struct{ before, after *logic.Term }

func (u *unit) change(c *call, choice []metric) change {
	after := choice[c.to.index](c.args, c.scope)
	if after == nil {
		return change{}
	}
	return change{choice[c.from.index](c.from.entry, c.from.scope), after}
}

// evidentlySmaller reports whether a change is from the size of a value to that
// of one of its fields.
func (u *unit) evidentlySmaller(c change) bool {
	return c.after != nil && u.is(c.before, roleSize) != nil && u.is(c.after, roleSize) != nil &&
		u.isFieldOf(c.after.Args[0], c.before.Args[0])
}

// A pending call is one that the metrics so far do not always decrease.
type pending struct {
	*call
	settled *logic.Term // the cases in which they do
}

// terminates looks for a lexicographic order for g. If there is none it sets
// g.stuck.
func (p *prover) terminates(g *group) bool {
	choices := p.alignments(g)
	for _, choice := range choices {
		if !slices.ContainsFunc(g.calls, func(c *call) bool { return !p.evidentlySmaller(p.change(c, choice)) }) {
			return true
		}
	}
	calls := make([]pending, len(g.calls))
	for i, c := range g.calls {
		calls[i] = pending{c, p.b.False()}
	}
	for progress := true; progress && len(calls) > 0; {
		progress = false
		for i, choice := range choices {
			if rest, ok := p.descend(calls, choice); ok {
				calls, choices, progress = rest, slices.Delete(choices, i, i+1), true
				break
			}
		}
	}
	// What is left must never happen.
	var left []*call
	for _, c := range calls {
		if !p.follows(c.call, c.settled) {
			left = append(left, c.call)
		}
	}
	if len(left) == 0 {
		return true
	}
	// Blame a call that decreases nothing, if there is one.
	g.stuck = left[max(0, slices.IndexFunc(left, func(c *call) bool {
		return !slices.ContainsFunc(choices, func(choice []metric) bool {
			return p.follows(c, p.smaller(p.change(c, choice)))
		})
	}))]
	return false
}

// descend tries one more metric. If no call increases it, it returns the calls
// that may leave it unchanged.
func (p *prover) descend(calls []pending, choice []metric) ([]pending, bool) {
	var rest []pending
	for _, c := range calls {
		change := p.change(c.call, choice)
		settled := p.b.Or(c.settled, p.smaller(change))
		switch {
		case change.after != nil && change.after == change.before:
			rest = append(rest, c)
		case p.evidentlySmaller(change) || p.follows(c.call, settled):
		case change.after != nil && p.follows(c.call, p.b.Or(c.settled, p.b.Le(change.after, change.before))):
			rest = append(rest, pending{c.call, settled})
		default:
			return nil, false
		}
	}
	return rest, true
}

// smaller returns the formula that a change is a step down, of which only
// finitely many can follow each other.
func (u *unit) smaller(c change) *logic.Term {
	if c.after == nil {
		return u.b.False()
	}
	return u.b.And(u.b.Lt(c.after, c.before), u.b.Ge(c.before, u.b.Int(0)))
}

// follows reports whether a goal holds at a call.
func (p *prover) follows(c *call, goal *logic.Term) bool {
	g, verdict := c.to.group, p.valid(c.at, goal)
	if verdict == smt.Valid {
		g.steps = append(g.steps, step{c, goal})
	}
	if verdict == smt.Undecided {
		g.gaveUp = p.solver.Reason()
	}
	return verdict == smt.Valid
}

// A SynquidForm says which of Synquid's termination checks a function passes.
type SynquidForm int

// The forms, worst first. Synquid looks only at the arguments that are
// integers, which must stay at or above zero, or have a `termination measure`.
const (
	NoForm        SynquidForm = iota
	AllArguments              // in each call one of them decreases and none grows
	FirstArgument             // in each call the first of them decreases
)

// synquidForm returns the best form that all calls in g meet. Either form
// implies that g terminates.
func (p *prover) synquidForm(g *group) SynquidForm {
	metrics := make([][]metric, len(g.members))
	for i, m := range g.members {
		if metrics[i] = p.synquidMetrics(m); len(metrics[i]) != len(metrics[0]) || len(metrics[i]) == 0 {
			return NoForm
		}
	}
	meets := func(n int) bool {
		return !slices.ContainsFunc(g.calls, func(c *call) bool {
			var bounded, smaller []*logic.Term
			for i := range n {
				after := metrics[c.to.index][i](c.args, c.scope)
				if after == nil {
					return true
				}
				before := metrics[c.from.index][i](c.from.entry, c.from.scope)
				bounded = append(bounded, p.b.Le(p.b.Int(0), after), p.b.Le(after, before))
				smaller = append(smaller, p.b.Lt(after, before))
			}
			return !p.follows(c, p.b.And(p.b.And(bounded...), p.b.Or(smaller...)))
		})
	}
	switch n := len(metrics[0]); {
	case meets(1):
		return FirstArgument
	case n > 1 && meets(n):
		return AllArguments
	}
	return NoForm
}
