package syntax

import (
	"strings"
	"testing"
)

func TestFill(t *testing.T) {
	const (
		choice = "if a { 1 } else { 2 }"
		cases  = "match xs { Nil => 0, Cons y ys => y }"
		shared = "let y = g x in y + y"
	)
	long := "g " + strings.Repeat("a", 45) + " " + strings.Repeat("b", 45)
	for _, c := range []struct{ name, source, answer, want string }{
		{"body", "func f x = ?  // c", "x + 1", "func f x = x + 1  // c"},
		{"using list", "func f x = ?h using (+)\n", "x", "func f x = x\n"},
		{"argument", "func f = g ? 1", "x + 1", "func f = g (x + 1) 1"},
		{"negative argument", "func f = g ?", "-1", "func f = g (-1)"},
		{"in parentheses already", "func f = g ( /* c */ ? )", "x + 1", "func f = g ( /* c */ x + 1 )"},
		{"parenthesis in a comment", "func f = (g // (\n ?)", "h x", "func f = (g // (\n (h x))"},
		{"head", "func f = ? 1", "g x", "func f = g x 1"},
		{"before a field", "func f = ?.cap", "g x", "func f = (g x).cap"},
		{"a field before a field", "func f = g ?h.cap", "a.b", "func f = g a.b.cap"},
		{"in parentheses before a field", "func f = (?).cap", "g x", "func f = (g x).cap"},
		{"after a lambda's dot", `func f = \x.?`, "x.cap", `func f = \x.x.cap`},
		{"element", "func f = [1, ?, 3]", "g x + 1", "func f = [1, g x + 1, 3]"},
		{"branching element", "func f = [?]", choice, "func f = [" + choice + "]"},
		{"tall element", "func f =\n  [?, 2]", shared, "func f =\n  [let y = g x in\n    y + y, 2]"},
		{"list as an argument", "func f = g ? 1", `["a", "b"]`, `func f = g ["a", "b"] 1`},
		{"left operand", "func f = ? - 1", "x - y", "func f = x - y - 1"},
		{"right operand", "func f = 1 - ?", "x - y", "func f = 1 - (x - y)"},
		{"beside an implication", "func f = a => ?", "b && c", "func f = a => (b && c)"},
		{"condition", "func f = if ? { 1 } else { 2 }", "a && b", "func f = if a && b { 1 } else { 2 }"},
		{"touching a name", "func f = g??y", "x", "func f = g x y"},
		{"implicit", "func f (x: int): int // c\n", "x", "func f (x: int): int = x // c\n"},
		{"implicit and touching", "func f (x: int)func g = 1", "x", "func f (x: int) = x func g = 1"},
		{"implicit and branching", "func f: int\n", choice, "func f: int =\n  " + choice + "\n"},
		{"branching body", "func f = ?\n", choice, "func f =\n  " + choice + "\n"},
		{"long body", "func f x = ?\n", long, "func f x =\n  " + long + "\n"},
		{"on its own line", "func f =\n    ?\n", cases, "func f =\n    match xs {\n        Nil => 0,\n        Cons y ys => y\n    }\n"},
		{"tabs", "func f = ?\nfunc g =\n\t1", shared, "func f =\n\tlet y = g x in\n\ty + y\nfunc g =\n\t1"},
		{"after a long signature", "func f (x: int)\n      : int = ?", shared, "func f (x: int)\n      : int =\n  let y = g x in\n  y + y"},
		{"short branch", "func f = if b { ? } else { 0 }", choice, "func f = if b { " + choice + " } else { 0 }"},
		{"tall branch", "func f =\n  if b { ? } else { 0 }", shared, "func f =\n  if b {\n    let y = g x in\n    y + y\n  } else { 0 }"},
		{"arm", "func f =\n  match p {\n    A => ?,\n    B => 0\n  }", shared, "func f =\n  match p {\n    A =>\n      let y = g x in\n      y + y,\n    B => 0\n  }"},
		{"value of a let", "func f =\n  let z = ? in\n  z", shared, "func f =\n  let z =\n    let y = g x in\n    y + y\n  in\n  z"},
		{"body of a let", "func f =\n  let z = 1 in ?", shared, "func f =\n  let z = 1 in\n  let y = g x in\n  y + y"},
		{"tall operand", "func f =\n  1 + ?", shared, "func f =\n  1 + (let y = g x in\n    y + y)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := mustParse(t, c.source)
			if got := f.Source.Apply(Fill(f, Holes(f)[0], mustParseExpr(t, c.answer))).Text; got != c.want {
				t.Errorf("got:\n%s\nwant:\n%s", got, c.want)
			}
		})
	}
}
