package spec

import (
	"slices"

	"yilsynth/internal/lang/typed"
)

// A Structure is how much more a type asks of data than numbers and sets that measure it.
type Structure int

// The degrees.
const (
	Measured  Structure = iota
	Inspected           // it is matched, or must meet a quantifier or a recursive predicate of the file's
	Related             // it is compared to other data, a recursive measure gives it, or one walks it beside another value
)

// structureOf looks through a type's formulas, and the measures that are only short for more of them.
func structureOf(t *typed.Type) (most Structure) {
	seen := map[*typed.Measure]bool{}
	var visit func(e typed.Expr)
	visit = func(e typed.Expr) {
		most = max(most, structureAt(e))
		if call, ok := e.(*typed.MeasureCall); ok && call.Measure.Group == nil && call.Measure.Origin != typed.Prelude && !seen[call.Measure] {
			seen[call.Measure] = true
			typed.Inspect(call.Measure.Body, visit)
		}
	}
	t.Inspect(visit)
	return most
}

func structureAt(e typed.Expr) Structure {
	switch e := e.(type) {
	case *typed.Prim:
		if e.Op.IsComparison() && e.Args[0].SortOf().Kind == typed.DataKind {
			return Related
		}
	case *typed.Quantified:
		return Inspected
	case *typed.Match:
		if e.Field == "" && e.Subject.SortOf().Kind == typed.DataKind {
			return Inspected
		}
	case *typed.MeasureCall:
		m := e.Measure
		walked := slices.DeleteFunc(m.Sort().Params(), func(s *typed.Sort) bool { return s.Kind != typed.DataKind })
		switch own := m.Origin != typed.Prelude; {
		case m.Group == nil:
		case m.Result.Sort.Kind == typed.DataKind, own && len(walked) > 1:
			return Related
		case own && len(walked) > 0 && m.Result.Sort.Kind == typed.BoolKind:
			return Inspected
		}
	}
	return Measured
}
