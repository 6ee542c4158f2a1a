package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// Axioms.
//
// The solver is told of constructors and measures only by ground instances of
// their axioms, chosen by the terms in the query, so every query stays
// quantifier-free. Each instance is true of the real values whatever the facts
// are, and so needs no guard but its own.
//
// An instance may hold new terms, which call for new instances. A term's
// generation counts those steps, and instantiation stops at a fixed one.

// The last generation of terms that a shallow prover, and a deep one, unfolds.
const (
	shallowFuel = 1
	deepFuel    = 3
)

// Limits on what fuel does not keep small.
const (
	maxUnfoldings = 20_000 // those that use no fuel, such as the ones of `fib 20`
	maxPairs      = 300    // of a function like `append` and a value, where an axiom brought one of the two
	maxGuided     = 2_000  // the formulas that a guide's instances add to a query, with the axioms that they call for
)

// A use is a term in the query, with its generation.
type use struct {
	term       *logic.Term
	generation int
}

// axioms is the part of a prover that knows which instances are asserted.
type axioms struct {
	generations map[*logic.Term]int
	history     []use // earlier entries of generations; -1 for none
	unfoldings  int
	pairs       int
	limit       int // how many formulas the query may have while a guide adds to it, or else 0

	built    []use         // constructors with their fields, and closures
	watchers []use         // applications that have an axiom for each constructor of their subject
	atoms    []*logic.Term // what a deep prover says more about: see deepen
	strings  []*Symbol     // the literals
	foralls  int

	spelt     map[*logic.Term]bool        // values whose cases a goal spells out already
	witnesses map[*logic.Term]*logic.Term // of comparisons of sets

	shallowOnly bool // no term so far has an axiom, so a deep prover would do no better
	distrusts   bool // some term applies a measure that is not trusted
}

type axiomsMark struct{ history, unfoldings, pairs, built, watchers, atoms, strings, foralls int }

func newAxioms() axioms {
	return axioms{generations: map[*logic.Term]int{}, spelt: map[*logic.Term]bool{}, witnesses: map[*logic.Term]*logic.Term{}, shallowOnly: true}
}

func (a *axioms) mark() axiomsMark {
	return axiomsMark{len(a.history), a.unfoldings, a.pairs, len(a.built), len(a.watchers), len(a.atoms), len(a.strings), a.foralls}
}

func (a *axioms) backtrack(m axiomsMark) {
	for _, old := range slices.Backward(a.history[m.history:]) {
		if old.generation < 0 {
			delete(a.generations, old.term)
		} else {
			a.generations[old.term] = old.generation
		}
	}
	a.history, a.unfoldings, a.pairs = a.history[:m.history], m.unfoldings, m.pairs
	a.built, a.watchers, a.atoms = a.built[:m.built], a.watchers[:m.watchers], a.atoms[:m.atoms]
	a.strings, a.foralls = a.strings[:m.strings], m.foralls
}

// meet records t, and reports whether it is new or of an earlier generation than before.
func (a *axioms) meet(t *logic.Term, generation int) bool {
	old, seen := a.generations[t]
	if !seen {
		old = -1
	} else if old <= generation {
		return false
	}
	a.history = append(a.history, use{t, old})
	a.generations[t] = generation
	return true
}

func (p *Prover) fuel() int {
	if p.unfolder {
		return max(p.depth, 1)
	}
	if p.deep {
		return deepFuel
	}
	return shallowFuel
}

// spent reports whether the query is to get no more axioms.
func (p *Prover) spent() bool { return p.limit > 0 && len(p.trail) > p.limit || p.stopped() }

// visit asserts the axioms that t and its subterms call for.
func (p *Prover) visit(t *logic.Term, generation int) {
	if t.Op != logic.OpApply && len(t.Args) == 0 || !p.meet(t, generation) || p.spent() {
		return
	}
	for _, arg := range t.Args {
		p.visit(arg, generation)
	}
	s := p.Symbol(t)
	if p.deep && isAtom(t, s) {
		p.atoms = append(p.atoms, t)
	}
	if s == nil {
		return
	}
	p.shallowOnly = p.shallowOnly && s.Role == RoleVariable && s.Result.Kind != typed.DataKind && s.Result != typed.Str
	if p.deep && s.Result == typed.Str {
		p.assert(p.b.Le(p.Literal(""), t), generation)
	}
	switch s.Role {
	case RoleString:
		p.visitString(t, s.text)
	case RoleForall:
		p.foralls++
	case RoleClosure:
		p.noteBuilt(use{t, generation})
	case RoleApply:
		p.visitApply(use{t, generation})
	case RoleConstructor:
		p.visitConstructor(use{t, generation}, s)
	case RoleField:
		p.watch(use{t, generation}, 0)
	case roleSize:
		p.assert(p.b.Ge(t, p.b.Int(0)), generation)
		p.visitStructural(use{t, generation}, 0)
	case RoleMeasure:
		p.visitMeasure(use{t, generation}, s)
	}
}

func (p *Prover) visitConstructor(c use, s *Symbol) {
	if len(s.Sort.Data.Ctors) > 1 {
		p.assert(p.b.Eq(p.Tag(c.term, s.Sort), p.b.Int(int64(s.ctor.Index))), c.generation)
	}
	if p.deep || s.Sort.IsTuple() {
		for i := range c.term.Args {
			p.visit(p.opaqueField(c.term, s.Sort, s.ctor, i), c.generation+1)
		}
	}
	p.noteBuilt(c)
}

// noteBuilt applies to a constructed value, or to a closure, the functions that watch for one.
func (p *Prover) noteBuilt(c use) {
	if c.generation <= p.fuel() {
		p.built = append(p.built, c)
		for _, w := range p.watchers {
			p.combine(w, c)
		}
	}
}

// watch sees to it that the function that w applies is also applied to every
// constructed value in the query, since its subject may turn out to equal one.
func (p *Prover) watch(w use, subject int) {
	s := p.Symbol(w.term)
	if c := p.Is(w.term.Args[subject], RoleConstructor); c != nil && s.Role == RoleField && c.ctor == s.ctor {
		p.assert(p.b.Eq(w.term, w.term.Args[0].Args[s.index]), w.generation)
	}
	if len(w.term.Args) == 1 {
		w.generation = 0 // there are only so many such functions
	}
	w.term = p.withArgument(w.term, subject, p.placeholder)
	if w.generation > p.fuel() || !p.meet(w.term, w.generation) {
		return
	}
	p.watchers = append(p.watchers, w)
	for _, c := range p.built {
		p.combine(w, c)
	}
}

func (p *Prover) combine(w, c use) {
	s, built := p.Symbol(w.term), p.Symbol(c.term)
	if s.Sort != built.Sort || s.Role == RoleField && s.ctor != built.ctor {
		return
	}
	generation := max(w.generation, c.generation)
	if m := s.Measure; m != nil && (m.Reflects != nil || m.Origin == typed.Prelude) && (len(m.Params) > 1 || s.Result.Kind == typed.DataKind) {
		// Such functions as `append` make new values and new watchers, whose pairs would grow as a tower.
		if generation = w.generation + c.generation; generation > 0 {
			if p.deep && generation >= p.fuel() || p.pairs == maxPairs {
				return
			}
			p.pairs++
		}
	} else if m != nil && s.Result.Kind == typed.DataKind && generation > 0 { // the user's own may go higher, but no wider
		if p.pairs == maxPairs {
			return
		}
		p.pairs++
	}
	p.visit(p.withArgument(w.term, slices.Index(w.term.Args, p.placeholder), c.term), generation+1)
}

func (th *Theory) withArgument(t *logic.Term, i int, arg *logic.Term) *logic.Term {
	args := slices.Clone(t.Args)
	args[i] = arg
	return th.b.With(t, args...)
}

// visitStructural unfolds a size, or a structural measure, whose subject is
// visibly constructed. That always ends, so it uses no fuel.
func (p *Prover) visitStructural(call use, subject int) {
	if p.Is(call.term.Args[subject], RoleConstructor) != nil {
		p.unfold(call.term, call.generation)
	}
	p.watch(call, subject)
}

func (p *Prover) visitMeasure(call use, s *Symbol) {
	facts, t := p.measures[s.Measure], call.term
	if !facts.trusted {
		p.distrusts = true
		return
	}
	if call.generation <= p.fuel()+1 {
		p.assert(p.resultAxiom(t, s), call.generation+1)
	}
	if facts.opaque {
		return
	}
	if p.deep && !p.unfolder && p.dialect == syntax.Yil && s.Measure.Body != nil && s.Measure.Group == nil && facts.subject >= 0 {
		p.unfold(t, call.generation) // whatever built its subject
	}
	switch {
	case s.Measure.Body == nil:
	case p.unfolder && s.Measure.Group != nil && (!facts.structural || p.Is(t.Args[facts.subject], RoleConstructor) == nil):
		if call.generation < p.depth {
			p.unfold(t, call.generation+1)
		}
	case p.unfolder:
		p.unfold(t, call.generation)
	case facts.structural:
		p.visitStructural(call, facts.subject)
	case facts.subject >= 0:
		if p.Is(t.Args[facts.subject], RoleConstructor) != nil && call.generation <= p.fuel() {
			p.unfold(t, call.generation+1)
		}
		p.watch(call, facts.subject)
	case s.Measure.Group == nil || !slices.ContainsFunc(t.Args, func(arg *logic.Term) bool { return !arg.IsValue() }):
		p.unfold(t, call.generation)
	case call.generation < p.fuel():
		p.unfold(t, call.generation+1)
	}
}

// unfold asserts the equation of a measure, a closure or a size, for one application.
func (p *Prover) unfold(t *logic.Term, generation int) {
	if p.unfoldings++; p.unfoldings > maxUnfoldings {
		return
	}
	s := p.Symbol(t)
	if s.Role == RoleMeasure {
		p.assert(p.equationAxiom(t, s), generation)
		return
	}
	built := t.Args[0]
	if s.Role == RoleApply {
		p.assert(p.b.Eq(t, p.BodyAt(built, t.Args[1])), generation)
		return
	}
	sum := []*logic.Term{p.b.Int(1)}
	for i, field := range built.Args {
		if sort := p.fieldSort(s.Sort, p.Symbol(built).ctor, i); sort.Kind == typed.DataKind {
			sum = append(sum, p.size(field, sort))
		}
	}
	p.assert(p.b.Eq(t, p.b.Add(sum...)), generation)
}
