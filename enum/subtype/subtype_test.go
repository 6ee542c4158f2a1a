package subtype_test

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"yilsynth/enum"
	"yilsynth/enum/engine"
	"yilsynth/enum/subtype"
	"yilsynth/internal/formats/synquid"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/diag/diagtest"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/proof/check"
	"yilsynth/internal/solve/driver"
	"yilsynth/smt"
)

func specs(t *testing.T) []txtar.File {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/specs.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

// A spec is a file, and the problem of its first goal with the checker for a judge.
type spec struct {
	engine.Problem
	file *driver.File
	z3   *smt.Context
}

func load(t *testing.T, name, text string) *spec {
	t.Helper()
	format := driver.Yil
	if strings.HasSuffix(name, ".sq") {
		format = driver.Synquid
	}
	s := &spec{file: driver.Load(diag.NewSource(name, text), format, nil), z3: smt.Open()}
	t.Cleanup(s.z3.Close)
	diagtest.NoErrors(t, s.file.Diagnostics)
	program, goal := s.file.Program, s.file.Goals()[0]
	s.Problem = engine.Problem{
		Program: program, Func: goal, Effort: 20_000_000,
		Components: slices.DeleteFunc(slices.Clone(program.Funcs), func(f *typed.Func) bool { return f == goal || f.Origin == typed.Prelude }),
		Solver:     func(context.Context) *smt.Context { return s.z3 },
		Judge: func(ctx context.Context, fillings []syntax.Expr, _ bool) engine.Verdict {
			filled := driver.Load(s.file.Source.Apply(s.edits(fillings)...), format, nil)
			if filled.Diagnostics.HasErrors() {
				return engine.Verdict{}
			}
			f := filled.Program.Funcs[slices.Index(program.Funcs, goal)]
			verdict := check.Program(ctx, s.z3, filled.Program, check.Options{Funcs: []*typed.Func{f}}).Funcs[f]
			return engine.Verdict{Proved: verdict.Proved && verdict.Terminates}
		},
	}
	return s
}

func named(t *testing.T, name string) *spec {
	t.Helper()
	all := specs(t)
	return load(t, name, string(all[slices.IndexFunc(all, func(f txtar.File) bool { return f.Name == name })].Data))
}

func (s *spec) edits(fillings []syntax.Expr) (edits []diag.Edit) {
	fill := syntax.Fill
	if s.file.Format == driver.Synquid {
		fill = synquid.Fill
	}
	for i, e := range fillings {
		if e != nil {
			edits = append(edits, fill(s.file.Syntax, s.Func.Holes[i].Syntax, e))
		}
	}
	return edits
}

// alone runs the strategy with no other.
func (s *spec) alone(ctx context.Context) engine.Result {
	return engine.Run(ctx, s.Problem, func(*engine.Goal) []engine.Strategy { return []engine.Strategy{subtype.Strategy{}} })
}

func (s *spec) answers(result engine.Result) (texts []string) {
	for _, edit := range s.edits(result.Fillings) {
		texts = append(texts, strings.Join(strings.Fields(edit.Text), " "))
	}
	return texts
}

func TestAnswers(t *testing.T) {
	expectation := regexp.MustCompile(`(?://|--) answer: (.*)`)
	for _, file := range specs(t) {
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			var want []string
			for _, line := range expectation.FindAllStringSubmatch(string(file.Data), -1) {
				want = append(want, line[1])
			}
			s := load(t, file.Name, string(file.Data))
			s.Explain = true
			result := s.alone(t.Context())
			if got := s.answers(result); result.Stop != engine.Solved || !slices.Equal(got, want) {
				t.Errorf("got  %q\nwant %q", got, want)
			}
			if refused := result.Report.Refused; refused != nil {
				t.Errorf("the oracle passed what the checker refuses: %s", syntax.ExprString(refused.Fillings[0]))
			}
		})
	}
}

func TestAmongTheOtherStrategies(t *testing.T) {
	for _, file := range specs(t) {
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			s := load(t, file.Name, string(file.Data))
			if got := enum.Search(t.Context(), s.Problem); got.Stop != engine.Solved {
				t.Errorf("the search ended with the stop %v", got.Stop)
			}
		})
	}
}

// The second goal's search starts before its turn if there is a core for it.
func TestSameAnswersForAnyJobs(t *testing.T) {
	text := named(t, "guard-on-a-constant.sq").file.Source.Text + "triple :: x: Nat -> {Int | _v == 3 * x}\ntriple = ??\n"
	var first *driver.Result
	for _, jobs := range []int{1, 4} {
		session := driver.NewSession()
		got := session.Synthesize(t.Context(), load(t, "spec.sq", text).file, driver.Options{Jobs: jobs})
		if session.Close(); got.Status != driver.Solved {
			t.Fatalf("%v:\n%s", got.Status, diagtest.Text(got.Diagnostics))
		}
		if first == nil {
			first = got
		} else if got.Output() != first.Output() || got.Stats.Candidates != first.Stats.Candidates {
			t.Errorf("%d candidates gave\n%s\nand then %d gave\n%s", first.Stats.Candidates, first.Output(), got.Stats.Candidates, got.Output())
		}
	}
}

func TestLeavesAQuickSearchAlone(t *testing.T) {
	s := load(t, "spec.yil", "func append (xs: List a) (ys: List a): (r: List a | len r = len xs + len ys) = ?")
	s.Solver = func(context.Context) *smt.Context {
		t.Error("the solver was asked for")
		return nil
	}
	if got := enum.Search(t.Context(), s.Problem); got.Stop != engine.Solved {
		t.Errorf("the search ended with the stop %v", got.Stop)
	}
}

func TestTechniquesSaveQueries(t *testing.T) {
	queries := func(without engine.Technique) smt.Stats {
		s := named(t, "indexed-ramp.sq")
		if s.Without = without; s.alone(t.Context()).Stop != engine.Solved {
			t.Fatalf("no answer without %q", without)
		}
		return s.z3.Stats()
	}
	whole := queries("")
	if got := queries(engine.SubtypingMemo); whole.MemoHits == 0 || got.MemoHits != 0 || got.Queries <= whole.Queries {
		t.Errorf("with the memo %+v, and without it %+v", whole, got)
	}
	if got := queries(engine.PartialTerms); got.Queries <= whole.Queries {
		t.Errorf("%d queries with pruning, and %d without", whole.Queries, got.Queries)
	}
}

func TestGoesOnAfterARefusal(t *testing.T) {
	s := load(t, "spec.yil", "func f (x: a) (y: a): (r: a | r = x || r = y) = ?\nexample f 1 2 = 2")
	if got := s.answers(s.alone(t.Context())); !slices.Equal(got, []string{"y"}) {
		t.Errorf("got %q, want y", got)
	}
}

func TestRunsOut(t *testing.T) {
	s := load(t, "spec.yil", "func f (xs: List a): (r: List a | len r < len xs) = ?")
	if got := s.alone(t.Context()); got.Stop != engine.Exhausted {
		t.Errorf("the search ended with the stop %v", got.Stop)
	}
}

func TestFillsOnlyTheHoleAskedFor(t *testing.T) {
	s := load(t, "spec.yil", "func f (x: int): (r: int | r >= x && r >= 0) = if x < 0 { ? } else { ? }")
	s.Only = s.Func.Holes[1]
	if got := s.alone(t.Context()); !slices.Equal(s.answers(got), []string{"x"}) || got.Fillings[0] != nil {
		t.Errorf("got %q, want x in the second hole alone", s.answers(got))
	}
}

func TestOutlivesItsInquiry(t *testing.T) {
	for _, name := range []string{"indexed-list.sq", "partial-body.yil", "annotated-body.sq", "match-on-a-call.yil"} {
		s, inquiries := named(t, name), 0
		want := s.answers(s.alone(t.Context()))
		s.Solver = func(context.Context) *smt.Context { inquiries++; return s.z3 }
		got := s.answers(engine.Run(t.Context(), s.Problem, func(*engine.Goal) []engine.Strategy { return []engine.Strategy{subtype.ShortLived()} }))
		if !slices.Equal(got, want) || inquiries < 3 {
			t.Errorf("%s: got %q after %d inquiries, want %q after several", name, got, inquiries, want)
		}
	}
}

// A fuse is a context that ends when it has been looked at some number of times.
type fuse struct {
	context.Context
	left   atomic.Int64
	cancel context.CancelFunc
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestCancelledAnywhere(t *testing.T) {
	for _, name := range []string{"indexed-list.sq", "partial-body.yil", "annotated-body.sq", "branch-in-a-lambda.sq"} {
		s := named(t, name)
		for looks := int64(0); ; looks += 1 + looks/3 {
			f := &fuse{}
			f.Context, f.cancel = context.WithCancel(t.Context())
			f.left.Store(looks)
			got := s.alone(f)
			if f.cancel(); got.Stop == engine.Solved {
				break
			} else if got.Stop != engine.Cancelled {
				t.Fatalf("%s, after %d looks: the stop %v", name, looks, got.Stop)
			}
		}
	}
}
