// Package space is the search space that strategies share: the terms that may
// stand at a hole, their values at points, and trees of matches and guards.
package space

import (
	"slices"

	"yilsynth/enum/engine"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/point"
)

// A Grammar makes the terms for one expression. It has one copy of each sort,
// op, term and match.
type Grammar struct {
	*engine.Goal
	Scope
	rules  Rules
	Hole   *typed.Hole // whose `using` list applies
	Result *Sort
	Orders point.Orders // a recursive call is defined only if it decreases in one of these

	Variables   []*Op
	Matched     []*Op // the variables that the program has matched already
	Patterns    []*Op // and those, rebuilt
	Components  []Component
	operators   []syntax.Op
	Literals    []*Op
	Scrutinable []*Sort // the data sorts that calls can give, and so be matched at

	observer *point.Observer
	sorts    []*Sort
	Ops      []*Op
	terms    map[uint64]*Term
	Matches  map[*Term]*Match
	lambdas  map[lambdaKey]*Op
}

// Rules are the policies that narrow a grammar.
type Rules struct {
	Functions  []*typed.Func // what a hole with no `using` may call
	Arithmetic Arithmetic
	Descent    point.Descent
	SelfCall   func(*engine.Goal, Rules, Scope) []Component // NoRecursion, OwnRecursion or AnyRecursion
}

// The tuning of grammars. A cost is in nodes; a plain op has 1.
const (
	shorthandCost                    = 2            // as much as the smallest application
	nearLiteralCost                  = 2            // of 2 and -1, which many answers need and few specifications mention
	farLiteralCost                   = 3            // of a number from the body, or one step from those seen: as much as writing the step
	unmentionedCost                  = 3            // of * / %, which seldom meet a specification that lacks them
	maxExampleLiterals               = 12           // examples are full of numbers that are only data
	maxCombinedLiterals              = 8            // their pairs grow as the square
	maxSteps                         = 12           // recursive calls that get a shorthand on one path; they multiply with the parameters
	maxSortDepth                     = 5            // the sorts of a nested datatype would grow for ever
	maxKept                          = 250 << 20    // bytes in all the banks. Past it they gain no terms, but go on combining those that they have
	termBytes, valueBytes, dataBytes = 120, 16, 400 // estimates, for that bound
	CallWork                         = 3            // how much more a call costs to evaluate than an operator
	MaxIdleSizes                     = 16           // a bank is taken to be finite after this many sizes with no term
)

// A Variable is a name that a grammar's terms may use.
type Variable struct {
	Name string
	Sort *typed.Sort
	Decl *typed.Var // how the goal's formulas refer to it, if they can
}

// NewGrammar returns the grammar for a value of a sort. The recursion is what a
// call of the function that the value stands in looks like.
func NewGrammar(goal *engine.Goal, r Rules, hole *typed.Hole, around Scope, result *typed.Sort, recursion []Component) *Grammar {
	g := &Grammar{
		Goal: goal, rules: r, Hole: hole, Scope: around, Orders: point.AnyOrder,
		terms: map[uint64]*Term{}, Matches: map[*Term]*Match{}, lambdas: map[lambdaKey]*Op{},
	}
	g.know(result)
	g.Result = g.SortOf(result)
	for i, v := range g.Vars {
		g.know(v.Sort)
		g.Variables = append(g.Variables, g.newOp(Op{
			Kind: VariableOp, Result: g.SortOf(v.Sort), Name: v.Name, Index: i,
			apply: func(env *Env, _ []point.Value, _ int) point.Value { return env.Vars[i] },
		}))
	}
	g.gatherVocabulary(recursion)
	return g
}

// GrammarAt returns the grammar for one of the goal's holes.
func GrammarAt(goal *engine.Goal, r Rules, h *engine.Hole) *Grammar {
	around, result := ScopeAt(goal, h)
	g := NewGrammar(goal, r, h.Expr, around, result, r.SelfCall(goal, r, around))
	for _, arm := range h.Arms {
		if scrutinee, pattern := g.variable(arm.Scrutinee), g.patternTerm(arm.Pattern); scrutinee != nil && pattern != nil {
			g.Matched, g.Patterns = append(g.Matched, scrutinee), append(g.Patterns, g.abbreviate(pattern))
		}
	}
	return g
}

// A Scope is what a grammar knows of the program around its hole.
type Scope struct {
	Vars    []Variable
	Binders []string // the last of Vars, which the filling itself binds
}

// ScopeAt returns the variables that a filling can use, and the sort that its
// body must have. A function in tail position is written as a lambda.
func ScopeAt(g *engine.Goal, h *engine.Hole) (c Scope, result *typed.Sort) {
	names := NewNamer(g, nil)
	for _, v := range h.Expr.Scope {
		if v.Name != "" && !slices.Contains(g.Func.PredVars, v) {
			c.Vars, names.local[v.Name] = append(c.Vars, Variable{v.Name, v.Sort, v}), true
		}
	}
	if !h.Tail {
		return c, h.Expr.Sort
	}
	params, final := g.Func.Result.Uncurried()
	for _, param := range params {
		name := names.ForDeclared(param.Self.Name, param.Sort)
		c.Vars, c.Binders = append(c.Vars, Variable{name, param.Sort, param.Self}), append(c.Binders, name)
	}
	return c, final.Sort
}

// variable returns the op for a variable, or nil if it cannot be named.
func (g *Grammar) variable(decl *typed.Var) *Op {
	if i := slices.IndexFunc(g.Vars, func(v Variable) bool { return v.Decl == decl }); i >= 0 {
		return g.Variables[i]
	}
	return nil
}

// patternTerm returns a pattern as a term, or nil if a part cannot be named.
func (g *Grammar) patternTerm(p *typed.Pattern) *Term {
	if p.Ctor == nil {
		if o := g.variable(p.Var); o != nil {
			return g.Term(o)
		}
		return nil
	}
	fields := make([]*Term, len(p.Args))
	for i, arg := range p.Args {
		if fields[i] = g.patternTerm(arg); fields[i] == nil {
			return nil
		}
	}
	if p.Ctor.Hidden {
		return nil
	}
	return g.construction(p.Ctor, g.SortOf(p.Sort), fields)
}

// EnvAt returns the environment in which the variables have the values that scope gives.
func (g *Grammar) EnvAt(input *point.Input, scope func(*typed.Var) point.Value) *Env {
	env := &Env{Input: input, Vars: make([]point.Value, 0, len(g.Vars))}
	for _, v := range g.Vars[:len(g.Vars)-len(g.Binders)] {
		env.Vars = append(env.Vars, scope(v.Decl))
	}
	env.Vars = append(env.Vars, input.Args[len(input.Args)-len(g.Binders):]...)
	return env
}

// Allowed reports whether an answer may use an operator.
func (g *Grammar) Allowed(operator syntax.Op) bool {
	return slices.Contains(g.operators, operator) || operator == syntax.Neg && g.Allowed(syntax.Sub)
}

// Writes reports whether a guard may be written with an operator.
func (g *Grammar) Writes(operator syntax.Op) bool {
	return g.Allowed(operator) || slices.Contains(g.Dialect.GuardOperators, operator)
}

// Comparison returns the operator that a condition is written with, if it is a comparison.
func (g *Grammar) Comparison(e *Term) syntax.Op {
	if e.Op.Operator.IsComparison() && (e.Op.Kind == OperatorOp || slices.Contains(g.Dialect.GuardOperators, e.Op.Operator)) {
		return e.Op.Operator
	}
	return syntax.NoOp
}

// Negatable reports whether the opposite of a condition can be written.
func (g *Grammar) Negatable(e *Term) bool {
	flipped := g.Comparison(e).Opposite()
	return g.Writes(flipped) || g.Writes(flipped.Mirror()) || g.Writes(syntax.Not)
}
