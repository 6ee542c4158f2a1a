package types

import (
	"iter"
	"maps"
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
)

// Lemmas.
//
// There is no rule for induction. A lemma is the text of a measure, which is read
// and checked as a user's would be: its recursive calls are the induction
// hypothesis, and it must terminate. Two rules let a proof use one.
//
//	Lemma-Use   A measure that has passed its check has its result type, at any values of the right sorts.
//	Lemma-Add   A function's result type may get one more conjunct, which is then both assumed and demanded.
//
// A law is only an obligation. What later proofs use is the lemma that proved it,
// and a lemma is used only once it has passed, so none rests on itself.

// An Inductor writes lemmas. Nothing that it does is trusted.
type Inductor interface {
	// Attempts is shown a unit that has failed. For each list that it yields, the
	// unit is tried again with those additions, and with the help of Assist.
	Attempts(p *Prover) iter.Seq[[]Addition]

	// Assist returns a lemma with which o may be proved, and its arguments, which are terms of o; or nil.
	Assist(p *Prover, o *Obligation) (*typed.Measure, []*logic.Term)

	// Unfold chooses the calls that an unfolder of depth 0 is to unfold.
	Unfold(q Query)
}

// A library is the part of a checker that keeps the lemmas.
type library struct {
	scopes   map[*typed.Scope]*typed.Scope // a copy of each file's, with the lemmas in it
	read     map[*typed.Measure]bool
	late     infer.Late
	retrying bool // a unit has failed, and is yet to get its verdict
	trials   *smt.Solver
}

// retry walks a failed unit again for each attempt that the inductor proposes. It returns the
// prover that counts, and whether the unit holds.
func (c *checker) retry(failed *Prover, walk func() *unit) (*Prover, bool) {
	suspects := map[Suspect]bool{}
	failed.suspect(suspects)
	if c.opts.Inductor == nil || c.dialect != syntax.Yil || c.stopped() || len(suspects) == 0 {
		return failed, false
	}
	failed.reset()
	defer func(spoken typed.Spoken) { c.added, c.spoken = nil, spoken }(c.spoken)
	again := func(additions []Addition, suspects map[Suspect]bool) (*Prover, bool) {
		c.added = failed.conjuncts(additions)
		u := walk()
		u.suspects = suspects
		p, ok := u.settle()
		u.sawBodies = len(c.helpers) > 0
		return p, ok
	}
	var asWritten [][]*Obligation
	for additions := range c.opts.Inductor.Attempts(failed) {
		p, ok := again(additions, suspects)
		p.reset()
		if ok || !c.stopped() && !slices.ContainsFunc(p.Obligations, func(o *Obligation) bool { return !o.proved }) {
			return p, !slices.ContainsFunc(p.Groups, func(g *Group) bool { return len(g.Calls) > 0 && !g.proved })
		}
		p.suspect(suspects)
		if len(additions) == 0 {
			asWritten = append(asWritten, p.Obligations)
		}
	}
	last, holds := failed, false
	if len(c.helpers) > 0 && !c.stopped() {
		last, holds = again(nil, nil) // so that the failure is explained with the bodies known
	}
	for _, obligations := range asWritten {
		last.excuse(obligations)
	}
	return last, holds
}

// suspect adds the obligations that have failed to a set.
func (u *unit) suspect(set map[Suspect]bool) {
	for _, o := range u.Obligations {
		if o.Failed {
			set[o.Suspect()] = true
		}
	}
}

// excuse takes the blame off the obligations that another try has proved, as long as one keeps it. They stay unproved.
func (u *unit) excuse(again []*Obligation) {
	open := map[Suspect]bool{}
	for _, o := range again {
		open[o.Suspect()] = open[o.Suspect()] || !o.proved
	}
	if slices.ContainsFunc(u.Obligations, func(o *Obligation) bool { return o.Failed && open[o.Suspect()] }) {
		for _, o := range u.Obligations {
			o.Failed = o.Failed && open[o.Suspect()]
		}
	}
}

// instanceFor returns the sorts that m's type variables must stand for if it is to take values of some resolved sorts.
func instanceFor(m *typed.Measure, sorts []*typed.Sort) ([]*typed.Sort, bool) {
	return InstanceOf(m.TypeVars, xslices.Map(m.Params, func(t *typed.Type) *typed.Sort { return t.Sort }), sorts)
}

// A Suspect is an obligation that has failed, as it is known again in another walk.
type Suspect struct {
	span    diag.Span
	formula typed.Expr
}

// Suspect returns what identifies o.
func (o *Obligation) Suspect() Suspect {
	if o.Clause == nil {
		return Suspect{span: o.Span}
	}
	return Suspect{o.Span, o.Clause.Formula}
}

// provesAssisted is Lemma-Use. If it takes a lemma, that is then among the facts of o.
func (p *Prover) provesAssisted(o *Obligation) bool {
	if p.provesQuickly(o, o.At) {
		return true
	}
	lemma, args := p.opts.Inductor.Assist(p, o)
	// The call of one that is inlined would be its body, which may call a measure that has not passed.
	if lemma == nil || !p.factsOf(lemma).trusted || p.factsOf(lemma).inlined {
		return false
	}
	own := logic.Subterms(p.Expand(p.FactsSince(o.At, nil)), p.Expand(o.Goal))
	sorts := make([]*typed.Sort, len(args))
	for i, arg := range args {
		if p.Symbol(arg) == nil || !slices.Contains(own, arg) {
			return false
		}
		sorts[i] = p.Symbol(arg).Result
	}
	inst, ok := instanceFor(lemma, sorts)
	if !ok {
		return false
	}
	at := o.At.With(p.ResultFact(p.measure(lemma, inst, args)))
	if !p.provesQuickly(o, at) && p.Valid(at, o.Goal) != smt.Valid {
		return false
	}
	o.At = at
	return true
}

// provesQuickly reports whether an unfolder of depth 0 soon proves the goal of o at a place.
func (p *Prover) provesQuickly(o *Obligation, at *Path) bool {
	q := p.newUnfolder(0)
	if q.validOnTrial(at, o.Goal) != smt.Valid {
		return false
	}
	o.by = q
	return true
}

// validOnTrial is Valid with a solver of its own, which gives up soon.
func (p *Prover) validOnTrial(at *Path, goal *logic.Term) smt.Verdict {
	if p.reset(); p.trials == nil {
		p.trials = p.z.NewSolver(p.b, smt.Options{Trial: true})
	}
	defer func(solver *smt.Solver, holder *Prover) { p.solver, p.holder = solver, holder }(p.solver, p.holder)
	p.solver, p.holder = p.trials, nil
	defer p.reset()
	return p.Valid(at, goal)
}

// Read returns the measure that a text declares in a file's scope, or nil if it
// has errors. Later texts can call it. Nothing is known of it until it is admitted.
func (p *Prover) Read(home *typed.Scope, text string) *typed.Measure {
	if p.scopes == nil {
		p.scopes, p.read = map[*typed.Scope]*typed.Scope{}, map[*typed.Measure]bool{}
	}
	if p.scopes[home] == nil {
		own := *home
		own.Measures = maps.Clone(home.Measures)
		for m, alias := range home.Aliases(p.program.Measures) {
			own.Measures[alias] = &typed.Decl{Span: m.NameSpan, Origin: m.Origin, Home: home, Measure: m}
		}
		p.scopes[home] = &own
	}
	m := infer.Lemma(p.program, p.late, p.scopes[home], text)
	p.read[m] = m != nil
	return m
}

// Admit checks a measure that was read, and reports whether it has passed. The
// measures that it calls are known only if they have passed before.
func (p *Prover) Admit(m *typed.Measure) bool {
	facts := p.factsOf(m)
	if !p.read[m] || facts.started {
		return facts.trusted
	}
	facts.started = true
	facts.opaque = p.passes([]*typed.Measure{m}) && m.Result.Sort.Kind == typed.BoolKind && m.Result.Refined()
	return facts.trusted
}

// passes checks a group of measures with no help from the inductor, and if all is well lets their axioms be used.
func (p *Prover) passes(group []*typed.Measure) bool {
	p.reset()
	defer func(spoken typed.Spoken) { p.spoken = spoken }(p.spoken)
	u := p.walkMeasures(group)
	q, ok := u.settle()
	defer q.reset()
	if ok && !p.stopped() {
		u.observe(q)
		u.trust(group)
	}
	return p.factsOf(group[0]).trusted
}

// Unfold adds the equation of a call that is in the query.
func (q Query) Unfold(call *logic.Term) {
	_, found := q.p.generations[call]
	if s := q.Is(call, RoleMeasure); found && s != nil && s.Measure.Body != nil && q.factsOf(s.Measure).trusted && !q.p.spent() {
		q.p.unfold(call, 1)
	}
}
