package cover

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/enum/space"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/bank"
	"yilsynth/internal/solve/guard"
	"yilsynth/internal/solve/point"
)

// conditions are boolean terms, each with the points where it holds.
type conditions struct {
	Terms []*space.Term
	Atoms []guard.Atom
}

// Cutting returns those of the terms that can be evaluated at all the points
// and cut them, each in a new way.
func (t *Task) Cutting(terms []*space.Term, points guard.Set) conditions {
	var c conditions
	cuts := map[guard.Set]bool{}
	for _, e := range terms {
		atom := t.atom(e, points)
		if yes := atom.Holds.And(points); !yes.Empty() && yes != points && !cuts[yes] && atom.Fails.And(points).Empty() {
			cuts[yes], cuts[points.Minus(yes)] = true, true
			c.Terms, c.Atoms = append(c.Terms, e), append(c.Atoms, atom)
		}
	}
	return c
}

func (t *Task) atom(e *space.Term, points guard.Set) guard.Atom {
	truth := t.TruthOf(e, points)
	return guard.Atom{Holds: truth.Holds, Fails: truth.Fails, Cost: e.Size, Negatable: t.Negatable(e)}
}

// abduce returns a guard that holds at the focus and otherwise only at good
// points, and the points that it selects.
func (t *Task) abduce(terms []*space.Term, points, good guard.Set, focus int) ([]space.Literal, guard.Set, bool) {
	if points.Within(good) {
		return nil, points, true
	}
	c := t.Cutting(terms, points)
	g, ok := guard.Explain(c.Atoms, points, good, focus)
	literals := make([]space.Literal, len(g))
	for i, lit := range g {
		literals[i] = space.Literal{Term: c.Terms[lit.Atom], Negated: lit.Negated}
	}
	return literals, g.Select(c.Atoms, points), ok && good.Has(focus)
}

// cell returns the points that none of the terms tells from the focus.
func (t *Task) cell(terms []*space.Term, points guard.Set, focus int) guard.Set {
	return guard.Cell(t.Cutting(terms, points).Atoms, points, focus)
}

// Conditions returns those of a path that can be evaluated at the points.
func (t *Task) Conditions(j *engine.Job, path space.Path, points guard.Set) []*space.Term {
	var terms []*space.Term
	if t.Uses(engine.SpecConditions) {
		terms = t.suggested(path)
	}
	sample := t.EnvsAt(t.Spread(points, BankPoints))
	b, boolean := t.NewBank(path, sample, len(sample), j.Tick), t.SortOf(typed.Bool)
	defer b.Release()
	largest := levels[path.Level].size
	for _, o := range t.Productions(boolean) {
		if o.Kind == space.CallOp && o.Orders == nil {
			largest = max(largest, o.Cost+len(o.Args))
		}
	}
	if path.Level > 0 && slices.ContainsFunc(t.Productions(t.SortOf(typed.Int)), isGetter) {
		largest = max(largest, getterComparison)
	}
	for size := 1; size <= largest && len(terms) < maxConditions; size++ {
		b.Scan(boolean.ID, size, func(head *bank.Op[point.Value], args []*space.Entry) bool {
			if !t.suits(path.Level, t.Ops[head.ID], args, size) {
				return true
			}
			e := t.Adopt(head, args)
			work := 2 + points.Minus(e.Truth.Known).Len()
			if t.TruthOf(e, points).Fails.And(points).Empty() {
				terms = append(terms, e)
			}
			return j.Tick(work) && len(terms) < maxConditions
		})
	}
	return terms
}

// suits reports whether an application belongs to a level of conditions.
func (t *Task) suits(level int, head *space.Op, args []*space.Entry, size int) bool {
	if slices.ContainsFunc(head.Args, func(s *space.Sort) bool { return s.Kind == typed.BoolKind }) && (head.Kind == space.OperatorOp || len(head.Args) == 1) {
		// A tree can say as much, and more clearly, unless this compares two flags.
		return level > 1 && size == 3 && head.Operator.IsComparison()
	}
	if level > 0 && head.Operator.IsComparison() && isGetter(t.Ops[args[0].Op.ID]) && isGetter(t.Ops[args[1].Op.ID]) && size == getterComparison {
		return true
	}
	if level > 1 {
		return size <= levels[level].size || size == head.Cost+len(args)
	}
	if head.Orders != nil || head.Kind == space.ShorthandOp || size > head.Cost+len(args) {
		return false
	}
	if level == 1 || head.Kind != space.OperatorOp || head.Args[0].Kind != typed.IntKind {
		return true
	}
	// Of the comparisons of integers, the first level has those of a parameter
	// with zero, and those of two variables if the specification orders any.
	x, y := t.Ops[args[0].Op.ID], t.Ops[args[1].Op.ID]
	if x.Kind == space.LiteralOp {
		x, y = y, x
	}
	if y.Kind == space.LiteralOp {
		return x.Kind == space.VariableOp && y.Name == "0"
	}
	return t.Hints.ComparesVariables
}

// isGetter reports whether the op is a component that measures one data value.
func isGetter(o *space.Op) bool {
	return o.Kind == space.CallOp && o.Orders == nil && len(o.Args) == 1 && o.Args[0].Kind == typed.DataKind
}

// WideLevel is the level of conditions for a search that has only one.
const WideLevel = len(levels) - 2
