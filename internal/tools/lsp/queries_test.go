package lsp

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

const library = `data Box = Empty | Full (content: nat)

// Adds three.
func plus (n: int | n > 0): (int | n + 3) = n + 3

func twice = \m. m + m

func use (box: Box) (k: nat): (r: int | r > k) =
  let big = plus (k + 1) in
  match box { Empty => big + 0, Full c => if c > 5 { ?rest } else { big } }
`

func (e *editor) hover(text string) string {
	e.t.Helper()
	if h := call[*protocol.Hover](e, protocol.MethodTextDocumentHover, e.at(text)); h != nil {
		return h.Contents.(*protocol.MarkupContent).Value
	}
	return ""
}

func TestHover(t *testing.T) {
	e := edit(t, library)
	for at, phrases := range map[string][]string{
		"plus (k": {"// Adds three.\nfunc plus (n: int | n > 0): (int | n + 3)"},
		"twice":   {"twice", "int"},
		"m + m":   {"m: int"},
		"n > 0":   {"(n: int | n > 0)"},
		"nat)":    {"type nat = (n: int | n >= 0)"},
		"Full c":  {"data Box = Empty | Full (content: nat)"},
		"big + 0": {"big: int", "Known here", "big = "},
		"big =":   {"big: int", "Known here", "big = "},
		"c > 5":   {"c: int", "c >= 0"},
		"?rest":   {"?rest: ", "r > k", "Known here", "c > 5"},
	} {
		got := e.hover(at)
		for _, phrase := range phrases {
			if !strings.Contains(got, phrase) {
				t.Errorf("at %q there is no %q in:\n%s", at, phrase, got)
			}
		}
	}
}

func TestDefinition(t *testing.T) {
	e := edit(t, library)
	for use, def := range map[string]string{"plus (k": "plus (n", "big + 0": "big =", "Full c": "Full (", "Box)": "Box =", "k) =": "k: nat"} {
		got := call[[]protocol.Location](e, protocol.MethodTextDocumentDefinition, e.at(use))
		if len(got) != 1 || got[0].URI != e.uri || got[0].Range.Start != e.at(def).Position {
			t.Errorf("%q leads to %v and not to %q", use, got, def)
		}
	}
	if got := call[[]protocol.Location](e, protocol.MethodTextDocumentDefinition, e.at("nat")); len(got) != 0 {
		t.Errorf("the prelude is no file, but `nat` leads to %v", got)
	}
}

func TestSymbols(t *testing.T) {
	type symbol struct {
		Name     string   `json:"name"`
		Children []symbol `json:"children,omitzero"`
	}
	for capabilities, want := range map[string]string{
		modernClient: `[{"name":"Box","children":[{"name":"Empty"},{"name":"Full"}]},{"name":"f"}]`,
		"{}":         `[{"name":"Box"},{"name":"Empty"},{"name":"Full"},{"name":"f"}]`,
	} {
		e := startEditor(t, capabilities)
		e.open("a.yil", "data Box = Empty | Full int\nfunc f = (")
		if got := string(encode(call[[]symbol](e, protocol.MethodTextDocumentDocumentSymbol, e.at("")))); got != want {
			t.Errorf("got %s", got)
		}
	}
}

func TestCompletion(t *testing.T) {
	for _, c := range []struct{ text, offered, withheld string }{
		{"func f (xs: List a) = match xs { Nil => let early = 1 in 0, Cons y rest => re‸ }", "xs y rest f len Cons if", "early"},
		{"func f (x: int) = let y = ‸1 in y", "x", "y"},
		{"func f (x: int) = let total = 1 in x + tot‸ +", "x total", "tot"},
		{"func f (x: int) = x + ‸\nfunc g (other: int) = 1", "x g", "other"},
		{"func f (x: int): (r: int | r > ‸0)", "x r", ""},
		{"func f = 1 // a comm‸ent", "", "f if"},
	} {
		e := edit(t, c.text)
		cursor := e.at("‸")
		e.change(strings.Replace(c.text, "‸", "", 1))
		items := call[[]protocol.CompletionItem](e, protocol.MethodTextDocumentCompletion, cursor)
		for _, name := range strings.Fields(c.offered + " " + c.withheld) {
			got := slices.ContainsFunc(items, func(item protocol.CompletionItem) bool { return item.Label == name })
			if got != slices.Contains(strings.Fields(c.offered), name) {
				t.Errorf("%s: offering %s is %v", c.text, name, got)
			}
		}
	}
}

func TestFormatting(t *testing.T) {
	for text, want := range map[string]string{
		"func  é=1 // 𝑥\r\nfunc b=é": "func é = 1 // 𝑥\r\n\r\nfunc b = é\r\n",
		"func  a = (":                "func  a = (",
	} {
		e := edit(t, text)
		if got := applyEdits(text, call[[]protocol.TextEdit](e, protocol.MethodTextDocumentFormatting, e.at(""))); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
