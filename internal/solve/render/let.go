package render

import (
	"cmp"
	"slices"

	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
)

// let writes v with a name for a conditional in it.
func (w *writer) let(sc *scope, v *flat.Value, choice *logic.Term) *node {
	if guard := w.guardOf(sc, v, choice); guard != nil {
		return w.ifElse(sc, v, guard)
	}
	value, inner := w.block(sc, flat.Scalar(choice)), sc.inner()
	if value == nil {
		return nil
	}
	var lets []unpacking
	if value.kind != atom {
		name := w.fresh(inner, cmp.Or(w.Names[choice], fieldName(v, w.Result, choice), afterTest(value)))
		lets, value = []unpacking{{&pattern{name: name}, value}}, w.variable(name)
	}
	// The branches that are yet to be settled have it as it was.
	for t, settled := range w.settled {
		if settled == choice && t.Op == logic.OpIte {
			inner.terms[t] = value
		}
	}
	inner.terms[choice] = value
	return w.unpack(lets, w.block(inner, v))
}

// afterTest returns a name for a conditional, after the variable that it looks at if there is one.
func afterTest(n *node) string {
	if n.kind < ifElse || n.kind == let || n.args[0].kind != atom {
		return "m"
	}
	return map[kind]string{ifElse: "if_", matches: "for_"}[n.kind] + lastName(n.args[0].label)
}

// fieldName returns the name of the part of v that is t, or "". The type may be nil.
func fieldName(v *flat.Value, of *typed.Type, t *logic.Term) string {
	for k, fields := range v.Fields {
		for i, field := range fields {
			declared := v.Sort.Data.Ctors[k].Fields[i]
			if of != nil && of.Sort.IsTuple() && len(of.Args) == len(fields) {
				declared = of.Args[i]
			}
			if field.Term == t {
				return declared.Self.Name
			}
			if slices.Contains(flat.Terms(field), t) {
				return fieldName(field, declared, t)
			}
		}
	}
	return ""
}

// guardOf returns the first operand of an && or || in v that may keep a conditional from dividing by zero, or nil.
func (w *writer) guardOf(sc *scope, v *flat.Value, choice *logic.Term) (guard *logic.Term) {
	if !choice.IsNonlinear() || !slices.ContainsFunc(logic.Subterms(choice), (*logic.Term).MayDivideByZero) {
		return nil
	}
	w.walk(sc, w.written(sc, v), func(t *logic.Term) bool {
		if guard == nil && (t.Op == logic.OpAnd || t.Op == logic.OpOr) && !slices.Contains(logic.Subterms(t.Args[0]), choice) && slices.Contains(logic.Subterms(t), choice) {
			guard = t.Args[0]
		}
		return guard == nil
	})
	return guard
}

// inBothBranches returns the first conditional that both branches of a large one hold, or nil.
// Without a name it would be written twice, and that at every level.
func (w *writer) inBothBranches(sc *scope, lead *logic.Term) *logic.Term {
	const large = 200
	if w.Size(lead) < large {
		return nil
	}
	inYes, first := map[*logic.Term]bool{}, (*logic.Term)(nil)
	w.walk(sc, lead.Args[1:2], func(t *logic.Term) bool {
		inYes[t] = true
		return true
	})
	w.walk(sc, lead.Args[2:], func(t *logic.Term) bool {
		if inYes[t] && t.Op == logic.OpIte && sc.terms[t] == nil && !t.IsNonlinear() && w.SortOf(t) == nil && (first == nil || t.ID < first.ID) {
			first = t
		}
		return true
	})
	return first
}
