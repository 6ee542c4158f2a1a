package smt

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"yilsynth/internal/lang/logic"
)

// The memo works on independent parts. Formulas that share no variable and no
// function are satisfiable together exactly when each is satisfiable alone. So
// a query is cut into such parts, and each is looked up, or put to Z3, by
// itself. The goal's part comes first, and a valid goal seldom needs another.
// An invalid one needs them all, because an irrelevant assumption may still be
// contradictory.

// A key identifies formulas up to the names of their symbols.
type key [sha256.Size]byte

// checkByParts decides formulas, of which the last is the most likely cause of
// a contradiction.
func (s *Solver) checkByParts(ctx context.Context, formulas []*logic.Term) Result {
	whole, asked := Sat, false
	for _, part := range s.parts(formulas) {
		k := s.canon.key(part)
		result, ok := s.context.memo.Get(k)
		if !ok {
			asked = true
			if result = s.ask(ctx, part, nil, nil); result != Unknown {
				s.context.memo.Add(k, result)
			}
		}
		if result != Sat {
			whole = result
		}
		if result == Unsat || ctx.Err() != nil && result == Unknown {
			break
		}
	}
	if !asked {
		s.context.count(func(s *Stats) { s.MemoHits++ })
	}
	return whole
}

// parts groups the formulas that symbols connect. The last formula's part is first.
func (s *Solver) parts(formulas []*logic.Term) [][]*logic.Term {
	// A union-find forest over the formulas, in which a root is the last of its part.
	parent := make([]int, len(formulas))
	root := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	s.user.reset()
	for i, p := range formulas {
		parent[i] = i
		for _, symbol := range s.symbolsOf(p) {
			if j, ok := s.user.get(symbol); ok {
				parent[root(j)] = i
			}
			s.user.set(symbol, i)
		}
	}
	parts := make([][]*logic.Term, len(formulas))
	for i, p := range formulas {
		parts[root(i)] = append(parts[root(i)], p)
	}
	slices.Reverse(parts)
	return slices.DeleteFunc(parts, func(part []*logic.Term) bool { return part == nil })
}

// symbolsOf numbers the unknowns in p. Division by zero is one of them.
func (s *Solver) symbolsOf(p *logic.Term) []int {
	const divisionByZero = 0
	symbols, ok := s.symbols[p]
	if ok {
		return symbols
	}
	for _, t := range logic.Subterms(p) {
		if t.Op == logic.OpApply {
			symbols = append(symbols, 1+t.Func.ID)
		} else if t.MayDivideByZero() {
			symbols = append(symbols, divisionByZero)
		}
	}
	s.symbols[p] = symbols
	return symbols
}

// A canon spells out formulas with their terms and functions numbered
// in the order of first use.
type canon struct {
	text         []byte
	terms, funcs table
}

func (c *canon) key(formulas []*logic.Term) key {
	c.text = c.text[:0]
	c.terms.reset()
	c.funcs.reset()
	for _, p := range formulas {
		c.term(p)
	}
	return sha256.Sum256(c.text)
}

func (c *canon) term(t *logic.Term) {
	n, seen := c.terms.number(t.ID)
	c.write(n)
	if seen {
		return
	}
	c.write(int(t.Op))
	c.sort(t.Sort)
	if t.Func != nil {
		n, _ := c.funcs.number(t.Func.ID)
		c.write(n)
	}
	if t.Int != nil {
		c.text = logic.AppendInt(c.text, t.Int)
	}
	c.write(len(t.Args))
	for _, arg := range t.Args {
		c.term(arg)
	}
}

func (c *canon) sort(s logic.Sort) {
	for ; s.IsSet(); s = s.Elem() {
		c.write(0)
	}
	switch s {
	case logic.Int:
		c.write(1)
	case logic.Bool:
		c.write(2)
	}
}

func (c *canon) write(n int) { c.text = binary.AppendUvarint(c.text, uint64(n)) }

// A table maps small numbers to numbers, and is emptied in the time that it
// took to fill.
type table struct {
	values []int // one more than the value, or 0 for none
	keys   []int
}

func (t *table) reset() {
	for _, k := range t.keys {
		t.values[k] = 0
	}
	t.keys = t.keys[:0]
}

func (t *table) get(k int) (int, bool) {
	if k >= len(t.values) {
		return 0, false
	}
	return t.values[k] - 1, t.values[k] != 0
}

func (t *table) set(k, value int) {
	if k >= len(t.values) {
		t.values = append(t.values, make([]int, k+1-len(t.values))...)
	}
	t.values[k] = value + 1
	t.keys = append(t.keys, k)
}

// number gives each key the next number when it is first seen.
func (t *table) number(k int) (n int, seen bool) {
	if n, seen = t.get(k); !seen {
		n = len(t.keys)
		t.set(k, n)
	}
	return n, seen
}
