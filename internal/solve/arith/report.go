package arith

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/flat"
	"yilsynth/internal/solve/render"
)

func (t *task) undecided(reason string) Outcome {
	return Outcome{Status: Undecided, Diagnostic: diag.Diagnostic{
		Class: diag.Undecided, Span: t.Hole.Span,
		Message: fmt.Sprintf("the solver could not decide the type of `%s`: %s", t.Func.Name, reason),
	}}
}

func (t *task) noOutput(r Result) diag.Diagnostic {
	var given []string
	strs := map[*logic.Term]*logic.Term{}
	for i, param := range t.Params {
		given = append(given, t.describe(param, t.Args[i].Map(r.Input.Eval), fmt.Sprintf("argument %d", i+1), strs))
	}
	return NoProgram(t.Func, t.source(r.Conflict), given, t.needs(r.Conflict))
}

// source says where some of the conjuncts come from.
func (t *task) source(conjuncts []int) string {
	switch own := func(i int) bool { return i < t.own }; {
	case all(conjuncts, own):
		return "the type"
	case slices.ContainsFunc(conjuncts, own):
		return "the type and the laws"
	}
	return "the laws"
}

// needs returns a note for each of some conjuncts. One that a law implies is quoted as the law has it.
func (t *task) needs(conjuncts []int) []diag.Note {
	notes := Needs(xslices.Map(conjuncts, func(i int) typed.Expr { return t.conjuncts[i].Source }))
	for k, i := range conjuncts {
		if notes[k].Span = t.conjuncts[i].Span; i >= t.own {
			notes[k].Text = strings.Join(strings.Fields(notes[k].Span.Text()), " ")
		}
	}
	return notes
}

// NoProgram says that no result meets the needs on the given arguments of f. The source says where those come from, as "the type" does.
func NoProgram(f *typed.Func, source string, given []string, needs []diag.Note) diag.Diagnostic {
	d := diag.Diagnostic{Class: diag.Refuted, Span: f.NameSpan, Message: fmt.Sprintf("no program can meet %s of `%s`", source, f.Name)}
	if len(given) > 0 {
		d.Message += ": for some input there is no result"
		d.Notes = []diag.Note{{Label: "input", Text: strings.Join(given, ", ")}}
	}
	d.Notes = append(d.Notes, needs...)
	return d
}

// Needs returns a note for each of some conjuncts of a result's type.
func Needs(conjuncts []typed.Expr) []diag.Note {
	var notes []diag.Note
	label := "needs"
	for _, e := range conjuncts {
		notes = append(notes, diag.Note{Label: label, Text: typed.String(e), Span: e.At()})
		label = "and"
	}
	return notes
}

// describe says "x = 1" of a parameter, or of each part of a tuple that has no name.
func (t *task) describe(param *typed.Type, v *flat.Value, unnamed string, strs map[*logic.Term]*logic.Term) string {
	name := param.Self.Name
	if name == "" && param.Sort.IsTuple() {
		var texts []string
		for i, part := range param.Args {
			texts = append(texts, t.describe(part, v.Fields[0][i], fmt.Sprintf("part %d of %s", i+1, unnamed), strs))
		}
		return strings.Join(texts, ", ")
	}
	return cmp.Or(name, unnamed) + " = " + syntax.ExprString(t.constant(v, strs))
}

// constant writes a value whose terms are constants. The strings that the file
// lacks are all alike to it, so they are named in turn, and strs remembers how.
func (t *task) constant(v *flat.Value, strs map[*logic.Term]*logic.Term) syntax.Expr {
	for k, fields := range v.Fields {
		if t.Is(v, k).IsTrue() {
			return syntax.NewConstruct(v.Sort.Data.Ctors[k].Name, xslices.Map(fields, func(field *flat.Value) syntax.Expr { return t.constant(field, strs) }))
		}
	}
	if v.Sort.Kind != typed.StringKind {
		return render.Literal(v.Term)
	}
	text, _ := t.Text(v.Term)
	if text != "" && !slices.Contains(t.program.Strings, text) || t.String(text) != v.Term {
		if strs[v.Term] == nil {
			strs[v.Term] = t.Spare(len(strs))
		}
		text, _ = t.Text(strs[v.Term])
	}
	return &syntax.StringLit{Value: text}
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}
