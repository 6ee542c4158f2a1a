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
		if p.brokenDeclarations && p.distrusts && len(p.measured) == 0 {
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
	note := diag.Note{Label: "needs"}
	switch {
	case o.clause != nil && o.clause.formula.At().Source != nil && !isApply(o.clause.formula):
		note.Text, note.Span = conjunctText(o), o.clause.formula.At()
	case o.demand < demandDivisor:
		note.Text = p.newPrinter().formula(o.goal)
	default:
		return nil
	}
	if o.about != "" {
		note.Text += ", of " + o.about
	}
	return []diag.Note{note}
}

func isApply(e typed.Expr) bool {
	_, ok := e.(*typed.Apply)
	return ok
}

// conjunctText returns the clause of o as the user wrote it.
func conjunctText(o *obligation) string {
	exact := exactTerm(o.clause)
	if exact == nil {
		return sourceText(o.clause.formula)
	}
	return syntax.ExprString(&syntax.Binary{Op: syntax.Eq, X: word(valueName(o)), Y: typed.Syntax(exact)})
}

// exactTerm returns t if c comes from a type such as `(int | t)`, or else nil.
func exactTerm(c *clause) typed.Expr {
	if eq, ok := c.formula.(*typed.Prim); ok && eq.Op == syntax.Eq {
		if ref, ok := eq.Args[0].(*typed.VarRef); ok && ref.Var == c.of.Self && ref.Var.Name == "" {
			return eq.Args[1]
		}
	}
	return nil
}

// valueName returns what to call the value that o is about.
func valueName(o *obligation) string {
	switch {
	case o.clause != nil && o.clause.of.Self.Name != "":
		return o.clause.of.Self.Name
	case o.demand == demandResult && o.about == "" && o.clause != nil && exactTerm(o.clause) != nil:
		return "result"
	}
	return "v"
}

func sourceText(e typed.Expr) string { return syntax.ExprString(typed.Syntax(e)) }

// describe returns the notes that tell of a counterexample.
func (p *prover) describe(o *obligation, found *counterexample) []diag.Note {
	text := strings.Join(found.inputs, ", ")
	join := func(link, more string) {
		if text != "" && more != "" {
			text += link
		}
		text += more
	}
	if found.result != nil {
		if text == "" {
			text = "it"
		}
		join(" gives ", resultName(o.owner.fn)+found.result.String())
	} else if found.replay != right && found.model != nil {
		join(", ", strings.Join(p.variables(o, found, false), ", "))
		if scalar := found.scalar(p.theory, o.value); scalar != "" && !o.value.IsValue() && o.demand != demandDivisor && !found.shown[o.value] {
			join(" allows ", valueName(o)+" = "+scalar)
		}
	}
	var notes []diag.Note
	if text != "" {
		notes = append(notes, diag.Note{Label: "counterexample", Text: text})
	}
	if found.abstract {
		notes = append(notes, diag.Note{Label: "note", Text: "no small input was found; if no large one breaks it either, " +
			"the proof takes induction, and the fact that it lacks must be in a result type"})
	}
	if found.replay == right {
		notes = append(notes, diag.Note{Label: "note", Text: tooWeak(o)})
		if allowed := p.variables(o, found, true); len(allowed) > 0 {
			notes = append(notes, diag.Note{Label: "types allow", Text: strings.Join(allowed, ", ")})
		}
	}
	return notes
}

func resultName(f *typed.Func) string {
	if name := finalResult(f).Self.Name; name != "" {
		return name + " = "
	}
	return ""
}

// variables returns the values of the variables in the goal of o that are not
// shown yet, and with calls set those of its calls too.
func (p *prover) variables(o *obligation, found *counterexample, calls bool) []string {
	var shown []string
	for _, v := range logic.Vars(o.goal) {
		s, scalar := p.symbol(v), found.scalar(p.theory, v)
		if scalar != "" && !found.shown[v] && (s.name != "" || calls && s.call != nil) {
			found.shown[v] = true
			shown = append(shown, p.newPrinter().formula(v)+" = "+scalar)
		}
	}
	return shown
}

// tooWeak explains a failure that a run does not bear out.
func tooWeak(o *obligation) string {
	var callees []string
	for _, step := range o.at.since(nil) {
		if name := "`" + step.callee + "`"; step.callee != "" && !slices.Contains(callees, name) {
			callees = append(callees, name)
		}
	}
	const right = "the program is right on these values, so "
	if len(callees) == 0 {
		return right + "some type is too weak to show it"
	}
	return right + "the type of " + strings.Join(callees, " or ") + " is too weak: a call is known only by its type"
}
