package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// A join gathers the branches of an `if` or a `match`. Unless that stands in
// tail position its value is a new variable, and one fact says that some branch
// was taken, with all that was learnt in it, and gave that value. So the type is
// exact, and what comes after is checked only once.
type join struct {
	*unit
	want     *expectation
	result   Value
	branches []*logic.Term
}

func (u *unit) newJoin(e typed.Expr, sc scope, want *expectation) *join {
	if want == nil {
		want = &expectation{typ: u.typeOf(u.templateInside(typed.Plain(e.SortOf()), sc), sc), demand: DemandAnnotation}
	}
	j := &join{unit: u, want: want}
	if !want.tail {
		j.result = u.Blank(want.typ, "")
	}
	return j
}

// branch checks body in the scope that enter returns, with the facts that it adds.
func (j *join) branch(body typed.Expr, enter func() scope) {
	start := j.at
	v := j.expr(body, enter(), j.want)
	if !j.want.tail {
		j.branches = append(j.branches, j.b.And(j.FactsSince(j.at, start), j.equal(j.result.Term, v.Term)))
	}
	j.at = start
}

func (j *join) finish() Value {
	if !j.want.tail {
		j.assume(j.b.Or(j.branches...))
		j.admitBuilt(j.result)
	}
	return j.result
}

// conditional is Ty-If: each branch is checked with the condition, or its
// negation, assumed.
func (u *unit) conditional(e *typed.If, sc scope, want *expectation) Value {
	cond := u.synth(e.Cond, sc).Term
	j := u.newJoin(e, sc, want)
	j.branch(e.Then, func() scope { u.assume(cond); return sc })
	j.branch(e.Else, func() scope { u.assume(u.b.Not(cond)); return sc })
	return j.finish()
}

// match is Ty-Match: each arm is checked with the subject assumed to fit its
// pattern and no earlier one, and a value that fits none must be impossible.
func (u *unit) match(e *typed.Match, sc scope, want *expectation) Value {
	subject := u.synth(e.Subject, sc)
	for _, p := range uncovered(e) {
		u.aside(func() {
			known, _ := u.destructure(p, subject, sc)
			u.exclude(e.Arms, p, known, sc)
			u.prove(u.b.False(), Blame{Demand: DemandCoverage, Subject: patternString(p, false), Field: e.Field, Span: e.Subject.At()}, nil, nil)
		})
	}
	enter := func(i int) scope {
		pattern := e.Arms[i].Pattern
		known, inner := u.destructure(pattern, subject, sc)
		u.exclude(e.Arms[:i], pattern, known, sc)
		if e.Field != "" {
			u.noteSelected(e, known)
		}
		return remember(e.Subject, known, inner)
	}
	if len(e.Arms) == 1 {
		return u.expr(e.Arms[0].Body, enter(0), want)
	}
	j := u.newJoin(e, sc, want)
	for i, arm := range e.Arms {
		j.branch(arm.Body, func() scope { return enter(i) })
	}
	return j.finish()
}

// exclude assumes that v, which fits a pattern, fits none of some arms.
func (u *unit) exclude(arms []*typed.Arm, p *typed.Pattern, v Value, sc scope) {
	for _, arm := range arms {
		if overlap(arm.Pattern, p) {
			fits, _ := u.fits(arm.Pattern, rebuilt(u.Theory, v), sc)
			u.assume(u.b.Not(fits))
		}
	}
}

// noteSelected says of the field that e takes out of v what a formula calls it,
// which spares the solver some work, and lets messages call it that too.
func (u *unit) noteSelected(e *typed.Match, v Value) {
	i := v.Ctor.FieldNamed(e.Field)
	u.extend(Path{Fact: u.equal(v.Fields[i].Term, u.field(v.Term, v.Type.Sort, v.Ctor, i)), Hidden: true})
	if s := u.Is(v.Fields[i].Term, RoleVariable); s != nil && s.Name == e.Field {
		s.Name, s.Call = "", e
	}
}

// destructure assumes that v fits a pattern. It returns v with the fields that
// are now known, and sc with the pattern's variables.
func (u *unit) destructure(p *typed.Pattern, v Value, sc scope) (Value, scope) {
	if p.Ctor == nil {
		if p.Lit != nil {
			u.assume(u.equal(v.Term, u.formula(p.Lit, sc)))
		}
		if p.Var == nil || p.Lit != nil {
			return v, sc
		}
		v = u.named(v, p.Var.Name)
		return v, sc.withValue(p.Var, v)
	}
	if v.Ctor == p.Ctor {
		v.Fields = slices.Clone(v.Fields)
	} else {
		v = u.open(v, p)
	}
	for i, arg := range p.Args {
		v.Fields[i], sc = u.destructure(arg, v.Fields[i], sc)
	}
	return v, sc
}

// open assumes that the constructor of p built v, from new fields.
func (u *unit) open(v Value, p *typed.Pattern) Value {
	typeOf := u.FieldTypes(v.Type, p.Ctor)
	v.Ctor, v.Fields = p.Ctor, nil
	start := u.at
	for _, arg := range p.Args {
		name := ""
		if arg.Var != nil {
			name = arg.Var.Name
		}
		t := u.bounded(typeOf(v.Fields), v)
		if u.lenient {
			t = u.onlyIf(u.wellFormed(v.Term, v.Type.Sort), t)
		}
		field := u.fresh(t, name)
		u.noteField(field, v.Term)
		v.Fields = append(v.Fields, field)
	}
	if u.lenient { // a formula may apply a constructor to anything
		u.at = start.With(u.b.Implies(u.wellFormed(v.Term, v.Type.Sort), u.FactsSince(u.at, start)))
	}
	u.assume(u.equal(v.Term, u.Construct(v.Type.Sort, v.Ctor, Terms(v.Fields))))
	return v
}

func (u *unit) noteField(field Value, of *logic.Term) {
	u.parents[field.Term] = of
	for _, part := range field.Fields {
		u.noteField(part, of)
	}
}

// rebuilt returns v as a term in which its known constructors show.
func rebuilt(th *Theory, v Value) *logic.Term {
	if v.Ctor == nil {
		return v.Term
	}
	fields := make([]*logic.Term, len(v.Fields))
	for i, field := range v.Fields {
		fields[i] = rebuilt(th, field)
	}
	return th.Construct(v.Type.Sort, v.Ctor, fields)
}

// remember binds the variables that were matched anew, to values whose fields
// are known.
func remember(subject typed.Expr, v Value, sc scope) scope {
	switch subject := subject.(type) {
	case *typed.VarRef:
		if b := sc.lookup(subject.Var); v.Ctor != nil && b.value.Term == v.Term {
			return sc.withValue(subject.Var, v)
		}
	case *typed.Construct:
		if subject.Sort.IsTuple() {
			for i, part := range subject.Args {
				sc = remember(part, v.Fields[i], sc)
			}
		}
	}
	return sc
}
