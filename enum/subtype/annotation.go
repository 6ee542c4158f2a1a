package subtype

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// An annotated hole must have two types: the one that is written, and the one that
// its place needs. If both are known it is a branch, whose type says what both do.

// withoutAnnotations returns a body with each annotated hole in tail position left
// bare. It notes what was written.
func (s *search) withoutAnnotations(body typed.Expr) typed.Expr {
	bare := func(keep func(*typed.Hole) bool) typed.Expr {
		return rewrite(body, func(e typed.Expr) typed.Expr {
			if annot, ok := e.(*typed.Annot); ok {
				if h, ok := annot.X.(*typed.Hole); ok && keep(h) {
					s.annotations[h] = annot
					return h
				}
			}
			return nil
		})
	}
	r := s.settled(s.q.Entry, bare(func(*typed.Hole) bool { return true }))
	clear(s.annotations)
	return bare(func(h *typed.Hole) bool {
		sites := sitesOf(r, h)
		return len(sites) == 1 && sites[0].Tail && !s.isInferred(sites[0].Want)
	})
}

// annotated returns the place of a hole, with its annotation added to its type.
func (s *search) annotated(at *place, h *typed.Hole) *place {
	if s.annotations[h] == nil {
		return at
	}
	return &place{find: func() *types.Site {
		site := s.site(at)
		for _, written := range s.settled(expecting(site, nil), s.annotations[h]).Holes {
			site = expecting(site, s.both(site.Want, written.Want))
		}
		return site
	}}
}

// both returns the type of the values that have two types of one sort. A function takes what the first allows.
func (s *search) both(a, b *types.Type) *types.Type {
	t := *a
	t.Clauses, t.Args, t.Preds = slices.Concat(a.Clauses, b.Clauses), slices.Clone(a.Args), slices.Clone(a.Preds)
	for i := range min(len(a.Args), len(b.Args)) {
		t.Args[i] = s.both(a.Args[i], b.Args[i])
	}
	for i := range min(len(a.Preds), len(b.Preds)) {
		t.Preds[i] = func(args []*logic.Term) *logic.Term {
			return s.q.Builder().And(s.q.Apply(a.Preds[i], args), s.q.Apply(b.Preds[i], args))
		}
	}
	if a.Result != nil && b.Result != nil {
		t.Result = func(arg types.Value) *types.Type { return s.both(a.Result(arg), b.Result(arg)) }
	}
	if a.Part != nil && b.Part != nil {
		t.Part = func(before []types.Value) *types.Type { return s.both(a.Part(before), b.Part(before)) }
	}
	return &t
}
