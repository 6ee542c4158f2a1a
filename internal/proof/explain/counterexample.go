package explain

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"sort"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/smt"
	"yilsynth/types"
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
	maxAxioms  = 3_000 // in a query that is to be followed by a deeper one
)

// A counterexample is values for which the proof of an obligation fails. The user
// is told that it is one only if its replay goes wrong.
type counterexample struct {
	model  *logic.Model         // nil if the values were found by testing
	inputs []string             // "xs = Nil", for those that have a value
	shown  map[*logic.Term]bool // the terms that those are about
	args   []eval.Value         // nil unless every input has a value
	replay
	runs record // on these inputs and others, unless the replay went wrong
}

// A shape is a value with each way in which it may have been built.
type shape struct {
	types.Value
	cases map[*typed.Ctor][]*shape
}

// A speller makes the shapes of one attempt.
type speller struct {
	*inquiry
	at     *types.Path // the facts, with the shapes among them
	count  int
	deeper bool          // some constructor was left out for lack of depth
	leaves []*logic.Term // the numbers and booleans, and the tags
	bounds []*logic.Term // the numbers alone
	texts  []*logic.Term // the strings
}

// spell returns the shape of v, and the formula that v has it.
func (s *speller) spell(v types.Value, depth int) (*shape, *logic.Term) {
	s.count++
	sh, sort := &shape{Value: v, cases: map[*typed.Ctor][]*shape{}}, v.Type.Sort
	if sort.Kind != typed.DataKind {
		if sort.Kind == typed.IntKind || sort.Kind == typed.VarKind {
			s.bounds = append(s.bounds, v.Term)
		}
		if s.leaves = append(s.leaves, v.Term); sort == typed.Str {
			s.texts = append(s.texts, v.Term)
			return sh, s.placed(v.Term)
		}
		return sh, s.b.True()
	}
	if sort.IsTuple() {
		return sh, s.spellFields(sh, v.Ctor, v.Fields, depth)
	}
	s.Spelt(v.Term)
	s.leaves = append(s.leaves, s.Tag(v.Term, sort))
	var cases []*logic.Term
	for _, ctor := range sort.Data.Ctors {
		if len(ctor.Fields) > 0 && (depth == 0 || s.count > maxShapes) {
			s.deeper = true
			continue
		}
		typeOf := s.FieldTypes(v.Type, ctor)
		var fields []types.Value
		var facts []*logic.Term
		for range ctor.Fields {
			t := typeOf(fields)
			field := s.Blank(t, "")
			fields, facts = append(fields, field), append(facts, s.Facts(t, field))
		}
		built := s.Construct(sort, ctor, types.Terms(fields))
		cases = append(cases, s.b.And(s.b.Eq(v.Term, built), s.b.And(facts...), s.spellFields(sh, ctor, fields, depth-1)))
	}
	return sh, s.b.Or(cases...)
}

func (s *speller) spellFields(sh *shape, ctor *typed.Ctor, fields []types.Value, depth int) *logic.Term {
	all := make([]*logic.Term, len(fields))
	sh.cases[ctor] = make([]*shape, len(fields))
	for i, field := range fields {
		sh.cases[ctor][i], all[i] = s.spell(field, depth)
	}
	return s.b.And(all...)
}

// read returns the value that a model gives to a shape, or nil if it has none.
func (p *inquiry) read(model *logic.Model, sh *shape) eval.Value {
	switch sort := sh.Type.Sort; sort.Kind {
	case typed.IntKind, typed.VarKind:
		return eval.BigInt(model.Eval(sh.Term).Int)
	case typed.BoolKind:
		return eval.Bool(model.Holds(sh.Term))
	case typed.StringKind:
		return p.readString(model, sh.Term)
	case typed.DataKind:
		for _, ctor := range sort.Data.Ctors {
			fields, spelt := sh.cases[ctor]
			if !spelt || !model.Holds(p.BuiltBy(sh.Term, sort, ctor)) {
				continue
			}
			data := &eval.Data{Ctor: ctor}
			for _, field := range fields {
				data.Fields = append(data.Fields, p.read(model, field))
			}
			if !slices.Contains(data.Fields, nil) {
				return data
			}
		}
	}
	return nil
}

// placed returns a formula that is true, and has a model place a string among all the literals.
func (p *inquiry) placed(t *logic.Term) *logic.Term {
	return p.b.And(xslices.Map(append([]string{""}, p.Program.Strings...), func(text string) *logic.Term {
		return p.b.Or(p.b.Le(p.Literal(text), t), p.b.Lt(t, p.Literal(text)))
	})...)
}

// readString returns a string that stands among the literals as a model has t do.
func (p *inquiry) readString(model *logic.Model, t *logic.Term) eval.Str {
	literals, code := slices.Compact(append([]string{""}, p.Program.Strings...)), model.Eval(t).Int
	above := 1 + sort.Search(len(literals)-1, func(i int) bool { return model.Eval(p.Literal(literals[1+i])).Int.Cmp(code) > 0 })
	below := literals[above-1]
	gap := new(big.Int).Sub(code, model.Eval(p.Literal(below)).Int)
	if gap.Sign() <= 0 {
		return eval.Str(below)
	}
	letter := 'z'
	if gap.BitLen() < 5 {
		letter = 'a' + rune(gap.Int64()) - 1
	}
	for _, start := range []string{"", " ", "\x00"} {
		if text := below + start + string(letter); above == len(literals) || text < literals[above] {
			return eval.Str(text)
		}
	}
	return eval.Str(below)
}

// scalar returns the value of t as text if t is a number or a boolean, or else "".
func (c *counterexample) scalar(th *types.Theory, t *logic.Term) string {
	if t == nil || t.Sort.IsSet() {
		return ""
	}
	if kind := th.SortOf(t).Kind; kind == typed.DataKind || kind == typed.FuncKind || kind == typed.StringKind {
		return ""
	}
	if v := c.model.Eval(t); v.Sort == logic.Int {
		return v.Int.String()
	}
	return eval.Bool(c.model.Holds(t)).String()
}

// counterexample returns values for which o fails, or nil. It prefers small
// ones, and above all ones on which the program really goes wrong.
func (p *inquiry) counterexample(o *types.Obligation) *counterexample {
	runs := record{passed: map[string]bool{}}
	// Models are dear where the solver has given up, or has quantifiers to instantiate.
	if o.GaveUp != "" || p.Quantifies {
		if found := p.fromTests(o, &runs, smallReach); found != nil || o.GaveUp != "" {
			return found
		}
	}
	found := p.fromModels(o)
	if found != nil && found.outcome == wrong {
		return found
	}
	if found != nil {
		runs.add(found)
	}
	if found = cmp.Or(p.fromTests(o, &runs, wideReach), found); found != nil {
		found.runs = runs
	}
	return found
}

func (p *inquiry) fromModels(o *types.Obligation) *counterexample {
	var inputs []types.Value
	for _, step := range o.At.Since(nil) {
		if step.Input != nil {
			inputs = append(inputs, *step.Input)
		}
	}
	var first *counterexample
	replays := 0
	p.Largest = 0
	for depth := 0; depth <= maxDepth && replays < maxReplays; depth += 1 + depth/3 {
		s := &speller{inquiry: p, at: o.At}
		shapes := make([]*shape, len(inputs))
		for i, input := range inputs {
			var formula *logic.Term
			shapes[i], formula = s.spell(input, depth)
			s.at = s.at.With(formula)
		}
		for replays < maxReplays {
			model := s.smallModel(o.Goal)
			if model == nil {
				break
			}
			found := p.replay(o, model, shapes)
			if found.outcome != right {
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
		if !s.deeper || s.count > maxShapes || p.Largest > maxAxioms || p.ctx.Err() != nil {
			break
		}
	}
	if first == nil {
		return p.abstractCounterexample(o, inputs)
	}
	return first
}

// smallModel refutes goal with numbers as near to zero, and strings as empty, as it easily can.
func (s *speller) smallModel(goal *logic.Term) *logic.Model {
	best, result, _ := s.Refute(s.at, goal)
	if result != smt.Sat {
		return nil
	}
	for _, limit := range [][2]int64{{0, 0}, {0, 1}, {-2, 3}, {-20, 20}, {-1000, 1000}} {
		var within []*logic.Term
		for _, n := range s.bounds {
			within = append(within, s.b.Le(s.b.Int(limit[0]), n), s.b.Le(n, s.b.Int(limit[1])))
		}
		for _, text := range s.texts {
			within = append(within, s.b.Or(s.b.Bool(limit[0] < 0), s.b.Eq(text, s.Literal(""))))
		}
		small := s.b.And(within...)
		if best.Holds(small) {
			break
		}
		if model, result, _ := s.Refute(s.at, s.b.Implies(small, goal)); result == smt.Sat {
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
	s.at = s.at.With(s.b.Or(differs...))
}

// abstractCounterexample tells of inputs that are too large to spell out, by
// their measures.
func (p *inquiry) abstractCounterexample(o *types.Obligation, inputs []types.Value) *counterexample {
	s := &speller{inquiry: p, at: o.At}
	for _, v := range logic.Vars(p.b.And(p.FactsSince(o.At, nil), o.Goal)) {
		if variable := p.Is(v, types.RoleVariable); variable != nil && variable.Name != "" && variable.Result.Kind == typed.IntKind {
			s.bounds = append(s.bounds, v)
		}
	}
	model := s.smallModel(o.Goal)
	if model == nil {
		return nil
	}
	found := &counterexample{model: model, shown: map[*logic.Term]bool{}}
	printer := p.newPrinter()
	for _, t := range logic.Subterms(p.FactsSince(o.At, nil), o.Goal) {
		about := t
		if p.Is(t, types.RoleMeasure) != nil && len(t.Args) == 1 {
			about = t.Args[0]
		}
		if scalar := found.scalar(p.Theory, t); scalar != "" && slices.Contains(types.Terms(inputs), about) {
			found.shown[t] = true
			found.inputs = append(found.inputs, printer.formula(t)+" = "+scalar)
		}
	}
	return found
}

// show adds an input to those that the user is told of. It is shown whole,
// since maxShapes bounds it and the user may want to run it.
func (p *inquiry) show(found *counterexample, sh *shape, unnamed string) {
	if sh.Type.Sort.IsTuple() && sh.Type.Name == "" {
		for i, part := range sh.cases[sh.Ctor] {
			p.show(found, part, fmt.Sprintf("part %d of %s", i+1, unnamed))
		}
		return
	}
	name := sh.Type.Name
	if s := p.Is(sh.Term, types.RoleVariable); s != nil {
		name = s.Name
	}
	if v := p.read(found.model, sh); v != nil {
		found.shown[sh.Term] = true
		found.inputs = append(found.inputs, cmp.Or(name, unnamed)+" = "+v.String())
	}
}
