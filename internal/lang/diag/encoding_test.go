package diag

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

func TestEditsKeepTheSavedForm(t *testing.T) {
	wide := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			saved, err := unicode.UTF16(order, bom).NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return saved
		}
	}
	for name, save := range map[string]func(string) string{
		"plain":            func(text string) string { return text },
		"mark":             func(text string) string { return byteOrderMark + text },
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"UTF-16LE":         wide(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         wide(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE no mark": wide(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		const before, after = "// é𝑥\nf = ?\n", "// é𝑥\nf = a\n  b\n"
		src, problems := Decode(name, []byte(save(before)))
		if problems != nil || src.Text != before {
			t.Fatalf("%s: read as %q, %v", name, src.Text, problems)
		}
		hole := strings.Index(before, "?")
		if got := src.Apply(Edit{Span{src, hole, hole + 1}, "a\n  b"}).Bytes(); string(got) != save(after) {
			t.Errorf("%s: saved as %q", name, got)
		}
	}
}

func TestEditsKeepMixedLineEndsAndLegacyBytes(t *testing.T) {
	src, _ := Decode("f", []byte("?\r\nb\n// caf\xe9\r?\nc"))
	last := strings.LastIndex(src.Text, "?")
	got := src.Apply(Edit{Span{src, last, last + 1}, "z"}, Edit{Span{src, 0, 1}, "x\ny"}).Bytes()
	if want := "x\r\ny\r\nb\n// caf\xe9\rz\nc"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWhateverIsReadIsSavedUnchanged(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "\r", "\n", "\xe9", "\xff", "\xfe", "é", "\uFEFF", "\uFFFD", "\U0010FFE9"})
	rapid.Check(t, func(t *rapid.T) {
		data := []byte(strings.Join(rapid.SliceOf(pieces).Draw(t, "pieces"), ""))
		if src, problems := Decode("f", data); problems == nil && !bytes.Equal(src.Bytes(), data) {
			t.Fatalf("%q is saved as %q", data, src.Bytes())
		}
	})
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"\xff\xfe\x00\x00a\x00\x00\x00":    "UTF-32",
		"\xff\xfea\x00b":                   "cut short",
		"\xff\xfe\x00\xd8a\x00":            "damaged",
		"\x7fELF\x00":                      "not a text file",
		strings.Repeat(" ", MaxFileSize+1): "larger than the limit of 16 MiB",
	} {
		if _, problems := Decode("f", []byte(data)); len(problems) != 1 || !strings.Contains(problems[0].Message, want) {
			t.Errorf("got %v, want %q", problems, want)
		}
	}
}
