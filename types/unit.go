package types

import (
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A unit is the checking of one declaration, or of one recursive group. It
// first walks the code, which yields obligations, rules for the refinements
// that are to be inferred, and recursive calls; then it asks the solver.
type unit struct {
	*checker

	// Where the walk stands.
	at      *Path
	owner   *Owner
	current *Member // the top-level function or measure
	horizon int     // if not 0, the age that new unknowns get: see unknown
	lenient bool    // in a formula, where only being defined matters
	probed  *Type   // of the value whose obligations are only being collected: see domainFacts

	specialised bool // in a local function that is checked at given sorts: see mayFit

	inquiry *Inquiry // set only in a unit that gives no verdict

	suspects  map[Suspect]bool // if not nil, the inductor is asked about these at once, and about the others that fail
	unfolds   bool             // it is a law or a lemma, which unfolders settle
	sawBodies bool             // its proof may rest on the bodies of its callees: see Lemma-Open

	Owners      []*Owner
	Obligations []*Obligation
	Groups      []*Group
	funcs       map[*typed.Func]*Member
	measured    map[*typed.Measure]*Member
	locals      []*local
	Holes       []*Hole
	parents     map[*logic.Term]*logic.Term // what a pattern's variable is a field of
	inference
}

// An Owner is the declaration that an obligation arises in.
type Owner struct {
	Name    string
	Span    diag.Span
	Func    *typed.Func // nil for anything but a top-level function
	Measure *typed.Measure
	Law     *typed.Law // set, with Measure, for a law
	Code    typed.Expr // the body, or the example
	Control diag.Span  // its first shift or reset that hides a value
	vacuous bool
	entry   *Path // the facts at the start of its body
}

func (u *unit) newOwner(name string, span diag.Span, fn *typed.Func) *Owner {
	o := &Owner{Name: name, Span: span, Func: fn}
	u.Owners = append(u.Owners, o)
	return o
}

func (c *checker) newUnit() *unit {
	c.spoken = typed.Spoken{}
	return &unit{
		checker:  c,
		at:       &Path{Fact: c.b.True()},
		funcs:    map[*typed.Func]*Member{},
		measured: map[*typed.Measure]*Member{},
		parents:  map[*logic.Term]*logic.Term{},
	}
}

// stopped reports whether the check has been cancelled. Nothing is proved then.
func (c *checker) stopped() bool { return c.ctx.Err() != nil }

// A Path is the facts that hold at one point of the code: Γ, without its names.
// Paths form a tree, since branches share what was known before them.
type Path struct {
	Outer   *Path
	Depth   int
	Joins   int // how many of its facts are disjunctions
	Fact    *logic.Term
	Input   *Value // an argument of the function being checked starts here
	Callee  string // the fact is what this function's type says of a call
	Hidden  bool   // the fact is of no interest to people
	scanned bool   // its unknowns have been looked for
}

func (p *Path) then(next Path) *Path {
	next.Outer, next.Depth, next.Joins = p, p.Depth+1, p.Joins
	if next.Fact.Op == logic.OpOr {
		next.Joins++
	}
	return &next
}

// With returns p with one more fact.
func (p *Path) With(fact *logic.Term) *Path {
	if fact.IsTrue() {
		return p
	}
	return p.then(Path{Fact: fact})
}

func (u *unit) extend(p Path)           { u.at = u.at.then(p) }
func (u *unit) assume(fact *logic.Term) { u.at = u.at.With(fact) }

// aside runs walk and forgets the facts that it adds.
func (u *unit) aside(walk func()) {
	at := u.at
	walk()
	u.at = at
}

// Since returns the part of p that it does not share with q, oldest first.
func (p *Path) Since(q *Path) []*Path {
	var own []*Path
	for p != q {
		if q == nil || p != nil && p.Depth >= q.Depth {
			own, p = append(own, p), p.Outer
		} else {
			q = q.Outer
		}
	}
	slices.Reverse(own)
	return own
}

// FactsSince returns the conjunction of what p knows and q does not.
func (u *unit) FactsSince(p, q *Path) *logic.Term {
	var facts []*logic.Term
	for _, step := range p.Since(q) {
		facts = append(facts, step.Fact)
	}
	return u.b.And(facts...)
}

// fresh returns a new value of the type t.
func (u *unit) fresh(t *Type, name string) Value {
	v := u.Blank(t, name)
	u.assume(u.refinements(t, v))
	u.admit(v)
	return v
}

// input is fresh for an argument of the function being checked.
func (u *unit) input(t *Type, name string) Value {
	v := u.fresh(t, name)
	u.admitFunction(v)
	u.extend(Path{Fact: u.b.True(), Input: &v})
	return v
}

// admit adds the facts that hold of v because the program has computed it.
func (u *unit) admit(v Value) {
	t := v.Type
	if t.Sort.Kind != typed.DataKind && t.Sort.Kind != typed.SetKind {
		return
	}
	var facts []*logic.Term
	if t.Sort.IsTuple() && v.Ctor != nil {
		for _, part := range v.Fields {
			u.admit(part)
		}
	} else {
		facts = append(facts, u.wellFormed(v.Term, t.Sort))
	}
	if slices.ContainsFunc(t.Args, func(arg *Type) bool { return len(arg.Clauses) > 0 }) {
		facts = append(facts, u.typedFact(v))
	}
	facts = append(facts, u.domainFacts(v)...)
	if fact := u.b.And(facts...); !fact.IsTrue() {
		u.extend(Path{Fact: fact, Hidden: true})
	}
}

// admitBuilt is admit for a value whose fields a formula leaves unchecked.
func (u *unit) admitBuilt(v Value) {
	if !u.lenient {
		u.admit(v)
	}
}

// A Demand is the kind of place that makes an obligation.
type Demand int

const (
	DemandResult Demand = iota
	DemandArgument
	DemandField
	DemandAnnotation
	DemandAnswer // a value that shift or reset passes on
	DemandHidden // a constructor, of a parameter that only externs use
	DemandMixed  // a measure's call, whose result may hold values with different predicates
	DemandMadeUp // a measure's call, which may make up values of a datatype with invariants
	DemandDivisor
	DemandUnreachable
	DemandCoverage
)

// A Blame says whom to hold to account if an obligation fails.
type Blame struct {
	Demand  Demand
	Subject string // the function or constructor whose type it is, or the missing pattern
	Field   string // the one that a value with the missing pattern lacks, if that is what is wrong
	Span    diag.Span
	About   string // which values, if not that of the expression itself
}

// What a blame can be about.
const (
	ofMembers   = "the values inside it"
	OfArguments = "every argument that it can be given"
	ofResults   = "its results"
)

func (b Blame) within(about string) Blame {
	if b.About == "" || about == OfArguments {
		b.About = about
	}
	return b
}

// An Obligation is a goal that must follow from the facts at one place.
type Obligation struct {
	Blame
	Owner  *Owner
	inBody bool // at starts with the owner's entry
	At     *Path
	Goal   *logic.Term
	Clause *Clause     // the conjunct that the goal comes from, if any
	Value  *logic.Term // what it is about, if anything

	proved bool
	by     *Prover // that has proved it, if that may not be the unit's last
	Failed bool    // neither is set until the solver is asked
	GaveUp string  // why the solver did, if it did
}

// Proved reports whether the goal is known to follow.
func (o *Obligation) Proved() bool { return o.proved }

// prove makes it an obligation that goal holds here. Even where that is waived,
// an unknown gets its rule: with none it would be false.
func (u *unit) prove(goal *logic.Term, why Blame, c *Clause, about *logic.Term) {
	u.split(goal, func(goal *logic.Term) {
		if u.lenient && why.Demand < DemandDivisor {
			return
		}
		u.Obligations = append(u.Obligations,
			&Obligation{Blame: why, Owner: u.owner, inBody: u.owner.entry != nil, At: u.at, Goal: goal, Clause: c, Value: about})
	})
}

// A Hole is an open hole, with what the walk knew there.
type Hole struct {
	Hole  *typed.Hole
	Owner *Owner
	At    *Path
	Type  *Type
}

func (u *unit) noteHole(e *typed.Hole, sc scope, want *expectation) {
	h := &Hole{Hole: e, Owner: u.owner, At: u.at}
	if want != nil {
		h.Type = want.typ
	} else {
		h.Type = u.plain(e.Sort, sc)
	}
	u.Holes = append(u.Holes, h)
}
