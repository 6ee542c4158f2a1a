package infer

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// An unknown is what inference knows of a type variable of the declaration at
// hand. Most are yet to be solved; a rigid one is equal only to itself.
type unknown struct {
	cell     *typed.Sort // the one sort that is this variable
	solution *typed.Sort // nil while unsolved
	level    int         // of the outermost binder whose sort mentions it
	rigid    bool        // declared in a signature, or generalized
	single   bool        // never generalized: it is the sort of a hole, or of an overloaded operator
}

// maxSortSize bounds the parts of a sort. Each of n nested lets can double a
// sort, and later passes read sorts as trees.
const maxSortSize = 20_000

func (c *inferrer) tooLarge(span diag.Span) {
	if !c.unit.failed {
		c.errorf(span, "a type here is too large: the limit is %d parts", maxSortSize)
	}
}

// fresh returns a new unsolved sort.
func (c *inferrer) fresh() *typed.Sort { return c.newUnknown("").cell }

func (c *inferrer) newUnknown(name string) *unknown {
	u := &unknown{cell: typed.VarSort(&typed.TypeVar{Name: name}), level: c.level}
	c.unknowns[u.cell.Var] = u
	c.pending.unknowns = append(c.pending.unknowns, u)
	return u
}

// find follows solutions until the outermost form of s shows.
func (c *inferrer) find(s *typed.Sort) *typed.Sort {
	if s.Kind != typed.VarKind {
		return s
	}
	u := c.unknowns[s.Var]
	if u == nil || u.solution == nil {
		return s
	}
	u.solution = c.find(u.solution)
	return u.solution
}

// unsolved returns the unknown that a found sort is, if it can still be solved.
func (c *inferrer) unsolved(s *typed.Sort) *unknown {
	if s.Kind == typed.VarKind {
		if u := c.unknowns[s.Var]; u != nil && !u.rigid {
			return u
		}
	}
	return nil
}

// variables calls visit on each mention in s of a variable of the declaration
// at hand, rigid or not. It reports false if s is too large.
func (c *inferrer) variables(s *typed.Sort, visit func(*unknown)) bool {
	budget := maxSortSize
	var walk func(s *typed.Sort) bool
	walk = func(s *typed.Sort) bool {
		s = c.find(s)
		if budget--; budget < 0 {
			return false
		}
		if s.Kind == typed.VarKind && c.unknowns[s.Var] != nil {
			visit(c.unknowns[s.Var])
		}
		for _, arg := range s.Args {
			if !walk(arg) {
				return false
			}
		}
		return s.Answer == nil || walk(s.Answer.Before) && walk(s.Answer.After) && walk(s.Answer.Effect)
	}
	return walk(s)
}

// An outcome says whether two sorts could be made equal, and if not, why.
type outcome int

const (
	unified       outcome = iota
	differ                // pending.clash holds the two parts that do
	infinite              // an unknown would contain itself
	escapes               // a local function's type variable would leave it
	answersDiffer         // two functions differ only in their answer types
	shifts                // one function may shift, and the other may not
	tooLarge
)

// unify solves unknowns so that a and b are equal.
func (c *inferrer) unify(a, b *typed.Sort) outcome {
	budget := maxSortSize
	return c.unifyWithin(a, b, &budget)
}

func (c *inferrer) unifyWithin(a, b *typed.Sort, budget *int) outcome {
	a, b = c.find(a), c.find(b)
	if a == b {
		return unified
	}
	if *budget--; *budget < 0 {
		return tooLarge
	}
	if u := c.unsolved(a); u != nil {
		return c.solve(u, b)
	}
	if u := c.unsolved(b); u != nil {
		return c.solve(u, a)
	}
	if a.Kind != b.Kind || a.Var != b.Var || a.Data != b.Data {
		c.pending.clash = [2]*typed.Sort{a, b}
		return differ
	}
	for i := range a.Args {
		if o := c.unifyWithin(a.Args[i], b.Args[i], budget); o != unified {
			return o
		}
	}
	return c.unifyAnswers(a.Answer, b.Answer, budget)
}

// solve makes u stand for s. Whatever s mentions is now as visible as u was.
func (c *inferrer) solve(u *unknown, s *typed.Sort) outcome {
	result := unified
	fits := c.variables(s, func(v *unknown) {
		switch {
		case v == u:
			result = infinite
		case v.rigid && v.level > u.level:
			result = escapes
		case !v.rigid:
			v.level, v.single = min(v.level, u.level), v.single || u.single
		}
	})
	if !fits {
		return tooLarge
	}
	if result == unified {
		u.solution = s
	}
	return result
}
