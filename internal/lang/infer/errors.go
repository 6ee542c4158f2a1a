package infer

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A report is an error that notes can still be added to. It is nil if the
// place already had an error.
type report diag.Diagnostic

// errorf reports an error and fails the current unit. A place gets only one
// error, however often an alias makes us read it.
func (c *inferrer) errorf(span diag.Span, format string, args ...any) *report {
	c.unit.failed = true
	if c.reported[span] {
		return nil
	}
	c.reported[span] = true
	c.errors = append(c.errors, diag.Diagnostic{Class: diag.BadInput, Span: span, Message: fmt.Sprintf(format, args...)})
	return (*report)(&c.errors[len(c.errors)-1])
}

func (r *report) note(label, text string, span diag.Span) *report {
	if r != nil {
		r.Notes = append(r.Notes, diag.Note{Label: label, Text: text, Span: span})
	}
	return r
}

func (r *report) hint(text string) *report { return r.note("hint", text, diag.Span{}) }

// maxErrors bounds the report, and the time that it takes to print.
const maxErrors = 1000

// sortedErrors returns the first errors, file by file and in source order.
func (c *inferrer) sortedErrors() diag.List {
	c.errors.Sort()
	if len(c.errors) > maxErrors {
		c.errors = append(c.errors[:maxErrors], diag.Diagnostic{
			Class: diag.BadInput, Span: c.errors[maxErrors].Span, Message: "too many errors; the rest are not shown",
		})
	}
	return c.errors
}

// An expect is the sort that a place needs, and the reason, for messages.
type expect struct {
	sort *typed.Sort
	why  string    // may be empty
	name string    // fills the %s in why, if it has one
	span diag.Span // the place that the reason speaks of
}

// require makes the sort that was found at span the one that is wanted.
func (c *inferrer) require(span diag.Span, found *typed.Sort, want expect) bool {
	halt.Poll(c.ctx)
	found = c.openAnswers(found)
	outcome := c.unify(found, want.sort)
	if outcome == unified {
		return true
	}
	if outcome == tooLarge {
		c.tooLarge(span)
		return false
	}
	names := map[*typed.TypeVar]*typed.Sort{}
	wanted, got := c.show(want.sort, names), c.show(found, names)
	var r *report
	switch outcome {
	case shifts:
		r = c.errorf(span, "expected a function that never shifts, found one that may").
			hint("a function in a declared field of a datatype may not shift, nor one that a measure is given")
	case answersDiffer:
		r = c.errorf(span, "the answer types do not fit: expected `%s`, found `%s`", c.showAnswers(want.sort, names), c.showAnswers(found, names))
	default:
		r = c.errorf(span, "expected `%s`, found `%s`", wanted, got)
	}
	if want.name != "" {
		r.note("because", fmt.Sprintf(want.why, want.name), want.span)
	} else if want.why != "" {
		r.note("because", want.why, want.span)
	}
	c.explain(r, outcome, c.find(found), c.find(want.sort), wanted == got)
	return false
}

// explain adds what a newcomer may not see in two sorts that differ.
func (c *inferrer) explain(r *report, outcome outcome, found, want *typed.Sort, lookAlike bool) {
	a, b := c.pending.clash[0], c.pending.clash[1]
	switch {
	case outcome == infinite:
		r.hint("no type can contain itself")
	case outcome == escapes:
		r.hint("a type variable of a local function cannot be the type of something outside it")
	case outcome != differ:
	case a.Kind == typed.DataKind && b.Kind == typed.DataKind && a.Data.Name == b.Data.Name && !a.IsTuple():
		r.note("note", fmt.Sprintf("there are two types named `%s`: this one", a.Data.Name), a.Data.NameSpan).
			note("note", "and this one", b.Data.NameSpan)
	case lookAlike:
		r.hint("these type variables belong to different functions; give each function all its types")
	case found.Kind == typed.FuncKind && want.Kind != typed.FuncKind:
		r.hint("this is a function; is an argument missing?")
	case a.Kind == typed.VarKind || b.Kind == typed.VarKind:
		if a.Kind != typed.VarKind {
			a = b
		}
		r.hint(fmt.Sprintf("`%s` stands for any type that the caller chooses", a.Var.Name))
	}
}

// maxShown bounds the parts of a sort that a message spells out.
const maxShown = 60

// show prints a sort. Unknown parts are named _a, _b and so on, as recorded in names.
func (c *inferrer) show(s *typed.Sort, names map[*typed.TypeVar]*typed.Sort) string {
	budget := maxShown
	var visible func(s *typed.Sort) *typed.Sort
	visible = func(s *typed.Sort) *typed.Sort {
		s = c.find(s)
		if budget--; budget < 0 {
			return typed.VarSort(&typed.TypeVar{Name: "…"})
		}
		if c.unsolved(s) != nil {
			if names[s.Var] == nil {
				names[s.Var] = typed.VarSort(&typed.TypeVar{Name: "_" + letterName(len(names))})
			}
			return names[s.Var]
		}
		shown := &typed.Sort{Kind: s.Kind, Var: s.Var, Data: s.Data}
		for _, arg := range s.Args {
			shown.Args = append(shown.Args, visible(arg))
		}
		return shown
	}
	return visible(s).String()
}

// showOne prints a sort that a message shows alone.
func (c *inferrer) showOne(s *typed.Sort) string { return c.show(s, map[*typed.TypeVar]*typed.Sort{}) }

// showAnswers prints a function's sort as σ / α -> τ / β.
func (c *inferrer) showAnswers(s *typed.Sort, names map[*typed.TypeVar]*typed.Sort) string {
	if s = c.find(s); s.Answer == nil {
		return c.show(s, names)
	}
	part := func(s *typed.Sort) string {
		if c.find(s).Kind == typed.FuncKind {
			return "(" + c.show(s, names) + ")"
		}
		return c.show(s, names)
	}
	return fmt.Sprintf("%s / %s -> %s / %s", part(s.Args[0]), part(s.Answer.Before), part(s.Args[1]), part(s.Answer.After))
}

// letterName returns the nth of a, b, …, z, a1, b1, ….
func letterName(n int) string {
	name := string(rune('a' + n%26))
	if n >= 26 {
		name += strconv.Itoa(n / 26)
	}
	return name
}

// These bound the errors that look for a near name, and the names that they read
// together, since each search reads every name in scope.
const (
	maxSuggestions = 50
	maxNamesRead   = 500_000
)

// unknownName reports a name that is neither in declared nor among others.
func (c *inferrer) unknownName(what string, name syntax.Name, declared map[string]*typed.Decl, others ...string) *report {
	halt.Poll(c.ctx)
	if c.at.scope.Partial {
		c.unit.failed = true
		return nil
	}
	if len(c.errors) < maxSuggestions && len(c.errors)*len(declared) < maxNamesRead {
		candidates := slices.AppendSeq(others, maps.Keys(declared))
		if near := diag.Suggest(name.Text, candidates); near != "" {
			return c.errorf(name.Span, "unknown %s `%s`; did you mean `%s`?", what, name.Text, near)
		}
	}
	return c.errorf(name.Span, "unknown %s `%s`", what, name.Text)
}

// count returns "no fields", "1 field" or "2 fields".
func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// wrongCount reports a use of name with the wrong number of somethings.
func (c *inferrer) wrongCount(span diag.Span, name string, takes int, noun string, given int) *report {
	return c.errorf(span, "`%s` takes %s, but is given %d", name, count(takes, noun), given)
}

// invalid stands in for an expression that has an error. It fits anywhere, so
// one mistake gives one message.
func (c *inferrer) invalid(span diag.Span) typed.Expr {
	c.unit.failed = true
	return &typed.Unreachable{Node: typed.Node{Span: span, Sort: c.fresh()}}
}

// lastReport returns the latest error if it is about span, and nil otherwise.
func (c *inferrer) lastReport(span diag.Span) *report {
	if n := len(c.errors); n > 0 && c.errors[n-1].Span == span {
		return (*report)(&c.errors[n-1])
	}
	return nil
}
