package explain

import (
	"slices"
	"strings"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// remedy says what may supply the fact that the proof of o lacks.
func (p *inquiry) remedy(o *types.Obligation) string {
	if o.Demand == types.DemandHidden {
		return "the fields show nothing of what externs keep in a `" + o.Subject + "`, so let an extern make it"
	}
	if o.Demand == types.DemandMixed {
		return "`" + o.Subject + "` rests on a measure without a body, which may give values with any predicates; let it return a tuple"
	}
	if o.Demand == types.DemandMadeUp {
		return "let the quantifier in `" + o.Subject + "` range over a set, as in `forall x in s. ...`"
	}
	if o.Field != "" {
		return "rule that case out first, with `match` or with a condition on the value"
	}
	if d := p.invariantIn(o); d != nil {
		return "externs may keep values behind a `" + d.Name + "`, so its arguments must match exactly; see \"Externs and variance\" in language.md"
	}
	if callees := p.calleesBehind(o); len(callees) > 0 {
		return "the proof needs to know more of a call, so say more in the result type of " + strings.Join(callees, " or ")
	}
	for _, t := range logic.Subterms(o.Goal) {
		if s := p.Is(t, types.RoleMeasure); s != nil && s.Measure.Group != nil {
			return "a fact about `" + s.Measure.Name + "` may take induction: state it as a `law`"
		}
	}
	return "if this cannot happen, say why in the type of a parameter or in an annotation"
}

// calleesBehind returns the user's functions whose calls the goal of o depends on,
// in the order of the calls. It depends on a call if it, a condition on the way, or
// the type of another such call speaks of the result. What is inside a value, or
// is inferred, may have come from any earlier call.
func (p *inquiry) calleesBehind(o *types.Obligation) (callees []string) {
	needed, all := p.calleesIn(o.Goal), o.About != ""
	for _, step := range slices.Backward(o.At.Since(nil)) {
		spokenOf := p.calleesIn(step.Fact)
		var f *typed.Func
		if decl := p.Program.Scope.Funcs[step.Callee]; decl != nil {
			f = decl.Func
		}
		// A lemma speaks only of other values, and the parts of a tuple do not tell what call they are from.
		untraced := !step.Fact.IsTrue() && !slices.Contains(spokenOf, step.Callee) || f != nil && f.Result.Sort.IsTuple()
		if step.Hidden || step.Callee != "" && !all && !untraced && !slices.Contains(needed, step.Callee) {
			continue
		}
		needed, all = append(needed, spokenOf...), all || slices.ContainsFunc(logic.Subterms(step.Fact), p.isInferred)
		if name := "`" + step.Callee + "`"; step.Callee != "" && (f == nil || f.Origin != typed.Prelude && (f.Measure == nil || f.Measure.Body == nil)) && !slices.Contains(callees, name) {
			callees = append(callees, name)
		}
	}
	slices.Reverse(callees)
	return callees
}

// isInferred reports whether t is a predicate that the program has no name for.
func (p *inquiry) isInferred(t *logic.Term) bool {
	s := p.Symbol(t)
	return s != nil && t.Sort == logic.Bool && !slices.Contains([]types.Role{types.RoleRigid, types.RoleVariable, types.RoleMeasure, types.RoleForall, types.RoleApply, types.RoleField}, s.Role)
}

// calleesIn returns the names of the functions whose results t speaks of.
func (p *inquiry) calleesIn(t *logic.Term) (names []string) {
	for _, v := range logic.Vars(t) {
		head := p.Symbol(v).Call
		if call, ok := head.(*typed.Apply); ok {
			head = call.Fn
		}
		switch head := head.(type) {
		case *typed.FuncRef:
			names = append(names, head.Func.Name)
		case *typed.VarRef:
			names = append(names, head.Var.Name)
		}
	}
	return names
}

// invariantIn returns a datatype of the value that o is about, if externs both
// put values into that and let them out.
func (p *inquiry) invariantIn(o *types.Obligation) (found *typed.Data) {
	typed.Any(o.Owner.Code, func(e typed.Expr) bool {
		return o.About != "" && e.At() == o.Span && e.SortOf().Any(func(s *typed.Sort) bool {
			if s.Data != nil && p.Program.Variances.IsStore(s.Data) {
				found = s.Data
			}
			return found != nil
		})
	})
	return found
}
