package check_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/types"
)

func program(t testing.TB, name, text string) *typed.Program {
	t.Helper()
	return resolve(t, diag.NewSource(name, text))
}

func find(p *typed.Program, name string) *typed.Func {
	return p.Funcs[slices.IndexFunc(p.Funcs, func(f *typed.Func) bool { return f.Name == name && !f.Hidden })]
}

const mixed = `
func good (n: nat): nat = n + 1
func bad (n: int): nat = n
func loop (n: int): int = loop n
func via (n: int): int = loop n
func far (n: int): int = via n
func open (n: nat): nat = if n = 0 { 0 } else { ? }
func shown (n: int): int = n
func control (n: int): nat = reset (shift k. 1)
example shown 1 = 2
`

func TestVerdicts(t *testing.T) {
	z, p := open(t), program(t, "a.yil", mixed)
	want := map[string]check.Verdict{
		"good":    {Proved: true, Terminates: true},
		"bad":     {Terminates: true},
		"loop":    {Proved: true},
		"far":     {Proved: true},
		"open":    {Proved: true, Terminates: true},
		"shown":   {Terminates: true},
		"control": {Undecided: true, Terminates: true},
	}
	whole := check.Program(t.Context(), z, p, check.Options{})
	for name, verdict := range want {
		f := find(p, name)
		alone := check.Program(t.Context(), z, p, check.Options{Funcs: []*typed.Func{f}, Memo: true})
		if whole.Funcs[f] != verdict || alone.Funcs[f] != verdict || len(alone.Funcs) != 1 {
			t.Errorf("%s: got %+v, and alone %+v; want %+v", name, whole.Funcs[f], alone.Funcs, verdict)
		}
	}
	if only := check.Program(t.Context(), z, p, check.Options{Funcs: []*typed.Func{find(p, "good")}}); len(only.Diagnostics) > 0 {
		t.Errorf("checking one function reported on others:\n%s", diagtest.Text(only.Diagnostics))
	}
}

func TestStrict(t *testing.T) {
	src := diag.NewSource("a.yil", `
func loop (n: int): int = loop n // ERROR "not proved to terminate"
func open (n: int): int = ? // ERROR "open hole"
`)
	diagtest.Check(t, src, check.Program(t.Context(), open(t), resolve(t, src), check.Options{Strict: true}).Diagnostics)
}

func TestFailureArguments(t *testing.T) {
	z := open(t)
	for text, want := range map[string]string{
		`func f (x: int, b: bool | x >= -1) (xs: List (int | 0) | len xs = 1): nat = if b { x } else { 0 }`: "[(-1, true) Cons 0 Nil]",
		`func f (x: int | x = 3): (y: int | y = 4) -> (int | x) = let k = 1 in \y. y`:                       "[3 4]",
	} {
		p := program(t, "a.yil", text)
		failures := check.Program(t.Context(), z, p, check.Options{Values: true}).Failures
		if len(failures) != 1 || failures[0].Func != find(p, "f") {
			t.Fatalf("%s: got %v, want one failure", text, failures)
		}
		if got := fmt.Sprint(failures[0].Args); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
		if quick := check.Program(t.Context(), z, p, check.Options{}).Failures; len(quick) != 1 || quick[0].Args != nil {
			t.Errorf("%s: without Values got %v", text, quick)
		}
	}
}

func TestSynquidForms(t *testing.T) {
	const components = `
type Nat = {Int | _v >= 0}
zero :: {Int | _v == 0}
inc :: x: Int -> {Int | _v == x + 1}
dec :: x: Int -> {Int | _v == x - 1}
f :: m: Nat -> n: Nat -> Int
f = \m . \n . if m == 0 then zero else if n == 0 then zero else `
	z := open(t)
	for call, want := range map[string]check.Verdict{
		"f (dec m) (inc n)": {Proved: true, Terminates: true, Synquid: types.FirstArgument},
		"f m (dec n)":       {Proved: true, Terminates: true, Synquid: types.AllArguments},
		"f (inc m) (dec n)": {Proved: true, Terminates: true, Synquid: types.NoForm},
		"f m n":             {Proved: true, Synquid: types.NoForm},
		"inc m":             {Proved: true, Terminates: true, Synquid: types.FirstArgument},
	} {
		p := program(t, "a.sq", components+call)
		if got := check.Program(t.Context(), z, p, check.Options{}).Funcs[find(p, "f")]; got != want {
			t.Errorf("%s: got %+v, want %+v", call, got, want)
		}
	}
}

func TestCache(t *testing.T) {
	const text = `
type small = (n: int | n < 10)
data Box = Box (n: int | n > 1)
measure weight (b: Box): int = match b { Box n => n + 0 }
func callee (x: int): (r: int | r > x) = x + 2
func caller (x: int): (r: int | r > x) = callee (callee x)
func boxed (b: Box): (r: int | r > 1 && r = weight b) = match b { Box n => n }
func annotated (x: int | x < 9): int = (x + 1: small)
`
	z, cache := open(t), types.NewCache()
	check := func(text string) (failures, queries int) {
		before := z.Stats().Queries
		r := check.Program(t.Context(), z, program(t, "a.yil", text), check.Options{Cache: cache})
		return len(r.Failures), z.Stats().Queries - before
	}
	if failures, queries := check(text); failures != 0 || queries < 4 {
		t.Fatalf("the first check had %d failures and %d queries", failures, queries)
	}
	if _, queries := check("// moved\n" + text); queries != 0 {
		t.Errorf("unchanged functions took %d queries", queries)
	}
	if _, queries := check(strings.Replace(text, "x + 2", "x + 3", 1)); queries != 1 {
		t.Errorf("one changed body took %d queries", queries)
	}
	for old, changed := range map[string]string{
		"n < 10":                "n < 9",
		"(n: int | n > 1)":      "(n: int | n > 0)",
		"n + 0":                 "n + 1",
		"r > x) = x + 2":        "r >= x) = x + 2",
		"= callee (callee x)\n": "= x\n",
	} {
		if failures, _ := check(strings.Replace(text, old, changed, 1)); failures != 1 {
			t.Errorf("with %q for %q: %d failures, want 1", changed, old, failures)
		}
	}
}

// In both programs the variables of f and g print alike.
func TestCacheTellsTypeVariablesApart(t *testing.T) {
	const text = `
func f (x: a) y (n: int) = if n <= 0 { %s } else { g y x (n - 1) }
func g (y: a) x (n: int) = if n <= 0 { %[1]s } else { f x y (n - 1) }
func use (n: int): int = 1 / g 1 0 0`
	z, cache := open(t), types.NewCache()
	for _, result := range []string{"y", "x"} {
		p := program(t, "a.yil", fmt.Sprintf(text, result))
		if got := check.Program(t.Context(), z, p, check.Options{Cache: cache}).Funcs[find(p, "use")].Proved; got != (result == "y") {
			t.Errorf("where g returns %s, use is proved: %v", result, got)
		}
	}
}

func TestCacheKnowsExterns(t *testing.T) {
	const text = "data Cell a = Cell int\nfunc cast (c: Cell int): Cell nat = c\n"
	z, cache := open(t), types.NewCache()
	for _, extern := range []string{"", "extern func load (c: Cell a): a"} {
		p := program(t, "a.yil", text+extern)
		if got := check.Program(t.Context(), z, p, check.Options{Cache: cache}).Funcs[find(p, "cast")].Proved; got != (extern == "") {
			t.Errorf("with %q, cast is proved: %v", extern, got)
		}
	}
}

func TestDump(t *testing.T) {
	p := program(t, "a.yil", "func f (xs: List a): (r: int | r >= 0 && r = len xs) = match xs { Cons x Nil => 1, Nil => 0, _ => 2 }")
	scripts := map[string]string{}
	check.Program(t.Context(), open(t), p, check.Options{Dump: func(name, script string) { scripts[name] = script }})
	all := fmt.Sprint(scripts)
	if len(scripts) != 3 || strings.Count(all, "expected: unsat") != 2 || !strings.Contains(scripts["f-003"], "expected: sat") {
		t.Errorf("got %s", all)
	}
}

func TestDumpOfTermination(t *testing.T) {
	p := program(t, "a.yil", "func f (n: int): int = if n > 0 { f (n - 1) } else { 0 }")
	var scripts []string
	check.Program(t.Context(), open(t), p, check.Options{Dump: func(_, script string) { scripts = append(scripts, script) }})
	if len(scripts) != 1 || !strings.Contains(scripts[0], "termination") {
		t.Errorf("got %s", scripts)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := program(t, "a.yil", "func f (x: nat): nat = x + 1\nfunc g (x: nat): nat = x + 2")
	r := check.Program(ctx, open(t), p, check.Options{})
	if len(r.Diagnostics) != 1 || r.Diagnostics[0].Class != diag.Undecided || r.Funcs[find(p, "g")] != (check.Verdict{Undecided: true}) {
		t.Errorf("got %+v\n%s", r.Funcs[find(p, "g")], diagtest.Text(r.Diagnostics))
	}
}

// The checker takes the prelude on trust, so it is checked here as a file.
func TestPrelude(t *testing.T) {
	// What comes from the prelude is taken on trust, so the test calls it the file's own.
	p := program(t, "a.yil", "func all (xs: List int): bool = permutation (reverse xs) xs && sorted [min 1 (max 2 (abs 3))] && 1 in xs")
	for _, f := range p.Funcs {
		f.Origin = typed.Own
	}
	for _, m := range p.Measures {
		m.Origin = typed.Own
	}
	if declared := strings.Count(p.Funcs[0].Span.Source.Text, "\nmeasure "); len(p.Measures) != declared {
		t.Fatalf("the test reaches %d of the prelude's %d measures", len(p.Measures), declared)
	}
	r := check.Program(t.Context(), open(t), p, check.Options{Strict: true, Values: true})
	if len(r.Diagnostics) > 0 {
		t.Error(diagtest.Text(r.Diagnostics))
	}
}

func TestImportedHole(t *testing.T) {
	file, errs := syntax.Parse(diag.NewSource("main.yil", `import "lib.yil" func g: (r: int | false) = h  func own: int = ?`))
	diagtest.NoErrors(t, errs)
	p, errs := infer.Program(file, func(_ *diag.Source, path string) (*diag.Source, error) {
		return diag.NewSource(path, "func h: (r: int | false) = ?"), nil
	})
	diagtest.NoErrors(t, errs)
	got := check.Program(t.Context(), open(t), p, check.Options{}).Diagnostics
	if len(got) != 1 || got[0].Class != diag.Warning || got[0].Span.String() != "lib.yil:1:28" ||
		!strings.Contains(got[0].Message, "`h` has an open hole") {
		t.Errorf("want one warning, at the hole of h; got:\n%s", diagtest.Text(got))
	}
}
