// Package grammar writes integer and boolean terms with only the operators and
// literals that a grammar offers: a SyGuS file's, a `using` list's, or all of
// them. It also finds the subexpressions that deserve a let.
package grammar

import (
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/linear"
)

// A Rule is a nonterminal. A grammar is its start rule.
type Rule struct {
	Sort        logic.Sort
	Productions []*Production
	AnyConstant bool // it also derives every literal of its sort
}

// A Production is a variable, a literal, or an operator over nonterminals.
type Production struct {
	Name string      // as SMT-LIB spells it
	Leaf *logic.Term // the variable or the literal; nil for an operator
	Args []*Rule
}

// An Expr is a derivation. It may share subexpressions, and is never changed.
type Expr struct {
	Name string
	Leaf *logic.Term
	Args []*Expr
	Size int // written out in full, up to linear.MaxSize
}

// Apply returns an operator applied to arguments.
func Apply(name string, args ...*Expr) *Expr {
	e := &Expr{Name: name, Args: args, Size: 1}
	for _, arg := range args {
		e.Size = min(e.Size+arg.Size, linear.MaxSize)
	}
	return e
}

// Leaf returns the production of a variable or a literal, under its own name.
func Leaf(t *logic.Term) *Production { return &Production{Name: t.String(), Leaf: t} }

// Standard returns the rule of each sort in the grammar of all linear terms
// over some leaves. It has the operators that allow accepts, and no literals
// but those among the leaves unless anyConstant is set.
func Standard(leaves []*Production, anyConstant bool, allow func(operator string) bool) map[logic.Sort]*Rule {
	number := &Rule{Sort: logic.Int, AnyConstant: anyConstant}
	truth := &Rule{Sort: logic.Bool, AnyConstant: anyConstant}
	rules := map[logic.Sort]*Rule{logic.Int: number, logic.Bool: truth}
	for _, leaf := range leaves {
		rule := rules[leaf.Leaf.Sort]
		rule.Productions = append(rule.Productions, leaf)
	}
	add := func(rule *Rule, args []*Rule, names ...string) {
		for _, name := range names {
			if allow(name) {
				rule.Productions = append(rule.Productions, &Production{Name: name, Args: args})
			}
		}
	}
	add(number, []*Rule{number, number}, "+", "-", "*", "div", "mod")
	add(number, []*Rule{number}, "-")
	add(number, []*Rule{truth, number, number}, "ite")
	add(truth, []*Rule{number, number}, "<=", "<", ">=", ">", "=", "distinct")
	add(truth, []*Rule{truth, truth}, "and", "or", "=", "distinct")
	add(truth, []*Rule{truth}, "not")
	add(truth, []*Rule{truth, truth, truth}, "ite")
	return rules
}

// Reachable returns the rules that a derivation from start may use, start first.
func Reachable(start *Rule) []*Rule {
	rules, seen := []*Rule{start}, map[*Rule]bool{start: true}
	for i := 0; i < len(rules); i++ {
		for _, p := range rules[i].Productions {
			for _, arg := range p.Args {
				if !seen[arg] {
					rules, seen[arg] = append(rules, arg), true
				}
			}
		}
	}
	return rules
}
