package enum

import (
	"slices"

	"yilsynth/internal/point"
	"yilsynth/internal/typed"
)

// A view is some matches, each with the case that the focus takes, and a level
// of conditions.
type view struct {
	matches []*split
	cases   []*typed.Ctor
	level   int
}

// extend returns the view with one more match.
func (v view) extend(m *split, ctor *typed.Ctor) view {
	return view{matches: append(slices.Clip(v.matches), m), cases: append(slices.Clip(v.cases), ctor)}
}

// key is the same for the same matches in any order.
func (v view) key() (key uint64) {
	for _, m := range v.matches {
		key += point.Mix(1, uint64(m.id))
	}
	return key
}

// admits reports whether no match takes another case at a site than at the focus.
func (v view) admits(s *site) bool {
	for i, m := range v.matches {
		if ctor := s.opened(m).Ctor(); ctor != nil && ctor != v.cases[i] {
			return false
		}
	}
	return true
}

// opens reports whether the matched calls may all be made at a site.
func (v view) opens(s *site) bool {
	return !slices.ContainsFunc(v.matches, func(m *split) bool { return s.opened(m).Ctor() == nil && !s.opened(m).Impossible() })
}

// fields returns the variables that the matches bind.
func (v view) fields() []*op {
	var fields []*op
	for i, m := range v.matches {
		fields = append(fields, m.fields[v.cases[i].Index]...)
	}
	return fields
}

// cost is the size that a match adds to an answer.
func (m *split) cost() int { return 1 + m.subject.size + len(m.fields) }

// calls counts the matches on calls.
func (v view) calls() (calls int) {
	for _, m := range v.matches {
		if m.subject.op.kind == callOp {
			calls++
		}
	}
	return calls
}

// baseCases counts the matches that bind nothing.
func (v view) baseCases() (count int) {
	for _, ctor := range v.cases {
		if len(ctor.Fields) == 0 {
			count++
		}
	}
	return count
}

// handicap says how unlikely it is that an answer needs one more match, on
// this term. The views that extend one view must not, all together, get much
// more time than it does, or they would swamp the search.
func (v view) handicap(subject *term) float64 {
	data := subject.op.result
	handicap := 0.6 + 0.3*float64(len(v.matches))
	switch {
	case subject.structural() && len(data.Data.Ctors) == 1:
		handicap = 0.3
	case subject.op.kind == callOp:
		// Most matched calls have variables for arguments, and give a record.
		handicap += 1.5*float64(v.calls()) + float64(subject.size-len(subject.args)-1)
		if data.isRecursive() {
			handicap += 2.5
		} else if len(data.Data.Ctors) > 1 {
			handicap += 0.5
		}
	case subject.op.kind == fieldOp:
		handicap += 0.8
	case len(data.Data.Ctors) == 1:
		handicap = 0
	}
	return handicap
}

// structural reports whether e is a recursive call that steps its parameters down.
func (e *term) structural() bool {
	return e.op.orders != nil && e.short != nil
}
