package diag

import (
	"strings"
	"testing"
)

func TestOffsetInvertsPosition(t *testing.T) {
	src := NewSource("f", "aé\n\n𝑥b")
	for offset := range src.Text + " " {
		if got, ok := src.Offset(src.Position(offset)); !ok || got != offset {
			t.Errorf("offset %d comes back as %d, %v", offset, got, ok)
		}
	}
	for _, place := range [][2]int{{0, 1}, {1, 0}, {1, 4}, {2, 2}, {4, 1}} {
		if _, ok := src.Offset(place[0], place[1]); ok {
			t.Errorf("%v is not in the text", place)
		}
	}
}

func TestColumnsOfLongLines(t *testing.T) {
	long := strings.Repeat("aé𝑥", markEvery)
	src := NewSource("f", long+"\nb\n"+long)
	line, column := 1, 1
	for offset, r := range src.Text {
		if l, c := src.Position(offset); l != line || c != column {
			t.Fatalf("offset %d is at %d:%d, want %d:%d", offset, l, c, line, column)
		}
		if column++; r == '\n' {
			line, column = line+1, 1
		}
	}
}

func TestSuggest(t *testing.T) {
	names := []string{"int", "length", "List", "x", "insert", "invert"}
	for typed, want := range map[string]string{
		"itn": "int", "lenght": "length", "list": "List", "inert": "insert", "y": "", "delete": "", "int": "",
	} {
		if got := Suggest(typed, names); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", typed, got, want)
		}
	}
}
