package induct

import (
	"slices"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/typed"
)

// standIn returns a measure that gives what f does, if the type of f says just what that is; or nil.
// With it a formula can say code that calls f, and learns no more of f than its type tells.
func (w *workshop) standIn(f *typed.Func) *lemma {
	l, known := w.standIns[f]
	if known {
		return l
	}
	if term := f.Result.Equals(); term != nil && len(f.PredVars) == 0 && !slices.ContainsFunc(f.Params, holdsFunction) {
		l = w.read(w.declaration(w.unused(f.Name+"_result"), &typed.Func{Params: xslices.Map(f.Params, bareParam), Result: typed.Plain(f.Result.Sort), Body: term}, 0))
	}
	if l != nil && !w.admit(l) {
		l = nil
	}
	w.standIns[f] = l
	return l
}

func holdsFunction(t *typed.Type) bool { return t.Sort.HoldsFunction() }
