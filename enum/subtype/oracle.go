package subtype

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/smt"
	"yilsynth/types"
)

// An oracle answers questions about partial programs, and counts their cost.
type oracle struct {
	goal  *engine.Goal
	job   *engine.Job
	group []*typed.Func
	z     *smt.Context

	q       *types.Inquiry
	symbols int // that q has made
	sites   map[*place]*types.Site
	memo    map[query]smt.Verdict
	members map[*typed.Sort]*logic.Term // a value of each sort: see meaning
	sorts   map[*typed.Sort]int
}

// open starts a new inquiry. One never frees a term, so the search outlives many.
func (o *oracle) open() bool {
	o.close()
	ctx, z := o.goal.AwaitSolver()
	if z == nil {
		return false
	}
	o.z, o.q, o.symbols = z, check.Inquire(ctx, z, o.goal.Program, o.group), 0
	o.sites, o.memo = map[*place]*types.Site{}, map[query]smt.Verdict{}
	o.members, o.sorts = map[*typed.Sort]*logic.Term{}, map[*typed.Sort]int{}
	return o.q != nil && o.job.Tick(openWork)
}

func (o *oracle) close() {
	if o.q != nil {
		o.q.Close()
		o.q = nil
	}
}

// A place is a site that can be found again in a new inquiry.
type place struct{ find func() *types.Site }

func (o *oracle) site(p *place) *types.Site {
	if o.sites[p] == nil {
		o.sites[p] = p.find()
	}
	return o.sites[p]
}

func (o *oracle) entry() *place { return &place{find: func() *types.Site { return o.q.Entry }} }

// inside returns the place of a hole of e, where e stands at p.
func (o *oracle) inside(p *place, e typed.Expr, h *typed.Hole) *place {
	return &place{find: func() *types.Site {
		r := o.settled(o.site(p), e)
		if i := slices.IndexFunc(r.Holes, func(s *types.Site) bool { return s.Hole == h }); i >= 0 {
			return r.Holes[i]
		}
		return o.site(p) // the search has been cancelled
	}}
}

// anyType returns p for code of any type.
func (o *oracle) anyType(p *place) *place {
	return &place{find: func() *types.Site { return expecting(o.site(p), nil) }}
}

func expecting(s *types.Site, want *types.Type) *types.Site {
	other := *s
	other.Want = want
	return &other
}

func assuming(s *types.Site, fact *logic.Term) *types.Site {
	other := *s
	other.At = s.At.With(fact)
	return &other
}

func (o *oracle) read(s *types.Site, e typed.Expr) *types.Reading {
	r := o.q.Read(s, e)
	o.symbols = r.Horizon
	o.job.Spend(walkWork * sizeOf(e))
	return r
}

// settled is read with all the refinements inferred.
func (o *oracle) settled(s *types.Site, e typed.Expr) *types.Reading {
	r := o.read(s, e)
	o.settle()
	return r
}

func (o *oracle) settle() {
	before := o.z.Stats().Queries
	o.q.Settle()
	o.job.Spend(modelWork * (o.z.Stats().Queries - before))
}

// admits returns those of the orders in which e can be right at a site. If e has
// holes, that is for some way to fill them, as far as can be told.
func (o *oracle) admits(s *types.Site, e typed.Expr, allowed orders) orders {
	r := o.read(s, e)
	if r.Cyclic && len(r.Holes) == 0 {
		o.settle()
	}
	c := newCutter(o, s, r)
	var closed []claim
	var open []types.Claim
	for _, ob := range r.Obligations {
		switch claim := c.claim(ob.At, ob.Goal); {
		case claim.open:
			open = append(open, types.Claim{At: ob.At, Goal: ob.Goal})
		case o.refutes(claim):
			return 0
		default:
			closed = append(closed, claim)
		}
	}
	// The claims of a part are shared by many terms, so they go before those of the whole.
	for _, d := range r.Descents {
		var demand *logic.Term
		if allowed, demand = o.descends(c, d, allowed); allowed == 0 {
			return 0
		} else if !demand.IsTrue() {
			open = append(open, types.Claim{At: d.At, Goal: demand})
		}
	}
	if slices.ContainsFunc(closed, func(c claim) bool { return !o.valid(c) }) {
		return 0
	}
	// No other term shares this query. It pays where it may drop many, or where descent narrows the holes.
	if len(open) > 0 && (len(r.Descents) > 0 || sizeOf(e) <= smallTerm) && c.conflicts(open) {
		return 0
	}
	return allowed
}

// holdsAnyway reports whether the code that was read is right whatever values its holes give.
func (o *oracle) holdsAnyway(s *types.Site, r *types.Reading) bool {
	c := newCutter(o, s, r)
	return !slices.ContainsFunc(r.Obligations, func(ob *types.Obligation) bool { return !o.valid(c.claim(ob.At, ob.Goal)) })
}

// undoes reports whether e, which has one hole, gives what that does.
func (o *oracle) undoes(s *types.Site, e typed.Expr) bool {
	s = expecting(s, nil)
	r := o.read(s, e)
	return len(r.Holes) == 1 && o.valid(newCutter(o, s, r).claim(r.After.At, o.q.Builder().Eq(r.Value.Term, r.Holes[0].Value.Term)))
}

// follows reports whether a formula about what is known at a site holds there.
func (o *oracle) follows(s *types.Site, goal *logic.Term) bool {
	return o.valid(claim{query: query{s.At, string(appendID(nil, goal))}, facts: o.q.Builder().True(), goal: goal})
}

func (o *oracle) refutes(c claim) bool {
	verdict, known := o.memo[c.query]
	if known && verdict != smt.Valid {
		o.z.CountHit()
	}
	return known && verdict != smt.Valid
}

// valid reports whether a claim is proved.
func (o *oracle) valid(c claim) bool {
	if c.goal.IsTrue() {
		return true
	}
	verdict, known := o.memo[c.query]
	if known {
		o.z.CountHit()
		return verdict == smt.Valid
	}
	o.q.Largest = 0
	verdict = o.q.Valid(c.at.With(c.facts), c.goal)
	if o.goal.Uses(engine.SubtypingMemo) {
		o.memo[c.query] = verdict
	}
	work := queryWork + formulaWork*o.q.Largest
	if verdict == smt.Undecided {
		work = undecidedWork
	}
	o.job.Tick(work)
	return verdict == smt.Valid
}
