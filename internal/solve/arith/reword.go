package arith

import (
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
)

// withAliases returns t with the inputs that stand for parts of it.
func (s *procedure) withAliases(t *logic.Term) *logic.Term {
	if len(s.spec.Aliases) == 0 {
		return t
	}
	return s.b.Rewriter(func(t *logic.Term) *logic.Term {
		if alias := s.spec.Aliases[t]; alias != nil {
			return alias
		}
		return t
	})(t)
}

// reword simplifies the terms of an answer, but leaves what the spec says as the spec says it.
func (s *procedure) reword(terms []*logic.Term) []*logic.Term {
	const leeway = 6 // a term that is longer than its normal form by more comes of inlining, not from its author
	own := map[*logic.Term]*logic.Term{}
	for _, t := range logic.Subterms(s.spec.Post...) {
		if s.hasOutput(t) || t.Op == logic.OpNot {
			continue
		}
		forms := []*logic.Term{s.Simplify(t)}
		if t.Sort == logic.Int {
			forms = append(forms, s.Simplify(s.Term(s.Of(t))))
		}
		for _, form := range forms {
			if own[form] == nil && len(form.Args) > 0 && s.Size(t) <= s.Size(form)+leeway && !isPadded(t) {
				own[form] = t
			}
		}
	}
	// A conditional flag stays one, for it may share its test with other outputs.
	done := map[*logic.Term]*logic.Term{}
	var simplify func(t *logic.Term) *logic.Term
	simplify = func(t *logic.Term) *logic.Term {
		if t.Op != logic.OpIte || t.Sort != logic.Bool {
			return s.Simplify(t)
		}
		if done[t] == nil {
			done[t] = s.b.Ite(s.Simplify(t.Args[0]), simplify(t.Args[1]), simplify(t.Args[2]))
		}
		return done[t]
	}
	terms = xslices.Map(terms, func(t *logic.Term) *logic.Term { return simplify(s.withAliases(t)) })
	s.roundBounds(terms, own)
	return xslices.Map(terms, func(t *logic.Term) *logic.Term { return s.inDigits(s.spec.Pre, s.b.Subst(t, own), own) })
}

// roundBounds adds to some spellings `x >= 12` for `x > 11`, where 12 is the more familiar number.
func (s *procedure) roundBounds(terms []*logic.Term, spellings map[*logic.Term]*logic.Term) {
	isInequality := func(t *logic.Term) bool { return t.Op == logic.OpLe || t.Op == logic.OpLt }
	number := func(t *logic.Term) string { return strings.TrimPrefix(s.Of(t).Const.String(), "-") }
	// A number is familiar if it is in the spec or the answer adds it, and more so if the spec bounds with it.
	familiar := map[string]int{"0": 2}
	for _, t := range logic.Subterms(append(slices.Clip(s.spec.Post), s.spec.Pre)...) {
		for _, arg := range t.Args {
			if arg.Op == logic.OpInt && isInequality(t) && s.spec.Stated[t] {
				familiar[number(arg)] = 2
			} else if arg.Op == logic.OpInt {
				familiar[number(arg)] = max(1, familiar[number(arg)])
			}
		}
	}
	for _, t := range logic.Subterms(terms...) {
		if t.Op == logic.OpAdd || t.Op == logic.OpSub {
			familiar[number(t)] = max(1, familiar[number(t)])
		}
	}
	b := s.b
	for _, t := range logic.Subterms(terms...) {
		if !isInequality(t) || s.spec.Stated[spellings[t]] {
			continue
		}
		compare, step := b.Lt, b.Int(1)
		if t.Op == logic.OpLt {
			compare, step = b.Le, b.Int(-1)
		}
		low, high := t.Args[0], t.Args[1]
		if moved := b.Add(high, step); high.IsValue() && familiar[number(moved)] > familiar[number(high)] {
			spellings[t] = compare(b.Subst(low, spellings), moved)
		} else if moved := b.Sub(low, step); low.IsValue() && familiar[number(moved)] > familiar[number(low)] {
			spellings[t] = compare(moved, b.Subst(high, spellings))
		}
	}
}

// isPadded reports whether t does something that nobody would write, such as to subtract 0.
func isPadded(t *logic.Term) bool {
	for _, sub := range logic.Subterms(t) {
		for _, arg := range sub.Args {
			if arg.Op == logic.OpInt && (sub.Op == logic.OpSub && arg.Int.Sign() == 0 || sub.Op == logic.OpMul && arg.Int.BitLen() <= 1) {
				return true
			}
		}
	}
	return false
}
