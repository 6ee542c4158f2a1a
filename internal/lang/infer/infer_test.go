package infer_test

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/infer"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// files is a folder to import from.
type files map[string]string

func (folder files) read(_ *diag.Source, path string) (*diag.Source, error) {
	text, ok := folder[path]
	if !ok {
		return nil, fs.ErrNotExist
	}
	return diag.NewSource(path, text), nil
}

// analyse infers a source and validates the result, errors or not.
func analyse(t testing.TB, src *diag.Source, folder files) (*typed.Program, diag.List) {
	t.Helper()
	parse := syntax.Parse
	if strings.HasSuffix(src.Name, ".sq") {
		parse = synquid.Parse
	}
	file, errs := parse(src)
	p, more := infer.Program(file, folder.read)
	validate(t, p)
	return p, append(errs, more...)
}

func program(t testing.TB, text string) *typed.Program {
	t.Helper()
	p, errs := analyse(t, diag.NewSource("main.yil", text), nil)
	diagtest.NoErrors(t, errs)
	return p
}

func funcNamed(p *typed.Program, name string) *typed.Func { return p.Scope.Funcs[name].Func }

func names[T any](all []T, name func(T) string) string {
	var result []string
	for _, x := range all {
		result = append(result, name(x))
	}
	return strings.Join(result, " ")
}

func funcNames(funcs []*typed.Func) string {
	return names(funcs, func(f *typed.Func) string { return f.Name })
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestErrors(t *testing.T) {
	diagtest.Run(t, "testdata/*.yil", func(t *testing.T, src *diag.Source) diag.List {
		_, errs := analyse(t, src, nil)
		return errs
	})
}

func TestSignatures(t *testing.T) {
	src := diagtest.Load(t, "testdata/accepted.yil")
	p, _ := analyse(t, src, nil)
	lines := strings.Split(src.Text, "\n")
	for _, f := range p.Funcs {
		if f.Origin == typed.Own {
			line, _ := src.Position(f.NameSpan.Start)
			_, want, _ := strings.Cut(lines[line-1], "//: ")
			equal(t, f.Name, f.Signature(), want)
		}
	}
}

func TestPrintedBodiesKeepTheirSorts(t *testing.T) {
	p, _ := analyse(t, diagtest.Load(t, "testdata/accepted.yil"), nil)
	for _, f := range p.Funcs {
		if f.Body == nil || len(f.Params) > 0 || len(f.Holes) > 0 {
			continue
		}
		text := syntax.ExprString(typed.Syntax(f.Body))
		e, errs := expr(t, p, text)
		diagtest.NoErrors(t, errs)
		equal(t, text, e.SortOf().String(), f.Sort.String())
	}
}

func TestGroupsAndCalls(t *testing.T) {
	p := program(t, `
		func even (n: nat): bool = n = 0 || odd (pred n)
		func odd (n: nat): bool = n != 0 && even (pred n)
		func shadowed (even: int): int = let shadowed = even in match (1, 2) { (odd, _) => odd + shadowed }
		func goal (n: nat): bool = ? using (goal, even)
		measure f (n: nat): int = if n = 0 then 0 else g (n - 1)
		measure g (n: nat): int = f n
		measure h (n: nat): int = f n
		example odd 1`)
	equal(t, "group", funcNames(funcNamed(p, "odd").Group), "even odd")
	equal(t, "calls", funcNames(funcNamed(p, "odd").Calls), "even pred")
	equal(t, "calls under binders", funcNames(funcNamed(p, "shadowed").Calls), "")
	equal(t, "group of a goal", funcNames(funcNamed(p, "goal").Group), "")
	equal(t, "calls of an example", funcNames(p.Examples[0].Calls), "odd")
	equal(t, "group of g", len(p.Scope.Measures["g"].Measure.Group), 2)
	equal(t, "group of h", len(p.Scope.Measures["h"].Measure.Group), 0)
}

func TestHoles(t *testing.T) {
	p := program(t, `func f [p: int -> bool] (x: int) (y: a, z: bool): a =
		let x = 1 in if ?c using (succ, x, +, -2, true) { ?t } else { let u = ?u in y }`)
	holes := funcNamed(p, "f").Holes
	equal(t, "holes", names(holes, func(h *typed.Hole) string { return h.Syntax.Name.Text + ":" + h.Sort.String() }), "c:bool t:a u:int")
	equal(t, "scope", names(holes[0].Scope, func(v *typed.Var) string { return v.Name }), "y z x")
	using := holes[0].Using
	equal(t, "using", fmt.Sprint(funcNames(using.Funcs), using.Ops, using.Ints, using.Bools), "succ[+] [-2] [true]")
}

func TestLocalValueUsedAtOneSortIsMonomorphic(t *testing.T) {
	p := program(t, `func f (x: a) = let p = (Nil, Nil) in let g = \y. y in (g (Cons x (fst p)), Cons 1 (snd p), fst p = Cons x Nil)
		func h (x: a) = let xs = Nil in let g = \y. y in (g (Cons x xs), Cons x xs)`)
	equal(t, "type variables of p", len(funcNamed(p, "f").Body.(*typed.Let).TypeVars), 1)
	let := funcNamed(p, "h").Body.(*typed.Let)
	equal(t, "xs", fmt.Sprint(let.Var.Sort, let.TypeVars), "List a []")
	equal(t, "g", let.Body.(*typed.LetFunc).Func.Signature(), "func g (y: b): b")
}

func TestOnlyWhatMayShiftHasAnswerTypes(t *testing.T) {
	p := program(t, `
		func plain (f: int -> int) (x: int): int = f x
		func delimited (x: int): int = reset (plain (\y. shift k. k y) x)
		func counts (n: int): int = if n = 0 { reset (shift k. 0) } else { counts (n - 1) }
		func caller (x: int): int = delimited x
		func test (x: int) (y: int): int = shift k. k x > y
		func passes (x: int): int = test x 0`)
	for _, name := range []string{"plain", "delimited", "counts", "caller"} {
		f := funcNamed(p, name)
		if f.Answers || f.Sort.Answer != nil || len(f.TypeVars) > 0 {
			t.Errorf("%s has answer types", name)
		}
	}
	test := funcNamed(p, "test")
	equal(t, "answer of a partial call", test.Sort.Answer, nil)
	for _, a := range []*typed.Answer{test.Sort.Args[1].Answer, funcNamed(p, "passes").Sort.Answer} {
		equal(t, "answer types", a.Before.String()+" "+a.After.String(), "int bool")
	}
	equal(t, "Control", [2]bool{test.Control, funcNamed(p, "passes").Control}, [2]bool{true, false})
}

func TestTheRestOfABrokenFileIsUsable(t *testing.T) {
	p, errs := analyse(t, diag.NewSource("main.yil", `
		func body (x: int): int = true
		func signature (x: itn): int = x
		func uses_body (x: int): int = body ?
		func uses_signature (x: int): int = signature ?`), nil)
	equal(t, "errors", len(errs), 2)
	equal(t, "broken", funcNames(slices.DeleteFunc(slices.Clone(p.Funcs), func(f *typed.Func) bool { return !f.Broken })), "body signature uses_signature")
	equal(t, "holes", len(funcNamed(p, "uses_body").Holes), 1)
}

func TestImports(t *testing.T) {
	folder := files{
		"base.yil":  "type small = (n: nat | n < 9)\ndata Unit = Unit\nfunc one: small = 1\nfunc two: int = 2",
		"left.yil":  "import \"base.yil\"\nfunc left: Unit = Unit",
		"right.yil": "import \"base.yil\"\nfunc right (u: Unit): small = one",
	}
	p, errs := analyse(t, diag.NewSource("main.yil", `import "left.yil" import "right.yil"
		type nat = bool
		func two: small = right left`), folder)
	diagtest.NoErrors(t, errs)
	got := names(slices.DeleteFunc(slices.Clone(p.Funcs), func(f *typed.Func) bool { return f.Origin == typed.Prelude }),
		func(f *typed.Func) string { return fmt.Sprintf("%s/%d/%t", f.Name, f.Origin, f.Hidden) })
	equal(t, "functions", got, "one/1/false two/1/true left/1/false right/1/false two/0/false")
}

func TestBadImports(t *testing.T) {
	folder := files{"a.yil": `import "b.yil"`, "b.yil": `import "main.yil"`, "main.yil": "", "bad.yil": "func f: int = true"}
	for path, want := range map[string]string{
		"a.yil":    "b.yil:1:1: import cycle: main.yil imports a.yil imports b.yil imports main.yil",
		"none.yil": `main.yil:1:1: cannot import "none.yil": there is no such file`,
		"list.sq":  `main.yil:1:1: cannot import "list.sq": only Yil files can be imported`,
		"bad.yil":  "bad.yil:1:15: expected `int`, found `bool`",
	} {
		_, errs := analyse(t, diag.NewSource("main.yil", fmt.Sprintf("import %q func g: int = f", path)), folder)
		equal(t, path, names(errs, func(d diag.Diagnostic) string { return d.Span.String() + ": " + d.Message }), want)
	}
}

func TestLinks(t *testing.T) {
	p := program(t, "type T = int\ndata D = C T\nfunc f (x: T): D = let y = x in C y")
	var got []string
	for _, l := range p.Links {
		got = append(got, strings.ReplaceAll(l.Use.String()+">"+l.Def.String(), "main.yil:", ""))
	}
	slices.Sort(got)
	equal(t, "links", strings.Join(got, " "), "2:12>1:6 3:12>1:6 3:16>2:6 3:28>3:9 3:33>2:10 3:35>3:24")
}

func TestSynquid(t *testing.T) {
	p, errs := analyse(t, diag.NewSource("main.sq", `
data Box elem where
  Box :: x: elem -> Box elem
measure get :: Box elem -> elem where
  Box x -> x
qualifier {x <= y, b}
true :: {Bool | _v}
get :: b: Box elem -> {elem | _v == get b}
first :: b: Box Bool -> Bool
first = \c . let f = \x . f x in if true then get c else f c
second :: Int -> Int
second = ??
mutual {first, second}
`), nil)
	diagtest.NoErrors(t, errs)
	equal(t, "functions", funcNames(p.Funcs), "true get first second")
	equal(t, "mutual", funcNames(p.Mutual[0]), "first second")
	got := names(p.Qualifiers, func(q *typed.Qualifier) string {
		return names(q.Vars, func(v *typed.Var) string { return v.Name + ":" + v.Sort.String() })
	})
	equal(t, "qualifiers", got, "x:a y:a b:bool")
}

func expr(t *testing.T, p *typed.Program, text string) (typed.Expr, diag.List) {
	t.Helper()
	e, errs := syntax.ParseExpr(diag.NewSource("-e", text))
	diagtest.NoErrors(t, errs)
	return infer.Expr(p, e)
}

func TestExpr(t *testing.T) {
	p, _ := analyse(t, diag.NewSource("main.yil", "func id x = x\nfunc call f x = f x\nfunc bad x = y"), nil)
	for text, want := range map[string]string{
		"id":                               "a -> a",
		"(id 1: nat)":                      "int",
		"reset (call (\\x. shift k. x) 1)": "int",
		"1 + reset (4 + (shift k. k 2))":   "int",
		"1 + (shift k. 2)":                 "this `shift` has no `reset` around it",
		"?":                                "a hole can stand only in the body of a function",
		"bad 1":                            "this expression depends on code that has errors",
	} {
		if e, errs := expr(t, p, text); e != nil {
			equal(t, text, e.SortOf().String(), want)
		} else {
			equal(t, text, errs[0].Message, want)
		}
	}
}

func repeat(n int, line func(i int) string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(line(i) + "\n")
	}
	return b.String()
}

func TestExponentialTypesAreRefused(t *testing.T) {
	for name, text := range map[string]string{
		"lets":      "func f x0 =" + repeat(60, func(i int) string { return fmt.Sprintf("let x%d = (x%d, x%[2]d) in", i, i-1) }) + "0",
		"calls":     "func d x = (x, x) func f x = let y = " + strings.Repeat("d (", 60) + "x" + strings.Repeat(")", 60) + " in 0",
		"functions": "func f0 x = (x, x)" + repeat(30, func(i int) string { return fmt.Sprintf("func f%d x = f%d (f%[2]d x)", i, i-1) }),
		"aliases":   "type level00 = int\n" + repeat(60, func(i int) string { return fmt.Sprintf("type level%02d = (level%02d, level%02[2]d)", i, i-1) }),
	} {
		file, errs := syntax.Parse(diag.NewSource("main.yil", text))
		diagtest.NoErrors(t, errs)
		if _, errs = infer.Program(file, nil); len(errs) != 1 || !strings.Contains(errs[0].Message, "the limit is") {
			t.Errorf("%s: got\n%s", name, diagtest.Text(errs))
		}
	}
}

// Whatever a slip of the hand does to a file, the result is well formed, and
// nothing is broken without an error to show for it.
func TestMutatedFilesStayWellFormed(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.yil")
	random := rand.New(rand.NewPCG(1, 2))
	for _, path := range paths {
		text := regexp.MustCompile(`//.*`).ReplaceAllString(diagtest.Load(t, path).Text, "")
		words := regexp.MustCompile(`\w+`).FindAllStringIndex(text, -1)
		for range 150 {
			old, other := words[random.IntN(len(words))], words[random.IntN(len(words))]
			mutant := text[:old[0]] + text[other[0]:other[1]] + text[old[1]:]
			p, errs := analyse(t, diag.NewSource(path, mutant), nil)
			if t.Failed() || len(errs) == 0 && slices.ContainsFunc(p.Funcs, func(f *typed.Func) bool { return f.Broken }) {
				t.Fatalf("in this mutant:\n%s", mutant)
			}
		}
	}
}

func BenchmarkProgram(b *testing.B) {
	functions := func(n int) string {
		return "func f0 (x: nat): nat = x\n" + repeat(n, func(i int) string {
			return fmt.Sprintf("func f%d (x: nat): (r: nat | r >= x) = f%d x + 1", i, i-1)
		})
	}
	lets := func(n int) string {
		return "func f (x0: int): int =" + repeat(n, func(i int) string { return fmt.Sprintf("let x%d = succ x%d + x0 in", i, i-1) }) + "x0"
	}
	for _, c := range []struct{ name, text string }{
		{"small", functions(3)},
		{"functions=1000", functions(1000)},
		{"functions=10000", functions(10000)},
		{"lets=100", lets(100)},
		{"lets=1000", lets(1000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			file, errs := syntax.Parse(diag.NewSource("main.yil", c.text))
			diagtest.NoErrors(b, errs)
			for b.Loop() {
				_, errs := infer.Program(file, nil)
				diagtest.NoErrors(b, errs)
			}
		})
	}
}
