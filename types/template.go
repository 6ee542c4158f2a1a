package types

import (
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// An unknownCall is a formula that is yet to be inferred: an unknown, applied
// to variables.
type unknownCall struct {
	typed.Node
	unknown *unknown
	args    []*typed.Var
}

// arbitrary is a formula of which nothing is known, not even that it is the same twice.
type arbitrary struct{ typed.Node }

// newUnknown returns an unknown relation between values of these resolved
// sorts. It may also speak of whatever is in sc.
func (u *unit) newUnknown(sorts []*typed.Sort, sc scope) *unknown {
	k := &unknown{fn: u.b.Func("κ", logicSorts(sorts), logic.Bool), sorts: sorts, at: u.at, scope: sc, owner: u.owner}
	if k.horizon = u.horizon; k.horizon == 0 {
		k.horizon = k.fn.ID
	}
	u.symbols[k.fn] = &Symbol{symbolKey: symbolKey{Role: roleUnknown}, Result: typed.Bool, unknown: k}
	u.unknowns = append(u.unknowns, k)
	return k
}

func (u *unit) unknownPredicate(sorts []*typed.Sort, sc scope) Predicate {
	k := u.newUnknown(sorts, sc)
	k.abstract = true
	return func(args []*logic.Term) *logic.Term { return u.b.Apply(k.fn, args...) }
}

func (u *unit) unknownCall(args []*typed.Var, sc scope) *unknownCall {
	sorts := make([]*typed.Sort, len(args))
	for i, arg := range args {
		sorts[i] = u.resolve(arg.Sort, sc)
	}
	return &unknownCall{typed.Node{Sort: typed.Bool}, u.newUnknown(sorts, sc), args}
}

// template returns t with an unknown wherever a refinement was left out, or
// everywhere if all is set. The unknowns may speak of the variables in before.
func (u *unit) template(t *typed.Type, before []*typed.Var, all bool, sc scope) *typed.Type {
	if all = all || t.Omitted; !all && !leavesOut(t) {
		return t
	}
	filled := u.templateArguments(t, before, all, sc)
	if all && t.Where == nil && t.Sort.Kind != typed.FuncKind && !t.Sort.IsTuple() {
		filled.Where = u.unknownCall(append(slices.Clip(before), t.Self), sc)
	}
	return filled
}

// templateInside is template for a value that is itself known exactly, so that
// only the values inside it need unknowns.
func (u *unit) templateInside(t *typed.Type, sc scope) *typed.Type {
	filled := u.templateArguments(t, nil, true, sc)
	forgetParts(filled)
	return filled
}

func forgetParts(t *typed.Type) {
	if t.Sort.IsTuple() {
		for _, part := range t.Args {
			part.Where = nil
			forgetParts(part)
		}
	}
}

func (u *unit) templateArguments(t *typed.Type, before []*typed.Var, all bool, sc scope) *typed.Type {
	filled := *t
	filled.Args, filled.Preds = slices.Clone(t.Args), slices.Clone(t.Preds)
	visible := before
	for i, arg := range t.Args {
		filled.Args[i] = u.template(arg, visible, all, sc)
		if t.Sort.Kind == typed.FuncKind || t.Sort.IsTuple() {
			visible = appendLeaves(visible, arg)
		}
	}
	for i, p := range t.Preds {
		if p == nil && all {
			filled.Preds[i] = u.templatePredicate(t.Sort, i, before, sc)
		}
	}
	return &filled
}

// templatePredicate returns an unknown for the i-th predicate of a datatype.
// In a formula nothing would hold an unknown to what the fields demand of it.
func (u *unit) templatePredicate(of *typed.Sort, i int, before []*typed.Var, sc scope) *typed.Pred {
	p := &typed.Pred{Body: &arbitrary{typed.Node{Sort: typed.Bool}}}
	if u.lenient {
		return p
	}
	for _, sort := range of.Data.PredVars[i].Sort.Params() {
		p.Params = append(p.Params, &typed.Var{Sort: sort.Subst(of.Data.TypeVars, of.Args)})
	}
	body := u.unknownCall(slices.Concat(before, p.Params), sc)
	p.Body, body.unknown.abstract = body, true
	return p
}

// appendLeaves adds the variables of t that a formula can usefully speak of.
func appendLeaves(vars []*typed.Var, t *typed.Type) []*typed.Var {
	switch {
	case t.Sort.Kind == typed.FuncKind:
		return vars
	case t.Sort.IsTuple():
		for _, part := range t.Args {
			vars = appendLeaves(vars, part)
		}
		return vars
	}
	return append(slices.Clip(vars), t.Self)
}

// completeSignature puts templates in place of the types that sig leaves out,
// and returns the unknowns of its result.
func (u *unit) completeSignature(sig *signature) []*unknown {
	var before []*typed.Var
	sig.params = slices.Clone(sig.params)
	for i, param := range sig.params {
		sig.params[i] = u.template(param, before, false, sig.scope)
		before = appendLeaves(before, param)
	}
	first := len(u.unknowns)
	sig.result = u.template(sig.result, before, false, sig.scope)
	return slices.Clone(u.unknowns[first:])
}
