package types

import (
	"slices"

	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// isAtom reports whether deepen has a use for t, whose symbol is s.
func isAtom(t *logic.Term, s *symbol) bool {
	switch t.Op {
	case logic.OpMember, logic.OpSet, logic.OpSubset, logic.OpEq:
		return true
	case logic.OpApply:
		return s.role == roleTyped || s.role == roleMeasure || s.role != roleConstructor && s.result.Kind == typed.DataKind
	}
	return false
}

// deepen asserts the axioms that only a deep prover uses, for the query as it
// stands: that a value was built by one of its constructors, and that the
// members of a value have the type of its members.
func (p *prover) deepen() {
	if p.dialect == syntax.Yil { // Synquid does not reason by cases, and must accept our answers.
		p.splitCases()
	}
	var values []*logic.Term
	for _, t := range p.atoms {
		if p.is(t, roleTyped) != nil {
			values = append(values, t)
		}
	}
	if len(values) == 0 {
		return
	}
	atoms := slices.Clone(p.atoms)
	members := p.members(atoms)
	for _, t := range atoms {
		if s := p.is(t, roleMeasure); s != nil {
			for _, typedFact := range values {
				p.describeMembers(t, s, typedFact, members)
			}
		}
	}
}

func (p *prover) splitCases() {
	matched := map[*logic.Term]bool{}
	for _, t := range p.atoms {
		if t.Op == logic.OpEq && p.asserted[t] && p.is(t.Args[1], roleConstructor) != nil {
			matched[t.Args[0]] = true
		}
	}
	for _, t := range slices.Clone(p.atoms) {
		s := p.symbol(t)
		if s != nil && s.result.Kind == typed.DataKind && p.generations[t] == 0 && !matched[t] && !p.spelt[t] {
			matched[t] = true
			p.assert(p.casesAxiom(t, s.result), 1)
		}
	}
}

// casesAxiom says that some constructor built t, from fields that keep its
// invariants for some choice of the datatype's predicates.
func (th *theory) casesAxiom(t *logic.Term, sort *typed.Sort) *logic.Term {
	data := sort.Data
	some := func([]*logic.Term) *logic.Term { return th.variable("", typed.Bool) }
	outer := scope{}.withSorts(data.TypeVars, sort.Args).
		withPredicates(data.PredVars, slices.Repeat([]predicate{some}, len(data.PredVars)))
	var cases []*logic.Term
	for _, ctor := range data.Ctors {
		sc := outer
		var fields, facts []*logic.Term
		for i, fieldType := range ctor.Fields {
			field := value{term: th.opaqueField(t, sort, ctor, i)}
			fields, facts = append(fields, field.term), append(facts, th.facts(th.typeOf(fieldType, sc), field))
			sc = th.bind(sc, fieldType, field)
		}
		cases = append(cases, th.b.And(th.b.Eq(t, th.construct(sort, ctor, fields)), th.b.And(facts...)))
	}
	return th.b.Implies(th.wellFormed(t, sort), th.b.Or(cases...))
}

// members returns the terms that the query asks about being in a set, and a
// witness for each comparison of sets that may be false.
func (p *prover) members(atoms []*logic.Term) []*logic.Term {
	var members []*logic.Term
	for _, t := range atoms {
		switch {
		case t.Op == logic.OpMember:
			members = append(members, t.Args[0])
		case t.Op == logic.OpSet:
			members = append(members, t.Args...)
		case (t.Op == logic.OpEq || t.Op == logic.OpSubset) && t.Args[0].Sort.IsSet() && !p.asserted[t]:
			witness := p.variable("", typed.Int)
			left, right := p.b.Member(witness, t.Args[0]), p.b.Member(witness, t.Args[1])
			differs := p.b.Ne(left, right)
			if t.Op == logic.OpSubset {
				differs = p.b.And(left, p.b.Not(right))
			}
			p.assert(p.b.Or(t, differs), 1)
			members = append(members, witness)
		}
	}
	slices.SortFunc(members, func(x, y *logic.Term) int { return x.ID - y.ID })
	return slices.Compact(members)
}

// typedFact returns a boolean that stands for "v has the arguments of its type".
// It can be guarded like any other fact, and a deep prover spells it out.
func (th *theory) typedFact(v value) *logic.Term {
	t := th.b.Var("typed", logic.Bool)
	th.symbols[t.Func] = &symbol{symbolKey: symbolKey{role: roleTyped}, result: typed.Bool, value: &v}
	return t
}

// describeMembers says of t, which applies a measure, what the type of a value
// says of the things that the measure takes out of it.
//
// If v has the type T {a | φ} and the measure is from T a to Set a, or to a,
// then by parametricity it can only yield values that were in v, and so φ holds
// of them.
func (p *prover) describeMembers(t *logic.Term, s *symbol, typedFact *logic.Term, members []*logic.Term) {
	v, guard := p.symbol(typedFact).value, typedFact
	var of *rtype
	switch source := p.measures[s.measure].source; {
	case source != nil && t.Args[source.param] == v.term:
		of = v.typ.args[source.typeArg]
		guard = p.b.And(guard, p.domain(t, s, p.measureScope(t, s)))
	case t == v.term && t.Sort.IsSet():
		of = v.typ.args[0] // the measure's own result type
	default:
		return
	}
	if !t.Sort.IsSet() {
		p.assert(p.b.Implies(guard, p.expand(p.refinements(of, value{term: t}))), 1)
		return
	}
	for _, member := range members {
		element := member
		if of.sort == typed.Bool {
			element = p.b.Eq(member, p.b.Int(1))
		}
		fact := p.expand(p.refinements(of, value{term: element}))
		p.assert(p.b.Implies(p.b.And(guard, p.b.Member(member, t)), fact), 1)
	}
}
