package soundness

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A fault is a change to the source that makes the checker unsound, and the
// family of generated programs that must expose it, or else the test that must.
type fault struct {
	name     string
	file     string // from the module's root
	old, new string
	family   string
	quick    bool

	hostile string // a test of package types, where only an inductor or a guide that cheats can reach the fault
	wrong   string // a program of wrong.txtar, where none that is generated does
}

func faults() []fault {
	return []fault{
		{
			name: "flipped variance", family: "data", file: "internal/lang/typed/variance.go",
			old: "inner = Negative",
			new: "inner = Positive",
		},
		{
			name: "captured name", family: "integers", quick: true, file: "types/vocabulary.go",
			old: "t := th.b.Var(label, logicSort(sort))",
			new: `t := th.b.Var(label, logicSort(sort))
				for f, s := range th.symbols {
					if name != "" && f.Name == name && s.Role == RoleVariable && s.Result == sort {
						t = th.b.Apply(f)
					}
				}`,
		},
		{
			name: "fact that leaks out of a branch", family: "integers", quick: true, file: "types/branch.go",
			old: "j.assume(j.b.Or(j.branches...))",
			new: "j.assume(j.branches[0])",
		},
		{
			name: "skipped termination check", family: "integers", quick: true, file: "types/termination.go",
			old: "if len(left) == 0 {",
			new: "if len(left) >= 0 {",
		},
		{
			name: "memo key that lacks an assumption", family: "integers", quick: true, file: "smt/memo.go",
			old: "s.canon.key(part)",
			new: "s.canon.key(part[min(1, len(part)-1):])",
		},
		{
			name: "unchecked parameter of a function", family: "polymorphism", quick: true, file: "types/subtype.go",
			old: "u.require(arg, v.Type.Param,",
			new: "u.require(arg, want.Param,",
		},
		{
			name: "fact that leaks out of a right operand", family: "integers", file: "types/expr.go",
			old: "u.assume(u.b.Implies(runs, learnt))",
			new: "u.assume(learnt)",
		},
		{
			name: "descent with no floor", family: "integers", file: "types/termination.go",
			old: "u.b.And(u.b.Lt(c.after, c.before), u.b.Ge(c.before, u.b.Int(0)))",
			new: "u.b.Lt(c.after, c.before)",
		},
		{
			name: "unchecked divisor", family: "integers", file: "types/expr.go",
			old: "if e.Op == syntax.Div || e.Op == syntax.Mod {",
			new: "if e.Op == syntax.Div {",
		},
		{
			name: "unchecked coverage", family: "data", file: "types/branch.go",
			old: "range uncovered(e) {",
			new: "range uncovered(e)[:0] {",
		},
		{
			name: "unchecked type argument", family: "data", file: "types/subtype.go",
			old: "u.subtype(have.Args[i], want.Args[i],",
			new: "u.subtype(have.Args[i], have.Args[i],",
		},
		{
			name: "lambda that skips its partial applications", family: "polymorphism", file: "types/function.go",
			old: "if i > 0 && len(t.Clauses) > 0 {",
			new: "if i < 0 {",
		},
		{
			name: "type parameter that only externs use", family: "externs", file: "internal/lang/typed/extern.go",
			old: "moves, generic := a.moves(places, at, i)",
			new: "moves, generic := a.moves(places, at, i); if a.Fields[param] == 0 && i < len(at.Args) { continue }",
		},
		{
			name: "predicate parameter that only externs use", family: "externs", file: "internal/lang/typed/extern.go",
			old: "moves, generic := a.moves(places, at, i)",
			new: "moves, generic := a.moves(places, at, i); if a.Fields[param] == 0 && i >= len(at.Args) { continue }",
		},
		{
			name: "covariant reference", family: "externs", file: "internal/lang/typed/extern.go",
			old: "\ta.add(param, p)",
			new: "\tif a.Fields[param] == 0 { a.add(param, p) }",
		},
		{
			name: "loop through a cell", family: "externs", file: "types/halting.go",
			old: "knots := findKnots(c.program)",
			new: "knots := map[*typed.Func][]typed.Expr{}",
		},
		{
			name: "shifting function stored in data", family: "callers", file: "internal/lang/infer/control.go",
			old: " || c.mayPassOn(f) {",
			new: " {",
		},
		{
			name: "reset that the caller shifts to", family: "callers", file: "types/check.go",
			old: " || typed.Shifts(opts.Caller)",
			new: "",
		},
		{
			name: "literal pattern that covers everything", family: "literals", file: "types/coverage.go",
			old: "if !arm.Pattern.HasLiteral() {",
			new: "if arm.Pattern != nil {",
		},
		{
			name: "field of another constructor", family: "literals", file: "types/branch.go",
			old: "known, _ := u.destructure(p, subject, sc)",
			new: `if e.Field != "" { return }; known, _ := u.destructure(p, subject, sc)`,
		},
		{
			name: "pair of strings in the wrong order", family: "literals", file: "types/string.go",
			old: "p.b.Lt(p.Literal(below.text), t)",
			new: "p.b.Lt(t, p.Literal(below.text))",
		},
		{
			name: "pair of strings taken as equal", family: "literals", file: "types/string.go",
			old: "text: text}",
			new: "text: text[:min(1, len(text))]}",
		},
		{
			name: "looping function reflected", family: "reflection", file: "types/measure.go",
			old: "\t\tu.measureBody(m)",
			new: "\t\tif u.measureBody(m); m.Reflects != nil { g.Calls = nil }",
		},
		{
			name: "function that reaches an extern reflected", family: "reflection", file: "internal/lang/infer/reflect.go",
			old: "return f.Effect()",
			new: `if f.Extern { return "" }; return f.Effect()`,
		},
		{
			name: "effect passed as pure", family: "reflection", file: "types/closure.go",
			old: "return th.ReflectionOf(e.Func) == nil",
			new: "return e.Func == nil",
		},
		{
			name: "captured function taken as total", family: "reflection", file: "types/total.go",
			old: "all = append(all, u.total(b.value.Term, sort, sort))",
			new: "",
		},
		{
			name: "function in data taken as total", family: "reflection", file: "types/total.go",
			old: "case sort.HoldsFunction():",
			new: "case false:",
		},
		{
			name: "reflection that is given any function", family: "reflection", file: "types/total.go",
			old: "u.b.And(totals...)",
			new: "u.b.And(totals[:0]...)",
		},
		{
			name: "quantifier on the wrong side", family: "quantifiers", file: "types/quantifier.go",
			old: "q.b.Implies(forall, q.BodyAt(forall, x))",
			new: "q.b.Implies(q.BodyAt(forall, x), forall)",
		},
		{
			name: "Skolem value on the wrong side", family: "quantifiers", file: "types/quantifier.go",
			old: "q.b.Or(forall, q.b.Not(q.BodyAt(forall, x)))",
			new: "q.b.Or(forall, q.BodyAt(forall, x))",
		},
		{
			name: "instance that drops the guard of its set", family: "quantifiers", file: "types/quantifier.go",
			old: "axiom := q.b.Implies(forall, q.BodyAt(forall, x))",
			new: `unguarded := q.b.Rewriter(func(t *logic.Term) *logic.Term {
					if t.Op == logic.OpMember && t.Args[0] == x {
						return q.b.True()
					}
					return t
				})
				axiom := q.b.Implies(forall, unguarded(q.BodyAt(forall, x)))`,
		},
		{
			name: "bound that is another in each call", family: "facts", file: "types/proposal.go",
			old: "v.Func.ID < g.horizon",
			new: "g.horizon >= 0",
		},
		{
			name: "metric that misses a change of an argument", family: "facts", file: "types/proposal.go",
			old: "logic.Pairs(params, u.Passed(m, args))",
			new: "logic.Pairs(params[:1], u.Passed(m, args))",
		},
		{
			name: "partial application taken as never called", family: "facts", file: "types/partial.go",
			old: "c.whole = &whole",
			new: "c.whole, given.unknown.cut = &whole, true",
		},
		{
			name: "constant that reaches an effect", family: "facts", file: "internal/lang/typed/constant.go",
			old: "Callers(p.Funcs).Reach(",
			new: "Graph{}.Reach(",
		},
		{
			name: "cache key that lacks a constant", family: "facts", file: "internal/lang/typed/digest.go",
			old: "d.text = append(d.text, sum[:]...)",
			new: "",
		},
		{
			name: "size that is the same for all that is built", family: "facts", file: "types/finite.go",
			old: "p.visit(p.size(c.term, s.Sort), c.generation)",
			new: "p.assert(p.b.Eq(p.size(c.term, s.Sort), p.b.Int(2)), c.generation)",
		},
		{
			name: "finite sort that lacks a value", family: "facts", file: "types/finite.go",
			old: "p.b.Eq(w, p.b.Int(1))",
			new: "p.b.False()",
		},
	}
}

// caughtAt finds the number of the program that shows the checker to be wrong.
var caughtAt = regexp.MustCompile(`(?s)` + unsound + `: .*?program (\d+)`)

// TestPlantedFaults shows that the generated programs can catch a fault. Each
// is planted with `go test -overlay`, so the source itself never changes.
func TestPlantedFaults(t *testing.T) {
	t.Parallel()
	for _, f := range slices.Concat(faults(), lemmaFaults(), helperFaults(), domainFaults()) {
		t.Run(f.name, func(t *testing.T) {
			overlay := f.plant(t)
			if !f.quick && !*long {
				t.Skip("its patch applies; -long runs it")
			}
			t.Parallel()
			if f.family == "" {
				f.failsItsTest(t, overlay)
				return
			}
			// The child stops at its first failure, which comes well before the last program.
			output, err := exec.CommandContext(t.Context(), "go", "test", "-overlay", overlay, "-vet=off", "-count=1", "-ldflags=-s -w",
				"-run", "^TestGeneratedPrograms$/^"+f.family+"$", ".", "-programs=5000", fmt.Sprint("-seed=", *seed)).CombinedOutput()
			caught := caughtAt.FindSubmatch(output)
			if err == nil || caught == nil {
				t.Fatalf("the fault was not caught: %v\n%s", err, output)
			}
			t.Logf("caught:\n%s", output)
			// It must be this fault that was caught, and not one that the checker has anyway.
			output, err = exec.CommandContext(t.Context(), os.Args[0], "-test.run", "^TestGeneratedPrograms$/^"+f.family+"$",
				"-first="+string(caught[1]), "-programs=1", fmt.Sprint("-seed=", *seed)).CombinedOutput()
			if err != nil {
				t.Fatalf("that program fails without the fault too: %v\n%s", err, output)
			}
		})
	}
}

// failsItsTest runs the test that is named for a fault, with the fault and without.
func (f fault) failsItsTest(t *testing.T, overlay string) {
	test := []string{"-run", "^" + f.hostile + "$", "yilsynth/types"}
	if f.wrong != "" {
		test = []string{"-run", "^TestWrongPrograms$/^" + strings.ReplaceAll(f.wrong, " ", "_") + "$", "."}
	}
	run := func(flags ...string) ([]byte, error) {
		return exec.CommandContext(t.Context(), "go", slices.Concat([]string{"test", "-vet=off", "-ldflags=-s -w"}, flags, test)...).CombinedOutput()
	}
	if output, err := run("-overlay", overlay); err == nil || !strings.Contains(string(output), unsound) {
		t.Fatalf("the fault was not caught: %v\n%s", err, output)
	}
	if output, err := run(); err != nil {
		t.Fatalf("that test fails without the fault too: %v\n%s", err, output)
	}
}

// plant writes the faulty file and an overlay that names it, and returns the
// overlay's path.
func (f fault) plant(t *testing.T) string {
	original, err := filepath.Abs(filepath.Join("..", "..", "..", f.file))
	if err != nil {
		t.Fatal(err)
	}
	source := readFile(t, original)
	if n := strings.Count(source, f.old); n != 1 {
		t.Fatalf("this fault's patch no longer applies: %s has %d of\n\t%s\nPlant the same fault in the new code, in faults().", f.file, n, f.old)
	}
	write := func(name string, data []byte) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	faulty := write("faulty.go", []byte(strings.Replace(source, f.old, f.new, 1)))
	overlay, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{original: faulty}})
	if err != nil {
		t.Fatal(err)
	}
	return write("overlay.json", overlay)
}
