package synquid

import (
	"context"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"yilsynth/internal/base/halt"
	"yilsynth/internal/lang/diag"
)

// A kind is a class of tokens.
type kind int

const (
	endOfDecl kind = iota
	lowerName      // a variable, a function, a measure or a type variable
	upperName      // a type or a constructor
	number
	fixed   // a keyword or a sign
	invalid // its text is the reason
)

// A token is a word or a sign, with what the layout rules ask about it.
type token struct {
	diag.Span
	kind   kind
	text   string // a sign in ASCII, a name in normal form C
	column int    // from 1; a tab goes to the next multiple of tabWidth
	first  bool   // no token stands before it on its line
}

const tabWidth = 8

// signs is ordered so that no sign comes after a prefix of itself.
var signs = [...]string{
	"<==>", "==>", "->", "::", "==", "!=", "<=", ">=", "&&", "||", "??",
	"(", ")", "[", "]", "{", "}", "<", ">", ",", ".", ":", "=", "|", "\\", "+", "-", "*", "!",
}

// paperSign returns Synquid's spelling of a sign pasted from a paper, or "".
func paperSign(r rune) string {
	switch r {
	case '⇔', '⟺':
		return "<==>"
	case '∷':
		return "::"
	case '⊤':
		return "True"
	case '⊥':
		return "False"
	}
	if sign := diag.PaperSign(r); sign != "=>" {
		return sign
	}
	return "==>"
}

func isKeyword(word string) bool {
	switch word {
	case "Bool", "False", "Int", "Set", "True", "else", "error", "if", "in", "let", "match", "then", "where", "with":
		return true
	}
	return isDeclKeyword(word)
}

func isDeclKeyword(word string) bool {
	switch word {
	case "data", "inline", "measure", "mutual", "predicate", "qualifier", "termination", "type":
		return true
	}
	return false
}

// advance returns the column that follows text when it starts at column.
func advance(column int, text string) int {
	for _, r := range text {
		switch {
		case r == '\n':
			column = 1
		case r == '\t':
			column += tabWidth - (column-1)%tabWidth
		case !unicode.In(r, unicode.Mn, unicode.Cf):
			column++
		}
	}
	return column
}

// scan splits a source into tokens and comments.
func scan(ctx context.Context, src *diag.Source) (tokens []token, comments []diag.Span) {
	column, first := 1, true
	for offset := 0; offset < len(src.Text); {
		halt.Poll(ctx)
		rest := src.Text[offset:]
		length := prefixLength(rest, diag.IsSpace)
		if length == 0 {
			if length = commentLength(rest); length > 0 {
				comments = append(comments, diag.Span{Source: src, Start: offset, End: offset + length})
			}
		}
		if length > 0 {
			first = first || strings.Contains(rest[:length], "\n")
		} else {
			t := token{column: column, first: first}
			t.kind, t.text, length = nextToken(rest)
			t.Span = diag.Span{Source: src, Start: offset, End: offset + length}
			tokens = append(tokens, t)
			if strings.HasPrefix(rest, "{-") {
				break // the rest of the file is the unclosed comment
			}
			first = false
		}
		column = advance(column, rest[:length])
		offset += length
	}
	return tokens, comments
}

// prefixLength returns how many bytes at the start of text hold runes that pass the test.
func prefixLength(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}

// commentLength returns the length of the whole comment that text starts with, or 0.
func commentLength(text string) int {
	if strings.HasPrefix(text, "--") {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	if body, ok := strings.CutPrefix(text, "{-"); ok {
		if end := strings.Index(body, "-}"); end >= 0 {
			return len("{-") + end + len("-}")
		}
	}
	return 0
}

// nextToken reads the token that text starts with.
func nextToken(text string) (k kind, spelling string, length int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case diag.IsNameStart(r):
		length = prefixLength(text, diag.IsNamePart)
		word := diag.Normal(text[:length])
		switch {
		case isKeyword(word):
			return fixed, word, length
		case unicode.IsUpper(r):
			return upperName, word, length
		}
		return lowerName, word, length
	case '0' <= r && r <= '9':
		length = prefixLength(text, diag.IsNamePart)
		return number, text[:length], length
	case strings.HasPrefix(text, "{-"):
		return invalid, "this comment is never closed: `-}` is missing", len("{-")
	case strings.HasPrefix(text, "−>"):
		return fixed, "->", len("−>")
	case paperSign(r) != "":
		return fixed, paperSign(r), size
	}
	for _, sign := range signs {
		if strings.HasPrefix(text, sign) {
			return fixed, sign, len(sign)
		}
	}
	return invalid, strayReason(text), size
}

// strayReason says why the character that text starts with is not Synquid.
func strayReason(text string) string {
	r, _ := utf8.DecodeRuneInString(text)
	switch {
	case r == '?':
		return "a hole is written `??` in a .sq file"
	case strings.HasPrefix(text, "//"), strings.HasPrefix(text, "/*"):
		return "a comment is written `-- …` or `{- … -}` in a .sq file"
	case strings.HasPrefix(text, "/="):
		return "\"not equal\" is written `!=`"
	case r == '"':
		return "Synquid's language has no strings; Yil has"
	case r == '∀', r == '∃':
		return "Synquid's language has no quantifiers; Yil has"
	case r == '/', r == '%':
		return fmt.Sprintf("Synquid's language has no `%c`; Yil has", r)
	}
	return diag.Stray(r)
}
