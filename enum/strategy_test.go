package enum_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"yilsynth/enum"
	"yilsynth/enum/engine"
	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
	"yilsynth/internal/solve/driver"
	"yilsynth/smt"
	"yilsynth/types"
)

// parameter is the toy strategy of docs/search.md.
type parameter struct{}

func (parameter) Name() string { return "parameter" }

func (parameter) Start(g *engine.Goal, b engine.Budget) {
	body := g.Body()
	if body == nil {
		return
	}
	b.Go(0, func(j *engine.Job) {
		for _, v := range body.Expr.Scope {
			if !j.Tick(1) {
				return
			}
			if !v.Sort.Equal(body.Expr.Sort) {
				continue
			}
			if verdict := g.Offer(j, []syntax.Expr{syntax.NewIdent(v.Name)}, engine.Final); verdict.Proved && !verdict.Skipped {
				return
			}
		}
	})
}

func Example_strategy() {
	p, done := judged("func f (x: int) (y: int | y > x): (r: int | r > x) = ?")
	defer done()
	result := engine.Run(context.Background(), p, func(*engine.Goal) []engine.Strategy { return []engine.Strategy{parameter{}} })
	fmt.Println(syntax.ExprString(result.Fillings[0]))
	// Output: y
}

// judged returns the problem of a file's first goal, with the checker as its judge.
func judged(text string) (p enum.Problem, done func()) {
	file, z3 := driver.Load(diag.NewSource("spec.yil", text), driver.Yil, nil), smt.Open()
	goal := file.Goals()[0]
	return enum.Problem{
		Program: file.Program, Func: goal,
		Judge: func(ctx context.Context, fillings []syntax.Expr, _ bool) enum.Verdict {
			filled := driver.Load(file.Source.Apply(syntax.Fill(file.Syntax, goal.Holes[0].Syntax, fillings[0])), driver.Yil, nil)
			if len(filled.Diagnostics) > 0 {
				return enum.Verdict{}
			}
			f := filled.Program.Funcs[slices.Index(file.Program.Funcs, goal)]
			verdict := types.Check(ctx, z3, filled.Program, types.Options{Funcs: []*typed.Func{f}}).Funcs[f]
			return enum.Verdict{Proved: verdict.Proved && verdict.Terminates}
		},
	}, z3.Close
}

// withHelper is a strategy that has thought of a helper, and of how to use it.
type withHelper struct{ helper, use string }

func (withHelper) Name() string { return "with a helper" }

func (s withHelper) Start(g *engine.Goal, b engine.Budget) {
	if g.Parent != nil {
		return
	}
	file, _ := syntax.Parse(diag.NewSource("helper", s.helper))
	use, _ := syntax.ParseExpr(diag.NewSource("use", s.use))
	b.Go(0, func(j *engine.Job) {
		if helper := g.Pose(j, file.Decls[0].(*syntax.FuncDecl)); helper != nil {
			g.Offer(j, []syntax.Expr{&syntax.LetFunc{Func: helper, Body: use}}, engine.Final)
		}
	})
}

func (s withHelper) first(g *engine.Goal) []engine.Strategy {
	return append([]engine.Strategy{s}, enum.Strategies(g)...)
}

const sortFromItsType = `
data Sorted a = End | Next (x: a) (rest: Sorted (v: a | x <= v))
measure keys (s: Sorted a): Set a = match s { End => {}, Next x rest => {x} + keys rest }
func sort (xs: List a): (r: Sorted a | keys r = elems xs) = ?
`

func TestSubGoal(t *testing.T) {
	const use = "match xs { Nil => End, Cons y ys => insert y (sort ys) }"
	for _, c := range []struct {
		name, helper string
		want         engine.Stop
	}{
		{"solved", "func insert (x: b) (s: Sorted b): (r: Sorted b | keys r = keys s + {x}) = ?", enum.Solved},
		{"too weak for its use", "func insert (x: b) (s: Sorted b): Sorted b = ?", enum.OutOfEffort},
		{"with no answer", "func insert (x: b) (s: Sorted b): (r: Sorted b | false) = ?", enum.OutOfEffort},
		{"ill typed", "func insert (x: b) (s: Missing b): Sorted b = ?", enum.OutOfEffort},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, done := judged(sortFromItsType)
			defer done()
			p.Effort = 2_000_000
			got := engine.Run(t.Context(), p, withHelper{c.helper, use}.first)
			if got.Stop != c.want || got.Stop == enum.Solved && !strings.HasPrefix(syntax.ExprString(got.Fillings[0]), "let rec func insert") {
				t.Errorf("got %+v, want the stop %v", got, c.want)
			}
		})
	}
}

func TestAblation(t *testing.T) {
	p, done := judged(splitAt)
	defer done()
	p.Effort = 3_000_000
	whole := enum.Search(t.Context(), p)
	for _, entry := range []string{"case analysis", engine.Equivalence, engine.GoalPruning, engine.Shorthands, engine.CountingFirst} {
		if p.Without = entry; !slices.Contains(enum.Entries(), entry) || enum.Search(t.Context(), p).Candidates == whole.Candidates {
			t.Errorf("taking out %q changes nothing", entry)
		}
	}
}
