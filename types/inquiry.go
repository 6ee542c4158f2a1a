package types

import (
	"context"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// An Inquiry tells a search what the rules would demand of some code inside a
// function. It has a checker, a theory and a solver of its own, and gives no
// verdict, so nothing that it finds or assumes can reach a proof.
//
// It differs from a check in one rule. A hole does not end its path: it gives
// some value of the type that it needs, and is a site for more code.
type Inquiry struct {
	*Prover
	Entry *Site // the start of the body
	// Mark is a fact after each hole. It is older than any unknown, so it shows in
	// a solution that may rest on a hole, where the hole's own variable is renamed.
	Mark *logic.Term

	sites []*Site // of the latest walk
}

// A Site is a place where code may stand.
type Site struct {
	At   *Path
	Want *Type // nil if the code may have any type

	// These are set at a hole.
	Hole  *typed.Hole
	Tail  bool // its value is only returned
	Value Value

	scope scope
}

// A Reading is what the walk of some code has found. Its formulas may hold
// unknowns: see [Prover.Expand].
type Reading struct {
	Horizon     int // its own variables have a greater ID
	Value       Value
	After       *Site // the same site, with what the code has made known
	Holes       []*Site
	Obligations []*Obligation
	Descents    []Descent
	Cyclic      bool // some unknown depends on itself, and is false until [Inquiry.Settle]
}

// A Descent is what a recursive call does to each metric that its dialect knows.
// A term of After is nil if the call lacks an argument for it.
type Descent struct {
	At            *Path
	Before, After []*logic.Term
}

// Inquire starts an inquiry into the first function of a group. A call of any of
// them counts as recursive. It returns nil if ctx ends first.
func Inquire(ctx context.Context, z *smt.Context, p *typed.Program, group []*typed.Func, opts Options) *Inquiry {
	c := newChecker(ctx, z, p, opts)
	c.checkMeasures()
	u := c.newUnit()
	q := &Inquiry{Prover: u.newProver(true), Mark: u.Variable("", typed.Bool)}
	u.inquiry = q
	g := u.newGroup()
	for _, f := range group {
		u.funcs[f] = g.add(signatureOf(f, scope{}), f.Decreases)
	}
	header := *group[0]
	header.Body, u.funcs[&header] = &typed.Hole{}, g.Members[0]
	u.function(&header)
	if c.stopped() {
		c.close()
		return nil
	}
	u.owner.Func, q.Entry = group[0], q.sites[0]
	// Each walk lists only its own unknowns, and a unit that lists none looks for none.
	u.unknowns = []*unknown{u.newUnknown(nil, scope{})}
	return q
}

// Close frees the solver.
func (q *Inquiry) Close() { q.close() }

// Read walks e at a site.
func (q *Inquiry) Read(s *Site, e typed.Expr) *Reading {
	u := q.unit
	u.at, u.Obligations, u.unknowns, u.cuts, q.sites = s.At, nil, u.unknowns[:1:1], nil, nil
	r, groups, after := &Reading{Horizon: u.now()}, len(u.Groups), *s
	if s.Want == nil {
		r.Value = u.synth(e, s.scope)
	} else {
		r.Value = u.expr(e, s.scope, &expectation{typ: s.Want, tail: true})
	}
	after.At = u.at
	u.defineUnused()
	u.findAllCycles()
	r.After, r.Holes, r.Obligations, r.Cyclic = &after, q.sites, u.Obligations, len(u.cuts) > 0
	for _, g := range u.Groups {
		for _, c := range g.Calls {
			r.Descents = append(r.Descents, q.descent(c))
		}
		g.Calls = nil
	}
	if len(u.Groups) > groups { // a later walk may call that local function
		q.fix()
	}
	return r
}

// Settle solves the unknowns of the latest walk. It must come before a walk at one of its sites.
func (q *Inquiry) Settle() {
	if len(q.cuts) > 0 {
		q.weaken(true)
		q.cuts = nil
	}
	q.fix()
}

// fix keeps the rules of later walks out of the solutions, where they could close a cycle that nothing cuts.
func (q *Inquiry) fix() {
	for _, k := range q.unknowns {
		q.solve(k)
	}
}

func (q *Inquiry) descent(c *Call) Descent {
	metrics := q.metrics
	if q.dialect == syntax.Synquid {
		metrics = q.synquidMetrics
	}
	d, from, to := Descent{At: c.At}, metrics(c.From), metrics(c.To)
	for i := range min(len(from), len(to)) {
		d.Before, d.After = append(d.Before, from[i](c.From.Entry, c.From.scope)), append(d.After, to[i](c.Args, c.scope))
	}
	return d
}

// open is the rule for a hole. Where no type is expected, whatever is inside
// the value has any type that is demanded of it later.
func (q *Inquiry) open(e *typed.Hole, sc scope, want *expectation) Value {
	s := &Site{At: q.at, Hole: e, scope: sc}
	if want == nil {
		s.Value = q.resultOf(e, "?", q.typeOf(q.templateInside(typed.Plain(e.Sort), sc), sc))
	} else {
		s.Want, s.Tail, s.Value = want.typ, want.tail, q.resultOf(e, "?", want.typ)
	}
	q.extend(Path{Fact: q.Mark, Hidden: true})
	q.sites = append(q.sites, s)
	return s.Value
}
