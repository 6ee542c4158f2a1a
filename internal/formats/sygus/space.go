package sygus

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/grammar"
)

type (
	op   = bank.Op[word]
	term = bank.Term[word]
)

// A space is the terms that one function's grammar derives, as a bank over the
// points at which the instances call it.
type space struct {
	*bank.Bank[word]
	f           *function
	rules       []*grammar.Rule       // by bank.Sort; the start is 0
	ops         [][]*op               // likewise
	productions []*grammar.Production // by op ID
	programs    []*program            // likewise

	points  [][]word
	indices map[*logic.Term]int // of the call at each point
}

// newSpace returns the space of f without the productions that skip accepts.
func (g *group) newSpace(f *function, skip func(*grammar.Rule, *grammar.Production) bool) *space {
	literals := g.literals()
	start := f.start
	if start == nil {
		start = grammar.Standard(xslices.Map(f.params, grammar.Leaf), true, func(name string) bool {
			return slices.Contains([]string{"+", "-", "ite", "<=", "=", "and", "or", "not"}, name)
		})[f.Result]
	}
	s := &space{f: f, rules: grammar.Reachable(start), indices: map[*logic.Term]int{}}
	for _, rule := range s.rules {
		productions := slices.Clone(rule.Productions)
		for _, literal := range literals {
			if rule.AnyConstant && literal.Sort == rule.Sort {
				productions = append(productions, grammar.Leaf(literal))
			}
		}
		var ops []*op
		for _, p := range productions {
			if skip == nil || !skip(rule, p) {
				ops = append(ops, s.addOp(g.Problem, p))
			}
		}
		s.ops = append(s.ops, ops)
	}
	return s
}

// literals returns those worth trying where any is allowed: the plainest, and
// the first few in the clauses.
func (g *group) literals() []*logic.Term {
	const most = 16
	literals := []*logic.Term{g.b.Int(0), g.b.Int(1), g.b.True(), g.b.False()}
	for _, t := range logic.Subterms(g.formulas()...) {
		if t.IsValue() && len(literals) < most && !slices.Contains(literals, t) {
			literals = append(literals, t)
		}
	}
	return literals
}

func (s *space) addOp(problem *Problem, p *grammar.Production) *op {
	o := &op{ID: len(s.productions), Cost: 1}
	var code *program
	if p.Leaf != nil {
		code = compile(p.Leaf, s.f.params)
		o.Apply = func(point int, _ []word) word { return code.run(s.points[point], nil) }
	} else {
		var holes []*logic.Term
		for _, arg := range p.Args {
			o.Args, holes = append(o.Args, bank.Sort(slices.Index(s.rules, arg))), append(holes, problem.b.Var("_", arg.Sort))
		}
		code = compile(problem.meaning(p.Name, holes), holes)
		o.Apply = func(_ int, args []word) word { return code.run(args, nil) }
		o.Commutative = len(p.Args) == 2 && p.Args[0] == p.Args[1] &&
			slices.Contains([]string{"+", "*", "=", "distinct", "and", "or", "xor"}, p.Name)
	}
	s.productions, s.programs = append(s.productions, p), append(s.programs, code)
	return o
}

// addPoint adds the point of a call whose arguments are values.
func (s *space) addPoint(call *logic.Term) {
	if _, ok := s.indices[call]; ok {
		return
	}
	point := xslices.Map(call.Args, wordOf)
	s.indices[call], s.points = len(s.points), append(s.points, point)
}

// restart makes a new bank over the points so far.
func (s *space) restart(tick func(work int) bool) {
	s.Bank = bank.New(bank.Config[word]{
		Ops:    func(sort bank.Sort, _ int) []*op { return s.ops[sort] },
		Points: len(s.points), Required: len(s.points), Tick: tick,
	})
}

// valueAt evaluates a term at arguments that need not be a point of the bank.
func (s *space) valueAt(o *op, args []*term, point []word) word {
	if len(args) == 0 {
		return s.programs[o.ID].run(point, nil)
	}
	values := make([]word, 0, 4)
	for _, arg := range args {
		values = append(values, s.valueAt(arg.Op, arg.Args, point))
	}
	return s.programs[o.ID].run(values, nil)
}

func (s *space) derivation(o *op, args []*term) *grammar.Expr {
	p := s.productions[o.ID]
	if p.Leaf != nil {
		return &grammar.Expr{Name: p.Name, Leaf: p.Leaf, Size: 1}
	}
	parts := make([]*grammar.Expr, len(args))
	for i, arg := range args {
		parts[i] = s.derivation(arg.Op, arg.Args)
	}
	return grammar.Apply(p.Name, parts...)
}

// denotation returns the term that a derivation stands for.
func (p *Problem) denotation(e *grammar.Expr) *logic.Term {
	if e.Leaf != nil {
		return e.Leaf
	}
	args := xslices.Map(e.Args, p.denotation)
	return p.meaning(e.Name, args)
}

// propose checks a solution, and takes it if it is right.
func (g *group) propose(s solution) verdict {
	a := answer{}
	for f, e := range s {
		a[f] = g.denotation(e)
	}
	v := g.check(a)
	if v == proved {
		g.best = s
	}
	return v
}

const (
	firstEffort = 200_000 // in evaluations, at stage 0
	lastStage   = 7

	// A bank stops at this many words, counted as if it kept every term that it evaluates.
	mostWords = 80_000_000
)

// A meter limits a search's work and memory.
type meter struct {
	*group
	effort, words, ticks int
}

func (m *meter) tick(work int) bool {
	const wordsPerTerm = 16
	if m.effort -= work; work > 1 {
		m.words += work + wordsPerTerm
	}
	if m.ticks++; m.ticks%1024 == 0 && m.ctx.Err() != nil {
		m.effort = 0
	}
	return m.effort > 0 && m.words < mostWords
}

// chargeRound accounts for a check and a new bank.
func (m *meter) chargeRound() bool {
	const effortPerRound = 4000
	m.words, m.effort = 0, m.effort-effortPerRound
	return m.effort > 0 && m.ctx.Err() == nil
}
