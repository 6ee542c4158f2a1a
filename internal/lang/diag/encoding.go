package diag

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A savedForm is what it takes to turn a source's text back into the bytes of
// its file. The zero value is plain UTF-8.
type savedForm struct {
	utf16   byteOrder // nil for UTF-8
	bom     bool
	legacy  bool     // the text holds escaped bytes
	lineEnd string   // the first line's, which new lines get too; "" if there is none
	oddEnds []oddEnd // the line ends that differ from it, in order
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// An oddEnd says how the "\n" at an offset of the text was saved.
type oddEnd struct {
	offset int
	text   string
}

const byteOrderMark = "\uFEFF"

// A byte b that is not UTF-8 stands in the text as the private-use character
// escapeBase+b. So a comment in a legacy code page survives any edit, even one
// that moves it, and nobody has to guess the code page.
const escapeBase = 0x10FF00

// IsEscapedByte reports whether r stands for a byte of a legacy code page.
func IsEscapedByte(r rune) bool { return r >= escapeBase+utf8.RuneSelf }

// Decode reads a file as people save it: UTF-8 or UTF-16, with or without a
// byte-order mark, with LF, CRLF or CR line ends. Bytes that are not UTF-8 are
// kept; they do no harm in a comment, and Stray explains them elsewhere. The
// source is never nil, but it is empty if there are diagnostics.
func Decode(name string, data []byte) (*Source, List) {
	refuse := func(message string) (*Source, List) {
		s := NewSource(name, "")
		return s, List{{Class: BadInput, Span: Span{Source: s}, Message: message}}
	}
	if len(data) > MaxFileSize {
		return refuse(fmt.Sprintf("this file is larger than the limit of %d MiB", MaxFileSize>>20))
	}
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return refuse("this file is saved as UTF-32; save it as UTF-8")
	}

	saved, text := savedForm{utf16: utf16Order(data)}, string(data)
	if saved.utf16 != nil {
		var ok bool
		if text, ok = decodeUTF16(data, saved.utf16); !ok {
			return refuse("this file starts like UTF-16 but is cut short, damaged or not text; save it as UTF-8")
		}
	} else if !utf8.ValidString(text) {
		saved.legacy, text = true, escapeBytes(text)
	}
	if strings.ContainsRune(text, 0) {
		return refuse("this is not a text file: it holds a NUL byte")
	}
	text, saved.bom = strings.CutPrefix(text, byteOrderMark)

	s := NewSource(name, saved.takeLineEnds(text))
	s.saved = saved
	return s, nil
}

// utf16Order returns the byte order of UTF-16 data, or nil for anything else.
// Without a mark it relies on the first character being ASCII.
func utf16Order(data []byte) byteOrder {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		return binary.LittleEndian
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		return binary.BigEndian
	}
	return nil
}

func decodeUTF16(data []byte, order byteOrder) (text string, ok bool) {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	runes := utf16.Decode(units)
	return string(runes), len(data)%2 == 0 && slices.Equal(utf16.Encode(runes), units)
}

func escapeBytes(raw string) string {
	var text strings.Builder
	for len(raw) > 0 {
		r, size := utf8.DecodeRuneInString(raw)
		if r == utf8.RuneError && size == 1 || IsEscapedByte(r) {
			r, size = escapeBase+rune(raw[0]), 1
		}
		text.WriteRune(r)
		raw = raw[size:]
	}
	return text.String()
}

// takeLineEnds records the line ends of raw and returns it with "\n" for each.
func (f *savedForm) takeLineEnds(raw string) string {
	if !strings.Contains(raw, "\r") {
		return raw
	}
	var text strings.Builder
	for {
		i := strings.IndexAny(raw, "\r\n")
		if i < 0 {
			text.WriteString(raw)
			return text.String()
		}
		end := raw[i : i+1]
		if strings.HasPrefix(raw[i:], "\r\n") {
			end = "\r\n"
		}
		text.WriteString(raw[:i])
		if f.lineEnd == "" {
			f.lineEnd = end
		} else if end != f.lineEnd {
			f.oddEnds = append(f.oddEnds, oddEnd{text.Len(), end})
		}
		text.WriteByte('\n')
		raw = raw[i+len(end):]
	}
}

// LineEnd returns the line end that new lines of the file are saved with.
func (s *Source) LineEnd() string {
	if s.saved.lineEnd == "" {
		return "\n"
	}
	return s.saved.lineEnd
}

// Bytes returns the text in the form in which its file was saved. Whatever no
// edit has touched comes back byte for byte.
func (s *Source) Bytes() []byte {
	data := make([]byte, 0, len(s.Text))
	if s.saved.bom {
		data = append(data, byteOrderMark...)
	}
	odd := s.saved.oddEnds
	for i, r := range s.Text {
		switch {
		case len(odd) > 0 && odd[0].offset == i:
			data, odd = append(data, odd[0].text...), odd[1:]
		case r == '\n':
			data = append(data, s.LineEnd()...)
		case s.saved.legacy && IsEscapedByte(r):
			data = append(data, byte(r-escapeBase))
		default:
			data = utf8.AppendRune(data, r)
		}
	}
	if s.saved.utf16 == nil {
		return data
	}
	var wide []byte
	for _, unit := range utf16.Encode(bytes.Runes(data)) {
		wide = s.saved.utf16.AppendUint16(wide, unit)
	}
	return wide
}
