package subtype

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// Liquid abduction.
//
// A guard is a conjunction of atoms and their negations. Synquid gives a branch
// an unknown guard, and solves for the weakest at each step of each term. Here the
// two are done apart. A cell fixes the truth of every atom, so no guard can divide
// it, and some one branch must be right on all of it. Terms are therefore sought
// under one cell, where a test is a plain query and as sharp as it can be. Only the
// term that passes has its guard abduced: the fewest and weakest of the cell's
// literals under which it is still right.
//
// The cell keeps as many operands apart as it can. Where all are equal many terms
// are right by luck, and each would take a branch of its own.

// A cell is one case of a branch.
type cell struct {
	atoms    []typed.Expr
	ground   *place        // where they have all been evaluated
	values   []*logic.Term // theirs, in the inquiry that ground was last found in
	literals []literal
}

// A literal is an atom of a cell, and its truth.
type literal struct {
	atom  int
	holds bool
}

// newCell picks a case of the branch that a hole stands for.
func (s *search) newCell(at *place, h *typed.Hole) *cell {
	c, free := &cell{}, s.anyType(at)
	c.atoms = slices.DeleteFunc(s.words.atoms(h), func(e typed.Expr) bool { return s.admits(s.site(free), e, anyOrder) != anyOrder })
	c.ground = &place{find: func() *types.Site {
		site := s.site(free)
		c.values = nil
		for _, atom := range c.atoms {
			r := s.settled(site, atom)
			site, c.values = r.After, append(c.values, r.Value.Term)
		}
		return expecting(site, s.site(at).Want)
	}}
	b, site := s.q.Builder(), s.site(c.ground)
	var apart []*logic.Term
	for _, value := range c.values {
		if value.Op == logic.OpNot {
			value = value.Args[0]
		}
		if value.Op == logic.OpLt || value.Op == logic.OpLe || value.Op == logic.OpEq {
			apart = append(apart, b.Ne(value.Args[0], value.Args[1]))
		}
	}
	site = s.assumeMost(site, apart)
	for i, value := range c.values {
		holds := !s.follows(site, b.Not(value))
		if holds {
			site = assuming(site, value)
		}
		c.literals = append(c.literals, literal{i, holds})
	}
	return c
}

// assumeMost adds to a site as many of some facts as are consistent, the earlier first.
func (s *search) assumeMost(site *types.Site, facts []*logic.Term) *types.Site {
	b := s.q.Builder()
	if all := b.And(facts...); all.IsTrue() || !s.follows(site, b.Not(all)) {
		return assuming(site, all)
	} else if len(facts) == 1 {
		return site
	}
	return s.assumeMost(s.assumeMost(site, facts[:len(facts)/2]), facts[len(facts)/2:])
}

func (s *search) truth(c *cell, literals ...literal) *logic.Term {
	s.site(c.ground)
	b := s.q.Builder()
	all := make([]*logic.Term, len(literals))
	for i, l := range literals {
		if all[i] = c.values[l.atom]; !l.holds {
			all[i] = b.Not(all[i])
		}
	}
	return b.And(all...)
}

// under returns the site at which some literals of a cell hold.
func (s *search) under(c *cell, literals ...literal) *types.Site {
	return assuming(s.site(c.ground), s.truth(c, literals...))
}

// abduce returns a weakest guard for a term that is right in a cell, and the orders in which it ends there.
func (s *search) abduce(c *cell, found *finding) (guard []literal, left orders) {
	right := func(literals ...literal) orders { return s.admits(s.under(c, literals...), found.term, found.orders) }
	if left = right(); left != 0 {
		return nil, left
	}
	// What holds in every case is no part of a guard.
	c.literals = slices.DeleteFunc(c.literals, func(l literal) bool { return s.follows(s.under(c), s.truth(c, l)) })
	for _, l := range c.literals {
		// One that implies the best so far is no better, and one that is unrelated to it seldom is.
		if guard != nil && (!s.follows(s.under(c, guard...), s.truth(c, l)) || s.follows(s.under(c, l), s.truth(c, guard...))) {
			continue
		}
		if orders := right(l); orders != 0 {
			guard, left = []literal{l}, orders
		}
	}
	if guard != nil {
		return guard, left
	}
	// Those that imply the most others go first, so that the weaker remain.
	guard, left = slices.Clone(c.literals), found.orders
	strength := map[literal]int{}
	for _, l := range guard {
		strength[l] = c.strength(l)
	}
	doubtful := slices.Clone(guard)
	slices.Reverse(doubtful)
	slices.SortStableFunc(doubtful, func(x, y literal) int { return strength[y] - strength[x] })
	for _, l := range doubtful {
		fewer := slices.DeleteFunc(slices.Clone(guard), func(other literal) bool { return other == l })
		if orders := right(fewer...); orders != 0 {
			guard, left = fewer, orders
		}
	}
	return guard, left
}

// strength ranks a literal by how little it allows. One that says two values differ
// ranks high too, since a strict comparison mostly says that and more in one test.
func (c *cell) strength(l literal) int {
	prim, ok := c.atoms[l.atom].(*typed.Prim)
	if !ok || !prim.Op.IsComparison() {
		return 0
	}
	op := prim.Op
	if !l.holds {
		op = op.Opposite()
	}
	switch op {
	case syntax.Ne:
		return 2
	case syntax.Lt, syntax.Gt:
		return 1
	default:
		return 0
	}
}

// guarded returns the conditionals that lead to a term where a guard holds, and to holes elsewhere.
func (s *search) guarded(h *typed.Hole, c *cell, guard []literal, term typed.Expr) typed.Expr {
	var whole typed.Expr
	for _, l := range guard {
		test := c.atoms[l.atom]
		if !l.holds {
			test = s.words.negation(h, test)
		}
		switch {
		case test == nil || len(guard) == 1 && sizeOf(test) > sizeOf(c.atoms[l.atom]) || whole != nil && !s.words.writes(h, syntax.And):
			for _, l := range slices.Backward(guard) {
				if rest := holeIn(h, h.Sort); l.holds {
					term = conditional(c.atoms[l.atom], term, rest)
				} else {
					term = conditional(c.atoms[l.atom], rest, term)
				}
			}
			return term
		case whole == nil:
			whole = test
		default:
			whole = operation(syntax.And, whole, test)
		}
	}
	return conditional(whole, term, holeIn(h, h.Sort))
}
