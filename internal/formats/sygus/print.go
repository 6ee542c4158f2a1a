package sygus

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/solve/grammar"
)

// A text is a list of texts, or else a word.
type text struct {
	word  string
	parts []text
}

func (t text) writeTo(out *strings.Builder) {
	if t.parts == nil {
		out.WriteString(t.word)
		return
	}
	for i, part := range t.parts {
		if i == 0 {
			out.WriteByte('(')
		} else {
			out.WriteByte(' ')
		}
		part.writeTo(out)
	}
	out.WriteByte(')')
}

// A printer writes the body of one function.
type printer struct {
	problem *Problem
	f       *function
	lets    int
	hidden  int // the index of a parameter that hides a name which the body needs, or -1
}

// printBody returns an answer as text. One that a grammar must derive is
// written in full, since no grammar derives a let. The problem is refused if a
// parameter hides a name that the answer needs, since a response must keep the
// parameters' names.
func (p *Problem) printBody(f *function, e *grammar.Expr) (string, diag.List) {
	var out strings.Builder
	w := &printer{problem: p, f: f, hidden: -1}
	if f.start == nil {
		grammar.Share(e, w).writeTo(&out)
	} else {
		w.inFull(e).writeTo(&out)
	}
	var refusal diag.List
	if w.hidden >= 0 {
		refusal.Add(diag.BadInput, f.places[w.hidden],
			fmt.Sprintf("this parameter hides the built-in `%s`, which the answer for `%s` needs", f.names[w.hidden], f.Name),
			diag.Note{Label: "hint", Text: "give the parameter another name"})
	}
	return out.String(), refusal
}

// needs notes that the body uses a name, and not for a parameter.
func (w *printer) needs(name string) {
	if w.hidden < 0 {
		w.hidden = slices.Index(w.f.names, name)
	}
}

func (w *printer) inFull(e *grammar.Expr) text {
	args := xslices.Map(e.Args, w.inFull)
	return w.Apply(e, args)
}

func (w *printer) Apply(e *grammar.Expr, args []text) text {
	if e.Leaf != nil {
		if e.Leaf.IsValue() && e.Name == e.Leaf.String() {
			// A literal is `true`, `false`, a numeral, or `-` applied to one.
			if e.Leaf.Sort == logic.Bool {
				w.needs(e.Name)
			} else if e.Leaf.Int.Sign() < 0 {
				w.needs("-")
			}
		}
		return text{word: e.Name}
	}
	name := e.Name
	w.needs(name)
	if d := w.problem.globals[name]; d != nil {
		name = d.spelling
	}
	parts := []text{{word: name}}
	associative := w.f.start == nil && (name == "+" || name == "and" || name == "or")
	for _, arg := range args {
		if associative && arg.parts != nil && arg.parts[0].word == name {
			parts = append(parts, arg.parts[1:]...)
		} else {
			parts = append(parts, arg)
		}
	}
	return text{parts: parts}
}

func (w *printer) Name(*grammar.Expr) text {
	for {
		w.lets++
		if name := "t" + strconv.Itoa(w.lets); !slices.Contains(w.f.names, name) && w.problem.globals[name] == nil {
			return text{word: name}
		}
	}
}

func (w *printer) Let(name, value, body text) text {
	binding := text{parts: []text{name, value}}
	return text{parts: []text{{word: "let"}, {parts: []text{binding}}, body}}
}

// definition returns the command that defines f by a body.
func (f *function) definition(body string) string {
	params := make([]string, len(f.params))
	for i, x := range f.params {
		params[i] = "(" + x.Func.Name + " " + x.Sort.String() + ")"
	}
	return "(define-fun " + f.Name + " (" + strings.Join(params, " ") + ") " + f.Result.String() + " " + body + ")"
}
