package diag

import (
	"os"
	"strings"
	"testing"
)

func spanOf(src *Source, text string) Span {
	start := strings.Index(src.Text, text)
	return Span{src, start, start + len(text)}
}

func ExampleRender() {
	src := NewSource("abs.yil", "func abs (x: int): (r: int | r >= 0) =\n  if x < 1 { 0 - x - 1 } else { x }\n")
	var l List
	l.Add(Refuted, spanOf(src, "0 - x - 1"), "this result can break the type of `abs`",
		Note{"needs", "r >= 0", spanOf(src, "r >= 0")},
		Note{Label: "counterexample", Text: "x = 0 gives r = -1"})
	_ = Render(os.Stdout, l, false)
	// Output:
	// abs.yil:2:14: error: this result can break the type of `abs`
	//   2 |   if x < 1 { 0 - x - 1 } else { x }
	//     |              ^^^^^^^^^
	//   needs:          r >= 0            (abs.yil:1:30)
	//   counterexample: x = 0 gives r = -1
}

func TestRenderMarksTheRightColumns(t *testing.T) {
	long := strings.Repeat("x", 120)
	for _, c := range []struct{ name, source, span, want string }{
		{"tabs and wide letters", "\t長さ = bad", "bad", "  1 |     長さ = bad\n    |            ^^^\n"},
		{"several lines", "a bad\nmore", "bad\nmore", "  1 | a bad\n    |   ^^^\n"},
		{"control characters", "\x1b[2J bad", "bad", "  1 | \uFFFD[2J bad\n    |      ^^^\n"},
		{"a long line", long + long + "!" + long, "!", "  1 | ..." + long + "!" + long[1:] + "...\n    | " + strings.Repeat(" ", 123) + "^\n"},
	} {
		var out strings.Builder
		err := Render(&out, List{{Span: spanOf(NewSource("f", c.source), c.span)}}, false)
		if _, got, _ := strings.Cut(out.String(), "\n"); err != nil || got != c.want {
			t.Errorf("%s: got %v\n%s", c.name, err, got)
		}
	}
}

func TestRenderInColourWithoutAPlace(t *testing.T) {
	var out strings.Builder
	err := Render(&out, List{{Class: Warning, Message: "m"}}, true)
	if want := "\x1b[1;33mwarning:\x1b[0m \x1b[1mm\x1b[0m\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
}
