package automate

import (
	"cmp"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/linear"
	"yilsynth/types"
)

// Instances of quantifiers.
//
// A quantifier that may be false gets its Skolem value. One that may be true is
// instantiated at the terms in sight:
//
//   - where its body applies a function to its variable, at what the query applies that to;
//   - where it asks whether its variable is in a set, at what the query asks that of;
//   - where it compares its variable, at the other side, or for an integer at the
//     terms that would eliminate it;
//   - failing a set, at the program's own values of that sort.
//
// Instances bring new terms, so this is done a few times over.

// Limits that keep a query predictable.
const (
	maxRounds      = 4
	maxGenerations = 3    // of a quantifier and a term together: the later each came, the likelier it is about a case that does not arise
	maxInstances   = 1500 // in one query
	maxInSight     = 24   // the terms from one source for one quantifier in a round, the eliminating ones aside
)

// A polarity is a formula that a query may need to be true, or else to be false.
type polarity struct {
	formula *logic.Term
	holds   bool
}

// An instantiator works on one query.
type instantiator struct {
	types.Query
	b       *logic.Builder
	algebra *linear.Algebra

	read     int                      // how many of the query's formulas
	added    map[*logic.Term]polarity // the instance that each of our own axioms stands for
	met      map[polarity]bool
	foralls  []*pattern // those that may be true
	doubted  []*logic.Term
	uses     map[*logic.Func][]*logic.Term
	members  []*logic.Term
	values   []*logic.Term
	gathered map[*logic.Term]bool
	count    int
}

// A pattern is a quantifier that may be true, with what calls for its instances.
type pattern struct {
	forall, x *logic.Term
	triggers  []*logic.Term // the terms that have x, or x and an offset, as an argument
	fixed     []*logic.Term // what x is compared with
	bounded   bool
	tried     map[*logic.Term]bool
}

// Instantiate implements [types.Guide].
func (*Guide) Instantiate(q types.Query) {
	in := &instantiator{
		Query: q, b: q.Builder(), algebra: linear.New(q.Builder()), added: map[*logic.Term]polarity{},
		met: map[polarity]bool{}, uses: map[*logic.Func][]*logic.Term{}, gathered: map[*logic.Term]bool{},
	}
	for range maxRounds {
		before := in.count
		if in.skolemise(); in.count > before && !q.Deepen() {
			return
		}
		in.skolemise()
		for _, p := range in.foralls {
			in.instantiate(p)
		}
		if in.count == before || !q.Deepen() {
			return
		}
	}
	in.skolemise()
	q.Deepen()
}

// skolemise reads the formulas that are new, and gives a value to each quantifier that may be false.
func (in *instantiator) skolemise() {
	for formulas := in.Formulas(); in.read < len(formulas); formulas = in.Formulas() {
		for _, formula := range formulas[in.read:] {
			in.gather(formula)
			in.scan(cmp.Or(in.added[formula], polarity{formula, true}))
		}
		in.read = len(formulas)
		for ; len(in.doubted) > 0 && in.count < maxInstances; in.doubted = in.doubted[1:] {
			axiom, x := in.Skolemise(in.doubted[0])
			in.added[axiom] = polarity{in.BodyAt(in.doubted[0], x), false}
			in.count++
		}
	}
}

// scan finds the quantifiers in a formula, and which way each may go.
func (in *instantiator) scan(p polarity) {
	t := p.formula
	if in.met[p] {
		return
	}
	in.met[p] = true
	switch isForall := in.Is(t, types.RoleForall) != nil; {
	case isForall && p.holds:
		in.foralls = append(in.foralls, in.patternOf(t))
	case isForall:
		in.doubted = append(in.doubted, t)
	}
	for i, arg := range t.Args {
		switch {
		case t.Op == logic.OpNot:
			in.scan(polarity{arg, !p.holds})
		case t.Op == logic.OpAnd || t.Op == logic.OpOr || t.Op == logic.OpIte && i > 0:
			in.scan(polarity{arg, p.holds})
		default:
			in.scan(polarity{arg, true})
			in.scan(polarity{arg, false})
		}
	}
}

// gather notes the terms in sight.
func (in *instantiator) gather(t *logic.Term) {
	if in.gathered[t] {
		return
	}
	in.gathered[t] = true
	for _, arg := range t.Args {
		in.gather(arg)
	}
	switch s := in.Symbol(t); {
	case t.Op == logic.OpMember:
		in.members = append(in.members, t.Args[0])
	case t.Op == logic.OpSet:
		in.members = append(in.members, t.Args...)
	case s == nil:
	case len(t.Args) > 0 && s.Role != types.RoleSkolem:
		in.uses[t.Func] = append(in.uses[t.Func], t)
		if s.Role == types.RoleField && in.Generation(t) <= 1 {
			in.values = append(in.values, t)
		}
	default:
		in.values = append(in.values, t)
	}
}

func (in *instantiator) patternOf(forall *logic.Term) *pattern {
	sort := in.Symbol(forall).Sort
	p := &pattern{forall: forall, x: in.Variable("", sort), tried: map[*logic.Term]bool{}}
	body := in.opened(in.BodyAt(forall, p.x))
	has := linear.Containing(p.x, body)
	for _, t := range logic.Subterms(body) {
		switch at := slices.Index(t.Args, p.x); {
		case !has[t]:
		case t.Op == logic.OpApply:
			p.triggers = append(p.triggers, t)
		case at >= 0 && t.Op == logic.OpMember:
			p.bounded = true
		case at >= 0 && sort != typed.Int && t.Sort == logic.Bool && len(t.Args) == 2 && !has[t.Args[1-at]]:
			p.fixed = append(p.fixed, t.Args[1-at])
		}
	}
	switch {
	case sort == typed.Bool:
		p.fixed = []*logic.Term{in.b.False(), in.b.True()}
	case sort == typed.Int:
		witnesses, exact := in.algebra.Witnesses(p.x, in.b.Not(body))
		if exact || !p.bounded && len(witnesses) <= maxInSight && in.Generation(forall) == 0 {
			p.fixed = witnesses
		}
	case sort.Kind == typed.DataKind && !p.bounded:
		for _, ctor := range sort.Data.Ctors {
			if len(ctor.Fields) == 0 {
				p.fixed = append(p.fixed, in.Construct(sort, ctor, nil))
			}
		}
	}
	return p
}

// opened returns a body with its own quantifiers eliminated, or else replaced by
// their bodies for some new variable. It shows how an outer variable is used.
func (in *instantiator) opened(body *logic.Term) *logic.Term {
	return in.b.Rewriter(func(t *logic.Term) *logic.Term {
		s := in.Is(t, types.RoleForall)
		if s == nil {
			return t
		}
		x := in.Variable("", s.Sort)
		inner := in.opened(in.BodyAt(t, x))
		if s.Sort == typed.Int {
			if fails := in.algebra.Eliminate(x, in.b.Not(inner)); fails != nil {
				return in.b.Not(fails)
			}
		}
		return inner
	})(body)
}

func (in *instantiator) instantiate(p *pattern) {
	in.try(p, p.fixed, maxInstances)
	for _, trigger := range p.triggers {
		in.try(p, in.matches(p.x, trigger), maxInSight)
	}
	// A quantifier of a measure's result type has little to say of a value that no function is applied to.
	written := in.Generation(p.forall) == 0
	if p.bounded || written {
		in.try(p, in.members, maxInSight)
	}
	if written && !p.bounded {
		in.try(p, in.values, maxInSight)
	}
}

// matches returns the values of x for which a trigger has an argument that the query has.
func (in *instantiator) matches(x, trigger *logic.Term) (terms []*logic.Term) {
	for i, arg := range trigger.Args {
		if arg.Sort != logic.Int {
			continue
		}
		sum := in.algebra.Of(arg)
		k := sum.Coef(x)
		if !linear.IsUnit(k) {
			continue
		}
		for _, use := range in.uses[trigger.Func] {
			if arg == x {
				terms = append(terms, use.Args[i])
			} else {
				terms = append(terms, in.algebra.Plain(in.algebra.Of(use.Args[i]).Minus(sum.Minus(linear.Multiple(k, x))).Times(k)))
			}
		}
	}
	return terms
}

// try instantiates a quantifier at up to limit new terms.
func (in *instantiator) try(p *pattern, terms []*logic.Term, limit int) {
	for _, t := range terms {
		if p.tried[t] || limit == 0 || in.count >= maxInstances || in.Generation(p.forall)+in.Generation(t) > maxGenerations {
			continue
		}
		p.tried[t] = true
		if axiom := in.Instance(p.forall, t); axiom != nil {
			in.added[axiom] = polarity{in.BodyAt(p.forall, t), true}
			in.count, limit = in.count+1, limit-1
		}
	}
}
