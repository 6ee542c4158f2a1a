package logic

// True returns the formula that always holds.
func (b *Builder) True() *Term { return b.yes }

// False returns the formula that never holds.
func (b *Builder) False() *Term { return b.no }

// Bool returns a truth value as a formula.
func (b *Builder) Bool(v bool) *Term {
	if v {
		return b.yes
	}
	return b.no
}

// Not returns the negation of p.
func (b *Builder) Not(p *Term) *Term {
	expect(Bool, p)
	switch {
	case p.value:
		return b.Bool(p.IsFalse())
	case p.Op == OpNot:
		return p.Args[0]
	}
	return b.node(OpNot, Bool, p)
}

// And returns the conjunction of ps, which is true if there are none.
func (b *Builder) And(ps ...*Term) *Term { return b.connect(OpAnd, b.yes, b.no, ps) }

// Or returns the disjunction of ps, which is false if there are none.
func (b *Builder) Or(ps ...*Term) *Term { return b.connect(OpOr, b.no, b.yes, ps) }

func (b *Builder) connect(op Op, neutral, decisive *Term, ps []*Term) *Term {
	expect(Bool, ps...)
	kept := make([]*Term, 0, 8)
	for _, p := range ps {
		if p == decisive {
			return p
		}
		if p != neutral {
			kept = append(kept, p)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return b.node(op, Bool, kept...)
}

// Implies returns the formula that q holds if p does.
func (b *Builder) Implies(p, q *Term) *Term { return b.Or(b.Not(p), q) }

// Ite returns the term that is x if cond holds, and y if not.
func (b *Builder) Ite(cond, x, y *Term) *Term {
	expect(Bool, cond)
	expect(x.Sort, y)
	switch {
	case cond.IsTrue() || x == y:
		return x
	case cond.IsFalse():
		return y
	}
	return b.node(OpIte, x.Sort, cond, x, y)
}

// Eq returns the formula that x equals y. On formulas it is "if and only if".
func (b *Builder) Eq(x, y *Term) *Term {
	expect(x.Sort, y)
	switch {
	case x == y || x.value && y.value:
		return b.Bool(x == y)
	case x.Sort == Bool && x.value:
		return b.Ite(x, y, b.Not(y))
	case x.Sort == Bool && y.value:
		return b.Ite(y, x, b.Not(x))
	}
	return b.node(OpEq, Bool, x, y)
}

// Ne returns the formula that x differs from y.
func (b *Builder) Ne(x, y *Term) *Term { return b.Not(b.Eq(x, y)) }
