package diag

import (
	"fmt"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// This file is what every reader needs to know about characters as people
// type and paste them.

// IsSpace reports whether r separates tokens. That includes the no-break and
// the ideographic space, and the byte-order mark left by joining two files.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }

// IsNameStart reports whether a name may start with r.
func IsNameStart(r rune) bool { return r == '_' || unicode.IsLetter(r) && r != 'λ' }

// IsNamePart reports whether a name may go on with r.
func IsNamePart(r rune) bool {
	return IsNameStart(r) || r == '\'' || unicode.IsNumber(r) && !isSuperscript(r) || unicode.IsMark(r)
}

// isSuperscript keeps x² from being taken for a name, as x₂ is.
func isSuperscript(r rune) bool {
	return r == '¹' || r == '²' || r == '³' || '⁰' <= r && r <= '⁹'
}

// Normal returns a name in Unicode normal form C, so that composed and
// decomposed accents spell the same name.
func Normal(name string) string { return norm.NFC.String(name) }

// PaperSign returns Yil's spelling of a sign pasted from a paper, such as "<="
// for '≤' and "true" for '⊤', or "" if r is not one.
func PaperSign(r rune) string {
	switch r {
	case '≤', '⩽', '≦', '⊆':
		return "<="
	case '≥', '⩾', '≧':
		return ">="
	case '≠':
		return "!="
	case '∧':
		return "&&"
	case '∨':
		return "||"
	case '¬':
		return "!"
	case '⇒', '⟹':
		return "=>"
	case '→', '⟶':
		return "->"
	case '∈':
		return "in"
	case '−':
		return "-"
	case '∪':
		return "+"
	case '×', '∩':
		return "*"
	case '⊤':
		return "true"
	case '⊥':
		return "false"
	case 'λ':
		return `\`
	}
	return ""
}

// Stray returns the message for a character that starts no token.
func Stray(r rune) string {
	narrow := width.LookupRune(r).Narrow()
	switch {
	case IsEscapedByte(r):
		return fmt.Sprintf("the byte 0x%02X is not UTF-8: the file seems to be in a legacy code page; save it as UTF-8", r-escapeBase)
	case r == unicode.ReplacementChar:
		return "a character was lost here when the file was converted (U+FFFD); type it again"
	case narrow > ' ' && narrow <= '~':
		return fmt.Sprintf("`%c` is a full-width character; write `%c`", r, narrow)
	case r != '-' && unicode.Is(unicode.Dash, r):
		return fmt.Sprintf("`%c` is a typographic dash (%U); write `-`", r, r)
	case r == '‘' || r == '’' || r == '′':
		return fmt.Sprintf("`%c` is a typographic quote (%U); write `'`", r, r)
	case r == '“' || r == '”':
		return fmt.Sprintf("`%c` is a typographic quote (%U); write `\"`", r, r)
	case !unicode.IsGraphic(r) || unicode.IsMark(r):
		return fmt.Sprintf("there is an invisible character here (%U); delete it", r)
	case r > unicode.MaxASCII:
		return fmt.Sprintf("unexpected character `%c` (%U)", r, r)
	}
	return fmt.Sprintf("unexpected character `%c`", r)
}

// Width returns the number of terminal columns that text takes.
func Width(text string) int {
	n := 0
	for _, r := range text {
		if r <= unicode.MaxASCII {
			n++
		} else if kind := width.LookupRune(r).Kind(); !unicode.IsMark(r) {
			n++
			if kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
				n++
			}
		}
	}
	return n
}
