package types

import (
	"errors"
	"slices"

	"yilsynth/internal/diag"
	"yilsynth/internal/eval"
	"yilsynth/internal/typed"
)

// Limits on the calls that one example may make.
const (
	exampleSteps = 100_000_000
	loopingSteps = 2_000_000 // if it reaches a function that may not terminate
)

// checkExamples checks and runs the examples. One that fails counts against
// every function that it reaches.
func (c *checker) checkExamples() {
	for _, example := range c.program.Examples {
		reached := reachable(example.Calls)
		if c.opts.Funcs != nil && !slices.ContainsFunc(reached, c.stillInQuestion) {
			continue
		}
		before := len(c.report.Diagnostics)
		u := c.newUnit()
		u.owner = u.newOwner("example", example.Span, nil)
		u.synth(example.Expr, scope{})
		u.defineUnused()
		if u.conclude() {
			steps := int64(exampleSteps)
			if slices.ContainsFunc(reached, func(f *typed.Func) bool { return c.halts[f] > halts }) {
				steps = loopingSteps
			}
			c.run(example, steps)
		} else if c.stopped() {
			c.withdraw(reached, true)
		}
		for _, d := range c.report.Diagnostics[before:] {
			if d.Class.IsError() {
				c.withdraw(reached, d.Class == diag.Undecided)
			}
		}
	}
}

// stillInQuestion reports whether f was asked about, and has passed so far.
func (c *checker) stillInQuestion(f *typed.Func) bool {
	verdict := c.report.Funcs[f]
	return verdict.Proved && verdict.Terminates
}

func (c *checker) withdraw(funcs []*typed.Func, undecided bool) {
	for _, f := range funcs {
		if verdict := c.report.Funcs[f]; verdict.Proved && f.Origin != typed.Prelude {
			verdict.Proved, verdict.Undecided = false, undecided
			c.report.Funcs[f] = verdict
		}
	}
}

func (c *checker) run(example *typed.Example, steps int64) {
	machine, span := c.interpreter(steps), example.Expr.At()
	result, err := machine.Eval(c.ctx, example.Expr)
	var failure *eval.Error
	switch errors.As(err, &failure); {
	case err == nil:
		if result != eval.Bool(true) {
			c.add(diag.Refuted, span, "this example is false", c.sides(example.Expr)...)
		}
	case failure == nil:
		c.add(diag.Undecided, span, "undecided: this example was stopped", diag.Note{Label: "why", Text: err.Error()})
	case failure.Reason == eval.Unfinished:
		// It reaches a hole, which may yet be filled so that it holds.
	case failure.Reason == eval.Extern:
		c.add(diag.Warning, span, "this example cannot be run", whyNote(failure))
	case failure.Stuck():
		c.add(diag.Refuted, span, "this example gets stuck", whyNote(failure))
	default:
		c.add(diag.Undecided, span, "undecided: this example did not finish", whyNote(failure))
	}
}

func whyNote(failure *eval.Error) diag.Note {
	return diag.Note{Label: "why", Text: failure.Message, Span: failure.Span}
}

// sides shows the values that a false comparison compares.
func (c *checker) sides(e typed.Expr) []diag.Note {
	comparison, ok := e.(*typed.Prim)
	if !ok || !comparison.Op.IsComparison() || !c.opts.Values {
		return nil
	}
	var notes []diag.Note
	for _, side := range comparison.Args {
		if v, err := c.machine.Eval(c.ctx, side); err == nil && v.String() != sourceText(side) {
			notes = append(notes, diag.Note{Label: "found", Text: sourceText(side) + " = " + v.String()})
		}
	}
	return notes
}
