package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"yilsynth/internal/lang/diag"
)

// nextToken returns the first token at or after an offset that is no comment.
func nextToken(text string, offset int) token {
	t := scan(text, offset)
	for t.kind == tComment {
		t = scan(text, t.end)
	}
	return t
}

// scan returns the first token or comment at or after an offset. It has no
// state, so the parser looks ahead and backs up by offsets alone.
func scan(text string, offset int) token {
	start := offset + lengthWhile(text[offset:], diag.IsSpace)
	t, length := scanPrefix(text[start:])
	t.start, t.end = start, start+length
	return t
}

func scanPrefix(s string) (t token, length int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case s == "":
		return token{kind: tEOF}, 0
	case diag.IsNameStart(r):
		length = lengthWhile(s, diag.IsNamePart)
		if fixed, ok := fixedTokens[s[:length]]; ok {
			return fixed, length
		}
		if unicode.IsUpper(r) || unicode.IsTitle(r) {
			return token{kind: tCapital}, length
		}
		return token{kind: tName}, length
	case isDigit(r):
		return scanNumber(s)
	case r == '?':
		return token{kind: tHole}, holeLength(s)
	case r == '"':
		return scanString(s)
	case r == '∀' || r == '∃':
		return token{kind: tQuantifier}, size
	case strings.HasPrefix(s, "//"):
		return token{kind: tComment}, lengthWhile(s, func(r rune) bool { return r != '\n' })
	case strings.HasPrefix(s, "/*"):
		if i := strings.Index(s[2:], "*/"); i >= 0 {
			return token{kind: tComment}, i + len("/**/")
		}
		return token{kind: tIllegal}, len(s)
	case strings.HasPrefix(s, decomposedNe):
		return token{kind: tOp, op: Ne}, len(decomposedNe)
	case diag.PaperSign(r) != "":
		return fixedTokens[diag.PaperSign(r)], size
	}
	for length = min(2, len(s)); length > 0; length-- {
		if fixed, ok := fixedTokens[s[:length]]; ok {
			return fixed, length
		}
	}
	return token{kind: tIllegal}, size
}

// decomposedNe is what becomes of ≠ in a file whose accents are decomposed.
const decomposedNe = "=\u0338"

// scanNumber takes `1.5` and `2x` whole, so as to say what is wrong with them.
func scanNumber(s string) (t token, length int) {
	digits := lengthWhile(s, isDigit)
	length = digits
	if rest, ok := strings.CutPrefix(s[digits:], "."); ok && lengthWhile(rest, isDigit) > 0 {
		length++
	}
	length += lengthWhile(s[length:], diag.IsNamePart)
	if length > digits || digits > diag.MaxDigits {
		return token{kind: tIllegal}, length
	}
	return token{kind: tNumber}, length
}

func holeLength(s string) int {
	if strings.HasPrefix(s, "??") {
		return len("??")
	}
	if r, _ := utf8.DecodeRuneInString(s[1:]); diag.IsNameStart(r) {
		if name := s[1 : 1+lengthWhile(s[1:], diag.IsNamePart)]; !IsKeyword(name) {
			return 1 + len(name)
		}
	}
	return 1
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// lengthWhile returns the length of the longest prefix of s that is all ok.
func lengthWhile(s string, ok func(rune) bool) int {
	for i, r := range s {
		if !ok(r) {
			return i
		}
	}
	return len(s)
}

// illegal says what is wrong with the text of a tIllegal.
func illegal(text string) string {
	r, _ := utf8.DecodeRuneInString(text)
	digits := lengthWhile(text, isDigit)
	switch {
	case strings.HasPrefix(text, "/*"):
		return "this comment is never closed with `*/`"
	case r == '"':
		return "this string is not closed on its line"
	case digits > diag.MaxDigits:
		return fmt.Sprintf("this number is longer than the limit of %d digits", diag.MaxDigits)
	case digits > 0 && text[digits] == '.':
		return "there are no fractions: every number is an integer"
	case digits > 0:
		return quote(text) + " is not a number: use decimal digits only, and `*` to multiply"
	case r == '&':
		return "unexpected `&`; \"and\" is written `&&`"
	case r == ';':
		return "unexpected `;`: declarations need no separator, a `let` ends with `in`, and arms end with `,`"
	case r == '#':
		return "unexpected `#`; a comment starts with `//`"
	case r == '^':
		return "there is no `^`; multiply, or define a function or a measure for powers"
	case r == '\'':
		return "a string stands in double quotes, and there are no single characters"
	}
	return diag.Stray(r)
}

// quote puts source text in backquotes for a message, cut short if it is long.
func quote(text string) string {
	const longest = 60
	if cut := fmt.Sprintf("%.*s", longest, text); cut != text {
		text = cut + "..."
	}
	return "`" + text + "`"
}
