package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// isAtom reports whether deepen has a use for t, whose symbol is s.
func isAtom(t *logic.Term, s *Symbol) bool {
	switch t.Op {
	case logic.OpMember, logic.OpSet, logic.OpSubset, logic.OpEq:
		return true
	case logic.OpApply:
		return s.Role == roleTyped || s.Role == RoleMeasure || s.Role != RoleConstructor && s.Result.Kind == typed.DataKind
	}
	return false
}

// deepen asserts the axioms that only a deep prover uses, for the query as it
// stands: that a value was built by one of its constructors, that it is finite, as
// some sorts are, and that the members of a value have the type of its members.
func (p *Prover) deepen() {
	if !p.deep {
		return
	}
	if p.dialect == syntax.Yil { // Synquid does not reason by cases, and must accept our answers.
		p.openTables()
	}
	if p.dialect == syntax.Yil && (!p.unfolder || p.depth > 1) && p.inquiry == nil { // a search makes its own matches
		p.splitCases()
		p.exhaustFiniteSorts()
		p.forbidCycles()
	}
	var values []*logic.Term
	for _, t := range p.atoms {
		if p.Is(t, roleTyped) != nil {
			values = append(values, t)
		}
	}
	atoms := slices.Clone(p.atoms)
	if len(values) == 0 {
		if p.foralls > 0 { // a witness is a member to instantiate them at
			p.members(slices.DeleteFunc(atoms, func(t *logic.Term) bool { return p.generations[t] > 0 }))
		}
		return
	}
	members := p.members(atoms)
	for _, t := range atoms {
		if s := p.Is(t, RoleMeasure); s != nil && !p.spent() {
			for _, typedFact := range values {
				p.describeMembers(t, s, typedFact, members)
			}
		}
	}
}

func (p *Prover) splitCases() {
	matched := map[*logic.Term]bool{}
	for _, t := range p.atoms {
		if t.Op == logic.OpEq && p.asserted[t] && p.Is(t.Args[1], RoleConstructor) != nil {
			matched[t.Args[0]] = true
		}
	}
	for _, t := range slices.Clone(p.atoms) {
		s := p.Symbol(t)
		if s != nil && s.Result.Kind == typed.DataKind && p.generations[t] == 0 && !matched[t] && !p.spelt[t] {
			matched[t] = true
			p.assert(p.casesAxiom(t, s.Result), 1)
		}
	}
}

// casesAxiom says that some constructor built t, from fields that keep its
// invariants for some choice of the datatype's predicates.
func (th *Theory) casesAxiom(t *logic.Term, sort *typed.Sort) *logic.Term {
	data := sort.Data
	outer := scope{}.withSorts(data.TypeVars, sort.Args).
		withPredicates(data.PredVars, slices.Repeat([]Predicate{th.anyPredicate}, len(data.PredVars)))
	var cases []*logic.Term
	for _, ctor := range data.Ctors {
		sc := outer
		var fields, facts []*logic.Term
		for i, fieldType := range ctor.Fields {
			field := Value{Term: th.opaqueField(t, sort, ctor, i)}
			fields, facts = append(fields, field.Term), append(facts, th.Facts(th.typeOf(fieldType, sc), field))
			sc = th.bind(sc, fieldType, field)
		}
		cases = append(cases, th.b.And(th.b.Eq(t, th.Construct(sort, ctor, fields)), th.b.And(facts...)))
	}
	return th.b.Implies(th.wellFormed(t, sort), th.b.Or(cases...))
}

// members returns the terms that the query asks about being in a set, and a
// witness for each comparison of sets that may be false.
func (p *Prover) members(atoms []*logic.Term) []Atom {
	var members []Atom
	add := func(terms ...*logic.Term) {
		for _, t := range terms {
			members = append(members, Atom{t, p.elementSort(t)})
		}
	}
	for _, t := range atoms {
		switch {
		case t.Op == logic.OpMember:
			add(t.Args[0])
		case t.Op == logic.OpSet:
			add(t.Args...)
		case (t.Op == logic.OpEq || t.Op == logic.OpSubset) && t.Args[0].Sort.IsSet() && !p.asserted[t]:
			witness := p.witness(t)
			left, right := p.b.Member(witness, t.Args[0]), p.b.Member(witness, t.Args[1])
			differs := p.b.Ne(left, right)
			if t.Op == logic.OpSubset {
				differs = p.b.And(left, p.b.Not(right))
			}
			p.assert(p.b.Or(t, differs), 1)
			members = append(members, Atom{witness, p.elementSort(t)})
		}
	}
	slices.SortFunc(members, func(x, y Atom) int { return x.Term.ID - y.Term.ID })
	return slices.Compact(members)
}

// witness returns the variable for a member that shows a comparison of sets to be false.
func (p *Prover) witness(comparison *logic.Term) *logic.Term {
	if p.witnesses[comparison] == nil {
		sort := p.elementSort(comparison)
		if sort == nil || sort == typed.Bool { // a set holds a boolean as a number
			sort = typed.Int
		}
		p.witnesses[comparison] = p.Variable("", sort)
	}
	return p.witnesses[comparison]
}

// elementSort returns the sort of a value, or of the members of the sets in t.
// It is nil if only literals and operators make that up.
func (th *Theory) elementSort(t *logic.Term) *typed.Sort {
	if s := th.Symbol(t); s != nil && s.Result.Kind == typed.SetKind {
		return s.Result.Args[0]
	} else if s != nil {
		return s.Result
	}
	for _, arg := range t.Args {
		if arg.Sort != logic.Bool {
			if sort := th.elementSort(arg); sort != nil {
				return sort
			}
		}
	}
	return nil
}

// typedFact returns a boolean that stands for "v has the arguments of its type".
// It can be guarded like any other fact, and a deep prover spells it out.
func (th *Theory) typedFact(v Value) *logic.Term {
	t := th.b.Var("typed", logic.Bool)
	th.symbols[t.Func] = &Symbol{symbolKey: symbolKey{Role: roleTyped}, Result: typed.Bool, value: &v}
	return t
}

// describeMembers says of t, which applies a measure, what the type of a value
// says of the things that the measure takes out of it.
//
// If v has the type T {a | φ} and the measure is from T a to Set a, or to a,
// then by parametricity it can only yield values that were in v, and so φ holds
// of them.
func (p *Prover) describeMembers(t *logic.Term, s *Symbol, typedFact *logic.Term, members []Atom) {
	v, guard := p.Symbol(typedFact).value, typedFact
	var of *Type
	switch source := p.measures[s.Measure].source; {
	case source != nil && t.Args[source.param] == v.Term:
		of = v.Type.Args[source.typeArg]
		guard = p.b.And(guard, p.domain(t, s, p.measureScope(t, s)))
	case t == v.Term && t.Sort.IsSet():
		of = v.Type.Args[0] // the measure's own result type
	default:
		return
	}
	if !t.Sort.IsSet() {
		p.assert(p.b.Implies(guard, p.Expand(p.refinements(of, Value{Term: t}))), 1)
		return
	}
	generation := 1
	if p.limit > 0 {
		generation += p.fuel() // or the values that φ builds of a Skolem value would bring more of them
	}
	for _, m := range members {
		member, element := m.Term, m.Term
		switch {
		case of.Sort == typed.Bool:
			element = p.b.Eq(member, p.b.Int(1))
		case of.Sort != typed.Int && of.Sort != m.Sort:
			continue // the axioms of one sort are false of another's values
		}
		fact := p.Expand(p.refinements(of, Value{Term: element}))
		p.assert(p.b.Implies(p.b.And(guard, p.b.Member(member, t)), fact), generation)
	}
}
