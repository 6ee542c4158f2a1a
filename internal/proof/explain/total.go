package explain

import (
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// explainNotTotal reports a function that is passed where a formula may call it.
func (p *inquiry) explainNotTotal(o *types.Obligation) {
	p.refuted = true
	if o.Owner.Func != nil {
		p.found.Failures = append(p.found.Failures, Failure{Func: o.Owner.Func, Span: o.Span})
	}
	parameter := "this parameter"
	if name := o.Clause.Of.Self.Name; name != "" {
		parameter = "`" + name + "`"
	}
	p.add(diag.Refuted, o.Span, "cannot prove that this function always ends, and has no effect",
		diag.Note{Label: "needs", Text: "that of what is passed for " + parameter + ", since a formula may call it", Span: o.Clause.Of.Span},
		whyNotTotal(o))
}

func whyNotTotal(o *types.Obligation) diag.Note {
	note := diag.Note{Label: "hint", Text: "pass a top-level function, a parameter, or a lambda that calls only those"}
	typed.Any(o.Owner.Code, func(passed typed.Expr) bool {
		if passed.At() != o.Span || passed.SortOf().Kind != typed.FuncKind {
			return false
		}
		if o.About == types.OfArguments {
			note.Text = "a function with such a parameter cannot itself be passed on; wrap a call of it in a lambda"
		} else if !passed.SortOf().IsFirstOrder() {
			note.Text = "a formula can call only a function whose arguments and result hold no other function"
		}
		for _, f := range typed.Reachable(typed.Calls(passed)) {
			if effect := f.Effect(); effect != "" {
				note = diag.Note{Label: "why", Text: "`" + f.Name + "` " + effect, Span: f.NameSpan}
				break
			}
		}
		return true
	})
	return note
}
