package egraph

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/types"
)

// Plain returns t with `true` for each atom that only the checker can make sense of:
// that a value is well formed, say, or that a function is total. The rest is as [connected] and [stated] leave it.
func Plain(th *types.Theory, t *logic.Term) *logic.Term {
	b := th.Builder()
	return b.Rewriter(func(t *logic.Term) *logic.Term {
		bookkeeping := func(t *logic.Term) bool { s := th.Symbol(t); return s != nil && s.IsBookkeeping() }
		if t.Sort == logic.Bool && (bookkeeping(t) || t.Op != logic.OpApply && slices.ContainsFunc(t.Args, bookkeeping)) {
			return b.True()
		}
		return connected(th, stated(th, t))
	})(t)
}

// stated returns the term that the type of a helper says a call of it gives, and any other term as it is.
// So a prover has one name for the value, and not two.
func stated(th *types.Theory, call *logic.Term) *logic.Term {
	s := th.Is(call, types.RoleMeasure)
	if s == nil || !s.Measure.IsLate() || !th.Trusts(s.Measure) || s.Measure.Result.Equals() == nil {
		return call
	}
	for _, t := range logic.Subterms(th.ResultFact(call)) {
		if at := slices.Index(t.Args, call); t.Op == logic.OpEq && at >= 0 && !slices.Contains(logic.Subterms(t.Args[1-at]), call) {
			return t.Args[1-at]
		}
	}
	return call
}

// connected returns `p && q` for `if p then q else false`, and so on, since a prover can take that apart.
// A test for a constructor stays a conditional: its branches speak of fields that are not there otherwise.
func connected(th *types.Theory, t *logic.Term) *logic.Term {
	if t.Op != logic.OpIte || t.Sort != logic.Bool || asksForConstructor(th, t.Args[0]) {
		return t
	}
	b := th.Builder()
	switch cond, then, otherwise := t.Args[0], t.Args[1], t.Args[2]; {
	case otherwise.IsFalse():
		return b.And(cond, then)
	case then.IsTrue():
		return b.Or(cond, otherwise)
	case otherwise.IsTrue():
		return b.Implies(cond, then)
	case then.IsFalse():
		return b.And(b.Not(cond), otherwise)
	}
	return t
}

func asksForConstructor(th *types.Theory, cond *logic.Term) bool {
	if cond.Op == logic.OpApply {
		return th.Is(cond, types.RoleTag) != nil
	}
	return slices.ContainsFunc(cond.Args, func(arg *logic.Term) bool { return asksForConstructor(th, arg) })
}
