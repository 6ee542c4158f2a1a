package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// maxFailures bounds the failures that are explained for one declaration.
const maxFailures = 10

// complaint says what is wrong if the obligation fails.
func complaint(b types.Blame) string {
	switch b.Demand {
	case types.DemandDivisor:
		return "this divisor can be zero"
	case types.DemandUnreachable:
		return "this `unreachable` can be reached"
	case types.DemandCoverage:
		if b.Field != "" {
			return "this can be `" + b.Subject + "`, which has no field `" + b.Field + "`"
		}
		if b.Subject == "_" {
			return "this `match` has no case for some values"
		}
		return "this `match` has no case for `" + b.Subject + "`"
	}
	value, typ := parties(b)
	return value + " can break " + typ
}

// claim says what is so if the obligation holds.
func claim(b types.Blame) string {
	switch b.Demand {
	case types.DemandDivisor:
		return "this divisor is never zero"
	case types.DemandUnreachable:
		return "this `unreachable` is never reached"
	case types.DemandCoverage:
		if b.Field != "" {
			return "this has the field `" + b.Field + "`, which `" + b.Subject + "` lacks"
		}
		if b.Subject == "_" {
			return "this `match` has a case for every value"
		}
		return "this is never `" + b.Subject + "`"
	}
	value, typ := parties(b)
	return value + " meets " + typ
}

func parties(b types.Blame) (value, typ string) {
	typ = "the type that is expected of it"
	if b.Subject != "" {
		typ = "the type of `" + b.Subject + "`"
	}
	switch b.Demand {
	case types.DemandResult:
		return "this result", typ
	case types.DemandArgument:
		return "this argument", typ
	case types.DemandField:
		return "this field", typ
	case types.DemandAnswer:
		return "this value", "the plain type that `shift` and `reset` need"
	case types.DemandHidden:
		return "this constructor", "what externs expect of a `" + b.Subject + "`"
	case types.DemandMixed:
		return "this call", "the rule that the members of one value share their predicates"
	case types.DemandMadeUp:
		return "this call", "the invariants of its datatypes, since `" + b.Subject + "` may make up values that break them"
	}
	return "this value", typ
}

// explainFailures reports the first obligation that fails at each place.
func (p *inquiry) explainFailures() {
	told := map[diag.Span]bool{}
	count := map[*types.Owner]int{}
	for _, o := range p.Obligations {
		if !o.Failed || told[o.Span] || count[o.Owner] == maxFailures {
			continue
		}
		told[o.Span] = true
		count[o.Owner]++
		if p.Excused() {
			p.refuted = true // only because a measure is, which has been said
			continue
		}
		p.explain(o)
	}
}

func (p *inquiry) explain(o *types.Obligation) {
	if o.Owner.Law != nil && o.Demand == types.DemandResult {
		p.explainLaw(o)
		return
	}
	if o.Clause != nil && o.Clause.DemandsTotal() && o.GaveUp == "" {
		p.explainNotTotal(o)
		return
	}
	notes := p.needs(o)
	var found *counterexample
	if p.Values {
		found = p.counterexample(o)
	}
	if other := p.borneOut(o, found); other != nil {
		p.explain(other)
		return
	}
	why := diag.Note{Label: "why"}
	switch {
	case found != nil && found.outcome == wrong:
	case o.GaveUp != "":
		why.Text = o.GaveUp
	case p.Doubt != "":
		why.Text = p.Doubt
	case o.Owner.Control.Source != nil:
		why.Text, why.Span = "a `shift` can skip or repeat what follows it, so nothing is known of what it or its `reset` yields", o.Owner.Control
	}
	if why.Text != "" {
		p.add(diag.Undecided, o.Span, "undecided: cannot prove that "+claim(o.Blame), append(notes, why)...)
		return
	}
	p.refuted = true
	failure := Failure{Func: o.Owner.Func, Span: o.Span}
	if found != nil {
		failure.Args = found.args
	}
	if failure.Func != nil {
		p.found.Failures = append(p.found.Failures, failure)
	}
	if found != nil && found.outcome == wrong {
		if told := func(d diag.Diagnostic) bool { return d.Span == found.span }; !slices.ContainsFunc(p.found.Diagnostics, told) {
			p.add(diag.Refuted, found.span, complaint(o.Blame), append(notes, p.confirmed(o, found)...)...)
		}
	} else {
		p.add(diag.Refuted, o.Span, "cannot prove that "+claim(o.Blame), append(notes, p.unconfirmed(o, found)...)...)
	}
}

// needs returns the note that shows the conjunct that fails, if there is one.
func (p *inquiry) needs(o *types.Obligation) []diag.Note {
	note := diag.Note{Label: "needs"}
	switch {
	case o.Clause != nil && o.Clause.Formula.At().Source != nil && !isApply(o.Clause.Formula):
		note.Text, note.Span = conjunctText(o), o.Clause.Formula.At()
	case o.Demand < types.DemandHidden:
		note.Text = p.newPrinter().formula(o.Goal)
	default:
		return nil
	}
	if o.About != "" {
		note.Text += ", of " + o.About
	}
	return []diag.Note{note}
}

func isApply(e typed.Expr) bool {
	_, ok := e.(*typed.Apply)
	return ok
}

// conjunctText returns the clause of o as the user wrote it.
func conjunctText(o *types.Obligation) string {
	exact := o.Clause.Of.Exact(o.Clause.Formula)
	if exact == nil {
		return typed.String(o.Clause.Formula)
	}
	return syntax.ExprString(&syntax.Binary{Op: syntax.Eq, X: syntax.NewIdent(valueName(o)), Y: typed.Syntax(exact)})
}

// valueName returns what to call the value that o is about.
func valueName(o *types.Obligation) string {
	switch {
	case o.Clause != nil && o.Clause.Of.Self.Name != "":
		return o.Clause.Of.Self.Name
	case o.Demand == types.DemandResult && o.About == "" && o.Clause != nil && o.Clause.Of.Exact(o.Clause.Formula) != nil:
		return "result"
	}
	return "v"
}

// confirmed returns the notes that tell of a run that went wrong.
func (p *inquiry) confirmed(o *types.Obligation, found *counterexample) []diag.Note {
	var divisor *types.Symbol
	if o.Demand == types.DemandDivisor {
		divisor = p.Is(o.Value, types.RoleVariable)
	}
	text := strings.Join(found.inputs, ", ")
	_, result := signature(o.Owner)
	switch broken := found.failure; {
	case found.result != nil:
		text = cmp.Or(text, "it") + " gives " + equation(result, found.result)
	case broken.Reason == eval.BrokenType && !slices.Contains(found.inputs, equation(broken.Type, broken.Value)):
		text = cmp.Or(text, "it") + " leads to " + culprit(o, broken)
	case broken.Reason == eval.DivideByZero && divisor != nil && divisor.Name != "" && !slices.Contains(found.inputs, divisor.Name+" = 0"):
		text = cmp.Or(text, "it") + " leads to " + divisor.Name + " = 0"
	case text == "":
		return nil
	}
	notes := []diag.Note{{Label: "counterexample", Text: text}}
	if calls := p.callsOfInputs(o, found.args); calls != nil {
		notes = append(notes, diag.Note{Label: "where", Text: strings.Join(calls, ", ")})
	}
	return notes
}

// culprit returns the value that broke a type, with its name or else its role.
func culprit(o *types.Obligation, broken *eval.Error) string {
	role := "the value "
	switch {
	case broken.Type.Self.Name != "":
		role = ""
	case o.About == types.OfArguments || o.About == "" && o.Demand == types.DemandArgument:
		role = "the argument "
	case o.About == "" && o.Demand == types.DemandResult:
		role = "the result "
	}
	return role + equation(broken.Type, broken.Value)
}

// equation returns a value with the name that its type gives it, if any.
func equation(t *typed.Type, v eval.Value) string {
	if t.Self.Name == "" {
		return eval.Abridged(v)
	}
	return t.Self.Name + " = " + eval.Abridged(v)
}

// unconfirmed returns the notes on a failed proof that no run bears out: what the
// types leave open, what a run did, and what may supply the missing fact.
func (p *inquiry) unconfirmed(o *types.Obligation, found *counterexample) (notes []diag.Note) {
	note := func(label, text string) {
		if text != "" {
			notes = append(notes, diag.Note{Label: label, Text: text})
		}
	}
	if o.Demand == types.DemandDivisor {
		note("needs", p.newPrinter().formula(o.Goal))
	}
	if found != nil && (o.Demand < types.DemandHidden || o.Demand >= types.DemandDivisor) {
		allowed := append(slices.Clip(found.inputs), p.variables(o, found)...)
		if scalar := found.scalar(p.Theory, o.Value); scalar != "" && !o.Value.IsValue() && o.Demand != types.DemandDivisor && !found.shown[o.Value] {
			allowed = append(allowed, valueName(o)+" = "+scalar)
		}
		note("types allow", strings.Join(allowed, ", "))
		notes = append(notes, tested(found)...)
	}
	notes = append(notes, p.attempted.Stuck[o.Suspect()]...)
	note("hint", p.remedy(o))
	return notes
}

// tested returns the note on what came of runs, if there is anything to say.
func tested(found *counterexample) []diag.Note {
	note := diag.Note{Label: "tested"}
	switch passed, stuck := len(found.runs.passed), found.runs.astray; {
	case stuck != nil:
		note.Text, note.Span = cmp.Or(strings.Join(stuck.inputs, ", "), "a run")+" stops elsewhere: "+stuck.failure.Message, stuck.failure.Span
	case passed > 0 && len(found.inputs) == 0 && len(found.args) == 0 && found.args != nil:
		note.Text = "a run shows nothing wrong"
	case passed > 0:
		note.Text = "nothing goes wrong on " + english.Plural(passed, "small input", "")
	case found.failure == nil:
		return nil
	case found.failure.Reason == eval.Unbound:
		note.Label, note.Text = "not tested", "a run cannot evaluate `"+found.failure.Name+"`, which stands for whatever predicate a caller chooses"
	default:
		note.Label, note.Text = "not tested", found.failure.Message
	}
	return []diag.Note{note}
}

// variables returns the values of the variables and calls in the goal of o that
// are not shown yet.
func (p *inquiry) variables(o *types.Obligation, found *counterexample) []string {
	var shown []string
	for _, v := range logic.Vars(o.Goal) {
		s, scalar := p.Symbol(v), found.scalar(p.Theory, v)
		if scalar != "" && !found.shown[v] && (s.Name != "" || s.Call != nil) {
			found.shown[v] = true
			shown = append(shown, p.newPrinter().formula(v)+" = "+scalar)
		}
	}
	return shown
}
