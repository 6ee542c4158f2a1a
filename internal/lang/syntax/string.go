package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"yilsynth/internal/lang/diag"
)

// scanString takes a string up to the quote that no backslash escapes.
func scanString(s string) (t token, length int) {
	for length = 1; length < len(s) && s[length] != '\n'; length++ {
		switch {
		case s[length] == '"':
			return token{kind: tString}, length + 1
		case strings.HasPrefix(s[length:], `\"`), strings.HasPrefix(s[length:], `\\`):
			length++
		}
	}
	return token{kind: tIllegal}, length
}

// InString reports whether an offset lies between the quotes of a string, or in
// one that is not closed.
func InString(src *diag.Source, offset int) bool {
	t := scan(src.Text, 0)
	for t.kind != tEOF && t.end < offset {
		t = scan(src.Text, t.end)
	}
	return t.start < offset && src.Text[t.start] == '"' && (offset < t.end || t.kind == tIllegal)
}

// stringLit takes a string, and resolves its escapes.
func (p *parser) stringLit() *StringLit {
	t := p.next()
	var value strings.Builder
	for at := t.start + 1; at < t.end-1; {
		rest := p.src.Text[at : t.end-1]
		r, size := utf8.DecodeRuneInString(rest)
		if diag.IsEscapedByte(r) {
			p.fail(p.span(token{start: at, end: at + size}), diag.Stray(r))
		}
		if r == '\\' {
			var ok bool
			if r, size, ok = unescape(rest); !ok {
				p.fail(p.span(token{start: at, end: at + size}), quote(rest[:size])+" is not an escape",
					hint(`a string may hold \n, \t, \r, \", \\ and a code point such as \u00e9 or \u{1f600}`))
			}
		}
		value.WriteRune(r)
		at += size
	}
	return &StringLit{p.span(t), value.String()}
}

// unescape reads the escape that s starts with. Go's are taken, except for
// those of bytes that are no character; and so are \', \0 and \u{…}.
func unescape(s string) (r rune, size int, ok bool) {
	if digits, braced := strings.CutPrefix(s, `\u{`); braced {
		digits, _, closed := strings.Cut(digits, "}")
		n, err := strconv.ParseUint(digits, 16, 31)
		if !closed {
			return 0, len(`\u{`), false
		}
		return rune(n), len(`\u{}`) + len(digits), err == nil && utf8.ValidRune(rune(n))
	}
	r, multibyte, tail, err := strconv.UnquoteChar(s, '"')
	if err == nil {
		return r, len(s) - len(tail), multibyte || r < utf8.RuneSelf
	}
	r, size = utf8.DecodeRuneInString(s[1:])
	if r == '0' {
		return 0, 1 + size, true
	}
	return r, 1 + size, r == '\''
}

// Quote returns a string as a literal. What a terminal or an editor would not show is escaped.
func Quote(s string) string { return strconv.Quote(s) }
