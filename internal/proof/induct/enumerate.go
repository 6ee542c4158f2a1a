package induct

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/egraph"
	"yilsynth/internal/proof/phrase"
	"yilsynth/types"
)

// Guesses by enumeration.
//
// A stuck goal need not show the lemma that it lacks: `onto xs []` says nothing of
// `onto xs ys`. So the top of each call in it is cut off, with variables for the rest,
// and all small terms over those variables are run. Those that behave as the pattern
// does make equations, and those that bound or imply it make the other guesses.

// Limits on patterns, and on the terms that are tried for one.
const (
	maxKept       = 3 // nodes of a pattern that are no variables
	maxVariables  = 4
	maxTermSize   = 7
	maxBankTerms  = 3_000
	maxOfKind     = 2 // equations, upper bounds, lower bounds or implications, for one pattern
	maxBoundsSize = 4
)

func (s *search) guessPatterns(t *task, call *logic.Term) {
	if !s.isRecursive(call) {
		return
	}
	holes := map[*logic.Term]*logic.Term{}
	for _, cut := range s.cuts(call, maxKept, holes) {
		for _, pattern := range []*logic.Term{cut.term, s.linear(cut.term)} {
			c := s.conjecture(s.b.Eq(pattern, s.variableOf(pattern)))
			if vars := s.variablesIn(pattern); len(vars) > 0 && len(vars) <= maxVariables && c.claim.Op == logic.OpEq && cut.kept > 0 {
				s.add(t, c.claim, &task{find: func(t *task) { s.enumerate(t, c.claim.Args[0]) }, place: 3*egraph.Size(pattern) - 2*len(vars)})
			}
		}
	}
}

// variableOf returns a variable of the sort of t that no pattern has.
func (w *workshop) variableOf(t *logic.Term) *logic.Term {
	return w.variable(w.sortOf(t), firstWitness-1)
}

// A cut is the top of a term, with variables for the rest.
type cut struct {
	term *logic.Term
	kept int
}

// cuts returns those of t that keep at most so many nodes. Equal parts that are cut off get one variable.
func (w *workshop) cuts(t *logic.Term, most int, holes map[*logic.Term]*logic.Term) (cuts []cut) {
	if sort := w.sortOf(t); sort != nil {
		if holes[t] == nil {
			holes[t] = w.variable(sort, len(holes))
		}
		cuts = []cut{{holes[t], 0}}
	}
	if s := w.th.Symbol(t); most == 0 || t.Op == logic.OpIte || s != nil && s.Role != types.RoleMeasure && s.Role != types.RoleConstructor {
		return cuts
	}
	var extend func(args []*logic.Term, kept int)
	extend = func(args []*logic.Term, kept int) {
		if len(args) == len(t.Args) {
			cuts = append(cuts, cut{w.b.With(t, args...), kept})
			return
		}
		for _, arg := range w.cuts(t.Args[len(args)], most-kept, holes) {
			extend(append(slices.Clip(args), arg.term), kept+arg.kept)
		}
	}
	extend(nil, 1)
	return cuts
}

// linear returns a pattern with a variable of its own at each place.
func (w *workshop) linear(pattern *logic.Term) *logic.Term {
	var taken []*logic.Term
	var rebuild func(*logic.Term) *logic.Term
	rebuild = func(t *logic.Term) *logic.Term {
		if w.isVariable(t) {
			taken = append(taken, w.fresh(w.sortOf(t), taken))
			return taken[len(taken)-1]
		}
		return w.b.With(t, xslices.Map(t.Args, rebuild)...)
	}
	return rebuild(pattern)
}

// enumerate proposes what seems to hold of a pattern, for the sake of a task's parents.
func (s *search) enumerate(t *task, pattern *logic.Term) {
	key, ok := s.lookOf(pattern)
	if !ok {
		return
	}
	b := s.bankFor(s.variablesIn(pattern))
	if start := s.workshop.work(); !b.grow(min(egraph.Size(pattern)+2, maxTermSize)) {
		s.resume(t, start)
		return
	}
	if slices.ContainsFunc(pattern.Args, b.isRedundant) {
		return
	}
	offer := func(terms []*logic.Term, formula func(other *logic.Term) *logic.Term) (found int) {
		for _, other := range terms {
			if found == maxOfKind || s.spent() {
				break
			}
			if !slices.Contains(logic.Subterms(other), pattern) && s.propose(formula(other), ifEnumerated, t.parents...) {
				found++
			}
		}
		return found
	}
	equals := b.alike[key]
	if len(equals) > 0 && egraph.Size(equals[0]) < egraph.Size(pattern) {
		equals = equals[:1]
	}
	if offer(equals, func(other *logic.Term) *logic.Term { return s.b.Eq(pattern, other) }) > 0 {
		return
	}
	small := slices.Concat(b.bySize(key.sort, maxBoundsSize)...)
	switch key.sort.Kind {
	case typed.IntKind:
		offer(small, func(other *logic.Term) *logic.Term { return s.b.Le(pattern, other) })
		offer(small, func(other *logic.Term) *logic.Term { return s.b.Ge(pattern, other) })
	case typed.SetKind:
		offer(small, func(other *logic.Term) *logic.Term { return s.b.Subset(pattern, other) })
		offer(small, func(other *logic.Term) *logic.Term { return s.b.Subset(other, pattern) })
	case typed.BoolKind:
		offer(small, func(other *logic.Term) *logic.Term { return s.b.Implies(other, pattern) })
	}
}

// A bank is the terms over some variables, by size. Only the first of those that look alike is built on.
type bank struct {
	*search
	builders []builder
	todo     []builder // those that have yet to make their terms of the latest size
	terms    map[*typed.Sort][][]*logic.Term
	alike    map[look][]*logic.Term
	size     int
	count    int
}

// A builder makes terms like its model from arguments of some sorts.
type builder struct {
	model  *logic.Term
	params []*typed.Sort
}

func (s *search) bankFor(vars []*logic.Term) *bank {
	slices.SortFunc(vars, func(x, y *logic.Term) int { return x.ID - y.ID })
	key := s.b.True()
	for _, v := range vars {
		key = s.b.And(key, s.b.Eq(v, s.variableOf(v)))
	}
	if s.banks[key] == nil {
		b := &bank{search: s, terms: map[*typed.Sort][][]*logic.Term{}, alike: map[look][]*logic.Term{}}
		for _, t := range slices.Concat(vars, []*logic.Term{s.b.True(), s.b.False(), s.b.Int(0), s.b.Int(1)}, s.vocabulary.calls, s.vocabulary.operators) {
			b.learn(t)
		}
		for i := 1; i < len(vars); i++ {
			if sort := s.sortOf(vars[i]); !sort.HoldsFunction() && slices.ContainsFunc(vars[:i], func(v *logic.Term) bool { return s.sortOf(v) == sort }) {
				b.learn(s.b.Eq(vars[i], s.variableOf(vars[i])))
			}
		}
		s.banks[key] = b
	}
	return s.banks[key]
}

func (b *bank) learn(t *logic.Term) {
	if x, _ := phrase.Tested(b.th, t); x != nil || t.Op == logic.OpIte {
		return
	}
	if (t.Op == logic.OpAdd || t.Op == logic.OpAnd || t.Op == logic.OpOr) && len(t.Args) > 2 {
		t = b.b.With(t, t.Args[:2]...)
	}
	params := xslices.Map(t.Args, b.sortOf)
	known := func(old builder) bool {
		return len(params) > 0 && old.model.Op == t.Op && old.model.Func == t.Func && slices.Equal(old.params, params)
	}
	if !slices.Contains(params, nil) && !slices.ContainsFunc(b.builders, known) {
		b.builders = append(b.builders, builder{t, params})
	}
}

// isRedundant reports whether some part of t looks like a smaller term.
func (b *bank) isRedundant(t *logic.Term) bool {
	key, _ := b.lookOf(t)
	return len(b.alike[key]) > 0 && egraph.Size(b.alike[key][0]) < egraph.Size(t) || slices.ContainsFunc(t.Args, b.isRedundant)
}

// bySize returns the terms of a sort, in a list for each size up to one.
func (b *bank) bySize(sort *typed.Sort, most int) [][]*logic.Term {
	return b.terms[sort][:min(len(b.terms[sort]), most+1)]
}

// grow adds the terms of larger sizes, and reports whether it has got to one. It stops once that takes much work.
func (b *bank) grow(size int) bool {
	for end := b.workshop.work() + workPerPlace; (b.size < size || b.size == size && len(b.todo) > 0) && b.count < maxBankTerms; b.todo = b.todo[1:] {
		if b.workshop.work() > end {
			return false
		}
		if len(b.todo) == 0 {
			b.size, b.todo = b.size+1, b.builders
		}
		b.build(b.todo[0], nil, b.size-1)
	}
	return true
}

// build adds the terms whose remaining arguments have a size in all.
func (b *bank) build(with builder, args []*logic.Term, size int) {
	if len(args) == len(with.params) {
		if size == 0 {
			b.add(b.b.With(with.model, args...))
		}
		return
	}
	for own, terms := range b.bySize(with.params[len(args)], size) {
		for _, arg := range terms {
			if b.count < maxBankTerms && (own == size || len(args)+1 < len(with.params)) {
				b.build(with, append(slices.Clip(args), arg), size-own)
			}
		}
	}
}

func (b *bank) add(t *logic.Term) {
	b.count++
	sort := b.sortOf(t)
	key, ok := b.lookOf(t)
	if sort == nil || !ok && !b.isVariable(t) || slices.Contains(b.alike[key], t) {
		return
	}
	if len(b.alike[key]) > 0 && ok && b.unfolds(t) {
		return
	}
	if b.alike[key] = append(b.alike[key], t); len(b.alike[key]) == 1 || !ok {
		for len(b.terms[sort]) <= b.size {
			b.terms[sort] = append(b.terms[sort], nil)
		}
		b.terms[sort][b.size] = append(b.terms[sort][b.size], t)
	}
}

// unfolds reports whether t is a call that matches on a constructor which it is given.
func (w *workshop) unfolds(t *logic.Term) bool {
	if w.th.Is(t, types.RoleMeasure) == nil {
		return false
	}
	subject := w.graphs.Definition(t).Subject
	return subject >= 0 && w.th.Is(t.Args[subject], types.RoleConstructor) != nil
}
