package subtype

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// An enumerator builds terms from the head down, the cheapest first.
//
// It takes a partial term, has the oracle test it, and if it passes puts each head
// of the right simple type in its next hole. Arguments go from left to right, so
// that each is tested against a parameter's type that the earlier ones have fixed.
// But functions go last, since the other arguments say what they will be given, and
// the data of a recursive call goes first, since few terms are smaller.
type enumerator struct {
	*search
	at     *place
	orders orders
	root   typed.Expr // its holes are to be filled
	limit  int
	cost   int
	queue  [maxCost + 1][]*partial // by cost; of equals the latest goes first, which ends a term soonest
}

// A partial is a term with holes: an earlier one, and one more head.
type partial struct {
	before *partial
	hole   *typed.Hole
	head   *head
	cost   int // with one for each hole

	// These are set when its turn comes.
	filling typed.Expr
	open    []gap
}

// A gap is a hole that is yet to be filled.
type gap struct {
	*typed.Hole
	branches bool     // it is a body, which may be an `if` or a `match`
	under    *partial // whose head it is an argument of, if any
}

// depth counts the applications around g, up to the nearest body.
func (g gap) depth() int {
	if g.under == nil || g.branches {
		return 0
	}
	return 1 + g.under.before.open[0].depth()
}

// enumerate returns an enumerator for some holes of root, which stands at a place.
func (s *search) enumerate(at *place, allowed orders, root typed.Expr, open ...gap) *enumerator {
	e := &enumerator{search: s, at: at, orders: allowed, root: root, limit: maxCost}
	e.push(&partial{open: open, cost: min(len(open), maxCost)})
	return e
}

func (e *enumerator) push(p *partial) {
	if p.cost <= e.limit {
		e.queue[p.cost], e.cost = append(e.queue[p.cost], p), min(e.cost, p.cost)
	}
}

// A finding is a term that passes.
type finding struct {
	term   typed.Expr
	filled fillings
	orders orders
}

// next tries one partial term. It returns a finding if that is complete and right,
// and reports whether any is left.
func (e *enumerator) next() (found *finding, more bool) {
	for len(e.queue[e.cost]) == 0 {
		if e.cost++; e.cost > e.limit {
			e.cost = e.limit
			return nil, false
		}
	}
	last := len(e.queue[e.cost]) - 1
	p := e.queue[e.cost][last]
	e.queue[e.cost] = e.queue[e.cost][:last]
	if p.before == nil && len(p.open) > 0 {
		e.expand(p)
		return nil, true
	}
	filled := p.fill()
	term := filled.in(e.root)
	if isPointless(term, p.hole != nil && p.hole.Using == nil) || e.goesBack(p) {
		return nil, true
	}
	e.Stats.Candidates++
	e.Stats.Size = max(e.Stats.Size, p.cost)
	left := e.orders
	if len(p.open) == 0 || e.Uses(engine.PartialTerms) {
		left = e.admits(e.site(e.at), term, left)
	}
	switch {
	case left == 0:
	case len(p.open) == 0:
		return &finding{term, filled, left}, true
	default:
		e.expand(p)
	}
	return nil, true
}

// goesBack reports whether p's head is a step on integers that the head above it takes back, as in `dec (inc ?)`.
func (e *enumerator) goesBack(p *partial) bool {
	isStep := func(p *partial) bool {
		return p != nil && p.head != nil && len(p.head.params) == 1 && p.head.params[0].Kind == typed.IntKind && p.hole.Sort.Kind == typed.IntKind
	}
	if !isStep(p) || !isStep(p.before.open[0].under) {
		return false
	}
	return e.undoes(e.site(e.at), p.before.open[0].under.head.build([]typed.Expr{p.filling}))
}

// fill builds p's own head, and returns all its fillings.
func (p *partial) fill() fillings {
	filled := fillings{}
	if p.before == nil {
		return filled
	}
	p.filling = p.head.build(xslices.Map(p.head.params, func(s *typed.Sort) typed.Expr { return holeIn(p.hole, s) }))
	var first, last []gap
	for _, h := range holesOf(p.filling) {
		switch g, recurs := (gap{h, p.head.kind == branchingHead, p}), p.head.kind == recursiveHead; {
		case h.Sort.Kind == typed.FuncKind && !recurs:
			last = append(last, g)
		case h.Sort.Kind == typed.DataKind && recurs:
			first = append(first, g)
		default:
			p.open = append(p.open, g)
		}
	}
	p.open = slices.Concat(first, p.open, p.before.open[1:], last)
	for ; p.before != nil; p = p.before {
		filled[p.hole] = p.filling
	}
	return filled
}

// expand queues p with each head in its next hole.
func (e *enumerator) expand(p *partial) {
	g := p.open[0]
	heads := e.words.heads(g.Hole)
	if g.Sort.Kind == typed.FuncKind {
		cost := 1
		if g.under != nil && g.under.head.kind == recursiveHead {
			cost = unlikelyCost
		}
		heads = append(slices.Clip(heads), head{cost: cost + 1, kind: branchingHead, build: func([]typed.Expr) typed.Expr { return lambdaAt(g.Hole) }})
	} else if e.isCondition(g) {
		heads = append(slices.Clip(heads), e.guards(g.Hole)...)
	} else if g.branches {
		heads = append(slices.Clip(heads), e.branchings(g.Hole)...)
	}
	// Where a constant is as right as a variable it reads better, but for a number as an argument.
	if g.under == nil || g.Sort.Kind == typed.DataKind {
		heads = slices.Clone(heads)
		slices.SortStableFunc(heads, func(a, b head) int { return a.rank() - b.rank() })
	}
	e.job.Spend(len(heads))
	for i := range slices.Backward(heads) {
		e.extend(p, &heads[i])
	}
}

// rank is 0 for a constant, and 1 for any other head.
func (h head) rank() int {
	if h.leaf != nil && !typed.Any(h.leaf, isVariable) {
		return 0
	}
	return 1
}

func (e *enumerator) extend(p *partial, h *head) {
	cost := p.cost - 1 + h.cost + len(h.params)
	if h.leaf != nil && p.repeats(h.leaf) {
		cost += reuseCost
	} else if h.leaf == nil {
		cost += nestingCost * max(p.open[0].depth()-plainDepth, 0)
		if under := p.open[0].under; under != nil && h.kind == recursiveHead && under.head.kind == recursiveHead {
			cost += nestingCost
		}
	}
	e.push(&partial{before: p, hole: p.open[0].Hole, head: h, cost: cost})
}

// repeats reports whether a leaf would add little in p's next hole: p has used
// a variable of it already, or it is a constant for a call to work on.
func (p *partial) repeats(leaf typed.Expr) bool {
	if c, ok := leaf.(*typed.Construct); ok && len(c.Args) == 0 {
		under := p.open[0].under
		return under != nil && (under.head.kind == callHead || under.head.kind == recursiveHead)
	}
	return typed.Any(leaf, func(e typed.Expr) bool {
		ref, ok := e.(*typed.VarRef)
		for q := p; ok && ref.Sort.Kind != typed.IntKind && q.before != nil; q = q.before {
			if q.head.leaf != nil && typed.Mentions(q.head.leaf, ref.Var) {
				return true
			}
		}
		return false
	})
}

// isCondition reports whether g is the condition of one of the user's `if`s, or a conjunct of one.
func (e *enumerator) isCondition(g gap) bool {
	if g.under != nil {
		return g.under.head.kind == conjunctionHead
	}
	return slices.ContainsFunc(e.Holes, func(h *engine.Hole) bool { return h.Expr == g.Hole && h.Condition })
}

// guards returns the heads for a condition that only a guard may have.
func (e *enumerator) guards(h *typed.Hole) (heads []head) {
	for _, atom := range e.words.atoms(h) {
		for _, test := range []typed.Expr{atom, e.words.negation(h, atom)} {
			if test != nil {
				heads = append(heads, leafHead(test, guardCost))
			}
		}
	}
	if e.words.writes(h, syntax.And) {
		heads = append(heads, head{params: []*typed.Sort{typed.Bool, typed.Bool}, cost: 1, kind: conjunctionHead, build: func(args []typed.Expr) typed.Expr {
			return operation(syntax.And, args...)
		}})
	}
	return heads
}

// branchings returns the heads for a hole that are an `if` on an atom, or a match on a variable.
func (e *enumerator) branchings(h *typed.Hole) (heads []head) {
	for _, atom := range e.words.atoms(h) {
		heads = append(heads, head{cost: branchingCost + 2, kind: branchingHead, build: func([]typed.Expr) typed.Expr {
			return conditional(atom, holeIn(h, h.Sort), holeIn(h, h.Sort))
		}})
	}
	for _, x := range e.words.variables(h) {
		if matchable(x.Sort) {
			heads = append(heads, head{cost: branchingCost + len(x.Sort.Data.Ctors) - 1, kind: branchingHead, build: func([]typed.Expr) typed.Expr {
				return matchAt(h, typed.Ref(x))
			}})
		}
	}
	return heads
}
