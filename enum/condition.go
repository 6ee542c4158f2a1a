package enum

import (
	"slices"

	"yilsynth/internal/bank"
	"yilsynth/internal/guard"
	"yilsynth/internal/point"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// levels lists ever larger stocks of conditions. The more conditions there
// are, the smaller a cell is, and the likelier a term is right on it by luck.
// So a view starts with the few that are most often needed.
var levels = [...]struct {
	size     int     // of the largest condition, beyond a call on variables
	handicap float64 // over the level before
}{{3, 0}, {3, 1}, {4, 1}, {5, 1.5}, {7, 3}}

// lastLevel is the last of the levels that the strategy uses.
func (t *task) lastLevel() int {
	switch {
	case !t.needsGuards():
		return 0
	case t.broad:
		return 2
	}
	return len(levels) - 1
}

// maxConditions bounds a level's stock.
const maxConditions = 3000

// conditions are boolean terms, each with the points where it holds.
type conditions struct {
	terms []*term
	atoms []guard.Atom
}

// cutting returns those of the terms that can be evaluated at all the points
// and cut them, each in a new way.
func (t *task) cutting(terms []*term, points guard.Set) conditions {
	var c conditions
	cuts := map[guard.Set]bool{}
	for _, e := range terms {
		atom := t.atom(e, points)
		if yes := atom.Holds.And(points); !yes.Empty() && yes != points && !cuts[yes] && atom.Fails.And(points).Empty() {
			cuts[yes], cuts[points.Minus(yes)] = true, true
			c.terms, c.atoms = append(c.terms, e), append(c.atoms, atom)
		}
	}
	return c
}

func (t *task) atom(e *term, points guard.Set) guard.Atom {
	truth := t.truthOf(e, points)
	return guard.Atom{Holds: truth.holds, Fails: truth.fails, Cost: e.size, Negatable: t.negatable(e)}
}

// explain returns a guard that holds at the focus and otherwise only at good
// points, and the points that it selects.
func (t *task) explain(terms []*term, points, good guard.Set, focus int) ([]literal, guard.Set, bool) {
	if points.Within(good) {
		return nil, points, true
	}
	c := t.cutting(terms, points)
	g, ok := guard.Explain(c.atoms, points, good, focus)
	literals := make([]literal, len(g))
	for i, lit := range g {
		literals[i] = literal{c.terms[lit.Atom], lit.Negated}
	}
	return literals, g.Select(c.atoms, points), ok && good.Has(focus)
}

// cell returns the points that none of the terms tells from the focus.
func (t *task) cell(terms []*term, points guard.Set, focus int) guard.Set {
	return guard.Cell(t.cutting(terms, points).atoms, points, focus)
}

// conditions returns those of a view that can be evaluated at the points.
func (t *task) conditions(j *job, v view, points guard.Set) []*term {
	terms := t.suggested(v)
	sample := t.sitesAt(t.spread(points, sampleSites))
	b, boolean := t.newBank(v, sample, len(sample), j.tick), t.sortOf(typed.Bool)
	defer b.release()
	largest := levels[v.level].size
	for _, o := range t.productions(boolean) {
		if o.kind == callOp && o.orders == nil {
			largest = max(largest, o.cost+len(o.args))
		}
	}
	if v.level > 0 && slices.ContainsFunc(t.productions(t.sortOf(typed.Int)), (*op).isGetter) {
		largest = max(largest, 5)
	}
	for size := 1; size <= largest && len(terms) < maxConditions; size++ {
		b.Scan(boolean.id, size, func(head *bank.Op[point.Value], args []*entry) bool {
			if !t.suits(v.level, t.ops[head.ID], args, size) {
				return true
			}
			e := t.adopt(head, args)
			work := 2 + points.Minus(e.truth.known).Len()
			if t.truthOf(e, points).fails.And(points).Empty() {
				terms = append(terms, e)
			}
			return j.tick(work) && len(terms) < maxConditions
		})
	}
	return terms
}

// suits reports whether an application belongs to a level of conditions.
func (t *task) suits(level int, head *op, args []*entry, size int) bool {
	if slices.ContainsFunc(head.args, func(s *sort) bool { return s.Kind == typed.BoolKind }) && (head.kind == operatorOp || len(head.args) == 1) {
		// A tree can say as much, and more clearly, unless this compares two flags.
		return level > 1 && size == 3 && head.operator.IsComparison()
	}
	if level > 0 && head.operator.IsComparison() && t.ops[args[0].Op.ID].isGetter() && t.ops[args[1].Op.ID].isGetter() && size == 5 {
		return true
	}
	if level > 1 {
		return size <= levels[level].size || size == head.cost+len(args)
	}
	if head.orders != nil || head.kind == shorthandOp || size > head.cost+len(args) {
		return false
	}
	if level == 1 || head.kind != operatorOp || head.args[0].Kind != typed.IntKind {
		return true
	}
	// Of the comparisons of integers, the first level has those of a parameter
	// with zero, and those of two variables if the specification orders any.
	x, y := t.ops[args[0].Op.ID], t.ops[args[1].Op.ID]
	if x.kind == literalOp {
		x, y = y, x
	}
	if y.kind == literalOp {
		return x.kind == variableOp && y.name == "0"
	}
	return t.spec.comparesVariables
}

// isGetter reports whether the op is a component that measures one data value.
func (o *op) isGetter() bool {
	return o.kind == callOp && o.orders == nil && len(o.args) == 1 && o.args[0].Kind == typed.DataKind
}

// suggested returns the conditions that the file itself writes: comparisons
// in the goal's signature, tests in its measures, and instances of qualifiers.
func (t *task) suggested(v view) []*term {
	var terms []*term
	keep := func(formula typed.Expr, scope map[*typed.Var]*term, free bool) {
		if e := t.translate(formula, scope, free); e != nil {
			terms = append(terms, e)
		}
	}
	scope := map[*typed.Var]*term{}
	for i, variable := range t.scope {
		scope[variable.decl] = t.term(t.variables[i])
	}
	for _, formula := range t.spec.comparisons {
		keep(formula, scope, false)
	}
	// A condition may ask whether the result of a recursive call will do as it is.
	if _, result := point.Flatten(t.Func.Params, t.Func.Result); v.level > 0 {
		for _, call := range t.steps(v) {
			scope[result.Self] = t.named(call)
			for _, formula := range t.spec.comparisons {
				if call.op.result.Equal(result.Sort) && point.Mentions(formula, result.Self) {
					keep(formula, scope, false)
				}
			}
		}
	}
	for _, q := range t.spec.tests {
		t.instantiate(q, v, func(scope map[*typed.Var]*term) { keep(q.Formula, scope, false) })
	}
	for _, q := range t.Program.Qualifiers {
		t.instantiate(q, v, func(scope map[*typed.Var]*term) { keep(q.Formula, scope, true) })
	}
	return terms
}

// named returns the variable to which the program has bound a call, or else the call.
func (t *task) named(call *term) *term {
	for _, v := range t.variables {
		if v.result == call.op.result && !slices.ContainsFunc(t.sites, func(s *site) bool { return s.value(call) != s.vars[v.index] }) {
			return t.term(v)
		}
	}
	return call
}

// instantiate visits each way to put a view's variables for a qualifier's.
func (t *task) instantiate(q *typed.Qualifier, v view, visit func(map[*typed.Var]*term)) {
	atoms, chosen := slices.Concat(v.fields(), t.variables), map[*typed.Var]*term{}
	var choose func(i int, in instance)
	choose = func(i int, in instance) {
		if i == len(q.Vars) {
			visit(chosen)
			return
		}
		for _, o := range atoms {
			if longer, ok := in.unify(q.Vars[i].Sort, o.result.Sort); ok && o.result.Kind != typed.DataKind {
				chosen[q.Vars[i]] = t.term(o)
				choose(i+1, longer)
			}
		}
	}
	var typeVars []*typed.TypeVar
	for _, x := range q.Vars {
		typeVars = t.ownTypeVars(x.Sort, typeVars)
	}
	choose(0, newInstance(typeVars))
}

// translate returns a formula as a term, or nil if it cannot be one. Unless
// free is set, its operators and literals must be in the vocabulary.
func (t *task) translate(formula typed.Expr, scope map[*typed.Var]*term, free bool) *term {
	switch e := formula.(type) {
	case *typed.VarRef:
		return scope[e.Var]
	case *typed.IntLit:
		if i := slices.IndexFunc(t.literals, func(o *op) bool { return o.name == e.Value.String() }); i >= 0 {
			return t.term(t.literals[i])
		}
		if free && e.Value.BitLen() < 60 {
			return t.term(t.intLiteral(e.Value.Int64(), 1))
		}
	case *typed.Prim:
		args, sorts := make([]*term, len(e.Args)), make([]*sort, len(e.Args))
		for i, arg := range e.Args {
			if args[i] = t.translate(arg, scope, free); args[i] == nil {
				return nil
			}
			sorts[i] = args[i].op.result
		}
		if free || t.allowed(e.Op) || e.Op == syntax.Neg && t.allowed(syntax.Sub) {
			return t.term(t.operator(e.Op, t.sortOf(e.Sort), sorts...), args...)
		}
	}
	return nil
}

// writes reports whether a guard may be written with an operator.
func (t *task) writes(operator syntax.Op) bool {
	return t.allowed(operator) || t.synquid() && (operator.IsComparison() || operator == syntax.And)
}

// comparison returns the operator that a condition is written with, if it is a comparison.
func (t *task) comparison(e *term) syntax.Op {
	if e.op.operator.IsComparison() && (e.op.kind == operatorOp || t.synquid()) {
		return e.op.operator
	}
	return syntax.NoOp
}

// negatable reports whether the opposite of a condition can be written.
func (t *task) negatable(e *term) bool {
	flipped := opposite(t.comparison(e))
	return t.writes(flipped) || t.writes(mirror(flipped)) || t.writes(syntax.Not)
}
