package tdpe

import (
	"cmp"
	"slices"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
)

// Unfolding brings code from imports and the prelude into the scope of the file,
// where its names may mean something else.

// isHidden reports whether the residual program cannot call a top-level function,
// or the code of a measure, by its name.
func (s *specializer) isHidden(f *typed.Func) bool {
	switch m := f.Measure; {
	case m == nil || m.Code != f:
		return f.Hidden
	case m.Reflects != nil:
		return m.Reflects.Hidden
	}
	d := s.Scope.Measures[f.Name]
	return d == nil || d.Measure != f.Measure
}

// tellsData reports whether the name of a field is enough to tell that it is one
// of d. As in inference, other datatypes come before the prelude's.
func (s *specializer) tellsData(field string, d *typed.Data) bool {
	hasField := func(ctor *typed.Ctor) bool { return ctor.FieldNamed(field) >= 0 }
	for _, decl := range s.Scope.Types {
		other := decl.Data
		if other != nil && other != d && (other.Origin != typed.Prelude || d.Origin == typed.Prelude) && slices.ContainsFunc(other.Ctors, hasField) {
			return false
		}
	}
	return s.seesData(d)
}

func (s *specializer) seesData(d *typed.Data) bool {
	decl := s.Scope.Types[d.Name]
	return d.IsTuple() || decl != nil && decl.Data == d
}

// canWrite reports whether an annotation can say just this sort.
func (s *specializer) canWrite(sort *typed.Sort) bool {
	return !sort.Any(func(part *typed.Sort) bool {
		if part.IsBase() {
			return s.Scope.Types[part.String()] != nil
		}
		return part.Kind != typed.DataKind || !s.seesData(part.Data)
	})
}

func (s *specializer) needCtor(ctor *typed.Ctor) {
	if ctor.Hidden {
		s.hidden(ctor.Name, ctor.Span)
	}
}

func (s *specializer) hidden(name string, span diag.Span) {
	s.fail(diag.BadInput, cmp.Or(span, s.source.At()),
		"the residual program needs this `"+name+"`, but the file hides it behind another",
		diag.Note{Label: "help", Text: "rename the file's own `" + name + "`"})
}
