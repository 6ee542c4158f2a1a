package enum

import (
	"slices"

	"yilsynth/internal/typed"
)

// Up to this many components are all tried from the start, unless their types
// promise nothing.
const fewComponents = 8

// A distance says how far a component's signature is from the goal's.
type distance int

const (
	near    distance = iota
	foreign          // it speaks of other measures, datatypes or numbers
	useless          // it promises nothing, or just what an earlier one does
)

// likelyComponents returns those that the search should try first. A component
// of the wrong simple type costs nothing anyway; this is for those that fit.
func (s *search) likelyComponents(all []*typed.Func) []*typed.Func {
	limit := near
	if len(all) <= fewComponents {
		limit = foreign
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(all), func(f *typed.Func) bool {
		d := s.distanceTo(f)
		if text := f.Signature()[len(f.Name):]; len(all) > fewComponents && !s.spec.examples && d == near {
			if seen[text] {
				d = useless
			}
			seen[text] = true
		}
		return d > limit
	})
}

func (s *search) distanceTo(f *typed.Func) distance {
	if s.spec.examples || slices.Contains(s.Peers, f) {
		return near
	}
	if !promises(f) && promises(s.Func) {
		return useless
	}
	var shares, differs, strangeNumber bool
	for _, t := range append(slices.Clip(f.Params), f.Result) {
		differs = differs || s.hasForeignData(t.Sort)
		t.Formulas(func(formula typed.Expr) {
			typed.Walk(formula, func(e typed.Expr) bool {
				switch e := e.(type) {
				case *typed.MeasureCall:
					shares, differs = shares || s.spec.measures[e.Measure], differs || !s.spec.measures[e.Measure]
				case *typed.IntLit:
					strangeNumber = strangeNumber || e.Value.BitLen() > 60 || max(e.Value.Int64(), -e.Value.Int64()) > 2 && !slices.Contains(s.spec.literals, e.Value.Int64())
				}
				return true
			})
		})
	}
	if strangeNumber || differs && !shares {
		return foreign
	}
	return near
}

// promises reports whether a function's result has a refinement.
func promises(f *typed.Func) (found bool) {
	result := f.Result
	for result.Sort.Kind == typed.FuncKind {
		result = result.Args[1]
	}
	result.Formulas(func(typed.Expr) { found = true })
	// A result that is a bare type variable has whatever refinement the arguments share.
	return found || result.Sort.Kind == typed.VarKind
}

func (s *search) hasForeignData(sort *typed.Sort) bool {
	return sort.Kind == typed.DataKind && !sort.IsTuple() && !s.spec.datas[sort.Data] || slices.ContainsFunc(sort.Args, s.hasForeignData)
}
