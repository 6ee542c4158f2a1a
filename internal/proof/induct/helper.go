package induct

import (
	"maps"
	"slices"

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
			if isHelper(f, o.Func) && unit.ReflectionOf(f) == nil && unit.Open(f) {
				maps.DeleteFunc(w.entries, func(_ entry, l *lemma) bool { return l == nil }) // they may make sense now
			}
		}
	}
}

func isHelper(f, caller *typed.Func) bool {
	return f.Decl.Home == caller.Decl.Home && f != caller && !slices.Contains(caller.Group, f) && !f.IsDependent()
}

// isAside reports whether m is checked on the way to a unit's proof: a lemma, or the definition of a helper.
func (w *workshop) isAside(m *typed.Measure) bool {
	return w.written[m] != nil || m != nil && m.IsLate()
}
