package arith

import (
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
	return xslices.Map(terms, func(t *logic.Term) *logic.Term {
		t = s.b.Subst(s.Simplify(s.withAliases(t)), own)
		return s.inDigits(s.spec.Pre, t, own)
	})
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
