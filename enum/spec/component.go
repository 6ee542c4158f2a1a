package spec

import (
	"cmp"
	"slices"

	"yilsynth/internal/lang/typed"
)

// Up to this many components are all tried from the start, unless their types
// promise nothing.
const fewComponents = 8

// A distance says how far a component's signature is from the goal's.
type distance int

const (
	near    distance = iota
	foreign          // it speaks of other measures, datatypes or numbers
	useless          // it promises nothing, or just what an earlier one does; or it is dear
)

// Likely returns those that the search should try first. A component
// of the wrong simple type costs nothing anyway; this is for those that fit.
// If bodies are run, a plain function says as much as any.
func (s *Hints) Likely(all, peers []*typed.Func, run bool) []*typed.Func {
	limit := near
	if len(all) <= fewComponents {
		limit = foreign
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(all), func(f *typed.Func) bool {
		if run && IsPlain(f) {
			return len(all) > fewComponents && f.Sort.Any(s.isForeignData)
		}
		d := near
		if !s.Examples && !slices.Contains(peers, f) || f.Origin == typed.Prelude || f.Measure != nil {
			d = s.distanceTo(f)
		}
		if text := f.Signature()[len(f.Name):]; len(all) > fewComponents && !s.Examples && d == near && f.Measure == nil {
			if seen[text] {
				d = useless
			}
			seen[text] = true
		}
		return d > limit
	})
}

func (s *Hints) distanceTo(f *typed.Func) distance {
	if i := slices.IndexFunc(s.Callable, func(m *typed.Measure) bool { return cmp.Or(m.Reflects, m.Code) == f }); i >= 0 {
		if isDear(s.Callable[i]) {
			return useless
		}
		return near
	}
	if !promises(f) && promises(s.goal) {
		return useless
	}
	var shares, differs, strangeNumber bool
	for _, t := range append(slices.Clip(f.Params), f.Result) {
		differs = differs || t.Sort.Any(s.isForeignData)
		t.Formulas(func(formula typed.Expr) {
			typed.Walk(formula, func(e typed.Expr) bool {
				switch e := e.(type) {
				case *typed.MeasureCall:
					shares, differs = shares || s.measures[e.Measure], differs || !s.measures[e.Measure]
				case *typed.IntLit:
					strangeNumber = strangeNumber || e.Value.BitLen() > 60 || max(e.Value.Int64(), -e.Value.Int64()) > 2 && !slices.Contains(s.Literals, e.Value.Int64())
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

// isDear reports whether a measure walks a whole value to tell something that a match would nearly always tell.
func isDear(m *typed.Measure) bool {
	return m.Reflects == nil && m.Result.Sort.Kind != typed.DataKind && reaches(m, func(m *typed.Measure) bool { return m.Group != nil })
}

// promises reports whether a function's result has a refinement.
func promises(f *typed.Func) bool {
	_, result := f.Uncurried()
	// A result that is a bare type variable has whatever refinement the arguments share.
	return result.Refined() || result.Sort.Kind == typed.VarKind || f.Measure != nil && f.Measure.Body != nil
}

// IsPlain reports whether f is a function of the file whose body is all that tells of its result.
func IsPlain(f *typed.Func) bool {
	return f.Origin == typed.Own && f.Body != nil && len(f.Holes) == 0 && f.Measure == nil && !f.IsDependent()
}

func (s *Hints) isForeignData(sort *typed.Sort) bool {
	return sort.Kind == typed.DataKind && !sort.IsTuple() && !s.Datas[sort.Data]
}
