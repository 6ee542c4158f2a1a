package sygus

import (
	"context"
	"fmt"
	"strings"
	"unicode/utf8"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
)

// An sexpr is an atom or a list.
type sexpr struct {
	diag.Span
	kind kind
	text string // of an atom; a symbol is without its bars, and in normal form
	list []*sexpr
}

type kind int

const (
	list kind = iota
	symbol
	numeral
	keyword // such as :named
	foreign // a literal of another logic; text names the logic
)

// A refusal is a fault in the input. It unwinds as a panic to catch.
type refusal struct{ diag.Diagnostic }

func refuse(span diag.Span, format string, args ...any) {
	panic(refusal{diag.Diagnostic{Class: diag.BadInput, Span: span, Message: fmt.Sprintf(format, args...)}})
}

// catch runs read, and returns its refusal if it has one.
func catch(read func()) (diagnostics diag.List) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			diagnostics = diag.List{r.Diagnostic}
		default:
			panic(r)
		}
	}()
	read()
	return nil
}

func (e *sexpr) is(name string) bool { return e.kind == symbol && e.text == name }

// head returns the symbol that a list starts with, or "".
func (e *sexpr) head() string {
	if len(e.list) == 0 || e.list[0].kind != symbol {
		return ""
	}
	return e.list[0].text
}

// spelling returns a symbol as it must be printed.
func (e *sexpr) spelling() string {
	if strings.HasPrefix(e.Text(), "|") {
		return e.Text()
	}
	return e.text
}

// atoms counts the atoms in e.
func (e *sexpr) atoms() int {
	if e.kind != list {
		return 1
	}
	n := 0
	for _, part := range e.list {
		n += part.atoms()
	}
	return n
}

// scan reads a whole source, without recursion.
func scan(ctx context.Context, src *diag.Source) []*sexpr {
	text, open := src.Text, []*sexpr{{}}
	span := func(start, end int) diag.Span { return diag.Span{Source: src, Start: start, End: end} }
	for i := 0; i < len(text); {
		halt.Poll(ctx)
		r, width := utf8.DecodeRuneInString(text[i:])
		inner, end := open[len(open)-1], i+width
		switch {
		case diag.IsSpace(r):
		case r == ';':
			end = len(text)
			if n := strings.IndexByte(text[i:], '\n'); n >= 0 {
				end = i + n
			}
		case r == '(':
			if len(open) > diag.MaxDepth {
				refuse(span(i, end), "this is nested more than %d levels deep", diag.MaxDepth)
			}
			e := &sexpr{Span: span(i, end)}
			inner.list, open = append(inner.list, e), append(open, e)
		case r == ')':
			if len(open) == 1 {
				refuse(span(i, end), "this `)` closes nothing")
			}
			inner.End, open = end, open[:len(open)-1]
		default:
			e := scanAtom(span(i, len(text)))
			inner.list, end = append(inner.list, e), e.End
		}
		i = end
	}
	if len(open) > 1 {
		refuse(open[1].Span, "this `(` is never closed")
	}
	return open[0].list
}

// scanAtom reads the atom at the start of rest.
func scanAtom(rest diag.Span) *sexpr {
	text := rest.Text()
	upTo := func(start, end int) diag.Span {
		return diag.Span{Source: rest.Source, Start: rest.Start + start, End: rest.Start + end}
	}
	if quote := text[0]; quote == '|' || quote == '"' {
		end := strings.IndexByte(text[1:], quote) + 2
		if end < 2 {
			refuse(upTo(0, 1), "this `%c` is never closed", quote)
		}
		if quote == '"' {
			return &sexpr{Span: upTo(0, end), kind: foreign, text: "strings"}
		}
		return &sexpr{Span: upTo(0, end), kind: symbol, text: diag.Normal(text[1 : end-1])}
	}
	end := strings.IndexFunc(text, func(r rune) bool { return diag.IsSpace(r) || strings.ContainsRune(`();|"`, r) })
	if end < 0 {
		end = len(text)
	}
	var word strings.Builder
	for i, r := range text[:end] {
		switch sign := paperSign(r); {
		case sign == "-" || sign != "" && utf8.RuneLen(r) == end:
			word.WriteString(sign)
		case diag.IsNamePart(r) || r == 'λ' || strings.ContainsRune("~!@$%^&*_-+=<>.?/:#", r):
			word.WriteRune(r)
		case sign != "":
			refuse(upTo(i, i+utf8.RuneLen(r)), "put spaces around `%c`", r)
		default:
			_, width := utf8.DecodeRuneInString(text[i:])
			refuse(upTo(i, i+width), "%s", diag.Stray(r))
		}
	}
	return classify(upTo(0, end), diag.Normal(word.String()))
}

// paperSign returns the SMT-LIB name of a sign pasted from a paper, or "".
func paperSign(r rune) string {
	sign := diag.PaperSign(r)
	if name, ok := map[string]string{"!=": "distinct", "&&": "and", "||": "or", "!": "not", "->": "=>"}[sign]; ok {
		return name
	}
	return sign
}

func classify(span diag.Span, word string) *sexpr {
	digits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	e := &sexpr{Span: span, kind: symbol, text: word}
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(word, "-"), ".")
	switch {
	case digits(word):
		if e.kind = numeral; len(word) > diag.MaxDigits {
			refuse(span, "this number has more than %d digits", diag.MaxDigits)
		}
	case word[0] == '-' && digits(word[1:]): // version 1
		return &sexpr{Span: span, list: []*sexpr{{Span: span, kind: symbol, text: "-"}, classify(span, word[1:])}}
	case digits(whole) && digits(fraction):
		e.kind, e.text = foreign, "reals"
	case word[0] == '#':
		e.kind, e.text = foreign, "bit-vectors"
	case word[0] == ':':
		e.kind = keyword
	}
	return e
}
