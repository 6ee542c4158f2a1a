package types

import (
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
)

// A unit is the checking of one declaration, or of one recursive group. It
// first walks the code, which yields obligations, rules for the refinements
// that are to be inferred, and recursive calls; then it asks the solver.
type unit struct {
	*checker

	// Where the walk stands.
	at      *path
	owner   *owner
	current *member // the top-level function or measure
	horizon int     // if not 0, the age that new unknowns get: see unknown
	lenient bool    // in a formula, where only being defined matters
	probing bool    // obligations are only being collected: see domainFacts

	owners      []*owner
	obligations []*obligation
	groups      []*group
	funcs       map[*typed.Func]*member
	measured    map[*typed.Measure]*member
	locals      []*local
	holes       []*openHole
	parents     map[*logic.Term]*logic.Term // what a pattern's variable is a field of
	inference
}

// An owner is the declaration that an obligation arises in.
type owner struct {
	name    string
	span    diag.Span
	fn      *typed.Func // nil for anything but a top-level function
	control diag.Span   // its first shift or reset that hides a value
	entry   *path       // the facts at the start of its body
}

func (u *unit) newOwner(name string, span diag.Span, fn *typed.Func) *owner {
	o := &owner{name: name, span: span, fn: fn}
	u.owners = append(u.owners, o)
	return o
}

func (c *checker) newUnit() *unit {
	return &unit{
		checker:  c,
		at:       &path{fact: c.b.True()},
		funcs:    map[*typed.Func]*member{},
		measured: map[*typed.Measure]*member{},
		parents:  map[*logic.Term]*logic.Term{},
	}
}

// stopped reports whether the check has been cancelled. Nothing is proved then.
func (c *checker) stopped() bool { return c.ctx.Err() != nil }

// A path is the facts that hold at one point of the code: Γ, without its names.
// Paths form a tree, since branches share what was known before them.
type path struct {
	outer   *path
	depth   int
	joins   int // how many of its facts are disjunctions
	fact    *logic.Term
	input   *value // an argument of the function being checked starts here
	callee  string // the fact is what this function's type says of a call
	hidden  bool   // the fact is of no interest to people
	scanned bool   // its unknowns have been looked for
}

func (u *unit) extend(p path) {
	p.outer, p.depth, p.joins = u.at, u.at.depth+1, u.at.joins
	if p.fact.Op == logic.OpOr {
		p.joins++
	}
	u.at = &p
}

func (u *unit) assume(fact *logic.Term) {
	if !fact.IsTrue() {
		u.extend(path{fact: fact})
	}
}

// aside runs walk and forgets the facts that it adds.
func (u *unit) aside(walk func()) {
	at := u.at
	walk()
	u.at = at
}

// since returns the part of p that it does not share with q, oldest first.
func (p *path) since(q *path) []*path {
	var own []*path
	for p != q {
		if q == nil || p != nil && p.depth >= q.depth {
			own, p = append(own, p), p.outer
		} else {
			q = q.outer
		}
	}
	slices.Reverse(own)
	return own
}

// factsSince returns the conjunction of what p knows and q does not.
func (u *unit) factsSince(p, q *path) *logic.Term {
	var facts []*logic.Term
	for _, step := range p.since(q) {
		facts = append(facts, step.fact)
	}
	return u.b.And(facts...)
}

// fresh returns a new value of the type t.
func (u *unit) fresh(t *rtype, name string) value {
	v := u.blank(t, name)
	u.assume(u.refinements(t, v))
	u.admit(v)
	return v
}

// input is fresh for an argument of the function being checked.
func (u *unit) input(t *rtype, name string) value {
	v := u.fresh(t, name)
	u.extend(path{fact: u.b.True(), input: &v})
	return v
}

// admit adds the facts that hold of v because the program has computed it.
func (u *unit) admit(v value) {
	t := v.typ
	if t.sort.Kind != typed.DataKind && t.sort.Kind != typed.SetKind {
		return
	}
	var facts []*logic.Term
	if t.sort.IsTuple() && v.ctor != nil {
		for _, part := range v.fields {
			u.admit(part)
		}
	} else {
		facts = append(facts, u.wellFormed(v.term, t.sort))
	}
	if slices.ContainsFunc(t.args, func(arg *rtype) bool { return len(arg.clauses) > 0 }) {
		facts = append(facts, u.typedFact(v))
	}
	facts = append(facts, u.domainFacts(v)...)
	if fact := u.b.And(facts...); !fact.IsTrue() {
		u.extend(path{fact: fact, hidden: true})
	}
}

// A demand is the kind of place that makes an obligation.
type demand int

const (
	demandResult demand = iota
	demandArgument
	demandField
	demandAnnotation
	demandAnswer // a value that shift or reset passes on
	demandDivisor
	demandUnreachable
	demandCoverage
)

// A blame says whom to hold to account if an obligation fails.
type blame struct {
	demand  demand
	subject string // the function or constructor whose type it is, or the missing pattern
	span    diag.Span
	about   string // which values, if not that of the expression itself
}

// What a blame can be about.
const (
	ofMembers   = "the values inside it"
	ofArguments = "every argument that it can be given"
	ofResults   = "its results"
)

func (b blame) within(about string) blame {
	if b.about == "" || about == ofArguments {
		b.about = about
	}
	return b
}

// An obligation is a goal that must follow from the facts at one place.
type obligation struct {
	blame
	owner  *owner
	inBody bool // at starts with the owner's entry
	at     *path
	goal   *logic.Term
	clause *clause     // the conjunct that the goal comes from, if any
	value  *logic.Term // what it is about, if anything

	proved bool
	failed bool   // neither is set until the solver is asked
	gaveUp string // why the solver did, if it did

	refuted bool // it was reported as an error, and not as undecided
}

// prove makes it an obligation that goal holds here.
func (u *unit) prove(goal *logic.Term, why blame, c *clause, about *logic.Term) {
	if goal.IsTrue() || u.lenient && why.demand < demandDivisor {
		return
	}
	u.split(goal, func(goal *logic.Term) {
		u.obligations = append(u.obligations,
			&obligation{blame: why, owner: u.owner, inBody: u.owner.entry != nil, at: u.at, goal: goal, clause: c, value: about})
	})
}
