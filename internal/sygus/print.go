package sygus

import (
	"slices"
	"strconv"
	"strings"

	"yilsynth/internal/grammar"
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
}

// printBody returns an answer as text. One that a grammar must derive is
// written in full, since no grammar derives a let.
func (p *Problem) printBody(f *function, e *grammar.Expr) string {
	var out strings.Builder
	if w := (&printer{problem: p, f: f}); f.start == nil {
		grammar.Share(e, w).writeTo(&out)
	} else {
		w.inFull(e).writeTo(&out)
	}
	return out.String()
}

func (w *printer) inFull(e *grammar.Expr) text {
	args := make([]text, len(e.Args))
	for i, arg := range e.Args {
		args[i] = w.inFull(arg)
	}
	return w.Apply(e, args)
}

func (w *printer) Apply(e *grammar.Expr, args []text) text {
	if e.Leaf != nil {
		return text{word: e.Name}
	}
	name := e.Name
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
