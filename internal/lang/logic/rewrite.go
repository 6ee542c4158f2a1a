package logic

import "slices"

// With returns a term of the same form as t, with other arguments.
func (b *Builder) With(t *Term, args ...*Term) *Term {
	if slices.Equal(t.Args, args) {
		return t
	}
	switch t.Op {
	case OpApply:
		return b.Apply(t.Func, args...)
	case OpNot:
		return b.Not(args[0])
	case OpAnd:
		return b.And(args...)
	case OpOr:
		return b.Or(args...)
	case OpIte:
		return b.Ite(args[0], args[1], args[2])
	case OpEq:
		return b.Eq(args[0], args[1])
	case OpLe, OpLt:
		return b.compare(t.Op, args[0], args[1])
	case OpAdd:
		return b.Add(args...)
	case OpSub:
		return b.Sub(args[0], args[1])
	case OpNeg:
		return b.Neg(args[0])
	case OpMul:
		return b.Mul(args[0], args[1])
	case OpDiv:
		return b.Div(args[0], args[1])
	case OpMod:
		return b.Mod(args[0], args[1])
	case OpSet:
		return b.Set(t.Sort.Elem(), args...)
	case OpUnion:
		return b.Union(args[0], args[1])
	case OpIntersect:
		return b.Intersect(args[0], args[1])
	case OpDifference:
		return b.Difference(args[0], args[1])
	case OpMember:
		return b.Member(args[0], args[1])
	case OpSubset:
		return b.Subset(args[0], args[1])
	}
	panic("logic: " + t.String() + " takes no arguments")
}

// Rewriter returns a function that rebuilds terms from the leaves up, passing
// each rebuilt subterm through step. It remembers its results, so that a
// shared subterm is rewritten once.
func (b *Builder) Rewriter(step func(*Term) *Term) func(*Term) *Term {
	done := map[*Term]*Term{}
	return func(t *Term) *Term { return b.rewrite(t, nil, step, done) }
}

// Subst replaces, all at once, each subterm of t that is a key of by.
func (b *Builder) Subst(t *Term, by map[*Term]*Term) *Term {
	return b.rewrite(t, by, func(t *Term) *Term { return t }, map[*Term]*Term{})
}

// Pairs returns the substitution of each term in from by the one at its index in to.
func Pairs(from, to []*Term) map[*Term]*Term {
	by := make(map[*Term]*Term, len(from))
	for i, x := range from {
		by[x] = to[i]
	}
	return by
}

func (b *Builder) rewrite(t *Term, by map[*Term]*Term, step func(*Term) *Term, done map[*Term]*Term) *Term {
	if result, ok := by[t]; ok {
		return result
	}
	result, ok := done[t]
	if !ok {
		args := make([]*Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = b.rewrite(arg, by, step, done)
		}
		result = step(b.With(t, args...))
		done[t] = result
	}
	return result
}

// Subterms returns each subterm of the roots once, arguments first.
func Subterms(roots ...*Term) []*Term {
	var all []*Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, arg := range t.Args {
			visit(arg)
		}
		all = append(all, t)
	}
	for _, root := range roots {
		visit(root)
	}
	return all
}

// Vars returns the variables in the roots, in the order of their first use.
func Vars(roots ...*Term) []*Term {
	return slices.DeleteFunc(Subterms(roots...), func(t *Term) bool { return !t.IsVar() })
}

// Conjuncts returns the parts of p that And joins, however they are nested.
// True has none.
func Conjuncts(p *Term) []*Term {
	var parts []*Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(p *Term) {
		if seen[p] || p.IsTrue() {
			return
		}
		seen[p] = true
		if p.Op != OpAnd {
			parts = append(parts, p)
			return
		}
		for _, arg := range p.Args {
			visit(arg)
		}
	}
	visit(p)
	return parts
}
