package spec

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A structure is the search of formulas for what measuring data by numbers and sets cannot say.
// It holds the measures that have been searched.
type structure map[*typed.Measure]bool

// isIn reports whether e compares or matches data, or leads to a recursive measure
// that gives data, that is a predicate of the file's, or that walks two values.
func (seen structure) isIn(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Prim:
		return e.Op.IsComparison() && e.Args[0].SortOf().Kind == typed.DataKind
	case *typed.Match:
		return e.Field == "" && e.Subject.SortOf().Kind == typed.DataKind
	case *typed.MeasureCall:
		m := e.Measure
		if m.Group == nil {
			isNew := !seen[m]
			seen[m] = true
			return isNew && m.Origin != typed.Prelude && typed.Any(m.Body, seen.isIn)
		}
		walked := slices.DeleteFunc(m.Sort().Params(), func(s *typed.Sort) bool { return s.Kind != typed.DataKind })
		return m.Result.Sort.Kind == typed.DataKind || m.Origin != typed.Prelude && len(walked) > 0 && (m.Result.Sort.Kind == typed.BoolKind || len(walked) > 1)
	}
	return false
}
