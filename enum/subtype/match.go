package subtype

import (
	"math"
	"slices"

	"yilsynth/internal/lang/typed"
)

// bet tries a match or a `let` for the branch b. Its arms are like inner.
func (s *search) bet(b, inner branch, e typed.Expr) {
	holes := holesOf(e)
	slices.SortStableFunc(holes, func(x, y *typed.Hole) int { return len(x.Scope) - len(y.Scope) })
	s.words.noteBinder(e)
	s.solveHoles(inner, e, holes, armBonus, fillings{}, func(filled fillings, left orders) {
		whole, subject, rivals := filled.in(e), typed.Children(e)[0], inner.alternative
		// What was inferred for a call is fixed before its arms are sought, and they may demand more of it.
		if !isVariable(subject) && s.admits(s.site(b.at), whole, left) == 0 {
			return
		}
		// A bet on a call often wins by luck, with a clumsier program than the term that was about to be found.
		if plain := rivals.plain; plain != nil && !isVariable(subject) && !isRecord(subject.SortOf()) {
			s.give(plain, patience*plain.work)
		}
		if !rivals.dropped {
			b.solved(s.simplest(b, whole, left))
		}
	})
}

// openRecord bets on a match on the first variable that has only one constructor,
// and reports whether there is one. That only adds to what is known.
func (s *search) openRecord(b branch, rivals *alternative) bool {
	for _, x := range s.words.variables(b.hole) {
		if isRecord(x.Sort) && !slices.Contains(b.matched, x) && len(b.matched) < maxRecords {
			inner := b
			inner.alternative, inner.matched = rivals, append(slices.Clip(b.matched), x)
			s.bet(b, inner, matchAt(b.hole, typed.Ref(x)))
			return true
		}
	}
	return false
}

func isRecord(s *typed.Sort) bool { return matchable(s) && len(s.Data.Ctors) == 1 && !isRecursive(s) }

func isRecursive(s *typed.Sort) bool {
	return slices.ContainsFunc(s.Data.Fields(), func(field *typed.Type) bool {
		return field.Sort.Any(func(part *typed.Sort) bool { return part.Data == s.Data })
	})
}

// seekMatch bets on a match on each variable.
func (s *search) seekMatch(b branch, rivals *alternative) {
	rank := 0
	for i, x := range s.words.variables(b.hole) {
		if i < b.passed || !matchable(x.Sort) || slices.Contains(b.matched, x) {
			continue
		}
		rank++
		inner := b
		inner.alternative, inner.matched, inner.depth, inner.passed = rivals, append(slices.Clip(b.matched), x), b.depth+1, i
		if inner.handicap += matchHandicap + rankHandicap*math.Log2(float64(rank)); s.words.fields[x] && isRecursive(x.Sort) {
			inner.handicap += fieldHandicap
		}
		s.bet(b, inner, matchAt(b.hole, typed.Ref(x)))
	}
}

// seekCall bets on each small call that is safe: on a match on its result, or else on a name for that.
func (s *search) seekCall(b branch, rivals *alternative) {
	free, names, rank := s.anyType(b.at), numbering(b.hole.Scope), 0
	for _, sort := range s.words.sorts {
		handicap := b.handicap + handicapOfCall(sort) + perCall*float64(len(b.calls))
		calls := s.enumerateCalls(free, b.orders, holeIn(b.hole, sort))
		if calls == nil {
			continue
		}
		s.spawn(rivals, handicap, func(t *task) bool {
			found, more := calls.next()
			t.handicap = handicap + rankHandicap*math.Log2(float64(rank+1)) + float64(max(calls.cost-smallCall, 0))
			if found == nil || !typed.Any(found.term, isVariable) || slices.Contains(b.calls, names.text(found.term)) {
				return more
			}
			rank++
			inner := b
			inner.alternative, inner.orders, inner.calls = rivals, found.orders, append(slices.Clip(b.calls), names.text(found.term))
			inner.handicap, inner.depth, inner.passed = t.handicap, b.depth+1, len(s.words.variables(b.hole))
			if matchable(sort) {
				s.bet(b, inner, matchAt(b.hole, found.term))
			} else {
				s.bet(b, inner, letAt(b.hole, found.term))
			}
			return more
		})
	}
}

func handicapOfCall(result *typed.Sort) float64 {
	switch {
	case !matchable(result):
		return letHandicap
	case isRecord(result):
		return recordHandicap
	case isRecursive(result):
		return recursiveHandicap
	}
	return choiceHandicap
}

// enumerateCalls returns an enumerator of the small calls for a hole, or nil if there are none.
func (s *search) enumerateCalls(at *place, allowed orders, root *typed.Hole) *enumerator {
	calls, start := &enumerator{search: s, at: at, orders: allowed, root: root}, &partial{open: []gap{{Hole: root}}, cost: 1}
	heads := slices.DeleteFunc(slices.Clone(s.words.heads(root)), func(h head) bool {
		isAtom := root.Sort.Kind == typed.BoolKind && h.cost == 1
		return h.kind != recursiveHead && (h.kind != callHead || isAtom)
	})
	if len(heads) == 0 {
		return nil
	}
	for _, h := range heads {
		calls.limit = min(max(calls.limit, h.cost+len(h.params)+maxScrutinee), maxCost)
	}
	for i := range slices.Backward(heads) {
		calls.extend(start, &heads[i])
	}
	return calls
}
