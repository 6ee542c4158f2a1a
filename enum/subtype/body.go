package subtype

import (
	"math"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// The user's holes.
//
// A hole is a branch if its type is all that the rest of the body needs of it. Any
// other, such as a condition or the argument of a polymorphic function, is filled
// as an argument is: the whole body is then the partial term. Each way to fill
// those that the oracle passes starts a search for the branches.

// uncurried returns f itself, unless its body is a hole for a function. Then it returns
// a copy which takes those parameters too, as the answer will, so that recursion can be on them.
func uncurried(f *typed.Func) *typed.Func {
	h, ok := f.Body.(*typed.Hole)
	if !ok || h.Sort.Kind != typed.FuncKind {
		return f
	}
	whole := *f
	whole.Params, whole.Result = f.Uncurried()
	var vars []*typed.Var
	for _, param := range whole.Params[len(f.Params):] {
		vars = append(vars, param.Self)
	}
	whole.Body = holeIn(h, whole.Result.Sort, vars...)
	return &whole
}

// solveBody starts a search for all the holes, in which recursion keeps to some orders.
func (s *search) solveBody(allowed orders, handicap float64) {
	within, body, entry := s.root, s.withoutAnnotations(s.self.Body), s.entry()
	early, branches := s.sortHoles(entry, body)
	finish := func(guessed *finding, handicap float64) {
		b := branch{alternative: within, at: entry, orders: guessed.orders, handicap: handicap, matched: matchedIn(body)}
		s.solveHoles(b, guessed.term, branches, 0, fillings{}, func(filled fillings, _ orders) {
			for _, g := range early {
				filled[g.Hole] = guessed.filled.in(g.Hole)
			}
			s.offer(filled)
		})
	}
	if len(early) == 0 {
		// What the user has written may need more than the oracle knows.
		if left := s.admits(s.site(entry), body, allowed); left != 0 {
			allowed = left
		}
		finish(&finding{term: body, orders: allowed}, handicap)
		return
	}
	guesses, rank := s.enumerate(entry, allowed, body, early...), 0
	s.spawn(within, handicap, func(t *task) bool {
		found, more := guesses.next()
		switch {
		case found == nil || s.bars(found, early):
		case s.killsAnArm(found):
			s.later(within, t.handicap+deadHandicap, func() { finish(found, handicap+deadHandicap) })
		default:
			rank++
			t.handicap = handicap + rankHandicap*math.Log2(float64(rank))
			finish(found, t.handicap)
		}
		return more
	})
}

// killsAnArm reports whether a condition that has been guessed always comes out the same way.
func (s *search) killsAnArm(guessed *finding) bool {
	return typed.Any(s.self.Body, func(e typed.Expr) bool {
		written, ok := e.(*typed.If)
		if !ok {
			return false
		}
		h, ok := written.Cond.(*typed.Hole)
		if !ok {
			return false
		}
		arms := []*typed.Hole{holeIn(h, written.Sort), holeIn(h, written.Sort)}
		r := s.settled(s.q.Entry, guessed.filled.in(rewrite(s.self.Body, func(e typed.Expr) typed.Expr {
			if e == written {
				return conditional(h, arms[0], arms[1])
			}
			return nil
		})))
		return slices.ContainsFunc(r.Holes, func(site *types.Site) bool {
			return slices.Contains(arms, site.Hole) && s.follows(site, s.q.Builder().False())
		})
	})
}

// bars reports whether the judge has refused one of some guesses. It notes each as a leaf.
func (s *search) bars(guessed *finding, early []gap) (barred bool) {
	for _, g := range early {
		e := guessed.filled.in(g.Hole)
		guessed.filled[g.Hole], s.leaves[e] = e, true
		barred = barred || s.barred[spelling(e)]
	}
	return barred
}

// sortHoles tells the holes that are filled as arguments from the branches that are asked for.
func (s *search) sortHoles(entry *place, body typed.Expr) (early []gap, branches []*typed.Hole) {
	r := s.settled(s.site(entry), body)
	typesSuffice := s.holdsAnyway(s.site(entry), r)
	for _, h := range holesOf(body) {
		sites := sitesOf(r, h)
		switch {
		case len(sites) != 1 || sites[0].Want == nil || s.isInferred(sites[0].Want) || !sites[0].Tail && !typesSuffice:
			early = append(early, gap{Hole: h, branches: true})
		case s.Only == nil || s.Only == h || s.Body() != nil:
			branches = append(branches, h)
		}
	}
	return early, branches
}

// sitesOf returns one for each time that a hole was walked.
func sitesOf(r *types.Reading, h *typed.Hole) []*types.Site {
	return slices.DeleteFunc(slices.Clone(r.Holes), func(site *types.Site) bool { return site.Hole != h })
}

// isInferred reports whether some refinement in t is left to inference.
func (s *search) isInferred(t *types.Type) bool {
	unknown := func(p *logic.Term) bool { return s.q.Expand(p) != p }
	v := s.q.Blank(t, "")
	parts := slices.Clone(t.Args)
	if t.Param != nil {
		parts = append(parts, t.Param, t.Result(s.q.Blank(t.Param, "")))
	} else if t.Part != nil {
		for _, part := range v.Fields {
			parts = append(parts, part.Type)
		}
	}
	for i, p := range t.Preds {
		if unknown(s.q.Apply(p, s.q.PredicateArguments(t.Sort.Data.PredVars[i], t))) {
			return true
		}
	}
	return unknown(s.q.Facts(t, v)) || slices.ContainsFunc(parts, s.isInferred)
}

// matchedIn returns the variables that e matches around all its holes.
func matchedIn(e typed.Expr) (matched []*typed.Var) {
	all := len(holesOf(e))
	typed.Walk(e, func(e typed.Expr) bool {
		if m, ok := e.(*typed.Match); ok && len(holesOf(m)) == all {
			if ref, ok := m.Subject.(*typed.VarRef); ok && !slices.ContainsFunc(m.Arms, func(a *typed.Arm) bool { return a.Pattern.Ctor == nil }) {
				matched = append(matched, ref.Var)
			}
		}
		return true
	})
	return matched
}
