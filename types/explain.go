package types

import (
	"slices"
	"strings"

	"yilsynth/internal/diag"
	"yilsynth/internal/logic"
	"yilsynth/internal/syntax"
	"yilsynth/internal/typed"
)

// maxFailures bounds the failures that are explained for one declaration.
const maxFailures = 10

// complaint says what is wrong if the obligation fails.
func (b blame) complaint() string {
	switch b.demand {
	case demandDivisor:
		return "this divisor can be zero"
	case demandUnreachable:
		return "this `unreachable` can be reached"
	case demandCoverage:
		return "this `match` has no case for `" + b.subject + "`"
	}
	value, typ := b.parties()
	return value + " can break " + typ
}

// claim says what is so if the obligation holds.
func (b blame) claim() string {
	switch b.demand {
	case demandDivisor:
		return "this divisor is never zero"
	case demandUnreachable:
		return "this `unreachable` is never reached"
	case demandCoverage:
		return "this is never `" + b.subject + "`"
	}
	value, typ := b.parties()
	return value + " meets " + typ
}

func (b blame) parties() (value, typ string) {
	typ = "the type that is expected of it"
	if b.subject != "" {
		typ = "the type of `" + b.subject + "`"
	}
	switch b.demand {
	case demandResult:
		return "this result", typ
	case demandArgument:
		return "this argument", typ
	case demandField:
		return "this field", typ
	case demandAnswer:
		return "this value", "the plain type that `shift` and `reset` need"
	}
	return "this value", typ
}

// explainFailures reports the first obligation that fails at each place.
func (p *prover) explainFailures() {
	told := map[diag.Span]bool{}
	count := map[*owner]int{}
	for _, o := range p.obligations {
		if !o.failed || told[o.span] || count[o.owner] == maxFailures {
			continue
		}
		told[o.span] = true
		count[o.owner]++
		if p.brokenDeclarations && p.distrusts {
			o.refuted = true // only because a measure is, which has been said
			continue
		}
		p.explain(o)
	}
}

func (p *prover) explain(o *obligation) {
	notes := p.needs(o)
	var found *counterexample
	if p.opts.Values && o.gaveUp == "" {
		found = p.counterexample(o)
	}
	why := diag.Note{Label: "why"}
	switch {
	case found != nil && found.replay == wrong:
	case o.gaveUp != "":
		why.Text = o.gaveUp
	case p.doubt != "":
		why.Text = p.doubt
	case o.owner.control.Source != nil:
		why.Text, why.Span = "a `shift` can skip or repeat what follows it, so nothing is known of what it or its `reset` yields", o.owner.control
	}
	if why.Text != "" {
		p.add(diag.Undecided, o.span, "undecided: cannot prove that "+o.claim(), append(notes, why)...)
		return
	}
	o.refuted = true
	failure := Failure{Func: o.owner.fn, Span: o.span}
	if found != nil {
		failure.Args = found.args
		notes = append(notes, p.describe(o, found)...)
	}
	if failure.Func != nil {
		p.report.Failures = append(p.report.Failures, failure)
	}
	p.add(diag.Refuted, o.span, o.complaint(), notes...)
}

// needs returns the note that shows the conjunct that fails, if there is one.
func (p *prover) needs(o *obligation) []diag.Note {
	switch {
	case o.clause != nil && o.clause.formula.At().Source != nil && !isApply(o.clause.formula):
		return []diag.Note{{Label: "needs", Text: conjunctText(o), Span: o.clause.formula.At()}}
	case o.demand < demandDivisor:
		return []diag.Note{{Label: "needs", Text: p.newPrinter().formula(o.goal)}}
	}
	return nil
}

func isApply(e typed.Expr) bool {
	_, ok := e.(*typed.Apply)
	return ok
}

// conjunctText returns the clause of o as the user wrote it.
func conjunctText(o *obligation) string {
	if eq, ok := o.clause.formula.(*typed.Prim); ok && eq.Op == syntax.Eq {
		if ref, ok := eq.Args[0].(*typed.VarRef); ok && ref.Var.Name == "" {
			term := sourceText(eq.Args[1])
			if inner, ok := eq.Args[1].(*typed.Prim); ok && inner.Op <= syntax.In {
				term = "(" + term + ")"
			}
			return valueName(o) + " = " + term
		}
	}
	return sourceText(o.clause.formula)
}

// valueName returns what to call the value that o is about.
func valueName(o *obligation) string {
	switch {
	case o.clause != nil && o.clause.of.Self.Name != "":
		return o.clause.of.Self.Name
	case o.demand == demandResult:
		return "result"
	}
	return "it"
}

func sourceText(e typed.Expr) string { return syntax.ExprString(typed.Syntax(e)) }

func oneLine(span diag.Span) string { return strings.Join(strings.Fields(span.Text()), " ") }

// describe returns the notes that tell of a counterexample.
func (p *prover) describe(o *obligation, found *counterexample) []diag.Note {
	text := strings.Join(slices.Concat(found.inputs, p.localValues(o, found)), ", ")
	outcome := ""
	switch scalar := found.scalar(p.theory, o.value); {
	case found.replay == wrong && found.result != nil:
		outcome = "gives " + resultName(o.owner.fn, len(found.args)) + found.result.String()
	case found.replay != right && scalar != "" && !o.value.IsValue() && o.demand != demandDivisor && !found.shown[o.value]:
		outcome = "allows " + valueName(o) + " = " + scalar
	}
	switch {
	case text == "" && outcome == "":
	case text == "":
		text = "it " + outcome
	case outcome != "":
		text += " " + outcome
	}
	var notes []diag.Note
	if text != "" {
		notes = append(notes, diag.Note{Label: "counterexample", Text: text})
	}
	if found.replay == right {
		notes = append(notes, p.tooWeak(o, found)...)
	}
	return notes
}

func resultName(f *typed.Func, args int) string {
	t := f.Result
	for range args - len(f.Params) {
		t = t.Args[1]
	}
	if t.Self.Name == "" {
		return ""
	}
	return t.Self.Name + " = "
}

// localValues returns the values of the named variables in the goal of o that are
// not inputs.
func (p *prover) localValues(o *obligation, found *counterexample) []string {
	var shown []string
	for _, v := range logic.Vars(o.goal) {
		if s, scalar := p.symbol(v), found.scalar(p.theory, v); s.name != "" && scalar != "" && !found.shown[v] {
			found.shown[v] = true
			shown = append(shown, s.name+" = "+scalar)
		}
	}
	return shown
}

// tooWeak explains a failure that a run does not bear out.
func (p *prover) tooWeak(o *obligation, found *counterexample) []diag.Note {
	var callees, allowed []string
	for _, step := range o.at.since(nil) {
		if name := "`" + step.callee + "`"; step.callee != "" && !slices.Contains(callees, name) {
			callees = append(callees, name)
		}
	}
	for _, v := range logic.Vars(o.goal) {
		if s, scalar := p.symbol(v), found.scalar(p.theory, v); s.call.Source != nil && scalar != "" {
			allowed = append(allowed, oneLine(s.call)+" = "+scalar)
		}
	}
	text := "the program is right on these values, so "
	if len(callees) == 0 {
		text += "some type is too weak to show it"
	} else {
		text += "the type of " + strings.Join(callees, " or ") + " is too weak: a call is known only by its type"
	}
	notes := []diag.Note{{Label: "note", Text: text}}
	if len(allowed) > 0 {
		notes = append(notes, diag.Note{Label: "the types allow", Text: strings.Join(allowed, ", ")})
	}
	return notes
}
