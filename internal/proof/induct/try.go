package induct

import (
	"slices"

	"yilsynth/internal/lang/logic"
)

// try makes an attempt by each scheme until one succeeds, and otherwise returns leaves to guess from.
func (s *search) try(t *task) (stuck []*leaf) {
	a := attempt{workshop: s.workshop, conjecture: t.conjecture, reach: shortReach, scheme: byParts{}, rules: slices.Concat(s.given, s.rulesFor(s.lemmas, s.vocabulary))}
	if t == s.root {
		for _, r := range a.rules {
			if t.done = r.lemma != nil && r.formula == t.formula && slices.Equal(r.vars, t.vars) && s.admit(r.lemma); t.done {
				s.proved = r.lemma
				return nil
			}
		}
		a.reach = longReach
	} else if t.failures > 0 {
		a.reach = middleReach
	}
	trunk := a.saturate(s.trunk(t.conjecture))
	if s.closes(trunk) {
		// A guess that follows from the lemmas adds nothing to them.
		if t.done = t != s.root || s.adopt(t, nil, &proof{leaf: trunk}); t.done {
			return nil
		}
	}
	a.hypothesis, stuck, t.open, t.cut = s.hypothesis(t.conjecture), []*leaf{trunk}, nil, false
	schemes := s.schemes(t.conjecture, trunk)
	for i, scheme := range schemes {
		a := a
		a.scheme, a.closed = scheme, t.closedBy(scheme)
		var p *proof
		s.within(firstAllowance*(1+t.cuts)/max(len(schemes), 2), func() {
			if on := scheme.opening(); on != nil {
				p = a.split(trunk.branch, on)
			} else {
				p = a.prove(trunk.branch)
			}
			t.cut = t.cut || p == nil && s.spent()
		})
		if t.done = p != nil && s.adopt(t, scheme, p); t.done {
			return nil
		} else if p != nil {
			clear(a.closed)
		}
		t.open = append(t.open, trunk)
		if len(a.stuck) > 0 {
			t.open[i] = a.stuck[len(a.stuck)-1]
		}
		if stuck = append(stuck, a.stuck[:min(len(a.stuck), maxLeaves)]...); t == s.root && i == 0 && !s.spent() {
			s.stuck = stuck[min(1, len(stuck)-1)]
		}
	}
	return stuck
}

// adopt writes a proof as a lemma, and reports whether the checker accepts it.
func (s *search) adopt(t *task, scheme scheme, p *proof) bool {
	name := s.name
	if t != s.root || name == "" {
		name = s.nameFor(t.conjecture)
	}
	l := s.read(s.write(s.unused(name), t.conjecture, scheme, p))
	if l == nil || !s.admit(l) {
		return false
	}
	if s.lemmas = append(s.lemmas, l); t == s.root {
		s.proved = l
	}
	return true
}

func (t *task) closedBy(s scheme) closed {
	if t.closed == nil {
		t.closed = map[*logic.Term]closed{}
	}
	if t.closed[s.subject()] == nil {
		t.closed[s.subject()] = closed{}
	}
	return t.closed[s.subject()]
}
