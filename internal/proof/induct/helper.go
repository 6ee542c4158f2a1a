package induct

import (
	"maps"
	"slices"

	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// Helpers.
//
// A result type that speaks of the parameters is a contract, and callers are held to it. One that
// does not, such as `List int` or `nat`, is seldom all that its writer means. So a caller in the same
// file that has no proof from the types is told the body, as if a formula had called the function.

// openHelpers has the checker define the helpers that a unit calls.
func (w *workshop) openHelpers(unit *types.Prover) {
	for _, o := range unit.Owners {
		if o.Func == nil {
			continue
		}
		for _, f := range o.Func.Calls {
			if !isHelper(f, o.Func) || unit.ReflectionOf(f) != nil || !(expansions{}).of(f).isSmall() {
				continue
			}
			if unit.Open(f); unit.ReflectionOf(f) != nil {
				maps.DeleteFunc(w.entries, func(_ entry, l *lemma) bool { return l == nil }) // they may make sense now
			}
		}
	}
}

func isHelper(f, caller *typed.Func) bool {
	return f.Decl.Home == caller.Decl.Home && f != caller && !slices.Contains(caller.Group, f) && !f.IsDependent()
}

// An expansion is what a function comes to once the calls in it that are not recursive are written out.
// That may be exponentially large, and each product in it may double the digits of a constant.
type expansion struct{ calls, products int }

const maxExpandedCalls, maxExpandedProducts = 500, 12

func (e expansion) isSmall() bool {
	return e.calls <= maxExpandedCalls && e.products <= maxExpandedProducts
}

type expansions map[*typed.Func]expansion

func (known expansions) of(f *typed.Func) expansion {
	sum, ok := known[f]
	if ok {
		return sum
	}
	typed.Walk(f.Body, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.FuncRef:
			if !slices.Contains(f.Group, e.Func) {
				callee := known.of(e.Func)
				sum = expansion{sum.calls + callee.calls + 1, sum.products + callee.products}
			}
		case *typed.Prim:
			if e.Op == syntax.Mul && !slices.ContainsFunc(e.Args, isNumber) {
				sum.products++
			}
		}
		return sum.isSmall()
	})
	known[f] = sum
	return sum
}

func isNumber(e typed.Expr) bool {
	_, ok := e.(*typed.IntLit)
	return ok
}

// isAside reports whether m is checked on the way to a unit's proof: a lemma, or the definition of a helper.
func (w *workshop) isAside(m *typed.Measure) bool {
	return w.written[m] != nil || m != nil && m.IsLate()
}
