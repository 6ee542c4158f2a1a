package types

import (
	"cmp"
	"slices"

	"yilsynth/internal/eval"
	"yilsynth/internal/logic"
	"yilsynth/internal/typed"
	"yilsynth/smt"
)

// Counterexamples.
//
// A model of a failed query says that `len xs = 2`, but not what xs is. So the
// query is put again, with each input spelt out as a choice of constructors, to
// a depth that grows until there is a model. Every measure then unfolds all the
// way, and the model holds real values.

// Limits on the search for real values.
const (
	maxShapes  = 400 // values in the inputs, once spelt out
	maxDepth   = 40
	maxReplays = 4
)

// A counterexample is values for which an obligation fails.
type counterexample struct {
	model  *logic.Model         // nil if the values were found by testing
	inputs []string             // "xs = Nil", for those that have a value
	shown  map[*logic.Term]bool // the terms that those are about
	args   []eval.Value         // nil unless every input has a value
	replay replay
	result eval.Value

	abstract bool // no real values were found, so the model may stand for none
}

// A shape is a value with each way in which it may have been built.
type shape struct {
	value
	cases map[*typed.Ctor][]*shape
}

// A speller makes the shapes of one attempt.
type speller struct {
	*prover
	count  int
	deeper bool          // some constructor was left out for lack of depth
	leaves []*logic.Term // the numbers and booleans, and the tags
	bounds []*logic.Term // the numbers alone
}

// spell returns the shape of v, and the formula that v has it.
func (s *speller) spell(v value, depth int) (*shape, *logic.Term) {
	s.count++
	sh, sort := &shape{value: v, cases: map[*typed.Ctor][]*shape{}}, v.typ.sort
	if sort.Kind != typed.DataKind {
		if sort.Kind == typed.IntKind || sort.Kind == typed.VarKind {
			s.bounds = append(s.bounds, v.term)
		}
		s.leaves = append(s.leaves, v.term)
		return sh, s.b.True()
	}
	if sort.IsTuple() {
		return sh, s.spellFields(sh, v.ctor, v.fields, depth)
	}
	s.spelt[v.term] = true
	s.leaves = append(s.leaves, s.tag(v.term, sort))
	var cases []*logic.Term
	for _, ctor := range sort.Data.Ctors {
		if len(ctor.Fields) > 0 && (depth == 0 || s.count > maxShapes) {
			s.deeper = true
			continue
		}
		typeOf := s.fieldTypes(v.typ, ctor)
		var fields []value
		var facts []*logic.Term
		for range ctor.Fields {
			t := typeOf(fields)
			field := s.blank(t, "")
			fields, facts = append(fields, field), append(facts, s.facts(t, field))
		}
		built := s.theory.construct(sort, ctor, terms(fields))
		cases = append(cases, s.b.And(s.b.Eq(v.term, built), s.b.And(facts...), s.spellFields(sh, ctor, fields, depth-1)))
	}
	return sh, s.b.Or(cases...)
}

func (s *speller) spellFields(sh *shape, ctor *typed.Ctor, fields []value, depth int) *logic.Term {
	all := make([]*logic.Term, len(fields))
	sh.cases[ctor] = make([]*shape, len(fields))
	for i, field := range fields {
		sh.cases[ctor][i], all[i] = s.spell(field, depth)
	}
	return s.b.And(all...)
}

// read returns the value that a model gives to a shape, or nil if it has none.
func (th *theory) read(model *logic.Model, sh *shape) eval.Value {
	switch sort := sh.typ.sort; sort.Kind {
	case typed.IntKind, typed.VarKind:
		return eval.BigInt(model.Eval(sh.term).Int)
	case typed.BoolKind:
		return eval.Bool(model.Holds(sh.term))
	case typed.DataKind:
		for _, ctor := range sort.Data.Ctors {
			fields, spelt := sh.cases[ctor]
			if !spelt || !model.Holds(th.builtBy(sh.term, sort, ctor)) {
				continue
			}
			data := &eval.Data{Ctor: ctor}
			for _, field := range fields {
				data.Fields = append(data.Fields, th.read(model, field))
			}
			if !slices.Contains(data.Fields, nil) {
				return data
			}
		}
	}
	return nil
}

// scalar returns the value of t as text if t is a number or a boolean, or else "".
func (c *counterexample) scalar(th *theory, t *logic.Term) string {
	if t == nil || t.Sort.IsSet() {
		return ""
	}
	if s := th.symbol(t); s != nil && (s.result.Kind == typed.DataKind || s.result.Kind == typed.FuncKind) {
		return ""
	}
	if v := c.model.Eval(t); v.Sort == logic.Int {
		return v.Int.String()
	}
	return eval.Bool(c.model.Holds(t)).String()
}

// counterexample returns values for which o fails, or nil. It prefers small
// ones, and above all ones on which the program really goes wrong.
func (p *prover) counterexample(o *obligation) *counterexample {
	found := p.fromModels(o)
	if found == nil || found.replay != wrong {
		return cmp.Or(p.fromTests(o), found)
	}
	return found
}

func (p *prover) fromModels(o *obligation) *counterexample {
	var inputs []value
	for _, step := range o.at.since(nil) {
		if step.input != nil {
			inputs = append(inputs, *step.input)
		}
	}
	var first *counterexample
	replays := 0
	for depth := 0; depth <= maxDepth && replays < maxReplays; depth += 1 + depth/3 {
		s := &speller{prover: p}
		shapes := make([]*shape, len(inputs))
		p.at = o.at
		for i, input := range inputs {
			var formula *logic.Term
			shapes[i], formula = s.spell(input, depth)
			p.assume(formula)
		}
		for replays < maxReplays {
			model := s.smallModel(o.goal)
			if model == nil {
				break
			}
			found := p.replay(o, model, shapes)
			if found.replay != right {
				return found
			}
			if replays++; first == nil {
				first = found
			}
			if s.deeper {
				break
			}
			s.exclude(model)
		}
		if !s.deeper || s.count > maxShapes || p.stopped() {
			break
		}
	}
	if first == nil {
		return p.abstractCounterexample(o, inputs)
	}
	return first
}

// smallModel refutes goal with numbers as near to zero as it easily can.
func (s *speller) smallModel(goal *logic.Term) *logic.Model {
	best, result, _ := s.refute(s.at, goal)
	if result != smt.Sat {
		return nil
	}
	for _, limit := range [][2]int64{{0, 0}, {0, 1}, {-2, 3}, {-20, 20}, {-1000, 1000}} {
		var within []*logic.Term
		for _, n := range s.bounds {
			within = append(within, s.b.Le(s.b.Int(limit[0]), n), s.b.Le(n, s.b.Int(limit[1])))
		}
		small := s.b.And(within...)
		if best.Holds(small) {
			break
		}
		if model, result, _ := s.refute(s.at, s.b.Implies(small, goal)); result == smt.Sat {
			return model
		}
	}
	return best
}

// exclude assumes that the inputs are not what they are in model.
func (s *speller) exclude(model *logic.Model) {
	var differs []*logic.Term
	for _, leaf := range s.leaves {
		differs = append(differs, s.b.Ne(leaf, model.Eval(leaf)))
	}
	s.assume(s.b.Or(differs...))
}

// abstractCounterexample tells of inputs that are too large to spell out, by
// their measures.
func (p *prover) abstractCounterexample(o *obligation, inputs []value) *counterexample {
	s := &speller{prover: p}
	for _, v := range logic.Vars(p.b.And(p.factsSince(o.at, nil), o.goal)) {
		if variable := p.is(v, roleVariable); variable != nil && variable.name != "" && variable.result.Kind == typed.IntKind {
			s.bounds = append(s.bounds, v)
		}
	}
	p.at = o.at
	model := s.smallModel(o.goal)
	if model == nil {
		return nil
	}
	found := &counterexample{model: model, shown: map[*logic.Term]bool{}, abstract: true}
	printer := p.newPrinter()
	for _, t := range logic.Subterms(p.factsSince(o.at, nil), o.goal) {
		about := t
		if p.is(t, roleMeasure) != nil && len(t.Args) == 1 {
			about = t.Args[0]
		}
		if scalar := found.scalar(p.theory, t); scalar != "" && slices.Contains(terms(inputs), about) {
			found.shown[t] = true
			found.inputs = append(found.inputs, printer.formula(t)+" = "+scalar)
		}
	}
	return found
}

// show adds an input to those that the user is told of.
func (p *prover) show(found *counterexample, sh *shape) {
	if sh.typ.sort.IsTuple() && sh.typ.name == "" {
		for _, part := range sh.cases[sh.ctor] {
			p.show(found, part)
		}
		return
	}
	name := sh.typ.name
	if s := p.is(sh.term, roleVariable); s != nil {
		name = s.name
	}
	if v := p.read(found.model, sh); v != nil {
		found.shown[sh.term] = true
		found.inputs = append(found.inputs, cmp.Or(name, "_")+" = "+v.String())
	}
}
