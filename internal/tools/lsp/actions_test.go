package lsp

import (
	"context"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

const (
	double = "func double (x: int): (int | x + x) = "
	// endless has no answer, and no way to find that out.
	endless = "measure secret (x: int): int\nextern func step (x: int): int\nfunc guess (x: int): (int | secret x) = ?\n"
)

func TestFillTouchesOnlyTheHole(t *testing.T) {
	const before, after = "\uFEFF/* 𝑥𝑦 */ func same (𝑥: int): (int | 𝑥) = ", " // 𝑥\r\nfunc open: int = ?\r\nfunc bad = nope\r\n"
	for name, capabilities := range map[string]string{"modern": modernClient, "bare": "{}"} {
		t.Run(name, func(t *testing.T) {
			e := startEditor(t, capabilities)
			e.open("a.yil", before+"?"+after)
			e.choose("Fill this hole", "?")
			e.expect(before + "𝑥" + after)
		})
	}
}

func TestFillAllKeepsLineEnds(t *testing.T) {
	e := edit(t, "func abs (x: int): (r: int | r >= 0 && (r = x || r = -x))\r\nfunc one: (int | 1) = ?\r\n")
	got := e.choose("Fill all holes", "func")
	if !strings.Contains(got, ") =\r\n  if ") || !strings.HasSuffix(got, "= 1\r\n") || strings.Count(got, "\n") != strings.Count(got, "\r\n") {
		t.Errorf("got %q", got)
	}
	e.diagnostics(e.uri)
}

func TestFillSynquid(t *testing.T) {
	e := startEditor(t, modernClient)
	e.open("a.sq", "same :: x: Int -> {Int | _v == x}\nsame = ??\n")
	e.choose("Fill this hole", "??")
	e.expect("same :: x: Int -> {Int | _v == x}\nsame = \\x . x\n")
}

func TestAnotherAnswer(t *testing.T) {
	const signature = "func pick (x: int) (y: int) (z: int): (r: int | r = x || r = y || r = z) = "
	e := edit(t, signature+"?\n")
	seen := []string{e.choose("Fill this hole", "?")}
	e.change("// An edit elsewhere.\n" + e.buffer())
	for range 2 {
		seen = append(seen, strings.TrimPrefix(e.choose("Try another answer", "pick"), "// An edit elsewhere.\n"))
	}
	slices.Sort(seen)
	if want := []string{signature + "x\n", signature + "y\n", signature + "z\n"}; !slices.Equal(seen, want) {
		t.Errorf("got %q", seen)
	}
	e.change(signature + "0\n")
	if got := e.actions("pick"); len(got) != 0 {
		t.Errorf("after the answer was edited, %s is on offer", encode(got))
	}
}

func TestSplit(t *testing.T) {
	const signature = "func f (xs: List a) (b: bool) (p: (int, int)) (n: int): int ="
	for variable, want := range map[string]string{
		"xs": "\n  match xs {\n    Nil => ? using (+),\n    Cons x xs1 => ? using (+)\n  }",
		"b":  "\n  if b { ? using (+) } else { ? using (+) }",
		"p":  "\n  let (x, x1) = p in\n  ? using (+)",
	} {
		e := edit(t, signature+" ? using (+)")
		if got := len(e.actions("?")); got != 5 {
			t.Errorf("%d actions are on offer, want two fills and three splits", got)
		}
		e.choose("Split into cases on "+variable, "?")
		e.expect(signature + want)
	}
}

func TestActionsAmongLiteralsAndFields(t *testing.T) {
	const box = "data Box = Box (cap: nat)\n"
	for _, c := range []struct{ before, title, filling, after string }{
		{`func f (s: string) (o: Option string): int = match s { "?" => 0, _ => `, "Split into cases on o",
			"\n  match o {\n    None => ?,\n    Some value => ?\n  }\n", "}"},
		{"func f (c: bool): int = ", "Split into cases on c", "(if c { ? } else { ? })", ".cap"},
		{"func f (c: bool): List int = [1, ", "Split into cases on c", "if c { ? } else { ? }", "]"},
		{`func f (n: int): (s: string | n = 0 => s = "a\n") = match n { 0 => `, "Fill this hole", `"a\n"`, `, _ => "" }`},
		{"func f (b: Box): (List (int | b.cap)) = [", "Fill this hole", "b.cap", "]"},
	} {
		e := edit(t, box+c.before+"??"+c.after)
		e.choose(c.title, "??")
		if c.filling[0] == '\n' {
			c.before = strings.TrimSpace(c.before)
		}
		e.expect(box + c.before + c.filling + c.after)
	}
}

func TestFailuresAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"func f (x: int): (r: int | r > x && r < x) = ?": "`f`",
		"func f (x: int): int = nope + ?":                "mend the error on line 1 first",
		"func f (x: int): int = 1 // ?":                  "there is no hole",
	} {
		e := edit(t, text)
		params := &protocol.ExecuteCommandParams{Command: fillCommand, Arguments: []protocol.LSPAny{encode(target{URI: e.uri, Position: e.at("?").Position})}}
		if call[bool](e, protocol.MethodWorkspaceExecuteCommand, params) {
			t.Fatalf("%s became %s", text, e.buffer())
		}
		if got := e.message(); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestAStaleActionIsDropped(t *testing.T) {
	e := edit(t, double+"?")
	action := e.action("Fill this hole", "?")
	e.change("\n" + double + "?")
	if call[bool](e, protocol.MethodWorkspaceExecuteCommand, action) || e.message() != errStale.Error() {
		t.Errorf("the text became %q", e.buffer())
	}
}

func TestALongSearchBlocksNothingAndCanBeStopped(t *testing.T) {
	for name, stop := range map[string]func(*editor, protocol.ProgressToken, context.CancelFunc){
		"by its progress report": func(e *editor, token protocol.ProgressToken, _ context.CancelFunc) {
			e.notify(protocol.MethodWindowWorkDoneProgressCancel, &protocol.WorkDoneProgressCancelParams{Token: token})
		},
		"by its request": func(_ *editor, _ protocol.ProgressToken, cancel context.CancelFunc) { cancel() },
		"by typing": func(e *editor, _ protocol.ProgressToken, _ context.CancelFunc) {
			e.change(endless)
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := edit(t, endless)
			action := e.action("Fill this hole", "?")
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			applied := make(chan bool)
			go func() {
				var result bool
				_ = protocol.Call(ctx, e.conn, protocol.MethodWorkspaceExecuteCommand, action, &result) // cancelled
				applied <- result
			}()
			progress := func(phrase string) protocol.ProgressToken {
				return await(e, protocol.MethodProgress, func(p *protocol.ProgressParams) bool { return strings.Contains(string(p.Value), phrase) }).Token
			}
			token := progress("guess: size")
			if got := e.hover("?"); !strings.Contains(got, "secret x") {
				t.Errorf("during the search the hover is %q", got)
			}
			stop(e, token, cancel)
			progress(`"end"`)
			if <-applied {
				t.Error("an edit was made")
			}
			e.change(double + "? using (+)")
			e.choose("Fill this hole", "?")
			e.expect(double + "x + x")
		})
	}
}
