package diag

import "testing"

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
